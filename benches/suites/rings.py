"""The theorem over Q[x] and Z/n: beside SymPy's Smith forms, and as the system grows."""

import json
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from harness import Bench, Peer
from peers.ring_workloads import disguised_family, disguised_residues, random_family
from peers.workloads import uneven_indices

SYMPY_SECONDS = 20.0
BESIDE_SYMPY = (4, 6, 12)


def same_modules(ours: Any, theirs: Any) -> None:
    shapes = [[(module["rank"], module["torsion"]) for module in side["modules"]] for side in (ours, theirs)]
    assert shapes[0] == shapes[1], "the modules differ"


def elements(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, list | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from elements(item)


def measured(bench: Bench, verb: str, path: Path, indices: list[int] | None) -> str:
    """The longest entry of the input and of the answer, once the planted indices have been found."""
    result = json.loads(subprocess.run(bench.ours(verb, path), capture_output=True, check=True).stdout)
    assert indices in (None, result["indices"]), "the planted indices did not come back"
    system = json.loads(path.read_bytes())
    sides = ([system["A"], system["B"]], [result.get(key) for key in ("modules", "transform", "basis")])
    given, found = (max(len(entry.replace(" ", "")) for entry in elements(side)) for side in sides)
    return f"longest entry {given} → {found} characters"


def run(bench: Bench) -> None:
    bench.table(f"Modules over Q[x], random entries of degree 1 (SymPy is stopped after {SYMPY_SECONDS:.0f} s)")
    for n in (*BESIDE_SYMPY, 16, 24):
        if bench.wants(label := f"`classify` Q[x] {n}×2"):
            path = bench.file(random_family("Q[x]", n, 2, bench.seed))
            sympy = Peer("SymPy", bench.script("sympy_modules.py", path), SYMPY_SECONDS, same_modules)
            label += f", {measured(bench, 'classify', path, None)}"
            bench.row(label, bench.ours("classify", path), *[sympy] * (n in BESIDE_SYMPY))

    bench.table("Disguised Brunovsky systems")
    rows = [("Q[x]", n, 3) for n in (10, 20, 30, 40)] + [("GF(5)[x]", n, 3) for n in (20, 40)]
    for ring, n, m in rows + [("Z/2^64", n, 4) for n in (100, 200, 400)]:
        if bench.wants(label := f"`reduce` {ring} {n}×{m}"):
            is_family = ring.endswith("[x]")
            path = bench.file(
                disguised_family(ring, n, m, bench.seed) if is_family else disguised_residues(2**64, n, m, bench.seed)
            )
            bench.row(f"{label}, {measured(bench, 'reduce', path, uneven_indices(n, m))}", bench.ours("reduce", path))
