"""Jobs of modest size that take too long, because their exact answers are huge."""

from harness import PLANTS, Bench
from peers.symbolic_workloads import parametric

CAP = 30.0


def run(bench: Bench) -> None:
    bench.table(f"Hard cases, stopped after {CAP:.0f} s")
    path = bench.file(parametric(8, 2, 6, bench.seed))
    bench.row("`reduce` dense 8×2, 6 parameters", bench.ours("reduce", path), cap=CAP)
    if bench.has_plants():
        for verb in ("reduce", "controllability"):
            bench.row(f"`{verb}` cdplayer.mat", bench.ours(verb, PLANTS / "cdplayer.mat"), cap=CAP)
