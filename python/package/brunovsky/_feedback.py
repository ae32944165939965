"""The criterion, the Brunovsky form, equivalence and normal forms of matrices."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._call import Call, Options
from ._result import Result

if TYPE_CHECKING:
    from typing_extensions import Unpack


def classify(A: Any, B: Any = None, **options: Unpack[Options]) -> Result:
    """Decide whether the system is reachable and each M_i is free, and find the indices.

    >>> classify([[0, 0], [2, 0]], [[1, 0], [0, 5]], ring="Z").modules[0].torsion
    [5]
    """
    return Call("classify", options).on(A=A, B=B).run()


def reduce(A: Any, B: Any = None, *, compact: bool = False, **options: Unpack[Options]) -> Result:
    """Build the Brunovsky `basis` and the `transform` (P, Q, K), or give the `reason` that there is none.

    `compact` leaves the basis out, and scales each chain so that P is integral.

    >>> reduce([[0, 1], [2, 3]], [0, 2]).transform.K
    [[-1, -3/2]]
    """
    return Call("reduce", options).on(A=A, B=B).run(compact=compact)


def verify(result: Any, **options: Unpack[Options]) -> Result:
    """Check every claim of a result of `reduce`, `equiv` or `prove`, or of its saved JSON."""
    return Call("verify", options).on(A=result).run()


def equiv(first: Any, second: Any, **options: Unpack[Options]) -> Result:
    """Decide whether two systems are feedback equivalent. Each is a tuple (A, B), or stands for a whole system."""
    call = Call("equiv", options)
    for system in (first, second):
        A, B = system if isinstance(system, (tuple, list)) else (system, None)
        call.on(A=A, B=B)
    return call.run()


def ideals(A: Any, B: Any = None, **options: Unpack[Options]) -> Result:
    """List the determinantal ideals of one matrix, or of each [B AB … A^(i-1)B] of a system."""
    call = Call("ideals", options)
    return (call.on(matrix=A) if B is None else call.on(A=A, B=B)).run()


def smith(matrix: Any, *, transforms: bool = True, **options: Unpack[Options]) -> Result:
    """Find the `diagonal` of the Smith form U M V, and with `transforms` also `U` and `V`."""
    return Call("smith", options).on(matrix=matrix).run(no_transforms=not transforms)


def hermite(matrix: Any, *, columns: bool = False, transforms: bool = True, **options: Unpack[Options]) -> Result:
    """Find the Hermite form `H` = U M, or with `columns` H = M U, and with `transforms` also `U`."""
    return Call("hermite", options).on(matrix=matrix).run(columns=columns, no_transforms=not transforms)
