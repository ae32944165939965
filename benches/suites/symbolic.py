"""Parameters and time-varying systems, beside the same construction on SymPy's DomainMatrix."""

from typing import Any

from sympy import ZZ, Symbol, sympify

from harness import Bench, Peer, duration
from peers.symbolic_workloads import System, carts, modes, parametric, sparse, twins, varying

SYMPY_SECONDS = 20.0


def compare(bench: Bench, label: str, system: System) -> str | None:
    """Times `reduce`, and says how long SymPy took without its start."""
    inner: list[float] = []

    def agree(ours: Any, theirs: Any) -> None:
        field = ZZ.frac_field(*map(Symbol, ours["ring"][2:-1].split(",")))
        first_rows = [[field.from_sympy(sympify(x)) for x in side["transform"]["P"][0]] for side in (ours, theirs)]
        assert ours["indices"] == theirs["indices"], "the indices differ"
        assert first_rows[0] == first_rows[1], "the flat outputs differ"
        inner.append(theirs["seconds"])

    path = bench.file(system)
    peer = Peer("SymPy", bench.script("sympy_symbolic.py", "reduce", path), SYMPY_SECONDS, agree)
    bench.row(f"`reduce` {label}", bench.ours("reduce", path), peer)
    return f"{label}, {duration(inner[0])}" if inner else None


def run(bench: Bench) -> None:
    bench.table("Symbols, against SymPy")
    rows = {
        "4 carts, 7 parameters": carts(4),
        "8 carts, 15 parameters": carts(8),
        "dense 4×2, 3 parameters": parametric(4, 2, 3, bench.seed),
        "varying 6×2, continuous": varying(6, 2, "continuous", bench.seed),
        "varying 6×2, discrete": varying(6, 2, "discrete", bench.seed),
        "varying 8×2, continuous": varying(8, 2, "continuous", bench.seed),
    }
    if inner := [said for label, system in rows.items() if (said := compare(bench, label, system))]:
        print(f"\nSymPy's time without Python's start and the import: {'; '.join(inner)}.")
    bench.table("Generic indices")
    for label, system in {
        "dense 30×3, 10 parameters": parametric(30, 3, 10, bench.seed),
        "sparse 30×2, 10 parameters": sparse(30, 2, 10, bench.seed),
        "twins 30×2, 10 parameters, not reachable": twins(30, 2, 10, bench.seed),
        "diagonal 10×1, 10 parameters, with conditions": modes(10),
        "15 carts, 29 parameters": carts(15),
        "dense 12×2, exceptional values of 1 parameter": parametric(12, 2, 1, bench.seed),
    }.items():
        bench.row(f"`classify` {label}", bench.ours("classify", bench.file(system)))
