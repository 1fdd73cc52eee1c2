"""How each role looks. The hues follow Okabe and Ito's colour-blind safe set.

Colour is never the only cue: roles that can share a picture also differ in width, dash or mark.
"""

from typing import Any, NamedTuple


class EdgeStyle(NamedTuple):
    legend: str
    colour: str
    width: float
    mark: str = ""
    """Drawn at the middle of the edge: bar, cross, plus, dot or ring."""
    dash: tuple[float, ...] = ()


# In painting order, so the roles that matter most lie on top.
EDGE_STYLES = {
    "faint": EdgeStyle("dropped", "faint", 1, dash=(2, 3)),
    "plain": EdgeStyle("", "edge", 1.4),
    "kept": EdgeStyle("kept", "ink", 1.8),
    "weak": EdgeStyle("strong bridge", "red", 1.3, "bar"),
    "spared": EdgeStyle("in the tree, but not needed", "purple", 1.8, "cross", (3, 4)),
    "blue-reused": EdgeStyle("in B, reused", "blue", 1.6),
    "red-reused": EdgeStyle("in R, reused", "orange", 1.6, "ring"),
    "out-reused": EdgeStyle("in the out-tree, reused", "blue", 1.6, "ring"),
    "in-reused": EdgeStyle("in the in-tree, reused", "orange", 1.6, "ring"),
    "blue": EdgeStyle("in B, new", "blue", 3),
    "red": EdgeStyle("in R, new", "orange", 3, "dot"),
    "out": EdgeStyle("in the out-tree, new", "blue", 3),
    "in": EdgeStyle("in the in-tree, new", "orange", 3, "dot"),
    "one-way": EdgeStyle("becomes one-way", "green", 2.6),
    "first": EdgeStyle("one path", "blue", 3),
    "second": EdgeStyle("the other path", "orange", 3, "dot"),
    "highlight": EdgeStyle("", "purple", 3.2),
    "dropped": EdgeStyle("dropped", "purple", 3.4, "cross", (5, 4)),
    "new": EdgeStyle("just added", "green", 3, "plus"),
    "suggested": EdgeStyle("suggested", "green", 2.4, "plus", (6, 4)),
    "bridge": EdgeStyle("bridge", "red", 2.8, "bar"),
    "worst": EdgeStyle("the worst, by rank", "red", 3.6, "bar"),
    "cut": EdgeStyle("removed", "red", 2, "cross", (5, 4)),
}

VERTEX_LEGENDS = {
    "start": "start vertex",
    "marked": "marked",
    "boundary": "boundary",
    "auxiliary": "auxiliary",
    "shared": "in several vertex blocks",
    "focus": "named in the caption",
    "lost": "out of reach",
    "right": "right",
    "failed": "left out",
}

THEMES: dict[str, dict[str, Any]] = {
    "light": {
        "page": "#ffffff",
        "canvas": "#fafbfc",
        "line": "#d9dee5",
        "ink": "#1c2430",
        "muted": "#566170",
        "edge": "#667180",
        "faint": "#b9c1cc",
        "vertex": "#ffffff",
        "grey": "#cdd2d9",
        "red": "#d02b27",
        "blue": "#0072b2",
        "orange": "#dd8b00",
        "green": "#00875f",
        "purple": "#a94e95",
        "glow": "#f2c80099",
        "groupInks": ["#1785c9", "#d68a00", "#0b9b6d", "#c25b9d", "#999100", "#6f5fd6", "#6f9415", "#c96a2e"],
        "groups": ["#aedbf7", "#ffd98c", "#a9e5cd", "#f1c3de", "#f4ee9b", "#cbc3f5", "#d7e8a5", "#f7c8ab"],
    },
    "dark": {
        "page": "#0e1117",
        "canvas": "#151a22",
        "line": "#333b48",
        "ink": "#eef1f5",
        "muted": "#a3adbb",
        "edge": "#96a1b0",
        "faint": "#525c6b",
        "vertex": "#151a22",
        "grey": "#555c67",
        "red": "#ff625a",
        "blue": "#56b4e9",
        "orange": "#f5b23a",
        "green": "#2fd09d",
        "purple": "#dc93cb",
        "glow": "#f0e44270",
        "groupInks": ["#56b4e9", "#f5b23a", "#2fd09d", "#e28cc4", "#e0d84a", "#a398f5", "#a5cf4c", "#f0965c"],
        "groups": ["#17608f", "#875c05", "#0c6b4f", "#843f6b", "#68640f", "#51469c", "#4a6419", "#8a4520"],
    },
}
