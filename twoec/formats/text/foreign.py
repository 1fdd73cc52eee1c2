"""Files that no reader takes, recognised so that the refusal can say what they are and what to do."""

import re

from twoec.errors import GraphError

_SAVE = "Save the graph as an edge list, CSV or GraphML file."
_DOWNLOAD = "Download the raw file itself, not the page that links to it."
_OGR = "Convert it with `ogr2ogr -t_srs EPSG:4326 streets.geojson {}`, and open that."
_OSMNX = (
    "Convert it in Python with `osmnx.save_graphml(osmnx.graph_from_xml('FILE.osm'), 'streets.graphml')`."
)
_COMMENTS = r"(?:\s|[#%;][^\r\n]*+|//[^\r\n]*+|---\s.*?\s---)*+"
_PROLOGUE = r"(?:\s|<\?.*?\?>|<!--.*?-->)*+"
_OFFICE = r"\xd0\xcf\x11\xe0|PK\x03\x04.{26}(?:\[Content_Types|mimetype|docProps/|_rels/|xl/)"
_ARCHIVE = (
    r"PK(?:\x03\x04|\x05\x06)|.{257}ustar[\0 ]|BZh\d1AY&SY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a"
)
_MERMAID = r"(?-i:(?:graph|flowchart\S*) +(?:T[DB]|BT|LR|RL)\b|(?:flowchart|graph|\w+Diagram\S*)[ ;]*+[\r\n].*?-[->])"
_BRANCH = r"\s*+(?:[╙╟]──|\+--) |(?:[^\n]*+\n){1,20}?(?:\[INFO\])? *+(?:[├└]─[─┬]*+|[|`]--|[+\\]-++) [\w@]"

Kind = tuple[str, str, str, str]
"""What it is, what to do about it, its suffixes, and a pattern for how it begins."""

BINARY: tuple[Kind, ...] = (
    ("a GeoPackage", _OGR.format("FILE.gpkg LAYER"), ".gpkg", r"SQLite format 3.{53}GP"),
    ("a shapefile", _OGR.format("FILE.shp"), ".shp", r"\0\0\x27\x0a"),
    (
        "a packed OpenStreetMap file",
        _OGR.format("FILE.pbf lines -where \"highway <> ''\""),
        ".pbf",
        ".{6}OSMHeader",
    ),
    ("a spreadsheet or document other than .xlsx", "Save the sheet as .xlsx or CSV.", ".xls .ods", _OFFICE),
    (
        "a zip or other archive",
        "Unpack it; only gzip is unpacked for you.",
        ".zip .tar .tgz .bz2 .xz .7z",
        _ARCHIVE,
    ),
    (
        "a picture or a document",
        _SAVE,
        ".png .jpg .jpeg .gif .pdf .svg .rtf",
        r"\x89PNG|\xff\xd8\xff|%PDF-\d|\{\\rtf",
    ),
)
FAILED_DOWNLOADS: tuple[Kind, ...] = (
    ("a Git LFS pointer, not the graph", "Run `git lfs pull`.", "", r"version https://git-lfs\S*\s+oid "),
    (
        "a web page, not a graph",
        _DOWNLOAD,
        ".html .htm",
        _PROLOGUE + r"<(?:!doctype\s+html|html|head|body)[\s>]",
    ),
    ("a web server's error message", _DOWNLOAD, "", r"[45]\d\d: \D+\Z"),
)
"""These come under the name of any format."""
TEXT: tuple[Kind, ...] = (
    *FAILED_DOWNLOADS,
    ("an OpenStreetMap file", _OSMNX, ".osm", _PROLOGUE + r"<osm[\s>]"),
    (
        "XML other than GraphML or GEXF",
        _SAVE,
        ".xml",
        r"\s*+<(?:\?xml|!|[\w:]++(?:\s++[\w:]++=|>\s*[\r\n]|><\w))",
    ),
    ("a Mermaid diagram", _SAVE, ".mmd", _COMMENTS + _MERMAID),
    ("a GDF file", _SAVE, ".gdf", r"\s*+nodedef>"),
    ("a UCINET DL file", _SAVE, "", r"\s*+dl[\s,]++n\s*="),
    ("a LEDA file", _SAVE, "", _COMMENTS + r"LEDA\.GRAPH\s"),
    ("a TSPLIB file", _SAVE, "", r"(?:(?:NAME|COMMENT) ?:[^\n]*+\n)++TYPE ?: ?(?:A?TSP|HCP)"),
    (
        "a Tulip, PlantUML or LaTeX file",
        _SAVE,
        "",
        _COMMENTS + r'(?:\(tlp "|@startuml\s|\\(?:documentclass|begin))',
    ),
    ("a tree or graph drawn in characters", _SAVE, "", _BRANCH),
    ("a Markdown table", _SAVE, "", r"[^|]{0,500}+\|[^\n]*+\n[ |:]*+-{2,}[-|: ]*+\r?\n"),
    (
        "a Harwell-Boeing matrix",
        "Save it as Matrix Market.",
        "",
        r"[^\n]*+\n[ \d]++\r?\n[RCPI][SUHZR][AE] {4}",
    ),
    ("a file of sections, such as EPANET's", _SAVE, ".inp", _COMMENTS + r"\[[a-z][\w .]*+\][ \t]*+[\r\n]"),
)
SUFFIXES = {suffix for _, _, suffixes, _ in BINARY + TEXT for suffix in suffixes.split()}


def refuse(kinds: tuple[Kind, ...], head: str, suffix: str) -> None:
    """Raise GraphError if the start of the file, or failing that its suffix, is of one of these kinds."""
    for what, remedy, _, opening in kinds:
        if re.match(opening, head, re.IGNORECASE | re.DOTALL):
            raise GraphError(f"This is {what}, which twoec does not read. {remedy}")
    for what, remedy, suffixes, _ in kinds:
        if suffix in suffixes.split():
            raise GraphError(
                f"The name ends in {suffix}, as that of {what}. {remedy} Or choose with --format."
            )
