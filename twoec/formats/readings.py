"""The several ways in which one file may be read, and how well each fits it."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from twoec.errors import GraphError


class Fit(IntEnum):
    """How a reading accounts for a file, beside the usual one: for plain text, an edge list."""

    POSSIBLE = 1
    """Worse. It is named in a notice."""
    EQUAL = 2
    """As well. The file's name decides, or else the user."""
    LIKELY = 3
    """Better, by convention. It is taken, and a notice names the other."""
    CERTAIN = 4
    """By marks or counts that the usual reading leaves unexplained."""


class Reading(NamedTuple):
    """What the file would be, and the option of `read_graph` that reads it so."""

    what: str
    format: str | None = None
    columns: tuple[int, int] | None = None
    encoding: str | None = None

    def __str__(self) -> str:
        if self.columns:
            return f"{self.what} (--columns {self.columns[0] + 1},{self.columns[1] + 1})"
        return (
            f"{self.what} (--format {self.format})"
            if self.format
            else f"{self.what} (--encoding {self.encoding})"
        )


class AmbiguousFile(GraphError):
    """The user has to choose among `readings`."""

    def __init__(self, cause: str, readings: Sequence[Reading]) -> None:
        super().__init__(f"{cause} Choose to read it as {either(readings)}.")
        self.cause, self.readings = cause, readings

    def __reduce__(self) -> tuple[type, tuple[str, Sequence[Reading]]]:
        return type(self), (self.cause, self.readings)


def either(readings: Sequence[Reading]) -> str:
    return " or ".join(map(str, readings))
