"""From the cells of a table's data columns to named columns of numbers or text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from twoec.formats.cells import Cells, is_blank
from twoec.formats.tables.delimited import label_for
from twoec.formats.tables.header import Parts
from twoec.formats.tables.rows import SAMPLE_ROWS
from twoec.formats.text.wording import excerpt, listed
from twoec.formats.values import Style, is_missing, text_column

_NEO4J_TYPE = re.compile(
    r"(?<=.):(?:int|long|short|byte|float|double|boolean|char|string|date|datetime)(?:\[\])?$"
)


def data_columns(
    cells: Mapping[int | str, Cells], parts: Parts, delimiter: str, has_guards: bool, notices: list[str]
) -> tuple[dict[str, np.ma.MaskedArray], dict[int, str]]:
    """The columns by name, and by place the name of each."""
    from pyarrow import compute as pc

    firsts = {key: each[:SAMPLE_ROWS].to_pylist() for key, each in cells.items()}
    names = {i: _NEO4J_TYPE.sub("", label_for(parts.name(i))) for i in cells if isinstance(i, int)}
    unnamed = [i for i in names if not names[i] and not is_blank(cells[i]).all()]
    names = {i: name or f"column {i + 1}" for i, name in names.items() if name or i in unnamed}
    numeric = [i for i in unnamed if not any(firsts[i]) or any(style.fits(firsts[i]) for style in Style)]
    if numeric and "weight" not in names.values():
        names[numeric[0]] = "weight"
    names = _told_apart(names)
    if unnamed:
        notices.append(
            f"Columns without a name were read as the edges' data: {listed(map(names.__getitem__, unnamed))}."
        )
    named = {name: cells[i] for i, name in names.items()}
    for name, each in cells.items():
        if isinstance(name, str):  # one line may have `a b 5`, and the next `b -> c [weight=3]`
            named[name] = pc.max_element_wise(each, named[name]) if name in named else each
    styles = _styles(firsts.values(), delimiter)
    columns = {}
    for name, each in named.items():
        numbers = _numbers(name, each, styles, delimiter, notices)
        columns[name] = text_column(each, label_for if has_guards else str) if numbers is None else numbers
    return columns, names


def _told_apart(names: dict[int, str]) -> dict[int, str]:
    """A name that is used again gets its column's number."""
    taken, first = set(names.values()), {name: i for i, name in reversed(names.items())}
    for i, name in names.items():
        while first[name] != i and names[i] in taken:
            names[i] += f" (column {i + 1})"
    return names


def _styles(columns: Iterable[Sequence[str]], delimiter: str) -> tuple[Style, ...]:
    """The styles to try, for numbers such as 1,234 that fit several. A column that fits only one decides.

    Only between semicolons, which Excel uses where it writes decimal commas, may 1.234 be a thousand.
    """
    telling = (
        Style.COMMA.fits(cells) for cells in columns if Style.COMMA.fits(cells) != Style.GROUPED.fits(cells)
    )
    has_commas = next(telling, None)
    if has_commas and delimiter == ";":
        return Style.COMMA, Style.PLAIN, Style.GROUPED
    if has_commas or (has_commas is None and delimiter == ";"):
        return Style.PLAIN, Style.COMMA, Style.GROUPED
    return Style.PLAIN, Style.GROUPED, Style.COMMA


def _numbers(name: str, cells: Cells, styles: Sequence[Style], delimiter: str, notices: list[str]) -> Any:
    first = [text for text in cells[:SAMPLE_ROWS].to_pylist() if not is_missing(text)]
    for style in styles:
        if (numbers := style.column(cells)) is not None:
            other = Style.GROUPED if style is Style.COMMA else Style.COMMA
            unsure = [text for text in first if style.number(text) != other.number(text)]
            if unsure and (style is not Style.PLAIN or delimiter == ";") and other.column(cells) is not None:
                notices.append(
                    f"In column {excerpt(name)}, {excerpt(unsure[0])} was read as {style.number(unsure[0]):.15g}, "
                    f"not {other.number(unsure[0]):.15g}. If that is wrong, save the numbers with a decimal point "
                    "and no mark between thousands, in a table separated by commas."
                )
            return numbers
    return None
