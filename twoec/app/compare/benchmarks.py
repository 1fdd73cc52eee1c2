"""The benchmarks: our recorded results, and the paper's experiment on graphs of the user's choice."""

from functools import partial

import pandas as pd
import streamlit as st

from twoec.app.compare import charts
from twoec.app.shared.server import room
from twoec.app.shared.state import visitor
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets import common, downloads, uploads
from twoec.app.shared.widgets.choice import OneOf, SomeOf, Switch
from twoec.app.shared.widgets.common import Common
from twoec.app.shared.widgets.text import literal
from twoec.app.shared.work import progress
from twoec.bench.experiment import Plan, Recipe, Report, Row, experiment
from twoec.checking import recorded
from twoec.formats import read_bytes
from twoec.formats.output import delimited
from twoec.formats.output.table import columns_of
from twoec.graph import generators
from twoec.problems.registry import usual_solvers

_RECORDED, _RUNNING = "Recorded results and the paper's", "Run the experiment"
_SIZES = [300, 1000, 3000, 10_000, 30_000, 100_000, 1_000_000]
_ABOUT_A_GRAPH = {
    "graph": "Graph",
    "vertices": "Vertices",
    "edges": "Edges",
    "strong_bridges": "Strong bridges",
    "bound_B": "n + k, blocks",
    "bound_C": "n + k, components",
}
_RECORDED_COLUMNS = {
    "Edges, ours": ("Ours", "edges", "localized"),
    "Proven bound": ("Ours", "lower_bound", "localized"),
    "Ratio, ours": ("Ours", "quality", "%.3f"),
    "Ratio, paper": ("The paper's", "quality", "%.3f"),
    "Seconds, ours": ("Ours", "seconds", "%.3f"),
    "Seconds, paper": ("The paper's", "seconds", "%.3f"),
}
"""For each heading: whose figures, which of them, and the format."""


def _sizes() -> list[str]:
    return [str(m) for m in _SIZES if m <= room.limits().edges]


def _usual() -> list[str]:
    return [solver.name for solver in usual_solvers(common.current_problem()) if not solver.is_exact]


def _first_view() -> str:
    """A link that sets up an experiment opens on it."""
    form = Benchmarks.solvers, Benchmarks.families, Benchmarks.edges, Benchmarks.mine
    return _RUNNING if any(choice.link_text is not None for choice in form) else _RECORDED


class Benchmarks:
    problem = Common.problem
    view = OneOf("View", [_RECORDED, _RUNNING], _first_view)
    solvers = common.solvers_choice(_usual)
    families = SomeOf("Generated families", generators.FAMILIES, ["road", "web", "social"])
    edges = SomeOf("Their numbers of edges", _sizes, lambda: _sizes()[1:4:2], lambda m: f"{int(m):,}")
    mine = Switch("Include the graph in the sidebar")
    graph = OneOf("Graph")


def show(_: Workspace) -> None:
    with st.container(horizontal=True, gap="medium"):
        common.choose_problem()
        view = Benchmarks.view.buttons(wrap=True)
    if view == _RUNNING:
        Benchmarks.view.set(view)  # so that it stays when a change of problem resets the form
        _experiment()
    else:
        _recorded()


def _recipes() -> list[Recipe]:
    first, second, third = st.columns(3)
    me = visitor.current()
    with first:
        families = Benchmarks.families.menu()
        with_mine = Benchmarks.mine.checkbox(disabled=not me.space.graph.n)
    with second:
        sizes = map(int, Benchmarks.edges.menu())
    with third:
        files = uploads.kept_files("Your own files", several=True)
    recipes: list[Recipe] = [
        (f"{family} {m:,}", partial(generators.with_edges, family, m))
        for m in sorted(sizes)
        for family in families
    ]
    recipes += [(file.name, partial(read_bytes, file.data, file.name, keep_parallel=False)) for file in files]
    graph = me.space.graph
    if with_mine and graph.n:
        recipes.append((me.document.current.title, lambda: graph))
    return recipes


