"""Hunting for the small graph on which a solver does worst against the optimum.

Simulated annealing over a list of edges and a start vertex. The list's order is the order in which the
solver sees the edges, so one search covers graphs, start vertices and edge orders alike.
"""

import functools
import math
import random
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from string import ascii_lowercase
from typing import NamedTuple

from twoec.checking.changes import Edges, arcs_of, mutated, reductions, renamed, ring, tidied
from twoec.checking.own_solver import InvalidResult, required_valid
from twoec.errors import GraphError, SolverError
from twoec.graph import Digraph
from twoec.problems.registry import SOLVERS, exact_solver
from twoec.solvers.algorithms import Solver
from twoec.solvers.base import Control, Options
from twoec.solvers.own import OwnSolver
from twoec.solvers.solution import Solution, run_solver
from twoec.solvers.task import Task
from twoec.stopping import Stopped

FEWEST_VERTICES, MOST_VERTICES = 3, 26
_TEMPERATURE = 0.2
"""The annealing temperature, in edges: a case that wastes one edge less is accepted about once in 150 times."""
_RESTART_AFTER = 6000
"""The search starts afresh after this many tries that did not raise the ratio."""
_MOST_EDGES_A_VERTEX = 6
_SECONDS_FOR_A_PROGRAM = 10
_FIND = re.compile(r"([\w-]+)" + r"\.([0-9]{1,10})" * 4 + r"\.([01])\.([a-z])\.((?:[a-z][a-z])+)")


class Case(NamedTuple):
    """A graph whose start vertex is 0, and how many of its edges the solver and the optimum keep."""

    edges: Edges
    size: int
    optimum: int

    @property
    def ratio(self) -> Fraction:
        return Fraction(self.size, self.optimum)


class Search(NamedTuple):
    """The same seed tries the same cases in the same order; the limits only decide where that ends."""

    seed: int = 0
    time_limit: float | None = 10
    most_tries: int | None = None
    vertices: int = 10
    parallel_edges: bool = False

    def run(self, solver: Solver, control: Control) -> tuple["Find", Case]:
        """The worst graph found, with the start and the order of edges that mislead the solver; and its sizes."""
        self._check()
        judge, rng = _Judge(solver, self), random.Random(self.seed)
        control.start_clock(self.time_limit)
        worst = current = judge.ring(FEWEST_VERTICES)
        tries = last_gain = 0
        peak = Fraction(0)
        with suppress(Stopped):
            while tries != self.most_tries and not control.should_stop():
                tries += 1
                if tries - last_gain > _RESTART_AFTER:
                    current, peak, last_gain = judge.ring(rng.randint(3, self.vertices)), Fraction(0), tries
                least = current.ratio + _TEMPERATURE * math.log(1 - rng.random()) / current.optimum
                current = judge.case(mutated(current.edges, rng), least) or current
                if current.ratio > peak:
                    peak, last_gain = current.ratio, tries
                worst = current if current.ratio > worst.ratio else worst
                done = max(
                    1 - control.seconds_left() / self.time_limit if self.time_limit else 0,
                    tries / (self.most_tries or math.inf),
                )
                control.report(
                    done, f"{tries:,} tries; worst so far {float(worst.ratio):.3f} times the optimum"
                )
        control.report(1, "Shrinking the worst case")
        worst = _shrunk(worst, judge)
        graph = _lettered(worst.edges)
        letters = "".join(f"{u}{v}" for u, v in graph.edges)
        return Find(solver, self, tries, graph.name(graph.start), letters), worst

    def _check(self) -> None:
        if not FEWEST_VERTICES <= self.vertices <= MOST_VERTICES:
            raise GraphError(
                f"A hunt takes {FEWEST_VERTICES} to {MOST_VERTICES} vertices, not {self.vertices}."
            )
        limits = [limit for limit in (self.time_limit, self.most_tries) if limit is not None]
        if not limits or not all(0 <= limit < math.inf for limit in limits):
            raise GraphError("A hunt needs a time limit or a number of tries, and neither may be negative.")


