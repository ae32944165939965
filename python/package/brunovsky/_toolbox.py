"""Forms, pole placement, Gramians, steering and realization."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

from ._call import Call, Options
from ._result import Result

if TYPE_CHECKING:
    from typing_extensions import Unpack


def controllability(
    A: Any, B: Any = None, C: Any = None, *, dual: bool = False, brief: bool = False, **options: Unpack[Options]
) -> Result:
    """Run the Kalman, Gram and PBH tests. `dual` asks them of (A, C), and `brief` leaves out the large matrices."""
    return Call("controllability", options).on(A=A, B=B, C=C).run(dual=dual, brief=brief)


def form(
    kind: Literal["kalman", "controllability", "controller", "observability", "observer"],
    A: Any,
    B: Any = None,
    C: Any = None,
    D: Any = None,
    *,
    dual: bool = False,
    **options: Unpack[Options],
) -> Result:
    """Bring the system to a canonical form `A`, `B`, `C`, by the basis `T` and if need be the change of inputs `Q`."""
    return Call("form", options).on(A=A, B=B, C=C, D=D).run(kind=kind, dual=dual)


def place(
    A: Any,
    B: Any = None,
    poles: Any = None,
    *,
    polynomial: Any = None,
    input: int | None = None,
    digits: int | None = None,
    **options: Unpack[Options],
) -> Result:
    """Find a gain `K` that gives A + BK these `poles`, or this `polynomial`. MATLAB's gain is -K.

    With `input`, counted from 1, the closed loop is also controllable from that input alone.

    >>> place([[0, 1], [0, 0]], [0, 1], [-1 + 2j, -1 - 2j]).K
    [[-5, -2]]
    """
    call = Call("place", options)
    if poles is None and polynomial is None:
        if B is None or not call.is_system(A):
            raise TypeError("place() needs poles or polynomial")
        B, poles = None, B
    call.on(A=A, B=B)
    return call.run(poles=call.entries(poles), polynomial=call.entries(polynomial), input=input, digits=digits)


def gramian(
    A: Any,
    B: Any = None,
    C: Any = None,
    *,
    time: Any = None,
    dual: bool = False,
    laplace: bool = False,
    digits: int | None = None,
    **options: Unpack[Options],
) -> Result:
    """Find e^(At) and the Gramian, in closed form or as Laplace transforms. `dual` asks for that of (A, C)."""
    call = Call("gramian", options).on(A=A, B=B, C=C)
    return call.run(
        time="inf" if time == float("inf") else call.entries(time), dual=dual, laplace=laplace, digits=digits
    )


def steer(
    A: Any,
    B: Any = None,
    *,
    start: Any = None,
    to: Any = None,
    time: Any = None,
    min_energy: bool = False,
    digits: int | None = None,
    **options: Unpack[Options],
) -> Result:
    """Find an input that takes the state from `start` to `to` in this `time`. Either state is by default the origin."""
    call = Call("steer", options).on(A=A, B=B)
    ends = {"from": call.entries(start), "to": call.entries(to)}
    return call.run(**ends, time=call.entries(time), min_energy=min_energy, digits=digits)


def transfer(
    A: Any,
    B: Any = None,
    C: Any = None,
    D: Any = None,
    *,
    blocks: int | None = None,
    brief: bool = False,
    **options: Unpack[Options],
) -> Result:
    """Find C (sI - A)^-1 B + D in lowest terms and, unless `brief`, the Markov parameters and the Hankel matrix."""
    return Call("transfer", options).on(A=A, B=B, C=C, D=D).run(blocks=blocks, brief=brief)


def realize(
    A: Any = None,
    B: Any = None,
    C: Any = None,
    D: Any = None,
    *,
    G: Any = None,
    markov: Any = None,
    **options: Unpack[Options],
) -> Result:
    """Find a minimal realization of a system, of a transfer matrix `G`, or of a list `markov` of matrices.

    A matrix, a formula or a transfer function of python-control or SciPy that is given alone is taken for G.

    >>> realize(G=[["(s + 1)/(s^2 + 3*s + 2)"]]).order
    1
    """
    call = Call("realize", options)
    if G is None and markov is None:
        return (call.on(G=call.transfer_matrix(A)) if B is None else call.on(A=A, B=B, C=C, D=D)).run()
    if sum(given is not None for given in (A, G, markov)) > 1:
        raise TypeError("realize() takes one of a system, G and markov")
    return (call.on(markov=markov, D=D) if G is None else call.on(G=call.transfer_matrix(G))).run()
