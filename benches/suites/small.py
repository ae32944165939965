"""A 4-state system as a whole process. `cargo bench` times the same job inside the library."""

from harness import Bench

from .main import compare


def run(bench: Bench) -> None:
    bench.table("Small systems")
    compare(bench, "FLINT", "reduce", "dense", 4, 2)
    compare(bench, "PARI", "classify", "integer", 4, 2)
