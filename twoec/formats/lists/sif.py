"""Cytoscape's simple interaction format: a vertex, a relation, and any number of targets."""

import re
from collections.abc import Iterator

from twoec.formats.collecting import EdgeCollector
from twoec.formats.edges import RawEdges
from twoec.formats.lists.lines import check_words, misfit, opening, texts, with_column
from twoec.formats.tables.rows import is_word
from twoec.formats.text.source import Source


def _rows(source: Source) -> Iterator[list[str]]:
    separator = "\t" if "\t" in source.head else None
    for number, text in texts(source, "#"):
        words = list(filter(None, map(str.strip, text.split(separator))))
        if len(words) == 2:
            raise misfit(number, text, "a vertex, a relation and its targets")
        yield words


def has_mark(source: Source) -> bool:
    """A word that recurs, and is never a vertex, stands second in lines of several lengths."""
    rows = list(_rows(opening(source)[0]))
    relations = [row[1] for row in rows if row[1:]]
    tails, heads = {row[0] for row in rows}, {head for row in rows for head in row[2:]}
    is_plain = not any(re.search(r'[",;:{]|->', " ".join(row)) for row in rows)
    are_relations = len(set(relations)) < len(relations) and all(map(is_word, relations))
    is_no_table = len(set(map(len, rows))) > 1 and bool(tails & heads)
    return is_plain and are_relations and is_no_table and (tails | heads).isdisjoint(relations)


def read(source: Source) -> RawEdges:
    check_words(source)
    found, relations = EdgeCollector(), []
    for tail, *rest in _rows(source):
        found.vertex(tail)
        for head in rest[1:]:
            found.edge(tail, head)
        relations += rest[:1] * len(rest[1:])
    return with_column(found.finish(source.notices)._replace(is_declared=False), "relation", relations)
