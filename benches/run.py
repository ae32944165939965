#!/usr/bin/env python3
"""Build brunovsky, time it beside its peers, and check its answers.

The peers need `pip install python-flint cypari sympy scipy`, and the suite `builds` needs m4.
Each file in suites/ is a suite.
"""

import argparse
import importlib
import os
import sys
import tempfile
from pathlib import Path

from harness import HERE, Bench


def program(text: str) -> Path:
    if not (os.path.isfile(text) and os.access(text, os.X_OK)):
        raise argparse.ArgumentTypeError(f"{text} is not a program")
    return Path(text)


def main() -> None:
    suites = sorted(path.stem for path in (HERE / "suites").glob("[a-z]*.py"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=program, help="time this binary in place of a fresh release build")
    parser.add_argument("--gmp-binary", type=program, help="the same, for the build with the gmp feature")
    parser.add_argument("--suite", action="append", choices=suites, help="may be repeated; the default is all")
    parser.add_argument("--only", default="", metavar="WORDS", help="the rows whose label holds all of these words")
    parser.add_argument("--runs", type=int, default=5, help="runs of each row; the default is 5")
    parser.add_argument("--seed", type=int, default=1, help="of the random systems; the default is 1")
    options = parser.parse_args()
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    sys.set_int_max_str_digits(0)
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options.binary, options.gmp_binary, Path(folder), options.runs, options.seed, options.only)
        for name in options.suite or suites:
            importlib.import_module(f"suites.{name}").run(bench)
    if not bench.rows:
        parser.error(f"no row's label holds the words {options.only!r}")


if __name__ == "__main__":
    main()
