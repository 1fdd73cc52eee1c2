"""The paper's experiment: each graph's row of the dataset table, and each solver's quality and time on it."""

import multiprocessing
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from twoec import api
from twoec.bench.measure import paired, peak_bytes, seconds, yardstick
from twoec.checking.witnesses.verification import verify_mask
from twoec.errors import GraphError
from twoec.graph import Arcs, Digraph
from twoec.kernels.running import ENGINE
from twoec.problems.registry import SOLVERS
from twoec.solvers.algorithms import Solver
from twoec.solvers.base import Control
from twoec.solvers.solution import Settings, Solution
from twoec.stopping import Stopped, checkpoint, watching
from twoec.structure.connectivity import degree_bound
from twoec.structure.overview import Structure

Row = dict[str, Any]
Call = Callable[[], object]
Recipe = tuple[str, Callable[[], Digraph]]
"""A graph's title, and the function that reads or generates it."""

STRUCTURES: dict[str, Callable[[Digraph], object]] = {
    "blocks": api.blocks,
    "components": api.components,
    "failures": api.failures,
}
"""Timed as the public functions, so building the sets of labels counts."""
NETWORKX_SECONDS = 60


class Plan(NamedTuple):
    tasks: Sequence[str | Solver]
    """Solvers or their names, and keys of STRUCTURES."""
    memory: bool = False
    networkx: bool = False
    seed: int | None = None
    time_limit: float | None = None
    repeat_for: float = 1.0
    """Seconds to spend on repeating a quick run, for a median."""

    @property
    def names(self) -> list[str]:
        return [task if isinstance(task, str) else task.name for task in self.tasks]


class Report(NamedTuple):
    plan: Plan
    titles: list[str]
    """One for each recipe, and no two alike."""
    datasets: list[Row]
    results: list[Row]
    skipped: dict[str, str]
    """The reason, by the graph's title."""

    @property
    def runs_not_made(self) -> int:
        """Because the experiment was cancelled."""
        wanted = (len(self.titles) - len(self.skipped)) * len(self.plan.tasks)
        return wanted - sum(row["graph"] not in self.skipped for row in self.results)

    def shortfalls(self) -> list[str]:
        """Sentences on whatever is missing from the results, or is unfinished."""
        notes = [f"Skipped {title}: {reason}" for title, reason in self.skipped.items()]
        if missing := self.runs_not_made:
            notes.append(f"Cancelled with {missing:,} of {missing + len(self.results):,} runs still to make.")
        if late := [f"{row['task']} on {row['graph']}" for row in self.results if row.get("stopped_early")]:
            notes.append(f"Stopped early, so the ratio and the time are unfinished: {', '.join(late)}.")
        wrong = (row for row in self.results if not row.get("verified", True))
        return notes + [
            f"Not valid, so it has no ratio: {row['task']} on {row['graph']}. {row['fault']}" for row in wrong
        ]

    def marked_results(self) -> list[Row]:
        """The ratio of a run that stopped early is in a column of its own, where no average takes it in."""
        return [
            row | {"quality": None, "unfinished_quality": row["quality"]} if row.get("stopped_early") else row
            for row in self.results
        ]


def experiment(recipes: Sequence[Recipe], plan: Plan, control: Control) -> Report:
    """Measure each graph's largest strongly connected component. A bad graph or a cancellation loses no result."""
    report = Report(plan, _told_apart([title for title, _ in recipes]), [], [], {})
    with suppress(Stopped), watching(control.should_stop):
        ENGINE.compile_from_now_on()
        for title, (_, make) in zip(report.titles, recipes, strict=True):
            try:
                _begin("Preparing the next graph", report, control)
                _measure(title, make().largest_scc(), report, control)
            except GraphError as error:
                report.skipped[title] = str(error)
            except MemoryError:
                report.skipped[title] = "The computer ran out of memory."
    return report


def _told_apart(titles: Sequence[str]) -> list[str]:
    distinct: list[str] = []
    for title in titles:
        candidate, copy = title, 1
        while candidate in distinct:
            copy += 1
            candidate = f"{title} ({copy})"
        distinct.append(candidate)
    return distinct


def _begin(message: str, report: Report, control: Control) -> None:
    checkpoint()
    control.report(1 - report.runs_not_made / max(1, len(report.titles) * len(report.plan.tasks)), message)


