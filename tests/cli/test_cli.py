import io
import json
import re
import socket
import sys
from dataclasses import asdict, replace

import pandas as pd
import pytest

import twoec
from twoec import cli
from twoec.cli.input import Input
from twoec.home import HOME

SAMPLE = HOME / "sample_graphs" / "01-blocks-and-components.json"


@pytest.fixture
def run(monkeypatch, capfd):
    def command(*arguments, stdin="", width=10_000):
        """By default no line wraps, so that a test can look for a phrase."""
        monkeypatch.setattr(cli.console, "WIDTH", width)
        monkeypatch.setattr(sys, "argv", ["twoec", *map(str, arguments)])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        with pytest.raises(SystemExit) as stop:
            cli.main()
        return stop.value.code, *capfd.readouterr()

    return command


def test_analyze_puts_results_on_stdout_and_notices_on_stderr(run):
    status, out, err = run("analyze", "-", "--json", "--largest-scc", stdin="a b\nb a\na b\nb c\n")
    assert (status, json.loads(out)["vertices"], json.loads(out)["strong_bridges"]) == (0, 2, 2)
    assert "One repeated edge was dropped" in err
    assert "2 of 3 vertices" in err


def test_solve_then_verify(run, tmp_path):
    status, out, _ = run("solve", SAMPLE, "-a", "IST-B", "-o", tmp_path / "out.csv", "--json", "--start", "g")
    expected = twoec.solve(twoec.read_graph(SAMPLE), "ist-b", start="g")
    assert (status, json.loads(out)["size"]) == (0, expected.size)
    assert twoec.read_graph(tmp_path / "out.csv").edges == expected.edges
    assert run("verify", SAMPLE, tmp_path / "out.csv")[0] == 0
    assert run("verify", SAMPLE, "-", stdin=run("solve", SAMPLE)[1])[0] == 0
    status, out, _ = run("verify", SAMPLE, "-", stdin="a b\nb a\n")
    assert status == 1
    assert "not strongly connected" in out


def test_solve_and_compare_say_what_a_result_gives_up(run):
    triangle = "a b\nb c\nc a\nb a\n"
    expected = {
        "strong_bridges_before": 3,
        "strong_bridges_after": 3,
        "new_strong_bridges": 0,
        "worst_pairs_before": 3,
        "worst_pairs_after": 3,
    }
    assert json.loads(run("solve", "-", "--json", stdin=triangle)[1]).items() >= expected.items()
    solution = twoec.solve(twoec.read_graph(SAMPLE), "exact-b")
    before, after = (len(twoec.strong_bridges(graph)) for graph in (solution.graph, solution.subgraph))
    assert before < after
    assert f"from {before} to {after} ({after - before} new)" in run("solve", SAMPLE, "-a", "exact-b")[2]
    (row,) = json.loads(run("compare", SAMPLE, "-a", "exact-b", "--json")[1])
    assert (row["strong_bridges_before"], row["new_strong_bridges"]) == (before, after - before)


def test_compare_checks_each_result(run):
    status, out, _ = run("compare", SAMPLE, "-a", "ist-b,hybrid-b", "-a", "zni-c", "--json")
    sizes = [twoec.solve(twoec.read_graph(SAMPLE), name).size for name in ("ist-b", "hybrid-b", "zni-c")]
    assert (status, [(row["edges"], row["verified"]) for row in json.loads(out)]) == (
        0,
        [(size, True) for size in sizes],
    )
    assert "ZNI-C" in run("compare", SAMPLE, "--problem", "C")[1]


def test_bench_measures_files_and_generated_graphs(run):
    status, out, _ = run(
        "bench", SAMPLE, "--generate", "road:200", "-a", "blocks,ist-b", "--memory", "--json"
    )
    results = json.loads(out)["results"]
    assert status == 0
    assert [(row["graph"], row["task"]) for row in results][1::2] == [
        (SAMPLE.name, "ist-b"),
        ("road:200", "ist-b"),
    ]
    assert (results[1]["edges"], results[1]["verified"]) == (25, True)
    assert all({"Y", "seconds", "bytes_an_edge"} <= set(row) for row in results)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["analyze", "missing.txt"], "does not exist"),
        (["analyze", SAMPLE, "--format", "nope"], "no format 'nope'"),
        (["solve", "-"], "--largest-scc"),
        (["solve", SAMPLE, "-a", "nope"], "no solver 'nope'"),
        (["solve", SAMPLE, "--start", "nope"], "no vertex 'nope'"),
        (["solve", SAMPLE, "-o", "missing/out.txt"], "folder does not exist"),
        (["verify", "-", "-"], "Only one"),
        (["bench", "--generate", "road"], "such as road,web:1e4"),
        (["app", "missing.txt"], "does not exist"),
    ],
)
def test_bad_input_exits_with_2_and_says_why(run, arguments, message):
    status, out, err = run(*arguments, stdin="a b\n")
    assert (status, out) == (2, "")
    assert message in err


