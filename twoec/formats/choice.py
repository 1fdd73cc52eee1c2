"""Choosing a file's format: as asked, or by its signature, its suffix or a mark. Otherwise the user is asked."""

import re

from twoec.formats.lists.doubts import check_edge_list
from twoec.formats.marks import MARKS, SIGNATURES, first_proven
from twoec.formats.readings import VertexTable
from twoec.formats.registry import READABLE, Format, by_suffix, format_named
from twoec.formats.tables import vertices
from twoec.formats.text import foreign
from twoec.formats.text.source import Source, suffix_of

_FENCE = re.compile(rb"(?ms)^ {0,3}(```|~~~)[\w-]*+[ \t\r]*+\n(.*?)^ {0,3}\1[ \t\r]*+$")


def chosen_format(source: Source, file_name: str) -> tuple[Format, Source]:
    """The format to read in, and the content to read, which may have been cut out of Markdown."""
    options, suffix = source.options, suffix_of(file_name)
    if SIGNATURES["xlsx"](source):
        return READABLE["xlsx"], source
    foreign.refuse_foreign(
        foreign.BINARY, source.data[:1000].decode("latin-1"), "" if options.format else suffix
    )
    if options.format is not None:
        return format_named(options.format), source
    head, named = source.head, None if suffix == ".txt" else by_suffix(suffix)
    if signed := first_proven(SIGNATURES, source):
        return READABLE[signed], source
    # A fence may also stand within a quoted cell.
    if (block := _FENCE.search(head.encode()) and _FENCE.search(source.utf8)) and not source.utf8.count(
        b'"', 0, block.start()
    ) % 2:
        source.notices.append("The file is Markdown; only its first block of code was read.")
        return chosen_format(
            source.holding(b"\n" * source.utf8.count(b"\n", 0, block.start(2)) + block[2]), file_name
        )
    if re.match(vertices.DIMACS, head) or re.match(vertices.TNTP, head):
        raise VertexTable
    # A table may have been saved under a workbook's name.
    if named and not named.is_rows and named.name != "xlsx":
        foreign.refuse_foreign(foreign.FAILED_DOWNLOADS, head, "")
        return named, source
    foreign.refuse_foreign(foreign.TEXT, head, suffix)
    rows = named if named and named.is_rows else READABLE["edgelist"]
    if options.columns is not None or options.header is not None or options.direction is not None:
        return rows, source
    # A matrix is a table too, so a suffix such as .csv does not tell it from a list of edges.
    marks = {name: MARKS[name] for name in ("edgelist", "matrix")} if named else MARKS
    if marked := first_proven(marks, source):
        return rows if marked == "edgelist" else READABLE[marked], source
    check_edge_list(source, is_named=named is not None)
    return rows, source
