"""Adjacency lists: a vertex and all its successors on each line, as `a: b c`, `a -> b, c` or `a b c`.

networkx's parser knows only the last, and neither quotes nor tuples.
"""

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from twoec.base.stopping import checked
from twoec.formats.collecting import EdgeCollector
from twoec.formats.edges import RawEdges
from twoec.formats.lists.lines import check_words, is_count, misfit, opening, with_column
from twoec.formats.tables.freeform import FORWARD, cell_at, has_tuples_as_labels, masked
from twoec.formats.tables.rows import is_numeric
from twoec.formats.text import limits
from twoec.formats.text.source import Source, numbered_lines

_NETWORKX = re.compile(r"#[^\r\n]*+\s++#\sGMT\s")
_COLON = re.compile(r"[^:{\[]++(:)(?:\s|$|[^:]*+$)")
_ARROW = re.compile(rf"[^<]+?({FORWARD})")
_NUMBER = r"(?P<weight>-?[\d.]++(?:[eE][-+]?\d++)?)"
_WEIGHT = re.compile(rf"(?<=\S)\s?(?:(\()|[:=]\s?){_NUMBER}(?(1)\))")
_WEIGHTED_PAIR = re.compile(rf"[(\[]([^\s(),\[\]]++),\s*+{_NUMBER}[)\]]")
_BARE_PAIRS = re.compile(r"[^\s,:]++(?:[ \t]++[^\s,]++,-?[\d.]++)*+")
_PLAIN = re.compile(r"[\w ]*+")
_NOT_LABELS = re.compile(rf"[\[\]{{}}]|{FORWARD}")
_JOINERS = ":|"
_END_OF_LIST = ("null", "nil", "none", "-", "∅", "/")


class _Line(NamedTuple):
    number: int
    mark: str
    """What follows the vertex: ":", "->" or nothing; or "," if each successor has its weight after a comma."""
    vertex: str
    successors: list[str]
    text: str
    """The line with its quoted labels blotted out."""
    weights: Sequence[str] = ()
    """One for each successor, or none at all."""


def _lines(source: Source, delimiters: str = ":") -> Iterator[_Line]:
    """One of the `delimiters` parts the labels if nothing else does, as in `a:b:c`."""
    masks = [mask for _, line in numbered_lines(opening(source)[0].utf8) if (mask := masked(line)[1])]
    are_joined = not any(re.search(r"[\s,;]", mask) for mask in masks)
    joiner = next((c for c in delimiters if are_joined and any(m.count(c) > (c == ":") for m in masks)), "")
    has_pairs = all(map(_BARE_PAIRS.fullmatch, masks)) and any(mask.count(",") > 1 for mask in masks)
    has_marks = 2 * sum(bool(_COLON.match(mask) or _ARROW.match(mask)) for mask in masks) > len(masks)
    by_networkx = bool(_NETWORKX.match(source.head))
    tuples = by_networkx or (not has_marks and has_tuples_as_labels(masks))
    for number, line in numbered_lines(source.utf8):
        line, mask = masked(line, tuples)
        if has_pairs and not by_networkx and mask:
            yield _paired(number, line, mask)
        elif (mask := mask.replace(joiner, " ") if joiner else mask).strip(" \t,;"):
            yield _parsed(number, line, mask, has_marks and not by_networkx and not joiner)


def _paired(number: int, line: str, mask: str) -> _Line:
    """A line such as `a b,3 c,4`."""
    if not _BARE_PAIRS.fullmatch(mask):
        raise misfit(number, line, "a vertex, and then each successor with a comma and its weight")
    vertex, *rest = _labels(number, line, re.sub(r"[,;\t]", " ", mask), 0)[0]
    return _Line(number, ",", vertex, rest[::2], mask, rest[1::2])


def _parsed(number: int, line: str, mask: str, has_marks: bool) -> _Line:
    marks = [match for pattern in (_COLON, _ARROW) if has_marks and (match := pattern.match(mask))]
    if not marks:
        vertex, *successors = _labels(number, line, mask, 0)[0]
        return _Line(number, "", vertex, successors, mask)
    mark = min(marks, key=lambda match: match.start(1))
    start, rest = mark.end(1), mask[mark.end(1) :]
    weight_at: dict[int, str] = {}

    def without_weight(match: re.Match[str]) -> str:
        weight_at[start + match.start("weight")] = match["weight"]
        return (f" {match[1]}" if match.re is _WEIGHTED_PAIR else "").ljust(len(match[0]))

    if not _PLAIN.fullmatch(rest):
        rest = _WEIGHT.sub(without_weight, _WEIGHTED_PAIR.sub(without_weight, rest))
        rest = _NOT_LABELS.sub(lambda match: " " * len(match[0]), rest)
    successors, starts = _labels(number, line, mask[:start] + rest, start)
    if successors and type(successors[-1]) is str and successors[-1].lower() in _END_OF_LIST:
        successors.pop()
    weight_of = {bisect(starts, place) - 1: weight for place, weight in weight_at.items()}
    weights = [weight_of.get(i, "") for i in range(len(successors))] if weight_of else []
    vertex = cell_at(number, line, mask, 0, mark.start(1))
    return _Line(number, ":" if mark[1] == ":" else "->", vertex, successors, mask, weights)


