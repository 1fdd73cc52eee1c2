"""Graphviz's DOT, read by Graphviz itself. Its y axis points up."""

import html
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from twoec.errors import GraphError
from twoec.formats.direction import Way
from twoec.formats.edges import EdgeCollector, RawEdges
from twoec.formats.labels import edge_lines, text_labels, vertex_details
from twoec.formats.text import limits
from twoec.formats.text.source import Source
from twoec.formats.text.wording import ONLY_FIRST_GRAPH, counted
from twoec.graph import Digraph

_COMMENT = r"^\#[^\r\n]*+|//[^\r\n]*+|/\*.*?\*/"
_STRING = r'"(?:[^"\\]++|\\.)*+"'
_HEADER = rf"(?:strict\s++)?(?:di)?graph\b(?:\s|{_COMMENT})*+(?:{_STRING}|[\w.]*+)(?:\s|{_COMMENT})*+\{{"
_FLAGS = re.IGNORECASE | re.DOTALL | re.MULTILINE
# `graph {} x` and `graph {'a': 1}` are lines of networkx's edge lists.
_OPENING = re.compile(rf"(?:\s|{_COMMENT})*+{_HEADER}(?!\}}\s*\w|')", _FLAGS)
_NOT_SYNTAX = re.compile(f"{_STRING}|{_COMMENT}".encode(), _FLAGS)
_NEXT_GRAPH = re.compile(rb"\}\s*+(?:strict\s++)?(?:di)?graph\b[\s\w.]*+\{", re.IGNORECASE)
_NOT_IN_A_NAME = re.compile(r"[\\\x00-\x1f]|^%|\A\Z|^twoec-")


def recognise(source: Source, by_name: bool) -> bool:
    return _OPENING.match(source.head) is not None


def _parse(utf8: bytes) -> Any:
    seconds, memory = 8 + len(utf8) / 200_000, 500_000_000 + 300 * len(utf8)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "graph.dot"
        path.write_bytes(utf8)
        command = [
            sys.executable,
            "-P",
            str(Path(__file__).with_name("dot_child.py")),
            str(path),
            str(memory),
        ]
        try:
            child = subprocess.run(
                command, stdin=subprocess.DEVNULL, capture_output=True, timeout=seconds, check=False
            )
        except subprocess.TimeoutExpired:
            child = None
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


def read(source: Source) -> RawEdges:
    limits.check_document(len(source.utf8), "DOT")
    limits.check_brackets(source.utf8, _NOT_SYNTAX)
    # A comment ends only at a line feed.
    text = source.utf8 if b"\n" in source.utf8 else source.utf8.replace(b"\r", b"\n")
    graph, warnings = _parse(text)
    if split := re.search(r"badly delimited number '(.{0,40})' in line (\d+)", warnings):
        raise GraphError(
            f"Line {split[2]}: DOT would split the name that begins {split[1]!r} in two. Put it in quotes."
        )
    if _NEXT_GRAPH.search(_NOT_SYNTAX.sub(b"", text)):
        source.notices.append(ONLY_FIRST_GRAPH)
    edges = [(tail, head, arrows) for _, tail, head, style, arrows in graph["edges"] if "invis" not in style]
    if hidden := len(graph["edges"]) - len(edges):
        source.notices.append(
            f"No edge was read for {counted(hidden, 'invisible edge')}, there only for the layout."
        )
    joined = {end for edge in edges for end in edge[:2]}
    if graph["directed"] and any(arrows == "back" for *_, arrows in edges):
        source.notices.append(
            "Edges with dir=back were read as written, though Graphviz draws them reversed."
        )
    found, labels = EdgeCollector(), []
    for v, (name, exact, shown, position, style) in enumerate(graph["nodes"]):
        labels.append(unquote(exact[1:]) if exact else name)
        display = None if exact and shown == _shown(labels[-1])[1:-1] else _plain(shown)
        if v in joined or "invis" not in style:
            found.vertex(labels[-1], display, *position.rstrip("!").split(",")[:2])
    usual, back = (Way.FORWARD, Way.FORWARD) if graph["directed"] else (Way.BOTH, Way.BACK)
    ways = {"both": Way.BOTH, "none": Way.BOTH, "forward": Way.FORWARD, "back": back}
    for tail, head, arrows in edges:
        found.edge(labels[tail], labels[head], ways.get(arrows, usual))
    return found.finish(source.notices, y_up=True)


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


def write(graph: Digraph) -> bytes:
    """A name cannot hold every label, so some go, percent-encoded, into the attribute twoec_label."""
    names, lines = [], ["digraph {", r'  node [label="\N"];']
    for v, (label, (name, point)) in enumerate(
        zip(text_labels(graph), vertex_details(graph, y_up=True), strict=True)
    ):
        is_encoded = _NOT_IN_A_NAME.search(label) is not None
        names.append(f'"twoec-{v}"' if is_encoded else '"' + label.replace('"', '\\"') + '"')
        attributes = [f'twoec_label="={quote(label)}"'] * is_encoded
        attributes += [f"label={_shown(name or label)}"] * bool(name or is_encoded or "&" in label)
        attributes += [f'pos="{point[0]},{point[1]}"'] if point else []
        lines.append(f"  {names[-1]}" + f" [{', '.join(attributes)}]" * bool(attributes) + ";")
    return "\n".join([*lines, ""]).encode() + edge_lines(graph, names, " -> ", "  ", ";\n") + b"}\n"
