"""Pajek's .net: sections that begin with a star.

networkx's parser reads only the first section of edges, and none of the list sections.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from twoec.errors import GraphError
from twoec.formats.collecting import EdgeCollector, with_column
from twoec.formats.edges import RawEdges, Way
from twoec.formats.labels import (
    edge_lines,
    label_comment,
    labels_in_comments,
    numerals,
    text_labels,
    weight_column,
    weights,
)
from twoec.formats.text import limits
from twoec.formats.text.source import Source, numbered_lines
from twoec.formats.text.wording import check_count, counted, excerpt
from twoec.formats.values import typed_column
from twoec.graph import Columns, Digraph
from twoec.stopping import checked

_HEADING = re.compile(rb"\n[ \t]*+\*[ \t]*+(\S*+)([^\n]*+)")
_WORD = re.compile(r'"[^"]*"|\S+')
_NUMBER = re.compile(r"[0-9]{1,11}")
_NOT_IN_A_LABEL = re.compile(r'["\\\x00-\x1f]|\A\Z')
_OF_EDGES = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_OF_VALUES = ("partition", "vector", "permutation", "cluster", "hierarchy")
"""In a project, each of these has a `*Vertices` of its own, with a value for each vertex."""

held_weight = weight_column


class _Section(NamedTuple):
    line: int
    name: str
    argument: str
    body: bytes
    """From the end of the heading's line."""

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        for line, text in numbered_lines(self.body, self.line):
            if (words := _WORD.findall(text) if '"' in text else text.split()) and words[0][0] not in "%#":
                yield line, words


def _networks(text: bytes) -> list[list[_Section]]:
    limits.check_density(text.count(b"*"), len(text), "stars", bytes_each=100)
    title, *parts = _HEADING.split(b"\n" + text)
    networks: list[list[_Section]] = []
    line, previous, has_vertices = 1 + title.count(b"\n"), "", False
    for heading, argument, body in checked(zip(parts[::3], parts[1::3], parts[2::3], strict=True)):
        name = heading.decode().lower()
        if name == "vertices" and previous in _OF_VALUES:
            networks[-1][-1] = networks[-1][-1]._replace(line=line, body=body)
        else:
            if not networks or name == "network" or (name == "vertices" and has_vertices):
                networks.append([])
                has_vertices = False
            has_vertices |= name == "vertices"
            networks[-1].append(_Section(line, name, argument.decode().strip(), body))
        line, previous = line + 1 + body.count(b"\n"), name
    return networks


