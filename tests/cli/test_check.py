"""`twoec check` on real processes, and `twoec verify` on each kind of answer."""

import csv
import json
import os
import shlex
import signal
import subprocess
import sys

import pytest

import twoec
from tests.checking import programs
from tests.checking.test_program import Family, wait_until
from tests.cli import test_cli
from twoec.lessons.marking import handed_out

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the programs are shell scripts")
run = test_cli.run
PATIENT = ("--time-limit", 3000, "--timeout", 100)


def script(name):
    return shlex.join([sys.executable, "-S", programs.__file__, name])


def test_a_wrong_program_is_reported_saved_and_repeated(run, tmp_path):
    saved, page = tmp_path / "fails.txt", tmp_path / "fault.html"
    arguments = "check", script("forward-blocks"), "--answer", "blocks", *PATIENT
    status, out, _ = run(*arguments, "--json", "-o", saved, "-o", page)
    found = json.loads(out)
    assert (status, found["ok"], found["fault"], found["smallest"]) == (1, False, "false block", True)
    assert (found["vertices"], len(found["edges"]), found["expected"]) == (3, 4, [])
    assert [list(map(int, edge)) for edge in twoec.read_graph(saved).edges] == found["edges"]
    assert "Yours" in page.read_text()
    status, out, _ = run(*arguments)
    assert all(words in out for words in ("Input", "Expected", "Got", "No smaller graph", found["reason"]))
    for line in (found["repeat"], out.splitlines()[-1]):
        assert subprocess.run(line, shell=True, capture_output=True, text=True).stdout == found["got"]


@pytest.mark.parametrize("command", ["cat", "tail -n +2", "tail -n +2 | sort -r"])
@pytest.mark.parametrize("base", [0, 1])
def test_a_right_program_passes_with_or_without_the_size(run, command, base):
    status, out, _ = run("check", command, "--base", base, "--tries", 30, "--json", *PATIENT)
    assert (status, json.loads(out)["ok"], json.loads(out)["tried"] >= 30) == (0, True, True)


def test_a_program_that_cannot_run_beside_itself_passes(run, tmp_path):
    lock = shlex.quote(str(tmp_path / "lock"))
    assert run("check", f"mkdir {lock} && sleep 0.03 && cat && rmdir {lock}", "--tries", 8, *PATIENT)[0] == 0


@pytest.mark.parametrize(
    ("rest", "fault"),
    [("wait", "hang"), ("yes", "flood"), ("kill -SEGV $$", "crash"), ("echo ?", "unreadable")],
)
def test_a_program_without_an_answer_fails_and_leaves_no_process(run, tmp_path, rest, fault):
    family = Family(tmp_path, f"read n m; if [ $n -lt 3 ]; then cat; else {rest}; fi")
    status, out, _ = run("check", family.command, "--json", "--timeout", 1 if fault == "hang" else 100)
    assert (status, json.loads(out)["fault"], json.loads(out)["vertices"]) == (1, fault, 3)
    family.assert_gone()


def test_ctrl_c_ends_the_check_and_its_processes(tmp_path):
    family = Family(tmp_path, "wait")
    command = [sys.executable, "-m", "twoec", "check", family.command, "--timeout", "100"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as checking:
        wait_until(family.pids)
        checking.send_signal(signal.SIGINT)
        assert "Stopped early" in checking.communicate()[0]
    assert checking.returncode == 130
    family.assert_gone()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["no-such-program"], "Cannot start"),
        (["cat", "-"], "not strongly connected"),
        (["cat", "-o", "no/such/folder.html"], "Cannot write"),
        (["cat", "--answer", "forests"], "subgraph, bridges"),
    ],
)
def test_bad_input_is_no_fault_of_the_program(run, arguments, words):
    status, out, err = run("check", *arguments, stdin="a b\n")
    assert (status, out) == (2, "") and words in err


