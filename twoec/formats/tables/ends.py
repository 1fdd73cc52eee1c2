"""Which two columns of a table hold the ends of its edges, by their names and their first cells."""

import re
from collections.abc import Iterator
from itertools import combinations

from twoec.errors import GraphError
from twoec.formats.readings import AmbiguousFile, Reading, VertexTable
from twoec.formats.tables.column_names import (
    Ends,
    certain_pairs,
    describes_vertices,
    is_attribute,
    likely_pairs,
    plain,
)
from twoec.formats.tables.header import Parts
from twoec.formats.tables.rows import Sample
from twoec.formats.text.wording import listed
from twoec.graph.earth import is_line, parts_of_line

_DECIMAL = re.compile(r"-?\d+\.\d+")
_NAMES_A_VERTEX = re.compile(
    r"node|vertex|junction|intersection|id$|^(?:source|src|from|origin|start|tail|u)$"
)


def line_column(parts: Parts) -> int | None:
    """The column that holds each row's line on a map."""
    return next((i for row in parts.body for i, cell in enumerate(row.cells) if is_line(cell)), None)


def found_ends(parts: Parts) -> Ends | None:
    """None if the table has lines but no columns for their ends."""
    table, line = parts.sample, line_column(parts)
    named = (ends for ends in _named(parts) if line is None or _fit_the_lines(parts, ends, line))
    if (ends := next(named, None)) or line is not None:
        return ends and _unless_rows_object(parts, ends)
    if certain := [ends for ends in certain_pairs(parts.names) if not any(map(table.has_times, ends))]:
        return certain[0]
    free = [i for i in table.used if not (parts.header and is_attribute(parts.name(i)))]
    if describes_vertices(parts.names) and (
        not any(table.has_text(a) and table.shared(a, b) for a, b in combinations(free, 2))
    ):
        raise VertexTable
    untimed = [i for i in free if not table.has_times(i)]
    return _unnamed(parts, untimed) if parts.header else _without_header(table, untimed)


def _named(parts: Parts) -> Iterator[Ends]:
    """The pairs that the header suggests and the cells allow, the likeliest first."""
    table = parts.sample

    def may_be_ends(ends: Ends) -> bool:
        source, target = (plain(parts.name(end)) for end in ends)
        if (source, target) == ("source", "target"):
            return True
        # OpenStreetMap tags a street with the `source` of its data, and with the `destination` on its signs.
        are_tags = source == "source" and not table.shared(*ends)
        rows = [row for row in table.rows if row.filled]
        are_filled = 2 * sum(all(map(row.cell, ends)) for row in rows) > len(rows)
        return are_filled and not are_tags and not any(map(table.has_times, ends))

    yield from filter(may_be_ends, certain_pairs(parts.names))
    for rank in likely_pairs(parts.names):
        # `from_city` tells more vertices apart than `from_country` does.
        yield from sorted(
            filter(may_be_ends, rank), key=lambda ends: -len({*table.cells(ends[0]), *table.cells(ends[1])})
        )


def _fit_the_lines(parts: Parts, ends: Ends, line: int) -> bool:
    """Whether these columns name the points where the lines end. A street's `from_address` does not."""
    if _NAMES_A_VERTEX.search(plain(parts.name(ends[0]))):
        return True
    places: dict[str, set[tuple[float, float]]] = {}
    every_tip = set()
    for row in parts.body:
        if pieces := parts_of_line(row.cell(line)):
            every_tip |= (tips := {pieces[0][0], pieces[-1][-1]})
            for label in map(row.cell, ends):
                places[label] = places.get(label, tips) & tips
    return parts.sample.shared(*ends) > 0 and all(places.values()) and len(places) <= len(every_tip)


def _reading(ends: Ends) -> Reading:
    return Reading(f"edges from column {ends[0] + 1} to column {ends[1] + 1}", columns=ends)


def _unless_rows_object(parts: Parts, named: Ends) -> Ends:
    """Ask if the header only hints at two columns that share no value, while two earlier ones share many."""
    table = parts.sample
    if named in certain_pairs(parts.names) or table.shared(*named):
        return named
    before = [i for i in table.used if i < min(named) and not is_attribute(parts.name(i))]
    if len(before := list(filter(table.has_text, before))) < 2 or table.shared(*before[:2]) <= 0.5:
        return named
    cause = "The header suggests other columns for the ends of the edges than the rows do."
    raise AmbiguousFile(cause, [_reading((before[0], before[1])), _reading(named)])


def _unnamed(parts: Parts, free: list[int]) -> Ends:
    """For a header that names no ends. The `free` columns hold neither times nor an edge's usual data."""
    table = parts.sample
    if len(table.used) == 2 and len(free) == 1 and table.shared(*table.used):
        free = table.used
    if len(free) == 2:
        one, other = free
        return (other, one) if [parts.name(i).upper() for i in free] == ["B", "A"] else (one, other)
    if len(free) > 2:
        first, second, third, *_ = free
        text = list(filter(table.has_text, free))
        may_be_index = table.is_key(first) and table.shared(second, third) >= table.shared(first, second)
        are_alike = (first in text) == (second in text)
        if text == [first, second] or (table.shared(first, second) and are_alike and not may_be_index):
            return first, second
    if not parts.body:
        return 0, 1
    raise GraphError(
        f"The header does not say which columns hold the edges: it has {listed(filter(None, parts.names))}. "
        "Choose the two columns with --columns, or name them source and target."
    )


def _without_header(table: Sample, untimed: list[int]) -> Ends:
    """The first two columns that are not times, unless others share their values clearly better, as ends do."""
    used, shared = untimed if len(untimed) > 1 else table.used, table.shared
    first, text = (used[0], used[1]) if len(used) > 1 else (0, 1), list(filter(table.has_text, used))
    if len(used) < 3:
        return first
    following = used[1], used[2]
    rivals = [pair for pair in combinations(text, 2) if shared(*pair) > 0 and not shared(*first)]
    if len(rivals) == 1:
        return rivals[0]
    # A first column that differs in every row may hold the ids of the edges.
    if table.is_key(used[0]) and len(table.rows) > 2 and shared(*first) < 0.75:
        is_index = table.numbers_the_rows(used[0]) and (shared(*following) > 0 or used[1:3] == text[:2])
        rivals += [following] * (is_index or shared(*following) > shared(*first) + 0.5)
    if len(used) == len(text) == 3 and len(set(table.cells(used[1]))) == 1 < len(table.rows):
        return used[0], used[2]  # as in `a likes b`
    if rivals:
        cause = "The table has no header, and its first two columns may not be the ends of the edges."
        raise AmbiguousFile(cause, [_reading(pair) for pair in (*rivals[:3], first)])
    shapes = [[bool(_DECIMAL.fullmatch(row.cell(i))) for i in used[:3]] for row in table.rows[1:3]]
    if shapes == [[False, True, True]] * 2 and not shared(*first) > 0.5:
        cause = "The table seems to begin with vertices and their coordinates. If so, remove those lines."
        raise AmbiguousFile(cause, [_reading(first)])
    return first
