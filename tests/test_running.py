"""A kernel gives the same as Python and compiled, and is compiled only when that pays."""

import os
import subprocess
import sys
import textwrap
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import twoec
from tests.graphs import PRACTICE_GRAPH
from twoec import warmup
from twoec.graph import Columns, generators
from twoec.kernels import running
from twoec.kernels.running import ENGINE, Engine, Kernel
from twoec.stopping import current_pace


def printed_by(script, **environment):
    command = [sys.executable, "-c", textwrap.dedent(script)]
    run = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stderr
    return run.stdout + run.stderr


def results(graph):
    weighted = replace(graph, edge_columns=Columns({"w": np.ma.arange(graph.m) * 7919 % 23 + 0.5}))
    runs = [twoec.solve(graph, name, seed=1) for name in twoec.SOLVERS]
    runs += [twoec.solve(weighted, f"match-{key}", weight="w") for key in "bcv"]
    runs += [twoec.solve(weighted, "match-f", weight="w", terminals=graph.labels[:3])]
    failures = [twoec.failures(graph, of).to_dict() for of in ("edges", "vertices")]
    return [(run.stage.tolist(), run.lower_bound) for run in runs], failures


@pytest.mark.parametrize("family", generators.FAMILIES)
def test_every_solver_keeps_the_same_edges_as_python(family, monkeypatch):
    graph = generators.with_edges(family, 70).largest_scc()
    compiled = results(graph)
    monkeypatch.setattr(ENGINE, "may_compile", False)
    monkeypatch.setattr(running, "compiler", None)
    assert results(graph) == compiled


def test_the_warm_up_leaves_nothing_to_compile():
    script = """
        import twoec
        from twoec import warmup
        from twoec.graph import generators
        from twoec.kernels.running import ENGINE, compiler

        def signatures():
            return [len(compiler().dispatcher(each.py_func).signatures) for each in warmup.all_kernels()]

        ENGINE.compile_from_now_on()
        warmup.use_every_kernel()
        before = signatures()
        for name in twoec.SOLVERS:
            for graph in (generators.road(150, 3), generators.web(150, 1)):
                twoec.solve(graph, name)
        print(signatures() == before, max(before), all(each.was_cached for each in warmup.all_kernels()))
    """
    assert printed_by(script).startswith("True 1 True")


def test_the_warm_up_knows_every_kernel():
    folder = os.path.dirname(running.__file__)
    sources = [open(f"{folder}/{name}").read() for name in os.listdir(folder) if name.endswith(".py")]  # noqa: SIM115
    assert len(warmup.all_kernels()) == sum(source.count("\n@kernel\n") for source in sources)


def test_a_small_graph_needs_no_compiler(tmp_path):
    script = f"""
        import sys, twoec
        from twoec.kernels import running
        running._LOADING_SECONDS = running._COMPILING_SECONDS  # so that a busy machine makes no difference
        print(twoec.solve({PRACTICE_GRAPH.edges}, "exact-b").optimal, "numba" in sys.modules)
    """
    assert printed_by(script, NUMBA_CACHE_DIR=str(tmp_path)) == "True False\n"


def test_the_first_run_on_a_large_graph_says_once_that_it_compiles(tmp_path):
    script = """
        import numpy as np
        from twoec.graph import Arcs
        ring = np.arange(10**6, dtype=np.int32)
        print(Arcs(len(ring), ring, np.roll(ring, 1)).strong_components().limit)
    """
    first, second = (printed_by(script, NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(2))
    assert (first.count("Compiling"), second) == (1, "1\n")


class Slow(Kernel):
    """Takes a fifth of a second as Python, by the engine's account, and tells which way it ran."""

    def __init__(self, engine, was_cached):
        self.engine, self.was_cached = engine, was_cached

    def __call__(self, length=1):
        if self.engine.should_compile(self, (np.zeros(length),)):
            return "compiled"
        self.engine.python_seconds += 0.2
        return "Python"


@pytest.mark.parametrize(("was_cached", "calls"), [(True, 2), (False, 25)])
def test_long_work_on_a_small_graph_turns_to_compiled_code(was_cached, calls):
    kernel = Slow(Engine(), was_cached)
    assert [kernel() for _ in range(30)] == ["Python"] * calls + ["compiled"] * (30 - calls)


@pytest.mark.parametrize(("calls", "way"), [(2, "Python"), (3, "compiled")])
def test_runs_that_are_compared_all_go_the_same_way(calls, way):
    kernel = Slow(engine := Engine(), was_cached=True)
    assert engine.timed_alike(lambda: [kernel() for _ in range(calls)]) == [way] * calls


def test_while_the_app_compiles_only_a_large_graph_waits():
    kernel = Slow(engine := Engine(), was_cached=False)

    class Compiling:
        is_alive = staticmethod(lambda: engine.python_seconds < np.inf)
        join = staticmethod(lambda _: setattr(engine, "python_seconds", np.inf))

    engine.background = Compiling()
    assert {kernel(500) for _ in range(100)} == {"Python"}
    assert (kernel(10**6), kernel(500)) == ("compiled", "compiled")


def test_the_clock_stands_still_while_a_kernel_is_loaded(monkeypatch):
    readings = []

    class Loading:
        stats, py_func = SimpleNamespace(cache_misses={}), staticmethod(warmup.all_kernels()[0].py_func)

        def compile(self, _):
            readings.extend(current_pace().now() for _ in range(1000))

    running.compiler()._prepare(Loading(), ())
    assert len(set(readings)) == 1 and current_pace().now() > readings[0]


def test_the_compiling_process_ends_with_the_app(tmp_path):
    command = [sys.executable, "-m", "twoec.warmup", warmup._FOR_THE_APP]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    subprocess.run(command, env=environment, input=b"", check=True)
    assert len(list(tmp_path.rglob("*.nbi"))) < len(warmup.all_kernels()) / 2
