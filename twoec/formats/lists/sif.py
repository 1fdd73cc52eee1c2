"""Cytoscape's simple interaction format: a vertex, a relation, and any number of targets."""

from collections.abc import Iterator
from itertools import islice

from twoec.formats.edges import EdgeCollector, RawEdges
from twoec.formats.lists.lines import misfit, texts
from twoec.formats.readings import Fit
from twoec.formats.tables.rows import is_numeric, is_word
from twoec.formats.text.source import Source


def _rows(source: Source) -> Iterator[list[str]]:
    separator = "\t" if "\t" in source.head else None
    for number, text in texts(source, "#"):
        words = list(filter(None, map(str.strip, text.split(separator))))
        if len(words) == 2:
            raise misfit(number, text, "a vertex, a relation and its targets")
        yield words


def fit(source: Source) -> Fit | None:
    """A few words that are never vertices stand between words that are."""
    rows = list(islice(_rows(source), 1000))
    relations = [row[1] for row in rows if row[1:]]
    tails, heads = {row[0] for row in rows}, {head for row in rows for head in row[2:]}
    if not relations or not all(map(is_word, relations)) or (tails | heads).intersection(relations):
        return None
    if any(mark in word for row in rows for word in row for mark in ('"', ",", ";", "->", ":", "{")):
        return None
    if any(map(is_numeric, heads)) and not any(map(is_numeric, tails)):
        return None
    # Rows of one length are a table, whose columns are chosen as any table's.
    is_table = len(set(map(len, rows))) == 1 and (
        len(rows[0]) == 3 or tails.isdisjoint(row[-1] for row in rows)
    )
    if is_table or len(set(relations)) == len(relations):
        return None
    return Fit.CERTAIN if tails & heads else Fit.EQUAL


def read(source: Source) -> RawEdges:
    found = EdgeCollector()
    for tail, *rest in _rows(source):
        found.vertex(tail)
        for head in rest[1:]:
            found.edge(tail, head)
    return found.finish(source.notices)
