"""Taking edges and their data from networkx, pandas and scipy, without importing any of them."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from twoec.errors import GraphError
from twoec.graph.columns import ABSENT, Columns, column_of
from twoec.graph.geography import is_map

_END_COLUMNS = [("source", "target"), ("from", "to"), ("u", "v"), ("src", "dst"), ("tail", "head")]
_UNDIRECTED_VIEWS = ("EdgeView", "EdgeDataView", "MultiEdgeView", "MultiEdgeDataView")
UNDIRECTED = "This networkx graph is undirected. Pass graph.to_directed() to use each edge both ways."


class Edges(NamedTuple):
    """What another library's graph holds, sorted into the parts of a Digraph."""

    pairs: Any
    vertices: Iterable[Any] = ()
    columns: Columns = Columns()
    keys: "np.ma.MaskedArray | None" = None
    vertex_data: Sequence[Mapping[str, Any]] = ()
    graph_data: Mapping[str, Any] | None = None


def is_networkx(graph: Any) -> bool:
    return callable(getattr(type(graph), "is_multigraph", None))


def edges_of(given: Any) -> Edges:
    """Whatever is not from one of these libraries is passed on as it is, to be read as pairs."""
    kind = type(given)
    if is_networkx(given):
        return _of_networkx(given)
    if hasattr(kind, "itertuples"):
        return _of_frame(given)
    if hasattr(kind, "tocoo"):
        return _of_sparse(given)
    if kind.__module__.startswith("networkx") and "Edge" in kind.__name__:
        if kind.__name__ in _UNDIRECTED_VIEWS:
            raise GraphError(UNDIRECTED)
        if kind.__name__.endswith("MultiEdgeView"):
            return _with_data([(*edge, {}) for edge in given], has_keys=True)
        return _of_items(list(given), any_extras=True)
    return _of_items(given) if isinstance(given, list | tuple) else Edges(given)


def _of_networkx(graph: Any) -> Edges:
    if not graph.is_directed():
        raise GraphError(UNDIRECTED)
    items = list(graph.edges(data=True, **({"keys": True} if graph.is_multigraph() else {})))
    return _with_data(items, graph.is_multigraph())._replace(
        vertices=graph.nodes, vertex_data=list(graph.nodes.values()), graph_data=dict(graph.graph)
    )


def _of_items(items: Sequence[Any], any_extras: bool = False) -> Edges:
    """Pairs, or tuples that end in a dict, as `G.edges(data=True)` gives them."""
    if items and all(
        isinstance(item, tuple) and len(item) in (3, 4) and isinstance(item[-1], Mapping) for item in items
    ):
        return _with_data(items, all(len(item) == 4 for item in items))
    return Edges([item[:2] for item in items] if any_extras else items)


def _with_data(items: Sequence[Any], has_keys: bool) -> Edges:
    if has_keys and not all(isinstance(item[2], Hashable) for item in items):
        raise GraphError(
            "In an edge (tail, head, key, data), the key must be hashable, such as a string or a number."
        )
    keys = column_of([item[2] for item in items]) if has_keys else None
    return Edges([item[:2] for item in items], (), Columns.from_records(item[-1] for item in items), keys)


def _of_frame(frame: Any) -> Edges:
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
    pairs = list(zip(*(frame.iloc[:, i].tolist() for i in ends), strict=True))
    rest = {name: _of_series(frame.iloc[:, i]) for i, name in enumerate(frame.columns) if i not in ends}
    return Edges(pairs, (), Columns(rest))


def _of_series(series: Any) -> np.ndarray:
    """No cell becomes a blank: NaN stays NaN and pandas's NA becomes None, as in `DataFrame.to_dict`."""
    wide = {"b": np.bool_, "i": np.int64, "f": np.float64}.get(series.dtype.kind)
    if wide and isinstance(series.dtype, np.dtype):
        return series.to_numpy(wide, copy=True)
    return column_of(
        [None if type(value).__name__ == "NAType" else value for value in series.tolist()], ABSENT
    )


def _of_sparse(matrix: Any) -> Edges:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise GraphError(f"An adjacency matrix must be square, but this one has the shape {matrix.shape}.")
    entries = matrix.tocsr(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    values = entries.data.astype(np.int64) if entries.dtype == bool else entries.data
    wide = {"i": np.int64, "f": np.float64}.get(values.dtype.kind)
    weights = values.astype(wide) if wide else column_of(values.tolist())
    return Edges(np.column_stack(entries.nonzero()), range(matrix.shape[0]), Columns({"weight": weights}))


def positions_in(vertices: Sequence[Mapping[str, Any]]) -> np.ndarray | None:
    """Positions from the attribute `pos`, or `x` and `y`, if every vertex has them. The result's y grows downwards."""
    with suppress(LookupError, TypeError, ValueError):
        points = np.array(
            [each["pos"] if "pos" in each else (each["x"], each["y"]) for each in vertices], float
        )
        if vertices and points.shape == (len(vertices), 2) and np.isfinite(points).all():
            return points * (1, -1 if "pos" in vertices[0] or is_map(points) else 1) + 0.0
    return None
