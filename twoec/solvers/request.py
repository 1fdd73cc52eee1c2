"""A user's options for a task, by labels and column names, and the errors that they can give."""

from numbers import Real
from typing import Any, NamedTuple, cast

import numpy as np

from twoec.errors import NO_CYCLE, GraphError
from twoec.formats.text.wording import listed
from twoec.formats.values import number_in
from twoec.graph import Digraph
from twoec.graph.listing import as_listing, listed_edges
from twoec.graph.naming import edge_title, given_vertex, with_labels_of
from twoec.kernels import Ints, Mask
from twoec.solvers.task import Problem, Task
from twoec.structure.overview import Structure

_YES = {"yes", "y", "true", "t", "1", "1.0", "x"}
_NO = {"no", "n", "false", "f", "0", "0.0", "", "none", "nan"}


class EdgeNumbers(tuple[int, ...]):
    """Edges to keep by their numbers, which also tell parallel copies apart."""


class Request(NamedTuple):
    weight: Any = None
    """The name of a column of numbers."""
    keep: Any = None
    """Edges as `as_listing` takes them, `EdgeNumbers`, or the name of a column of yes and no."""
    terminals: Any = None
    """Labels or names."""
    each_scc: bool = False
    keep_column: str = ""
    """A column of yes and no, which marks edges to keep besides those of `keep`."""
    problem: str = ""
    """The key of the problem that a plan solves. Elsewhere the solver implies the problem."""

    def task(self, graph: Digraph, problem: Problem) -> Task:
        weights = None if self.weight is None else weights_of(graph, self.weight)
        keep = None if self.keep is None else edges_to_keep(graph, self.keep, weights)
        if self.keep_column:
            keep = _marked(graph, self.keep_column) | (False if keep is None else keep)
        terminals = (
            None if self.terminals is None else _terminals(graph, self.terminals, problem, self.each_scc)
        )
        return Task(graph.arcs, problem, weights, keep, terminals, self.each_scc)


def numeric_columns(graph: Digraph) -> list[str]:
    return [name for name, column in graph.edge_columns.items() if column.dtype.kind in "if"]


def _edge(graph: Digraph, e: int) -> str:
    street = edge_title(graph, e)
    return f"{graph.name(graph.arcs.tail[e])} → {graph.name(graph.arcs.head[e])}" + f" ({street})" * bool(
        street
    )


def weights_of(graph: Digraph, name: Any) -> np.ndarray:
    if not any(isinstance(name, type(each)) and name == each for each in graph.edge_columns):
        if not graph.m:
            return np.zeros(0)
        numeric = numeric_columns(graph)
        remedy = (
            f"Its numeric columns are {listed(map(str, numeric), 20)}."
            if numeric
            else "It has no numeric column."
        )
        raise GraphError(f"The graph's edges have no column {name!r} to take the weights from. {remedy}")
    column = graph.edge_columns[cast(str, name)]
    weights = column.data
    if weights.dtype.kind not in "if":
        weights = np.array([_number(value) for value in column.tolist()], float)
    if (is_bad := column.mask | ~np.isfinite(weights) | (weights < 0)).any():
        e, others = int(is_bad.argmax()), int(np.count_nonzero(is_bad)) - 1
        value = column.tolist()[e]
        fault = f"no {name!r}" if value is None or value != value else f"{value!r} as its {name!r}"
        raise GraphError(
            f"The edge {_edge(graph, e)} has {fault}{f', and {others:,} more are faulty too' * bool(others)}. "
            "A weight must be a number, 0 or more. Correct it, or choose another column."
        )
    if weights.dtype.kind == "f" and weights.max(initial=0) > 1e300 / max(1, graph.m):
        raise GraphError(f"The weights in {name!r} are too large to add up. Divide them by a common factor.")
    return weights


def _number(value: Any) -> float | None:
    """osmnx and others hand numbers over as text."""
    if isinstance(value, str):
        return number_in(value)
    try:
        return float(value) if isinstance(value, Real) or hasattr(value, "is_finite") else None
    except OverflowError:
        return None


def edges_to_keep(graph: Digraph, keep: Any, weights: np.ndarray | None) -> Mask:
    if isinstance(keep, str):
        return _marked(graph, keep)
    if isinstance(keep, EdgeNumbers):
        return np.isin(np.arange(graph.m), keep)
    lightest_first = np.arange(graph.m) if weights is None else np.argsort(weights, kind="stable")
    kept, unmatched = listed_edges(graph, with_labels_of(graph, as_listing(keep, graph)), lightest_first)
    if stray := next((row for row in unmatched if row.why != "too often"), None):
        u, v = map(graph.number, stray.pair)
        tail, head = graph.name(u), graph.name(v)
        if stray.why == "no copy":
            raise GraphError(
                f"The graph has several edges {tail} → {head}, but none with {stray.cells} to keep. "
                "Correct that row, or give only its ends to keep the lightest."
            )
        has_opposite = ((graph.arcs.tail == v) & (graph.arcs.head == u)).any()
        hint = f"It has only {head} → {tail}." if has_opposite else "Check both ends."
        raise GraphError(f"The graph has no edge {tail} → {head} to keep. {hint}")
    return kept


def yes_no_columns(graph: Digraph) -> list[str]:
    return [name for name in graph.edge_columns if set(_words(graph, name)) <= _YES | _NO]


def _words(graph: Digraph, name: str) -> list[str]:
    return [str(value).strip().lower() for value in graph.edge_columns[name].tolist()]


def _marked(graph: Digraph, name: str) -> Mask:
    if name not in graph.edge_columns:
        fitting = yes_no_columns(graph)
        remedy = (
            f"Its columns of yes and no are {listed(map(str, fitting))}."
            if fitting
            else "List the edges instead."
        )
        raise GraphError(f"The graph's edges have no column {name!r} that says which to keep. {remedy}")
    words = _words(graph, name)
    if odd := [e for e, word in enumerate(words) if word not in _YES and word not in _NO]:
        raise GraphError(
            f"The edge {_edge(graph, odd[0])} has {words[odd[0]]!r} as its {name!r}. "
            "A column of edges to keep must say yes or no, true or false, or 1 or 0."
        )
    return np.array([word in _YES for word in words], np.bool_)


def _terminals(graph: Digraph, labels: Any, problem: Problem, each_scc: bool) -> Ints:
    if not problem.takes_terminals:
        raise GraphError(f"{problem.title} takes no terminals. Leave them out, or choose the problem B or F.")
    if isinstance(labels, str | bytes) or not np.iterable(labels):
        raise GraphError(f"The terminals must be a list of vertices, not {labels!r}.")
    terminals = np.array(list(dict.fromkeys(given_vertex(graph, label) for label in labels)), np.int32)
    if not len(terminals):
        raise GraphError(
            "The list of terminals is empty. Name the vertices that matter, or leave the option out."
        )
    part = graph.arcs.strong_components().of[terminals]
    if not each_scc and (part != part[0]).any():
        one, other = graph.name(terminals[0]), graph.name(terminals[(part != part[0]).argmax()])
        raise GraphError(
            f"The terminals {one} and {other} cannot reach each other both ways, even with every edge. "
            + (
                NO_CYCLE
                if Structure(graph.arcs).has_no_cycle
                else "Leave one of them out, or add edges first."
            )
        )
    return terminals
