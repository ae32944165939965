"""A question in the form in which the engine takes it."""

from dataclasses import dataclass
from typing import TypeAlias

# A key, the name by which errors call the text, and the text. A whole file has no key.
Part: TypeAlias = tuple[str | None, str, bytes]


@dataclass(frozen=True)
class Request:
    command: str
    # JSON objects with the fields of the command's options, and of the settings for reading.
    options: str
    settings: str
    inputs: list[list[Part]]
    exact_floats: bool
    max_memory: int | None
