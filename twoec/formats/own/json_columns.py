"""Columns, keys and the graph's own data in saved graphs and share links. docs/formats.md describes them."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from twoec.errors import GraphError
from twoec.formats.own.json_question import QUESTION
from twoec.formats.text.wording import excerpt, valid_text
from twoec.graph import Columns, Digraph
from twoec.graph.columns import column_of

_DTYPES = {"float": np.float64, "int": np.int64, "bool": np.bool_, "any": np.object_}
_TYPE_NAMES = {dtype: name for name, dtype in _DTYPES.items()}
# JSON has no numbers for these. They are spelled as both Python's float and JavaScript's Number read them.
_NOT_FINITE = {"nan": "NaN", "inf": "Infinity", "-inf": "-Infinity"}
# A list nested deeper than this becomes text, which keeps the document well within the reader's limit.
_DEEPEST = 16


def members_of(graph: Digraph) -> dict[str, Any]:
    """Only the members for which the graph has something."""
    members = {
        "edge_columns": written(graph.edge_columns),
        "vertex_columns": written(graph.vertex_columns),
        "edge_keys": graph.edge_keys is not None and plain(graph.edge_keys.tolist()),
        "graph_data": plain(
            {name: each for name, each in (graph.graph_data or {}).items() if name != QUESTION}
        ),
    }
    return {name: value for name, value in members.items() if value}


def written(columns: Columns) -> list[dict[str, Any]]:
    entries: dict[str, dict[str, Any]] = {}
    for given_name, column in columns.items():
        name, values = valid_text(given_name), column.tolist()
        while name in entries:  # A DataFrame may have both 1 and "1" as names.
            name += "_"
        if column.dtype.kind == "O":
            values = list(map(plain, values))
        elif column.dtype.kind == "f":
            for row in np.flatnonzero(~np.isfinite(column.filled(0))).tolist():
                values[row] = _NOT_FINITE[repr(values[row])]
        entries[name] = {"name": name, "type": _TYPE_NAMES.get(column.dtype.type, "any"), "values": values}
    return list(entries.values())


def plain(value: Any, depth: int = 0) -> Any:
    """The nearest value that JSON and UTF-8 can hold. A date, a geometry or the like becomes its text."""
    if isinstance(value, np.ndarray | np.number | np.bool_):
        value = value.tolist()
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, float):
        # Among text, NaN is how pandas marks a missing value.
        return None if math.isnan(value) else _NOT_FINITE.get(repr(float(value)), float(value))
    if depth < _DEEPEST and isinstance(value, list | tuple | set | frozenset):
        return [plain(item, depth + 1) for item in value]
    if depth < _DEEPEST and isinstance(value, Mapping):
        return {valid_text(key): plain(item, depth + 1) for key, item in value.items()}
    return valid_text(value)


def columns_in(document: dict[str, Any], member: str, rows: int) -> Columns:
    """The columns in one member of a document, or a GraphError that says what is wrong with them."""
    entries, columns = document.get(member, []), {}
    if not isinstance(entries, list):
        raise GraphError(f'"{member}" must be a list')
    for position, entry in enumerate(entries, 1):
        name = entry.get("name") if isinstance(entry, dict) else None
        if not isinstance(name, str) or (name := valid_text(name)) in columns:
            raise GraphError(f'column {position} of "{member}" has no name of its own')
        subject, kind, values = f"the column {excerpt(name)}", entry.get("type"), entry.get("values")
        if not isinstance(kind, str) or kind not in _DTYPES:
            raise GraphError(f"the type of {subject} is none of {', '.join(_DTYPES)}")
        if not isinstance(values, list) or len(values) != rows:
            raise GraphError(f"{subject} needs one value for each {member.removesuffix('_columns')}")
        if (column := _read(values, kind)) is None:
            raise GraphError(f"{subject} has a value that does not fit its type, {kind}")
        columns[name] = column
    return Columns(columns)


def _read(values: list[Any], kind: str) -> np.ndarray | None:
    if kind == "any":
        objects = np.fromiter(map(plain, values), object, len(values))
        return np.ma.MaskedArray(objects, np.fromiter((value is None for value in objects), bool))
    if kind == "float":
        with suppress(OverflowError):
            values = [float(v) if type(v) is int or v in _NOT_FINITE.values() else v for v in values]
    column = column_of(values)
    if not column.count():
        return np.ma.MaskedArray(np.zeros(len(values), _DTYPES[kind]), True)
    return column if column.dtype == _DTYPES[kind] else None
