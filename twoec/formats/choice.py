"""Choosing a file's format: by its signature, its suffix or a mark. Otherwise the user is asked.

A signature proves its format under any name. The other marks are looked for only where the suffix names no format.
In both tables, the first that fits wins. Nothing is read on a likelihood.
"""

import re
from collections.abc import Callable, Sequence

from twoec.errors import GraphError
from twoec.formats.exchange import graph6, json_arrays
from twoec.formats.lists import adjacency, counted, metis, small
from twoec.formats.readings import AmbiguousFile, Reading, VertexTable
from twoec.formats.tables import edgelist, matrix, vertices
from twoec.formats.tables.rows import SAMPLE_ROWS, Quoted, Row, Split, is_numeric, is_word
from twoec.formats.text import foreign
from twoec.formats.text.limits import PastLimit
from twoec.formats.text.source import Source

Mark = Callable[[Source], bool]


def _opens_with(pattern: str) -> Mark:
    return lambda source: re.match(pattern, source.head, re.IGNORECASE | re.DOTALL) is not None


def _xml(root: str) -> Mark:
    return _opens_with(
        rf"(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*+(?:\[.*?\]\s*+)?>)*+<(?:\w+:)?{root}[\s>/]"
    )


def _json_with(member: bytes) -> Mark:
    """A writer that sorts its keys may put the member last."""
    return lambda source: _JSON(source) and bool(re.search(member, source.utf8[:65536] + source.utf8[-4096:]))


_JSON = _opens_with(r"""\s*+(?:\{\s*+["}]|\[\s*+[\[{\]"])""")
_ONE_WORD = _opens_with(r"[&:]?[?-~]{2,}+\s*\Z")
_ROWS = ("edgelist", "csv", "tsv")
_FENCE = re.compile(rb"(?ms)^ {0,3}(```|~~~)[\w-]*+[ \t\r]*+\n(.*?)^ {0,3}\1[ \t\r]*+$")
_DOT_GAP = r"(?:\s|\#[^\r\n]*+|//[^\r\n]*+|/\*.*?\*/)*+"
_DIMACS_COMMENTS = r"(?:\s|c(?:[ \t][^\r\n]*+)?[\r\n]|[#%][^\r\n]*+)*+"
_EDGES = Reading("one edge a line", format="edgelist")
_LISTS = Reading("a vertex and its successors on each line", format="adjlist")
_COUNTED = Reading("edges under the numbers of vertices and edges", format="counted")

SIGNATURES: dict[str, Mark] = {
    "xlsx": lambda source: source.data.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in source.data,
    "graphml": _xml("graphml"),
    "gexf": _xml("gexf"),
    "gml": _opens_with(r"(?:\s|#[^\r\n]*+|(?:creator|version|comment)\b[^\r\n\[]*+)*+graph\s*+\["),
    # `graph {} x` and `graph {'a': 1}` are lines of networkx's edge lists.
    "dot": _opens_with(
        rf"""{_DOT_GAP}(?:strict\s++)?(?:di)?graph\b{_DOT_GAP}(?:"(?:[^"\\]++|\\.)*+"|[\w.]*+){_DOT_GAP}\{{(?!\}}\s*\w|')"""
    ),
    "pajek": _opens_with(
        r"(?:\s|[%#][^\r\n]*+)*+(?:\*(?:network\b|(?:arcs|edges)\s*[\r\n])|(?:[^\r\n]++\s++){0,50}?\*vertices[ \t]+\d)"
    ),
    "twoec": _json_with(rb'"format"\s*:\s*"twoec"'),
    "geojson": _json_with(rb'"type"\s*:\s*"FeatureCollection"'),
    "json-matrix": lambda source: _JSON(source) and json_arrays.is_matrix(source),
    "json-lists": lambda source: _JSON(source) and json_arrays.are_lists(source),
    "json": _JSON,
    "mtx": _opens_with(r"\s*+%++\s?MatrixMarket"),
    "dimacs": _opens_with(_DIMACS_COMMENTS + r"p[ \t]++[a-z]\S*+[ \t]++\d++[ \t]++\d++[ \t]*+(?:[\r\n]|\Z)"),
    "tntp": _opens_with(r"(?:\s|~[^\r\n]*+)*+<(?:NUMBER OF|FIRST THRU|END OF METADATA)"),
    "graph6": _opens_with(r"\s*+>>(?:graph|digraph|sparse)6<<"),
    "multiline": _opens_with(
        r"(?:\s|#[^\n]*+|[^\n{]*[ ,\t]0\r?\n)*+[^\n{]*[ ,\t]\d++\r?\n[^\n{]*+(?<=[ ,\t])\{['}]"
    ),
    "matrix": _opens_with(f"{matrix.CORNER},"),
}

_MARKS: dict[str, Mark] = {
    "edgelist": edgelist.names_its_ends,
    "dimacs": _opens_with(
        rf"{_DIMACS_COMMENTS}(?:[ae](?:[ \t]++\d++){{2}}[^\r\n]*+\s*+)++(?:[ae][^\r\n]*+)?\Z"
    ),
    "counted": counted.has_mark,
    "matrix": matrix.has_mark,
    "metis": metis.has_mark,
    "tgf": small.is_tgf,
    # A vertex after #, with a successor alone on its line; or with weighted ones, and then the next vertex.
    "lgl": _opens_with(
        r"\s*+(?:# \S++ *+\r?\n)++(?:[^\s#,;|<>]++\s*?\n|(?:[^\s#,;|]++ [-\d.e]++\s*+)++# \S++\s*?\n)"
    ),
    "adjlist": adjacency.has_mark,
    "sif": small.is_sif,
    # One word of just the length that its first letter announces.
    "graph6": lambda source: _ONE_WORD(source) and bool(graph6.read(source).labels),
}


