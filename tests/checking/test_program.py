import os
import shlex
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

from twoec.checking.own_solver import own_solver
from twoec.checking.programs.program import Program, ProgramError
from twoec.graph import Digraph
from twoec.solvers.base import Control
from twoec.solvers.solution import Settings
from twoec.stopping import Stopped

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the programs are shell scripts")
GRAPH = Digraph.from_edges([(0, 2), (2, 1), (1, 0)], range(3))
RING = GRAPH.arcs


def solved(program, start=0):
    return Settings().run(replace(GRAPH, start=start), own_solver(program), Control())


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def is_running(pid):
    stat = Path(f"/proc/{pid}/stat")
    try:
        os.kill(pid, 0)
        return not (stat.exists() and stat.read_text().rpartition(")")[2].split()[0] == "Z")
    except (ProcessLookupError, FileNotFoundError):
        return False


class Family:
    """A command that starts a grandchild, notes both process ids, and goes on with `rest`."""

    def __init__(self, folder, rest, grandchild="sleep 100"):
        self.file = folder / "pids"
        self.command = f"{grandchild} & echo $$ $! >> {shlex.quote(str(self.file))}; {rest}"

    def pids(self):
        return list(map(int, self.file.read_text().split())) if self.file.exists() else []

    def assert_gone(self):
        assert self.pids()
        wait_until(lambda: not any(map(is_running, self.pids())))


@pytest.mark.parametrize("base", [0, 1])
@pytest.mark.parametrize("start", [0, 2])
def test_a_program_gets_the_start_as_its_lowest_vertex(base, start):
    assert solved(Program("cat", base), start).edges == [(0, 2), (2, 1), (1, 0)]
    from_lowest = solved(Program(f"grep '^{base} '", base), start).edges
    assert [u for u, _ in from_lowest] == [start]


@pytest.mark.parametrize("opening", ["", "3\n", "3 3\n", "\ufeff\r\n# kept\r\n"])
def test_a_first_edge_is_not_taken_for_the_size(opening):
    assert solved(Program(["printf", opening + "3 2\n\n(2, 1)\n1 -> 3"])).verdict.ok


@pytest.mark.parametrize(
    ("command", "fault", "words"),
    [
        ("no-such-program", "missing", "no-such-program"),
        ("no-such-program && true", "missing", "not found"),
        (f"{shlex.quote(sys.executable)} no-such-script.py", "missing", "no-such-script.py"),
        (__file__, "missing", "interpreter"),
        ("cat 'open", "missing", "quotation"),
        (" ", "missing", "empty"),
        ("echo oops >&2; exit 3", "crash", "status 3. Its last words:\noops"),
        ("kill -SEGV $$", "crash", "segmentation fault"),
    ],
)
def test_a_program_without_an_answer_raises(command, fault, words):
    with pytest.raises(ProgramError, match=words) as caught:
        Program(command).run(RING)
    assert caught.value.fault == fault


@pytest.mark.parametrize(
    ("command", "words"), [("echo 0 1", "from 1 to 3"), ("echo 1 2 3", "Line 1 is '1 2 3'")]
)
def test_a_solvers_unreadable_line_is_named(command, words):
    assert words in solved(Program(command)).verdict.reason


@pytest.mark.parametrize(
    ("rest", "limit", "fault"), [("wait", 0.5, "hang"), ("exec >&-; wait", 0.5, "hang"), ("yes", 60, "flood")]
)
def test_no_process_outlives_a_failure(tmp_path, rest, limit, fault):
    family = Family(tmp_path, rest)
    with ThreadPoolExecutor(1) as pool, pytest.raises(ProgramError) as caught:
        pool.submit(Program(family.command, time_limit=limit).run, RING).result()
    assert caught.value.fault == fault
    family.assert_gone()


def test_no_process_outlives_an_answer(tmp_path):
    family = Family(tmp_path, "echo 1 3")
    assert Program(family.command).run(RING) == "1 3\n"
    family.assert_gone()


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
@pytest.mark.parametrize("wrapper", ["setsid", "timeout 100"])
def test_a_stopped_program_takes_other_process_groups_with_it(tmp_path, wrapper):
    family = Family(tmp_path, "wait", f"{wrapper} sleep 100")
    with pytest.raises(Stopped):
        Program(family.command).run(RING, lambda: any(os.getpgid(pid) == pid for pid in family.pids()[1:]))
    family.assert_gone()


@pytest.mark.parametrize("ending", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_no_process_outlives_twoec(tmp_path, ending):
    family = Family(tmp_path, "wait")
    script = (
        "import signal, sys; from twoec.checking.programs.processes import started\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "with started(sys.argv[1], shell=True) as process: print(flush=True); process.wait()"
    )
    command = [sys.executable, "-c", script, family.command]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as parent:
        parent.stdout.readline()
        wait_until(family.pids)
        parent.send_signal(getattr(signal, ending))
    family.assert_gone()