@pytest.mark.parametrize("command", ["app", "analyze", "solve", "compare", "verify", "walkthrough", "bench"])
def test_every_command_hands_its_reading_options_to_the_input(run, monkeypatch, command):
    given = Input(
        True, True, "s", "csv", "2,3", True, "oneway", "cp1250", "g.co", two_way=True, sheet="Roads"
    )
    given = replace(
        given, **{"bench": {"start": None, "coordinates": None, "largest_scc": False}}.get(command, {})
    )
    options = {f"--{name.replace('_', '-')}": value for name, value in asdict(given).items() if value}
    flags = [flag if value is True else f"{flag}={value}" for flag, value in options.items()]

    def load(source, file):
        raise twoec.GraphError(repr((source, file)))

    monkeypatch.setattr(Input, "load", load)
    assert (
        run(command, "g.txt", *["kept.txt"] * (command == "verify"), *flags)[2]
        == f"Error: {replace(given, largest_scc=True), 'g.txt'}\n"
    )
    status, help_text, _ = run(command, "--help")
    assert status == 0 and "graphml" in help_text
    assert [flag for flag in options if flag not in help_text] == []


def test_the_reading_options_shape_the_graph(tmp_path):
    rows = "id,od,do\n1,a,Łódź\n2,Łódź,a\n3,a,Łódź\n4,a,c\n"
    (path := tmp_path / "g.txt").write_bytes(rows.encode("cp1250"))
    source = Input(
        largest_scc=True, keep_parallel=True, start="Łódź", format="csv", columns="do,od", encoding="cp1250"
    )
    graph = source.load(str(path))
    assert graph.edges == [("Łódź", "a"), ("a", "Łódź"), ("Łódź", "a")]
    assert (graph.name(graph.start), replace(source, start="a").load(str(path)).start) == ("Łódź", 1)


@pytest.fixture
def town(tmp_path):
    """The guide's own, in which Mill Lane (300) and Back Lane (200) are parallel."""
    guide = (HOME / "docs" / "guide.md").read_text("utf-8")
    (path := tmp_path / "town.csv").write_text(re.search(r"from,to,name,length\n[^`]+", guide)[0])
    return path


PLAN = ("--weight", "length", "--terminals", "Depot,Clinic")


def test_the_guides_town_gets_the_plan_pages_totals(run, town):
    assert "which weigh 1,100; optimal." in run("solve", town, *PLAN)[2]
    for flags, total in ((["--problem", "F"], 3100), (["--no-keep-parallel"], 1200)):
        assert json.loads(run("solve", town, *PLAN, *flags, "--json")[1])["weight"] == total


@pytest.mark.parametrize(
    "suffix", ["csv", "xlsx", "graphml", "gexf", "gml", "dot", "json", "gr", "net", "mtx"]
)
def test_a_dear_street_that_is_named_stays_and_is_not_graded_optimal(run, town, tmp_path, suffix):
    (named := tmp_path / "keep.csv").write_text("from,to,name\nDepot,School,Mill Lane\n")
    plan = tmp_path / f"plan.{suffix}"
    for flags in (("--keep", named, "-o", plan), ("--keep", plan), ("--keep", "Depot,School,300")):
        assert json.loads(run("solve", town, *PLAN, *flags, "--json")[1])["weight"] == 1200
    assert json.loads(run("verify", town, plan, *PLAN, "--json")[1])["grade"] == "minimal"


def test_what_solve_prints_reads_back_with_both_parallel_edges(run, town, tmp_path):
    asked = (*PLAN, "--problem", "F")
    (printed := tmp_path / "plan.txt").write_text(run("solve", town, *asked)[1])
    assert twoec.read_graph(printed).edges.count(("Depot", "School")) == 2
    assert json.loads(run("verify", town, printed, *asked, "--json")[1])["grade"] == "optimal"
    for keep in (["--keep", printed], ["--keep", "Depot,School"] * 2):
        kept = json.loads(run("solve", town, *PLAN, *keep, "--json")[1])["edges"]
        assert kept.count(["Depot", "School"]) == 2


def test_a_saved_result_names_the_isolated_vertices_that_its_format_cannot_hold(run, tmp_path):
    status, _, err = run("solve", "-", "--each-scc", "-o", tmp_path / "kept.csv", stdin="a b\nb a\nalone\n")
    assert (status, twoec.read_graph(tmp_path / "kept.csv").m) == (0, 2)
    assert re.search("isolated vertex.*alone", err)


