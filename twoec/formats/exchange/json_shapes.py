"""Finding the nodes and the edges in the many shapes that programs give a graph in JSON."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import filterfalse
from typing import Any, NamedTuple

from twoec.errors import GraphError
from twoec.formats.collecting import typed_key
from twoec.formats.tables.column_names import certain_ends, likely_ends
from twoec.formats.text.source import Source

REMEDY = 'Write it as {"nodes": [{"id": "a"}, …], "links": [{"source": "a", "target": "b"}, …]}.'
_NAMES_OF_SUCCESSOR = ("id", "to", "target", "node", "vertex", "name")
NESTS = ("data", "attributes", "position")
"""The members in which some programs nest others."""


class Parts(NamedTuple):
    nodes: list[Any]
    edges: list[Any]
    directed: bool = True
    is_multigraph: bool = False
    """If so, an edge's member `key` is its key, and not data."""
    graph_data: Any = None


def flat(item: dict[str, Any]) -> dict[str, Any]:
    """An object's members with those that some programs nest. Each is also there in lower case."""
    nested = [item[key] for key in NESTS if isinstance(item.get(key), dict)]
    members: dict[str, Any] = {}
    for part in (*nested, item):
        members |= part
    return members | {key.lower(): value for key, value in members.items() if key.lower() not in members}


@lru_cache(64)
def names_of_ends(keys: tuple[str, ...]) -> tuple[str, str] | None:
    if keys[:2] == ("source", "target"):  # whatever the data after them is called
        return "source", "target"
    ends = certain_ends(keys) or likely_ends(keys)
    return ends and (keys[ends[0]], keys[ends[1]])


def _is_edge(item: Any) -> bool:
    return isinstance(item, list) or (isinstance(item, dict) and names_of_ends(tuple(flat(item))) is not None)


def _is_graph(item: Any) -> bool:
    members = {"links", "edges", "elements", "graph"}
    return isinstance(item, dict) and not _is_edge(item) and not members.isdisjoint(item)


def _title(graph: Any) -> str:
    about = graph | graph["graph"] if isinstance(graph.get("graph"), dict) else graph
    return str(next((about[key] for key in ("name", "label", "id") if key in about), ""))


def parts_of(document: Any, source: Source) -> Parts:
    if isinstance(document, list):
        if document and all(map(_is_graph, document)):
            return parts_of(document[source.chosen_part(list(map(_title, document)))], source)
        # A list has edges alone or, as Cytoscape has them, mixed with nodes.
        return Parts(list(filter(_is_node, document)), list(filterfalse(_is_node, document)))
    if not isinstance(document, dict):
        raise GraphError(f"This JSON holds no graph. {REMEDY}")
    top = {key.lower(): value for key, value in document.items()}
    options = top["options"] if isinstance(top.get("options"), dict) else top
    directed = top.get("directed") not in (False, "false") and options.get("type") != "undirected"
    multi = top.get("multigraph") is True or options.get("multi") is True
    nodes = top.get("nodes", top.get("vertices", []))
    edges = top.get("links", top.get("edges", top.get("arcs")))
    if isinstance(nodes, dict):
        nodes = [{**(node if isinstance(node, dict) else {}), "id": key} for key, node in nodes.items()]
    if isinstance(edges, dict) and isinstance(nodes, list):
        return Parts(nodes, parts_of(edges, source).edges, directed, multi)
    if isinstance(nodes, list) and isinstance(edges, list):
        return Parts(nodes, edges, directed, multi, top.get("graph"))
    if nodes and isinstance(nodes, list) and isinstance(rows := top.get("adjacency"), list):
        if len(rows) != len(nodes):
            raise GraphError(f'This JSON needs one list in "adjacency" for each node. {REMEDY}')
        lists = zip(nodes, rows, strict=True)
        edges = [
            [node, head, _beside(head, "id")] for node, row in lists if isinstance(row, list) for head in row
        ]
        return Parts(nodes, edges, True, multi)
    if found := _table(document) or _successors(document, source.notices):
        return found
    for key in ("graphs", "elements", "graph"):
        if not nodes and isinstance(top.get(key), dict | list):
            inner = parts_of(top[key], source)
            return inner._replace(directed=inner.directed and directed)
    raise GraphError(f'This JSON has no list of "links" or "edges". {REMEDY}')


