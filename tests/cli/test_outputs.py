"""No command destroys a file or loses its work, each ends with a true status, and what it prints fits."""

import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import twoec
from tests.checking.test_program import Family, wait_until
from tests.cli import test_cli
from twoec.cli import console
from twoec.formats.registry import WRITABLE
from twoec.home import HOME
from twoec.solvers.solution import Settings

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the programs are shell scripts")
run = test_cli.run
TWOEC = [sys.executable, "-m", "twoec"]
TOWN = HOME / "sample_graphs" / "12-town-streets.json"
FILES = {
    "g.csv": "source,target\na,b\nb,c\nc,a\nb,a\n",
    "parts.txt": "a b\nb a\nb c\n",
    "edges.csv": "source,target\na,b\n",
    "places.txt": "a\nb\n",
    "nodes.csv": "id,x,y\na,0,0\nb,1,0\nc,0,1\n",
    "mine.py": "def f(g):\n    return g.edges\n",
    "late.py": "def f(g):\n    import mine\n    return mine.f(g)\n",
    "my dir/prog": "#!/bin/sh\ncat\n",
    "walkthrough.html": "older",
    "worksheets/sheets/ist-b-1.html": "older",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)
    Path("my dir/prog").chmod(0o755)
    Path("link.csv").symlink_to("g.csv")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve|g.csv|-o|link.csv", "is an input"),
        ("solve|g.csv|--solver|mine.py:f|-o|mine.py", "is an input"),
        ("solve|g.csv|--solver|late.py:f|-o|mine.py", "is a Python module"),
        ("solve|g.csv|--solver|x=./my dir/prog|-o|my dir/prog", "is an input"),
        ("solve|g.csv|--keep|edges.csv|-o|edges.csv", "is an input"),
        ("solve|g.csv|--terminals|places.txt|-o|./places.txt", "is an input"),
        ("analyze|g.csv|--table|edges|--coordinates|nodes.csv|-o|nodes.csv", "is an input"),
        ("augment|g.csv|--candidates|edges.csv|-o|edges.csv", "is an input"),
        ("verify|g.csv|edges.csv|-o|edges.csv", "is an input"),
        ("hunt|--solver|python3 mine.py|-o|mine.py", "is an input"),
        ("check|sh 'my dir/prog';true|-o|my dir/prog", "is an input"),
        ("check|cat|g.csv|-o|fault.html|-o|g.csv", "is an input"),
        ("walkthrough|g.csv", "exists already"),
        ("worksheets", "exists already"),
        ("walkthrough|g.csv|-o|w.pdf", "end the name in .html"),
        ("solve|g.csv|-o|nofolder/k.csv", "folder does not exist"),
        ("hunt|-o|nofolder/k.html", "folder does not exist"),
        ("augment|g.csv|--candidates|any|-o|my dir", "names a directory"),
        ("solve|g.csv|-o|k.geojson", "GeoJSON"),
        ("solve|g.csv|--output-format|metis", "does not write it"),
    ],
)
def test_a_bad_output_is_refused_before_any_work(run, monkeypatch, line, words):
    monkeypatch.setattr(console, "with_progress", lambda *_: pytest.fail("The work began."))
    status, out, err = run(*line.split("|"))
    assert (status, out) == (2, "") and words in err
    assert {name: Path(name).read_text() for name in FILES} == FILES


def test_a_file_on_standard_input_is_spared():
    with open("g.csv") as graph:
        assert subprocess.run([*TWOEC, "solve", "-", "-o", "g.csv"], stdin=graph).returncode == 2
    assert Path("g.csv").read_text() == FILES["g.csv"]


@pytest.mark.parametrize("name", WRITABLE)
def test_a_file_that_is_named_is_replaced(run, name):
    assert run("solve", TOWN, "-a", "ist-b", "-o", "parts.txt", "--output-format", name)[0] == 0
    assert Path("parts.txt").read_bytes() != FILES["parts.txt"].encode()


def test_a_tables_suffix_outranks_json(run):
    assert run("analyze", "g.csv", "--table", "edges", "--json", "-o", "t.csv")[0] == 0
    assert Path("t.csv").read_text("utf-8-sig").startswith("source,target")


def test_a_page_is_not_saved_under_another_formats_suffix():
    graph = twoec.read_graph("g.csv")
    drawing, report = twoec.draw(graph), twoec.check("true")
    for save in (twoec.lesson(graph).save, drawing.save_graph, drawing.show, report.save):
        with pytest.raises(twoec.GraphError, match=r"end the name in \.html"):
            save("f.svg")
    assert not Path("f.svg").exists()


@pytest.mark.parametrize("arguments", [["solve", "g.csv"], ["compare", "g.csv", "-a", "ist-b"], ["hunt"]])
def test_ctrl_c_gives_130(tmp_path, arguments):
    family = Family(tmp_path, "wait")
    with subprocess.Popen(
        [*TWOEC, *arguments, "--solver", family.command], stderr=subprocess.PIPE
    ) as process:
        wait_until(family.pids)
        process.send_signal(signal.SIGINT)
        assert b"Traceback" not in process.communicate()[1]
    assert process.returncode == 130
    family.assert_gone()


AUGMENT_AFTER_CTRL_C = """
import threading
from twoec.cli import augment, main
usual = augment.augmentation
def once_cancelled(*arguments):
    print("running", flush=True)
    while not arguments[-1].is_cancelled:
        threading.Event().wait(0.01)
    return usual(*arguments)
augment.augmentation = once_cancelled
main()
"""


