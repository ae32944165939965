"""The default build on every core, beside one thread and beside the `gmp` feature."""

from typing import Any

from harness import Bench, Peer
from peers.workloads import system

from .main import ROWS


def same(ours: Any, theirs: Any) -> None:
    assert ours == theirs, "the results differ"


def run(bench: Bench) -> None:
    gmp = bench.gmp_binary()
    bench.table("Threads and the `gmp` feature")
    for command, family, n, m in (row for rows in ROWS.values() for row in rows):
        if bench.wants(label := f"`{command}` {family} {n}×{m}"):
            verb, *flags = command.split()
            ours = bench.ours(verb, bench.file(system(family, n, m, bench.seed)), *flags)
            one_thread = Peer("one thread", [*ours, "--threads", "1"], agree=same)
            bench.row(label, ours, one_thread, Peer("`gmp`", [gmp, *ours[1:]], agree=same))
