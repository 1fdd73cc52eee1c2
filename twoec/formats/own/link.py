"""A graph as text for a URL. docs/formats.md describes it."""

import base64
import json
import re
import zlib
from typing import NamedTuple

import numpy as np

from twoec.errors import GraphError
from twoec.formats.edges import to_digraph
from twoec.formats.own import json_columns, json_question, saved
from twoec.formats.readings import Options
from twoec.formats.text.json_text import parse_json
from twoec.formats.text.wording import valid_text
from twoec.graph import Columns, Digraph

VERSION = 2
"""Version 1 packed a graph in the same way, but stood in the address's query and not in its fragment."""
MAX_UNPACKED_BYTES = 2_000_000
_DAMAGED = "This link is damaged, perhaps cut short by a mail or chat program. Ask for it again, or for the saved file."


class Linked(NamedTuple):
    graph: Digraph
    title: str


def pack(graph: Digraph, title: str, columns: bool = True, most_bytes: float = np.inf) -> str:
    """With `columns=False` the text is shorter: of columns, keys and data, it has what the question needs.

    The text is empty if it would unpack to `most_bytes` or more.
    """
    labels = list(map(str, graph.labels))
    document: dict[str, object] = {
        "title": title,
        "labels": labels,
        "names": graph.names and list(graph.names),
        "xy": None if graph.positions is None else list(map(saved.plain_numbers, graph.positions.T.tolist())),
        "edges": np.stack([graph.arcs.tail, graph.arcs.head]).tolist(),
        "start": graph.start,
    }
    if graph.floating is not None and graph.floating.any():
        document["floating"] = np.flatnonzero(graph.floating).tolist()
    question = json_question.members_of(graph, labels)
    if not columns:
        wanted = [question.get("question", {}).get(name) for name in ("weight", "keep_column")]
        needed = {name: each for name, each in graph.edge_columns.items() if name in wanted}
        graph = Digraph(graph.labels, graph.arcs, edge_columns=Columns(needed))
    document |= json_columns.members_of(graph) | question
    content = json.dumps(document, separators=(",", ":")).encode()
    if len(content) >= most_bytes:
        return ""
    return f"{VERSION}.{base64.urlsafe_b64encode(zlib.compress(content)).decode().rstrip('=')}"


def unpack(text: str, most_bytes: int = MAX_UNPACKED_BYTES) -> Linked:
    parts = re.match(r"([1-9]\d{0,5})\.([\w-]*)", text, re.ASCII)
    if parts and int(parts[1]) > VERSION:
        raise GraphError("This link was made by a newer twoec. Upgrade twoec to open it.")
    if not parts:
        raise GraphError(_DAMAGED)
    try:
        stream = zlib.decompressobj()
        content = stream.decompress(base64.urlsafe_b64decode(parts[2] + "=="), most_bytes)
        if not stream.eof:
            raise GraphError(_DAMAGED)
        document = parse_json(content)
        return Linked(_graph(document), valid_text(document["title"])[:200])
    except (ValueError, TypeError, LookupError, zlib.error):
        raise GraphError(_DAMAGED) from None


def _graph(document: dict) -> Digraph:
    """Rewrites the link as a saved graph and reads that, so one reader checks both for damage."""
    labels = dict(enumerate(document["labels"]))
    if not labels:
        return Digraph.from_edges([])
    vertices = [{"label": label} for label in labels.values()]
    details = zip(("name", "x", "y"), [document["names"], *(document["xy"] or [])], strict=False)
    for key, values in details:
        for vertex, value in zip(vertices, values or [None] * len(labels), strict=True):
            vertex[key] = value
    for v in document.get("floating", ()):
        vertices[v]["floating"] = True
    as_saved = document | {
        "format": "twoec",
        "version": 1,
        "vertices": vertices,
        "edges": [[labels[u], labels[v]] for u, v in zip(*document["edges"], strict=True)],
        "start": labels[document["start"]],
    }
    return to_digraph(saved.from_document(as_saved), Options())