def _labels(number: int, line: str, mask: str, start: int) -> tuple[list[str], list[int]]:
    """The labels from `start` on, and where each begins. A line of plain words needs no such places."""
    if line == mask and _PLAIN.fullmatch(line, start):
        return line[start:].split(), []
    is_delimited = re.search(r"[,;\t]", mask[start:].strip())
    words = re.compile(r"[^,;\s](?:[^,;\t]*[^,;\s])?" if is_delimited else r"\S+").finditer(mask, start)
    spans = [word.span() for word in words]
    return [cell_at(number, line, mask, *span) for span in spans], [span[0] for span in spans]


def _without_counts(lines: Sequence[_Line]) -> Sequence[_Line]:
    """Without an opening line that gives the number of vertices, and perhaps of edges."""
    if len(lines) < 2 or lines[0].mark or not all(map(is_count, [lines[0].vertex, *lines[0].successors])):
        return lines
    is_length = not lines[0].successors and int(lines[0].vertex) == len(lines) - 1
    is_count_line = lines[1].mark or (
        is_length and not any(lines[0].vertex in line.successors for line in lines)
    )
    return lines[1:] if is_count_line else lines


def _resolved(lines: Sequence[_Line]) -> list[_Line]:
    """With what the vertices' own lines show: `New York` is one successor, and `b 3` has a weight."""
    vertices = {line.vertex for line in lines}
    are_words = not any(map(is_numeric, vertices))

    def resolved(line: _Line) -> _Line:
        labels = line.successors
        if line.mark and " ".join(labels) in vertices:
            return line._replace(successors=[" ".join(labels)], weights=line.weights[-1:])
        if line.weights or vertices.issuperset(labels):
            return line
        if (
            are_words
            and labels[1:]
            and all(map(is_numeric, labels[1::2]))
            and vertices.issuperset(labels[::2])
        ):
            return line._replace(successors=labels[::2], weights=labels[1::2] + [""] * (len(labels) % 2))
        pairs = list(map(with_weight, labels))
        return line._replace(
            successors=[label for label, _ in pairs], weights=[weight for _, weight in pairs]
        )

    def with_weight(label: str) -> tuple[str, str]:
        first, _, last = label.rpartition(" ")
        return (
            (first, last) if label not in vertices and first in vertices and is_numeric(last) else (label, "")
        )

    return list(map(resolved, lines))


def has_mark(source: Source) -> bool:
    """networkx's comments; or after each vertex, which has one line, a colon, an arrow or pairs with weights."""
    sample = list(_lines(opening(source)[0]))
    if _NETWORKX.match(source.head):
        return not any(line.text.endswith("}") for line in sample)
    lines = _resolved(_without_counts(sample))
    marks, vertices = (
        {line.mark for line in lines if line.mark or line.successors},
        {line.vertex for line in lines},
    )
    successors = {label for line in lines for label in line.successors}
    are_short = all(len(label) < 3 or is_count(label) for label in vertices | successors)
    if marks == {":"}:  # or else they are settings
        return are_short or not vertices.isdisjoint(successors)
    if marks == {","}:  # or else the commas are decimal ones
        return len(vertices) == len(lines) and 2 * len(vertices & successors) > len(successors)
    if marks != {"->"} or len(vertices) < len(lines) or any(re.search(r"<|\w=", line.text) for line in lines):
        return False
    # In an edge list, `a -> b -> c` is a path, `a -> b 5` has a weight, and `a -> New York` has one label.
    if any(len(re.findall(FORWARD, line.text)) > 1 for line in lines):
        return any(line.text.lower().split()[-1] in _END_OF_LIST[:2] for line in lines)
    lists = [line for line in lines if len(line.successors) > 1]
    are_weights = all(is_numeric(line.successors[-1]) and "," not in line.text for line in lists)
    if are_weights and (len(lists) == len(lines) or not successors <= vertices):
        return False
    return bool(lists) and (
        are_short or all(re.search("[,{]", line.text) or {*line.successors} <= vertices for line in lists)
    )


def read(source: Source) -> RawEdges:
    check_words(source)
    found, every_line = EdgeCollector(), list(_lines(source, _JOINERS))
    limits.check_edges(sum(len(line.successors) for line in every_line))
    weights: list[str] = []
    lines = every_line if _NETWORKX.match(source.head) else _without_counts(every_line)
    if len(lines) < len(every_line):
        source.notices.append(f"Line {every_line[0].number} was taken for the size of the graph.")
    for line in checked(_resolved(lines)):
        if not line.vertex:
            raise misfit(line.number, line.text, "a vertex and its successors")
        found.vertex(str(line.vertex))
        for successor in line.successors:
            found.edge(str(line.vertex), str(successor))
        weights += line.weights or [""] * len(line.successors)
    # networkx repeats a successor only in a multigraph.
    edges = found.finish(source.notices)._replace(is_declared=bool(_NETWORKX.match(source.head)))
    return with_column(edges, "weight", weights)
