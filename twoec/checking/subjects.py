"""What is checked: a command, or a Python function. Either turns a graph into an answer, or raises ProgramError."""

import contextvars
import ctypes
import os
import threading
import time
import traceback
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from twoec.checking.kinds.answer import Answer
from twoec.checking.kinds.table import find_kind
from twoec.checking.programs.failure import ProgramError
from twoec.checking.programs.printed import may_open_with_size, rows_of, without_count
from twoec.checking.programs.program import Program
from twoec.checking.reading import printed_answer, returned_answer, returned_items
from twoec.errors import GraphError
from twoec.graph import Arcs, Digraph
from twoec.solvers.task import Task
from twoec.stopping import Stopped

_TICK = 0.05
_MOST_AT_ONCE = 8


class Subject(ABC):
    """Only `run` may be called from several threads."""

    at_once = 1
    """How many runs may go side by side."""

    def __init__(self, kind: type[Answer]) -> None:
        self.kind = kind

    def as_given(self, case: Arcs) -> Arcs:
        """With the edges in the order in which the subject meets them."""
        return case

    @abstractmethod
    def run(self, graph: Digraph, seconds: float, should_stop: Callable[[], bool]) -> Any: ...

    @abstractmethod
    def answer(self, graph: Digraph, task: Task, output: Any) -> Answer: ...

    def shown(self, output: Any) -> str:
        return str(output)


class CommandSubject(Subject):
    def __init__(self, kind: type[Answer], program: Program) -> None:
        super().__init__(kind)
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        self.program, self.at_once = program, min(_MOST_AT_ONCE, cores)
        self._may_print_size = True
        """Once it has printed no `n m` line, a first line that looks like one is a pair."""

    def run(self, graph: Digraph, seconds: float, should_stop: Callable[[], bool]) -> str:
        return replace(self.program, time_limit=seconds).run(graph.arcs, should_stop)

    def answer(self, graph: Digraph, task: Task, output: str) -> Answer:
        rows = rows_of(output)
        answer = printed_answer(self.kind, graph, task, rows, self._may_print_size)
        if rows and answer.ok and not may_open_with_size(without_count(rows), graph.arcs):
            self._may_print_size = False
        return answer


class FunctionSubject(Subject):
    """The function runs in this process, so it may be a lambda or a closure, but on a thread that can be given up."""

    def __init__(self, kind: type[Answer], function: Callable[[Any], Any], parallel: bool) -> None:
        import networkx as nx

        super().__init__(kind)
        self.function, self._new_graph = function, nx.MultiDiGraph if parallel else nx.DiGraph

    def as_given(self, case: Arcs) -> Arcs:
        """networkx lists the edges by tail, and keeps parallel ones together."""
        _, first, copy_of = np.unique(
            case.tail.astype(np.int64) * case.n + case.head, return_index=True, return_inverse=True
        )
        return case.only(np.lexsort((first[copy_of], case.tail)))

    def run(self, graph: Digraph, seconds: float, should_stop: Callable[[], bool]) -> list[tuple[Any, ...]]:
        given = self._new_graph(start=graph.labels[0])
        given.add_nodes_from(graph.labels)
        given.add_edges_from(graph.edges)
        most = 10_000 + 4 * (graph.n + graph.m)
        call = _Call(lambda: returned_items(self.kind, self.function(given), most))
        deadline = time.monotonic() + seconds
        try:
            while not call.ended.wait(_TICK):
                if should_stop():
                    raise Stopped
                if time.monotonic() > deadline:
                    raise ProgramError(f"The function did not return within {seconds:.3g} s.", "hang")
        finally:
            call.give_up()
        if call.error is None:
            return call.result
        if isinstance(call.error, ProgramError | KeyboardInterrupt):
            raise call.error
        raise ProgramError(f"The function raised {self._described(call.error)}", "crash")

    def code_for(self, graph: Digraph) -> str:
        """Python that makes the graph just as the function got it."""
        nodes = f"range({graph.labels[0]}, {graph.labels[-1] + 1})"
        empty = f"nx.{self._new_graph.__name__}(start={graph.labels[0]})"
        return f"G = {empty}; G.add_nodes_from({nodes}); G.add_edges_from({graph.edges})"

    def _described(self, error: BaseException) -> str:
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename != __file__]
        own = [frame for frame in frames if frame.filename == frames[0].filename]
        what = traceback.format_exception_only(error)[-1].strip()
        return f"{what}\n{''.join(traceback.format_list(own[-3:]))}".rstrip()

    def answer(self, graph: Digraph, task: Task, output: list[tuple[Any, ...]]) -> Answer:
        return returned_answer(self.kind, graph, task, output)

    def shown(self, output: list[tuple[Any, ...]]) -> str:
        return "".join(" ".join(map(str, item)) + "\n" for item in output)


def subject_of(program: Any, answer: str, base: int, parallel: bool) -> Subject:
    if callable(program):
        return FunctionSubject(find_kind(answer), program, parallel)
    if not isinstance(program, str | os.PathLike | list | tuple):
        raise GraphError(f"Give a function or a command to check, not {type(program).__name__}.")
    return CommandSubject(find_kind(answer), Program(program, base))


class _Call(threading.Thread):
    def __init__(self, work: Callable[[], list[tuple[Any, ...]]]) -> None:
        super().__init__(daemon=True)
        self._work, self._caller = work, contextvars.copy_context()
        self.result: list[tuple[Any, ...]] = []
        self.error: BaseException | None = None
        self.ended = threading.Event()
        self.start()

    def run(self) -> None:
        try:
            self.result = self._caller.run(self._work)
        except BaseException as error:
            self.error = error
        self.ended.set()

    def give_up(self) -> None:
        """Raises SystemExit in the thread. If that waits in a call to C, it ends only once the call returns."""
        if not self.ended.is_set():
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(self.ident or 0), ctypes.py_object(SystemExit)
            )
            self.ended.wait(_TICK)