def test_a_sheet_and_a_table_of_vertices_are_chosen_by_options(tmp_path):
    with pd.ExcelWriter(book := tmp_path / "town.xlsx") as writer:
        for title, ends in (("Roads", ["a", "b"]), ("Rails", ["1", "2"])):
            pd.DataFrame({"from": ends, "to": ends[::-1]}).to_excel(writer, sheet_name=title, index=False)
    (nodes := tmp_path / "nodes.csv").write_text("node_id,name,x_coord,y_coord\n1,Depot,0,0\n2,Farm,5,0\n")
    for sheet in ("Rails", "2"):
        assert Input(sheet=sheet, coordinates=str(nodes)).load(str(book)).names == ["Depot", "Farm"]


def test_identical_rows_are_one_edge_unless_all_are_kept(run):
    rows = "a b 1\na b 1\na b 2\nb a 1\n"
    for flags, edges in (([], 3), (["--keep-parallel"], 4), (["--no-keep-parallel"], 2)):
        assert json.loads(run("analyze", "-", "--json", *flags, stdin=rows)[1])["edges"] == edges


def test_a_graph_with_no_cycle_says_so_and_can_be_read_both_ways(run):
    grid = "a b\nb c\na c\nc d\n"
    for command in (
        ["analyze"],
        ["analyze", "--largest-scc"],
        ["solve"],
        ["solve", "--each-scc"],
        ["solve", "--terminals", "a,c"],
    ):
        assert re.search("no cycle.*--two-way", run(*command, "-", stdin=grid)[2]), command
    assert "--two-way" in json.loads(run("analyze", "-", "--json", stdin=grid)[1])["notice"]
    figures = json.loads(run("analyze", "-", "--json", "--two-way", stdin=grid)[1])
    assert (figures["edges"], figures["strong_bridges"], "notice" in figures) == (8, 2, False)


def test_options_find_a_vertex_in_another_unicode_spelling(run, tmp_path):
    (places := tmp_path / "places.txt").write_text("a\nCafe\u0301\n", "utf-8")
    flags = ("--terminals", places, "--keep", "a,Cafe\u0301", "--start", "Cafe\u0301", "--json")
    assert json.loads(run("solve", "-", *flags, stdin="a Caf\u00e9\nCaf\u00e9 a\n")[1])["size"] == 2


def test_a_port_in_use_is_reported(run):
    with socket.create_server(("localhost", 0)) as taken:
        status, _, err = run("app", "--port", taken.getsockname()[1])
    assert status == 2
    assert "another --port" in err


def test_hunt_saves_a_graph_that_shows_its_ratio(run, tmp_path):
    status, out, _ = run("hunt", "-a", "ist-b", "--tries", 300, "--json", "-o", tmp_path / "worst.twoec")
    found, graph = json.loads(out), twoec.read_graph(tmp_path / "worst.twoec")
    sizes = [twoec.solve(graph, name).size for name in ("ist-b", "exact-b")]
    assert (status, [found["size"], found["optimum"]]) == (0, sizes)
    assert found["ratio"] > 1


def test_hunt_prints_the_start_that_misleads_the_solver(run):
    starts = set()
    for seed in range(4):
        found = json.loads(run("hunt", "-a", "ist-b", "--tries", 150, "--seed", seed, "--json")[1])
        assert twoec.solve(list(map(tuple, found["edges"])), "ist-b", found["start"]).size == found["size"]
        starts.add(found["start"])
    assert starts != {"a"}


@pytest.mark.parametrize(
    ("answer", "status", "grade", "words"),
    [
        ("a b\nb c\nc a\n", 0, "optimal", "no solution has fewer than its 3 edges"),
        ("a b\nb c\nc a\nb a\n", 0, "valid", "b → a could be dropped"),
        ("a b\nb a\nb c\nc b\n", 0, "minimal", "the optimum has 3"),
        ("a b\nb a\nb c\n", 1, None, "no edge leaves {c}. The graph also has c → a, c → b there"),
    ],
)
def test_verify_prints_the_grade_or_the_witness(run, tmp_path, answer, status, grade, words):
    (tmp_path / "g.txt").write_text("a b\nb c\nc a\nb a\nc b\n")
    assert words in run("verify", tmp_path / "g.txt", "-", "--problem", "C", stdin=answer)[1]
    code, out, _ = run("verify", tmp_path / "g.txt", "-", "--problem", "C", "--json", stdin=answer)
    assert (code, json.loads(out)["grade"]) == (status, grade)


