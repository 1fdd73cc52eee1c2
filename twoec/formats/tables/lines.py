"""A map's lines without columns for their ends, as a GIS exports them. They meet where they share a point."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from twoec.formats.cells import cells_of, numbered
from twoec.formats.edges import RawEdges
from twoec.formats.tables.column_names import plain
from twoec.formats.text.wording import counted
from twoec.graph import Columns
from twoec.graph.earth import Point, line_text, parts_of_line
from twoec.graph.geography import aspect
from twoec.stopping import checked

_ADDS_UP = re.compile(
    r"(?:shape|st|reverse)?(?:len|leng|length|dist|distance|cost)(?:k?m|ft|mi|meters|metres)?|km|miles|traveltime"
)
"""The columns that add up along a line. Each piece gets its share."""


def meeting(columns: Columns, geometry: str, notices: list[str]) -> RawEdges:
    """An edge for each piece of a line. A vertex is called by its place, and so alike in every file of one map."""
    rows, pieces = _cut_at_junctions(columns[geometry].tolist())
    used = len(np.unique(rows))
    notices.append("No columns name the ends, so lines meet where they share a point, and are cut there.")
    if skipped := len(columns[geometry]) - used:
        notices.append(f"Skipped {counted(skipped, 'row')} without a line.")
    columns = columns.take(rows)
    own = {geometry: np.array([line_text([piece]) for piece in pieces], object)}
    lengths = [
        name for name in columns if _ADDS_UP.fullmatch(plain(name)) and columns[name].dtype.kind in "if"
    ]
    if lengths and used < len(rows):
        scale = aspect(np.array([piece[0] for piece in pieces])), 1
        spans = np.array([np.hypot(*(np.diff(piece, axis=0) * scale).T).sum() for piece in pieces])
        own |= {name: columns[name] * (spans / np.bincount(rows, spans)[rows]) for name in lengths}
    ends = (cells_of("{!r} {!r}".format(*piece[end]) for piece in pieces) for end in (0, -1))
    return RawEdges(*numbered(*ends), edge_columns=Columns({**columns, **own}))


def _cut_at_junctions(geometries: Sequence[str]) -> tuple[np.ndarray, list[list[Point]]]:
    """The pieces of the lines from one junction to the next, each with the row of its line.

    A junction is a point where a line ends or where lines part. Two lines that only run together are not cut.
    """
    lines = [
        (row, part) for row, text in enumerate(checked(geometries)) for part in _chained(parts_of_line(text))
    ]
    neighbours: defaultdict[Point, set[Point]] = defaultdict(set)
    for _, points in checked(lines):
        for one, other in pairwise(points):
            if one != other:
                neighbours[one].add(other)
                neighbours[other].add(one)
    junctions = {point for point, around in neighbours.items() if len(around) > 2}
    junctions.update(points[end] for _, points in lines for end in (0, -1))
    rows, pieces = [], []
    for row, points in checked(lines):
        for first, last in pairwise(i for i, point in enumerate(points) if point in junctions):
            if len(set(points[first : last + 1])) > 1:
                rows.append(row)
                pieces.append(points[first : last + 1])
    return np.array(rows, np.intp), pieces


def _chained(parts: list[list[Point]]) -> Iterator[list[Point]]:
    """The parts of a MultiLineString, with those that continue each other joined."""
    chain: list[Point] = []
    for part in parts:
        if chain and chain[-1] != part[0]:
            yield chain
            chain = []
        chain += part[bool(chain) :]
    if chain:
        yield chain