def _first_proven(marks: dict[str, Mark], source: Source) -> str | None:
    for name, has_mark in marks.items():
        try:
            if has_mark(source):
                return name
        except PastLimit:
            raise
        except GraphError:
            continue  # the text cannot even be split as this format would
    return None


def chosen_format(source: Source, suffix: str = "", named: str | None = None) -> tuple[str, Source]:
    """The name of the format to read in, and the content to read, which may have been cut out of Markdown.

    `named` is the format that the suffix stands for.
    """
    options = source.options
    if SIGNATURES["xlsx"](source):
        return "xlsx", source
    foreign.refuse(foreign.BINARY, source.data[:1000].decode("latin-1"), "" if options.format else suffix)
    if options.format is not None:
        return options.format, source
    head, named = source.head, None if suffix == ".txt" else named
    if signed := _first_proven(SIGNATURES, source):
        return signed, source
    block = _FENCE.search(head.encode()) and _FENCE.search(source.utf8)
    if block and not source.utf8.count(b'"', 0, block.start()) % 2:  # and so is not within a quoted cell
        source.notices.append("The file is Markdown; only its first block of code was read.")
        lines_above = b"\n" * source.utf8.count(b"\n", 0, block.start(2))
        return chosen_format(source.holding(lines_above + block[2]), suffix, named)
    if re.match(vertices.DIMACS, head) or re.match(vertices.TNTP, head):
        raise VertexTable
    # Text under a workbook's name is a table that was saved under the wrong one.
    if named and named not in (*_ROWS, "xlsx"):
        foreign.refuse(foreign.FAILED_DOWNLOADS, head, "")
        return named, source
    foreign.refuse(foreign.TEXT, head, suffix)
    rows = named if named in _ROWS else "edgelist"
    if options.columns is not None or options.header is not None or options.direction is not None:
        return rows, source
    # A matrix is a table too, so a suffix such as .csv does not tell it from a list of edges.
    marks = {name: _MARKS[name] for name in ("edgelist", "matrix")} if named else _MARKS
    if marked := _first_proven(marks, source):
        return rows if marked == "edgelist" else marked, source
    _check_edge_list(source, is_named=named is not None)
    return rows, source


def _check_edge_list(source: Source, is_named: bool) -> None:
    """Text without a format's mark is an edge list only if its rows are alike in shape.

    `is_named` says that the suffix promises an edge list or a table, so that its rows may differ in length.
    """
    if counted.may_be_cut_short(source):
        raise AmbiguousFile("The first line may be an edge, or the size of the graph.", [_EDGES, _COUNTED])
    text = edgelist.Text(source)
    _, header, body, _ = text.parts
    if header or not body:
        return
    if 2 * sum(_is_prose(row, len(body)) for row in body) >= len(body) or (
        not is_named and 4 * sum(len(row.cells) == 1 for row in body) >= 3 * len(body)
    ):
        raise GraphError(
            f"From line {body[0].line} on, this reads like prose, settings or an outline, and holds no graph. "
            "Write one edge a line, such as `a b`, with quotes round a label that has spaces; or use --format."
        )
    if not is_named and (cause := _doubt(body, is_whole=len(text.first) < SAMPLE_ROWS)):
        raise AmbiguousFile(cause, [_EDGES, _LISTS])


def _doubt(body: Sequence[Row], is_whole: bool) -> str:
    firsts = {row.cells[0] for row in body}
    is_keyed = len(firsts) == len(body) and not any(" " in label for label in firsts)
    for line, cells, split, _ in body:
        if is_keyed and split is Split.ARROWS and " " in cells[1] and firsts.intersection(cells[1].split()):
            return f"Line {line} may point to one vertex or to several."
    rows = [row for row in body if row.split is not Split.ARROWS and len(row.cells) > 1]
    ends = {cell for row in rows for cell in row.cells[:2]}
    further = {cell for row in rows for cell in row.cells[2:]}
    # Some rows may lack their weight, where weights cannot be taken for vertices.
    may_be_vertices = further & ends or "".join(further | ends).isdigit()
    are_weights = all(map(is_numeric, further - {""})) and not may_be_vertices
    if not are_weights and (odd := next((row for row in rows if len(row.cells) != len(rows[0].cells)), None)):
        return (
            f"Line {odd.line} does not look like an edge beside line {rows[0].line}: they differ in length."
        )
    is_simple = all(len(set(row.cells)) == len(row.cells) for row in rows)
    is_closed = further and is_whole and is_keyed and is_simple and ends | further == firsts
    return "Each vertex has one line, and the further columns hold vertices too." if is_closed else ""


def _is_prose(row: Row, among: int) -> bool:
    first = row.cells[0]
    if re.match(r"[-*+•](?: |$)|\{", first) and type(first) is not Quoted:
        return True
    if row.split is Split.ARROWS or is_numeric(first) or any(type(cell) is Quoted for cell in row.cells):
        return False
    if first.endswith(":") or ": " in first[:12] or row.cell(1) == "=":
        return True
    words = sum(is_word(word) for cell in row.cells for word in cell.split())
    if re.search(r"[^\W\d]{2}[.!?]$", row.cells[-1]):
        return words > (2 if row.split is Split.WORDS else 4)
    return row.split is Split.WORDS and words > (2 if among == 1 else 3 if among == 2 else 5)
