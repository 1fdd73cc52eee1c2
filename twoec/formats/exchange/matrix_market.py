"""Matrix Market, through scipy. An entry in row u and column v that is not zero is the edge u → v."""

import io
import re

import numpy as np

from twoec.errors import GraphError
from twoec.formats.edges import RawEdges
from twoec.formats.labels import edge_lines, numbered, numerals, relabelled, weight_column, weights
from twoec.formats.text import limits
from twoec.formats.text.source import Source
from twoec.formats.text.wording import counted, excerpt
from twoec.formats.values import are_whole
from twoec.graph import Columns, Digraph

_BANNER = re.compile(
    r"\s*+%++\s?MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|(?:unsigned-)?integer|complex|pattern)\s+"
    r"(general|symmetric|skew-symmetric|hermitian)",
    re.IGNORECASE,
)
_SIZE_LINE = re.compile(rb"(?:\s|%.*+)*+(.*)")
_SIZES = re.compile(r"(\d{1,40})\s+(\d{1,40})(?:\s+(\d{1,40}))?", re.ASCII)
_MEND = "Mend the file, or download it again."


def _sizes(line: int, text: str, is_sparse: bool) -> tuple[int, int]:
    """The vertices that the size line declares, and the entries that must follow it at least."""
    if not (sizes := _SIZES.fullmatch(text)) or is_sparse != bool(sizes[3]) or not int(sizes[1]):
        wanted = "ROWS COLUMNS" + " ENTRIES" * is_sparse
        raise GraphError(f"Line {line} should give the size as `{wanted}`, not {excerpt(text)}. {_MEND}")
    n, columns = int(sizes[1]), int(sizes[2])
    limits.check_vertices(max(n, columns))
    if n != columns:
        raise GraphError(
            f"Line {line} declares {n:,} rows and {columns:,} columns. A digraph's matrix is square."
        )
    if not is_sparse:
        limits.check_matrix(n)
        return n, n * (n - 1) // 2
    limits.check_edges(int(sizes[3]))
    limits.check_declared(n, int(sizes[3]))
    return n, int(sizes[3])


def read(source: Source) -> RawEdges:
    from scipy import io as scipy_io
    from scipy import sparse

    if not (banner := _BANNER.match(source.head)):
        raise GraphError(
            "Line 1 is no Matrix Market banner. Write it as `%%MatrixMarket matrix coordinate pattern general`, "
            "or read the file as an edge list."
        )
    layout, field, symmetry = (word.lower() for word in banner.groups())
    is_sparse = layout == "coordinate"
    text = source.utf8.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    start, end = next(_SIZE_LINE.finditer(text)).span(1)
    line, body = 1 + text.count(b"\n", 0, start), re.sub(rb"%.*", b"", text[end:])
    n, entries = _sizes(line, text[start:end].decode().strip(), is_sparse)
    if entries > (lines := body.count(b"\n")):
        raise GraphError(
            f"Line {line} declares more entries than the {lines:,} lines after it. It is cut short."
        )
    # As general, a symmetric matrix keeps the order of its entries. As real, 0.5 is not rounded to no edge.
    is_undirected = is_sparse and symmetry == "symmetric"
    kind = f"{layout} {'real' if 'integer' in field else field} {'general' if is_undirected else symmetry}"
    opening = f"%%MatrixMarket matrix {kind}\n" + "%\n" * (line - 2) + f"{n} {n}" + f" {entries}" * is_sparse
    try:
        matrix = scipy_io.mmread(io.BytesIO(opening.encode() + body + b"\n"), spmatrix=False)
    except (ValueError, OverflowError, RuntimeError) as error:
        cause = str(error).rstrip(".")
        raise GraphError(f"This is not a valid Matrix Market file. {cause}. {_MEND}") from None
    matrix = sparse.coo_array(matrix)
    is_edge = matrix.data != 0
    if zeros := len(is_edge) - int(np.count_nonzero(is_edge)):
        source.notices.append(
            f"No edge was read for {counted(zeros, 'entry', 'entries')} with the value zero."
        )
    labels = relabelled(numerals(n), b"\n" + text[:start])
    tail, head = (ends[is_edge] for ends in matrix.coords)
    columns = Columns() if field == "pattern" else _weights(matrix.data[is_edge], field)
    edges = RawEdges(labels, tail, head, is_declared=True, edge_columns=columns)
    return edges.undirected() if is_undirected else edges


def _weights(values: np.ndarray, field: str) -> Columns:
    if field == "complex":
        values = values.astype(str).astype(object)
    elif "integer" in field and are_whole(values).all():
        values = values.astype(np.int64)
    return Columns({"weight": values})


def held_weight(graph: Digraph) -> str | None:
    return weight_column(graph, lambda values: values != 0)  # a zero is no edge


def write(graph: Digraph) -> bytes:
    (numbers, comments), name = numbered(graph, "%"), held_weight(graph)
    field = "pattern" if name is None else "real" if graph.edge_columns[name].dtype.kind == "f" else "integer"
    opening = f"%%MatrixMarket matrix coordinate {field} general\n{comments}{graph.n} {graph.n} {graph.m}\n"
    return opening.encode() + edge_lines(graph, numbers, extras=weights(graph, name))
