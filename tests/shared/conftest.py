"""Tests that need Python or the folder of public plants and reference scripts beside the checkout.

BRUNOVSKY names the binary to test; the default is the debug build.
"""

import importlib.util
import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
BINARY = os.environ.get("BRUNOVSKY", str(ROOT / "target" / "debug" / "brunovsky"))


def load(path):
    """A JSON file, with its decimals kept as they are spelled."""
    return json.loads(Path(path).read_text(encoding="utf-8"), parse_float=str)


def run(*arguments, stdin=None, status=0):
    """What the binary prints, after a check of its exit status. `stdin` is text, or an object to send as JSON."""
    text = stdin if stdin is None or isinstance(stdin, str) else json.dumps(stdin)
    done = subprocess.run(
        [BINARY, *map(str, arguments)], input=text, capture_output=True, encoding="utf-8", check=False
    )
    assert done.returncode in (status if isinstance(status, tuple) else (status,)), done.stderr
    return done.stdout


def answer(*arguments, **options):
    """The JSON result of a command."""
    return json.loads(run(*arguments, "--json", **options))


@pytest.fixture(scope="session")
def check():
    """check(system, result), which raises unless FLINT or SymPy agree, and returns what it checked."""
    spec = importlib.util.spec_from_file_location("check", SHARED / "check.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module.check
