"""The table, the chart and the downloads under a comparison."""

from collections.abc import Sequence

import streamlit as st

from twoec.explain.comparison import Row, comparison_rows
from twoec.solvers.registry import SOLVERS
from twoec.solvers.solution import Solution
from twoec.ui import charts, downloads
from twoec.ui.workspace import Workspace


def _status(row: Row) -> str:
    if not row.verified:
        return "✗ NOT VALID"
    return "✓ optimal" if row.optimal else "✓ stopped early" if row.stopped_early else "✓ valid"


def show(space: Workspace, solutions: Sequence[Solution]) -> None:
    import pandas as pd

    rows = space.memo("rows", tuple(solutions), lambda: comparison_rows(solutions))
    table = pd.DataFrame(rows)
    bound, is_proven = rows[0].best_bound, any(row.optimal for row in rows)
    number, text = st.column_config.NumberColumn, st.column_config.TextColumn
    columns = {
        "solver": text("Solver"),
        "source": text("From", help="One of the paper's fourteen, or added by twoec"),
        "edges": number("Edges", format="localized"),
        "quality": number(
            "Paper's ratio", format="%.3f", help="Edges over n + k, where k vertices need a backup"
        ),
        "percent": number(
            "Over optimum" if is_proven else "Over bound",
            format="%.2f%%",
            help=f"The optimum is {bound:,} edges"
            if is_proven
            else f"No solution has fewer than {bound:,} edges, so the true distance is at most this",
        ),
        "lower_bound": number(
            "Lower bound", format="localized", help="What this solver proved: no solution has fewer edges"
        ),
        "guarantee": number("Guarantee", format="%g×", help="The proven worst ratio to the optimum"),
        "milliseconds": number("Time", format="%.1f ms", help="Compilation excluded"),
        "status": text("Check", help="The result was run through the verifier"),
    }
    shown = table.assign(
        percent=100 * table.gap,
        milliseconds=1000 * table.seconds,
        status=list(map(_status, rows)),
    )[list(columns)]
    st.dataframe(
        shown, column_config=columns, hide_index=True, row_height=28, placeholder="none", height="content"
    )
    chart, files = st.columns([3, 1.2])
    chart.altair_chart(charts.edges_kept(table))
    with files:
        st.download_button(
            "The table, as CSV",
            table.to_csv(index=False),
            "comparison.csv",
            "text/csv",
            on_click="ignore",
            icon=":material/download:",
            width="stretch",
        )
        by_title = {SOLVERS[solution.algorithm].title: solution for solution in solutions}
        solution = by_title[st.selectbox("Result of", list(by_title))]
        downloads.graph_file(
            "The result", lambda: space.drawn().subgraph(solution.kept), solution.algorithm, "result"
        )
