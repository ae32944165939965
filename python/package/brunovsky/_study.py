"""Proofs, exercises and censuses."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal

from ._call import Call, Options
from ._result import Result

if TYPE_CHECKING:
    from typing_extensions import Unpack


def prove(A: Any, B: Any = None, **options: Unpack[Options]) -> Result:
    """Write a proof of the verdict that a student can check with a pencil."""
    return Call("prove", options).on(A=A, B=B).run()


def generate(
    *,
    ring: str | None = None,
    indices: Iterable[int] = (),
    states: int | None = None,
    inputs: int | None = None,
    modes: Any = None,
    obstruction: str | None = None,
    mixed: bool = False,
    largest: int | None = None,
    seed: int = 0,
    count: int | None = None,
    part: Literal["questions", "key", "both"] | None = None,
) -> Result:
    """Make a system `A`, `B` with the structure asked for, or with `count` a worksheet and its key.

    `modes` lists uncontrollable modes, and `obstruction` names a module, as in "M_1=Z/5".

    >>> classify(generate(ring="Z", indices=[3, 1], seed=7)).indices
    [3, 1]
    """
    call = Call("generate", {})
    return call.run(
        ring=ring,
        indices=list(indices),
        states=states,
        inputs=inputs,
        modes=call.entries(modes),
        obstruction=obstruction,
        mixed=mixed,
        largest=largest,
        seed=seed,
        count=count,
        part=part,
    )


def census(
    *,
    ring: str | None = None,
    states: int | None = None,
    inputs: int | None = None,
    sample: int | None = None,
    seed: int = 0,
    criterion: Literal["free", "projective", "reachable"] | None = None,
) -> Result:
    """Try the theorem on every pair over a small finite ring, or on a `sample` over any ring."""
    fields = {"ring": ring, "states": states, "inputs": inputs, "sample": sample, "seed": seed, "criterion": criterion}
    return Call("census", {}).run(**fields)


def classes(*, states: int, inputs: int, ring: str | None = None) -> Result:
    """List the feedback classes of reachable pairs over a field, and over a finite ring their sizes."""
    return Call("classes", {}).run(states=states, inputs=inputs, ring=ring)