def _is_node(item: Any) -> bool:
    return isinstance(item, dict) and "data" in item and item.get("group") != "edges" and not _is_edge(item)


def _table(document: dict[str, Any]) -> Parts | None:
    """A table of edges in one of pandas's orientations."""
    values, rows, names = list(document.values()), document.get("data"), document.get("columns")
    if isinstance(rows, list) and isinstance(names, list) and all(isinstance(row, list) for row in rows):
        return Parts([], [dict(zip(map(str, names), row, strict=False)) for row in rows])
    if isinstance(rows, list) and "schema" in document:
        return Parts([], rows)
    if values and all(
        isinstance(row, dict) and _is_edge(row) and not set(row) <= set(document) for row in values
    ):
        return Parts([], values)
    columns = [list(column.values()) if isinstance(column, dict) else column for column in values]
    is_rectangle = all(isinstance(column, list) and len(column) == len(columns[0]) for column in columns)
    if is_rectangle and names_of_ends(tuple(document)) and not _names_a_key(values, document):
        return Parts([], [dict(zip(document, row, strict=True)) for row in zip(*columns, strict=True)])
    return None


def _names_a_key(lists: list[Any], document: dict[str, Any]) -> bool:
    return any(str(_successor(item)[0]) in document for items in lists for item in items)


def _successor(item: Any) -> tuple[Any, Any]:
    """The head that an item in a list of successors stands for, and its weight or data, if any."""
    if isinstance(item, dict):
        if name := next((key for key in _NAMES_OF_SUCCESSOR if key in item), None):
            return item[name], _beside(item, name)
        return next(iter(item.items())) if len(item) == 1 else (None, None)
    is_weighted = isinstance(item, list) and len(item) == 2 and isinstance(item[1], int | float | dict)
    return (item[0], item[1]) if is_weighted else (item, None)


def _beside(item: Any, name: str) -> dict[str, Any]:
    """The members of an object, other than the one of this name."""
    return {key: value for key, value in item.items() if key != name} if isinstance(item, dict) else {}


def _edges_from(tail: str, heads: list[Any] | dict[str, Any]) -> Iterator[list[Any]]:
    """Arrays of the tail, a head, and whatever key, weight or data the file has for that edge."""
    for head, extra in heads.items() if isinstance(heads, dict) else map(_successor, heads):
        # networkx gives a multigraph's parallel edges by their keys.
        by_key = extra if isinstance(extra, dict) else {}
        if by_key and all(key.isdigit() and isinstance(data, dict) for key, data in by_key.items()):
            yield from ([tail, head, typed_key(key), data] for key, data in by_key.items())
        else:
            yield [tail, head, extra]


def _successors(document: dict[str, Any], notices: list[str]) -> Parts | None:
    """Each vertex with a list of its successors, or with an object that has them as its keys."""
    values = list(document.values())
    if not values or not all(isinstance(heads, list | dict) for heads in values):
        return None
    are_plain = all(isinstance(heads, list) for heads in values)
    are_plain = are_plain and all(isinstance(head, str | int) for heads in values for head in heads)
    if not (are_plain or _names_a_key(values, document)):
        return None
    if len(values) > 1 and all(isinstance(row, dict) and row.keys() == values[0].keys() for row in values):
        if values[0].keys() != document.keys():
            raise GraphError(f"This JSON is a table whose columns are not named source and target. {REMEDY}")
        raise GraphError(
            "This JSON is a matrix with labels, and does not say if its outer keys are the rows or the columns. "
            "Save it as CSV, or as a list of links."
        )
    notices.append("The JSON was read as a list of successors for each vertex.")
    return Parts(list(document), [edge for tail in document for edge in _edges_from(tail, document[tail])])