@pytest.mark.parametrize("budget", [[], ["--budget", "3"]])
def test_ctrl_c_stops_augment_with_what_it_has(budget):
    arguments = ["augment", TOWN, "--candidates", "reverse", "--json", *budget]
    with subprocess.Popen(
        [sys.executable, "-c", AUGMENT_AFTER_CTRL_C, *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        assert process.stdout.readline() == b"running\n"
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    assert (process.returncode, json.loads(out)["stopped_early"], b"Traceback" in err) == (130, True, False)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no device that is always full")
@pytest.mark.parametrize(
    "arguments", [["--help"], ["analyze", "g.csv"], ["walkthrough", test_cli.SAMPLE, "-o", "-"]]
)
def test_a_full_disk_gets_one_line_and_a_closed_pipe_none(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    with open("/dev/full", "wb") as full, open(writer, "wb") as closed:
        ends = [
            subprocess.run([*TWOEC, *arguments], stdout=out, stderr=subprocess.PIPE) for out in (full, closed)
        ]
    assert [(end.returncode, end.stderr.count(b"\n")) for end in ends] == [(2, 1), (141, 0)]


@pytest.mark.parametrize("edges", [20, 2000])
def test_a_workbook_without_room_gets_one_line(edges):
    code = f"""
import resource, twoec
graph = twoec.Digraph.from_edges([(v, v + 1) for v in range({edges})])
twoec.write_graph(graph, "first.xlsx")
resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
try:
    twoec.write_graph(graph, "k.xlsx")
except twoec.GraphError as error:
    print(error)
"""
    end = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (end.stderr, end.stdout.count("\n"), Path("k.xlsx").exists()) == ("", 1, False)


@pytest.mark.parametrize("name", ["./my dir/wrong", "$(touch ran)"])
def test_the_line_that_repeats_a_failure_quotes_the_program(run, name):
    Path(name).write_text("#!/bin/sh\necho 1 2\n")
    Path(name).chmod(0o755)
    line = json.loads(run("check", name, "--json")[1])["repeat"]
    assert subprocess.run(line, shell=True, capture_output=True).stdout == b"1 2\n"
    assert not Path("ran").exists()


def test_too_few_tries_decide_nothing(run):
    found = twoec.check("cat", time_limit=0)
    assert (found.ok, bool(found), found.fault, found.tried) == (False, False, None, 1)
    status, out, _ = run("check", "cat", "--time-limit", 0, "-o", "fails.txt")
    assert (status, out.startswith("Undecided"), Path("fails.txt").exists()) == (2, True, False)
    assert twoec.check("cat", tries=1, time_limit=0) and twoec.check(
        "cat", vertices=2, tries=50, time_limit=3000
    )


def test_a_table_says_that_its_solver_was_stopped(run, monkeypatch):
    usual = Settings.run
    monkeypatch.setattr(
        Settings, "run", lambda settings, *rest: usual(settings._replace(time_limit=0), *rest)
    )
    assert "Exact-B stopped early" in run("analyze", TOWN, "--table", "edges", "-a", "exact-b")[2]


def test_each_scc_is_offered_only_where_it_exists(run):
    lesson = "walkthrough --lesson dropping -o w.html"
    for line in (lesson, "check cat", "analyze --table edges -a ist-b", "solve", "compare"):
        err = run(*line.split(), "parts.txt")[2]
        assert "--largest-scc" in err and ("--each-scc" in err) == (line in ("solve", "compare"))
    graph = twoec.read_graph("parts.txt")
    for call in (lambda g: twoec.lesson(g, lesson="dropping"), lambda g: twoec.check("cat", graphs=[g])):
        with pytest.raises(twoec.GraphError, match="not strongly connected") as refusal:
            call(graph)
        assert "each" not in str(refusal.value)


@pytest.mark.parametrize("line", ["verify g.csv", "solve g.csv --keep", "augment g.csv --candidates"])
def test_a_second_file_is_not_told_to_use_the_options_of_the_first(run, line):
    Path("lists.txt").write_text("a b c\nb c\nc a\n")
    status, _, err = run(*line.split(), "lists.txt")
    assert status == 2 and "lists.txt" in err and "source,target" in err and "--" not in err


def test_compare_answers_each_problem_first(run):
    out = run("compare", "g.csv", "-a", "ist-b,exact-c,exact-b")[1]
    groups = [group.splitlines() for group in out.split("\n\n")]
    assert [len(lines) for lines in groups] == [4, 3]
    for lines, problem in zip(groups, "BC", strict=True):
        assert re.fullmatch(rf"2EC-{problem}: \S+ kept 3 of 4 edges; optimal\.", lines[0])
    assert run("solve", "g.csv", "-o", "k.csv")[1].startswith("Match-B kept 3 of 4 edges; optimal.\n")


@pytest.mark.parametrize(
    "arguments",
    [
        ["analyze", TOWN],
        ["solve", TOWN, "--weight", "length"],
        ["solve", "parts.txt"],
        ["compare", test_cli.SAMPLE],
        ["augment", TOWN, "--candidates", "reverse", "--budget", 3, "-o", "new.csv"],
        ["verify", "g.csv", "g.csv", "edges.csv", "parts.txt"],
        ["verify", TOWN, "edges.csv"],
        ["check", "head -n 4", "--time-limit", 5],
        ["hunt", "-a", "ist-b", "--tries", 50, "--vertices", 20],
        ["bench", test_cli.SAMPLE, "-a", "blocks,failures,ist-b-original", "--memory", "--networkx"],
        ["worksheets", 30, "-o", "week"],
    ],
    ids=lambda arguments: arguments[0],
)
def test_the_output_fits_100_columns(run, arguments):
    _, out, err = run(*arguments, width=100)
    assert 0 < max(map(len, (out + err).splitlines())) <= 100