@dataclass(frozen=True)
class Find:
    """A hunt's worst graph and the search that found it, as text that is short enough for a link.

    It holds no sizes. Anyone can write a link, so whoever shows a find must solve its graph again.
    """

    solver: Solver
    search: Search
    tries: int
    start: str
    edges: str
    """Two letters for each edge, in the order that misleads the solver."""

    def __str__(self) -> str:
        search = self.search
        limits = int(search.time_limit or 0), search.vertices
        numbers = search.seed, *limits, self.tries, int(search.parallel_edges)
        return ".".join(map(str, (self.solver.name, *numbers, self.start, self.edges)))

    @classmethod
    def parse(cls, text: str, solvers: Mapping[str, Solver] = SOLVERS) -> "Find":
        """Raises ValueError for text that no hunt writes. It loads no kernel, so `graph` checks the connectivity."""
        if not (match := _FIND.fullmatch(text)):
            raise ValueError(text)
        name, *numbers, start, edges = match.groups()
        seed, seconds, vertices, tries, parallel = map(int, numbers)
        has_loop = any(edges[i] == edges[i + 1] for i in range(0, len(edges), 2))
        is_small = len(edges) // 2 <= _MOST_EDGES_A_VERTEX * len(set(edges))
        if name not in solvers or start not in edges or has_loop or not is_small:
            raise ValueError(text)
        return cls(solvers[name], Search(seed, seconds, None, vertices, bool(parallel)), tries, start, edges)

    def graph(self) -> Digraph:
        graph = Digraph.from_edges(zip(self.edges[0::2], self.edges[1::2], strict=True))
        if graph.arcs.strong_components().limit > 1:
            raise GraphError(
                "The graph in this link is not strongly connected, so no hunt found it. "
                "Ask for the whole link, or hunt again."
            )
        return replace(graph, start=graph.number(self.start))


class _Judge:
    """Finds the solver's ratio on a list of edges."""

    def __init__(self, solver: Solver, search: Search) -> None:
        self.solver, self.search = solver, search

    def ring(self, n: int) -> Case:
        case = self.case(ring(range(n)), 0)
        assert case
        return case

    def case(self, edges: Edges, least: float | Fraction) -> Case | None:
        """None if the edges are no allowed graph, or if the ratio on them is below `least`."""
        edges = tidied(edges, self.search.parallel_edges)
        number = {v: i for i, v in enumerate(sorted({v for edge in edges for v in edge}))}
        if not 2 <= len(number) <= self.search.vertices or len(edges) > _MOST_EDGES_A_VERTEX * len(number):
            return None
        graph = _lettered(edges := renamed(edges, number))
        if graph.arcs.strong_components().limit > 1:
            return None
        solution = self._solution(graph)
        size, bound = solution.size, int(solution.lower_bound)
        # Finding the optimum takes far longer than the solver did, and the bound alone rules out most cases.
        if Fraction(size, bound) < least:
            return None
        case = Case(edges, size, bound if size == bound else _optimum(self.solver.problem, *sorted(edges)))
        return case if case.ratio >= least else None

    def _solution(self, graph: Digraph) -> Solution:
        """A user's solver is verified on every case, and its first invalid result ends the hunt."""
        seconds = _SECONDS_FOR_A_PROGRAM if isinstance(self.solver, OwnSolver) else None
        solution = run_solver(graph, self.solver, options := Options(graph.start), None, seconds)
        if solution.stopped_early:
            raise SolverError(options.control.failure) if options.control.failure else Stopped
        try:
            return required_valid(solution)
        except InvalidResult as error:
            edges = ", ".join(f"{u} {v}" for u, v in graph.edges)
            where = f"The graph was {edges}, from the start {graph.name(graph.start)}."
            error.args = (f"{error} {where} twoec check finds the smallest graph on which it fails.",)
            raise


@functools.lru_cache(5000)
def _optimum(problem: str, *edges: tuple[int, int]) -> int:
    exact, options = exact_solver(problem), Options()
    best = exact.solve(Task(arcs_of(edges), exact.goal), options)
    if best.stopped_early:
        raise SolverError(options.control.failure)
    return int(best.kept.sum())


def _lettered(edges: Edges) -> Digraph:
    """The vertices are numbered as they first appear, as by a file's reader, so a saved case behaves alike."""
    number = {v: i for i, v in enumerate(dict.fromkeys(v for edge in edges for v in edge))}
    return Digraph(list(ascii_lowercase[: len(number)]), arcs_of(renamed(edges, number)), start=number[0])


def _shrunk(case: Case, judge: _Judge) -> Case:
    """Remove vertices and edges, and contract edges, as long as the ratio does not fall."""
    with suppress(Stopped):
        while found := next(
            filter(None, (judge.case(less, case.ratio) for less in reductions(case.edges))), None
        ):
            case = found
    return case
