import numpy as np
import pytest

import twoec
from twoec.cli.worksheets import worksheets
from twoec.drawing.scenes.scene import numbers
from twoec.lessons import worksheets as sheets
from twoec.lessons.catalogue import IST_B, LESSONS
from twoec.lessons.marking import marks

every_lesson = pytest.mark.parametrize("lesson", LESSONS.values(), ids=LESSONS)


@every_lesson
def test_a_question_shows_the_bare_graph_and_nothing_that_another_asks_for(lesson):
    for seed in range(1, 6):
        sheet = sheets.sheet_of(lesson, seed)
        assert len(sheet.questions) > 1
        for step in sheet.questions:
            (panel,), question = step.panels, step.question
            assert (np.array([panel.picture.tail, panel.picture.head]) == sheet.graph.arcs[1:]).all()
            assert not (panel.groups or panel.edge_tags or panel.vertex_tags)
            assert {part.about for part in step.caption if part.kind == "edge"} <= {question.edge}
            ends = {question.source, question.target, sheet.graph.start}
            assert {v for role in panel.vertices.values() for v in role} <= ends
            stressed = {e for role, rows in panel.edges.items() if role != "plain" for e in numbers(rows)}
            assert stressed <= {question.edge, *(question.given if question.kind == "second tree" else ())}
            assert panel.rest == "plain" or len(numbers(panel.edges["plain"])) == sheet.graph.m
        asked = [(step.question.kind, step.question.edge) for step in sheet.questions]
        edges = [edge for _, edge in asked if edge >= 0]
        assert len(set(asked)) == len(asked) and len(set(edges)) == len(edges)


@every_lesson
def test_the_sheets_of_a_class_differ_but_are_alike(lesson):
    found = sheets.alike_sheets(lesson, 5, 2)
    assert found[0].seed == 2 and len({frozenset(sheet.graph.edges) for sheet in found}) == 5
    assert all(sheet.kinds == found[0].kinds for sheet in found)
    for size in (
        lambda g: g.edges,
        twoec.strong_bridges,
        lambda g: [v for b in twoec.blocks(g) if len(b) > 1 for v in b],
    ):
        assert all(abs(len(size(sheet.graph)) - len(size(found[0].graph))) <= 2 for sheet in found)


def test_the_command_writes_sheets_with_their_graphs_and_the_keys_apart(tmp_path, capsys):
    worksheets(2, "ist-b", 1, str(tmp_path / "new" / "class"))
    seeds = [sheet.seed for sheet in sheets.alike_sheets(IST_B, 2, 1)]
    assert seeds[1] > 2, "no seed was passed over"
    assert f"{seeds[0]}, {seeds[1]}" in capsys.readouterr().out
    folder = tmp_path / "new" / "class"
    names = [f"ist-b-{name}" for name in (*seeds, "all")]
    assert {path.name for path in (folder / "keys").iterdir()} == {f"{name}-key.html" for name in names}
    assert {path.stem for path in (folder / "sheets").glob("*.html")} == set(names)
    for seed in seeds:
        graph, wanted = (
            twoec.read_graph(folder / "sheets" / f"ist-b-{seed}.twoec"),
            IST_B.practice_graph(seed),
        )
        assert (graph.edges, graph.start) == (wanted.edges, wanted.start)
        page = (folder / "sheets" / f"ist-b-{seed}.html").read_text("utf-8")
        assert page.count('"example":[') == page.count('"example":[]') == 6


def test_bad_requests_are_refused_before_anything_is_written(tmp_path, monkeypatch):
    (tmp_path / "taken").write_text("mine")
    with pytest.raises(twoec.GraphError, match="Cannot make the folder"):
        worksheets(output=str(tmp_path / "taken"))
    with pytest.raises(twoec.GraphError, match="no lesson 'trees'"):
        worksheets(lesson="trees", output=str(tmp_path))
    monkeypatch.setattr(sheets, "_SEEDS_A_SHEET", 1)
    with pytest.raises(twoec.GraphError, match="only 1 of 3 were found"):
        worksheets(3, output=str(tmp_path))
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_a_second_tree_is_marked_wrong_if_it_shares_an_edge_that_is_no_bridge():
    faults = set()
    for seed in range(1, 6):
        sheet = sheets.sheet_of(IST_B, seed)
        place = [step.question.kind for step in sheet.questions].index("second tree")
        question, edges = sheet.questions[place].question, sheet.graph.edges
        blue, red = ({edges[e][1]: edges[e][0] for e in tree} for tree in (question.given, question.example))
        for v in red:
            answer = ", ".join(f"{u} → {w}" for w, u in (red | {v: blue[v]}).items())
            row = marks({seed: sheet}, "ann.txt", f"Seed {seed}\n{place + 1}. {answer}")[place]
            assert row["ok"] == (row["score"] == row["out_of"]) == (blue[v] == red[v])
            faults.add(row["fault"])
    assert {None, "shared edge"} <= faults
