"""The numbers that a format gives an edge without naming them, such as DIMACS's or a matrix's weights."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from twoec.graph import Digraph


def weight_column(graph: Digraph, can_hold: Callable[[np.ndarray], Any] = np.isfinite) -> str | None:
    """The column for a format with one number an edge: weight, or else the only numeric one that is no id.

    None if it has a blank, or a value for which `can_hold` is false.
    """
    columns = graph.edge_columns
    numeric = {name: str(name).lower() for name in columns if columns[name].dtype.kind in "iuf"}
    names = ["weight"] if "weight" in numeric else [name for name in numeric if numeric[name] == "weight"]
    names = names or [name for name in numeric if numeric[name] not in ("id", "key")]
    if len(names) != 1 or columns[names[0]].mask.any():
        return None
    values = columns[names[0]].data
    return names[0] if np.isfinite(values).all() and can_hold(values).all() else None


def value_names(count: int) -> list[str]:
    """For values that a file gives an edge without naming them."""
    return [f"value {place}" if place > 1 else "weight" for place in range(1, count + 1)]


def are_whole(values: np.ndarray) -> np.ndarray:
    """Which values are whole numbers that a float holds exactly."""
    return np.logical_and(values == np.round(values), np.abs(values) <= 1 << 53)  # type: ignore[no-any-return]


def weights(graph: Digraph, name: str | None, dtype: type | None = None) -> Iterator[str] | None:
    """The text after each edge's ends, if there is a column for it."""
    if name is None:
        return None
    return (f" {value}" for value in np.asarray(graph.edge_columns[name].data, dtype).tolist())
