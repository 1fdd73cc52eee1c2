"""Adjacency lists: a vertex and all its successors on each line, as `a: b c`, `a -> b, c` or `a b c`.

networkx's parser knows only the last, and neither quotes nor tuples.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from twoec.formats.collecting import EdgeCollector, with_column
from twoec.formats.edges import RawEdges
from twoec.formats.tables.freeform import FORWARD, NUMBER, coded, label_in
from twoec.formats.tables.rows import is_numeric
from twoec.formats.text import limits
from twoec.formats.text.source import Source, count_lines, numbered_lines
from twoec.formats.values import is_count

_NETWORKX = re.compile(r"#[^\r\n]*+\s++#\sGMT\s")
_MARKED = re.compile(rf"([^:<]+?)\s*(:(?=\s|$|[^:]*+$)|{FORWARD})(.*)")
_WEIGHTED = re.compile(rf"\(([^\s(),]+),\s*({NUMBER})\)|(?<=\S)\s?(?:\(({NUMBER})\)|[:=]\s?({NUMBER}))")
"""`(b, 5)`, `b(5)`, `b: 5` or `b=5`."""
_BARE_PAIRS = re.compile(rf"[^\s,:]++(?:[ \t]++[^\s,]++,{NUMBER})*+")
_IS_IN_WORD = bytes(byte not in b" \t\r\n,;:|=->()[]{}" for byte in range(256))
_BESIDE = "\1"
"""Stands between a successor and its weight, however the file joined them."""


class _Line(NamedTuple):
    mark: str
    """What follows the vertex: ":", "->" or nothing; or "," if each successor has its weight after a comma."""
    vertex: str
    successors: list[str]
    weights: list[str]


def check_words(source: Source) -> None:
    """Refuse lists of successors by their number of words, before any time is spent on parsing them."""
    in_word = np.frombuffer(source.utf8.translate(_IS_IN_WORD), np.bool_)
    words = int(np.count_nonzero(in_word[1:] > in_word[:-1]))
    limits.check_rows(words - 2 * count_lines(source.utf8), "words in its lists of successors")


def _lines(source: Source) -> Iterator[_Line]:
    by_networkx = bool(_NETWORKX.match(source.head))
    texts = {at: text for at, line in numbered_lines(source.utf8) if (text := coded(line, by_networkx))}
    marked = [None if by_networkx else _MARKED.fullmatch(text) for text in texts.values()]
    vertices, whole = {match[1] for match in marked if match}, "".join(texts.values())
    # Where nothing else parts the labels, one sign does, as in `a:b:c`.
    is_joined = not re.search(r"[\s,;]", whole)
    has_pairs = not by_networkx and "," in whole and all(map(_BARE_PAIRS.fullmatch, texts.values()))
    if vertices and not marked[0] and all(map(is_count, texts[min(texts)].split())):
        del texts[min(texts)], marked[0]  # the size of the graph
    for (number, text), match in zip(texts.items(), marked, strict=True):
        if match:
            mark, vertex, words = ":" if match[2] == ":" else "->", match[1], _successors(match[3], vertices)
        elif has_pairs:
            mark, (vertex, *words) = "," * ("," in text), text.replace(",", _BESIDE).split()
        else:
            mark, (vertex, *words) = "", re.split("[:|]" if is_joined else _gaps(text), text.strip(" \t,;"))
        pairs = [word.partition(_BESIDE) for word in words if word.strip()]
        successors = [label_in(number, label) for label, _, _ in pairs]
        yield _Line(mark, label_in(number, vertex), successors, [weight for _, _, weight in pairs])


def _gaps(text: str) -> str:
    return r"\s*[,;\t]\s*" if re.search(r"[,;\t]", text) else r"\s+"


def _successors(text: str, vertices: set[str]) -> list[str]:
    """The `vertices` with lines of their own show that `New York` is one successor, and that `b 3` has a weight."""
    text = _WEIGHTED.sub(lambda match: f"{match[1] or ''}{_BESIDE}{match[2] or match[3] or match[4]}", text)
    text = re.sub(rf"[\[\]{{}}]|{FORWARD}|(?i:\b(?:null|nil|none)|\s[-∅/])$", " ", text).strip()
    if not any(map(is_numeric, vertices)):
        with_number = rf"(\S+) ({NUMBER})(?![^\s,;])"
        text = re.sub(with_number, lambda m: _BESIDE.join(m.groups()) if m[1] in vertices else m[0], text)
    return [text] if text in vertices else re.split(_gaps(text), text)


def has_mark(source: Source) -> bool:
    """networkx's comments; or after each vertex, which has one line, a colon, an arrow or pairs with weights."""
    sample = source.opening()
    if _NETWORKX.match(source.head):
        return "}" not in sample.head
    lines = list(_lines(sample))
    marks = {line.mark for line in lines if line.mark or line.successors}
    vertices = {line.vertex for line in lines}
    successors = {label for line in lines for label in line.successors}
    lists = [line.successors for line in lines if len(line.successors) > 1]
    are_short = all(len(label) < 3 or is_count(label) for label in vertices | successors)
    if marks == {":"}:  # or else they are settings
        return are_short or not vertices.isdisjoint(successors)
    if len(vertices) < len(lines) or not lists:
        return False
    if marks == {","}:  # or else the commas are decimal ones
        return 2 * len(vertices & successors) > len(successors)
    if marks != {"->"} or re.search(r"<|\w=", sample.head):
        return False
    # In an edge list, `a -> b -> c` is a path, `a -> b 5` has a weight, and `a -> New York` has one label.
    if re.search(rf"(?:{FORWARD}).*(?:{FORWARD})", sample.head):
        return re.search(r"(?im)> *(?:null|nil)\s*$", sample.head) is not None
    if all(len(each) == 2 and is_numeric(each[1]) for each in lists) and not re.search(r"\d,", sample.head):
        return len(lists) < len(lines) and successors <= vertices
    return are_short or bool(re.search(r">.*[,{]", sample.head)) or all(map(vertices.issuperset, lists))


def read(source: Source) -> RawEdges:
    check_words(source)
    found, weights = EdgeCollector(), []
    for line in _lines(source):
        found.vertex(str(line.vertex))
        for successor in line.successors:
            found.edge(str(line.vertex), str(successor))
        weights += line.weights
    # networkx repeats a successor only in a multigraph.
    edges = found.finish(source.notices)._replace(is_declared=bool(_NETWORKX.match(source.head)))
    return with_column(edges, "weight", weights)
