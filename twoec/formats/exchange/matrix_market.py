"""Matrix Market, through scipy. An entry in row u and column v that is not zero is the edge u → v."""

import inspect
import io
import re

import numpy as np

from twoec.errors import GraphError
from twoec.formats.edges import RawEdges
from twoec.formats.exchange.attributes import all_but, are_whole, weight_column, weights
from twoec.formats.labels import PERCENT_LABEL, edge_lines, numbered
from twoec.formats.tables.freeform import unescaped
from twoec.formats.text import limits
from twoec.formats.text.source import Source, count_lines, numbered_lines, offset_of_line
from twoec.formats.text.wording import counted, excerpt
from twoec.graph import Columns, Digraph

_BANNER = re.compile(
    r"\s*+%++\s?MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|(?:unsigned-)?integer|complex|pattern)\s+"
    r"(general|symmetric|skew-symmetric|hermitian)",
    re.IGNORECASE,
)
_SIZES = re.compile(r"(\d{1,40})\s+(\d{1,40})(?:\s+(\d{1,40}))?", re.ASCII)
_MEND = "Mend the file, or download it again."


def _opening(utf8: bytes, is_sparse: bool) -> tuple[int, int, int, dict[int, str]]:
    """The number of the size line, the vertices and entries that it declares, and the labels above it."""
    labels = {}
    for number, line in numbered_lines(utf8):
        if label := PERCENT_LABEL.match(line):
            labels[int(label[1])] = unescaped(number, label[2])
        elif (text := line.strip()) and not text.startswith("%"):
            sizes = _SIZES.fullmatch(text)
            if not sizes or is_sparse != bool(sizes[3]):
                wanted = "ROWS COLUMNS" + " ENTRIES" * is_sparse
                raise GraphError(
                    f"Line {number} should give the size as `{wanted}`, not {excerpt(text)}. {_MEND}"
                )
            n, columns = int(sizes[1]), int(sizes[2])
            limits.check_vertices(max(n, columns))
            if n != columns:
                raise GraphError(
                    f"Line {number} declares {n:,} rows and {columns:,} columns. Only a square matrix is a digraph."
                )
            if is_sparse:
                limits.check_edges(int(sizes[3]))
                limits.check_declared(n, int(sizes[3]))
            else:
                limits.check_matrix(n)
            return number, n, int(sizes[3] or 0), labels
    raise GraphError(f"The file ends before the line that gives its size. {_MEND}")


def read(source: Source) -> RawEdges:
    from scipy import io as scipy_io

    if not (banner := _BANNER.match(source.head)):
        raise GraphError(
            "Line 1 is no Matrix Market banner. Write it as `%%MatrixMarket matrix coordinate pattern general`, "
            "or read the file as an edge list."
        )
    layout, field, symmetry = (word.lower() for word in banner.groups())
    is_sparse = layout == "coordinate"
    line, n, entries, label_of = _opening(source.utf8, is_sparse)
    body = source.utf8[offset_of_line(source.utf8, line + 1) :]
    if b"\r" in body:
        body = body.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if b"%" in body:
        body = re.sub(rb"%.*", b"", body)
    if (entries if is_sparse else n * (n - 1) // 2) > (lines := count_lines(body) + 1):
        raise GraphError(
            f"Line {line} declares more entries than the {lines:,} lines after it. The file is cut short."
        )
    # As general, a symmetric matrix keeps the order of its entries. As real, 0.5 is not rounded to no edge.
    kind = f"{layout} {'real' if 'integer' in field else field} {'general' if is_sparse else symmetry}"
    opening = f"%%MatrixMarket matrix {kind}\n" + "%\n" * (line - 2) + f"{n} {n}" + f" {entries}" * is_sparse
    # Newer releases of scipy warn unless they are told which kind of sparse matrix to return.
    options = {"spmatrix": False} if "spmatrix" in inspect.signature(scipy_io.mmread).parameters else {}
    try:
        matrix = (
            scipy_io.mmread(io.BytesIO(opening.encode() + b"\n" + body + b"\n"), **options) if n else None
        )
    except (ValueError, OverflowError, RuntimeError) as error:
        raise GraphError(
            f"This is not a valid Matrix Market file. {str(error).rstrip('.')}. {_MEND}"
        ) from None
    if matrix is None:
        return RawEdges([], *np.zeros((2, 0), np.int32))
    tail, head = (
        (matrix.row[matrix.data != 0], matrix.col[matrix.data != 0]) if is_sparse else np.nonzero(matrix)
    )
    if is_sparse and (zeros := entries - len(tail)):
        source.notices.append(
            f"No edge was read for {counted(zeros, 'entry', 'entries')} with the value zero."
        )
    labels = [label_of.get(v, str(v)) for v in range(1, n + 1)]
    if label_of and len(set(labels)) < n:
        raise GraphError(
            "The `% twoec-label` lines give two vertices the same label. Correct or remove them."
        )
    edges = RawEdges(labels, tail.astype(np.int32), head.astype(np.int32), is_declared=True)
    if field != "pattern":
        values = matrix.data[matrix.data != 0] if is_sparse else matrix[tail, head]
        edges = edges._replace(edge_columns=_weight_column(values, field))
    if symmetry == "general" or not is_sparse:
        return edges
    if symmetry == "symmetric" or not edges.edge_columns:
        return edges.undirected()
    # The entry across the diagonal is the negative, or the conjugate, of the one in the file.
    across = np.column_stack([values, -values if symmetry == "skew-symmetric" else values.conj()]).ravel()
    tail, head = (np.column_stack(ends).ravel().astype(np.int32) for ends in ((tail, head), (head, tail)))
    return edges._replace(tail=tail, head=head, edge_columns=_weight_column(across, field))


def _weight_column(values: np.ndarray, field: str) -> Columns:
    if field == "complex":
        values = values.astype(str).astype(object)
    elif "integer" in field and are_whole(values).all():
        values = values.astype(np.int64)
    return Columns({"weight": values})


def _weight(graph: Digraph) -> str | None:
    return weight_column(graph, lambda values: values != 0)  # a zero is no edge


def write(graph: Digraph) -> bytes:
    (numbers, comments), name = numbered(graph, "%"), _weight(graph)
    field = "pattern" if name is None else "real" if graph.edge_columns[name].dtype.kind == "f" else "integer"
    opening = f"%%MatrixMarket matrix coordinate {field} general\n{comments}{graph.n} {graph.n} {graph.m}\n"
    return opening.encode() + edge_lines(graph, numbers, " ", extras=weights(graph, name))


def unwritten(graph: Digraph) -> list[str]:
    return all_but(graph, _weight(graph))
