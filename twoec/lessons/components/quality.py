"""The closing chapter: the bound n + k, the optimum of this graph, and the paper's experiment beside ours."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twoec.checking import recorded
from twoec.drawing.scenes.scene import Step, Table
from twoec.drawing.scenes.words import edge_count, listing, say
from twoec.lessons.components.run import Run
from twoec.problems.registry import SOLVERS
from twoec.structure.connectivity import degree_bound

_COMPARED = ("zni-c", "ist-bc", "hybrid-bc")
_UNKNOWN = "–"


def quality_steps(run: Run) -> Iterator[Step]:
    yield _bound(run)
    yield _optimum(run)
    yield _experiment(run)


def _degree_bound(run: Run, name: str) -> int:
    """n + k for the problem of a solver."""
    return degree_bound(run.components if SOLVERS[name].problem == "C" else run.blocks)


def _bound(run: Run) -> Step:
    n, for_c, for_bc = run.arcs.n, _degree_bound(run, "zni-c"), _degree_bound(run, "ist-bc")
    caption = say("The ratios 2 and 4 are for the worst graphs. How well did we do on this one? ")
    if n > 1:
        caption += say(
            "Each of the n vertices needs an edge in, and each of the k that share a component needs two. So 2EC-C "
            "takes at least n + k = {n} + {k} = {for_c} edges. For 2EC-B-C, we count those that share a block "
            "instead, which gives {n} + {more} = {for_bc}.",
            n=n, k=for_c - n, for_c=for_c, more=for_bc - n, for_bc=for_bc,
        )  # fmt: skip
    else:
        caption += say("A single vertex needs no edge at all.")
    panels = [
        replace(panel, title=say("{problem}: at least {bound} edges", problem=problem, bound=bound))
        for panel, problem, bound in (
            (run.components_panel, "2EC-C", for_c),
            (run.blocks_panel, "2EC-B-C", for_bc),
        )
    ]
    return Step(say("A lower bound: n + k"), caption, panels, "bound", line="return")


def _lower_bound(run: Run, name: str) -> int:
    """The best lower bound that a solver proved."""
    return int(max(run.outcome(name).bound, _degree_bound(run, name)))


def _optimum(run: Run) -> Step:
    caption = say(
        "The optimum can lie above that bound, and finding it can take very long. We let a slow, exact search "
        "run briefly. "
    )
    panels = []
    for name, problem, rivals, on in (
        ("exact-c", "2EC-C", ("zni-c", "lp-c"), run.components_panel),
        ("exact-bc", "2EC-B-C", ("ist-bc", "hybrid-bc"), run.blocks_panel),
    ):
        # A search that ran out of time may have found less than a rival did.
        best = min((run.outcome(each).kept for each in (name, *rivals)), key=np.count_nonzero)
        bound = _lower_bound(run, name)
        is_proven = np.count_nonzero(best) == bound
        caption += say(
            "For {problem} "
            + (
                "the optimum is {size}"
                if is_proven
                else "it shows only that the optimum is from {bound} to {size}"
            )
            + ", where {one} keeps {first} and {other} {second}. ",
            problem=problem,
            size=edge_count(best),
            bound=bound,
            one=SOLVERS[rivals[0]].title,
            first=np.count_nonzero(run.outcome(rivals[0]).kept),
            other=SOLVERS[rivals[1]].title,
            second=np.count_nonzero(run.outcome(rivals[1]).kept),
        )
        panels.append(run.showing(f"{'Optimal' if is_proven else 'The best found'} for {problem}", best, on))
    if late := [
        say(SOLVERS[name].title) for name in ("lp-c", "hybrid-bc") if run.outcome(name).stopped_early
    ]:
        caption += say("{solvers} had too little time to finish.", solvers=listing(late))
    return Step(say("The optimum on this graph"), caption, panels, "optimum", line="return")


def _own_ratio(run: Run, name: str) -> str:
    size, bound = np.count_nonzero(run.outcome(name).kept), _degree_bound(run, name)
    is_finished = size == _lower_bound(run, name) or not run.outcome(name).stopped_early
    return f"{size / bound:.2f}" if is_finished and bound else _UNKNOWN


def _ratio(figures: recorded.Figures, graph: str, name: str) -> str:
    row = figures.results.get((graph, name))
    return _UNKNOWN if not row or row.get("stopped_early") else f"{row['quality']:.2f}"


def _experiment(run: Run) -> Step:
    paper, ours = recorded.paper(), recorded.ours()
    rows = [
        ["Graph", *(f"{SOLVERS[name].title}\npaper / ours" for name in _COMPARED), "Optimum\nof 2EC-B-C"],
        ["This graph", *(_own_ratio(run, name) for name in (*_COMPARED, "exact-bc"))],
    ]
    for graph, counts in paper.counts.items():
        mark = "" if ours.counts.get(graph, counts) == counts else " *"
        both = (f"{_ratio(paper, graph, name)} / {_ratio(ours, graph, name)}" for name in _COMPARED)
        rows.append([graph + mark, *both, _ratio(ours, graph, "exact-bc")])
    worst = max(row["quality"] for (_, name), row in paper.results.items() if name in _COMPARED)
    caption = say(
        "The paper divides each result's size by n + k, so 1 is the least possible. On these real networks its "
        "worst figure is {worst}, though the guarantees allow 2 or 4. Our figures differ where the algorithms "
        "leave a choice. Dividing by a bound makes results look worse than they are: where we know the optimum, "
        "even that is above 1.",
        worst=f"{worst:.2f}",
    )
    if any(row[0].endswith("*") for row in rows):
        caption += say(" A star means that our copy of the graph differs a little.")
    table = Table(
        "Edges kept, divided by n + k, on the paper's road, file-sharing, web and social networks", rows
    )
    panel = run.showing("Hybrid-BC on this graph", run.outcome("hybrid-bc").kept)
    return Step(
        say("The paper's experiment, and ours"), caption, [panel], "experiment", line="return", table=table
    )
