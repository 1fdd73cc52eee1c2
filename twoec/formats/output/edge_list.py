"""Writing plain edge lists, which hold only pairs."""

import numpy as np

from twoec.errors import GraphError
from twoec.formats.choice import chosen_format
from twoec.formats.labels import edge_lines, isolated_vertices, text_labels
from twoec.formats.tables.edgelist import HEADER, KEEPS_COPIES, Text
from twoec.formats.tables.freeform import word_for
from twoec.formats.text.source import Source
from twoec.graph import Digraph


def write(graph: Digraph) -> bytes:
    """`a b` for each edge, then each isolated vertex on a line of its own."""
    words = list(map(word_for, text_labels(graph)))
    text = edge_lines(graph, words) + "".join(f"{words[v]}\n" for v in isolated_vertices(graph)).encode()
    if graph.has_parallel_edges():
        return f"# {HEADER}{KEEPS_COPIES}\n".encode() + text
    return f"# {HEADER}\n".encode() + text if _misleads(graph, Source(text).holding(text)) else text


def _misleads(graph: Digraph, source: Source) -> bool:
    """Whether the first edges might pass for a header, a title or another format."""
    try:
        is_other = chosen_format(source) != ("edgelist", source) or "sep=" in source.head[:5].lower()
    except GraphError:
        return True
    title, header, *_ = Text(source).parts
    ends = np.stack(graph.arcs[1:])
    is_first_edge_apart = graph.m > 3 and np.isin(ends, ends[:, 0]).sum() == 2
    return bool(is_other or title or header or is_first_edge_apart)


def held_weight(graph: Digraph) -> None:
    """The format holds only pairs."""
