"""Pajek's .net: sections that begin with a star.

networkx's parser reads only the first section of edges, and none of the list sections.
"""

import re

import numpy as np

from twoec.errors import GraphError
from twoec.formats.collecting import EdgeCollector
from twoec.formats.direction import Way
from twoec.formats.edges import RawEdges
from twoec.formats.exchange.attributes import all_but, weight_column, weights
from twoec.formats.labels import PERCENT_LABEL, edge_lines, label_comment, text_labels
from twoec.formats.tables.freeform import unescaped
from twoec.formats.text import limits
from twoec.formats.text.source import Source, numbered_lines
from twoec.formats.text.wording import ONLY_FIRST_GRAPH, counted, excerpt
from twoec.graph import Digraph

_OPENING = re.compile(
    r"(?:\s|[%#][^\r\n]*+)*+(?:\*(?:network\b|(?:arcs|edges)\s*$)|(?:[^\r\n]++\s++){0,50}?\*vertices[ \t]+\d)",
    re.IGNORECASE | re.MULTILINE,
)
# A backtick may open Markdown's block of code, which is cut out before the file is read.
_DAMAGED = re.compile(r"(?im)[^`]*?^[ \t]*+\* *+(?:net|vert|node|arc|edge|link|matrix|partition|vector)")
_VERTEX = re.compile(r'(\S+)\s*(?:"([^"]*)"|(\S*))\s*(.*)', re.DOTALL)
_NOT_IN_A_LABEL = re.compile(r'["\\\x00-\x1f]|\A\Z')
_OF_EDGES = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
_OF_VALUES = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


class _Reader:
    """Vertices go by their numbers until the end, when the labels take over if they are all different."""

    def __init__(self) -> None:
        self.found = EdgeCollector()
        self.declared: int | None = None
        self.label_of: dict[str, str] = {}
        self.exact: dict[str, str] = {}
        self.number_of: dict[str, str] = {}
        self.matrix_rows = 0

    def declare(self, number: int, words: list[str]) -> None:
        if not (words and words[0].isascii() and words[0].isdigit()):
            raise GraphError(
                f"Line {number} does not say how many vertices there are. Write it as `*Vertices 12`."
            )
        self.declared = int(words[0][:30])
        limits.check_vertices(self.declared)

    def number(self, line: int, word: str) -> str:
        if word.isascii() and word.isdigit() and len(word) < 12:
            if self.declared is None or int(word) <= self.declared:
                return str(int(word))
            cause = f"the file declares only {counted(self.declared, 'vertex', 'vertices')}"
        elif word.strip('"') in self.number_of:
            return self.number_of[word.strip('"')]
        else:
            cause = "that is neither a vertex's number nor its label"
        raise GraphError(f"Line {line} uses vertex {excerpt(word)}, but {cause}. Correct one or the other.")

    def vertex(self, line: int, text: str) -> None:
        parts = _VERTEX.match(text)
        assert parts
        if (parts[3] or "").startswith('"'):
            raise GraphError(f"Line {line} has a quote that is not closed. Close it.")
        v = self.number(line, parts[1])
        if label := parts[2] or parts[3]:
            self.label_of[v], self.number_of[label] = label, v
        self.found.vertex(v, None, *parts[4].split()[:2])

    def edges(self, line: int, section: str, words: list[str]) -> None:
        first, weighted_heads = words[0], [(word, "") for word in words[1:]]
        if section == "*matrix":
            self.matrix_rows += 1
            if len(words) != self.declared:
                raise GraphError(
                    f"Line {line} has {len(words):,} entries, but a row of the matrix needs one a vertex."
                )
            first = str(self.matrix_rows)
            weighted_heads = [(str(v), word) for v, word in enumerate(words, 1) if word.strip("0.+-")]
        elif not section.endswith("list"):
            if len(words) < 2:
                raise GraphError(f"Line {line} has no target. Complete it or remove it.")
            # Words such as `c Blue` may follow the weight, or stand in its place. They say how to draw.
            weighted_heads = [(words[1], words[2] if words[2:] and not words[2][0].isalpha() else "")]
        tail, way = self.number(line, first), Way.BOTH if section.startswith("*edges") else Way.FORWARD
        for head, weight in weighted_heads:
            self.found.edge(tail, self.number(line, head), way, {"weight": weight} if weight else None)

    def finish(self, notices: list[str]) -> RawEdges:
        limits.check_declared(self.declared or 0, len(self.found.number))
        first = 0 if "0" in self.found.number else 1
        for v in range(first, first + (self.declared or 0)):
            self.found.vertex(str(v))
        edges = self.found.finish(notices)
        shown = [self.exact.get(v, self.label_of.get(v, v)) for v in edges.labels]
        return edges._replace(labels=shown) if len(set(shown)) == len(shown) else edges._replace(names=shown)


def read(source: Source) -> RawEdges:
    limits.check_document(len(source.utf8), "Pajek")
    reader, section = _Reader(), ""
    for number, line in numbered_lines(source.utf8):
        text = line.strip()
        if exact := PERCENT_LABEL.match(text):
            reader.exact[exact[1]] = unescaped(number, exact[2])
        elif not text or text[0] in "%#":
            continue
        elif text[0] == "*":
            previous, (section, *words) = section, f"*{text[1:].lstrip()}".lower().split()
            reader.matrix_rows = 0
            if section == "*network" and (reader.declared is not None or reader.found.number):
                source.notices.append(ONLY_FIRST_GRAPH)
                break
            if section == "*vertices" and previous in _OF_VALUES:
                section = "values"
            elif section == "*vertices" and reader.declared is None:
                reader.declare(number, words)
            elif section == "*vertices":
                source.notices.append(ONLY_FIRST_GRAPH)
                break
            elif section not in ("*network", *_OF_EDGES):
                if section.startswith(("*arc", "*edge", "*link")):
                    raise GraphError(
                        f"Line {number} begins the section {excerpt(section)}, which Pajek does not have. "
                        "Write `*Arcs` for directed edges, or `*Edges` for undirected ones."
                    )
                source.notices.append(f"The section {excerpt(section)} on line {number} was skipped.")
        elif section == "*vertices":
            reader.vertex(number, text)
        elif section in _OF_EDGES:
            reader.edges(number, section, re.findall(r'"[^"]*"|\S+', text))
        elif not section:
            source.notices.append(f"The title was skipped: {excerpt(text)}.")
            section = "title"
    if reader.declared is None and not reader.found.number:
        raise GraphError("This Pajek file holds no network. Begin it with `*Vertices`.")
    return reader.finish(source.notices)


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
    edges = edge_lines(
        graph, list(map(str, range(1, graph.n + 1))), " ", extras=weights(graph, weight_column(graph))
    )
    return "".join([*lines, "*Arcs\n"]).encode() + edges + "".join(comments).encode()


def unwritten(graph: Digraph) -> list[str]:
    return all_but(graph, weight_column(graph))
