#!/usr/bin/env python3
"""Build brunovsky, time it beside its peers, and check its answers.

The peers need `pip install python-flint cypari sympy`. Each file in suites/ is a suite.
"""

import argparse
import importlib
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import HERE, ROOT, Bench


def main() -> None:
    suites = sorted(path.stem for path in (HERE / "suites").glob("[a-z]*.py"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, help="time this binary in place of a fresh release build")
    parser.add_argument("--suite", action="append", choices=suites, help="may be repeated; the default is all")
    parser.add_argument("--only", default="", metavar="WORD", help="the rows whose label holds this word")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    if not options.binary:
        subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
    binary = (options.binary or ROOT / "target" / "release" / "brunovsky").resolve()
    sys.set_int_max_str_digits(0)
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(binary, Path(folder), options.runs, options.seed, options.only)
        for name in options.suite or suites:
            importlib.import_module(f"suites.{name}").run(bench)


if __name__ == "__main__":
    main()
