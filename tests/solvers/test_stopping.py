"""Every long loop asks whether to stop. No clock is used: a control says yes at the nth asking."""

import json
import signal
import subprocess
import sys
import textwrap

import highspy
import numpy as np
import pytest

import twoec
from tests.graphs import graphs_of, often_fractional
from twoec.bench import shapes
from twoec.checking.witnesses.grading import grade
from twoec.drawing.render.layout import graph_layout
from twoec.drawing.scenes.studio import Studio
from twoec.formats import graph_bytes, read_bytes
from twoec.graph import generators
from twoec.kernels.running import Kernel, compiler
from twoec.lessons.ist_b.lesson import ist_walkthrough
from twoec.problems.registry import find_problem
from twoec.solvers.base import Control
from twoec.solvers.solution import Settings
from twoec.solvers.task import Task
from twoec.stopping import Stopped, watching
from twoec.structure.pairs import detour

ONION = shapes.onion(1500)


class Impatient(Control):
    def __init__(self, patience):
        super().__init__()
        self.patience, self.asked = patience, 0

    def seconds_left(self):
        self.asked += 1
        return 0.0 if self.asked > self.patience else 1000.0


@pytest.mark.parametrize(
    "name", [name for name, solver in twoec.SOLVERS.items() if solver.problem in ("C", "BC")]
)
def test_a_stop_while_finding_the_components_gives_the_whole_graph_and_says_so(name):
    control = Impatient(1)
    solution = Settings().run(ONION, twoec.SOLVERS[name], control)
    assert (solution.size, solution.stopped_early, solution.guarantee) == (ONION.m, True, None)
    assert "before it had any valid subgraph" in solution.notice
    assert control.asked == 2


@pytest.mark.parametrize(
    "name",
    [name for name, solver in twoec.SOLVERS.items() if not solver.algorithm.startswith(("ist", "zni"))],
)
def test_a_stop_at_any_point_leaves_a_valid_subgraph(name):
    solver, stopped = twoec.SOLVERS[name], 0
    for graph, _ in graphs_of(often_fractional, 6, [40]):
        for patience in (0, 1, 2, 3, 5, 8, 13, 21, 34, 55):
            control = Impatient(patience)
            solution = Settings().run(graph, solver, control)
            assert twoec.verify(graph, solution, solver.problem).ok
            assert control.asked <= patience + 12, "it went on working"
            stopped += solution.stopped_early
    assert stopped >= 6


@pytest.mark.parametrize(
    "work",
    [
        lambda: twoec.components(ONION),
        lambda: twoec.verify(ONION, ONION, "C"),
        lambda: detour(ONION.arcs, 0, ONION.number(750)),
        lambda: graph_layout(ONION.arcs),
        lambda: ist_walkthrough(Studio(generators.uniform(30, 1))),
        lambda: read_bytes(graph_bytes(ONION, "graphml")),
    ],
)
def test_work_without_a_partial_result_stops_too(work):
    with pytest.raises(Stopped), watching(Impatient(1).should_stop):
        work()


def test_grading_claims_nothing_when_it_is_stopped():
    assert (
        "no time"
        in grade(ONION, np.ones(ONION.m, bool), Task(ONION.arcs, find_problem("C")), 1, Impatient(1)).reason
    )


def test_ctrl_c_in_a_kernel_is_a_keyboard_interrupt(monkeypatch):
    def as_numba_reports_it():
        raise SystemError("returned a result with an exception set") from KeyboardInterrupt()

    monkeypatch.setattr(compiler(), "_prepared", {as_numba_reports_it})
    monkeypatch.setattr(compiler(), "dispatcher", lambda function: function)
    kernel = Kernel(as_numba_reports_it)
    with pytest.raises(KeyboardInterrupt):
        kernel()


def run(script, *arguments, **options):
    return subprocess.run(
        [sys.executable, "-c", textwrap.dedent(script), *arguments], capture_output=True, text=True, **options
    )


def test_real_signals_during_kernels_all_arrive_as_keyboard_interrupts():
    script = """
        import signal, twoec.graph.generators
        graph = twoec.graph.generators.uniform(60_000, 1)
        twoec.solve(graph, "ist-b")
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        for i in range(40):
            try:
                signal.setitimer(signal.ITIMER_REAL, 0.002 + 0.001 * i)
                while True:
                    twoec.solve(graph, "ist-b")
            except KeyboardInterrupt:
                print(end=".")
    """
    result = run(script)
    assert result.stdout == "." * 40, result.stderr