def test_verify_marks_a_class(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {
        "g.txt": "4 6\n2 4\n4 1\n2 1\n1 2\n1 3\n3 2",
        "ann": "2 1\n3 1\n4 2",
        "=bob": "4 2\n1 2\n3 1",
        "cy": "?",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    arguments = "verify", "g.txt", "--answer", "dominators"
    status, out, _ = run(*arguments, "ann", "=bob", "cy", "absent", "-o", "marks.csv", "--json")
    marks = [(row["file"], row["fault"]) for row in json.loads(out)]
    assert marks == [
        ("ann", None),
        ("=bob", "wrong dominator"),
        ("cy", "unreadable"),
        ("absent", "unreadable"),
    ]
    rows = list(csv.DictReader((tmp_path / "marks.csv").read_text("utf-8-sig").splitlines()))
    assert (status, len(rows)) == (1, 4) and not rows[1]["file"].startswith("=")
    assert [rows[0][key] for key in ("ok", "grade", "fault")] == ["True", "", ""]
    assert len(run(*arguments, "ann", "=bob")[1].splitlines()) == 3
    assert run(*arguments, "ann")[:2] == (0, "Right. These are exactly the dominators of the graph.\n")
    assert run(*arguments, "=bob", "--start", 2)[0] == 0


def test_the_start_is_sent_on_request_and_a_list_of_parents_is_read(run):
    star = "read n m s && [ $s = 0 ] && yes 0 | head -n $n | xargs"
    arguments = "check", star, "--answer", "dominators", "--base", 0, *PATIENT
    found = json.loads(run(*arguments, "--send-start", "--json")[1])
    assert (found["fault"], found["stage"], found["input"]) == (
        "wrong dominator",
        "Dominators",
        "3 2 0\n0 1\n1 2\n",
    )
    assert "--send-start" in run(*arguments)[2]


def test_a_commands_property_is_its_exit_status(run):
    found = json.loads(
        run("check", "read n m; echo ?; [ $m -lt 4 ]", "--answer", "property", "--json", *PATIENT)[1]
    )
    assert (found["fault"], len(found["edges"])) == ("broken property", 4)


def test_trace_prints_the_stages_that_the_graph_allows(run):
    status, out, _ = run("trace", test_cli.SAMPLE, "--start", "g")
    data, t = json.loads(out), twoec.trace(twoec.read_graph(test_cli.SAMPLE), "g")
    assert (status, data["start"], data["dominators"], data["trees"]) == (0, "g", t.dominators, list(t.trees))
    assert {(r, q) for r in data["second_level"] for q in data["second_level"][r]} == t.second_level.keys()
    assert set(data["first_level"]["g"]["vertices"]) == set(t.first_level["g"])
    status, out, err = run("trace", "-", stdin="a b\nb c\n")
    assert (status, json.loads(out)["decomposition"]["b"]) == (0, ["b"]) and "Left out phases" in err


def test_verify_marks_a_folder_of_worksheets(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run("worksheets", 2, "-o", "week")[0] == 0
    sheets, folder = handed_out("week"), tmp_path / "answers"
    first, other = sheets
    folder.mkdir()
    bridges = [" → ".join(edge) for edge in twoec.strong_bridges(sheets[other].graph)]
    (folder / "ann.txt").write_text(f"Name: Ann\nSeed {other}\n\n1. {', '.join(bridges)}\n2) ?\n", "utf-8")
    (folder / f"bob-{other}.txt").write_text(f"Question 1: {', '.join(bridges[1:])}", "utf-8")
    (folder / "cy.txt").write_text("1. a b")
    status, out, _ = run("verify", "week", "answers", "-o", "marks.csv")
    rows = list(csv.DictReader((tmp_path / "marks.csv").read_text("utf-8-sig").splitlines()))
    count = len(sheets[first].questions)
    assert (status, len(rows)) == (1, 2 * count + 1) and "Cannot tell which sheet" in out
    assert [row["fault"] for row in rows[:3]] == ["", "unreadable", "no answer"]
    marks = [rows[count][key] for key in ("seed", "question", "score", "out_of", "fault")]
    assert marks == [str(other), "1", str(len(bridges) - 1), str(len(bridges)), "missing bridge"]
    assert "is an input" in run("verify", "week", ".", "-o", "marks.csv")[2]
    assert "has no worksheets" in run("verify", "answers", "answers")[2]
