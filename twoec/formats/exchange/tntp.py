"""TNTP road networks: metadata in angle brackets, comments after ~, and a link on each line."""

import re

from twoec.errors import GraphError
from twoec.formats.collecting import EdgeCollector
from twoec.formats.edges import RawEdges
from twoec.formats.tables.vertices import ZONE_SIDES
from twoec.formats.text import limits
from twoec.formats.text.source import Source
from twoec.formats.text.wording import check_count, misfit
from twoec.formats.values import is_count, value_names

_USUAL_NAMES = ("capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type")
# Older files have names of several words, and only spaces between the names.
_NAME = re.compile(
    r"(?:(?:init|term|from|to) node|free flow time|speed limit|link type|\S+)(?: \([^)]*+\))?", re.IGNORECASE
)


def _declared(source: Source, what: str) -> int | None:
    match = re.search(rf"<{what}>\s*+([0-9]{{1,18}})", source.head, re.IGNORECASE)
    return int(match[1]) if match else None


def _names(comments: list[str], count: int) -> list[str]:
    """For the `count` values after a link's ends, from the last comment that has a name for every value."""
    for comment in reversed(comments):
        text = comment.strip("~; \t")
        for names in ([name.strip() for name in text.split("\t") if name.strip()], _NAME.findall(text)):
            fits = len(names) >= count + 2 if "\t" in text else len(names) == count + 2
            if fits and len(set(names)) == len(names):
                return names[2:]
    return list(_USUAL_NAMES) if count == len(_USUAL_NAMES) else value_names(count)


def read(source: Source) -> RawEdges:
    n, m = _declared(source, "NUMBER OF NODES"), _declared(source, "NUMBER OF LINKS")
    if n is None and m is None and re.search(r"(?im)<TOTAL OD FLOW>|^[ \t]*+Origin\b", source.head):
        raise GraphError(
            "This TNTP file has no links; it may hold the trips. Open the one that ends in _net.tntp."
        )
    limits.check_vertices(n or 0)
    found, first_thru = EdgeCollector(), _declared(source, "FIRST THRU NODE") or 0
    comments: list[str] = []
    nodes: set[int] = set()
    names: list[str] | None = None
    for number, text in source.lines("<"):
        if text.startswith("~"):
            comments.append(text)
            continue
        words = text.partition("~")[0].replace(";", " ").split()
        if len(words) < 2 or not all(map(is_count, words[:2])):
            raise misfit(number, text, "a link between two numbered nodes")
        names = _names(comments, len(words) - 2) if names is None else names
        # No route may pass through a zone, so its links leave one vertex and enter another.
        tail, head = (words[i] + ZONE_SIDES[i] * (0 < int(words[i]) < first_thru) for i in (0, 1))
        found.edge(tail, head, data=dict(zip(names, words[2:], strict=False)))
        nodes.update(map(int, words[:2]))
    if first_thru > 1:
        source.notices.append(
            f"No route passes through a node below FIRST THRU NODE {first_thru}, so each of those is two vertices, "
            f'such as "1{ZONE_SIDES[0]}" and "1{ZONE_SIDES[1]}".'
        )
    check_count(m, found.edge_count, source.notices)
    limits.check_declared(n or 0, found.edge_count)
    # Some networks number their nodes with gaps.
    is_dense = n is not None and all(0 < node <= n for node in nodes)
    unused = (str(node) for node in range(1, n + 1) if node not in nodes) if n and is_dense else ()
    return found.finish(source.notices).with_vertices(unused)
