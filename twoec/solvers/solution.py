"""Running a solver on a labelled graph, and what comes back."""

import math
from contextlib import suppress
from dataclasses import dataclass, field, replace
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from twoec.errors import GraphError
from twoec.graph import Digraph, Pair, Partition
from twoec.graph.changes import without_isolated
from twoec.kernels import Mask
from twoec.lazy import cached_property
from twoec.notebook import ShownInNotebook
from twoec.solvers.algorithms import Solver
from twoec.solvers.base import Control, Options, Outcome, Stage, Stages
from twoec.solvers.own import OwnSolver, Verdict
from twoec.solvers.request import Request
from twoec.solvers.task import Core, Task
from twoec.stopping import Stopped, watching
from twoec.structure.connectivity import degree_bound
from twoec.totals import plain_number

if TYPE_CHECKING:
    import networkx as nx

_WEIGHTS = ("weight", "cost", "length", "distance", "capacity")
ROUNDING = 1e-13
"""Two sums of the same floats differ by less than this share, whatever their order."""


@dataclass(frozen=True, eq=False)
class Solution(ShownInNotebook):
    """A spanning subgraph for a task. It is valid, unless a user's solver made it and `verdict` says otherwise."""

    algorithm: str
    """The solver's name."""
    problem: str
    """The problem's key, such as "B"."""
    size: int
    lower_bound: float
    """No solution has a smaller `weight`: the best bound that this run proved."""
    quality: float
    """The paper's ratio, size / (n + k)."""
    stopped_early: bool
    """The time limit, a cancellation or a failure of HiGHS ended the run before the algorithm did."""
    seconds: float
    guarantee: float | None
    """The proven worst ratio to the optimum, where one is stated for the solver with these options."""
    graph: Digraph = field(repr=False)
    stage: Stages = field(repr=False)
    """For each edge of `graph`, the `Stage` that added it."""
    notice: str = ""
    """A remark for the user, such as that a weight was ignored. Usually empty."""
    solver: Solver = field(repr=False, kw_only=True)
    task: Task = field(repr=False, kw_only=True)
    """What was asked, with the edges in the order of `graph`."""
    tests_made: tuple[int, ...] = field(default=(), repr=False, kw_only=True)
    """For a solver that tests edges one at a time, how far each of its passes came. A replay ends there too."""
    verdict: Verdict | None = field(default=None, repr=False, kw_only=True)
    """What the verifier said of a user's solver. None for one of twoec's, and for a run that was cancelled."""

    @cached_property
    def weight(self) -> float:
        """The total weight of the edges kept or, if the task has no weights, their number."""
        return self.size if self.task.weights is None else self.task.weight_of(self.kept)

    @property
    def is_users(self) -> bool:
        return isinstance(self.solver, OwnSolver)

    @property
    def is_refuted(self) -> bool:
        return self.verdict is not None and not self.verdict.ok

    @property
    def optimal(self) -> bool:
        return self.weight == self.lower_bound and not self.is_refuted

    @property
    def kept(self) -> Mask:
        return self.stage != 0

    @cached_property
    def edges(self) -> list[Pair]:
        return self.graph.pairs(self.kept)

    @property
    def subgraph(self) -> Digraph:
        """With terminals, it leaves out the other vertices that have no edge left."""
        kept = self.graph.subgraph(self.kept)
        return kept if self.task.terminals is None else without_isolated(kept, but=self.task.terminals)

    def to_networkx(self) -> "nx.DiGraph":
        """The subgraph, with the input's attributes and multigraph keys."""
        return self.subgraph.to_networkx()


def in_a_sentence(solution: Solution, bound: float) -> str:
    """The result in one sentence. `bound` is the highest lower bound that is known."""
    is_weighted = solution.task.weights is not None
    weighs = f", which weigh {plain_number(solution.weight)}" * is_weighted
    gap = f"no solution {'weighs less' if is_weighted else 'has fewer'} than {plain_number(bound)}"
    return (
        f"{solution.solver.title} kept {solution.size:,} of {solution.graph.m:,} edges{weighs}; "
        f"{'optimal' if solution.weight <= bound else gap}."
    )


