"""Which way a single edge goes, in the words that graph formats use for it. tables/ways.py has those of tables."""

from collections.abc import Mapping
from enum import IntEnum
from typing import Any


class Way(IntEnum):
    """One bit for each direction."""

    NEITHER = 0
    FORWARD = 1
    BACK = 2
    BOTH = 3


_NAMED = {
    **dict.fromkeys(("directed", "forward"), Way.FORWARD),
    **dict.fromkeys(("undirected", "mutual", "both", "bidirectional"), Way.BOTH),
}
_IF_ONE_WAY = {
    **dict.fromkeys(("true", "1", "yes"), Way.FORWARD),
    **dict.fromkeys(("false", "0", "no"), Way.BOTH),
    **_NAMED,
}
_IF_TWO_WAY = dict.fromkeys(("true", "1", "yes"), Way.BOTH)

WAYS: dict[str, dict[str, Way]] = {
    **dict.fromkeys(("directed", "isdirect", "isdirected", "is_directed"), _IF_ONE_WAY),
    **dict.fromkeys(("undirected", "bidirectional"), _IF_TWO_WAY),
    **dict.fromkeys(("type", "edge type", "edgetype", "edge_type", "direction"), _NAMED),
}
"""By the name of an attribute and then by its value, both in lower case."""


def way_of(attributes: Mapping[str, Any], usual: Way) -> Way:
    for name, value in attributes.items():
        if (ways := WAYS.get(name.lower())) and (way := ways.get(str(value).strip().lower())):
            return way
    return usual


def by_arrowheads(at_source: bool, at_target: bool) -> Way:
    """A line without any is undirected."""
    return Way.BOTH if at_source == at_target else Way.FORWARD if at_target else Way.BACK
