"""Graphviz's DOT, read by Graphviz itself. Its y axis points up."""

import html
import json
import re
import subprocess
import sys
import tempfile
from contextlib import suppress
from itertools import accumulate
from pathlib import Path
from subprocess import PIPE
from typing import Any
from urllib.parse import quote, unquote

from twoec.errors import GraphError
from twoec.formats.collecting import EdgeCollector, typed_key
from twoec.formats.edges import RawEdges, Way
from twoec.formats.exchange import attributes as shared
from twoec.formats.exchange.attributes import Attribute, Dialect
from twoec.formats.labels import display_names, edge_lines, text_labels, written_points
from twoec.formats.text import limits
from twoec.formats.text.source import Source
from twoec.formats.text.wording import counted
from twoec.graph import Digraph
from twoec.stopping import checked, checkpoint, current_pace

_COMMENT = r"^\#[^\n]*+|//[^\n]*+|/\*.*?(?:\*/|\Z)"
_STRING = r'"(?:[^"\\]++|\\.)*+"?'
_GAP = rf"(?:\s|{_COMMENT})*+"
_OPENING = rf"(?:\A|\}}){_GAP}((?:strict\s++)?(?:di)?graph\b{_GAP}({_STRING}|[^\s{{}}]*+){_GAP}\{{)"
_FLAGS = re.IGNORECASE | re.DOTALL | re.MULTILINE
_NOT_SYNTAX = re.compile(f"{_STRING}|{_COMMENT}".encode(), _FLAGS)
_OPENING_OR_NOT_SYNTAX = re.compile(f"{_OPENING}|{_STRING}|{_COMMENT}".encode(), _FLAGS)
_NOT_IN_A_NAME = re.compile(r"[\\\x00-\x1f]|^%|\A\Z|^twoec-")
_DRAWING = re.compile(
    r"pos|(?:x|head_|tail_)?lp|_(?:[ht]?l|[ht])?draw_|rects|dir|style|shape|fixedsize|peripheries|margin|constraint|minlen"
    r"|(?:fill|font|labelfont)color|(?:label)?font(?:name|size)|penwidth|arrow(?:head|tail|size)"
    r"|(?:head|tail)port|twoec_label"
)
"""Attributes that only say how to draw, and so are not columns."""
# DOT has no escape for a backslash at the end of a string, so data holds HTML's numbered ones, as labels may.
_NOT_IN_DATA = re.compile(r"[\\\x00-\x1f]|&(?=#)")
_ESCAPED = re.compile(r"&#([12]?\d|3[018]|92);")
_WAYS = {"both": Way.BOTH, "none": Way.BOTH, "forward": Way.FORWARD, "back": Way.BACK}
_CHILD = Path(__file__).with_name("dot_child.py")
_POLL_SECONDS = 0.1
_LONGEST_PIECE = 2000
"""Older releases of Graphviz take no string of more than 16 kB, but join any number with +."""
_DIALECT = Dialect(
    lambda owner, attribute: (
        attribute.name in ("", "key" if owner == "edge" else "label")
        or _DRAWING.fullmatch(attribute.name) is not None
    ),
    lambda name: re.sub(r"[\\\x00-\x1f]|^%", "_", name),
)


def _parse(utf8: bytes) -> tuple[Any, str]:
    """What `dot_child.py` prints, and Graphviz's warnings. The child is ended if the reading is cancelled."""
    pace, memory = current_pace(), 500_000_000 + 300 * len(utf8)
    deadline, output, errors = pace.now() + 8 + len(utf8) / 200_000, "", ""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "graph.dot").write_bytes(utf8)
        command = [sys.executable, "-P", *map(str, (_CHILD, path, memory, limits.MAX_CELLS))]
        with subprocess.Popen(command, stdout=PIPE, stderr=PIPE, encoding="utf-8", errors="replace") as child:
            try:
                while child.returncode is None and pace.now() < deadline:
                    checkpoint()
                    with suppress(subprocess.TimeoutExpired):
                        output, errors = child.communicate(timeout=_POLL_SECONDS)
            finally:
                child.kill()
    if child.returncode == 0 and output:
        return json.loads(output), errors
    if child.returncode == 2:
        fault = re.search(r"in line (\d+)( near '.{0,40}'| scanning a \w+ \w+)?", errors)
        where = f"Line {fault[1]} is not valid DOT{fault[2] or ''}" if fault else "The file is not valid DOT"
        raise GraphError(f"{where}. Look for a missing quote or brace, or for -- in a digraph.")
    raise GraphError(
        "Graphviz could not read this file within the limits of time and memory. If its braces stand for "
        "millions of edges, save a smaller part, or an edge list."
    )


def _from_chosen_graph(source: Source) -> bytes:
    """Graphviz reads the first graph of a text. Earlier ones become empty lines, so errors name the right line."""
    # A comment ends only at a line feed.
    text = source.utf8 if b"\n" in source.utf8 else source.utf8.replace(b"\r", b"\n")
    openings = [match for match in _OPENING_OR_NOT_SYNTAX.finditer(text) if match[1]]
    chosen = source.chosen_part([match[2].decode().strip('"') for match in openings] or [""])
    start = openings[chosen].start(1) if chosen else 0
    return b"\n" * text.count(b"\n", 0, start) + text[start:]


