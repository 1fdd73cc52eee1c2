"""Which two columns hold the ends of the edges, where no name says so. The ends share their values."""

from collections.abc import Sequence
from itertools import combinations

from twoec.errors import GraphError
from twoec.formats.readings import AmbiguousFile, Reading
from twoec.formats.tables.column_names import is_attribute
from twoec.formats.tables.rows import Row, Split, is_numeric
from twoec.formats.text.wording import listed

Ends = tuple[int, int]
_MOST_COLUMNS_COMPARED = 30


def reading_of(ends: Ends) -> Reading:
    return Reading(f"edges from column {ends[0] + 1} to column {ends[1] + 1}", columns=ends)


class _Columns:
    def __init__(self, body: Sequence[Row], width: int) -> None:
        rows = [row for row in body if row.split is not Split.ARROWS and len(row.cells) > 1]
        self.cells = [[row.cell(i) for row in rows] for i in range(min(width, _MOST_COLUMNS_COMPARED))]
        self.used = [i for i, cells in enumerate(self.cells) if any(cells)]

    def shared(self, first: int, second: int) -> float:
        """The share of their values that both have. None counts if they mostly agree, as ends would not."""
        one, other = self.cells[first], self.cells[second]
        if 2 * sum(map(str.__eq__, one, other)) > len(one):
            return 0
        return len(set(one) & set(other) - {""}) / len({*one, *other})

    def has_text(self, column: int) -> bool:
        return not all(map(is_numeric, filter(None, self.cells[column])))

    def is_key(self, column: int) -> bool:
        return len(set(self.cells[column])) == len(self.cells[column])

    def numbers_the_rows(self, column: int) -> bool:
        cells = self.cells[column]
        return any(cells == list(map(str, range(first, first + len(cells)))) for first in (0, 1))


def without_header(body: Sequence[Row], width: int) -> tuple[Ends, Ends | None]:
    """The ends, which are the first two columns unless others are clearly so, and a pair that comes close."""
    columns = _Columns(body, width)
    used = columns.used
    if len(used) < 3:
        return ((used[0], used[1]) if len(used) == 2 else (0, 1)), None
    first, following = (used[0], used[1]), (used[1], used[2])
    may_be_index = columns.numbers_the_rows(used[0]) and all(
        cell.isdigit() for cell in columns.cells[used[2]]
    )
    if columns.shared(*first) > 0 or not any(map(columns.has_text, used[:2])):
        rivals = [following] if columns.numbers_the_rows(used[0]) or columns.is_key(used[0]) else []
        margin = 0.0 if may_be_index else 0.5
        rivals = [ends for ends in rivals if columns.shared(*ends) > columns.shared(*first) + margin]
        if not rivals or len(body) < 3:
            return first, following if may_be_index else None
    else:
        pairs = [ends for ends in combinations(used, 2) if columns.shared(*ends) > 0]
        text = [i for i in used if columns.has_text(i)]
        of_text = [ends for ends in pairs if set(ends) <= set(text)]
        if len(of_text) == 1:
            return of_text[0], None
        if not pairs and text[:2] == used[1:3] and columns.numbers_the_rows(used[0]):
            return following, first
        rivals = of_text or [
            ends for ends in pairs if len(body) > 2 and columns.shared(*ends) > 0.5 and text[:2] != used[:2]
        ]
        if not rivals:
            is_relation = len(used) == 3 and len(text) == 3 and len(set(columns.cells[used[1]])) == 1
            return first, (used[0], used[2]) if is_relation and len(body) > 1 else None
    raise AmbiguousFile(
        "The table has no header, and its first two columns may not be the ends of the edges.",
        [reading_of(ends) for ends in (*rivals[:3], first)],
    )


def under_header(body: Sequence[Row], header: Row, names: Sequence[str]) -> Ends:
    columns = _Columns(body, len(names))
    candidates = [i for i in columns.used if not is_attribute(header.cell(i))]
    if len(columns.used) == 2 and len(candidates) == 1 and columns.shared(*columns.used):
        candidates = columns.used
    if [header.cell(i).upper() for i in candidates] == ["B", "A"]:
        candidates.reverse()
    if len(candidates) == 2:
        return candidates[0], candidates[1]
    if len(candidates) > 2:
        first, second, third, *_ = candidates
        text = [i for i in candidates if columns.has_text(i)]
        may_be_index = columns.is_key(first) and columns.shared(second, third) >= columns.shared(
            first, second
        )
        are_alike = (first in text) == (second in text)
        if text == [first, second] or (columns.shared(first, second) and are_alike and not may_be_index):
            return first, second
    raise GraphError(
        f"The header on line {header.line} does not say which columns hold the edges: it has "
        f"{listed(names)}. Choose the two columns, or name them source and target."
    )
