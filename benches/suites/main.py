"""The main job beside the FLINT and PARI scripts."""

from functools import partial
from statistics import geometric_mean
from typing import Any

from harness import Bench, Peer
from peers.check import check
from peers.workloads import system

# Command, family, states, inputs.
ROWS = {
    "FLINT": [
        ("reduce", "dense", 80, 4),
        ("reduce", "decimal", 60, 3),
        ("reduce", "hidden", 300, 4),
        ("reduce", "prime", 700, 8),
        ("reduce --compact", "dense", 150, 4),
        ("reduce --compact", "dense", 100, 1),
        ("classify", "dense", 1000, 8),
    ],
    "PARI": [
        ("classify", "integer", 80, 4),
        ("classify", "integer", 102, 4),
        ("classify", "hidden-z", 150, 4),
    ],
}


def agree(problem: Any, ours: Any, theirs: Any) -> None:
    """Our certificate holds by FLINT's arithmetic, and the invariants are the peer's."""
    if "transform" in theirs:
        assert {"transform", "basis"} & theirs.keys() <= set(check(problem, ours)), "part of the result is missing"
    if "indices" in theirs:
        assert ours["indices"] == theirs["indices"], "the indices differ"
    if "modules" in theirs:
        shapes = [[(module["rank"], module["torsion"]) for module in side["modules"]] for side in (ours, theirs)]
        assert shapes[0] == shapes[1], "the modules differ"


def compare(bench: Bench, peer: str, command: str, family: str, n: int, m: int) -> float | None:
    label = f"`{command}` {family} {n}×{m}"
    if not bench.wants(label):
        return None
    problem = system(family, n, m, bench.seed)
    path, (verb, *flags) = bench.file(problem), command.split()
    script = bench.script(f"{peer.lower()}_peer.py", verb, path, *flags)
    return bench.row(label, bench.ours(verb, path, *flags), Peer(peer, script, agree=partial(agree, problem)))


def run(bench: Bench) -> None:
    for peer, rows in ROWS.items():
        bench.table(f"Against {peer}")
        if speedups := [speedup for row in rows if (speedup := compare(bench, peer, *row))]:
            print(f"\nLeast {min(speedups):.1f}×, geometric mean {geometric_mean(speedups):.1f}×.")
