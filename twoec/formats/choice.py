"""Choosing a file's format: as asked, or by its signature, its suffix or a mark. Otherwise the user is asked."""

import re

from twoec.errors import GraphError
from twoec.formats.lists.doubts import doubt_on_edge_list
from twoec.formats.marks import MARKS, SIGNATURES, first_proven
from twoec.formats.readings import AmbiguousFile, Reading, VertexTable
from twoec.formats.registry import READABLE, Format, by_suffix, format_named
from twoec.formats.tables import vertices
from twoec.formats.text.foreign import refuse_foreign_bytes, refuse_foreign_text
from twoec.formats.text.source import Source, suffix_of

_READINGS = {
    "edgelist": "one edge a line",
    "adjlist": "a vertex and its successors on each line",
    "counted": "edges under the numbers of vertices and edges",
}
_FENCE = re.compile(rb"(?ms)^ {0,3}(```|~~~)[\w-]*+[ \t\r]*+\n(.*?)^ {0,3}\1[ \t\r]*+$")


def chosen_format(source: Source, file_name: str) -> tuple[Format, Source]:
    """The format to read in, and the content to read, which may have been cut out of Markdown."""
    options, suffix = source.options, suffix_of(file_name)
    named = None if suffix == ".txt" else by_suffix(suffix)
    if options.format is not None:
        named = format_named(options.format)
    if SIGNATURES["xlsx"](source) or (named is READABLE["xlsx"] and source.data.startswith(b"PK")):
        return READABLE["xlsx"], source
    refuse_foreign_bytes(source.data, "" if named else suffix)
    if named and options.format:
        return named, source
    source.head  # noqa: B018 (bytes that are no text are refused here, and not taken for a missing mark)
    if signed := first_proven(SIGNATURES, source):
        return READABLE[signed], source
    if block := _code_block(source):
        return chosen_format(block, file_name)
    if re.match(vertices.DIMACS, source.head) or re.match(vertices.TNTP, source.head):
        raise VertexTable
    refuse_foreign_text(source.head, "" if named else suffix)
    if named and not named.is_rows:
        return named, source
    rows = named or READABLE["edgelist"]
    if options.columns is not None or options.header is not None or options.direction is not None:
        return rows, source
    # A matrix is a table too, so a suffix such as .csv does not tell it from a list of edges.
    marks = {name: MARKS[name] for name in ("edgelist", "matrix")} if named else MARKS
    if marked := first_proven(marks, source):
        return rows if marked == "edgelist" else READABLE[marked], source
    if doubt := doubt_on_edge_list(source, is_named=named is not None):
        cause, formats = doubt
        readings = [Reading(_READINGS[name], format=name) for name in formats]
        raise AmbiguousFile(cause, readings) if readings else GraphError(cause)
    return rows, source


def _code_block(source: Source) -> Source | None:
    """The first block of code, if the text is Markdown. Its lines keep their numbers."""
    block = ("```" in source.head or "~~~" in source.head) and _FENCE.search(source.utf8)
    # A fence may also stand within a quoted cell.
    if not block or source.utf8.count(b'"', 0, block.start()) % 2:
        return None
    source.notices.append("The file is Markdown; only its first block of code was read.")
    return source.holding(b"\n" * source.utf8.count(b"\n", 0, block.start(2)) + block[2])
