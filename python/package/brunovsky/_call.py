"""One call into the engine."""

from __future__ import annotations

import json
import operator
import warnings
from collections.abc import Mapping
from typing import Any, TypedDict

from . import _engine
from ._errors import InputError
from ._inputs import Speller
from ._request import Part, Request
from ._result import Result


class Options(TypedDict, total=False):
    """The keyword arguments of every function that reads a system or a matrix."""

    ring: str | None
    """Such as "Z", "GF(7)", "Z/12" or "Q[x]". The default is Q with the symbols of the entries."""
    set: Mapping[Any, Any] | None
    """Values for symbols, put in before the ring is chosen."""
    varying: Any
    """The symbol that is time, or its name."""
    discrete: bool
    """Read x' as the next state. A state-space object with a sampling time says so itself."""
    exact_floats: bool
    """Read a float as its exact binary value, not as the shortest decimal that gives it back."""
    max_memory: int | None
    """The bytes that an answer may take. The default is 2 GiB."""


def as_json(fields: Mapping[str, Any]) -> str:
    return json.dumps({key: value for key, value in fields.items() if value is not None}, default=operator.index)


class Call(Speller):
    def __init__(self, command: str, options: Options) -> None:
        if unknown := options.keys() - Options.__annotations__.keys():
            raise TypeError(f"{command}() got an unexpected keyword argument {min(unknown)!r}")
        super().__init__(options.get("exact_floats", False))
        self.command, self.options = command, options
        self.inputs: list[list[Part]] = []

    def on(self, **matrices: Any) -> Call:
        """Adds an input."""
        self.inputs.append(self.parts(**matrices))
        if self.imaginary and not self.options.get("ring"):
            raise InputError('complex entries need a ring that holds them: ring="Z[i]"')
        return self

    def run(self, **fields: Any) -> Result:
        """Answers the command, with these as the fields of its options."""
        values, varying = self.options.get("set") or {}, self.options.get("varying")
        if not isinstance(self.options.get("ring") or "", str):
            raise TypeError('ring is a name, such as "Z" or "GF(7)"')
        settings = {
            "ring": self.options.get("ring"),
            "set": [f"{self.entry(name)}={self.entry(value)}" for name, value in values.items()],
            "varying": None if varying is None else self.entry(varying),
            "discrete": bool(self.options.get("discrete")) or self.discrete,
        }
        memory = self.options.get("max_memory")
        request = Request(self.command, as_json(fields), as_json(settings), self.inputs, self.exact_floats, memory)
        report = _engine.run(request)
        for warning in report.warnings:
            warnings.warn(warning, stacklevel=3)
        return Result(request, report, self.symbols)