class _Reader:
    """Vertices go by their numbers until the end, when the labels take over if they are all different."""

    def __init__(self) -> None:
        self.found = EdgeCollector()
        self.declared: int | None = None
        self.first_side = 0
        """In a two-mode network, the vertices up to this number are one side, and the rest are the other."""
        self.label_of: dict[str, str] = {}
        self.number_of: dict[str, str] = {}
        """By label. It is empty for one that several vertices have."""
        self.weights: list[str] = []
        self.values: dict[str, list[str]] = {}

    def vertex(self, line: int, word: str) -> str:
        """The number of the vertex that a word stands for, which is that number or its label."""
        if _NUMBER.fullmatch(word):
            if self.declared is None or int(word) <= self.declared:
                return str(int(word))
            cause = f"the file declares only {counted(self.declared, 'vertex', 'vertices')}"
        elif number := self.number_of.get(word.strip('"')):
            return number
        else:
            cause = "that is neither a vertex's number nor the label of just one"
        raise GraphError(f"Line {line} uses vertex {excerpt(word)}, but {cause}. Correct one or the other.")

    def read_vertices(self, section: _Section) -> None:
        if not (counts := re.match(r"([0-9]{1,30})(?:\s+([0-9]{1,30}))?(?!\S)", section.argument)):
            raise GraphError(
                f"Line {section.line} does not say how many vertices there are. Write it as `*Vertices 12`."
            )
        self.declared, self.first_side = int(counts[1]), int(counts[2] or 0)
        limits.check_vertices(self.declared)
        for line, words in section.rows():
            if not _NUMBER.fullmatch(words[0]):
                raise GraphError(f"Line {line} does not begin with the number of a vertex. Add it.")
            number, label = self.vertex(line, words[0]), words[1] if len(words) > 1 else ""
            if label.startswith('"') and label.count('"') < 2:
                raise GraphError(f"Line {line} has a quote that is not closed. Close it.")
            if label := label.strip('"'):
                self.label_of[number] = label
                self.number_of[label] = "" if label in self.number_of else number
            x, y, *_ = *words[2:4], None, None
            self.found.vertex(number, None, x, y)

    def read_edges(self, section: _Section) -> None:
        before, rows, known = len(self.weights), section.rows(), self.found.number
        way = Way.BOTH if section.name.startswith("edges") else Way.FORWARD
        if section.name == "matrix":
            rows = self._entries(section)
        elif section.name.endswith("list"):
            rows = ((line, [tail, head]) for line, (tail, *heads) in rows for head in heads)
        for line, words in rows:
            if len(words) < 2:
                raise GraphError(f"Line {line} has no target. Complete it or remove it.")
            tail = words[0] if words[0] in known else self.vertex(line, words[0])
            self.found.edge(tail, words[1] if words[1] in known else self.vertex(line, words[1]), way)
            # Words such as `c Blue` may follow the weight, or stand in its place. They say how to draw.
            self.weights.append(words[2] if len(words) > 2 and not words[2][0].isalpha() else "")
        check_count(section.argument, len(self.weights) - before, [])

    def _entries(self, section: _Section) -> Iterator[tuple[int, list[str]]]:
        """A two-mode matrix has a row for each vertex of the first side, and a column for each of the other."""
        height, width, row = self.first_side or self.declared, (self.declared or 0) - self.first_side, 0
        for row, (line, words) in enumerate(section.rows(), 1):
            if len(words) != width:
                raise GraphError(
                    f"Line {line} has {len(words):,} entries, but a row of the matrix needs {width:,}."
                )
            heads = enumerate(words, self.first_side + 1)
            yield from ((line, [str(row), str(head), word]) for head, word in heads if word.strip("0.+-"))
        if row != height:
            raise GraphError(
                f"The matrix has {row:,} rows, but needs {height or 0:,}. The file may be cut short."
            )

    def finish(self, exact: dict[str, str], notices: list[str]) -> RawEdges:
        limits.check_declared(self.declared or 0, len(self.found.number))
        first = 0 if "0" in self.found.number else 1
        for number in numerals(self.declared or 0, first):
            self.found.vertex(number)
        edges = with_column(self.found.finish(notices), "weight", self.weights)
        rank = np.array(edges.labels, np.int64) - first
        is_first = rank < self.first_side
        if 0 < self.first_side < len(rank) and (is_first[edges.tail] == is_first[edges.head]).any():
            raise GraphError(
                "This network is declared two-mode (bipartite), but an edge joins two vertices of one side. Number "
                f"the second side from {self.first_side + first:,}, or remove the second number after `*Vertices`."
            )
        if skipped := [name for name, values in self.values.items() if len(values) != len(rank)]:
            notices.append(
                f"The section {excerpt(skipped[0])} has no value for each vertex, and was skipped."
            )
        shown = [exact.get(v, self.label_of.get(v, v)) for v in edges.labels]
        edges = edges._replace(labels=shown) if len(set(shown)) == len(shown) else edges._replace(names=shown)
        values = {name: typed_column(each) for name, each in self.values.items() if name not in skipped}
        return edges._replace(vertex_columns=Columns(values).take(np.where(rank < len(rank), rank, -1)))


def read(source: Source) -> RawEdges:
    limits.check_document(len(source.utf8), "Pajek")
    text = source.utf8 if b"\n" in source.utf8 else source.utf8.replace(b"\r", b"\n")
    if not (networks := _networks(text)):
        raise GraphError("This Pajek file holds no network. Begin it with `*Vertices`.")
    reader, titles = _Reader(), [first.argument * (first.name == "network") for first, *_ in networks]
    for section in networks[source.chosen_part(titles)]:
        if section.name == "vertices":
            reader.read_vertices(section)
        elif section.name in _OF_EDGES:
            reader.read_edges(section)
        elif section.name in _OF_VALUES:
            reader.values[section.argument or section.name] = [words[0] for _, words in section.rows()]
        elif section.name != "network":
            raise GraphError(
                f"Line {section.line} begins the section {excerpt('*' + section.name)}, which Pajek does not have. "
                "Write `*Vertices`, then `*Arcs` for directed edges or `*Edges` for undirected ones."
            )
    return reader.finish(labels_in_comments(b"\n" + text), source.notices)


def write(graph: Digraph) -> bytes:
    """Pajek draws within the unit square, and has no escapes: a comment at the end holds any such label."""
    lines, comments, places = [f"*Vertices {graph.n}\n"], [], [""] * graph.n
    if graph.positions is not None and graph.n:
        points = graph.positions - graph.positions.min(axis=0)
        places = [f" {x:.6f} {y:.6f}" for x, y in (0.05 + 0.9 * points / (np.max(points) or 1)).tolist()]
    for v, (label, place) in enumerate(zip(text_labels(graph), places, strict=True), 1):
        if _NOT_IN_A_LABEL.search(label):
            comments.append(label_comment("%", v, label))
        lines.append(f'{v} "{_NOT_IN_A_LABEL.sub("_", label)}"{place}\n')
    edges = edge_lines(graph, numerals(graph.n), extras=weights(graph, held_weight(graph)))
    return "".join([*lines, "*Arcs\n"]).encode() + edges + "".join(comments).encode()
