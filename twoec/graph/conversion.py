"""From label pairs, or from what networkx, pandas or scipy holds, to the fields of a Digraph."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any

import numpy as np

from twoec.errors import GraphError
from twoec.graph.arcs import Arcs
from twoec.graph.columns import ABSENT, Columns, column_of
from twoec.graph.geography import is_map

Fields = dict[str, Any]

_END_COLUMNS = [("source", "target"), ("from", "to"), ("u", "v"), ("src", "dst"), ("tail", "head")]
_UNDIRECTED_VIEWS = ("EdgeView", "EdgeDataView", "MultiEdgeView", "MultiEdgeDataView")
_UNDIRECTED = "This networkx graph is undirected. Pass graph.to_directed() to use each edge both ways."


def is_networkx(graph: Any) -> bool:
    return callable(getattr(type(graph), "is_multigraph", None))


def fields_of(given: Any, vertices: Iterable[Any]) -> Fields:
    """For `Digraph.from_edges`. A library's objects are told by their methods, so that it need not be imported."""
    try:
        labels, kind = list(dict.fromkeys(vertices)), type(given)
    except TypeError as error:
        raise GraphError(
            f"The vertices must be a list of hashable labels, such as strings or numbers ({error})."
        ) from None
    if is_networkx(given):
        return _of_networkx(given, labels)
    if hasattr(kind, "itertuples"):
        return _of_frame(given, labels)
    if hasattr(kind, "tocoo"):
        return _of_sparse(given, labels)
    if isinstance(given, np.ndarray):
        return _of_array(np.asarray(given), labels)  # A np.matrix would stay two-dimensional when flattened.
    if kind.__module__.startswith("networkx") and "Edge" in kind.__name__:
        if kind.__name__ in _UNDIRECTED_VIEWS:
            raise GraphError(_UNDIRECTED)
        has_keys = kind.__name__.endswith("MultiEdgeView")
        given = [(*edge, {}) if has_keys else edge if _has_data(edge) else edge[:2] for edge in given]
    if isinstance(given, list | tuple) and given and all(map(_has_data, given)):
        return _with_data(given, labels)
    return _of_pairs(given, labels)


def _numbered(labels: Iterable[Any], tail: Any, head: Any) -> Fields:
    labels = list(labels)
    return {"labels": labels, "arcs": Arcs(len(labels), np.array(tail, np.int32), np.array(head, np.int32))}


def _of_pairs(pairs: Any, labels: list[Any]) -> Fields:
    if not np.iterable(pairs) or isinstance(pairs, str | bytes):
        raise GraphError(f"Edges must be a list of (tail, head) pairs, not {type(pairs).__name__}.")
    number, ends = {label: v for v, label in enumerate(labels)}, list[int]()
    for position, item in enumerate(pairs, 1):
        try:
            tail, head = item if not isinstance(item, str | bytes) else list[Any]()
            ends += number.setdefault(tail, len(number)), number.setdefault(head, len(number))
        except (TypeError, ValueError):
            raise GraphError(
                f"Edge {position} is {item!r}, but an edge must be a (tail, head) pair of hashable labels."
            ) from None
    return _numbered(number, ends[0::2], ends[1::2])


def _of_array(pairs: np.ndarray, labels: list[Any]) -> Fields:
    if pairs.size and (pairs.ndim != 2 or pairs.shape[1] != 2):
        raise GraphError(f"An edge array needs the shape (m, 2), but this one has {pairs.shape}.")
    if pairs.dtype.kind not in "iu":
        return _of_pairs(pairs.tolist(), labels)
    import pandas as pd

    ends, distinct = pd.factorize(pairs.ravel())
    number = {label: v for v, label in enumerate(labels)}
    ends = np.array([number.setdefault(label, len(number)) for label in distinct.tolist()], np.int32)[ends]
    return _numbered(number, ends[0::2], ends[1::2])


def _has_data(edge: Any) -> bool:
    """Whether this is a tuple that ends in a dict, as `G.edges(data=True)` gives them."""
    return isinstance(edge, tuple) and len(edge) in (3, 4) and isinstance(edge[-1], Mapping)


def _with_data(edges: Sequence[Any], labels: list[Any]) -> Fields:
    keys = [edge[2] for edge in edges] if all(len(edge) == 4 for edge in edges) else None
    if keys and not all(isinstance(key, Hashable) for key in keys):
        raise GraphError(
            "In an edge (tail, head, key, data), the key must be hashable, such as a string or a number."
        )
    return _of_pairs([edge[:2] for edge in edges], labels) | {
        "edge_columns": Columns.from_records(edge[-1] for edge in edges),
        "edge_keys": keys and column_of(keys),
    }


