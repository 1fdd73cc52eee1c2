"""Telling a table's title and header from its edges, by its first rows."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from twoec.formats.readings import Options
from twoec.formats.tables.column_names import certain_ends, describes_vertices, is_attribute, likely_ends
from twoec.formats.tables.rows import Quoted, Row, Sample, Split, is_numeric, is_word
from twoec.graph.earth import is_line

MAX_TITLE_ROWS = 20


class Parts(NamedTuple):
    title: Sequence[Row]
    header: Row | None
    body: Sequence[Row]
    guessed: bool = False
    """The header might have been an edge."""

    @property
    def width(self) -> int:
        """How many cells a row may have."""
        rows = [row for row in self.body if row.split is not Split.ARROWS and len(row.cells) > 1]
        widths = [len(row.cells) for row in rows] or [1 if self.header else 2]
        # Rows that are longer than the rest, by words, are the suspects: they may hold a label with a space in it.
        if self.header or any(row.split is Split.WORDS and any(map(is_word, row.cells[2:])) for row in rows):
            return max(len(self.names), min(widths))
        return max(widths)

    @property
    def names(self) -> list[str]:
        return self.header.cells if self.header else []

    def name(self, column: int) -> str:
        return str(self.header.cell(column)) if self.header else ""

    @property
    def sample(self) -> Sample:
        return Sample(self.body, self.width)


def divide(rows: Sequence[Row], options: Options, comment: Row | None = None) -> Parts:
    """Find the header among the rows or, as SNAP has it, in the comment just above them."""
    if not rows:
        return Parts([], None, rows)
    wanted = [column for column in options.columns or () if isinstance(column, str)]
    if comment and options.header is not False and _names_columns_of(comment, rows[0], wanted):
        return Parts([], comment, rows)
    uses = Counter(cell for row in rows for cell in set(row.cells))
    for position, row in enumerate(rows[:MAX_TITLE_ROWS]):
        if row.split is Split.ARROWS or options.header is False:
            break
        above, below = rows[:position], rows[position + 1 :]
        if _has_all(row, wanted) or _is_certain_header(row, above, below):
            return Parts(above, _over_row_names(row, below), below)
    start = _title_length(rows, uses)
    first, below = rows[start], rows[start + 1 :]
    if _is_likely_header(first, below, uses) if options.header is None else options.header:
        return Parts(rows[:start], _over_row_names(first, below), below, guessed=not options.header)
    return Parts(rows[:start], None, rows[start:])


def _has_all(row: Row, wanted: Sequence[str]) -> bool:
    return bool(wanted) and all(row.column_called(name) is not None for name in wanted)


def _names_columns_of(comment: Row, first: Row, wanted: Sequence[str]) -> bool:
    # The writer puts this comment above edges that would otherwise pass for a header.
    if comment.cells == ["source", "target"] and first.split is Split.WORDS:
        return not wanted or _has_all(comment, wanted)
    fits = len(comment.cells) == len(first.cells) and not any(name.endswith(":") for name in comment.cells)
    return (
        fits
        and bool(_has_all(comment, wanted) or certain_ends(comment.cells))
        and not certain_ends(first.cells)
    )


def _is_certain_header(row: Row, above: Sequence[Row], below: Sequence[Row]) -> bool:
    if any(is_line(cell) for other in below[:1] for cell in other.cells):
        return not any(map(is_line, row.cells))
    if describes_vertices(row.cells) and not any(len(title.filled) > 1 for title in above):
        return not any(cell in other.cells for other in below for cell in row.filled)
    ends = certain_ends(row.cells)
    if ends is None or (above and not below):
        return False
    if row.split is Split.CELLS and all(len(title.filled) < 2 for title in above):
        return True
    # A title such as "Flights from Rome to Paris" is wider than the rows below it.
    if row.split is Split.WORDS and below and len(row.cells) > max(len(other.cells) for other in below):
        return ends == (0, 1)
    others = [other for other in (*above, *below) if other.cells != row.cells]
    return not any(row.cells[end] in other.cells for other in others for end in ends)


def _title_length(rows: Sequence[Row], uses: Counter[str]) -> int:
    """How many leading rows are shaped unlike the rest, and name no vertex of theirs."""
    typical = rows[len(rows) // 2 :]
    split = Counter(row.split for row in typical).most_common(1)[0][0]
    width = max(len(row.cells) for row in typical)
    for position, row in enumerate(rows[:-2][:MAX_TITLE_ROWS]):
        if row.split is Split.ARROWS:
            return position
        if row.split is Split.CELLS:
            odd = len(row.filled) < 2
        else:
            is_caption = row.cells[-1].endswith(":") and is_word(row.cells[-1])
            odd = is_caption or (len(row.cells) > width and is_word(row.cells[0])) or split is Split.CELLS
        if not odd or any(
            uses[cell] > 1 for cell in row.filled if not is_numeric(cell) or len(row.filled) < 3
        ):
            return position
    return min(max(len(rows) - 2, 0), MAX_TITLE_ROWS)


def _is_likely_header(row: Row, below: Sequence[Row], uses: Counter[str]) -> bool:
    below = [other for other in below if len(other.cells) > 1]
    if not below or row.split is Split.ARROWS or len(row.filled) < 2:
        return False
    if row.cells[:3] == ["", "0", "1"]:  # pandas, with its index and without names
        return True
    if any(uses[cell] > 1 or is_numeric(cell) for cell in row.filled):
        return False
    for column, name in enumerate(row.cells):
        values = [other.cell(column) for other in below if other.cell(column)]
        values = values[is_attribute(name) :]  # units may stand under such a name
        is_label = len(name) < 2 and row.split is Split.WORDS
        if len(values) > 1 and not is_label and all(map(is_numeric, values)):
            return True
    # `node1 node2` is an edge if the next row is `node3 node4`.
    stem = row.filled[0][:-1]
    has_siblings = len(stem) > 2 and any(cell.startswith(stem) for other in below for cell in other.cells)
    return likely_ends(row.cells) is not None and not has_siblings


def _over_row_names(header: Row, below: Sequence[Row]) -> Row:
    """R writes row names in a first column that the header leaves out."""
    table, (u, v) = Sample(below, 1), certain_ends(header.cells) or (0, 1)
    if {len(row.cells) for row in below} != {len(header.cells) + 1} or not table.is_key(0):
        return header
    # The column without a name may also be the last, so see where the ends share their values.
    gain = table.shared(u + 1, v + 1) - table.shared(u, v)
    is_marked = isinstance(below[0].cells[0], Quoted) or (gain == 0 and len(header.cells) > 2)
    is_short = any(row.cells[-1] for row in below) and (
        gain > 0.5 or (table.numbers_the_rows(0) and (gain > 0 or is_marked))
    )
    return header._replace(cells=["", *header.cells]) if is_short else header
