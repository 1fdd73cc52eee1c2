import pytest

from tests.app.app import graph_of, opened, settled, upload, widget
from tests.app.test_document import type_over
from twoec.formats import read_bytes


def type_list(app, text):
    with app.session_state["visitor"].editing() as document:
        type_over(document, text)


def test_the_header_switch_and_the_direction_menu_read_the_file_again():
    app = upload(opened("graph"), "pairs.csv", "mentor,student\nann,bo\nbo,cy\ncy,ann\n")
    for wanted in (not widget(app, "checkbox", "The first row is a header").value, True, False):
        widget(app, "checkbox", "The first row is a header").set_value(wanted)
        assert (("mentor", "student") in graph_of(settled(app)).edges) == (not wanted)

    upload(app, "roads.csv", "oneway,u,v,toll\nno,a,b,yes\nyes,b,c,no\n")
    assert graph_of(app).edges == [("a", "b"), ("b", "a"), ("b", "c")]
    for column, edges in ((None, ["ab", "bc"]), (0, ["ab", "ba", "bc"]), (3, ["ab", "bc", "cb"])):
        widget(app, "selectbox", "One-way or two-way, by").set_value(column)
        assert list(map("".join, graph_of(settled(app)).edges)) == edges


def test_repeats_that_the_file_tells_apart_are_kept_until_the_user_says_otherwise():
    app = upload(opened("graph"), "roads.csv", "source,target,name\na,b,High\na,b,Low\nb,a,Back\nb,a,Back\n")
    assert graph_of(app).edge_columns["name"].tolist() == ["High", "Low", "Back"]
    for keep, m in ((False, 2), (True, 4), ("distinct", 3)):
        widget(app, "selectbox", "Repeated edges").set_value(keep)
        assert graph_of(settled(app)).m == m


def test_how_a_file_is_read_follows_the_user_and_asks_before_it_drops_an_edit():
    app = upload(opened("graph"), "roads.txt", "a b\nb c\nc a\nc a\n")
    type_list(app, "a b\nb c\nc a\na c\n")
    settled(settled(app).switch_page("pages/inspection.py"))
    widget(app, "selectbox", "Repeated edges").set_value(True)
    assert graph_of(settled(app)).edges[-1] == ("a", "c")
    widget(app, "button", "Read it again").click()
    assert graph_of(settled(app)).edges[-2:] == [("c", "a")] * 2


GRID = "from,to,kV\na,b,110\nb,c,220\na,c,110\n"


@pytest.mark.parametrize("page", ["graph", "inspection", "plan", "compare"])
def test_a_file_with_no_cycle_is_read_again_both_ways(page):
    app = upload(opened(page), "grid.csv", GRID)
    assert "no cycle" in app.main.warning[0].value
    widget(app, "button", "Read every edge both ways").click()
    assert graph_of(settled(app)).m == 6
    widget(app, "checkbox", "Read every edge both ways").set_value(False)
    assert graph_of(settled(app)).m == 3


def test_a_graph_without_a_file_gets_its_opposite_edges_with_their_columns():
    app = opened("graph", read_bytes(GRID.encode(), "grid.csv"))
    widget(app, "button", "Read every edge both ways").click()
    assert graph_of(settled(app)).edges[3:] == [("b", "a"), ("c", "b"), ("c", "a")]
    assert graph_of(app).edge_columns["kV"].tolist() == [110, 220, 110] * 2


def test_a_table_of_vertices_names_the_graph_also_when_that_is_read_again():
    nodes = "node_id,name,x_coord,y_coord\na,Dam,0,0\nb,Mill,5,0\nc,Town,0,5\n"
    app = upload(opened("graph"), "nodes.csv", nodes)
    assert "Open the file of edges first" in app.sidebar.error[0].value
    upload(upload(app, "grid.csv", GRID), "nodes.csv", nodes)
    assert graph_of(app).names == ["Dam", "Mill", "Town"]
    widget(app, "checkbox", "Read every edge both ways").set_value(True)
    assert (graph_of(settled(app)).m, graph_of(app).names) == (6, ["Dam", "Mill", "Town"])


def test_a_repeated_line_in_the_edge_list_is_a_parallel_edge():
    app = opened("graph")
    type_list(app, "x y\ny x\nx y\n")
    assert graph_of(settled(app)).edges == [("x", "y"), ("y", "x"), ("x", "y")]


def test_notices_name_the_apps_controls_and_no_command_line_option():
    files = {
        "a.csv": "oneway,u,v\nno,a,b\nyes,b,c\n",
        "b.csv": "mentor,student\nann,bo\nbo,cy\ncy,ann\nann,cy\n",
        "c.txt": "a b\nb a\na b\n",
        "d.txt": "a b c\nb c a\nc a b\n",
    }
    app = opened("graph")
    for name, text in files.items():
        assert any("--" in each for each in graph_of(upload(app, name, text)).notices), name
        shown = " ".join(each.value for each in app.sidebar.caption).replace("\\", "").replace("\u2060", "")
        assert "--" not in shown and "How it is read" in shown