def _of_networkx(graph: Any, labels: list[Any]) -> Fields:
    """From the graph's own dicts of successors. Its `edges` would make a tuple for each edge, which is slow."""
    if not graph.is_directed():
        raise GraphError(_UNDIRECTED)
    number = {label: v for v, label in enumerate(dict.fromkeys([*graph, *labels]))}
    successors, keys = dict(graph.adjacency()), None
    tail = np.repeat([number[label] for label in successors], list(map(len, successors.values())))
    head = np.fromiter(map(number.__getitem__, chain.from_iterable(successors.values())), np.int32)
    data = [each for heads in successors.values() for each in heads.values()]
    if graph.is_multigraph():  # The data of the parallel edges are one level deeper, by their keys.
        tail, head = np.repeat([tail, head], list(map(len, data)), axis=1)
        keys = column_of(list(chain.from_iterable(data)))
        data = [each for copies in data for each in copies.values()]
    vertex_data = [each for _, each in graph.nodes(data=True)] + [{}] * (len(number) - len(graph))
    return _numbered(number, tail, head) | {
        "positions": _positions_in(vertex_data),
        "edge_columns": Columns.from_records(data),
        "vertex_columns": Columns.from_records(vertex_data),
        "edge_keys": keys,
        "graph_data": dict(graph.graph),
    }


def _of_frame(frame: Any, labels: list[Any]) -> Fields:
    if any(set(pair) <= set(frame.index.names) - set(frame.columns) for pair in _END_COLUMNS):
        frame = frame.reset_index()
    place = {str(name).strip().lower(): i for i, name in enumerate(frame.columns)}
    ends = next(([place[name] for name in pair] for pair in _END_COLUMNS if set(pair) <= set(place)), None)
    if ends is None and frame.shape[1] != 2:
        raise GraphError(
            "Which two columns hold the ends of the edges? This DataFrame has "
            f"{', '.join(map(repr, frame.columns[:8]))}. "
            'Name them "source" and "target", or pass only those two.'
        )
    ends = ends or [0, 1]
    if (missing := frame.iloc[:, ends].isna().any(axis=1)).any():
        raise GraphError(
            f"Row {missing.idxmax()} of the DataFrame lacks an end of its edge. Drop such rows with dropna."
        )
    pairs = zip(*(frame.iloc[:, i].tolist() for i in ends), strict=True)
    rest = {name: _of_series(frame.iloc[:, i]) for i, name in enumerate(frame.columns) if i not in ends}
    return _of_pairs(pairs, labels) | {"edge_columns": Columns(rest)}


def _of_series(series: Any) -> np.ndarray:
    """No cell becomes a blank: NaN stays NaN and pandas's NA becomes None, as in `DataFrame.to_dict`."""
    wide = {"b": np.bool_, "i": np.int64, "f": np.float64}.get(series.dtype.kind)
    if wide and isinstance(series.dtype, np.dtype):
        return series.to_numpy(wide, copy=True)
    values = [None if type(value).__name__ == "NAType" else value for value in series.tolist()]
    return column_of(values, ABSENT)


def _of_sparse(matrix: Any, labels: list[Any]) -> Fields:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise GraphError(f"An adjacency matrix must be square, but this one has the shape {matrix.shape}.")
    entries = matrix.tocsr(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    values = entries.data.astype(np.int64) if entries.dtype == bool else entries.data
    wide = {"i": np.int64, "f": np.float64}.get(values.dtype.kind)
    weights = values.astype(wide) if wide else column_of(values.tolist())
    every_label = dict.fromkeys([*range(matrix.shape[0]), *labels])
    return _numbered(every_label, *entries.nonzero()) | {"edge_columns": Columns({"weight": weights})}


def _positions_in(vertices: Sequence[Mapping[str, Any]]) -> np.ndarray | None:
    """Positions from the attribute `pos`, or `x` and `y`, if every vertex has them. The result's y grows downwards."""
    with suppress(LookupError, TypeError, ValueError):
        points = np.array(
            [each["pos"] if "pos" in each else (each["x"], each["y"]) for each in vertices], float
        )
        if vertices and points.shape == (len(vertices), 2) and np.isfinite(points).all():
            return points * (1, -1 if "pos" in vertices[0] or is_map(points) else 1) + 0.0
    return None
