"""Seeded systems over Q that are sparse, or whose structure is not the generic one."""

import random
from typing import Any

from peers.workloads import uneven_indices, uniform

Rows = list[list[int]]


def sparse(rng: random.Random, n: int, m: int) -> tuple[Rows, Rows]:
    """A ring of states, each driven by itself, the one before and two others. An input drives one state."""
    a = [[0] * n for _ in range(n)]
    for i, row in enumerate(a):
        for j in (i, i - 1, rng.randrange(n), rng.randrange(n)):
            row[j] = rng.choice((-1, 1)) * rng.randint(1, 9)
    return a, [[int(i == j * n // m) for j in range(m)] for i in range(n)]


def uneven(rng: random.Random, n: int, m: int) -> tuple[Rows, Rows]:
    """Dense subsystems of about n/2, n/4, ... states side by side, each with an input of its own."""
    owners = [j for j, size in enumerate(uneven_indices(n, m)) for _ in range(size)]
    a = [[rng.randint(-9, 9) * (i == j) for j in owners] for i in owners]
    return mixed(rng, a, [[rng.randint(-9, 9) * (i == j) for j in range(m)] for i in owners])


def unreachable(rng: random.Random, n: int, m: int) -> tuple[Rows, Rows]:
    """A dense system of which no input reaches half."""
    half = n // 2
    a = uniform(rng, n - half, n, -9, 9) + [[0] * (n - half) + row for row in uniform(rng, half, half, -9, 9)]
    return mixed(rng, a, uniform(rng, n - half, m, -9, 9) + [[0] * m for _ in range(half)])


def mixed(rng: random.Random, a: Rows, b: Rows) -> tuple[Rows, Rows]:
    """The pair in a random basis of Z^n, which hides its blocks."""
    for _ in range(4 * len(a)):
        (i, j), c = rng.sample(range(len(a)), 2), rng.choice((-1, 1))
        for rows in (a, b):
            rows[i] = [x + c * y for x, y in zip(rows[i], rows[j], strict=True)]
        for row in a:
            row[j] -= c * row[i]
    return a, b


def system(family: str, n: int, m: int, seed: int) -> dict[str, Any]:
    draw = {"sparse": sparse, "uneven": uneven, "unreachable": unreachable}[family]
    a, b = ([[str(x) for x in row] for row in rows] for rows in draw(random.Random(f"{n} {m} {seed}"), n, m))
    return {"ring": "Q", "A": a, "B": b}
