"""Charts of solvers' results, as Vega-Lite specifications. Shape repeats what colour says."""

from typing import Any

import streamlit as st

from twoec.drawing.render.palette import THEMES
from twoec.drawing.render.payload import Json
from twoec.totals import rounded

_HUES = [THEMES["light"][name] for name in ("blue", "orange", "green", "purple", "edge", "red")]
_HUES += ["#56b4e9", "#8c6d31"]
_GREY = "#808a98"
_SHAPES = ["circle", "square", "triangle-up", "diamond", "cross", "triangle-down", "triangle-left"]


def _names(field: str, title: str | None = None, **more: Any) -> Json:
    return {"field": field, "type": "nominal", "sort": None, "title": title, **more}


def _amount(field: str, title: str | None = None, **scale: Any) -> Json:
    return {"field": field, "type": "quantitative", "title": title, "scale": scale}


def _points(
    rows: Any, x: Json, y: Json, series: Json, tooltip: list[Json], size: int = 70, **spec: Any
) -> None:
    looks = {"color": series | {"scale": {"range": _HUES}}, "shape": series | {"scale": {"range": _SHAPES}}}
    encoding = {"x": x, "y": y, "tooltip": tooltip, **looks}
    st.vega_lite_chart(
        rows, {"mark": {"type": "point", "size": size, "filled": True}, "encoding": encoding, **spec}
    )


def edges_kept(table: Any) -> None:
    bound, field = float(table.lower_bound.max()), "weight" if "weight" in table else "edges"
    meaning = "the optimum," if table.optimal.any() else "no solution is below"
    x = _amount(field, f"{field.title()} kept (dashed: {meaning} {rounded(bound)})")
    bars = {"x": x, "y": _names("solver", axis={"labelLimit": 200})}
    labels = bars | {"text": {"field": field, "format": ",.6~r"}}
    rule = {"type": "rule", "strokeDash": [5, 3], "size": 2, "color": _HUES[1]}
    layers = [
        {"mark": {"type": "bar", "color": _HUES[0]}, "encoding": bars},
        {"mark": {"type": "text", "align": "left", "dx": 4, "color": _GREY}, "encoding": labels},
        {"mark": rule, "encoding": {"x": {"datum": bound}}},
    ]
    st.vega_lite_chart(table, {"layer": layers, "height": {"step": 28}})


def ours_and_paper(rows: Any, field: str, title: str, scale: str = "linear") -> None:
    """A line for each solver, with a point for each source of figures."""
    x = _amount(field, type=scale, zero=False, padding=12)
    y = _names("solver", axis={"labelLimit": 200, "grid": True})
    source = _names("source", legend={"orient": "bottom"})
    tooltip = [{"field": "solver"}, {"field": "source"}, {"field": field, "format": ".3f"}]
    _points(rows, x, y, source, tooltip, 110, title=title, height={"step": 24})


def experiment(results: Any) -> None:
    quality, solver = _amount("quality", "Edges over n + k", zero=False), _names("solver", "Solver")
    tooltip = [{"field": name} for name in ("graph", "solver", "edges", "seconds")]
    left, right = st.columns([3, 2])
    with left:
        graph = _names("graph", axis={"labelAngle": -30})
        _points(results, graph, quality, solver, tooltip, title="Quality on each graph", height=340)
    boxes = {"type": "boxplot", "extent": "min-max", "color": _HUES[0], "rule": {"color": _GREY}}
    spread = {"mark": boxes, "encoding": {"x": quality, "y": _names("solver")}}
    right.vega_lite_chart(results, {**spread, "title": "Quality over all graphs", "height": 340})
    x, y = _amount("graph_edges", "Edges of the graph", type="log"), _amount("seconds", "Seconds", type="log")
    _points(results, x, y, solver, tooltip, title="Time against size, log-log", height=340)