def edge_order(m: int, seed: int | None) -> np.ndarray | slice:
    """The order in which a solver sees the edges: as given, or shuffled by the seed."""
    if seed is None:
        return slice(None)
    if not isinstance(seed, Integral):
        raise GraphError(f"The seed must be a whole number, not {seed!r}.")
    return np.random.default_rng(int(seed) % 2**64).permutation(m)


def _whole_graph(task: Task) -> Outcome:
    """The result of a run that was stopped before it had any other."""
    n, m = task.arcs.n, task.arcs.m
    unknown_classes = Partition(np.arange(n, dtype=np.int32), n)
    return Outcome(np.full(m, Stage.INPUT, np.uint8), unknown_classes, stopped_early=True)


def _remark_on_weights(graph: Digraph, task: Task, solver: Solver) -> str:
    if task.weights is not None:
        unused = (
            f"{solver.title} runs as published, so it did not use the weights. Match and Exact minimise them."
        )
        return "" if solver.plans or solver.prunes else unused
    found = [name for name in _WEIGHTS if name in graph.edge_columns]
    return (
        f"Edges were counted, so the attribute {found[0]!r} played no part. Name it as the weight to use it."
        if found
        else ""
    )


def _degree_weight(task: Task, classes: Partition) -> float:
    """The bound n + k for weights: each vertex needs its cheapest entering edge, or its cheapest two."""
    arcs, weights, totals = task.arcs, task.weights, []
    assert weights is not None
    for ends in (arcs.tail, arcs.head):
        taken = np.zeros(arcs.m, np.bool_)
        for is_asked in (np.ones(arcs.n, np.bool_), classes.nontrivial()):
            edges = np.flatnonzero(is_asked[ends] & ~taken & (arcs.tail != arcs.head))
            least, cheapest = np.full(arcs.n, weights.max(initial=0)), np.full(arcs.n, -1)
            np.minimum.at(least, ends[edges], weights[edges])
            edges = edges[weights[edges] == least[ends[edges]]]
            cheapest[ends[edges]] = edges
            taken[cheapest[cheapest >= 0]] = True
        totals.append(task.weight_of(taken))
    return max(totals)


def _n_plus_k(task: Task, core: Core, classes: Partition) -> int:
    """The sum over the strongly connected components that were solved. `classes` are the core's, which joins them."""
    if core.vertex is None:
        return degree_bound(classes)
    parts = task.structure.strong_components
    is_counted = (core.vertex >= 0) & parts.nontrivial()
    keys = parts.of[is_counted].astype(np.int64) * classes.limit + classes.of[core.vertex[is_counted]]
    sizes = np.unique(keys, return_counts=True)[1]
    return int(sizes.sum() + sizes[sizes > 1].sum())


def _lower_bound(task: Task, core: Core, solver: Solver, outcome: Outcome, kept: Mask) -> float:
    outside = task.required.copy()
    outside[core.edges] = False
    bound = outcome.bound if solver.plans or task.weights is None else 0
    if task.terminals is None:
        by_degree = (
            _n_plus_k(task, core, outcome.classes)
            if task.weights is None
            else _degree_weight(core.task, outcome.classes)
        )
        bound = max(bound, by_degree)
    is_proven = bound >= core.task.weight_of(kept[core.edges])
    bound, weight = max(bound + task.weight_of(outside), task.weight_of(task.required)), task.weight_of(kept)
    if isinstance(weight, int):
        return min(weight, bound if isinstance(bound, int) else math.ceil(bound - ROUNDING * bound))
    # Adding the edges outside the core rounds the sum, which must neither make a proof nor lose one.
    return weight if is_proven else min(float(bound), math.nextafter(weight, 0))


def checked_seconds(time_limit: Any) -> float:
    with suppress(OverflowError):
        if isinstance(time_limit, Real) and float(time_limit) >= 0:
            return float(time_limit)
    raise GraphError(f"The time limit must be a number of seconds, 0 or more, not {time_limit!r}.")


