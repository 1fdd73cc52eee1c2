"""What solvers' results come to: the answer in words, the table, the chart and the downloads."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from twoec.app.compare import charts
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets import downloads
from twoec.app.shared.widgets.choice import OneOf
from twoec.app.shared.widgets.common import Common
from twoec.app.shared.widgets.text import literal
from twoec.checking.comparison import UNCOMPILED_TIMES, Row, headline, weighted_headline
from twoec.checking.own_solver import complaint
from twoec.drawing.scenes.words import count
from twoec.graph import Digraph
from twoec.kernels.running import ENGINE
from twoec.solvers.solution import Solution
from twoec.totals import rounded

_ABOUT_WEIGHT = (
    "Match and Exact minimise it, and the pruning solvers drop the heaviest edges first. The others ignore it"
)
_GUARANTEE = (
    "The proven worst ratio to the optimum. With blocks to keep, the paper proves 4. The 2 of Hybrid, Test2ECB and "
    "Match rests on our own proof, which no outside referee has read"
)


def _best(rows: Sequence[Row]) -> int:
    """The place of the smallest valid result. Of equals, the one that the worst closure harms least."""
    merits = [(not row.verified, row.weight, row.edges, row.weakening.worst_pairs_after) for row in rows]
    return merits.index(min(merits))


def answer(solutions: Sequence[Solution], rows: Sequence[Row]) -> None:
    for solution in solutions:
        if solution.is_refuted:
            st.error(literal(complaint(solution)))
    best = _best(rows)
    solution, row = solutions[best], rows[best]
    if not row.verified:
        st.subheader("No result passed the verifier", anchor=False)
        return
    if (weights := solution.task.weights) is None:
        st.subheader(headline(solution.graph.m, row.edges, row.best_bound), anchor=False)
    else:
        st.subheader(weighted_headline(literal(Common.weight.value), float(weights.sum()), row), anchor=False)
    st.markdown(
        f"With {count(row.edges, 'edge')}, {row.solver} keeps strong connectivity and the "
        f"{solution.task.problem.keeps}. {row.weakening.sentence()}"
    )


def _status(row: Row) -> str:
    if not row.verified:
        return "✗ NOT VALID"
    return "✓ optimal" if row.optimal else "✓ stopped early" if row.stopped_early else "✓ valid"


def details(space: Workspace, solutions: Sequence[Solution], rows: Sequence[Row], saved: OneOf) -> None:
    """The table, the chart and the downloads. `saved` chooses the result to download."""
    table, graph = pd.DataFrame(row.fields() for row in rows), rows[0].weakening
    bound, is_proven = rows[0].best_bound, any(row.optimal for row in rows)
    number, text = st.column_config.NumberColumn, st.column_config.TextColumn
    columns = {
        "solver": text("Solver"),
        "source": text("From", help="One of the paper's fourteen, added by twoec, or your own"),
        "edges": number("Edges", format="localized"),
        **({"weight": number("Weight", format="localized", help=_ABOUT_WEIGHT)} if "weight" in table else {}),
        "new_strong_bridges": number(
            "New bridges",
            format="localized",
            help=f"Strong bridges of the result, besides the {graph.strong_bridges_before:,} of the graph",
        ),
        "worst_pairs_after": number(
            f"Worst closure (was {graph.worst_pairs_before:,})",
            format="localized",
            help="The most pairs of vertices that no longer reach each other once a single edge is closed",
        ),
        "quality": number(
            "Paper's ratio", format="%.3f", help="Edges over n + k, where k vertices need a backup"
        ),
        "percent": number(
            "Over optimum" if is_proven else "Over bound",
            format="%.2f%%",
            help=f"The optimum is {rounded(bound)}"
            if is_proven
            else f"No solution is below {rounded(bound)}, so the true distance is at most this",
        ),
        "lower_bound": number(
            "Lower bound", format="localized", help="What this solver proved: no solution is below it"
        ),
        "guarantee": number("Guarantee", format="%g×", help=_GUARANTEE),
        "milliseconds": number("Time", format="%.1f ms", help="Compilation excluded")
        if ENGINE.is_compiled
        else number("Time, uncompiled", format="%.1f ms", help=UNCOMPILED_TIMES),
        "status": text("Check", help="The result was run through the verifier"),
    }
    shown = table.assign(
        percent=(100 * table.gap).where(table.verified),
        quality=table.quality.where(table.verified),
        milliseconds=1000 * table.seconds,
        status=list(map(_status, rows)),
    )[list(columns)]
    st.dataframe(
        shown, column_config=columns, hide_index=True, row_height=28, placeholder="none", height="content"
    )
    chart, files = st.columns([3, 1.2])
    with chart:
        charts.edges_kept(
            table.assign(solver=table.solver.where(table.verified, table.solver + " (not valid)"))
        )
    with files:
        downloads.button("The table, as CSV", table.to_csv(index=False), "comparison.csv", width="stretch")
        by_title = {solution.solver.title: solution for solution in solutions}
        solution = by_title[saved.among(list(by_title), _best(rows)).menu()]

        def kept() -> Digraph:
            return space.to_save().subgraph(solution.kept)

        first = "csv" if space.graph.edge_columns else "edgelist"
        downloads.graph_file("The result", kept, solution.algorithm, "result", first, solution)