def read(source: Source) -> RawEdges:
    limits.check_document(len(source.utf8), "DOT")
    # Graphviz's parser is recursive, so deep nesting is refused before it starts.
    brackets = re.sub(rb"[^][{}]++", b"", _NOT_SYNTAX.sub(b"", source.utf8))
    depths = accumulate(1 if each in b"[{" else -1 for each in checked(brackets))
    if max(depths, default=0) > limits.MAX_DEPTH:
        raise limits.too_deep()
    graph, warnings = _parse(_from_chosen_graph(source))
    limits.check_cells(graph["cells"])
    if split := re.search(r"badly delimited number '(.{0,40})' in line (\d+)", warnings):
        raise GraphError(
            f"Line {split[2]}: DOT would split the name that begins {split[1]!r} in two. Put it in quotes."
        )
    edges = [edge for edge in graph["edges"] if "invis" not in edge[-1].get("style", "")]
    if hidden := len(graph["edges"]) - len(edges):
        source.notices.append(
            f"No edge was read for {counted(hidden, 'invisible edge')}, there only for the layout."
        )
    joined = {end for edge in edges for end in edge[:2]}
    found, labels = EdgeCollector(), []
    is_drawn = any("pos" in attributes for _, attributes in graph["nodes"])
    for v, (name, attributes) in enumerate(graph["nodes"]):
        exact, shown = attributes.get("twoec_label"), attributes.pop("label", "")
        labels.append(unquote(exact[1:]) if exact else name)
        if attributes.get("shape") in ("record", "Mrecord") and not exact:
            shown = _record_heading(shown)
        display = None if exact and shown == _shown(labels[-1])[1:-1] else _plain(shown)
        if v in joined or "invis" not in attributes.get("style", ""):
            x, y = [*attributes.get("pos", "").rstrip("!").split(","), None][:2]
            if not is_drawn:
                x, y = found.coordinates(shared.lowered(attributes))
            found.vertex(labels[-1], display, x, y, _data(attributes))
    usual = Way.FORWARD if graph["directed"] else Way.BOTH
    for tail, head, key, attributes in edges:
        way = _WAYS.get(attributes.get("dir"), usual)
        found.edge(labels[tail], labels[head], way, _data(attributes), typed_key(key or None))
    return shared.with_true_names(found.finish(source.notices, is_drawn or None), source)


def _data(attributes: dict[str, str]) -> dict[str, str]:
    return {
        name: _ESCAPED.sub(lambda match: chr(int(match[1])), value)
        for name, value in attributes.items()
        if not _DRAWING.fullmatch(name)
    }


def _record_heading(label: str) -> str:
    """The first line of a record's first field that has text. gcc writes that of a basic block as `<bb 18>:`."""
    fields = re.findall(r"<[^>]*>|((?:\\[^nlr]|[^\\{}|<])+)|\\.", label)  # a port, a line, or a line's end
    first = next(filter(None, map(str.strip, fields)), r"\N")
    return re.sub(r"^\\<(.+)\\>$", r"\1", first.removesuffix(":"))


def _plain(shown: str) -> str | None:
    """The text that Graphviz would draw, on one line; None if that is just the node's name, or a table."""
    if shown == r"\N" or re.search(r"(?i)<(?:table|font)\b", shown):
        return None
    text = re.sub(r"\\(.)", lambda match: " " if match[1] in "nlr" else match[1], shown)
    return html.unescape(text).strip()


def _shown(text: str) -> str:
    escaped = text.replace("&", "&amp;").replace("\\", "\\\\").replace('"', "&quot;")
    return '"' + re.sub(r"[\x00-\x1f]", " ", escaped) + '"'


def _string(text: str) -> str:
    return '"' + text.replace('"', '\\"') + '"'


def _assignment(_: int, attribute: Attribute, value: Any) -> str:
    text = _NOT_IN_DATA.sub(lambda match: f"&#{ord(match[0])};", str(value))
    pieces = (text[at : at + _LONGEST_PIECE] for at in range(0, len(text) or 1, _LONGEST_PIECE))
    return f", {_string(attribute.name)}={' + '.join(map(_string, pieces))}"


def _bracketed(assignments: str) -> str:
    return assignments and f" [{assignments.removeprefix(', ')}]"


def write(graph: Digraph) -> bytes:
    """A name cannot hold every label, so some go, percent-encoded, into the attribute twoec_label."""
    vertex, edge, notes = shared.attributes_of(graph, _DIALECT)
    names, lines = [], ["digraph {", *(f"  // {note}" for note in notes), r'  node [label="\N"];']
    points, assigned = written_points(graph, y_up=True), shared.rows(vertex, graph.n, _assignment)
    details = zip(text_labels(graph), display_names(graph), points, assigned, strict=True)
    for v, (label, name, point, data) in enumerate(details):
        is_encoded = _NOT_IN_A_NAME.search(label) is not None
        names.append(f'"twoec-{v}"' if is_encoded else _string(label))
        attributes = [f'twoec_label="={quote(label)}"'] * is_encoded
        attributes += [f"label={_shown(name or label)}"] * bool(name or is_encoded or "&" in label)
        attributes += [f'pos="{point[0]},{point[1]}"'] if point else []
        lines.append(f"  {names[-1]}{_bracketed(', '.join(attributes) + data)};")
    edge += [] if graph.edge_keys is None else [shared.keys_of(graph)]
    edges = edge_lines(
        graph, names, "  {} -> {};\n", map(_bracketed, shared.rows(edge, graph.m, _assignment))
    )
    return "\n".join([*lines, ""]).encode() + edges + b"}\n"
