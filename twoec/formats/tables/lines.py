"""A map's lines without columns for their ends, as a GIS exports them. They meet where they share a point."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from twoec.base.stopping import checked
from twoec.formats.tables.column_names import plain
from twoec.graph import Columns
from twoec.graph.earth import Point, line_text, parts_of_line
from twoec.graph.geography import aspect

_ALONG_THE_LINE = re.compile(
    r"(?:shape|st|reverse)?(?:len|leng|length|dist|distance|cost)(?:k?m|ft|mi|meters|metres)?|km|miles|traveltime"
)
"""The columns that add up along a line."""


def label_of(point: Point) -> str:
    """A vertex is called by its place, so that it has the same label in every file of one map."""
    return f"{point[0]!r} {point[1]!r}"


def cut_at_junctions(geometries: Sequence[str]) -> tuple[np.ndarray, list[list[Point]]]:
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
            if last > first + 1 or points[first] != points[last]:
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


def for_pieces(columns: Columns, geometry: str, rows: np.ndarray, pieces: list[list[Point]]) -> Columns:
    """`columns` has the data of each piece's whole line. A piece gets its own course, and its share of a length."""
    shared = {geometry: np.array([line_text([piece]) for piece in pieces], object)}
    lengths = [
        name
        for name in columns
        if _ALONG_THE_LINE.fullmatch(plain(name)) and columns[name].dtype.kind in "if"
    ]
    if lengths and len(np.unique(rows)) < len(rows):
        scale = aspect(np.array([piece[0] for piece in pieces])), 1
        spans = np.array([np.hypot(*(np.diff(piece, axis=0) * scale).T).sum() for piece in pieces]) + 1e-300
        shared |= {name: columns[name] * (spans / np.bincount(rows, spans)[rows]) for name in lengths}
    return Columns({**columns, **shared})