def run_solver(
    graph: Digraph,
    solver: Solver,
    options: Options,
    seed: int | None = None,
    time_limit: Any = None,
    task: Task | None = None,
) -> Solution:
    """Without a `task`, the solver's own problem is solved with no options."""
    seconds = solver.default_time_limit if time_limit is None else checked_seconds(time_limit)
    task = task or Task(graph.arcs, solver.goal)
    if task.terminals is not None and not (solver.plans or isinstance(solver, OwnSolver)):
        raise GraphError(f"{solver.title} keeps every vertex, so it takes no terminals. Use Match or Exact.")
    began = options.control.pace.now()
    options.control.start_clock(seconds)
    # The solver gets a task of its own, so the arrays that it computes are freed when it returns.
    core = task.core()
    order = edge_order(core.task.arcs.m, seed)
    verdict, own_seconds = None, None
    try:
        if isinstance(solver, OwnSolver):
            task.check()
            shown, shuffled = replace(graph, start=options.start), edge_order(graph.m, seed)
            verdict, own_seconds = solver.answer(shown, shuffled, task, options.control)
            given = np.where(verdict.kept, Stage.INPUT, Stage.DROPPED).astype(np.uint8)
            outcome = Outcome(given[core.edges][order], core.task.classes)
        else:
            if core.vertex is not None:
                options = replace(options, start=max(0, int(core.vertex[options.start])))
            with watching(options.control.should_stop):
                outcome = solver.solve(core.task.only(order), options)
        guarantee = solver.guarantee_for(options, outcome)
        notice = (
            "" if verdict is not None else options.control.failure or _remark_on_weights(graph, task, solver)
        )
    except Stopped:
        outcome, guarantee = _whole_graph(core.task), None
        notice = (
            "It was stopped before it had any valid subgraph, so this is the whole graph. Allow more time."
        )
    inner, stage = np.empty_like(outcome.stage), np.zeros(graph.m, np.uint8)
    inner[order] = outcome.stage
    stage[core.edges] = inner
    stage[task.required] = Stage.REQUIRED
    valid = stage != 0
    if verdict is not None:
        stage = np.where(task.required, Stage.REQUIRED, Stage.INPUT).astype(np.uint8) * verdict.kept
        # The bound is capped by the weight of a valid subgraph, and the whole graph is always one.
        valid = verdict.kept if verdict.ok else np.ones(graph.m, np.bool_)
    # The published ratios count edges, and compare with an optimum that is free to choose them all.
    if not solver.is_exact and any(each is not None for each in (task.weights, task.keep, task.terminals)):
        guarantee = None
    size, n_plus_k = int(np.count_nonzero(stage)), _n_plus_k(task, core, outcome.classes)
    return Solution(
        solver.name,
        task.problem.key,
        solver=solver,
        task=task,
        size=size,
        lower_bound=_lower_bound(task, core, solver, outcome, valid),
        quality=int(np.count_nonzero(inner)) / n_plus_k if n_plus_k else 1.0,
        stopped_early=bool(outcome.stopped_early),
        seconds=options.control.pace.now() - began if own_seconds is None else own_seconds,
        guarantee=guarantee,
        graph=graph,
        stage=stage,
        notice=notice,
        verdict=verdict,
        tests_made=outcome.tests_made,
    )


class Settings(NamedTuple):
    """What a user chooses for a run, besides the graph and its start vertex."""

    seed: int | None = None
    time_limit: float | None = None
    certificate: bool = True
    trivial_edges: bool = True
    use_all_time: bool = False
    request: Request = Request()

    def options(self, graph: Digraph, control: Control, record: bool = False) -> Options:
        return Options(graph.start, record, control, self.certificate, self.trivial_edges, self.use_all_time)

    def run(self, graph: Digraph, solver: Solver, control: Control) -> Solution:
        task = self.request.task(graph, solver.goal)
        return run_solver(graph, solver, self.options(graph, control), self.seed, self.time_limit, task)
