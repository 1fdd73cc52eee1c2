"""A deck as the JSON that the player reads. Steps share their pictures, so each is sent once."""

import secrets
from typing import Any, NamedTuple

import numpy as np

from twoec.graph import Digraph
from twoec.render.layout import graph_layout, normalised
from twoec.render.network import network_data
from twoec.render.palette import EDGE_STYLES, VERTEX_LEGENDS, palette_data
from twoec.scenes.glossary import GLOSSARY
from twoec.scenes.scene import Deck, Panel, Picture, Selection, Step, numbers
from twoec.scenes.words import Text

Json = dict[str, Any]


class Placement(NamedTuple):
    """The shared layout: the vertices that are drawn, and one (x, y) row for each."""

    vertices: np.ndarray
    points: np.ndarray

    def data(self) -> dict[int, list[float]]:
        return dict(zip(self.vertices.tolist(), self.points.round(1).tolist(), strict=True))


def place(graph: Digraph, window: np.ndarray | None = None) -> Placement:
    """The graph's own positions if it has any, and otherwise a fresh layout."""
    vertices = np.arange(graph.n) if window is None else np.flatnonzero(window)
    points = None if graph.positions is None else np.array(graph.positions[vertices], float)
    if points is None or 2 * len(np.unique(points, axis=0)) <= len(points):
        return Placement(vertices, graph_layout(graph.arcs if window is None else graph.arcs.induced(window)))
    scaled = normalised(points)
    is_near_scale = (
        np.ptp(scaled, axis=0).max() / 4 <= np.ptp(points, axis=0).max() <= 4 * np.ptp(scaled, axis=0).max()
    )
    return Placement(vertices, points if is_near_scale else scaled)


def deck_data(deck: Deck, placement: Placement) -> Json:
    pictures = _Pictures(deck.graph, placement.vertices)
    tracks = [
        {"title": track.title, "steps": [_step_data(step, pictures) for step in track.steps]}
        for track in deck.tracks
    ]
    return {
        "id": secrets.token_hex(6),
        "tracks": tracks,
        "pictures": pictures.data,
        "positions": placement.data(),
        "pseudocode": dict(deck.pseudocode),
        "glossary": GLOSSARY,
        "palette": palette_data(),
    }


class _Pictures:
    def __init__(self, graph: Digraph, placed: np.ndarray) -> None:
        self.graph, self.placed = graph, placed
        self.data: list[Json] = []
        self._index: dict[tuple[Any, ...], int] = {}

    def index(self, picture: Picture) -> int:
        arrays = (picture.vertices, picture.tail, picture.head, picture.origin, picture.shortcut)
        contracted = b"" if picture.stands_for is None else picture.stands_for[self.placed].tobytes()
        key = (picture.layout, contracted, *picture.names.items(), *(array.tobytes() for array in arrays))
        if key not in self._index:
            self._index[key] = len(self.data)
            self.data.append(network_data(self.graph, picture, self.placed))
        return self._index[key]


def _text_data(text: Text) -> list[Any]:
    return [part.text if part.kind == "text" else list(part) for part in text]


def _step_data(step: Step, pictures: _Pictures) -> Json:
    panels = [_panel_data(panel, pictures.index(panel.picture)) for panel in step.panels]
    return {
        "key": step.key,
        "chapter": step.chapter,
        "title": _text_data(step.title),
        "caption": _text_data(step.caption),
        "line": step.line,
        "tally": step.tally and step.tally._asdict(),
        "panels": panels,
        "legend": _legend(step, panels),
    }


def _picked(selection: Selection, among: np.ndarray) -> np.ndarray:
    chosen = np.asarray(selection)
    if chosen.dtype == np.bool_:
        # A picture may add edges that the graph lacks, numbered from m on.
        return (among < len(chosen)) & np.append(chosen, False)[np.minimum(among, len(chosen))]
    return np.isin(among, numbers(chosen))


def _panel_data(panel: Panel, index: int) -> Json:
    picture, roles = panel.picture, list(EDGE_STYLES)
    role_of = np.full(len(picture.rows), roles.index(panel.rest))
    for role, rows in panel.edges.items():
        role_of[_picked(rows, picture.rows)] = roles.index(role)
    shown = set(picture.vertices.tolist())
    groups, colour = [], 0
    for group in panel.groups:
        if members := [v for v in group.vertices.tolist() if v in shown]:
            groups.append({"tag": group.tag, "colour": None if group.grey else colour, "vertices": members})
        colour += not group.grey
    vertices = {role: picture.vertices[_picked(v, picture.vertices)] for role, v in panel.vertices.items()}
    tagged = np.flatnonzero(np.isin(picture.rows, list(panel.edge_tags))).tolist()
    return {
        "picture": index,
        "title": _text_data(panel.title),
        "roles": "".join(chr(ord("a") + role) for role in role_of.tolist()),
        "vertices": {role: found.tolist() for role, found in vertices.items() if len(found)},
        "groups": groups,
        "edgeTags": {i: panel.edge_tags[int(picture.rows[i])] for i in tagged},
    }


def _legend(step: Step, panels: list[Json]) -> list[Json]:
    """An entry for each thing that the step's panels really show."""
    letters = set().union(*(panel["roles"] for panel in panels))
    roles = list(enumerate(EDGE_STYLES.items()))
    entries: list[Json] = [
        {"edge": role, "text": step.legend.get(role, style.legend)}
        for index, (role, style) in roles[3:] + roles[2::-1]  # the background roles come last
        if chr(ord("a") + index) in letters
    ]
    if any(panel.picture.shortcut.any() for panel in step.panels):
        entries.append({"edge": "plain", "shortcut": True, "text": "shortcut"})
    entries += [
        {"vertex": role, "text": step.legend.get(role, text)}
        for role, text in VERTEX_LEGENDS.items()
        if any(role in panel["vertices"] for panel in panels)
    ]
    examples: dict[str, Json] = {}
    for panel, data in zip(step.panels, panels, strict=True):
        for group in data["groups"]:
            text = "contracted into" if group["colour"] is None else panel.grouped_by
            examples.setdefault(text, {"group": {**group, "vertices": []}, "text": text})
    return [entry for entry in (*entries, *examples.values()) if entry["text"]]
