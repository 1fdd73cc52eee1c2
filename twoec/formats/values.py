"""From the text of a file's data to numbers, a whole column at a time."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from enum import Enum
from typing import Any

import numpy as np

from twoec.formats.cells import (
    Cells,
    are_unsigned,
    cells_of,
    characters,
    encoded,
    in_parallel,
    matching,
    to_arrow,
    to_numpy,
)
from twoec.graph.columns import column_of

MISSING = r" *(?:|na|#?n/a|<na>|-?nan|null|none|\\n|[-–?]) *"
"""What programs and people write for a number that is not known."""
_FIRST_CELLS = 100


class Style(Enum):
    """How numbers are written: the decimal mark, and what may stand between thousands."""

    PLAIN = ".", ""
    GROUPED = ".", ", '’"
    COMMA = ",", ". '’"

    def __init__(self, point: str, between: str) -> None:
        grouped = rf"[1-9]\d{{0,2}}(?:[{between}]\d{{3}})+|" if between else ""
        # A leading zero marks a code, such as 007, which would not survive as a number.
        digits = rf"(?:{grouped}[1-9]\d*|0)(?:[{point}]\d*)?|[{point}]\d+"
        self.pattern = rf"\s*[-+−]?(?:(?:{digits})(?:e[-+−]?\d+)?|inf|infinity|∞)\s*"
        self.to_plain = {**dict.fromkeys(between + " \t\r\n+", ""), point: ".", "−": "-", "∞": "inf"}

    def number(self, text: str) -> float | None:
        text = unicodedata.normalize("NFKC", text)
        is_number = re.fullmatch(self.pattern, text, re.IGNORECASE | re.ASCII)
        return float(text.translate(str.maketrans(self.to_plain))) if is_number else None

    def fits(self, texts: Iterable[str]) -> bool:
        """Whether all the texts are numbers or missing, and some are numbers."""
        present = [text for text in texts if not is_missing(text)]
        return bool(present) and all(self.number(text) is not None for text in present)

    def column(self, cells: Cells) -> np.ma.MaskedArray | None:
        """None unless all the cells are numbers or missing, some are numbers, and the whole ones fit 64 bits."""
        if not all(is_missing(text) or self.fits([text]) for text in cells[:_FIRST_CELLS].to_pylist()):
            return None
        try:
            parts = in_parallel(self._numbers, [chunk for chunk in cells.chunks if len(chunk)])
        except ValueError:
            return None
        return np.ma.concatenate(parts) if any(part.count() for part in parts) else None

    def _numbers(self, chunk: Any) -> np.ma.MaskedArray:
        from pyarrow import compute as pc

        is_number = np.ones(len(chunk), np.bool_)
        # Digits and points need no rewriting, and the cast refuses them unless they make a number.
        if self is Style.COMMA or not are_unsigned(chunk, "."):
            # Such as a narrow space, or the digits of an East Asian keyboard.
            if characters(chunk).max(initial=0) > 127:
                chunk = pc.utf8_normalize(chunk, "NFKC")
            is_number = matching(chunk, self.pattern)
            if not is_number.all() and not (is_number | matching(chunk, MISSING)).all():
                raise ValueError("a cell is text")
            chunk = chunk.take(to_arrow(np.flatnonzero(is_number)))
            for mark, plain in self.to_plain.items():
                if mark != plain and mark.encode()[-1] in characters(chunk):
                    chunk = pc.replace_substring(chunk, mark, plain)
        text = characters(chunk)
        are_whole = ord(".") not in text and text.max(initial=0) <= ord("9")
        present = to_numpy(chunk.cast("int64" if are_whole else "float64"))
        if not are_whole and abs(present).max() >= 2.0**63 and matching(chunk, r"-?\d{19,}").any():
            raise ValueError("a whole number is too long")
        numbers = np.zeros(len(is_number), present.dtype)
        numbers[is_number] = present
        return np.ma.MaskedArray(numbers, ~is_number)


def is_missing(text: str) -> bool:
    return re.fullmatch(MISSING, text, re.IGNORECASE) is not None


def is_count(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) < 19


def value_names(count: int) -> list[str]:
    """For values that a file gives an edge without naming them."""
    return [f"value {place}" if place > 1 else "weight" for place in range(1, count + 1)]


def are_whole(values: np.ndarray) -> np.ndarray:
    """Which values are whole numbers that a float holds exactly."""
    return np.logical_and(values == np.round(values), np.abs(values) <= 1 << 53)  # type: ignore[no-any-return]


def number_in(text: str, decimal_comma: bool = False) -> float | None:
    """The number that the text stands for, if any.

    >>> number_in("6.6e-05"), number_in("1 234,5", decimal_comma=True), number_in("007")
    (6.6e-05, 1234.5, None)
    """
    return (Style.COMMA if decimal_comma else Style.PLAIN).number(text)


def text_column(cells: Cells, unguarded: Any = str) -> np.ma.MaskedArray:
    """The cells as they are, or as `unguarded` gives each, with the empty ones blank."""
    distinct, codes = encoded(cells)
    return column_of([unguarded(text) if text else None for text in distinct.to_pylist()]).take(codes)


def typed_column(values: Sequence[Any]) -> np.ma.MaskedArray:
    """A column of numbers if every text among the values is a number or missing, and else of the values as they are.

    None and empty text are blanks.

    >>> typed_column(["1", ".5", "NA"]).tolist(), typed_column(["1", "007", ""]).tolist()
    ([1.0, 0.5, None], ['1', '007', None])
    """
    kinds = set(map(type, values)) - {type(None)}
    has_text = any(issubclass(kind, str) for kind in kinds)
    if has_text and all(issubclass(kind, str | int | float) and kind is not bool for kind in kinds):
        numbers = Style.PLAIN.column(cells_of("" if value is None else str(value) for value in values))
        if numbers is not None:
            return numbers
    return column_of([str(value) or None if isinstance(value, str) else value for value in values])
