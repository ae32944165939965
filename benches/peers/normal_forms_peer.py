"""Hermite and Smith forms over Z as one would script them on FLINT or PARI.

usage: normal_forms_peer.py flint|pari hermite|smith MATRIX.json [--no-transforms]

python-flint has no Smith form with transforms.
"""

import json
import sys
from typing import Any

Rows = list[list[int]]


def spelled(rows: Any) -> list[list[str]]:
    return [[str(x) for x in row] for row in rows]


def by_flint(command: str, rows: Rows, transforms: bool) -> dict[str, Any]:
    from flint import fmpz_mat

    matrix = fmpz_mat(rows)
    if command == "smith":
        form = matrix.snf()
        return {"diagonal": [str(form[i, i]) for i in range(min(form.nrows(), form.ncols()))]}
    if not transforms:
        return {"H": spelled(matrix.hnf().tolist())}
    form, transform = matrix.hnf(transform=True)
    return {"H": spelled(form.tolist()), "U": spelled(transform.tolist())}


def by_pari(command: str, rows: Rows, transforms: bool) -> dict[str, Any]:
    from cypari import pari

    pari.allocatemem(2**32, silent=True)
    height, width = len(rows), len(rows[0])
    # PARI works on columns, from the last row up. Transposed and reversed, its form is the row form.
    matrix = pari.matrix(width, height, [row[j] for j in reversed(range(width)) for row in rows])
    if command == "smith":
        found = pari.matsnf(matrix, int(transforms))
        divisors = pari("D -> concat(Vec(D))")(found[2]) if transforms else found
        diagonal = [str(d) for d in sorted(d for d in divisors if d)]
        result: dict[str, Any] = {"diagonal": diagonal + ["0"] * (min(height, width) - len(diagonal))}
        return result | ({"U": spelled(found[1]), "V": spelled(found[0])} if transforms else {})
    found = pari.mathnf(matrix, int(transforms))
    form = [row[::-1] for row in spelled(found[0] if transforms else found)][::-1]
    result = {"H": form + [["0"] * width] * (height - len(form))}
    return result | ({"U": spelled(found[1])} if transforms else {})


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    library, verb, path, *flags = sys.argv[1:]
    with open(path, encoding="utf-8") as file:
        entries = [[int(x) for x in row] for row in json.load(file)["matrix"]]
    json.dump({"flint": by_flint, "pari": by_pari}[library](verb, entries, not flags), sys.stdout)