@pytest.mark.parametrize(
    ("answer", "status", "words"),
    [
        ("???", 1, ["names no edge", "no vertex ???"]),
        ("a\nb\n", 1, ["names no edge"]),
        ("a b\nba\n", 1, ["not strongly connected", "no vertex ba"]),
        ("a b\nb a\n???\n", 0, ["no vertex ???"]),
    ],
)
def test_verify_says_when_an_answer_names_no_edge_or_an_unknown_vertex(run, tmp_path, answer, status, words):
    (tmp_path / "g.txt").write_text("a b\nb a\n")
    code, out, _ = run("verify", tmp_path / "g.txt", "-", stdin=answer)
    assert (code, [each for each in words if each in out]) == (status, words)


def test_bench_names_what_it_skips_or_stops_and_keeps_the_rest(run, tmp_path):
    (tmp_path / "path.txt").write_text("a b\nb c\n")
    files = tmp_path / "missing.txt", SAMPLE, tmp_path / "path.txt", SAMPLE
    status, out, err = run("bench", *files, "-a", "hybrid-b", "--time-limit", 0)
    assert status == 2
    assert "Skipped missing.txt" in err and "Skipped path.txt: It has no cycle" in err
    assert f"unfinished: hybrid-b on {SAMPLE.name}, hybrid-b on {SAMPLE.name} (2)" in err
    assert "unfinished quality" in out and "path.txt" not in out


def test_display_names_can_stand_for_labels(run, tmp_path):
    graph = replace(twoec.Digraph.from_edges([("0", "1"), ("1", "2"), ("2", "0")]), names=["1", "2", "3"])
    twoec.write_graph(graph, tmp_path / "g.gexf")
    for answer in ("1 2\n2 3\n3 1\n", "0 1\n1 2\n2 0\n"):
        assert run("verify", tmp_path / "g.gexf", "-", stdin=answer)[0] == 0
    assert run("solve", tmp_path / "g.gexf", "--start", "3")[0] == 0
    assert [graph.typed(graph.to_type(v)) for v in range(3)] == [0, 1, 2]
    assert (graph.typed("1"), graph.typed("0")) == (0, 0)


def test_analyze_prints_the_worst_street_but_its_json_has_only_ids(run):
    town = HOME / "sample_graphs" / "12-town-streets.json"
    assert "Old Bridge" in run("analyze", town)[1]
    worst = json.loads(run("analyze", town, "--json")[1])["worst_edges"][0]
    assert list(worst) == ["source", "target", "parts", "largest", "pairs_lost"]


ROADS = "source,target,km,bus\na,b,1,no\nb,a,1,no\nb,c,1.5,no\nc,b,9,yes\nc,d,2,no\n"


@pytest.mark.parametrize(
    ("options", "kept", "weight"),
    [
        (["--each-scc"], "ab ba bc cb cd", 14.5),
        (["--terminals", "a,b"], "ab ba", 2),
        (["--terminals", "a", "--terminals", "b", "--keep", "bus"], "ab ba cb", 11),
        (["--terminals", "places.txt", "--keep", "c,d", "--keep", "kept.txt"], "ab ba cb cd", 13),
    ],
)
def test_solve_and_verify_take_the_same_four_options(run, tmp_path, monkeypatch, options, kept, weight):
    monkeypatch.chdir(tmp_path)
    for name, text in (("roads.csv", ROADS), ("places.txt", "a\nb\n"), ("kept.txt", "c b\n")):
        (tmp_path / name).write_text(text)
    options = [*options, "--weight", "km"]
    status, out, _ = run("solve", "roads.csv", "-a", "exact-b", "-o", "plan.csv", "--json", *options)
    assert (status, json.loads(out)["weight"], json.loads(out)["optimal"]) == (0, weight, True)
    assert " ".join(map("".join, twoec.read_graph("plan.csv").edges)) == kept
    status, out, _ = run("verify", "roads.csv", "plan.csv", *options)
    assert status == 0 and f"no solution weighs less than its {weight}" in out
    rows = json.loads(run("compare", "roads.csv", "--problem", "B", "--json", *options)[1])
    assert min(row["weight"] for row in rows) == weight and all(row["verified"] for row in rows)


def test_verify_grades_by_weight(run, tmp_path):
    (tmp_path / "ring.txt").write_text("a b 1\nb c 1\nc a 1\nb a 5\nc d 1\nd a 1\n")
    status, out, _ = run(
        "verify", tmp_path / "ring.txt", "-", "--weight", "weight", "--terminals", "a,b", stdin="a b\nb a\n"
    )
    assert status == 0 and "It weighs 6. But the optimum weighs 3." in out
