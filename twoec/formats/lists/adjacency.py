"""Adjacency lists: a vertex and all its successors on each line, as `a: b c`, `a -> b, c` or `a b c`.

networkx's parser knows only the last, and neither quotes nor tuples.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from twoec.formats.collecting import EdgeCollector
from twoec.formats.edges import RawEdges
from twoec.formats.lists.lines import check_words, is_count, opening, with_column
from twoec.formats.tables.freeform import FORWARD, NUMBER, coded, label_in
from twoec.formats.tables.rows import is_numeric
from twoec.formats.text.source import Source, numbered_lines

_NETWORKX = re.compile(r"#[^\r\n]*+\s++#\sGMT\s")
_MARKED = re.compile(rf"([^:<]+?)\s*(:(?=\s|$|[^:]*+$)|{FORWARD})(.*)")
_WEIGHTED = re.compile(rf"\(([^\s(),]+),\s*({NUMBER})\)|(?<=\S)\s?(?:\(({NUMBER})\)|[:=]\s?({NUMBER}))")
"""`(b, 5)`, `b(5)`, `b: 5` or `b=5`."""
_BARE_PAIRS = re.compile(rf"[^\s,:]++(?:[ \t]++[^\s,]++,{NUMBER})*+")
_BESIDE = "\1"
"""Stands between a successor and its weight, however the file joined them."""


class _Line(NamedTuple):
    mark: str
    """What follows the vertex: ":", "->" or nothing; or "," if each successor has its weight after a comma."""
    vertex: str
    successors: list[str]
    weights: list[str]


def _lines(source: Source) -> Iterator[_Line]:
    by_networkx = bool(_NETWORKX.match(source.head))
    texts = [
        (number, text) for number, line in numbered_lines(source.utf8) if (text := coded(line, by_networkx))
    ]
    marked = [None if by_networkx else _MARKED.fullmatch(text) for _, text in texts]
    vertices = {match[1] for match in marked if match}
    # Where nothing else parts the labels, one sign does, as in `a:b:c`.
    is_joined = not any(re.search(r"[\s,;]", text) for _, text in texts)
    has_pairs = all(_BARE_PAIRS.fullmatch(text) for _, text in texts) and any(
        "," in text for _, text in texts
    )
    if vertices and not marked[0] and all(map(is_count, texts[0][1].split())):
        del texts[0], marked[0]  # the size of the graph
    for (number, text), match in zip(texts, marked, strict=True):
        if match:
            mark, (vertex, *words) = (
                ":" if match[2] == ":" else "->",
                [match[1], *_successors(match[3], vertices)],
            )
        elif has_pairs and not by_networkx:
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
        text = re.sub(
            rf"(\S+) ({NUMBER})(?![^\s,;])",
            lambda m: _BESIDE.join(m.groups()) if m[1] in vertices else m[0],
            text,
        )
    return [text] if text in vertices else re.split(_gaps(text), text)


def has_mark(source: Source) -> bool:
    """networkx's comments; or after each vertex, which has one line, a colon, an arrow or pairs with weights."""
    sample, _ = opening(source)
    if _NETWORKX.match(source.head):
        return "}" not in sample.head
    lines = list(_lines(sample))
    marks, vertices = (
        {line.mark for line in lines if line.mark or line.successors},
        {line.vertex for line in lines},
    )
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
