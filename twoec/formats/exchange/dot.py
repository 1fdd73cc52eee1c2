"""Graphviz's DOT, read by Graphviz itself. Its y axis points up."""

import html
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from twoec.errors import GraphError
from twoec.formats.collecting import EdgeCollector, typed_key
from twoec.formats.direction import Way
from twoec.formats.edges import RawEdges
from twoec.formats.exchange import attributes as shared
from twoec.formats.exchange.attributes import Attribute, Dialect, attributes_of, rows
from twoec.formats.labels import edge_lines, text_labels, vertex_details
from twoec.formats.text import limits
from twoec.formats.text.source import Source
from twoec.formats.text.wording import CELLS_OF_DATA, counted
from twoec.graph import Digraph
from twoec.stopping import checkpoint, current_pace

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


def _run(command: list[str], seconds: float) -> "subprocess.CompletedProcess[bytes] | None":
    """None if the time runs out. The child is ended then, and also when the reading is cancelled."""
    pace, pipe = current_pace(), subprocess.PIPE
    deadline = pace.now() + seconds
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=pipe, stderr=pipe) as child:
        try:
            while pace.now() < deadline:
                checkpoint()
                with suppress(subprocess.TimeoutExpired):
                    output, errors = child.communicate(timeout=_POLL_SECONDS)
                    return subprocess.CompletedProcess(command, child.returncode, output, errors)
        finally:
            child.kill()
    return None


def _parse(utf8: bytes) -> Any:
    seconds, memory = 8 + len(utf8) / 200_000, 500_000_000 + 300 * len(utf8)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "graph.dot"
        path.write_bytes(utf8)
        program = Path(__file__).with_name("dot_child.py")
        child = _run([sys.executable, "-P", *map(str, (program, path, memory, limits.MAX_CELLS))], seconds)
    if child and child.returncode == 0:
        return json.loads(child.stdout), child.stderr.decode(errors="replace")
    if child and child.returncode == 2:
        fault = re.search(
            r"in line (\d+)( near '.{0,40}'| scanning a \w+ \w+)?", child.stderr.decode(errors="replace")
        )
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
    limits.check_brackets(source.utf8, _NOT_SYNTAX)
    graph, warnings = _parse(_from_chosen_graph(source))
    limits.check_cells(graph["cells"], CELLS_OF_DATA)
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


def _plain(shown: str) -> str | None:
    """The text that Graphviz would draw, on one line; None if that is just the node's name, or a table."""
    if shown == r"\N" or re.search(r"(?i)<(?:table|font)\b", shown):
        return None
    return html.unescape(
        re.sub(r"\\(.)", lambda match: " " if match[1] in "nlr" else match[1], shown)
    ).strip()


def _shown(text: str) -> str:
    escaped = (
        re.sub(r"[\x00-\x1f]", " ", text).replace("&", "&amp;").replace("\\", "\\\\").replace('"', "&quot;")
    )
    return f'"{escaped}"'


def _string(text: str) -> str:
    return '"' + text.replace('"', '\\"') + '"'


def _assignments(attributes: list[Attribute], count: int) -> Iterator[str]:
    """For each row, its attributes, each after a comma."""
    names = [_string(each.name) for each in attributes]

    def assignment(i: int, value: Any) -> str:
        text = _NOT_IN_DATA.sub(lambda match: f"&#{ord(match[0])};", str(value))
        pieces = (text[at : at + _LONGEST_PIECE] for at in range(0, len(text) or 1, _LONGEST_PIECE))
        return f", {names[i]}={' + '.join(map(_string, pieces))}"

    return rows(attributes, count, assignment)


def _bracketed(assignments: str) -> str:
    return assignments and f" [{assignments.removeprefix(', ')}]"


def write(graph: Digraph) -> bytes:
    """A name cannot hold every label, so some go, percent-encoded, into the attribute twoec_label."""
    vertex, edge, notes = attributes_of(graph, _DIALECT)
    names, lines = [], ["digraph {", *(f"  // {note}" for note in notes), r'  node [label="\N"];']
    details = zip(
        text_labels(graph), vertex_details(graph, y_up=True), _assignments(vertex, graph.n), strict=True
    )
    for v, (label, (name, point), data) in enumerate(details):
        is_encoded = _NOT_IN_A_NAME.search(label) is not None
        names.append(f'"twoec-{v}"' if is_encoded else _string(label))
        attributes = [f'twoec_label="={quote(label)}"'] * is_encoded
        attributes += [f"label={_shown(name or label)}"] * bool(name or is_encoded or "&" in label)
        attributes += [f'pos="{point[0]},{point[1]}"'] if point else []
        lines.append(f"  {names[-1]}{_bracketed(', '.join(attributes) + data)};")
    edge += [] if graph.edge_keys is None else [shared.keys_of(graph)]
    extras = map(_bracketed, _assignments(edge, graph.m))
    edges = edge_lines(graph, names, " -> ", "  ", ";\n", extras if edge else None)
    return "\n".join([*lines, ""]).encode() + edges + b"}\n"
