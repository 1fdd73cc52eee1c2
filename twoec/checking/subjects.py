"""What is checked: a command, or a Python function.

Either meets a graph's edges in the order of `as_given`. `run` gives its output as text, on up to `at_once` threads,
and `answer` reads that text. Both raise ProgramError if there is no answer.
"""

import os
import reprlib
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import numpy as np

from twoec.checking.changes import Edges
from twoec.checking.kinds.answer import Answer
from twoec.checking.programs.function import called
from twoec.checking.programs.program import Program, ProgramError
from twoec.checking.reading import by_label, lines_of, may_open_with_size, printed_answer, rows_of
from twoec.errors import GraphError
from twoec.graph import Digraph
from twoec.solvers.task import Task

_MOST_AT_ONCE = 8
_RESULTS = {
    "edges": "pairs of vertices",
    "sets": "sets of vertices",
    "pairs": "a dict",
    "parents": "two dicts",
    "graphs": "a dict of lists of pairs",
}


class CommandSubject:
    def __init__(self, kind: type[Answer], program: Program) -> None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        self.kind, self.program, self.at_once = kind, program, min(_MOST_AT_ONCE, cores)
        self._may_print_size = True
        """Once the program has printed no `n m` line, a first line that looks like one is a pair."""

    def as_given(self, case: Edges) -> Edges:
        return case

    def run(self, graph: Digraph, seconds: float, should_stop: Callable[[], bool]) -> str:
        return replace(self.program, time_limit=seconds).run(graph.arcs, should_stop)

    def answer(self, graph: Digraph, task: Task, output: str) -> Answer:
        rows = [] if self.kind.holds == "nothing" else rows_of(output)
        answer = printed_answer(self.kind, graph, task, rows, [by_label(graph)], self._may_print_size)
        if rows and answer.ok and not may_open_with_size(rows, graph.arcs):
            self._may_print_size = False
        return answer


class FunctionSubject:
    """The function runs in this process, so it may be a lambda or a closure."""

    def __init__(self, kind: type[Answer], function: Callable[[Any], Any], parallel: bool) -> None:
        import networkx as nx

        self.kind, self.function, self.at_once = kind, function, 1
        self._new_graph = nx.MultiDiGraph if parallel else nx.DiGraph

    def as_given(self, case: Edges) -> Edges:
        """networkx lists the edges by tail, and keeps parallel ones together."""
        return sorted(Counter(case).elements(), key=lambda edge: edge[0])

    def run(self, graph: Digraph, seconds: float, should_stop: Callable[[], bool]) -> str:
        given = self._new_graph(start=graph.labels[0])
        given.add_nodes_from(graph.labels)
        given.add_edges_from(graph.edges)
        most = 10_000 + 4 * (graph.n + graph.m)
        return called(lambda: _as_text(self.kind, self.function(given), most), seconds, should_stop)

    def answer(self, graph: Digraph, task: Task, output: str) -> Answer:
        if self.kind.holds == "nothing":
            return self.kind(graph, task, [()] * bool(output))
        rows = rows_of(output, lambda line: [line.split()] * bool(line))
        try:
            if self.kind.holds == "pairs" and all(len(row.words) == 1 for row in rows):
                return printed_answer(self.kind, graph, task, rows, [by_label(graph)])  # a list of parents
            return self.kind(graph, task, lines_of(self.kind, rows, by_label(graph)))
        except ProgramError as error:
            raise ProgramError(str(error).replace("Line", "Item", 1).replace(". Write", ". Return")) from None

    def code_for(self, graph: Digraph) -> str:
        """Python that makes the graph just as the function got it."""
        nodes = f"range({graph.labels[0]}, {graph.labels[-1] + 1})"
        empty = f"nx.{self._new_graph.__name__}(start={graph.labels[0]})"
        return f"G = {empty}; G.add_nodes_from({nodes}); G.add_edges_from({graph.edges})"


Subject = CommandSubject | FunctionSubject


def _as_text(kind: type[Answer], value: Any, most: int) -> str:
    """A line for each pair or set in a function's result, which may also be a graph, a Solution or a generator."""
    if kind.holds == "nothing":
        return "False" * (isinstance(value, bool | np.bool_) and not value)
    wanted = _RESULTS[kind.holds]
    unreadable = ProgramError(f"The function returned {reprlib.repr(value)}, but should return {wanted}.")

    def listed(some: Any) -> tuple[Any, ...]:
        if isinstance(some, str | bytes) or not isinstance(some, Iterable):
            raise unreadable
        if len(items := tuple(islice(some, most + 1))) > most:
            raise ProgramError(f"The function gave over {most:,} items, and was stopped.", "flood")
        return items

    def edges(some: Any) -> list[tuple[Any, ...]]:
        """An edge of networkx may carry its key or its data."""
        has_keys = hasattr(some, "is_multigraph") or type(some).__name__.startswith("OutMultiEdge")
        items = map(listed, listed(getattr(some, "edges", some)))
        return [item[:2] if item and (has_keys or isinstance(item[-1], dict)) else item for item in items]

    def by_vertex(parents: Any) -> Mapping[Any, Any]:
        if not isinstance(parents, Mapping):
            raise unreadable
        return parents

    items: Iterable[Iterable[Any]]
    if kind.holds == "edges":
        items = edges(value)
    elif kind.holds == "graphs":
        items = [(r, *edge) for r, graph in by_vertex(value).items() for edge in edges(graph)]
    elif kind.holds == "parents":
        trees = list(map(by_vertex, listed(value)))
        items = [(v, *(tree.get(v) for tree in trees)) for v in dict.fromkeys(chain(*trees))]
    elif isinstance(value, Mapping):
        items = value.items() if kind.holds == "pairs" else map(listed, value.values())
    else:
        is_parent_list = not any(map(np.iterable, given := listed(value))) and kind.holds == "pairs"
        items = zip(given) if is_parent_list else map(listed, given)
    return "".join(" ".join(map(str, item)) + "\n" for item in items)


def subject_of(program: Any, kind: type[Answer], base: int, parallel: bool, send_start: bool) -> Subject:
    if callable(program):
        return FunctionSubject(kind, program, parallel)
    if not isinstance(program, str | os.PathLike | list | tuple):
        raise GraphError(f"Give a function or a command to check, not {type(program).__name__}.")
    return CommandSubject(kind, Program(program, base, sends_start=send_start))
