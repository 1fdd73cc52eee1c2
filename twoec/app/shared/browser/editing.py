"""The document to the editor in the browser, as a sketch and as an edge list; and its operations back."""

from collections.abc import Sequence

import numpy as np

from twoec.app.shared.state import visitor
from twoec.app.shared.state.visitor import Visitor
from twoec.drawing.render.payload import Json
from twoec.graph import Columns, naming
from twoec.graph.earth import geometry_column


def _items(ids: np.ndarray, columns: Columns, **members: Sequence[object]) -> list[Json]:
    """One object for each vertex or edge, with its cells as text. A street's geometry is left out."""
    course = geometry_column(columns)
    texts = {
        str(name): ["" if cell is None else str(cell) for cell in columns[name].tolist()]
        for name in columns
        if name != course
    }
    return [
        {
            "id": key,
            "cells": {name: texts[name][i] for name in texts},
            **{name: members[name][i] for name in members},
        }
        for i, key in enumerate(ids.tolist())
    ]


def sketch_data(me: Visitor) -> Json:
    """See player/editor/sketch.js."""
    document, (_, points, floating, _) = me.document, me.space.whole_placement
    graph, ids = document.graph, document.current.ids
    names = [naming.vertex_title(graph, v) for v in range(graph.n)]
    places = {"at": points.tolist(), "floating": floating.tolist(), "label": list(map(str, graph.labels))}
    tail, head = (ids.vertices[ends].tolist() for ends in graph.arcs[1:])
    return {
        "vertices": _items(ids.vertices, graph.vertex_columns, name=names, **places),
        "edges": _items(ids.edges, graph.edge_columns, tail=tail, head=head),
        "start": graph.n and int(ids.vertices[graph.start]),
        "viewId": me.space.view_id,
        "applied": document.applied,
        "canUndo": document.can_travel(-1),
        "canRedo": document.can_travel(1),
        "error": document.remarks.get("error"),
    }


def list_data(me: Visitor) -> Json:
    """See player/editor/edge-list.js. A text that was refused stays, to be mended."""
    document = me.document
    key, listing = document.listing()
    return {"key": key, "text": listing.text, "applied": document.applied} | (document.refused or {})


def apply(operations: list[Json]) -> None:
    with visitor.current().editing() as document:
        document.apply(operations)
