"""A deck as the JSON that the player reads. Steps share their pictures, so each is sent once."""

import json
import secrets
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from twoec.drawing.render.edge_data import edge_data
from twoec.drawing.render.network import network_data
from twoec.drawing.render.palette import EDGE_STYLES, VERTEX_LEGENDS
from twoec.drawing.render.placement import Placement, place
from twoec.drawing.render.styles import NETWORK_OPTIONS, themes
from twoec.drawing.scenes.copies import copy_numbers
from twoec.drawing.scenes.glossary import GLOSSARY, PAPER
from twoec.drawing.scenes.scene import Deck, Panel, Picture, Question, Selection, Step, numbers
from twoec.drawing.scenes.studio import LABELLED, Studio, widened
from twoec.drawing.scenes.words import Part, Text, say
from twoec.graph import Digraph
from twoec.graph.naming import vertex_titles
from twoec.stopping import checkpoint

Json = dict[str, Any]
_MOST_MOVED = 100
"""Vertices in a picture that is animated."""


def deck_data(deck: Deck, placement: Placement | None = None) -> Json:
    """Without a placement, the graph is laid out afresh, as much of it as a `Studio` draws."""
    placement = placement or place(deck.graph, Studio(deck.graph).window)
    shared = _Shared(deck.graph, placement.vertices, deck.sources)
    tracks = [
        {"title": title, "steps": [_step_data(step, shared, step is steps[0]) for step in steps]}
        for title, steps in deck.tracks
    ]
    named, titles = np.flatnonzero(shared.is_named).tolist(), vertex_titles(deck.graph)
    return {
        "id": secrets.token_hex(6),
        "lesson": deck.lesson,
        "title": deck.title,
        "tracks": tracks,
        "pictures": shared.pictures,
        "panels": shared.panels,
        "names": {v: deck.graph.name(v) for v in named},
        "titles": {v: titles[v] for v in named if titles[v] != deck.graph.name(v)} if titles else {},
        "edgeData": edge_data(deck.graph, np.flatnonzero(shared.is_drawn)),
        "placement": placement.data(),
        "start": deck.graph.start,
        "pseudocode": dict(deck.pseudocode),
        "glossary": GLOSSARY,
        "themes": themes(),
        "options": NETWORK_OPTIONS,
    }


class _Shared:
    """What the steps refer to by number."""

    def __init__(self, graph: Digraph, placed: np.ndarray, sources: Mapping[str, str]) -> None:
        self.graph, self.placed, self.sources = graph, placed, sources
        self.pictures: list[Json] = []
        self.panels: list[Json] = []
        self.is_named = np.zeros(graph.n, np.bool_)
        self.is_named[placed] = True
        self.is_drawn = np.zeros(graph.m, np.bool_)
        self._pictures: dict[tuple[Any, ...], int] = {}
        self._panels: dict[str, int] = {}

    def picture(self, picture: Picture) -> int:
        arrays = (picture.vertices, picture.tail, picture.head, picture.origin, picture.shortcut)
        contracted = b"" if picture.stands_for is None else picture.stands_for[self.placed].tobytes()
        key = (picture.layout, contracted, *picture.suffixes.items(), *(array.tobytes() for array in arrays))
        if self._pictures.setdefault(key, len(self.pictures)) == len(self.pictures):
            drawn = network_data(self.graph, picture, self.placed)
            self.pictures.append(drawn | {"copies": _copies_in(picture, self.graph)})
            self.is_named[picture.vertices[picture.vertices < self.graph.n]] = True
            self.is_drawn[picture.origin[picture.origin >= 0]] = True
        return self._pictures[key]

    def panel(self, panel: Panel) -> int:
        data = _panel_data(panel, self)
        index = self._panels.setdefault(json.dumps(data), len(self.panels))
        if index == len(self.panels):
            self.panels.append(data)
        return index

    def text(self, text: Text | str) -> list[Any]:
        parts = [Part(text)] if isinstance(text, str) else text
        self.is_named[[v for part in parts for v in part.vertices]] = True
        return [part.text if part.kind == "text" else list(part) for part in parts]


def _copies_in(picture: Picture, graph: Digraph) -> dict[int, int]:
    """For each drawn edge that is one of several parallel copies, its number among them."""
    if len(picture.rows) > LABELLED.edges:
        return {}
    own = np.flatnonzero((picture.origin >= 0) & ~picture.shortcut)
    found = zip(own.tolist(), copy_numbers(graph)[picture.origin[own]].tolist(), strict=True)
    return {row: number for row, number in found if number}


