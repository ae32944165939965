"""The exact values that results hold."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NoReturn, TypeAlias, overload

from . import _engine
from ._digits import from_digits

NUMBER = re.compile(r"(-?\d+)(?:/(\d+))?")
# An exponential's base, the name of a function, any other name, or a number.
TOKEN = re.compile(r"(e\^(?=\())|([^\W\d]\w*)(\()?|(\d+(?:\.\d+)?(?:e[-+]?\d+)?)")


@dataclass(frozen=True)
class Names:
    """What the names in a result mean to SymPy."""

    ring: str = "Q"
    # The caller's own symbols, which may carry assumptions.
    symbols: Mapping[str, Any] = field(default_factory=dict)

    def to_sympy(self, spelling: str) -> Any:
        """Each token is looked up here, so a parameter called `S`, `beta` or `lambda` stays a symbol."""
        import sympy

        variables = re.findall(r"[^\W\d]\w*", self.ring[1:]) if self.ring != "Z[i]" else []
        meanings: dict[str, Any] = {}

        def placeholder(token: re.Match[str]) -> str:
            base, name, call, number = token.groups()
            if base:
                meaning, call = sympy.exp, ""
            elif call:
                meaning = getattr(sympy, name)
            elif number:
                meaning = sympy.Integer(from_digits(number)) if number.isdigit() else sympy.Float(number)
            elif name == "i" and name not in variables:
                meaning = sympy.I
            else:
                meaning = self.symbols.get(name, sympy.Symbol(name))
            meanings[key := f"_{len(meanings)}"] = meaning
            return key + (call or "")

        if number := NUMBER.fullmatch(spelling):
            return sympy.Rational(from_digits(number[1]), from_digits(number[2] or "1"))
        return sympy.parse_expr(TOKEN.sub(placeholder, spelling).replace("^", "**"), meanings)


class Expression(str):
    """An exact value that is not a rational number, as the text that spells it."""

    _names = Names()

    def to_sympy(self) -> Any:
        """The same as a SymPy expression."""
        return self._names.to_sympy(self)

    _sympy_ = to_sympy

    def _refuse(self, other: object) -> NoReturn:
        raise TypeError("an Expression is text: compute with its to_sympy(), or join its str()")

    __add__ = __mul__ = __rmul__ = _refuse


Exact: TypeAlias = int | Fraction | Expression


def exact(spelling: str, names: Names) -> Exact:
    if number := NUMBER.fullmatch(spelling):
        return Fraction(from_digits(number[1]), from_digits(number[2])) if number[2] else from_digits(number[1])
    expression = Expression(spelling)
    expression._names = names
    return expression


class Matrix(Sequence[list[Exact]]):
    """Rows of exact entries. It equals the list of its rows, and `m[i][j]` is `m[i, j]`."""

    def __init__(self, spellings: list[list[str]], names: Names) -> None:
        self._spellings, self._names = spellings, names

    @cached_property
    def _rows(self) -> list[list[Exact]]:
        return [[exact(spelling, self._names) for spelling in row] for row in self._spellings]

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return len(self), len(self._spellings[0]) if self._spellings else 0

    def tolist(self) -> list[list[Exact]]:
        """The rows, as lists."""
        return [row.copy() for row in self._rows]

    def to_sympy(self) -> Any:
        """The same as a SymPy matrix, in the symbols that the input had."""
        import sympy

        return sympy.Matrix(*self.shape, [self._names.to_sympy(entry) for row in self._spellings for entry in row])

    def to_numpy(self, dtype: Any = None) -> Any:
        """An array of the nearest floats, complex over Z[i], or with `dtype=object` of the exact entries."""
        import numpy

        dtype = (complex if self._names.ring == "Z[i]" else float) if dtype is None else dtype
        rows = self.to_sympy().tolist() if numpy.dtype(dtype).kind == "c" else self._rows
        return numpy.array(rows, dtype=dtype).reshape(self.shape)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return self.to_numpy(dtype or object)

    def __neg__(self) -> Matrix:
        def negated(entry: str) -> str:
            if not NUMBER.fullmatch(entry):
                return f"-({entry})"
            return entry if entry == "0" else f"-{entry}".removeprefix("--")

        return Matrix([list(map(negated, row)) for row in self._spellings], self._names)

    def __len__(self) -> int:
        return len(self._spellings)

    @overload
    def __getitem__(self, index: int) -> list[Exact]: ...
    @overload
    def __getitem__(self, index: slice) -> list[list[Exact]]: ...
    @overload
    def __getitem__(self, index: tuple[int, int]) -> Exact: ...
    def __getitem__(self, index: int | slice | tuple[int, int]) -> object:
        if isinstance(index, tuple):
            return self._rows[index[0]][index[1]]
        return self.tolist()[index] if isinstance(index, slice) else self._rows[index].copy()

    def __eq__(self, other: object) -> bool:
        return self._rows == (other._rows if isinstance(other, Matrix) else other)

    def __repr__(self) -> str:
        return "[" + ",\n ".join(f"[{', '.join(row)}]" for row in self._spellings) + "]"

    def _repr_latex_(self) -> str:
        return _engine.matrix_latex(self._spellings)


class Record:
    """A JSON object whose keys are attributes. `record["key"]`, `"key" in record` and `dict(record)` work too."""

    def __init__(self, tagged: dict[str, Any], names: Names) -> None:
        self._tagged, self._names = tagged, names
        self._values: dict[str, Any] = {}

    def _convert(self, tagged: Any) -> Any:
        if isinstance(tagged, list):
            return [self._convert(item) for item in tagged]
        if not isinstance(tagged, dict):
            return tagged
        if "$matrix" in tagged:
            return Matrix(tagged["$matrix"], self._names)
        return exact(tagged["$element"], self._names) if "$element" in tagged else Record(tagged, self._names)

    def keys(self) -> list[str]:
        """The keys, in the order of the JSON."""
        return list(self._tagged)

    def __getitem__(self, key: str) -> Any:
        if key not in self._values:
            self._values[key] = self._convert(self._tagged[key])
        return self._values[key]

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_"):
            raise AttributeError(key)
        if key not in self._tagged:
            why = self._tagged.get("reason") or f"the keys are {', '.join(self._tagged)}"
            raise AttributeError(f"this result has no `{key}`: {why}")
        return self[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._tagged)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._tagged]

    def __eq__(self, other: object) -> bool:
        return self._tagged == other._tagged if isinstance(other, Record) else dict(self) == other

    def __repr__(self) -> str:
        return f"Record({', '.join(f'{key}={self[key]!r}' for key in self)})"
