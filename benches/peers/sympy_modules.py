"""The modules of a system over Q[x], from SymPy's Smith forms of the Krylov matrices.

usage: sympy_modules.py SYSTEM.json
"""

import json
import sys
from pathlib import Path
from typing import Any

from sympy import QQ, Symbol, sympify
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.normalforms import invariant_factors


def modules(system: dict[str, Any]) -> list[dict[str, Any]]:
    ring = QQ[Symbol("x")]
    a, block = (DomainMatrix.from_list([[ring(sympify(x)) for x in row] for row in system[key]], ring) for key in "AB")
    krylov = block
    found: list[dict[str, Any]] = []
    while True:
        factors = [factor.monic() for factor in invariant_factors(krylov) if factor]
        torsion = [str(factor).replace("**", "^") for factor in factors if factor != 1]
        module = {"rank": a.shape[0] - len(factors), "torsion": torsion}
        if found[-1:] == [module]:
            return found
        found.append(module)
        if module == {"rank": 0, "torsion": []}:
            return found
        block = a * block
        krylov = krylov.hstack(block)


if __name__ == "__main__":
    json.dump({"modules": modules(json.loads(Path(sys.argv[1]).read_text(encoding="utf-8")))}, sys.stdout)
