"""Seeded systems over Q[x], GF(p)[x] and Z/n."""

import random
from collections.abc import Callable
from typing import Any

from flint import fmpz_poly

from peers.workloads import uneven_indices


def linear(rng: random.Random, bound: int) -> Any:
    return fmpz_poly([rng.randint(-bound, bound), rng.randint(-bound, bound)])


def system_file(ring: str, a: list[list[Any]], b: list[list[Any]]) -> dict[str, Any]:
    return {"ring": ring, "A": [[str(x) for x in row] for row in a], "B": [[str(x) for x in row] for row in b]}


def random_family(ring: str, n: int, m: int, seed: int) -> dict[str, Any]:
    """Entries of degree 1, with coefficients uniform in -9..9."""
    rng = random.Random(f"{n} {m} {seed}")
    return system_file(ring, *([[linear(rng, 9) for _ in range(width)] for _ in range(n)] for width in (n, m)))


def disguised(
    rng: random.Random, n: int, m: int, steps: int, draw: Callable[[], Any], reduce: Callable[[Any], Any]
) -> tuple[list[list[Any]], list[list[Any]]]:
    """Uneven chains after a full feedback and `steps` elementary changes of state, all with elements from `draw`."""
    # The inputs are the last columns, so that one row operation serves both matrices.
    rows: list[list[Any]] = [[int(j == i + 1) for j in range(n)] + [0] * m for i in range(n)]
    end = 0
    for chain, length in enumerate(uneven_indices(n, m)):
        end += length
        rows[end - 1] = [draw() for _ in range(n)] + [int(j == chain) for j in range(m)]
    for step in range(steps + 2 * m):
        (i, j), factor = rng.sample(range(n) if step < steps else range(n, n + m), 2), draw()
        if step < steps:
            rows[i] = [reduce(x + factor * y) for x, y in zip(rows[i], rows[j], strict=True)]
        for row in rows:
            row[j] = reduce(row[j] - factor * row[i])
    return [row[:n] for row in rows], [row[n:] for row in rows]


def disguised_family(ring: str, n: int, m: int, seed: int) -> dict[str, Any]:
    """A Brunovsky system behind 3n elementary operations and a feedback, all of degree 1."""
    rng = random.Random(f"{n} {m} {seed}")
    return system_file(ring, *disguised(rng, n, m, 3 * n, lambda: linear(rng, 2), lambda x: x))


def disguised_residues(modulus: int, n: int, m: int, seed: int) -> dict[str, Any]:
    """A Brunovsky system over Z/modulus, mixed until its entries are dense and of full size."""
    rng = random.Random(f"{n} {m} {seed}")
    pair = disguised(rng, n, m, 10 * n, lambda: rng.randrange(modulus), lambda x: x % modulus)
    return system_file(f"Z/{modulus}", *pair)
