"""Data about edges or vertices, such as lengths and street names, held as one array a column."""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import chain, repeat
from typing import Any

import numpy as np

Origins = np.ndarray | slice
"""For each new row, the number of the old row that it came from, or -1 if it had none. Or a mask or a slice."""

ABSENT = object()
"""Marks the blanks of a list in which None is a value."""


# The masked array is named in quotes, so that numpy.ma loads only when a graph has a column.
class Columns(Mapping[str, "np.ma.MaskedArray"]):
    """Read-only masked arrays of one length, by name. A masked entry is a blank.

    A column is float64, int64 or bool if its values allow that, and otherwise holds Python objects.

    >>> streets = Columns.from_lists({"km": [1.5, None], "name": ["Via Appia", "Corso"]})
    >>> streets.take(np.array([1, -1, 0])).records(3)
    [{'name': 'Corso'}, {}, {'km': 1.5, 'name': 'Via Appia'}]
    """

    def __init__(self, columns: Mapping[str, np.ndarray] | None = None) -> None:
        self._columns = {name: _read_only(column) for name, column in (columns or {}).items()}

    @classmethod
    def from_lists(cls, lists: Mapping[str, Sequence[Any]]) -> Columns:
        """From the values of each column, with None for a blank."""
        return cls({name: column_of(values) for name, values in lists.items()})

    @classmethod
    def from_records(cls, records: Iterable[Mapping[str, Any]]) -> Columns:
        """From one dict a row. A name that a row lacks is a blank there, while None is a value like any other."""
        rows = list(records)
        names = dict.fromkeys(chain.from_iterable(rows))
        return cls({name: column_of([row.get(name, ABSENT) for row in rows], ABSENT) for name in names})

    def records(self, count: int) -> list[dict[str, Any]]:
        """One dict of plain Python values for each of the `count` rows, without the blanks."""
        rows: list[dict[str, Any]] = [{} for _ in range(count)]
        for name, column in self.items():
            filled = np.flatnonzero(~column.mask)
            for row, value in zip(filled.tolist(), column.data[filled].tolist(), strict=True):
                rows[row][name] = value
        return rows

    def take(self, origins: Origins) -> Columns:
        """The rows picked by numbers, a mask or a slice. The number -1 gives a row of blanks."""
        return Columns({name: taken(column, origins) for name, column in self.items()})

    def called(self, pattern: str, kinds: str) -> list[np.ma.MaskedArray]:
        """The columns of these dtype kinds whose names match, in lower case and without punctuation."""
        names = (name for name in self if re.fullmatch(pattern, plain_name(name)))
        return [self[name] for name in names if self[name].dtype.kind in kinds]

    def points(self, east: str, north: str) -> np.ndarray | None:
        """An (x, y) row from the numeric columns whose names match the two patterns, with NaN for a blank."""
        axes = [column for axis in (east, north) for column in self.called(axis, "if")[:1]]
        return np.ma.filled(np.ma.column_stack(axes).astype(float), np.nan) if len(axes) == 2 else None

    def __getitem__(self, name: str) -> np.ma.MaskedArray:
        return self._columns[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Columns)
            and self.keys() == other.keys()
            and all(_are_equal(column, other[name]) for name, column in self.items())
        )

    def __repr__(self) -> str:
        return f"<Columns: {', '.join(map(str, self)) or 'none'}>"


def plain_name(name: object) -> str:
    """A column's name in lower case and without punctuation."""
    return re.sub(r"[\W_]", "", str(name).lower())


def column_of(values: Sequence[Any], blank: object = None) -> np.ma.MaskedArray:
    """The values in the most compact type that changes none of them."""
    is_blank = np.fromiter(map(operator.is_, values, repeat(blank)), bool, len(values))
    present = _packed([value for value in values if value is not blank] if is_blank.any() else values)
    data = _empty(len(values), present.dtype)
    data[~is_blank] = present
    return np.ma.MaskedArray(data, is_blank)


def taken(column: np.ma.MaskedArray, origins: Origins) -> np.ma.MaskedArray:
    is_blank = rows_at(np.ma.getmaskarray(column), origins, True)
    return np.ma.MaskedArray(rows_at(column.data, origins), is_blank)


def rows_at(rows: np.ndarray, origins: Origins, fill: Any = None) -> np.ndarray:
    """`rows[origins]`, except that the number -1 gives `fill`, or an empty value if there is no fill."""
    if isinstance(origins, slice) or (origins := np.asarray(origins)).dtype == bool:
        return rows[origins]
    is_old = origins >= 0
    found = _empty((len(origins), *rows.shape[1:]), rows.dtype)
    found[is_old] = rows[origins[is_old].astype(np.intp, copy=False)]
    if fill is not None:
        found[~is_old] = fill
    return found


def appended(old: int, new: int) -> np.ndarray:
    """The origins of `old` rows that stay as they are, followed by `new` ones."""
    return np.concatenate([np.arange(old), np.full(new, -1)])


def _empty(shape: int | tuple[int, ...], dtype: np.dtype) -> np.ndarray:
    return np.full(shape, None if dtype.kind == "O" else 0, dtype)


def _packed(values: Sequence[Any]) -> np.ndarray:
    kinds = set(map(_kind, set(map(type, values))))
    with suppress(OverflowError):
        if kinds in ({"b"}, {"i"}, {"f"}):
            return np.array(values, {"b": np.bool_, "i": np.int64, "f": np.float64}[kinds.pop()])
        # Python compares an int with a float exactly, so this finds the ints that a float would round.
        if kinds == {"i", "f"} and all(
            float(value) == int(value) for value in values if isinstance(value, int | np.integer)
        ):
            return np.array(values, np.float64)
    # np.array would turn values that are lists into a second dimension.
    return np.fromiter(values, object, len(values))


def _kind(of: type) -> str:
    """numpy's letter for a type: b for bool, i for int, f for float, and O for any other object."""
    if of in (bool, np.bool_):
        return "b"
    if of is int or (issubclass(of, np.integer) and of is not np.timedelta64):
        return "i"
    return "f" if issubclass(of, float | np.float32 | np.float16) else "O"


def _read_only(column: np.ndarray) -> np.ma.MaskedArray:
    """Graphs share their columns, so none may be changed. Each has a full mask, so `mask[row]` always works."""
    data, mask = np.ma.getdata(column).view(), np.ma.getmaskarray(column).view()
    data.flags.writeable = mask.flags.writeable = False
    return np.ma.MaskedArray(data, mask)


def _are_equal(one: np.ma.MaskedArray, other: np.ma.MaskedArray) -> bool:
    if one.dtype != other.dtype or not np.array_equal(one.mask, other.mask):
        return False
    return np.array_equal(one.compressed(), other.compressed(), equal_nan=one.dtype.kind == "f")
