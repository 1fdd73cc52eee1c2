"""How much input the readers accept."""

import re

import numpy as np

from twoec.errors import GraphError
from twoec.stopping import checkpoint

MAX_EDGES = 20_000_000
MAX_VERTICES = 20_000_000
MAX_BYTES = 1_000_000_000
"""After unpacking."""
MAX_LINE_LENGTH = 1_000_000
MAX_DEPTH = 100
"""Of brackets or elements within each other."""
MAX_DOCUMENT_BYTES = 200_000_000
"""For formats whose parsers build the whole document in memory, at many times its size."""
MAX_MATRIX_VERTICES = 5_000
MAX_CELLS = 50_000_000
"""On a sheet, empty ones included; and the values in a JSON file."""
MAX_LONE_VERTICES = 1_000_000
"""That a header may declare beyond those which its edges could join."""
MAX_CONTAINERS = 15_000_000
"""The arrays and objects of JSON, or the elements of XML."""
MAX_SHEET_ROWS = 1_048_576
MAX_COLUMNS = 16_384
MAX_SETTINGS = 500_000
"""XML tags in a part of a workbook that holds no cells, such as its styles."""
MAX_SWELLING = 100
"""How many times larger a workbook may be when unpacked. Real sheets swell 5 to 30 times."""
SPARE_LINES = 10_000
"""Room for comments and empty lines where lines are counted in place of edges."""

_CELLS_AN_EDGE, _CONTAINERS_AN_EDGE = 50, 10
"""These tie two more limits to MAX_EDGES, so that they fall when a server lowers it."""
_SPARE_ITEMS = 1_000_000
_SPARE_BYTES = 10_000_000
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


class PastLimit(GraphError):
    """The file is too large. Unlike other errors, this is no reason to try it in another format."""


def lower_to(edges: int, size: int) -> None:
    """For the rest of this process."""
    global MAX_EDGES, MAX_VERTICES, MAX_BYTES
    MAX_EDGES, MAX_VERTICES, MAX_BYTES = min(MAX_EDGES, edges), min(MAX_VERTICES, edges), min(MAX_BYTES, size)


def _check(count: int, limit: int, what: str, whole: str = "graph") -> None:
    checkpoint()  # every reader counts as it goes
    if count > limit:
        raise PastLimit(
            f"The {whole} has more than {limit:,} {what}, which is the limit. Use a smaller part of it."
        )


def check_edges(count: int) -> None:
    _check(count, MAX_EDGES, "edges")


def check_vertices(count: int) -> None:
    _check(count, MAX_VERTICES, "vertices")


def check_declared(vertices: int, edges: int) -> None:
    """Refuse a header that stands for millions of vertices without edges, before their labels are made."""
    check_vertices(vertices)
    if vertices - 2 * edges > MAX_LONE_VERTICES:
        raise PastLimit(
            f"The file declares {vertices:,} vertices, and more than {MAX_LONE_VERTICES:,} of them have no edge, "
            "which is the limit. Correct that number, or save the graph as an edge list."
        )


def check_matrix(vertices: int) -> None:
    if vertices > MAX_MATRIX_VERTICES:
        raise PastLimit(
            f"A full matrix may have {MAX_MATRIX_VERTICES:,} vertices at most. Save the graph as an edge list."
        )


def check_cells(count: int, what: str = "cells on a sheet, empty ones included") -> None:
    _check(count, min(MAX_CELLS, _CELLS_AN_EDGE * (MAX_EDGES + SPARE_LINES)), what, "file")


def check_width(columns: int) -> None:
    _check(columns, MAX_COLUMNS, "columns", "table")


def check_sheet(rows: int, columns: int, cells: int) -> None:
    _check(rows, MAX_SHEET_ROWS, "rows", "sheet")
    check_rows(rows)
    check_width(columns)
    check_cells(cells)


def check_workbook(packed: int, unpacked: int) -> None:
    check_document(unpacked, "a workbook, unpacked")
    check_size(unpacked)
    if unpacked > MAX_SWELLING * packed + _SPARE_BYTES:
        raise PastLimit(
            f"The workbook is more than {MAX_SWELLING} times larger when unpacked, which is the limit. "
            "Save the sheet as CSV."
        )


def check_workbook_part(tags: int, size: int, has_cells: bool) -> None:
    if tags > MAX_SETTINGS + has_cells * size // 6:
        raise PastLimit(
            f"The workbook has more than {MAX_SETTINGS:,} styles, names or empty cells, which is the limit. "
            "Save the sheet as CSV."
        )


def check_containers(count: int, size: int, what: str) -> None:
    """A parser spends time and memory on each container, even an empty one."""
    _check(count, min(MAX_CONTAINERS, _CONTAINERS_AN_EDGE * (MAX_EDGES + SPARE_LINES)), what, "file")
    check_density(count, size, what, bytes_each=10)


def check_density(count: int, size: int, what: str, bytes_each: int) -> None:
    """Millions of different edges need long labels, so a real file of `size` bytes has room for only so many items."""
    _check(count, _SPARE_ITEMS + size // bytes_each, f"{what} in {size:,} bytes", "file")


def check_rows(count: int) -> None:
    """Refuse a list of edges by its length, before any time is spent on parsing it."""
    _check(count - SPARE_LINES, MAX_EDGES, "rows of edges")


def check_words(count: int) -> None:
    _check(count - SPARE_LINES, MAX_EDGES, "words in its lists of successors", "file")


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise PastLimit(
            f"The file is larger than {MAX_BYTES / 1e9:g} GB when unpacked, which is the limit. "
            "Use a smaller part of the graph."
        )


def check_lines(lines: int, size: int) -> None:
    """Refuse a text of any format that has more lines than vertices and edges can fill."""
    check_rows(lines - MAX_VERTICES)
    _check(2 * lines - size, MAX_LONE_VERTICES, "empty lines", "file")  # any other line takes two bytes


def too_deep() -> PastLimit:
    return PastLimit(
        f"The file is nested more than {MAX_DEPTH} levels deep, which is the limit. "
        "Export the graph without its groups or attributes."
    )


def check_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise too_deep()


def check_brackets(utf8: bytes, strings: re.Pattern[bytes]) -> None:
    """Refuse deep nesting before a recursive parser meets it. Brackets within `strings` do not count."""
    brackets = np.frombuffer(strings.sub(b"", utf8).translate(None, _NOT_BRACKETS), np.uint8)
    # Both opening brackets have bit 1 set, and neither closing one has.
    check_depth(int(np.cumsum((brackets & 2).astype(np.int8) - 1, dtype=np.int32).max(initial=0)))


def check_document(size: int, kind: str) -> None:
    if size > MAX_DOCUMENT_BYTES:
        raise PastLimit(
            f"The file is larger than {MAX_DOCUMENT_BYTES // 10**6} MB, which is the limit for {kind}. "
            f"Save it as an edge list or CSV, which may have up to {MAX_BYTES / 1e9:g} GB."
        )
