"""DIMACS: `p sp n m` declares the size, `a u v w` is an arc, `e u v` an undirected edge, `c` a comment."""

import json
import re
from typing import NamedTuple

import numpy as np

from twoec.errors import GraphError
from twoec.formats.cells import in_parallel, is_blank, matching, numbered_integers, to_numpy
from twoec.formats.direction import Way
from twoec.formats.edges import RawEdges
from twoec.formats.exchange.attributes import all_but, are_whole, value_names, weight_column, weights
from twoec.formats.labels import edge_lines, numbered
from twoec.formats.tables import delimited
from twoec.formats.tables.freeform import unescaped
from twoec.formats.tables.rows import Grid
from twoec.formats.text import limits
from twoec.formats.text.source import Source
from twoec.formats.text.wording import check_count, counted, excerpt
from twoec.formats.values import Style, text_column
from twoec.graph import Columns, Digraph

_OTHER_LINE = re.compile(rb"\n(?![aeAE][ \t]|\d)([^\n]++)")
_PROBLEM = re.compile(r"p\s+(?:([a-z]\S*)\s+)?(\d{1,100})\s+(\d{1,100})", re.ASCII | re.IGNORECASE)
_COMMENT = re.compile(r"c(?:\W|$)|[#%]|$", re.IGNORECASE)
_LABEL = re.compile(r'c twoec-label (\d+) (".*)', re.ASCII)
_OF_MIN_COST_FLOW = ("low", "capacity", "cost")


class _Preamble(NamedTuple):
    """What the lines that are no edges say."""

    problem: re.Match[str] | None
    labels: dict[str, str]
    has_comments: bool
    """Other than those that hold labels."""


def _preamble(text: bytes, notices: list[str]) -> _Preamble:
    problem, labels, has_comments, skipped, number, counted_to = None, {}, False, 0, 0, 0
    for match in _OTHER_LINE.finditer(text):
        number, counted_to = number + text.count(b"\n", counted_to, match.start(1)), match.start(1)
        line = match[1].decode().strip()
        if label := _LABEL.match(line):
            labels[label[1]] = unescaped(number, label[2])
        elif _COMMENT.match(line):
            has_comments |= bool(line)
        elif line.split()[0].lower() in ("n", "v", "d", "x"):
            skipped += 1
        elif line.split()[0].lower() != "p":
            raise GraphError(
                f"Line {number} is not DIMACS: {excerpt(line)}. Write an arc as `a 1 2`, and start a comment with c."
            )
        elif problem:
            raise GraphError(f"Line {number} is a second problem line. Keep one graph in a file.")
        elif not (problem := _PROBLEM.fullmatch(line)):
            raise GraphError(
                f"Line {number} is no problem line: {excerpt(line)}. Write it as `p sp VERTICES ARCS`."
            )
    notices += [f"Skipped {counted(skipped, 'line')} without an edge."] * bool(skipped)
    return _Preamble(problem, labels, has_comments)


def _words(text: bytes) -> Grid:
    """The lines of edges, split at their spaces. PACE's bare pairs are undirected edges."""
    text = re.sub(rb"\n(?=\d)", b"\ne ", _OTHER_LINE.sub(b"\n", text))[1:]
    if b"\t" in text or b"  " in text:
        text = re.sub(rb"[ \t]++", b" ", text)
    width = len(text.lstrip()[:1000].partition(b"\n")[0].split(b" "))
    grid = Grid.of_parts(
        in_parallel(lambda block: delimited.padded(block, " ", width)[0], list(delimited.blocks(text)))
    )
    return grid.take(~is_blank(grid.column(0)))


def _vertices(grid: Grid, column: int, n: int | None) -> np.ndarray:
    if not (is_sound := matching(grid.column(column), r"\d{1,18}")).all():
        line, cells, *_ = grid.row(int(is_sound.argmin()))
        fault = (
            f"{excerpt(cells[column])} where a vertex number belongs" if any(cells[column:]) else "no target"
        )
        raise GraphError(
            f"Line {line} has {fault}. Write an arc as `a 1 2`, with the vertices numbered from 1."
        )
    numbers = to_numpy(grid.column(column).cast("int64"))
    if n is not None and (numbers > n).any():
        raise GraphError(
            f"Line {grid.lines[(numbers > n).argmax()]} uses vertex {numbers[numbers > n][0]}, but the problem line "
            f"declares only {counted(n, 'vertex', 'vertices')}. Correct one or the other."
        )
    return numbers


def read(source: Source) -> RawEdges:
    text = b"\n" + source.utf8
    text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in text else text
    text = re.sub(rb"\n[ \t]++", b"\n", text)
    problem, label_of, has_comments = _preamble(text, source.notices)
    kind, n, m = (problem[1], int(problem[2]), int(problem[3])) if problem else ("", None, 0)
    limits.check_vertices(n or 0)
    limits.check_edges(m)
    grid = _words(text)
    labels, tail, head = numbered_integers(_vertices(grid, 1, n), _vertices(grid, 2, n))
    ways = np.where(matching(grid.column(0), "e"), Way.BOTH, Way.FORWARD)
    values = [cells for i, cells in grid.columns.items() if int(i) > 2]
    # A comment may follow the values.
    count = next(
        (i for i, cells in enumerate(values) if not matching(cells[:1000], r"[-+]?(\.?\d.*|inf|nan)").any()),
        len(values),
    )
    names = value_names(count)
    names = [*_OF_MIN_COST_FLOW[:count], *names[3:]] if kind == "min" else names
    data = {
        name: text_column(cells) if (numbers := Style.PLAIN.column(cells)) is None else numbers
        for name, cells in zip(names, values, strict=False)
    }
    # An arc must have a weight, so a file as plain as `write` makes it has none if they are all 1.
    if not has_comments and kind == "sp" and names == ["weight"] and (data["weight"].data == 1).all():
        data = {}
    edges = RawEdges(labels, tail, head, ways, is_declared=True, edge_columns=Columns(data))
    if n is not None:
        # Some files count both directions of an undirected edge.
        if m != len(tail) + np.count_nonzero(ways == Way.BOTH):
            check_count(m, len(tail), source.notices)
        limits.check_declared(n, len(tail))
        first = 0 if "0" in labels else 1
        edges = (
            edges.with_vertices(map(str, range(first, first + n))) if len(labels) < n + 1 - first else edges
        )
    labels = [label_of.get(number, number) for number in edges.labels] if label_of else edges.labels
    if label_of and len(set(labels)) < len(labels):
        raise GraphError(
            "The `c twoec-label` lines give two vertices the same label. Correct or remove them."
        )
    return edges._replace(labels=labels)


def write(graph: Digraph) -> bytes:
    """Arcs without a weight get 1. Labels other than 1 to n go into comments, which `read` restores."""
    (numbers, comments), name = numbered(graph, "c"), weight_column(graph, are_whole)
    opening = f"p sp {graph.n} {graph.m}\n{comments}"
    if name is None:
        return opening.encode() + edge_lines(graph, numbers, " ", "a ", " 1\n")
    opening += f"c The weights are the column {json.dumps(str(name))}.\n"
    return opening.encode() + edge_lines(graph, numbers, " ", "a ", extras=weights(graph, name, np.int64))


def unwritten(graph: Digraph) -> list[str]:
    return all_but(graph, weight_column(graph, are_whole))
