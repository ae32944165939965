"""The answer of a command."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any, Literal

from . import _engine
from ._digits import from_digits
from ._request import Request
from ._values import Matrix, Names, Record

# A notebook is given mathematics to typeset only for a result whose JSON is shorter than this.
TYPESET_CHARACTERS = 50_000


class Result(Record):
    """The keys of the command's JSON as attributes, and its report in every format.

    A pickle holds the data and the question. A format that was never asked for before pickling is
    made by answering the question again.
    """

    status: Literal["answered", "impossible", "undecided"]
    ring: str
    reachable: bool
    brunovsky: bool
    indices: list[int] | None
    modules: list[Record]
    transform: Record
    basis: Matrix
    A: Matrix
    B: Matrix
    K: Matrix

    def __init__(self, request: Request, report: _engine.Report, symbols: Mapping[str, Any]) -> None:
        text = report.render("tagged")
        tagged = json.loads(text, parse_int=from_digits)
        super().__init__(tagged, Names(tagged.get("ring", "Q"), symbols))
        self.status = report.status
        self._request, self._is_small = request, len(text) < TYPESET_CHARACTERS
        self._report: _engine.Report | None = report
        self._rendered: dict[str, str] = {}

    def _render(self, format: str) -> str:
        if format not in self._rendered:
            self._report = self._report or _engine.run(self._request)
            self._rendered[format] = self._report.render(format)
        return self._rendered[format]

    def to_text(self) -> str:
        """The report in full. `str` summarises what is too large to read."""
        return self._render("text")

    def to_json(self) -> str:
        """What `--json` prints."""
        return self._render("json")

    def to_latex(self, standalone: bool = False) -> str:
        """What `--latex` prints, or `--standalone`."""
        return self._render("document" if standalone else "latex")

    def to_markdown(self) -> str:
        """What `--markdown` prints."""
        return self._render("markdown")

    def to_matlab(self) -> str:
        """What `--matlab` prints."""
        return self._render("matlab")

    def __bool__(self) -> bool:
        """False where the command line fails: not valid, not known to be equivalent, no form, no gain."""
        return self.status == "answered"

    def __repr__(self) -> str:
        return self._render("summary").rstrip()

    def _repr_markdown_(self) -> str | None:
        return self.to_markdown() if self._is_small else None

    def _repr_latex_(self) -> str | None:
        """The verdict and the displays: a notebook typesets mathematics, and no headings or tables."""
        if not self._is_small:
            return None
        verdict, *blocks = self.to_markdown().split("\n\n")
        return "\n\n".join([verdict, *(block for block in blocks if block.startswith("$$"))])

    def __getstate__(self) -> dict[str, Any]:
        self._render("summary")
        return self.__dict__ | {"_report": None, "_values": {}}
