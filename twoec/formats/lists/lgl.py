"""LGL, as igraph writes it: `# a`, and then a line for each successor, with or without a weight."""

from collections.abc import Iterator
from itertools import islice

from twoec.formats.edges import EdgeCollector, RawEdges
from twoec.formats.lists.lines import misfit, texts
from twoec.formats.readings import Fit
from twoec.formats.tables.rows import is_numeric
from twoec.formats.text.source import Source


def _entries(source: Source) -> Iterator[tuple[str, list[str]]]:
    """Each vertex with no words, and again with the words of each successor's line."""
    tail = None
    for number, text in texts(source, ""):
        words = text.split()
        if words[0] == "#" and len(words) == 2:
            tail, words = words[1], []
        if tail is None or len(words) > 2 or not all(map(is_numeric, words[1:])):
            raise misfit(number, text, "`# VERTEX` or a successor")
        yield tail, words


def fit(source: Source) -> Fit | None:
    entries = list(islice(_entries(source), 1000))
    tails, rows = {tail for tail, _ in entries}, [words for _, words in entries if words]
    widths = set(map(len, rows))
    if widths == {1} or (widths == {2} and tails.intersection(words[0] for words in rows)):
        return Fit.CERTAIN
    return (
        Fit.POSSIBLE if widths == {2} and all(len(tail) < 3 or is_numeric(tail) for tail in tails) else None
    )


def read(source: Source) -> RawEdges:
    found = EdgeCollector()
    for tail, words in _entries(source):
        found.vertex(tail)
        if words:
            found.edge(tail, words[0])
    source.notices.append(
        "LGL does not say if edges are directed. Each was read from the vertex after the #."
    )
    return found.finish(source.notices)
