"""Over Z: normal forms beside FLINT and PARI, a certificate, and systems whose structure is not generic."""

import random
from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any

from harness import Bench, Peer
from peers.check import check
from peers.rational_workloads import unreachable
from peers.workloads import disguised, system, uneven_indices, uniform
from suites.main import agree

Rows = list[list[int]]

FORM_CAP = 4.0
SYSTEM_CAP = 12.0
COMPOSITE = (2**89 - 1) * (2**107 - 1)


def matrix(shape: str, rows: int, rng: random.Random) -> Rows:
    """Entries in -9..9, or a product of two such matrices that has two thirds of full rank."""
    if shape != "rank-deficient":
        return uniform(rng, rows, rows if shape == "square" else rows * 3 // 2, -9, 9)
    left, right = (uniform(rng, rows, rows * 2 // 3, -9, 9) for _ in range(2))
    return [[sum(x * y for x, y in zip(row, column, strict=True)) for column in right] for row in left]


def same_form(ours: Any, theirs: Any) -> None:
    key = "H" if "H" in theirs else "diagonal"
    assert ours[key] == theirs[key], "the forms differ"


def normal_forms(bench: Bench) -> None:
    bench.table(f"Normal forms over Z (peers stopped after {FORM_CAP:.0f} s)")
    commands = ["hermite --no-transforms", "hermite", "smith --no-transforms", "smith"]
    for shape, rows in product(["square", "wide", "rank-deficient"], [100, 300]):
        labels = {command: f"`{command}` {shape} {rows}" for command in commands}
        if not any(map(bench.wants, labels.values())):
            continue
        path = bench.file({"ring": "Z", "matrix": matrix(shape, rows, random.Random(f"{shape} {rows} {bench.seed}"))})
        for command, label in labels.items():
            verb, *flags = command.split()
            peers = [
                Peer(name, bench.script("normal_forms_peer.py", name.lower(), verb, path, *flags), FORM_CAP, same_form)
                for name in (["PARI"] if command == "smith" else ["FLINT", "PARI"])
            ]
            bench.row(label, bench.ours(verb, path, *flags), *peers)


def uneven_with_torsion(rng: random.Random) -> tuple[Rows, Rows]:
    a, b = disguised(rng, uneven_indices(100, 4), 4)
    return a, [[6 * row[0], *row[1:]] for row in b]


def torsion_at_a_composite(rng: random.Random) -> tuple[Rows, Rows]:
    """Dense, but for 10 states that modulo the composite no input reaches."""
    a, b = uniform(rng, 70, 70, -9, 9), uniform(rng, 70, 4, -9, 9)
    for i in range(60, 70):
        a[i][:60], b[i] = [COMPOSITE * x for x in a[i][:60]], [COMPOSITE * x for x in b[i]]
    return a, b


def certified(problem: Any, ours: Any, theirs: Any) -> None:
    agree(problem, ours, theirs)
    assert not ours["brunovsky"] or "transform" in check(problem, ours), "the certificate is missing"


def systems(bench: Bench) -> None:
    bench.table(f"Systems over Z (PARI only classifies, and is stopped after {SYSTEM_CAP:.0f} s)")

    def row(label: str, problem: Any, verb: str, *flags: str) -> None:
        path = bench.file(problem)
        script = bench.script("pari_peer.py", "classify", path)
        peer = Peer("PARI", script, SYSTEM_CAP, partial(certified if verb == "reduce" else agree, problem))
        bench.row(label, bench.ours(verb, path, *flags), peer, statuses=(0, 1))

    row("`reduce --compact` integer 102×4", system("integer", 102, 4, bench.seed), "reduce", "--compact")
    families: list[tuple[str, Callable[[random.Random], tuple[Rows, Rows]]]] = [
        ("uneven indices with torsion 100×4", uneven_with_torsion),
        ("torsion at a 196-bit composite 70×4", torsion_at_a_composite),
        ("half unreachable 120×4", partial(unreachable, n=120, m=4)),
    ]
    for label, family in families:
        a, b = ([[str(x) for x in entries] for entries in rows] for rows in family(random.Random(bench.seed)))
        row(f"`classify` {label}", {"ring": "Z", "A": a, "B": b}, "classify")


def run(bench: Bench) -> None:
    normal_forms(bench)
    systems(bench)
