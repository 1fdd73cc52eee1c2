"""What `twoec.draw` returns: a styled pyvis network whose page is the app's own player."""

import copy
import os
import webbrowser
from pathlib import Path
from typing import Any

import numpy as np
import pyvis

from twoec.drawing.render.html import framed_page, standalone_page
from twoec.drawing.render.layout import fill_gaps
from twoec.drawing.render.palette import EDGE_STYLES
from twoec.drawing.render.payload import Json, deck_data
from twoec.drawing.render.placement import Placement, place
from twoec.drawing.render.styles import themes
from twoec.drawing.scenes.scene import Step, still
from twoec.drawing.scenes.studio import Studio
from twoec.formats.writing import write_page
from twoec.graph import Arcs

_ROLES = list(EDGE_STYLES)
_NOT_STYLE = {"id", "label", "title", "x", "y", "from", "to", "role", "shape"}


class Drawing(pyvis.network.Network):
    """Vertices and edges that are added, removed or restyled afterwards show in the page too.

    pyvis's own page would fetch Bootstrap, be written in the locale's encoding, and treat some titles as markup.
    """

    def __init__(self, studio: Studio, step: Step) -> None:
        super().__init__(directed=True, cdn_resources="in_line")
        self.toggle_physics(False)
        graph, picture, theme = studio.graph, step.panels[0].picture, themes()["light"]
        self._placement = place(graph, studio.window)
        self._deck = deck_data(still(graph, step), self._placement)
        panel, vertices = self._deck["panels"][0], self._placement.vertices.tolist()
        are_ids = all(type(label) in (str, int) for label in graph.labels)
        ids = graph.labels if are_ids else range(graph.n)
        fills = {
            v: theme["groups"][g["colour"] % len(theme["groups"])]
            for g in panel["groups"]
            for v in g["vertices"]
        }
        for v, (x, y) in zip(vertices, self._placement.points.tolist(), strict=True):
            style = copy.deepcopy(theme["vertices"]["plain"])
            style["color"]["background"] = fills.get(v, style["color"]["background"])
            self.nodes.append(pyvis.node.Node(ids[v], "box", graph.name(v), x=x, y=y).options | style)
        self.node_map = {node["id"]: node for node in self.nodes}
        self.node_ids = list(self.node_map)
        for tail, head, letter in zip(
            picture.tail.tolist(), picture.head.tolist(), panel["roles"], strict=True
        ):
            role = _ROLES[ord(letter) - ord("a")]
            style = {
                key: copy.deepcopy(value) if isinstance(value, dict) else value
                for key, value in theme["edges"][role].items()
            }
            self.edges.append(pyvis.edge.Edge(ids[tail], ids[head], role=role).options | style)
        self._number = dict(zip(self.node_ids, vertices, strict=True))
        self._origins = dict(zip(picture.origin.tolist(), self.edges, strict=True))
        self._as_made = copy.deepcopy(self.node_map)

    def _current_deck(self) -> Json:
        new = iter(range(max(self._number.values(), default=-1) + 1, 2**31))
        number = {
            node["id"]: self._number[node["id"]] if node["id"] in self._number else next(new)
            for node in self.nodes
        }
        nodes = sorted(self.nodes, key=lambda node: number[node["id"]])
        edges = [edge for edge in self.edges if edge["from"] in number and edge["to"] in number]
        roles = [edge["role"] if edge.get("role") in _ROLES else "plain" for edge in edges]
        picture = {
            "nodes": [
                {"id": number[n["id"]], "own": _changes(n, self._as_made.get(n["id"], {}))} for n in nodes
            ],
            "edges": [
                {
                    "from": number[e["from"]],
                    "to": number[e["to"]],
                    "origin": row,
                    "own": _changes(e, themes()["light"]["edges"][role]),
                }
                for row, (e, role) in enumerate(zip(edges, roles, strict=True))
            ],
        }
        letters = "".join(chr(ord("a") + _ROLES.index(role)) for role in roles)
        names = {number[node["id"]]: str(node.get("label", node["id"])) for node in nodes}
        row_of, data = {id(edge): row for row, edge in enumerate(edges)}, self._deck["edgeData"]
        return {
            **self._deck,
            "titles": {
                v: t for v, t in self._deck["titles"].items() if names.get(v) == self._deck["names"][v]
            },
            "edgeData": data
            and data | {"edges": [row_of.get(id(self._origins.get(e)), -1) for e in data["edges"]]},
            "pictures": [self._deck["pictures"][0] | picture],
            "panels": [self._deck["panels"][0] | {"roles": letters}],
            "names": names,
            "placement": self._placed(nodes, edges, number).data(),
        }

    def _placed(self, nodes: list[Json], edges: list[Json], number: dict[Any, int]) -> Placement:
        """A vertex that the user moved stays put, and one without a position goes near its neighbours."""
        row = {node["id"]: i for i, node in enumerate(nodes)}
        points = np.array([[node.get(axis, np.nan) for axis in "xy"] for node in nodes], float).reshape(-1, 2)
        tail, head = (np.array([row[edge[end]] for edge in edges], np.int32) for end in ("from", "to"))
        was_floating = set(self._placement.vertices[self._placement.floating].tolist())
        floating = [
            "x" not in node
            or (
                number[node["id"]] in was_floating
                and all(node[a] == self._as_made[node["id"]][a] for a in "xy")
            )
            for node in nodes
        ]
        if np.isnan(points).all():
            points[:1] = 0
        vertices = np.array([number[node["id"]] for node in nodes], int)
        filled = fill_gaps(Arcs(len(nodes), tail, head), points) if np.isnan(points).any() else points
        return Placement(vertices, filled, np.array(floating, bool), self._placement.is_layered)

    def generate_html(self, name: str = "index.html", local: bool = True, notebook: bool = False) -> str:
        self.html = standalone_page(self._current_deck(), self.heading or "twoec").decode()
        return self.html

    def write_html(
        self,
        name: str | os.PathLike[str],
        local: bool = True,
        notebook: bool = False,
        open_browser: bool = False,
    ) -> None:
        write_page(name, self.generate_html().encode())
        if open_browser:
            webbrowser.open(Path(name).resolve().as_uri())

    def save_graph(self, name: str | os.PathLike[str]) -> None:
        self.write_html(name)

    def _repr_html_(self) -> str:
        return framed_page(self.generate_html(), self.heading or "A graph", self.height)


def _changes(item: Json, as_made: Json) -> Json | None:
    changed = {
        key: value for key, value in item.items() if key not in _NOT_STYLE and value != as_made.get(key)
    }
    # add_edge names the arrowhead that every edge has.
    return {key: value for key, value in changed.items() if (key, value) != ("arrows", "to")} or None
