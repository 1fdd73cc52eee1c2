"""How much input the readers accept."""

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
_USE_A_PART, _AS_CSV = "Use a smaller part of it.", "Save the sheet as CSV."
_DATA = "cells of data (a column has one for each edge or vertex, even where it is blank)"


class PastLimit(GraphError):
    """The file is too large. Unlike other errors, this is no reason to try it in another format."""


def lower_to(edges: int, size: int) -> None:
    """For the rest of this process."""
    global MAX_EDGES, MAX_VERTICES, MAX_BYTES
    MAX_EDGES, MAX_VERTICES, MAX_BYTES = min(MAX_EDGES, edges), min(MAX_VERTICES, edges), min(MAX_BYTES, size)


def _check(count: int, limit: int, what: str, whole: str = "file", remedy: str = _USE_A_PART) -> None:
    checkpoint()  # Every reader counts as it goes, so this is where a reading can be cancelled.
    if count > limit:
        raise PastLimit(f"The {whole} has more than {limit:,} {what}, which is the limit. {remedy}")


def check_edges(count: int) -> None:
    _check(count, MAX_EDGES, "edges", "graph")


def check_vertices(count: int) -> None:
    _check(count, MAX_VERTICES, "vertices", "graph")


def check_rows(count: int, what: str = "rows of edges") -> None:
    """Refuse a list of edges by its length, before any time is spent on parsing it."""
    _check(count - SPARE_LINES, MAX_EDGES, what)


def check_declared(vertices: int, edges: int) -> None:
    """Refuse a header that stands for millions of vertices without edges, before their labels are made."""
    check_vertices(vertices)
    remedy = f"It declares {vertices:,}; correct that number, or save the graph as an edge list."
    _check(vertices - 2 * edges, MAX_LONE_VERTICES, "vertices that have no edge", remedy=remedy)


def check_matrix(vertices: int) -> None:
    _check(vertices, MAX_MATRIX_VERTICES, "vertices", "full matrix", "Save the graph as an edge list.")


def check_cells(count: int, what: str = _DATA) -> None:
    _check(count, min(MAX_CELLS, _CELLS_AN_EDGE * (MAX_EDGES + SPARE_LINES)), what)


def check_width(columns: int) -> None:
    _check(columns, MAX_COLUMNS, "columns", "table")


def check_sheet(rows: int, columns: int, cells: int) -> None:
    _check(rows, MAX_SHEET_ROWS, "rows", "sheet")
    check_rows(rows)
    check_width(columns)
    check_cells(cells, "cells on a sheet, empty ones included")


def check_workbook(packed: int, unpacked: int) -> None:
    check_document(unpacked, "a workbook, unpacked")
    check_size(unpacked)
    if unpacked > MAX_SWELLING * packed + _SPARE_BYTES:
        raise PastLimit(
            f"The workbook is more than {MAX_SWELLING} times larger when unpacked, which is the limit. {_AS_CSV}"
        )


def check_settings(tags: int) -> None:
    _check(tags, MAX_SETTINGS, "styles, names or empty cells", "workbook", _AS_CSV)


def check_containers(count: int, size: int, what: str) -> None:
    """A parser spends time and memory on each container, even an empty one."""
    _check(count, min(MAX_CONTAINERS, _CONTAINERS_AN_EDGE * (MAX_EDGES + SPARE_LINES)), what)
    check_density(count, size, what, bytes_each=10)


def check_density(count: int, size: int, what: str, bytes_each: int) -> None:
    """Millions of different edges need long labels, so a real file of `size` bytes has room for only so many items."""
    _check(count, _SPARE_ITEMS + size // bytes_each, f"{what} in {size:,} bytes")


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise PastLimit(
            f"The file is larger than {MAX_BYTES / 1e9:g} GB when unpacked, which is the limit. {_USE_A_PART}"
        )


def check_lines(lines: int, size: int) -> None:
    """Refuse a text of any format that has more lines than vertices and edges can fill."""
    check_rows(lines - MAX_VERTICES)
    _check(2 * lines - size, MAX_LONE_VERTICES, "empty lines")  # any other line takes two bytes


def too_deep() -> PastLimit:
    return PastLimit(
        f"The file is nested more than {MAX_DEPTH} levels deep, which is the limit. "
        "Export the graph without its groups or attributes."
    )


def check_document(size: int, kind: str) -> None:
    if size > MAX_DOCUMENT_BYTES:
        raise PastLimit(
            f"The file is larger than {MAX_DOCUMENT_BYTES // 10**6} MB, which is the limit for {kind}. "
            f"Save it as an edge list or CSV, which may have up to {MAX_BYTES / 1e9:g} GB."
        )