def _measure(title: str, graph: Digraph, report: Report, control: Control) -> None:
    if graph.n < 2:
        raise GraphError(
            "It has no cycle, so there is no strongly connected component to measure. Check its edges' directions."
        )
    plan = report.plan
    structure, unit = Structure(graph.arcs), yardstick(graph)
    dataset = {
        "graph": title,
        "vertices": graph.n,
        "edges": graph.m,
        "strong_bridges": int(structure.strong_bridges.sum()),
        "bound_B": degree_bound(structure.blocks),
        "bound_C": degree_bound(structure.components),
        "Y_seconds": unit and seconds(unit, plan.repeat_for),
    }
    report.datasets.append(dataset)
    for given, task in zip(plan.tasks, plan.names, strict=True):
        # The app shows this message as Markdown, so it gives the graph's number and not the user's title.
        _begin(f"{task} on graph {report.titles.index(title) + 1} of {len(report.titles)}", report, control)
        row = (
            _structure_row(graph, task, plan, unit)
            if given in STRUCTURES
            else _solver_row(graph, SOLVERS[given] if isinstance(given, str) else given, plan, unit, control)
        )
        report.results.append({"graph": title, "task": task, **row})


def _cost(call: Call, graph: Digraph, plan: Plan, unit: Call | None) -> Row:
    row: Row = dict(zip(("seconds", "Y"), paired(call, unit, plan.repeat_for), strict=True))
    return {**row, "bytes_an_edge": peak_bytes(call) / max(1, graph.m)} if plan.memory else row


def _structure_row(graph: Digraph, task: str, plan: Plan, unit: Call | None) -> Row:
    row = _cost(partial(STRUCTURES[task], graph), graph, plan, unit)
    if task == "failures":
        return {**row, "igraph_seconds": _by_removal_seconds(graph)} if unit else row
    return {**row, "networkx_seconds": _networkx_seconds(graph.arcs, task)} if plan.networkx else row


def _solver_row(graph: Digraph, solver: Solver, plan: Plan, unit: Call | None, control: Control) -> Row:
    def solve() -> Solution:
        return Settings(plan.seed, plan.time_limit).run(graph, solver, control.part())

    solution, cost = solve(), None
    # A user's solver is run only once.
    if solution.seconds < 8 * plan.repeat_for and not solution.stopped_early and solution.verdict is None:
        cost = _cost(solve, graph, plan, unit)
    # A cancellation cuts the repeats short, which would pass for speed.
    if cost is None or control.should_stop():
        cost = {"seconds": solution.seconds, "Y": unit and solution.seconds / seconds(unit, plan.repeat_for)}
    # A cancelled run keeps its row, so the verifier must not be stopped.
    with watching(lambda: False):
        verdict = (
            verify_mask(graph, solution.kept, solution.task) if solution.verdict is None else solution.verdict
        )
    return {
        **cost,
        "edges": solution.size,
        "quality": solution.quality if verdict.ok else None,
        "lower_bound": solution.lower_bound,
        "verified": verdict.ok,
        "stopped_early": solution.stopped_early,
        **({} if verdict.ok else {"fault": verdict.reason}),
    }


def _by_removal_seconds(graph: Digraph) -> float:
    """For igraph to remove each strong bridge in turn and find the parts, from as many as fit in two seconds."""
    import igraph

    copy = igraph.Graph(graph.n, np.column_stack(graph.arcs[1:]), directed=True)
    bridges = np.flatnonzero(Structure(graph.arcs).strong_bridges).tolist()
    began, done = time.perf_counter(), 0
    while done < len(bridges) and time.perf_counter() < began + 2:
        rest = copy.copy()
        rest.delete_edges([bridges[done]])
        rest.connected_components("strong").sizes()
        done += 1
    return (time.perf_counter() - began) * len(bridges) / max(1, done)


def _time_networkx(arcs: Arcs, task: str) -> float:
    import networkx as nx

    graph = nx.DiGraph(zip(arcs.tail.tolist(), arcs.head.tolist(), strict=True))
    began = time.perf_counter()
    list((nx.k_edge_components if task == "blocks" else nx.k_edge_subgraphs)(graph, 2))
    return time.perf_counter() - began


def _networkx_seconds(arcs: Arcs, task: str) -> float | str:
    """In a child process, since networkx cannot be interrupted."""
    with multiprocessing.get_context("spawn").Pool(1) as pool, suppress(multiprocessing.TimeoutError):
        return pool.apply_async(_time_networkx, (arcs, task)).get(NETWORKX_SECONDS + 3)
    return f"over {NETWORKX_SECONDS}"