def _experiment() -> None:
    st.caption(
        "Each solver runs on each graph's largest strongly connected component, and each result is verified."
    )
    names = Benchmarks.solvers.menu(placeholder="Choose solvers", wrap=True, label_visibility="collapsed")
    recipes = _recipes()
    is_asked = st.button("Run", type="primary", disabled=not (names and recipes))
    plan = Plan(
        [common.offered()[name] for name in names], time_limit=room.seconds_allowed(30), repeat_for=0.05
    )
    work = partial(experiment, recipes, plan)
    if report := progress.on_request(visitor.current().experiments, "Experiment", work, is_asked):
        st.markdown(
            f"The last experiment ran **{', '.join(map(common.title_of, report.plan.names))}** on "
            f"{literal('; '.join(report.titles))}, with at most {report.plan.time_limit:g} s for each run."
        )
        if notes := report.shortfalls():
            st.warning("  \n".join(map(literal, notes)))
        if report.results:
            _graphs(report)
            _results(report)


def _graphs(report: Report) -> None:
    st.subheader("The graphs")
    columns = {heading: [row[name] for row in report.datasets] for name, heading in _ABOUT_A_GRAPH.items()}
    numbers = dict.fromkeys(list(columns)[1:], st.column_config.NumberColumn(format="localized"))
    st.dataframe(columns, hide_index=True, column_config=numbers)


def _ratio(row: Row) -> str:
    return (
        f"{row['quality']:.3f}" + " (unfinished)" * row["stopped_early"] if row["verified"] else "✗ not valid"
    )


def _results(report: Report) -> None:
    edges = {dataset["graph"]: dataset["edges"] for dataset in report.datasets}
    results = pd.DataFrame(
        {**row, "solver": common.title_of(row["task"]), "graph_edges": edges[row["graph"]]}
        for row in report.marked_results()
    )
    st.subheader("Quality: edges over n + k")
    ratios = {(row["graph"], row["task"]): _ratio(row) for row in report.results}
    columns = {
        common.title_of(name): [ratios.get((graph, name), "not run") for graph in edges]
        for name in report.plan.names
    }
    st.dataframe({"Graph": list(edges), **columns}, hide_index=True)
    finished = results[results.verified & ~results.stopped_early]
    st.caption(
        f"{int(results.verified.sum())} of {len(results)} results passed the verifier."
        + " The charts leave out the runs that are unfinished or not valid."
        * (0 < len(finished) < len(results))
    )
    if len(finished):
        charts.experiment(finished)
    everything = delimited.write_columns(columns_of(results.drop(columns="task")))
    downloads.button("All results, as CSV", everything, "benchmark.csv")


def _recorded() -> None:
    ours, paper = recorded.ours(), recorded.paper()
    graph = Benchmarks.graph.among(list(paper.counts | ours.counts)).buttons(wrap=True)
    counts = "{:,} vertices, {:,} edges and {:,} strong bridges".format
    here, there = ours.counts[graph], paper.counts.get(graph)
    theirs = f". The paper's has {counts(*there)}." if there else ". It is not in the paper."
    st.markdown(counts(*here) + (", as in the paper." if here == there else theirs))
    titles = list(map(common.title_of, common.solver_names()))
    figures = {
        (title, source): row
        for name, title in zip(common.solver_names(), titles, strict=True)
        for source, each in (("Ours", ours), ("The paper's", paper))
        if (row := each.results.get((graph, name)))
    }
    if figures:
        points = pd.DataFrame(
            {"solver": title, "source": source, "ratio": row["quality"], "seconds": row["seconds"]}
            for (title, source), row in figures.items()
        )
        left, right = st.columns(2)
        with left:
            charts.ours_and_paper(points, "ratio", "Edges kept, over n + k (less is better)")
        with right:
            charts.ours_and_paper(points[points.seconds > 0], "seconds", "Seconds", "log")
    table, formats = pd.DataFrame({"Solver": titles}), {}
    for heading, (source, field, format) in _RECORDED_COLUMNS.items():
        table[heading] = [figures.get((title, source), {}).get(field) for title in titles]
        formats[heading] = st.column_config.NumberColumn(format=format)
    st.dataframe(table, column_config=formats, hide_index=True, placeholder="–", height="content")
    st.caption(f"**Ours**: {ours.source}; {ours.hardware}.  \n**Paper**: {paper.source}; {paper.hardware}.")
    st.caption(
        "The ratio is edges over n + k, where k of the n vertices need a backup. "
        "The machines differ, so compare times by their order of "
        f"magnitude. A dash means that it was not run. {recorded.CREDITS}"
    )