def _citation(step: Step, shared: _Shared, is_first: bool) -> Text:
    """What follows the caption. A lesson's first step names the paper in full."""
    if not (source := step.source or shared.sources.get(step.line)):
        return []
    return say(f" [({PAPER if is_first else 'The paper'}, {source})|the paper]")


def _step_data(step: Step, shared: _Shared, is_first: bool = False) -> Json:
    checkpoint()
    named = step.named()
    panels = [
        shared.panel(replace(panel, picture=widened(panel.picture, named, shared.graph.n)))
        for panel in step.panels
    ]
    data = {
        "key": step.key,
        "chapter": step.chapter,
        "title": shared.text(step.title),
        "caption": shared.text(step.caption + _citation(step, shared, is_first)),
        "line": step.line,
        "tally": step.tally and step.tally._asdict(),
        "panels": panels,
        "legend": _legend(step, [shared.panels[index] for index in panels]),
    }
    if step.subject is not None:
        data["subject"] = numbers(step.subject).tolist()
    extras = {
        "detours": [
            {
                "title": title,
                "steps": [_step_data(replace(each, chapter=step.chapter), shared) for each in steps],
            }
            for title, steps in step.detours
        ],
        "practice": [_step_data(replace(each, chapter=step.chapter), shared) for each in step.practice],
        "question": step.question and _question_data(step.question, shared),
        "onPaper": step.on_paper and _step_data(replace(step.on_paper, chapter=step.chapter), shared),
        "absorbs": step.absorbs,
        "table": step.table and step.table._asdict(),
        "offersSample": step.offers_sample,
    }
    return data | {name: value for name, value in extras.items() if value}


def _question_data(question: Question, shared: _Shared) -> Json:
    edges = {name: numbers(getattr(question, name)).tolist() for name in ("given", "example")}
    data = {**question._asdict(), **edges, "hint": shared.text(question.hint), "edge": int(question.edge)}
    data["givesAway"] = data.pop("gives_away")
    return data


def _picked(selection: Selection, among: np.ndarray) -> np.ndarray:
    chosen = np.asarray(selection)
    if chosen.dtype == np.bool_:
        # A picture may add edges that the graph lacks, numbered from m on.
        return (among < len(chosen)) & np.append(chosen, False)[np.minimum(among, len(chosen))]
    return np.isin(among, numbers(chosen))


def _panel_data(panel: Panel, shared: _Shared) -> Json:
    picture, roles = panel.picture, list(EDGE_STYLES)
    role_of = np.full(len(picture.rows), roles.index(panel.rest))
    for role, rows in panel.edges.items():
        role_of[_picked(rows, picture.rows)] = roles.index(role)
    shown = set(picture.vertices.tolist())
    groups, colour = [], 0
    for group in panel.groups:
        if members := [v for v in group.vertices.tolist() if v in shown]:
            own = None if group.grey else colour + group.shift
            groups.append({"tag": shared.text(group.tag), "colour": own, "vertices": members})
        colour += not group.grey
    vertices = {role: picture.vertices[_picked(v, picture.vertices)] for role, v in panel.vertices.items()}
    tagged = np.flatnonzero(np.isin(picture.rows, list(panel.edge_tags))).tolist()
    is_moved = len(picture.vertices) <= _MOST_MOVED
    place = {row: i for i, row in enumerate(picture.rows.tolist())} if is_moved else {}
    return {
        "picture": shared.picture(picture),
        "title": shared.text(panel.title),
        "roles": (role_of + ord("a")).astype(np.uint8).tobytes().decode(),
        "vertices": {role: found.tolist() for role, found in vertices.items() if len(found)},
        "groups": groups,
        "groupedBy": panel.grouped_by,
        "edgeTags": {i: panel.edge_tags[int(picture.rows[i])] for i in tagged},
        "vertexTags": dict(panel.vertex_tags),
        "comesFrom": shared.panel(panel.comes_from) if panel.comes_from and is_moved else None,
        "growth": [place[row] for row in numbers(panel.growth).tolist() if row in place] if is_moved else [],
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
    for panel in panels:
        for group in panel["groups"]:
            text = "contracted into" if group["colour"] is None else panel["groupedBy"]
            examples.setdefault(text, {"group": {**group, "vertices": []}, "text": text})
    return [entry for entry in (*entries, *examples.values()) if entry["text"]]
