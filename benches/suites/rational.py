"""Over Q: real plants, sparse systems beside dense ones, and systems whose structure is not generic."""

import json
from functools import partial
from pathlib import Path
from typing import Any

from scipy.io import loadmat
from scipy.sparse import csr_array

from harness import PLANTS, Bench, Peer
from peers import rational_workloads, workloads
from peers.check import check

CAP = 8.0
PLANT_ROWS = [
    ("reduce", "ctdsx-1-09-b767.json"),
    ("classify", "building.mat"),
    ("classify", "pde.mat"),
    ("classify", "cdplayer.mat"),
    ("classify", "heat.mat"),
    ("reduce", "pde.mat"),
]
# Command, family, states, inputs.
SPARSE_ROWS = [("classify", "sparse", 1000, 8), ("reduce", "sparse", 80, 4), ("reduce --compact", "sparse", 150, 4)]
STRUCTURED_ROWS = [
    ("classify", "uneven", 400, 4),
    ("reduce", "uneven", 80, 4),
    ("classify", "unreachable", 400, 4),
    ("reduce", "unreachable", 80, 4),
]


def agree(problem: Any, ours: Any, theirs: Any) -> None:
    assert ours["indices"] == theirs["indices"], "the indices differ"
    if "transform" in ours:
        check(problem, ours)


def flint(bench: Bench, command: str, problem: Any, *, reachable: bool) -> Peer:
    """The script reads JSON alone, and can only classify a system that is not reachable."""
    verb, *flags = command.split() if reachable else ["classify"]
    name = "FLINT" if command.startswith(verb) else "FLINT, `classify` alone"
    script = bench.script("flint_peer.py", verb, bench.file(problem, "peer.json"), *flags)
    return Peer(name, script, CAP, partial(agree, problem))


def read_plant(path: Path) -> Any:
    """A float is the shortest decimal that gives it back."""
    if path.suffix == ".json":
        return json.loads(path.read_text(encoding="utf-8"))
    saved = loadmat(path)
    return {key: [[repr(float(x)) for x in row] for row in csr_array(saved[key]).toarray()] for key in "AB"}


def plants(bench: Bench) -> None:
    bench.table(f"Real plants (the peer stopped after {CAP:.0f} s)")
    expected = json.loads((PLANTS / "EXPECTED.json").read_text(encoding="utf-8"))
    for command, name in PLANT_ROWS:
        if bench.wants(label := f"`{command}` {name}"):
            reachable = sum(expected[name]["indices"]) == expected[name]["states"]
            peer = flint(bench, command, read_plant(PLANTS / name), reachable=reachable)
            bench.row(label, bench.ours(command, PLANTS / name), peer)


def compare(bench: Bench, command: str, family: str, n: int, m: int) -> None:
    if not bench.wants(label := f"`{command}` {family} {n}×{m}"):
        return
    problem, (verb, *flags) = rational_workloads.system(family, n, m, bench.seed), command.split()
    peers = [flint(bench, command, problem, reachable=family != "unreachable")]
    if family == "sparse":
        dense = bench.file(workloads.system("dense", n, m, bench.seed), "dense.json")
        peers.append(Peer("ours, on a dense system", bench.ours(verb, dense, *flags)))
    bench.row(label, bench.ours(verb, bench.file(problem), *flags), *peers)


def run(bench: Bench) -> None:
    if bench.has_plants():
        plants(bench)
    for title, rows in (("Sparse systems over Q", SPARSE_ROWS), ("Over Q, not generic", STRUCTURED_ROWS)):
        bench.table(title)
        for row in rows:
            compare(bench, *row)
