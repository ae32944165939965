"""A transfer matrix or a minimal realization by SymPy.

usage: sympy_toolbox.py control|transfer|realize INPUT.json

control   the transfer matrix from SymPy's own control module
transfer  the same as an expert would script it, by Horner's rule on DomainMatrix
realize   Ho and Kalman's algorithm on DomainMatrix, from a transfer matrix
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

from sympy import QQ, Matrix, Rational, ring
from sympy.polys.matrices import DomainMatrix

POLYNOMIALS, S = ring("s", QQ)


def number(text: str) -> Any:
    return QQ.from_sympy(Rational(text))


def control(system: dict[str, Any]) -> dict[str, Any]:
    from sympy.physics.control import StateSpace, TransferFunction

    model = StateSpace(*(Matrix(system[key]).applyfunc(Rational) for key in "ABC"))
    return {"G": [[str(entry.to_expr()) for entry in row] for row in model.rewrite(TransferFunction)]}


def transfer(system: dict[str, Any]) -> dict[str, Any]:
    a, b, c = (DomainMatrix.from_list([[number(x) for x in row] for row in system[key]], QQ) for key in "ABC")
    characteristic, block = a.charpoly(), b
    terms = []
    for coefficient in characteristic[1:]:
        terms.append((c * block).to_list())
        block = a * block + b * coefficient
    denominator = POLYNOMIALS.from_list(characteristic)

    def entry(i: int, j: int) -> str:
        top, bottom = POLYNOMIALS.from_list([term[i][j] for term in terms]).cancel(denominator)
        return f"({top})/({bottom})"

    return {"G": [[entry(i, j) for j in range(b.shape[1])] for i in range(c.shape[0])]}


def realize(given: dict[str, Any]) -> dict[str, Any]:
    """It is told the order, so that its Hankel matrix is no larger than need be. Each entry is two coefficient lists."""
    fractions = [
        [[POLYNOMIALS.from_list([number(c) for c in part]) for part in entry] for entry in row] for row in given["G"]
    ]
    p, m = len(fractions), len(fractions[0])
    rows, columns = -(-given["order"] // p), -(-given["order"] // m) + 1
    count = rows + columns
    series = [[(top * S**count).quo(bottom) for top, bottom in row] for row in fractions]
    entries = [
        [series[i % p][j % m].coeff(S ** (count - 1 - i // p - j // m)) for j in range(columns * m)]
        for i in range(rows * p)
    ]
    hankel = DomainMatrix(entries, (rows * p, columns * m), QQ)
    reduced, pivots = hankel.rref()
    states = range(len(pivots))
    system = {
        "A": reduced.extract(states, [j + m for j in pivots]),
        "B": reduced.extract(states, range(m)),
        "C": hankel.extract(range(p), pivots),
    }
    return {"order": len(pivots)} | {key: [[str(x) for x in row] for row in x.to_list()] for key, x in system.items()}


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    job = {"control": control, "transfer": transfer, "realize": realize}[sys.argv[1]]
    problem, start = json.loads(Path(sys.argv[2]).read_text(encoding="utf-8")), time.perf_counter()
    json.dump(job(problem) | {"seconds": time.perf_counter() - start}, sys.stdout)
