"""Telling a table's title and header from its edges, by its first rows."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from twoec.formats.readings import Options
from twoec.formats.tables.column_names import certain_ends, describes_vertices, is_attribute, likely_ends
from twoec.formats.tables.rows import Row, Sample, Split, is_numeric, is_word
from twoec.graph.earth import is_line

MAX_TITLE_ROWS = 20


class Parts(NamedTuple):
    title: Sequence[Row]
    header: Row | None
    body: Sequence[Row]
    guessed: bool = False
    """The header might have been an edge."""

    @property
    def names(self) -> list[str]:
        return self.header.cells if self.header else []

    def name(self, column: int) -> str:
        return str(self.header.cell(column)) if self.header else ""

    @property
    def width(self) -> int:
        """How many cells a row may have. A row with more words than the rest may hold a label with a space."""
        rows = [row for row in self.body if row.split is not Split.ARROWS and len(row.cells) > 1]
        widths = [len(row.cells) for row in rows] or [1 if self.header else 2]
        has_words = any(row.split is Split.WORDS and any(map(is_word, row.cells[2:])) for row in rows)
        return max(len(self.names), min(widths)) if self.header or has_words else max(widths)

    @property
    def sample(self) -> Sample:
        return Sample(self.body, self.width)


def divide(rows: Sequence[Row], options: Options) -> Parts:
    uses = Counter(cell for row in rows for cell in set(row.cells))
    for place, row in enumerate(rows[:MAX_TITLE_ROWS]):
        if options.header is False or row.split is Split.ARROWS:
            break
        if _is_certain_header(row, rows[:place], rows[place + 1 :], uses, options):
            return Parts(rows[:place], _over_row_names(row, rows[place + 1 :]), rows[place + 1 :])
    start = 0
    while start < min(len(rows) - 2, MAX_TITLE_ROWS) and _is_title(rows[start], rows[len(rows) // 2 :], uses):
        start += 1
    below = rows[start + 1 :]
    if rows and (_is_likely_header(rows[start], below, uses) if options.header is None else options.header):
        return Parts(rows[:start], _over_row_names(rows[start], below), below, guessed=not options.header)
    return Parts(rows[:start], None, rows[start:])


def _is_certain_header(
    row: Row, above: Sequence[Row], below: Sequence[Row], uses: Counter[str], options: Options
) -> bool:
    wanted = [column for column in options.columns or () if isinstance(column, str)]
    if wanted and all(row.column_called(name) is not None for name in wanted):
        return True
    if any(is_line(cell) for other in below[:1] for cell in other.cells):
        return not any(map(is_line, row.cells))
    is_first = all(len(title.filled) < 2 for title in above)
    if (ends := certain_ends(row.cells)) is None:
        return is_first and describes_vertices(row.cells) and all(uses[cell] == 1 for cell in row.filled)
    # A title such as "Flights from Rome to Paris" is wider than the rows below it.
    is_wider = all(len(row.cells) > len(each.cells) for each in below)
    is_title = row.split is Split.WORDS and ends != (0, 1) and is_wider
    is_edge = any(uses[row.cells[end]] > 1 for end in ends) or bool(above and not below)
    return (is_first and row.split is Split.CELLS) or not (is_title or is_edge)


def _is_title(row: Row, typical: Sequence[Row], uses: Counter[str]) -> bool:
    """Whether a leading row is shaped unlike the rest, and names no vertex of theirs."""
    if row.split is Split.ARROWS or any(uses[cell] > 1 and is_word(cell) for cell in row.filled):
        return False
    if row.split is Split.CELLS:
        return len(row.filled) < 2 and uses["".join(row.filled)] < 2
    is_wider = all(
        len(row.cells) > max(2, len(other.cells)) or other.split is Split.CELLS for other in typical
    )
    return is_word(row.cells[0]) and (is_wider or row.cells[-1].endswith(":"))


def _is_likely_header(row: Row, below: Sequence[Row], uses: Counter[str]) -> bool:
    """Words that no other row has, which stand over numbers or are called like the ends of edges."""
    if row.cells[:3] == ["", "0", "1"]:  # pandas, with its index and without names
        return True
    below = [other for other in below if len(other.cells) > 1]
    is_unique = not any(uses[cell] > 1 or is_numeric(cell) for cell in row.filled)
    if not below or row.split is Split.ARROWS or len(row.filled) < 2 or not is_unique:
        return False
    for column, name in enumerate(row.cells):
        # Units may stand under a name such as `length`.
        values = [other.cell(column) for other in below if other.cell(column)][is_attribute(name) :]
        if len(values) > 1 and (len(name) > 1 or row.split is Split.CELLS) and all(map(is_numeric, values)):
            return True
    # `node1 node2` is an edge if the next row is `node3 node4`.
    stem = row.filled[0][:-1]
    has_siblings = len(stem) > 2 and any(cell.startswith(stem) for other in below for cell in other.cells)
    return likely_ends(row.cells) is not None and not has_siblings


def _over_row_names(header: Row, below: Sequence[Row]) -> Row:
    """R writes row names in a first column that the header leaves out. The nameless column may also be the last."""
    table, (u, v) = Sample(below, 1), certain_ends(header.cells) or (0, 1)
    width = len(header.cells)
    if {len(row.cells) for row in below} != {width + 1} or not any(table.cells(width)):
        return header
    gain = table.shared(u + 1, v + 1) - table.shared(u, v)
    is_short = gain >= 0 if table.numbers_the_rows(0) else gain > 0.5 and table.is_key(0)
    return header._replace(cells=["", *header.cells]) if is_short else header
