"""`classify` and `reduce` for a reachable system with symbols, on SymPy's DomainMatrix over Z(symbols).

usage: sympy_symbolic.py classify|reduce SYSTEM.json

It finds the transform and the basis that brunovsky does, but checks nothing and finds no conditions.
`seconds` in the result leaves out Python's start and the import of SymPy.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

from sympy import ZZ, Symbol, sympify
from sympy.polys.matrices import DomainMatrix


class System:
    def __init__(self, file: dict[str, Any]) -> None:
        entries = {key: [[sympify(x, rational=True) for x in row] for row in file[key]] for key in "AB"}
        symbols = {name for rows in entries.values() for row in rows for x in row for name in x.free_symbols}
        self.field = ZZ.frac_field(*sorted(symbols, key=str))
        self.a, self.b = (
            self.matrix([[self.field.from_sympy(x) for x in row] for row in entries[key]]) for key in "AB"
        )
        self.t = self.field.from_sympy(Symbol(file["varying"])) if "varying" in file else None
        self.discrete = self.t is not None and file.get("time") == "discrete"

    def matrix(self, rows: list[list[Any]]) -> DomainMatrix:
        return DomainMatrix(rows, (len(rows), len(rows[0])), self.field).to_sparse()

    def shifted(self, matrix: DomainMatrix, steps: int) -> DomainMatrix:
        if self.t is None or not self.discrete:
            return matrix
        t = self.t.numer
        return matrix.applyfunc(lambda x: x.raw_new(x.numer.compose(t, t + steps), x.denom.compose(t, t + steps)))

    def plus_slope(self, image: DomainMatrix, matrix: DomainMatrix, sign: int) -> DomainMatrix:
        if self.t is None or self.discrete:
            return image
        return image + self.matrix([[sign * x.diff(self.t) for x in row] for row in matrix.to_list()])

    def next_columns(self, columns: DomainMatrix, a: DomainMatrix) -> DomainMatrix:
        return self.plus_slope(self.shifted(a * columns, -1), columns, -1)

    def next_rows(self, rows: DomainMatrix) -> DomainMatrix:
        return self.plus_slope(self.shifted(rows, 1) * self.a, rows, 1)


def select(system: System) -> tuple[list[int], DomainMatrix]:
    """The first independent Krylov columns, and their inverse, from one elimination of as few blocks as may do."""
    n, m = system.b.shape
    blocks = [system.shifted(system.b, -1)]
    while True:
        if len(blocks) * m >= n:
            width = len(blocks) * m
            reduced, pivots = DomainMatrix.hstack(*blocks, DomainMatrix.eye(n, system.field)).rref()
            if pivots[-1] < width:
                return list(pivots), reduced[:, width:]
            if len(blocks) >= n:
                sys.exit("the system is not reachable")
        blocks.append(system.next_columns(blocks[-1], system.a))


def answer(system: System, command: str) -> dict[str, Any]:
    m = system.b.shape[1]
    pivots, inverse = select(system)
    last = {column % m: row for row, column in enumerate(pivots)}
    chains = sorted((-(pivots[row] // m + 1), j, row) for j, row in last.items())
    indices = [-length for length, _, _ in chains]
    if command == "classify":
        return {"indices": indices}
    rows, ends = [], []
    for index, (_, _, row) in zip(indices, chains, strict=True):
        rows.append(inverse[row : row + 1, :])
        for _ in range(index - 1):
            rows.append(system.next_rows(rows[-1]))
        ends.append(rows[-1])
    tops = DomainMatrix.vstack(*ends)
    q = (system.shifted(tops, 1) * system.b).inv().to_sparse()
    k = -q * system.next_rows(tops)
    closed, inputs = system.a + system.b * k, system.shifted(system.b * q, -1)
    columns: list[DomainMatrix] = []
    for j, index in enumerate(indices):
        chain = [inputs[:, j : j + 1]]
        for _ in range(index - 1):
            chain.append(system.next_columns(chain[-1], closed))
        columns += reversed(chain)

    def spelled(matrix: DomainMatrix) -> list[list[str]]:
        return [[str(x) for x in row] for row in matrix.to_list()]

    transform = {"P": spelled(DomainMatrix.vstack(*rows)), "Q": spelled(q), "K": spelled(k)}
    return {"indices": indices, "transform": transform, "basis": spelled(DomainMatrix.hstack(*columns))}


if __name__ == "__main__":
    start = time.perf_counter()
    result = answer(System(json.loads(Path(sys.argv[2]).read_text(encoding="utf-8"))), sys.argv[1])
    print(json.dumps({**result, "seconds": time.perf_counter() - start}))
