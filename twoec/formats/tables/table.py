"""From a table to its edges, wherever its rows came from. This is the one place that gives columns their roles."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from twoec.errors import GraphError
from twoec.formats.cells import Cells, cells_of, encoded, is_blank, matching, numbered
from twoec.formats.direction import Way
from twoec.formats.edges import RawEdges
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
from twoec.graph import Arcs, Columns, Digraph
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
            return found_ends(self.parts)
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

    def _is_row_number(self, column: int, ends: Sequence[int]) -> bool:
        """pandas' index or R's row names: unnamed, left of the ends, and different in each row."""
        if column > min(ends, default=0) or not _INDEX.fullmatch(self.parts.name(column)):
            return False
        sample = self.parts.sample
        if not self.parts.header:
            return sample.numbers_the_rows(column)
        return sample.is_key(column) or all(map(str.isdigit, sample.cells(column)))

    def data(self, grid: Grid, ends: Sequence[int], notices: list[str]) -> tuple[Columns, dict[int, str]]:
        """Every column but the ends and the row numbers; and by place, the name that each has got."""
        places = [
            i
            for i in grid.columns
            if isinstance(i, int) and i not in ends and not self._is_row_number(i, ends)
        ]
        cells = {key: grid.columns[key] for key in grid.columns if key in places or isinstance(key, str)}
        cells = {key: each for key, each in cells.items() if key not in (LONE, TWO_WAY)}
        values = {
            i: [column[line - 1] for line in grid.lines.tolist()]
            for i, column in self.values.items()
            if i in places
        }
        return data_columns(cells, values, self.parts, self.delimiter, self.has_guards, notices)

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
            direction = {name: i for i, name in names.items()}.get(
                self.direction(columns, names, options) or ""
            )
        rows = [[str(row.cell(i)) for i in range(self.parts.width)] for row in self.parts.body[:PREVIEW_ROWS]]
        return TablePreview(
            self.names, rows, ends, bool(self.parts.header), direction, self.sheets, self.sheet
        )

    def edges(self, source: Source) -> RawEdges:
        options, notices, ends, line = (
            source.options,
            source.notices,
            self.ends(source.options),
            line_column(self.parts),
        )
        notices += self._notices(ends)
        grid = self.body(ends)
        if ends is None:
            assert line is not None
            rows, pieces = lines.cut_at_junctions(grid.column(line).to_pylist())
            notices += self._notices_on_lines(len(grid.lines), rows)
            grid = grid.take(rows)
            tails, heads = (cells_of(lines.label_of(piece[end]) for piece in pieces) for end in (0, -1))
        else:
            if self.parts.body and self.parts.body[0].split is Split.CELLS:
                grid = self._complete_rows(grid, ends, line, notices)
            tails, heads = self._spelled(*map(grid.column, ends))
        labels, tail, head = numbered(tails, heads)
        if LONE in grid.columns:
            is_edge = is_blank(grid.columns[LONE])
            grid, tail, head = grid.take(is_edge), tail[is_edge], head[is_edge]
        columns, names = self.data(grid, ends or (), notices)
        if ends is None:
            columns = lines.for_pieces(columns, names[line], rows, pieces)  # type: ignore[index]
        marks = [
            encoded(grid.columns[i])[1]
            for i in range(min(ends or [0]))
            if i in grid.columns and i not in names
        ]
        edges = RawEdges(labels, tail, head, edge_columns=ways.with_tags(columns), marks=marks)
        if line is not None:
            graph = Digraph(labels, Arcs(len(labels), tail, head), edge_columns=columns)
            edges = edges._replace(positions=positions_by_lines(graph))
        if TWO_WAY in grid.columns:
            edges = edges._replace(ways=np.where(is_blank(grid.columns[TWO_WAY]), Way.FORWARD, Way.BOTH))
        elif not options.two_way:
            edges = self._directed(edges, names, source, is_bare=ends is None)
        self._doubt_first_row(edges, options)
        notices += _doubts_on_labels(labels[:10_000])
        return _without_own_columns(edges)

    def _directed(self, edges: RawEdges, names: Mapping[int, str], source: Source, is_bare: bool) -> RawEdges:
        columns, is_chosen = edges.edge_columns, source.options.direction is not None
        if name := self.direction(columns, names, source.options):
            place = next((i for i in names if names[i] == name), 0)
            return ways.as_column_says(edges, name, place, is_chosen, source.notices)
        if (
            is_bare and not is_chosen and "highway" in columns
        ):  # OpenStreetMap's streets, of which none is one-way
            return edges._replace(
                ways=np.where(ways.are_roundabouts(columns, len(edges.tail)), Way.FORWARD, Way.BOTH)
            )
        if is_bare and not is_chosen:
            source.notices.append(
                "No column gives a direction, so each line runs as drawn; --two-way reads them both ways."
            )
        return edges

    def _complete_rows(self, grid: Grid, ends: Ends, line: int | None, notices: list[str]) -> Grid:
        """Without the rows that are no edges. One that has only one end is a fault."""
        no_tail, no_head = (is_blank(grid.column(end)) for end in ends)
        is_other = no_tail & no_head
        if (is_half := no_tail ^ no_head).any():
            row, role = (
                grid.row(at := int(is_half.argmax())),
                "source" if no_tail[is_half.argmax()] else "target",
            )
        elif line is not None and (is_half := is_other & matching(grid.column(line), ".*LINESTRING.*")).any():
            row, role = grid.row(at := int(is_half.argmax())), "source"
        if is_half.any():
            raise GraphError(
                f"{self.row_name} {grid.lines[at]} has no {role}: {excerpt(' '.join(row.filled))}. Fill it in or remove it."
            )
        others = grid.take(is_other)
        if skipped := np.count_nonzero(~np.all([is_blank(each) for each in others.columns.values()], axis=0)):
            notices.append(
                f"Skipped {counted(int(skipped), self.row_name.lower())} with neither a source nor a target."
            )
        return grid.take(~is_other)

    def _spelled(self, *ends: Cells) -> list[Cells]:
        """The ends as labels. pandas writes a column of whole numbers as decimals once it has had a gap."""

        def respelled(cells: Cells, spelling: Callable[[str], str]) -> Cells:
            distinct, codes = encoded(cells)
            return Grid(codes, {0: cells_of(map(spelling, distinct))}).take(codes).columns[0]

        found = [respelled(cells, label_for) if self.has_guards else cells for cells in ends]
        for one, other in ((0, 1), (1, 0)):
            if all(
                matching(found[one][:size], r"\d+\.0").all() and matching(found[other][:size], r"\d+").all()
                for size in (1, None)
            ):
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

    def _notices_on_lines(self, count: int, rows: np.ndarray) -> list[str]:
        used = len(np.unique(rows))
        cut = f" {counted(used, 'line').capitalize()} gave {len(rows):,} pieces, each with its share of a length."
        others = f" Skipped {counted(count - used, self.row_name.lower())} without a line."
        return [
            "No columns name the ends, so lines meet where they share a point."
            + cut * (len(rows) > used)
            + others * (count > used)
        ]

    def _doubt_first_row(self, edges: RawEdges, options: Options) -> None:
        """Ask about a first edge of two words that no other row has, as it may be a header."""
        _, header, body, _ = self.parts
        if header or options.header is not None or options.format or len(edges.tail) < 4:
            return
        are_names = body[0].split is not Split.ARROWS and all(
            len(cell) > 2 and is_word(cell) for cell in body[0].cells
        )
        if (
            are_names
            and min(edges.tail[1:].min(), edges.head[1:].min()) > 1
            and len(edges.labels) < 2 * len(edges.tail)
        ):
            raise AmbiguousFile(
                f"Line {body[0].line}, {excerpt(' '.join(body[0].cells))}, names no vertex that the other lines have.",
                [Reading("a table with that header", header=True), Reading("edges alone", header=False)],
            )


def _doubts_on_labels(labels: list[str]) -> list[str]:
    known = set(labels)
    twins = (
        label for label in labels if label.endswith(".0") and label[:-2].isdigit() and label[:-2] in known
    )
    return [f"Labels stay as typed, so {twin[:-2]} and {twin} are two vertices." for twin in twins][:1]


def _without_own_columns(edges: RawEdges) -> RawEdges:
    """Our writers add `COPY`, and `directed` so that a column such as `oneway` adds no edge. Neither is data."""
    columns = dict(edges.edge_columns)
    if "directed" in columns and {
        str(value).lower() for value in set(map(str, columns["directed"].tolist()))
    } <= {"true", "yes", "1"}:
        del columns["directed"]
    marks = [*edges.marks, columns.pop(COPY)] if COPY in columns else edges.marks
    return edges._replace(edge_columns=Columns(columns), marks=marks)
