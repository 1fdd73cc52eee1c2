"""Files that no reader takes, recognised so that none is mistaken for an edge list."""

import re
from typing import NamedTuple

from twoec.errors import GraphError

_CONVERT = "Save the graph as an edge list, CSV or GraphML file."
_UNPACK = "Unpack it and open the graph inside; only gzip is unpacked for you."
_DOWNLOAD = "Download the raw file itself, not the page that links to it."


class Foreign(NamedTuple):
    message: str
    suffixes: tuple[str, ...] = ()
    magic: bytes | None = None
    """A pattern for the first bytes."""
    opening: str | None = None
    """A pattern for the start of the text, in any letter case."""


def _unsupported(what: str, remedy: str = _CONVERT) -> str:
    return f"This is {what}, which twoec does not read. {remedy}"


_COMMENTS = r"(?:\s|[#%][^\r\n]*+|//[^\r\n]*+|/\*.*?\*/)*+"
_PROLOGUE = r"(?:\s|<\?.*?\?>|<!--.*?-->)*+"
_BRANCH = r"\s*+(?:[╙╟]──|\+--) |(?:[^\n]*+\n){1,20}?(?:\[INFO\])? *+(?:[├└]─[─┬]*+|[|`]--|[+\\]-++) [\w@]"

_TO_GEOJSON = "Convert it with `ogr2ogr -t_srs EPSG:4326 streets.geojson FILE{}`, and open that."

FOREIGN = (
    Foreign(
        _unsupported(
            "an OpenStreetMap file",
            "Convert it in Python with `osmnx.save_graphml(osmnx.graph_from_xml('FILE.osm'), 'streets.graphml')`.",
        ),
        (".osm",),
        opening=_PROLOGUE + r"<osm[\s>]",
    ),
    Foreign(
        _unsupported(
            "a packed OpenStreetMap file", _TO_GEOJSON.format('.pbf lines -where "highway is not null"')
        ),
        (".pbf",),
        magic=rb".{6}OSMHeader",
    ),
    Foreign(
        _unsupported("a GeoPackage", _TO_GEOJSON.format(".gpkg LAYER")),
        (".gpkg",),
        magic=rb"SQLite format 3.{53}GP",
    ),
    Foreign(_unsupported("a shapefile", _TO_GEOJSON.format(".shp")), (".shp",), magic=rb"\0\0\x27\x0a"),
    Foreign(
        _unsupported("a spreadsheet or office document other than .xlsx", "Save the sheet as .xlsx or CSV."),
        (".xls", ".ods"),
        magic=rb"\xd0\xcf\x11\xe0|PK\x03\x04.{26}(?:\[Content_Types|mimetype|docProps/|_rels/|xl/)",
    ),
    Foreign(_unsupported("a zip archive", _UNPACK), (".zip",), magic=rb"PK(?:\x03\x04|\x05\x06)"),
    Foreign(_unsupported("a tar archive", _UNPACK), (".tar", ".tgz"), magic=rb".{257}ustar(?:\0|  \0)"),
    Foreign(
        _unsupported("a bzip2, xz, zstd, 7z or rar archive", _UNPACK),
        (".bz2", ".xz", ".zst", ".7z", ".rar"),
        magic=rb"BZh\d1AY&SY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a",
    ),
    Foreign(
        _unsupported("a picture or a document"),
        (".png", ".jpg", ".jpeg", ".gif", ".pdf", ".svg", ".rtf"),
        magic=rb"\x89PNG|\xff\xd8\xff|%PDF-\d|\{\\rtf",
    ),
    Foreign(
        "This is a Git LFS pointer, not the graph. Run `git lfs pull`, or download the raw file.",
        opening=r"version https://git-lfs\S*\s+oid ",
    ),
    Foreign(
        f"This is a web page, not a graph. {_DOWNLOAD}",
        (".html", ".htm"),
        opening=_PROLOGUE + r"<(?:!doctype\s+html|(?:html|head|body|meta|title)[\s>])",
    ),
    Foreign(f"This is a web server's error message, not a graph. {_DOWNLOAD}", opening=r"[45]\d\d: \D+\Z"),
    Foreign(
        _unsupported("XML other than GraphML or GEXF"),
        (".xml",),
        opening=r"\s*+<(?:\?xml|!--|!doctype|[\w:]++(?:\s++[\w:]++=|>\s*[\r\n]|><\w))",
    ),
    Foreign(
        _unsupported("a Mermaid diagram"),
        (".mmd",),
        opening=_COMMENTS
        + r"(?:---\s.*?\s---\s++)?"
        + _COMMENTS
        + r"(?-i:(?:graph|flowchart(?:-elk)?)[ \t]++(?:TD|TB|BT|LR|RL)(?:[\s;]|\Z)"
        r"|(?:flowchart|graph|(?:state|sequence|class|er)Diagram\S*)[ \t;]*+[\r\n].*?-[->]>?)",
    ),
    Foreign(_unsupported("a GDF file"), (".gdf",), opening=r"\s*+nodedef>"),
    Foreign(_unsupported("a UCINET DL file"), opening=r"\s*+dl[\s,]++n\s*="),
    Foreign(_unsupported("a LEDA file"), opening=_COMMENTS + r"LEDA\.GRAPH\s"),
    Foreign(
        _unsupported("a TSPLIB file"), opening=r"(?:(?:NAME|COMMENT) ?:[^\n]*+\n)++TYPE ?: ?(?:A?TSP|HCP)"
    ),
    Foreign(_unsupported("a Tulip file"), opening=r'\s*+\(tlp "'),
    Foreign(_unsupported("a PlantUML diagram"), opening=r"\s*+@startuml\s"),
    Foreign(_unsupported("LaTeX"), opening=_COMMENTS + r"\\(?:documentclass|begin)[\[{]"),
    Foreign(_unsupported("a tree or graph drawn in characters"), opening=_BRANCH),
    Foreign(_unsupported("a Markdown table"), opening=r"[^|]{0,500}+\|[^\n]*+\n[ |:]*+-{2,}[-|: ]*+\r?\n"),
    Foreign(
        _unsupported("a Harwell-Boeing matrix", "Save it as Matrix Market."),
        opening=r"[^\n]*+\n[ \d]++\r?\n[RCPI][SUHZR][AE] {4}",
    ),
    Foreign(
        _unsupported("a file of sections, such as EPANET's", "Save its table of links as CSV."),
        (".inp", ".ini"),
        opening=r"(?:\s|[;#][^\r\n]*+)*+\[[a-z][\w .]*+\][ \t]*+[\r\n]",
    ),
)


def foreign_by_suffix(suffix: str) -> Foreign | None:
    return next((kind for kind in FOREIGN if suffix in kind.suffixes), None)


def refuse_foreign_bytes(data: bytes, suffix: str) -> None:
    """For the kinds that are no text, by their first bytes or by the file's suffix."""
    _refuse(next((kind for kind in FOREIGN if kind.magic and re.match(kind.magic, data, re.DOTALL)), None))
    if b"\0\0\0\0" in data[:1000]:
        _refuse(foreign_by_suffix(suffix))


def refuse_foreign_text(head: str, suffix: str) -> None:
    _refuse(next((kind for kind in FOREIGN if kind.opening and re.match(f"(?is){kind.opening}", head)), None))
    if kind := foreign_by_suffix(suffix):
        raise GraphError(
            f"The name ends in {suffix}. {kind.message} If it is a graph already, name its format."
        )


def _refuse(kind: Foreign | None) -> None:
    if kind:
        raise GraphError(kind.message)
