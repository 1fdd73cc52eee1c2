"""Choosing a file's format: by its signature, its suffix or a mark. Otherwise the user is asked.

A signature proves its format under any name. The other marks are looked for only where the suffix names no format.
In both tables, the first that fits wins. Nothing is read on a likelihood.
"""

import re
from collections.abc import Callable

from twoec.errors import GraphError
from twoec.formats.exchange import graph6, json_arrays
from twoec.formats.lists import adjacency, counted, metis, small
from twoec.formats.lists.doubts import check_edge_list
from twoec.formats.readings import VertexTable
from twoec.formats.tables import edgelist, matrix, vertices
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
_ROWS = ("edgelist", "csv", "tsv")
_FENCE = re.compile(rb"(?ms)^ {0,3}(```|~~~)[\w-]*+[ \t\r]*+\n(.*?)^ {0,3}\1[ \t\r]*+$")
_DOT_GAP = r"(?:\s|\#[^\r\n]*+|//[^\r\n]*+|/\*.*?\*/)*+"
_DIMACS_COMMENTS = r"(?:\s|c(?:[ \t][^\r\n]*+)?[\r\n]|[#%][^\r\n]*+)*+"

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
    "graph6": lambda source: (
        _opens_with(r"[&:]?[?-~]{2,}+\s*\Z")(source) and bool(graph6.read(source).labels)
    ),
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
    check_edge_list(source, is_named=named is not None)
    return rows, source
