"""Each family at one size and at about ten times its output, or for `classify` its input."""

from harness import Bench
from peers.workloads import system

# Command, family, the two numbers of states, inputs.
ROWS = [
    ("reduce", "dense", (80, 142), 4),
    ("reduce", "decimal", (60, 107), 3),
    ("reduce", "hidden", (300, 850), 4),
    ("reduce", "prime", (700, 2214), 8),
    ("reduce --compact", "dense", (100, 174), 1),
    ("reduce --compact", "integer", (102, 182), 4),
    ("classify", "dense", (1000, 3162), 8),
    ("classify", "integer", (102, 322), 4),
    ("classify", "hidden-z", (150, 474), 4),
]


def run(bench: Bench) -> None:
    bench.table("Growth")
    for command, family, sizes, m in ROWS:
        verb, *flags = command.split()
        for n in sizes:
            if bench.wants(label := f"`{command}` {family} {n}×{m}"):
                path = bench.file(system(family, n, m, bench.seed))
                # A random system over Z need not be Brunovsky.
                bench.row(label, bench.ours(verb, path, *flags), statuses=(0, 1))
