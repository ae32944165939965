"""`place` and `form controller` beside `reduce`, and `transfer` and `realize` beside SymPy."""

import json
import subprocess
from typing import Any

from sympy import QQ, Symbol, sympify

from harness import Bench, Peer, duration
from peers.workloads import system

SYMPY_SECONDS = 5.0
STATES = 40
# Family, states, inputs.
DESIGNS = [("dense", 60, 1), ("dense", 80, 4), ("dense", 120, 8), ("decimal", 60, 3), ("prime", 500, 4)]
# Family, and the number of inputs and of outputs.
MODELS = [("dense", 1), ("dense", 3), ("decimal", 2)]
FUNCTIONS = QQ.frac_field(Symbol("s"))


def design(bench: Bench, family: str, n: int, m: int) -> None:
    path = bench.file(system(family, n, m, bench.seed))
    poles = "--poles=" + ",".join(str(-k) for k in range(1, n + 1))
    for name, arguments in {"place": ["place", poles], "form controller": ["form", "controller"]}.items():
        peer = Peer("our `reduce`", bench.ours("reduce", path))
        bench.row(f"`{name}` {family} {n}×{m}", bench.ours(*arguments, path), peer)


def functions(result: Any) -> list[list[Any]]:
    return [[FUNCTIONS.from_sympy(sympify(entry)) for entry in row] for row in result["G"]]


def model(bench: Bench, family: str, m: int) -> list[str]:
    """Times both directions, and says how long the scripts took without their start."""
    labels = {command: f"`{command}` {family} {STATES}×{m}" for command in ("transfer --brief", "transfer", "realize")}
    if not any(map(bench.wants, labels.values())):
        return []
    inner: dict[str, float] = {}

    def same_functions(ours: Any, theirs: Any) -> None:
        assert functions(ours) == functions(theirs), "the transfer matrices differ"
        inner.setdefault(labels["transfer"], theirs["seconds"])

    def same_system(ours: Any, theirs: Any) -> None:
        """Both take the same basis of Krylov vectors, in different orders."""
        for key in "ABC":
            entries = [sorted(x for row in side[key] for x in row) for side in (ours, theirs)]
            assert entries[0] == entries[1], f"the realizations differ in {key}"
        inner[labels["realize"]] = theirs["seconds"]

    outputs = system(family, STATES, m, bench.seed + 1)["A"][:m]
    path = bench.file(system(family, STATES, m, bench.seed) | {"C": outputs})
    script = Peer(
        "SymPy script, G alone", bench.script("sympy_toolbox.py", "transfer", path), SYMPY_SECONDS, same_functions
    )
    module = Peer("SymPy's `StateSpace`", bench.script("sympy_toolbox.py", "control", path), SYMPY_SECONDS)
    bench.row(labels["transfer --brief"], bench.ours("transfer", "--brief", path), script)
    bench.row(labels["transfer"], bench.ours("transfer", path), script, module)

    found = json.loads(subprocess.run(bench.ours("transfer", "--brief", path), capture_output=True, check=True).stdout)
    lists = [
        [[list(map(str, part.to_dense())) for part in (x.numer, x.denom)] for x in row] for row in functions(found)
    ]
    theirs = bench.file({"G": lists, "order": STATES}, "coefficients.json")
    script = Peer("SymPy script", bench.script("sympy_toolbox.py", "realize", theirs), SYMPY_SECONDS, same_system)
    bench.row(labels["realize"], bench.ours("realize", bench.file({"G": found["G"]})), script)
    return [f"{label}, {duration(seconds)}" for label, seconds in inner.items()]


def run(bench: Bench) -> None:
    bench.table("Design, against `reduce`: a speed-up of 0.5 is twice its cost")
    for row in DESIGNS:
        design(bench, *row)
    bench.table(f"Transfer matrices and realizations, against SymPy, which is stopped after {SYMPY_SECONDS:.0f} s")
    if inner := [said for row in MODELS for said in model(bench, *row)]:
        print(f"\nThe scripts' time without Python's start and the import: {'; '.join(inner)}.")
