"""The closing chapter: the bound n + k, the optimum of this graph, and the paper's experiment beside ours."""

import numpy as np

from twoec.checking import recorded
from twoec.drawing.scenes.scene import Table
from twoec.drawing.scenes.words import edge_count, listing, say
from twoec.lessons.components.run import Run
from twoec.lessons.teacher import Draft
from twoec.problems.registry import SOLVERS
from twoec.structure.connectivity import degree_bound

_COMPARED = ("zni-c", "ist-bc", "hybrid-bc")
_UNKNOWN = "–"


def quality_steps(run: Run) -> list[Draft]:
    return [_bound(run), _optimum(run), _experiment(run)]


def _bound(run: Run) -> Draft:
    n, for_c, for_bc = run.arcs.n, degree_bound(run.components), degree_bound(run.blocks)
    step = run.step("bound", "return", "A lower bound: n + k", for_c=for_c, for_bc=for_bc)
    step.say("The ratios 2 and 4 are for the worst graphs. How well did we do on this one? ")
    if n > 1:
        step.let(n=n, k=for_c - n, more=for_bc - n).say(
            "Each of the n vertices needs an edge in, and each of the k that share a component needs two. So 2EC-C "
            "takes at least n + k = {n} + {k} = {for_c} edges. For 2EC-B-C, we count those that share a block "
            "instead, which gives {n} + {more} = {for_bc}."
        )
    else:
        step.say("A single vertex needs no edge at all.")
    step.show(run.components_panel.but(step.text("2EC-C: at least {for_c} edges")))
    return step.show(run.blocks_panel.but(step.text("2EC-B-C: at least {for_bc} edges")))


def _bounds(run: Run, name: str) -> tuple[int, int]:
    """n + k for a solver's problem, and the best lower bound that the solver proved."""
    by_degrees = degree_bound(SOLVERS[name].goal.classes(run.structure))
    return by_degrees, int(max(run.outcome(name).bound, by_degrees))


def _optimum(run: Run) -> Draft:
    step = run.step("optimum", "return", "The optimum on this graph").say(
        "The optimum can lie above that bound, and finding it can take very long. We let a slow, exact search "
        "run briefly. "
    )
    for name, one, other, on in (
        ("exact-c", "zni-c", "lp-c", run.components_panel),
        ("exact-bc", "ist-bc", "hybrid-bc", run.blocks_panel),
    ):
        # A search that ran out of time may have found less than a rival did.
        exact, first, second = (run.outcome(each).kept for each in (name, one, other))
        best, bound = min(exact, first, second, key=np.count_nonzero), _bounds(run, name)[1]
        problem, is_proven = SOLVERS[name].goal.title, np.count_nonzero(best) == bound
        step.let(problem=problem, size=edge_count(best), bound=bound)
        if is_proven:
            step.say("For {problem} the optimum is {size}, ")
        else:
            step.say("For {problem} it shows only that the optimum is from {bound} to {size}, ")
        step.let(one=SOLVERS[one].title, first=first.sum(), other=SOLVERS[other].title, second=second.sum())
        step.say("where {one} keeps {first} and {other} {second}. ")
        step.show(run.showing(f"{'Optimal' if is_proven else 'The best found'} for {problem}", best, on))
    if late := [
        say(SOLVERS[name].title) for name in ("lp-c", "hybrid-bc") if run.outcome(name).stopped_early
    ]:
        step.say("{solvers} had too little time to finish.", solvers=listing(late))
    return step


def _own_ratio(run: Run, name: str) -> str:
    size, (by_degrees, proved) = np.count_nonzero(run.outcome(name).kept), _bounds(run, name)
    is_finished = size == proved or not run.outcome(name).stopped_early
    return f"{size / by_degrees:.2f}" if is_finished and by_degrees else _UNKNOWN


def _ratio(figures: recorded.Figures, graph: str, name: str) -> str:
    row = figures.results.get((graph, name))
    return _UNKNOWN if not row or row.get("stopped_early") else f"{row['quality']:.2f}"


def _experiment(run: Run) -> Draft:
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
    step = run.step("experiment", "return", "The paper's experiment, and ours", worst=f"{worst:.2f}").say(
        "The paper divides each result's size by n + k, so 1 is the least possible. On these real networks its "
        "worst figure is {worst}, though its proofs allow 2 or 4. Our figures differ where the algorithms "
        "leave a choice. Dividing by a bound makes results look worse than they are: where we know the optimum, "
        "even that is above 1."
    )
    if any(row[0].endswith("*") for row in rows):
        step.say(" A star means that our copy of the graph differs a little.")
    title = "Edges kept, divided by n + k, on the paper's road, file-sharing, web and social networks"
    step.table = Table(title, rows)
    return step.show(run.showing("Hybrid-BC on this graph", run.outcome("hybrid-bc").kept))
