"""Charts of solvers' results. Shape repeats what colour says."""

from typing import Any, Literal

from twoec.drawing.render.palette import THEMES
from twoec.totals import rounded

_HUES = [THEMES["light"][name] for name in ("blue", "orange", "green", "purple", "edge", "red")] + [
    "#56b4e9",
    "#8c6d31",
]
_SHAPES = ["circle", "square", "triangle-up", "diamond", "cross", "triangle-down", "triangle-left"]


def _series(field: str, title: str) -> dict[str, Any]:
    import altair as alt

    return {
        "color": alt.Color(f"{field}:N", title=title, sort=None, scale=alt.Scale(range=_HUES)),
        "shape": alt.Shape(f"{field}:N", title=title, sort=None, scale=alt.Scale(range=_SHAPES)),
    }


def edges_kept(table: Any) -> Any:
    import altair as alt

    bound, field = float(table.lower_bound.max()), "weight" if "weight" in table else "edges"
    meaning = "the optimum," if table.optimal.any() else "no solution is below"
    x = alt.X(f"{field}:Q", title=f"{field.title()} kept (dashed: {meaning} {rounded(bound)})")
    bars = alt.Chart(table).encode(
        x=x, y=alt.Y("solver:N", sort=None, title=None, axis=alt.Axis(labelLimit=200))
    )
    rule = (
        alt.Chart(table.head(1))
        .mark_rule(strokeDash=[5, 3], size=2, color=_HUES[1])
        .encode(x=alt.datum(bound))
    )
    labels = bars.mark_text(align="left", dx=4, color="#808a98").encode(
        text=alt.Text(f"{field}:Q", format=",.6~r")
    )
    return (bars.mark_bar(color=_HUES[0]) + labels + rule).properties(height=alt.Step(28))


def ours_and_paper(rows: Any, field: str, title: str, scale: Literal["linear", "log"] = "linear") -> Any:
    """A line for each solver, with a point for each source of figures."""
    import altair as alt

    x = alt.X(f"{field}:Q", title=None, scale=alt.Scale(type=scale, zero=False, padding=12))
    y = alt.Y("solver:N", sort=None, title=None, axis=alt.Axis(labelLimit=200, grid=True))
    points = alt.Chart(rows, title=title).mark_point(size=110, filled=True, opacity=0.8)
    tooltip = ["solver", "source", alt.Tooltip(f"{field}:Q", format=".3f")]
    return (
        points.encode(x=x, y=y, tooltip=tooltip, **_series("source", ""))
        .properties(height=alt.Step(24))
        .configure_legend(orient="bottom")
    )


def quality_by_graph(results: Any) -> Any:
    import altair as alt

    x = alt.X("graph:N", sort=None, title=None, axis=alt.Axis(labelAngle=-30))
    y = alt.Y("quality:Q", title="Edges over n + k", scale=alt.Scale(zero=False))
    points = alt.Chart(results, title="Quality on each graph").mark_point(size=70, filled=True)
    return points.encode(
        x=x, y=y, tooltip=["graph", "solver", "edges"], **_series("solver", "Solver")
    ).properties(height=340)


def quality_spread(results: Any) -> Any:
    import altair as alt

    x = alt.X("quality:Q", title="Edges over n + k", scale=alt.Scale(zero=False))
    boxes = alt.Chart(results, title="Quality over all graphs").mark_boxplot(
        extent="min-max", color=_HUES[0], rule={"color": "#808a98"}
    )
    return boxes.encode(x=x, y=alt.Y("solver:N", sort=None, title=None)).properties(height=340)


def time_against_edges(results: Any) -> Any:
    import altair as alt

    x = alt.X("graph_edges:Q", title="Edges of the graph", scale=alt.Scale(type="log"))
    y = alt.Y("seconds:Q", title="Seconds", scale=alt.Scale(type="log"))
    points = alt.Chart(results, title="Time against size, log-log").mark_point(size=70, filled=True)
    return points.encode(
        x=x, y=y, tooltip=["graph", "solver", "seconds"], **_series("solver", "Solver")
    ).properties(height=340)
