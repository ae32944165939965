"""Python's numbers, matrices and systems as text that the engine reads exactly."""

from __future__ import annotations

import json
import math
import numbers
import os
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

from ._digits import to_digits
from ._errors import InputError
from ._request import Part
from ._result import Result
from ._values import Matrix

# Where python-control and SciPy keep a state-space system's matrices, and where SymPy does.
ATTRIBUTES = {"A": "state_matrix", "B": "input_matrix", "C": "output_matrix", "D": "feedforward_matrix"}
WORDS = ("ring", "title", "time", "varying")
# Markov parameters are a list of lists of rows.
DEEPEST = 3


def is_sympy(value: object) -> bool:
    return any(str(kind.__module__).startswith("sympy.") for kind in type(value).__mro__)


class Speller:
    """Spells the inputs of one call, and notes what it learns of them."""

    def __init__(self, exact_floats: bool) -> None:
        self.exact_floats = exact_floats
        self.symbols: dict[str, Any] = {}
        self.discrete = False
        self.imaginary = False

    def entry(self, value: Any) -> str:
        if isinstance(value, str):
            return value
        if is_sympy(value):
            return self.expression(value)
        if isinstance(value, numbers.Integral) or type(value).__name__ in ("bool", "bool_"):
            return to_digits(int(value))
        if isinstance(value, numbers.Rational):
            return f"{to_digits(int(value.numerator))}/{to_digits(int(value.denominator))}"
        if isinstance(value, Decimal):
            return str(value)
        if isinstance(value, numbers.Real):
            return self.real(value)
        if isinstance(value, numbers.Complex):
            self.imaginary |= value.imag != 0
            return f"{self.real(value.real)} + ({self.real(value.imag)})*i" if value.imag else self.real(value.real)
        raise TypeError(f"an entry is a number, a string or a SymPy expression, not {type(value).__name__}")

    def real(self, value: Any) -> str:
        if self.exact_floats and math.isfinite(value):
            return "/".join(map(to_digits, value.as_integer_ratio()))
        return str(value)

    def expression(self, value: Any) -> str:
        import sympy

        value = value.as_expr() if isinstance(value, sympy.Poly) else value
        if value.is_Rational:
            return f"{to_digits(value.p)}/{to_digits(value.q)}"
        named = value.free_symbols | value.atoms(sympy.NumberSymbol)
        plain = {symbol: sympy.Symbol(self.name(symbol)) for symbol in named}
        doubles = (number for number in value.atoms(sympy.Float) if number == sympy.Float(float(number)))
        plain |= {number: sympy.Rational(self.real(float(number))) for number in doubles}
        self.imaginary |= value.has(sympy.I)
        return str(value.xreplace(plain | {sympy.I: sympy.Symbol("i")}))

    def name(self, symbol: Any) -> str:
        r"""The name under which a symbol travels: `\alpha_{1}` goes as `alpha_1`."""
        name = re.sub(r"[\\{}]", "", str(symbol))
        if not name.isidentifier():
            raise InputError(f"the symbol {symbol} needs a name of letters, digits and underscores")
        if self.symbols.setdefault(name, symbol) != symbol:
            raise InputError(f"two different symbols are both called {name}")
        return name

    def entries(self, values: Any) -> str | None:
        """A list, such as poles or a state, as a flag spells it."""
        if values is None:
            return None
        flat = self.nested(values)
        while isinstance(flat, list) and any(isinstance(item, list) for item in flat):
            flat = [x for item in flat for x in (item if isinstance(item, list) else [item])]
        return flat if isinstance(flat, str) else ",".join(flat)

    def nested(self, value: Any, depth: int = 0) -> Any:
        if isinstance(value, Matrix):
            self.symbols = {**value._names.symbols, **self.symbols}
            return value._spellings
        if hasattr(value, "toarray"):
            value = value.toarray()
        if getattr(value, "is_Matrix", False):
            value = value.tolist()
        elif hasattr(value, "__array__") and not is_sympy(value) and not isinstance(value, numbers.Number):
            import numpy

            value = numpy.asarray(value)[()]
        if isinstance(value, (str, bytes, Mapping, set, frozenset)) or not isinstance(value, Iterable):
            return self.entry(value)
        if depth == DEEPEST:
            raise InputError("the lists are nested too deeply for a matrix")
        return [self.nested(item, depth + 1) for item in value]

    def matrix(self, key: str, value: Any) -> Part:
        """With a row a line, so that the line of an error is its row."""
        if isinstance(value, os.PathLike):
            return key, os.fspath(value), Path(value).read_bytes()
        if isinstance(value, str):
            return key, key, f"{key} = {value}".encode()
        rows = self.nested(value)
        lines = (json.dumps(row, ensure_ascii=False) for row in (rows if isinstance(rows, list) else [[rows]]))
        return key, key, (f'{{"{key}": [' + ",\n".join(lines) + "]}").encode()

    def parts(self, **given: Any) -> list[Part]:
        """One input, from its matrices by key. The first may stand for the whole of it."""
        (key, first), *others = given.items()
        rest = [self.matrix(key, value) for key, value in others if value is not None]
        if (held := self.state_space(first)) is not None:
            if rest:
                raise TypeError("a state-space object takes the place of all the matrices")
            return [self.matrix(key, value) for key, value in held.items()]
        if not rest and (whole := self.whole(first)):
            return [whole]
        return rest if first is None else [self.matrix(key, first), *rest]

    def state_space(self, value: Any) -> dict[str, Any] | None:
        if isinstance(value, Result) or hasattr(value, "shape") and not hasattr(value, "dt") and not is_sympy(value):
            return None
        for names in (ATTRIBUTES.keys(), ATTRIBUTES.values()):
            held = {key: getattr(value, name, None) for key, name in zip(ATTRIBUTES, names, strict=True)}
            if held["A"] is not None and held["B"] is not None:
                self.discrete |= bool(getattr(value, "dt", None))
                has_outputs = held["C"] is not None and self.nested(held["C"]) != []
                return {key: x for key, x in held.items() if x is not None and (has_outputs or key in "AB")}
        return None

    def transfer_matrix(self, value: Any) -> Any:
        """The entries of a transfer function of python-control or SciPy, or of a formula alone."""
        if isinstance(value, str) and not re.search(r"[=\[{\n]|\.[^\W\d]+$", value) and not os.path.isfile(value):
            return [[value]]
        if not (hasattr(value, "num") and hasattr(value, "den") and hasattr(value, "dt")):
            return value
        self.discrete |= bool(value.dt)

        def polynomial(coefficients: list[str]) -> str:
            variable = "z" if value.dt else "s"
            return " + ".join(f"({c})*{variable}^{k}" for k, c in enumerate(reversed(coefficients)))

        above, below = self.nested(value.num), self.nested(value.den)
        if isinstance(below[0], str):
            # SciPy has one input, and one denominator for all outputs.
            above = [[row] for row in ([above] if isinstance(above[0], str) else above)]
            below = [[below]] * len(above)
        rows = (zip(*row, strict=True) for row in zip(above, below, strict=True))
        return [[f"({polynomial(p)})/({polynomial(q)})" for p, q in row] for row in rows]

    def is_system(self, value: Any) -> bool:
        """Whether this stands for all the matrices."""
        is_file = isinstance(value, os.PathLike) or isinstance(value, str) and not value.lstrip().startswith("[")
        return is_file or isinstance(value, (Result, Mapping)) or self.state_space(value) is not None

    def whole(self, value: Any) -> Part | None:
        """An earlier result, a file's keys, a file's text or a file's name."""
        if isinstance(value, Result):
            self.symbols = {**value._names.symbols, **self.symbols}
            return None, "result", value.to_json().encode()
        if isinstance(value, Mapping):
            # A saved result holds nothing but JSON already.
            is_plain = {key: key in WORDS or "format" in value for key in value}
            content = {key: x if is_plain[key] else self.nested(x) for key, x in value.items()}
            return None, "dict", json.dumps(content, indent=0).encode()
        if isinstance(value, str) and re.search(r"[=\[{\n]", value) and not os.path.isfile(value):
            return None, "text", value.encode()
        if isinstance(value, (str, os.PathLike)):
            return None, os.fspath(value), Path(value).read_bytes()
        return None
