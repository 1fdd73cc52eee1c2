"""DIMACS: `p sp n m` declares the size, `a u v w` is an arc, `e u v` an undirected edge, `c` a comment."""

import json
import re
from functools import partial
from itertools import takewhile

import numpy as np

from twoec.errors import GraphError
from twoec.formats import cells, labels
from twoec.formats.edges import RawEdges, Way
from twoec.formats.tables import delimited
from twoec.formats.tables.rows import Grid
from twoec.formats.text import limits
from twoec.formats.text.source import Source
from twoec.formats.text.wording import check_count, excerpt
from twoec.formats.values import Style, are_whole, text_column, value_names
from twoec.graph import Columns, Digraph

_OTHER_LINE = re.compile(rb"\n(?![aeAE][ \t])([^\n]++)")
_PACE = re.compile(rb"\np (?:tw|td|tdp|cep|tww|ocr|ds) ")
_PROBLEM = re.compile(r"p\s+(?:([a-z]\S*)\s+)?(\d{1,100})\s+(\d{1,100})", re.ASCII | re.IGNORECASE)
_COMMENT = re.compile(r"[cnvdx](?:\W|$)|[#%]|$", re.IGNORECASE)
_OF_MIN_COST_FLOW = ("low", "capacity", "cost")

held_weight = partial(labels.weight_column, can_hold=are_whole)


def _problem(text: bytes) -> tuple[str, int, int] | None:
    """The kind of problem, and the numbers of vertices and edges. Lines that describe a vertex are skipped."""
    found = None
    for match in _OTHER_LINE.finditer(text):
        line = match[1].decode().strip()
        if not found and (problem := _PROBLEM.fullmatch(line)):
            found = problem[1], int(problem[2]), int(problem[3])
        elif not _COMMENT.match(line):
            number = text.count(b"\n", 0, match.start(1))
            fault = "a second problem line" if _PROBLEM.fullmatch(line) else f"not DIMACS: {excerpt(line)}"
            raise GraphError(
                f"Line {number} is {fault}. Write `p sp VERTICES ARCS` once, and an arc as `a 1 2`."
            )
    return found


def _words(text: bytes) -> Grid:
    """The lines of edges, split at their spaces."""
    text = _OTHER_LINE.sub(b"\n", text)[1:]
    text = re.sub(rb"[ \t]++", b" ", text) if b"\t" in text or b"  " in text else text
    width = len(text.lstrip()[:1000].partition(b"\n")[0].split(b" "))
    parts = cells.in_parallel(lambda block: delimited.padded(block, " ", width)[0], delimited.blocks(text))
    grid = Grid.of_parts(parts)
    return grid.take(~cells.is_blank(grid.column(0)))


def _vertices(grid: Grid, column: int, n: int) -> cells.Cells:
    if not (is_sound := cells.matching(grid.column(column), r"\d{1,18}")).all():
        row = grid.row(int(is_sound.argmin()))
        fault = f"{excerpt(row.cell(column))} where a vertex number belongs"
        raise GraphError(
            f"Line {row.line} has {fault if any(row.cells[column:]) else 'no target'}. "
            "Write an arc as `a 1 2`, with the vertices numbered from 1."
        )
    numbers = grid.column(column).cast("int64")
    if (is_past := cells.to_numpy(numbers) > n).any():
        line, words, *_ = grid.row(int(is_past.argmax()))
        raise GraphError(
            f"Line {line} uses vertex {words[column]}, but the file declares only {n:,}. Correct one."
        )
    return numbers.cast("string")


def read(source: Source) -> RawEdges:
    text = re.sub(rb"\n[ \t]++", b"\n", re.sub(rb"\r\n?", b"\n", b"\n" + source.utf8))
    if _PACE.search(text):  # PACE has bare pairs, which are undirected.
        text = re.sub(rb"\n(?=\d)", b"\ne ", text)
    kind, n, m = (problem := _problem(text)) or ("", 10**18, 0)
    limits.check_edges(m)
    grid = _words(text)
    ways = np.where(cells.matching(grid.column(0), "e"), Way.BOTH, Way.FORWARD)
    # A comment may follow the values.
    further = list(grid.columns.values())[3:]
    found = takewhile(lambda each: cells.matching(each[:1000], r"[-+.]*\d.*").any(), further)
    values = [
        text_column(each) if (numbers := Style.PLAIN.column(each)) is None else numbers for each in found
    ]
    names = value_names(len(values))
    data = dict(zip([*_OF_MIN_COST_FLOW, *names[3:]] if kind == "min" else names, values, strict=False))
    # An arc must have a weight, so a file as plain as `write` makes it has none if they are all 1.
    is_plain = kind == "sp" and not re.search(rb"\nc(?! twoec-label)", text)
    data = {} if is_plain and names == ["weight"] and (data["weight"] == 1).all() else data
    ends = cells.numbered(_vertices(grid, 1, n), _vertices(grid, 2, n))
    edges = RawEdges(*ends, ways, is_declared=True, edge_columns=Columns(data))
    if problem:
        limits.check_declared(n, len(ways))
        # Some files count both directions of an undirected edge.
        check_count(m if m != np.bitwise_count(ways).sum() else len(ways), len(ways), source.notices)
        if len(edges.labels) < n + (has_zero := "0" in edges.labels):
            edges = edges.with_vertices(labels.numerals(n, first=1 - has_zero))
    return edges._replace(labels=labels.relabelled(edges.labels, text))


def write(graph: Digraph) -> bytes:
    """Arcs without a weight get 1. Labels other than 1 to n go into comments, which `read` restores."""
    (numbers, comments), name = labels.numbered(graph, "c"), held_weight(graph)
    opening = f"p sp {graph.n} {graph.m}\n{comments}"
    if name is None:
        return opening.encode() + labels.edge_lines(graph, numbers, "a {} {} 1\n")
    opening += f"c The weights are the column {json.dumps(str(name))}.\n"
    weights = labels.weights(graph, name, np.int64)
    return opening.encode() + labels.edge_lines(graph, numbers, "a {} {}\n", weights)
