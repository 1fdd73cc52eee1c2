"""From a table to its edges, wherever its rows came from. This is the one place that gives columns their roles."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from twoec.errors import GraphError
from twoec.formats.cells import Cells, all_match, in_parallel, is_blank, matching, numbered, respelled
from twoec.formats.edges import RawEdges, Way
from twoec.formats.readings import AmbiguousFile, Options, Reading
from twoec.formats.tables import lines, ways
from twoec.formats.tables.column_names import Ends
from twoec.formats.tables.data import data_columns
from twoec.formats.tables.delimited import label_for
from twoec.formats.tables.ends import found_ends, line_column
from twoec.formats.tables.header import Parts
from twoec.formats.tables.rows import LONE, TWO_WAY, Grid, Row, Split, is_word
from twoec.formats.text.source import Source
from twoec.formats.text.wording import counted, excerpt, listed
from twoec.formats.values import typed_column
from twoec.graph import Columns
from twoec.graph.earth import positions_by_lines

COPY = "parallel_copy"
"""The column with which our writers tell identical parallel edges apart."""
PREVIEW_ROWS = 10
_INDEX = re.compile(r"|unnamed: \d+(\.\d+)?|\.\.\.1", re.IGNORECASE)


class TablePreview(NamedTuple):
    names: list[str]
    """One a column: from the header, or "Column 1" and so on."""
    rows: list[list[str]]
    """The first rows below the header, each with one cell a column."""
    columns: Ends | None
    """The source and target columns. None if the caller has to choose, or if lines meet by their geometry."""
    has_header: bool = False
    direction: int | None = None
    """The column that speaks of direction, if any."""
    sheets: Sequence[str] = ()
    sheet: str | None = None


@dataclass
class Table:
    parts: Parts
    """Its first rows."""
    body: Callable[[Ends | None], Grid]
    """Reads all the rows below the header, given the columns of their ends."""
    delimiter: str = ""
    has_guards: bool = False
    """Whether text may have the apostrophe of `formula_safe`."""
    values: Mapping[int, Sequence[Any]] = field(default_factory=dict)
    """For a format whose cells have types: each column's values, by line from 1."""
    row_name: str = "Line"
    sheets: Sequence[str] = ()
    sheet: str | None = None

    @property
    def names(self) -> list[str]:
        return [self.parts.name(i) or f"Column {i + 1}" for i in range(self.parts.width)]

    def ends(self, options: Options) -> Ends | None:
        if options.columns is None:
            try:
                return found_ends(self.parts)
            except AmbiguousFile:
                if options.format != "edgelist" or self.parts.header:
                    raise
                return 0, 1  # which is what an edge list means
        source, target = map(self._chosen, options.columns)
        if source == target:
            raise GraphError("The source and the target are the same column. Choose two different columns.")
        return source, target

    def _chosen(self, column: str | int) -> int:
        index = column if isinstance(column, int) else Row(0, self.names).column_called(column)
        if index is None:
            index = Row(0, [name.partition(":")[0] for name in self.names]).column_called(str(column))
        if index is None or not 0 <= index < self.parts.width:
            raise GraphError(f"The table has no column {column!r}. Choose among {listed(self.names, 20)}.")
        return index

    def _is_row_number(self, column: int) -> bool:
        """pandas' index or R's row names, left of the ends: unnamed, and different in each row."""
        differs = self.parts.sample.is_key if self.parts.header else self.parts.sample.numbers_the_rows
        return bool(_INDEX.fullmatch(self.parts.name(column))) and differs(column)

    def data(self, grid: Grid, ends: Sequence[int], notices: list[str]) -> tuple[Columns, dict[int, str]]:
        """Every column but the ends and the row numbers; and by place, the name that each has got."""
        others = {*ends, LONE, TWO_WAY, *(i for i in range(min(ends, default=1)) if self._is_row_number(i))}
        cells = {key: each for key, each in grid.columns.items() if key not in others}
        columns, names = data_columns(cells, self.parts, self.delimiter, self.has_guards, notices)
        for i in self.values.keys() & names.keys():
            columns[names[i]] = typed_column([self.values[i][line - 1] for line in grid.lines.tolist()])
        return Columns(columns), names

    def direction(self, columns: Columns, names: Mapping[int, str], options: Options) -> str | None:
        """The name, among the data, of the column that says which way each row goes."""
        wanted = options.direction
        if wanted is None:
            return ways.direction_column(columns)
        if wanted is False or (str(wanted).lower() in ("none", "off") and str(wanted) not in self.names):
            return None
        if (place := self._chosen(wanted)) not in names:
            raise GraphError(
                "The direction is one of the two ends of the edges. Choose another column for it."
            )
        return names[place]

    def preview(self, options: Options) -> TablePreview:
        ends = direction = None
        with suppress(GraphError):
            ends = self.ends(options)
        with suppress(GraphError):
            columns, names = self.data(Grid.of_rows(self.parts.body), ends or (), [])
            name = self.direction(columns, names, options)
            direction = next((i for i in names if names[i] == name), None)
        rows = [[str(row.cell(i)) for i in range(self.parts.width)] for row in self.parts.body[:PREVIEW_ROWS]]
        return TablePreview(
            self.names, rows, ends, bool(self.parts.header), direction, self.sheets, self.sheet
        )

    def edges(self, source: Source) -> RawEdges:
        options, notices, ends = source.options, source.notices, self.ends(source.options)
        notices += self._notices(ends)
        edges, grid, names = self._between(ends, notices) if ends else self._along_lines(notices)
        edges = edges._replace(edge_columns=ways.with_tags(edges.edge_columns))
        if line_column(self.parts) is not None:
            edges = edges._replace(positions=positions_by_lines(edges.arcs, edges.edge_columns))
        if TWO_WAY in grid.columns:
            edges = edges._replace(ways=np.where(is_blank(grid.columns[TWO_WAY]), Way.FORWARD, Way.BOTH))
        elif not options.two_way:
            edges = self._directed(edges, names, source, is_bare=ends is None)
        self._doubt_first_row(edges, options)
        return _without_own_columns(edges)

    def _between(self, ends: Ends, notices: list[str]) -> tuple[RawEdges, Grid, dict[int, str]]:
        grid = self.body(ends)
        if self.parts.body and self.parts.body[0].split is Split.CELLS:
            grid = self._complete_rows(grid, ends, notices)
        # Numbering the labels keeps one core busy, so the data is read on the other.
        of_edges = grid.take(is_blank(grid.columns[LONE])) if LONE in grid.columns else grid
        steps: list[Callable[[], Any]] = [
            partial(numbered, *self._spelled(*map(grid.column, ends))),
            partial(self.data, of_edges, ends, notices),
        ]
        (labels, tail, head), (columns, names) = in_parallel(lambda step: step(), steps)
        if LONE in grid.columns:
            is_edge = is_blank(grid.columns[LONE])
            notices.append(
                f"Line {grid.lines[is_edge.argmin()]} has only one label. Such a line is a vertex."
            )
            grid, tail, head = of_edges, tail[is_edge], head[is_edge]
        marks = [grid.lines] * any(map(self._is_row_number, range(min(ends))))
        return RawEdges(labels, tail, head, edge_columns=columns, marks=marks), grid, names

    def _along_lines(self, notices: list[str]) -> tuple[RawEdges, Grid, dict[int, str]]:
        grid, line = self.body(None), line_column(self.parts) or 0
        columns, names = self.data(grid, (), notices)
        return lines.meeting(columns, names[line], notices), grid, names

    def _directed(self, edges: RawEdges, names: Mapping[int, str], source: Source, is_bare: bool) -> RawEdges:
        columns, is_chosen = edges.edge_columns, source.options.direction is not None
        if name := self.direction(columns, names, source.options):
            place = next((i for i in names if names[i] == name), 0)
            return ways.as_column_says(edges, name, place, is_chosen, source.notices)
        if is_bare and not is_chosen:
            if "highway" in columns:  # OpenStreetMap's streets, of which none is one-way
                is_roundabout = ways.are_roundabouts(columns, len(edges.tail))
                return edges._replace(ways=np.where(is_roundabout, Way.FORWARD, Way.BOTH))
            source.notices.append(
                "No column gives a direction, so each line runs as drawn; --two-way reads them both ways."
            )
        return edges

    def _complete_rows(self, grid: Grid, ends: Ends, notices: list[str]) -> Grid:
        """Without the rows that are no edges. One that has only one end, or a line without any, is a fault."""
        no_tail, no_head = (is_blank(grid.column(end)) for end in ends)
        if not (no_tail.any() or no_head.any()):
            return grid
        is_faulty, line = no_tail ^ no_head, line_column(self.parts)
        if line is not None:
            is_faulty |= no_tail & matching(grid.column(line), ".*LINESTRING.*")
        if is_faulty.any():
            row = grid.row(first := int(is_faulty.argmax()))
            fault = f"has no {'source' if no_tail[first] else 'target'}: {excerpt(' '.join(row.filled))}"
            raise GraphError(f"{self.row_name} {row.line} {fault}. Fill it in.")
        is_filled = np.any([~is_blank(cells) for cells in grid.take(no_tail).columns.values()], axis=0)
        if skipped := int(np.count_nonzero(is_filled)):
            notices.append(f"Skipped {counted(skipped, 'row')} with neither a source nor a target.")
        return grid.take(~no_tail)

    def _spelled(self, *ends: Cells) -> list[Cells]:
        """The ends as labels. pandas writes a column of whole numbers as decimals once it has had a gap."""
        found = [respelled(cells, label_for) if self.has_guards else cells for cells in ends]
        for one, other in ((0, 1), (1, 0)):
            if all_match(found[one], r"\d+\.0") and all_match(found[other], r"\d+"):
                found[one] = respelled(found[one], lambda cell: cell.removesuffix(".0"))
        return found

    def _notices(self, ends: Ends | None) -> list[str]:
        (title, header, _, guessed), notices = self.parts, []
        if title:
            which = f"Line {title[0].line} was" if len(title) == 1 else f"Lines up to {title[-1].line} were"
            notices.append(f"{which} skipped as a title: {excerpt(' '.join(title[0].filled))}.")
        if header and guessed and ends:
            tail, head = (excerpt(self.names[end]) for end in ends)
            notices.append(
                f"Line {header.line} was taken as a header, with edges from {tail} to {head}. "
                "If it is an edge, use --no-header."
            )
        return notices

    def _doubt_first_row(self, edges: RawEdges, options: Options) -> None:
        """Ask about a first edge of two words that no other row has, as it may be a header."""
        _, header, body, _ = self.parts
        if header or options.header is not None or options.format or len(edges.tail) < 4:
            return
        line, cells, split, _ = body[0]
        are_names = split is not Split.ARROWS and all(len(cell) > 2 and is_word(cell) for cell in cells)
        is_apart = min(edges.tail[1:].min(), edges.head[1:].min()) > 1
        if are_names and is_apart and len(edges.labels) < 2 * len(edges.tail):
            raise AmbiguousFile(
                f"Line {line}, {excerpt(' '.join(cells))}, names no vertex that the other lines have.",
                [Reading("a table with that header", header=True), Reading("edges alone", header=False)],
            )


def _without_own_columns(edges: RawEdges) -> RawEdges:
    """Our writers add `COPY`, and `directed` so that a column such as `oneway` adds no edge. Neither is data."""
    columns = dict(edges.edge_columns)
    if "directed" in columns and set(map(str, columns["directed"].tolist())) <= {"True", "TRUE", "true", "1"}:
        del columns["directed"]
    marks = [*edges.marks, columns.pop(COPY)] if COPY in columns else edges.marks
    return edges._replace(edge_columns=Columns(columns), marks=marks)
