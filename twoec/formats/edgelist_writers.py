"""Writing edge lists, CSV and TSV."""

import codecs

from twoec.errors import GraphError
from twoec.formats.delimited import cell_for
from twoec.formats.foreign import foreign_by_text
from twoec.formats.freeform import word_for
from twoec.formats.labels import edge_lines, isolated_vertices, text_labels
from twoec.formats.sniffing import sniff
from twoec.formats.source import Source
from twoec.formats.wording import counted, excerpt
from twoec.graph import Digraph


def write_words(graph: Digraph) -> bytes:
    """`a b` for each edge, then each isolated vertex on a line of its own."""
    words = list(map(word_for, text_labels(graph)))
    text = edge_lines(graph, words, " ") + "".join(f"{words[v]}\n" for v in isolated_vertices(graph)).encode()
    return b"# source target\n" + text if _starts_misleadingly(text) else text


def _starts_misleadingly(text: bytes) -> bool:
    """Whether the first edges would pass for a header, a title or another format."""
    source = Source(text)
    layout = sniff(source, None).layout
    return bool(layout.parts.header or layout.parts.title or layout.problem or foreign_by_text(source.head))


def write_delimited(graph: Digraph, delimiter: str) -> bytes:
    labels = text_labels(graph)
    if isolated := isolated_vertices(graph):
        raise GraphError(
            f"A table of edges cannot hold a vertex without any, and the graph has "
            f"{counted(len(isolated), 'such vertex', 'such vertices')}, starting with "
            f"{excerpt(labels[isolated[0]])}. Save it as an edge list or as DIMACS."
        )
    cells = list(map(cell_for, labels))
    text = f"source{delimiter}target\n".encode() + edge_lines(graph, cells, delimiter)
    if b"\0" in text:
        raise GraphError("A table cannot hold a label with a NUL character. Save the graph as an edge list.")
    # Without the mark, Excel reads the file in the local code page.
    return text if text.isascii() else codecs.BOM_UTF8 + text
