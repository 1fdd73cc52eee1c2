"""What proves a file's format. Each format has one mark, and nothing is read on a likelihood.

A signature proves its format under any name. The other marks are looked for only where the suffix names no format.
In both tables, the first that fits wins.
"""

import re
from collections.abc import Callable

from twoec.errors import GraphError
from twoec.formats.exchange import graph6, json_arrays
from twoec.formats.lists import adjacency, counted, metis, sif, tgf
from twoec.formats.tables import edgelist, matrix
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

MARKS: dict[str, Mark] = {
    "edgelist": edgelist.names_its_ends,
    "dimacs": _opens_with(
        rf"{_DIMACS_COMMENTS}(?:[ae](?:[ \t]++\d++){{2}}[^\r\n]*+\s*+)++(?:[ae][^\r\n]*+)?\Z"
    ),
    "counted": counted.has_mark,
    "matrix": matrix.has_mark,
    "metis": metis.has_mark,
    "tgf": tgf.has_mark,
    # A vertex after #, with a successor alone on its line; or with weighted ones, and then the next vertex.
    "lgl": _opens_with(
        r"\s*+(?:# \S++ *+\r?\n)++(?:[^\s#,;|<>]++\s*?\n|(?:[^\s#,;|]++ [-\d.e]++\s*+)++# \S++\s*?\n)"
    ),
    "adjlist": adjacency.has_mark,
    "sif": sif.has_mark,
    # One word of just the length that its first letter announces.
    "graph6": lambda source: (
        _opens_with(r"[&:]?[?-~]{2,}+\s*\Z")(source) and bool(graph6.read(source).labels)
    ),
}


def first_proven(marks: dict[str, Mark], source: Source) -> str | None:
    for name, has_mark in marks.items():
        try:
            if has_mark(source):
                return name
        except PastLimit:
            raise
        except GraphError:
            continue  # the text cannot even be split as this format would
    return None
