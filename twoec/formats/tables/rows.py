"""Rows of cells: what a text file or a sheet is split into before any of it is understood."""

import re
from enum import Enum, auto
from typing import NamedTuple

_NUMERIC = re.compile(r"[-+]?\.?\d[\d.,:/+\-eETZ%]*")


class Quoted(str):
    """A cell that stood in quotes, and so is neither a comment nor a stray word."""

    __slots__ = ()


class Split(Enum):
    CELLS = auto()
    """By a delimiter, or by the sheet."""
    WORDS = auto()
    """By spaces, which may also have cut a label in two."""
    ARROWS = auto()
    """By arrows, which leave no doubt: the cells are tail, head, tail, head."""


class Row(NamedTuple):
    line: int
    cells: list[str]
    split: Split = Split.CELLS

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def is_numeric(cell: str) -> bool:
    """A number, a date or a time."""
    return _NUMERIC.fullmatch(cell) is not None


def is_word(cell: str) -> bool:
    """Unquoted text, which may be a piece of a label where a number would be a weight."""
    return not isinstance(cell, Quoted) and not is_numeric(cell) and any(map(str.isalpha, cell))
