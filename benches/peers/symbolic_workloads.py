"""Seeded systems with parameters, or with coefficients that vary in time."""

import random
from typing import Any

System = dict[str, Any]


def carts(count: int, forces: int = 2) -> System:
    """A chain of carts of masses M1, M2, … joined by springs K1, K2, …, pushed at the first and the last."""
    n = 2 * count
    a = [["0"] * n for _ in range(n)]
    for i in range(count):
        springs = {j: f"K{min(i, j) + 1}" for j in (i - 1, i + 1) if 0 <= j < count}
        a[2 * i][2 * i + 1] = "1"
        a[2 * i + 1][2 * i] = f"-({'+'.join(springs.values())})/M{i + 1}"
        for j, spring in springs.items():
            a[2 * i + 1][2 * j] = f"{spring}/M{i + 1}"
    pushed = [0, count - 1][:forces]
    return {"A": a, "B": [[f"1/M{i + 1}" if row == 2 * i + 1 else "0" for i in pushed] for row in range(n)]}


def modes(n: int) -> System:
    """A diagonal system, which is controllable exactly when its n symbolic eigenvalues differ."""
    return {"A": [[f"a{i + 1}" if i == j else "0" for j in range(n)] for i in range(n)], "B": [["1"]] * n}


def affine(n: int, m: int, names: list[str], seed: int) -> System:
    """Every entry is a small integer plus a small multiple of one of the names."""
    draw = random.Random(seed)

    def matrix(columns: int) -> list[list[str]]:
        return [
            [
                f"{draw.randint(-5, 5)}{draw.choice('+-')}{draw.randint(1, 5)}*{draw.choice(names)}"
                for _ in range(columns)
            ]
            for _ in range(n)
        ]

    return {"A": matrix(n), "B": matrix(m)}


def parametric(n: int, m: int, parameters: int, seed: int) -> System:
    return affine(n, m, [f"p{k + 1}" for k in range(parameters)], seed)


def varying(n: int, m: int, time: str, seed: int) -> System:
    return {"varying": "t", "time": time, **affine(n, m, ["t"], seed)}


def twins(n: int, m: int, parameters: int, seed: int) -> System:
    """Two copies of one system under the same inputs. Their difference is out of reach, though no zero shows it."""
    half = parametric(n // 2, m, parameters, seed)
    zeros = ["0"] * (n // 2)
    return {"A": [row + zeros for row in half["A"]] + [zeros + row for row in half["A"]], "B": half["B"] * 2}


def sparse(n: int, m: int, parameters: int, seed: int) -> System:
    """About three entries in a column are not zero."""
    draw = random.Random(seed)
    return {
        key: [[x if draw.random() < 3 / n else "0" for x in row] for row in rows]
        for key, rows in parametric(n, m, parameters, seed).items()
    }