STUBBORN = """
    import sys, threading
    from twoec.cli import main
    from twoec.solvers import solution
    usual = solution.run_solver
    def stubborn(graph, solver, options, *rest):
        print("running", flush=True)
        while sys.argv[-1] == "--json" or not options.control.is_cancelled:
            threading.Event().wait(0.01)
        return usual(graph, solver, options, *rest)
    solution.run_solver = stubborn
    main()
"""


@pytest.mark.parametrize("presses", [1, 2])
def test_one_ctrl_c_keeps_the_result_and_a_second_quits(tmp_path, presses):
    (tmp_path / "g.txt").write_text("a b\nb a\n")
    command = [
        sys.executable,
        "-c",
        textwrap.dedent(STUBBORN),
        "solve",
        tmp_path / "g.txt",
        "-o",
        tmp_path / "out.txt",
    ]
    with subprocess.Popen(
        command + ["--json"] * (presses - 1), stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        assert process.stdout.readline() == "running\n"
        process.send_signal(signal.SIGINT)
        assert "Ctrl+C again" in process.stderr.readline()
        if presses == 2:
            process.send_signal(signal.SIGINT)
        assert process.wait() == 130
    assert sorted(path.name for path in tmp_path.iterdir()) == ["g.txt", "out.txt"][: 3 - presses]


def test_exact_works_beside_another_user_of_highs_in_either_order():
    script = """
        import highspy, twoec
        from twoec.bench import shapes
        def theirs():
            highs = highspy.Highs()
            highs.setOptionValue("output_flag", False), highs.setOptionValue("threads", 2)
            highs.minimize(highs.addVariable(1, 2))
            return highs.getModelStatus().name
        def ours():
            assert not twoec.solve(shapes.band(300), "match-b").optimal
            return twoec.solve(shapes.band(300), "exact-b").optimal
        print(ours(), theirs(), ours())
    """
    result = run(script)
    assert result.stdout == "True kOptimal True\n", result.stderr


def test_a_highs_that_ignores_the_stop_holds_up_neither_the_result_nor_the_command(tmp_path):
    twoec.write_graph(shapes.band(300), tmp_path / "g.txt")
    script = f"""
        import os, signal, sys, threading, highspy
        from twoec.cli import main
        usual, first = highspy.Highs.run, threading.Lock()
        def never_returns(model):
            if model.getNumCol() < 50 or not first.acquire(blocking=False):
                return usual(model)
            os.kill(os.getpid(), signal.SIGINT)
            threading.Event().wait()
        highspy.Highs.run = never_returns
        sys.argv[1:] = ["solve", {str(tmp_path / "g.txt")!r}, "-a", "exact-b", "--json"]
        main()
    """
    result = run(script, timeout=120)
    assert result.returncode == 130, result.stderr
    assert json.loads(result.stdout)["stopped_early"]


@pytest.mark.parametrize(
    ("method", "answer", "cause"),
    [
        ("getModelStatus", highspy.HighsModelStatus.kSolveError, "Solve error"),
        ("addRows", highspy.HighsStatus.kError, "addRows was refused"),
        ("run", MemoryError("std::bad_alloc"), "out of memory"),
    ],
)
@pytest.mark.parametrize("options", [{}, {"weight": "w"}, {"terminals": range(0, 60, 4), "weight": "w"}])
def test_when_highs_fails_exact_is_stopped_early_with_what_match_has(
    monkeypatch, method, answer, cause, options
):
    def failing(*_):
        if isinstance(answer, Exception):
            raise answer
        return answer

    rng = np.random.default_rng(0)
    graph = twoec.Digraph.from_edges(
        [(*edge, {"w": int(rng.integers(50, 99))}) for edge in shapes.band(300).edges]
    )
    near = twoec.solve(graph, "match-b", **options)
    twoec.solve(twoec.Digraph.from_edges([(1, 2), (2, 1)]), "exact-b")
    monkeypatch.setattr(highspy.Highs, method, failing)
    solution = twoec.solve(graph, "exact-b", **options)
    assert solution.stopped_early and not solution.optimal and cause in solution.notice
    assert twoec.verify(graph, solution) and solution.lower_bound < solution.weight <= near.weight


def test_with_nowhere_to_keep_compiled_code_it_runs_and_says_so_once():
    # As root no folder is read-only, so the probe that numba makes of each is refused instead.
    script = """
        import tempfile, twoec
        def refused(*_, **__):
            raise PermissionError(13, "Read-only file system")
        tempfile.TemporaryFile = refused
        from twoec.kernels.running import ENGINE
        ENGINE.compile_from_now_on()
        print(twoec.strong_bridges(twoec.Digraph.from_edges([(1, 2), (2, 1)])))
    """
    result = run(script)
    assert result.stdout == "[(1, 2), (2, 1)]\n", result.stderr
    assert result.stderr.count("Set NUMBA_CACHE_DIR to a writable folder") == 1
