"""The palette as vis-network's options: one entry a role, which a deck carries once."""

import functools
from typing import Any

from twoec.drawing.render.palette import EDGE_STYLES, THEMES, EdgeStyle

Options = dict[str, Any]

NETWORK_OPTIONS: Options = {
    "physics": False,
    "autoResize": False,
    "layout": {"improvedLayout": False},
    # The player moves the vertices itself, so that text keeps its size at any zoom.
    "interaction": {"dragNodes": False, "dragView": False, "zoomView": False, "selectable": False},
    "nodes": {
        "margin": dict.fromkeys(("top", "right", "bottom", "left"), 0),
        "chosen": False,
        "scaling": {"label": {"maxVisible": 200}},
    },
    "edges": {"smooth": {"enabled": True, "type": "curvedCW", "roundness": 0}, "chosen": False},
}
_MIDDLES = {"bar": ("bar", 0.35), "dot": ("circle", 0.02), "ring": ("diamond", 0.42)}


def _edge(style: EdgeStyle, colours: Options) -> Options:
    middle, size = _MIDDLES.get(style.mark, ("arrow", 1))
    return {
        "color": {"color": colours[style.colour], "opacity": 1, "inherit": False},
        "width": style.width,
        "dashes": [style.dash[0] - 1, style.dash[1] + 1] if style.dash else False,
        "arrows": {
            "to": {"enabled": True, "type": "arrow", "scaleFactor": 0.62 - 0.09 * style.width},
            "middle": {"enabled": style.mark in _MIDDLES, "type": middle, "scaleFactor": size},
        },
        # vis has no such arrowheads, so the player adds these two as it adds a tag.
        "badge": style.mark if style.mark in ("cross", "plus") else "",
    }


def _vertices(colours: Options) -> Options:
    return {
        "plain": {
            "color": {"background": colours["vertex"], "border": colours["ink"]},
            "borderWidth": 1.3,
            "shapeProperties": {"borderDashes": False},
            "font": {"color": colours["ink"]},
            "opacity": 1,
        },
        "start": {"borderWidth": 3},
        "shared": {"color": {"background": colours["vertex"], "border": colours["ink"]}, "borderWidth": 4.5},
        "lost": {"color": {"background": colours["grey"], "border": colours["red"]}, "borderWidth": 2},
        "right": {"color": {"border": colours["green"]}, "borderWidth": 5},
        "failed": {
            "color": {"border": colours["red"]},
            "borderWidth": 4,
            "shapeProperties": {"borderDashes": [5, 5]},
        },
        "auxiliary": {"color": {"background": colours["grey"]}, "shapeProperties": {"borderDashes": [3, 3]}},
    }


@functools.cache
def themes() -> dict[str, Options]:
    return {
        name: {
            **colours,
            "edges": {role: _edge(style, colours) for role, style in EDGE_STYLES.items()},
            "vertices": _vertices(colours),
            "shortcut": {"dashes": [6, 6], "arrows": {"to": {"type": "vee"}}},
        }
        for name, colours in THEMES.items()
    }
