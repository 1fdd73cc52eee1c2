"""Rows of cells: what a text file or a sheet is split into before any of it is understood."""

import re
from collections.abc import Iterable, Mapping, Sequence
from enum import Enum, auto
from itertools import chain
from typing import NamedTuple

import numpy as np

from twoec.formats.cells import Cells, cells_of, joined, to_arrow
from twoec.formats.text import limits

SAMPLE_ROWS = 100
"""How many of a table's first rows decide its header and the roles of its columns."""
TWO_WAY, LONE = "\0two-way", "\0lone"
"""Attributes that mark a row such as `a <-> b`, and a label alone on its line. No file can use these names."""

_NUMERIC = re.compile(r"[-+]?\.?\d[\d.,:/+\-eETZ%]*")
_CLOCK = r"\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m|z|utc|[-+][\d:]+)?"
_DATE = (
    r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-.]\d\d?[-.]\d{4}|\d\d?/\d\d?/\d{2,4}|\d\d?[- ][a-z]{3,9}[- ]\d{2,4}"
)
_MOMENT = re.compile(rf"{_CLOCK}|(?:{_DATE})(?:[ T,]+{_CLOCK})?", re.IGNORECASE)
_MOST_COLUMNS_COMPARED = 30


class Quoted(str):
    """A label that was typed in quotes, and so is no stray word."""

    __slots__ = ()


class Split(Enum):
    CELLS = auto()
    """By a delimiter, or by the sheet."""
    WORDS = auto()
    """By spaces, which may also have cut a label in two."""
    ARROWS = auto()
    """By an arrow, which leaves no doubt: the cells are the tail and the head."""


class Row(NamedTuple):
    line: int
    cells: list[str]
    split: Split = Split.CELLS
    attributes: Mapping[str, str] = {}
    """Data that stands outside the cells, as in `a -> b [km=5]`."""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def column_called(self, wanted: str) -> int | None:
        if wanted in self.cells:
            return self.cells.index(wanted)
        folded = wanted.strip().casefold()
        return next((i for i, name in enumerate(self.cells) if name.strip().casefold() == folded), None)


class Grid(NamedTuple):
    """Any number of rows, held by column."""

    lines: np.ndarray
    columns: dict[int | str, Cells]
    """By their place from 0, or by the name of an attribute."""

    @classmethod
    def of_rows(cls, rows: Iterable[Row]) -> "Grid":
        lines: list[int] = []
        columns: dict[int | str, list[str]] = {}
        for count, (line, cells, _, attributes) in enumerate(rows):
            lines.append(line)
            for key, cell in chain[tuple[int | str, str]](enumerate(cells), attributes.items()):
                if len(column := columns.setdefault(key, [])) < count:
                    limits.check_cells(len(columns) * count)
                    column += [""] * (count - len(column))
                column.append(cell)
        limits.check_cells(len(columns) * len(lines))
        padded = {key: cells_of(each + [""] * (len(lines) - len(each))) for key, each in columns.items()}
        return cls(np.array(lines, np.int32), padded)

    @classmethod
    def of_parts(cls, parts: Sequence["Grid"]) -> "Grid":
        keys = dict.fromkeys(key for part in parts for key in part.columns)
        lines = np.concatenate([np.zeros(0, np.int32), *(part.lines for part in parts)])
        limits.check_cells(max(0, len(keys) - 2) * len(lines))
        return cls(lines, {key: joined(part.column(key) for part in parts) for key in keys})

    def column(self, key: int | str) -> Cells:
        return self.columns[key] if key in self.columns else cells_of([""] * len(self.lines))

    def take(self, rows: np.ndarray) -> "Grid":
        """The rows picked by a mask or by numbers."""
        if rows.dtype == bool and rows.all():
            return self
        picked = to_arrow(np.flatnonzero(rows) if rows.dtype == bool else rows)
        return Grid(self.lines[rows], {key: cells.take(picked) for key, cells in self.columns.items()})

    def row(self, place: int) -> Row:
        width = max((key + 1 for key in self.columns if isinstance(key, int)), default=0)
        return Row(int(self.lines[place]), [self.column(i)[place].as_py() for i in range(width)])


class Sample:
    """A table's first rows, seen by column."""

    def __init__(self, rows: Sequence[Row], width: int) -> None:
        self.rows = [row for row in rows if row.split is not Split.ARROWS and len(row.cells) >= min(2, width)]
        self.used = [i for i in range(min(width, _MOST_COLUMNS_COMPARED)) if any(self.cells(i))]

    def cells(self, column: int) -> list[str]:
        return [row.cell(column) for row in self.rows]

    def shared(self, first: int, second: int) -> float:
        """The share of their values that both have. None counts if they mostly agree, as ends would not."""
        one, other = self.cells(first), self.cells(second)
        if not one or 2 * sum(map(str.__eq__, one, other)) > len(one):
            return 0
        return len(set(one) & set(other) - {""}) / len({*one, *other})

    def has_text(self, column: int) -> bool:
        return not all(map(is_numeric, filter(None, self.cells(column))))

    def has_times(self, column: int) -> bool:
        filled = list(filter(None, self.cells(column)))
        return 2 * sum(bool(_MOMENT.fullmatch(cell)) for cell in filled) > len(filled)

    def is_key(self, column: int) -> bool:
        return len(set(self.cells(column))) == len(self.rows)

    def numbers_the_rows(self, column: int) -> bool:
        return any(self.cells(column) == [str(first + i) for i in range(len(self.rows))] for first in (0, 1))


def is_numeric(cell: str) -> bool:
    """A number, a date or a time."""
    return _NUMERIC.fullmatch(cell) is not None


def is_word(cell: str) -> bool:
    """Unquoted text, which may be a piece of a label where a number would be a weight."""
    return not isinstance(cell, Quoted) and not is_numeric(cell) and any(map(str.isalpha, cell))
