"""The roles of a table's columns, and the data in them."""

import io

import openpyxl
import pytest

from tests.formats.helpers import NUMBERS, TRIANGLE, read, said
from twoec import GraphError
from twoec.formats import preview_table, read_bytes
from twoec.formats.readings import AmbiguousFile, Reading
from twoec.formats.text import limits
from twoec.formats.values import typed_column

WEIGHTS = {"weight": [5, 3, 2]}


def data_of(graph):
    return {name: column.tolist() for name, column in graph.edge_columns.items()}


def pairs(graph):
    return " ".join(u + v for u, v in graph.edges)


@pytest.mark.parametrize(
    ("text", "data"),
    [
        ("a b 5\nb c 3\nc a 2\n", WEIGHTS),
        ("a -> b = 5\nb -> c: 3\nc -> a [weight=2]\n", WEIGHTS),
        ("a b 5\nb c 3\nc -> a 2\n", WEIGHTS),
        ("[(a, b, 5), (b, c, {'weight': 3}), (c, a, 2)]", WEIGHTS),
        ("a -> b = 6.6e-05\nb -> c = .85\nc -> a = -1\n", {"weight": [6.6e-05, 0.85, -1]}),
        (
            "a b {'km': np.float64(1.5), 'name': 'Via A, 1'}\nb c {}\nc a {'ids': [1, 2]}\n",
            {"km": [1.5, None, None], "name": ["Via A, 1", None, None], "ids": [None, None, "[1, 2]"]},
        ),
        ("a,b,x,5,,7\nb,c,y,3,,8\nc,a,z,2,,9\n", {"column 3": list("xyz"), **WEIGHTS, "column 6": [7, 8, 9]}),
        (",source,target,id\n4,a,b,1\n7,b,c,2\n9,c,a,3\n", {"id": [1, 2, 3]}),
        ("from\tto\tweight\n1\ta\tb\t5\n2\tb\tc\t3\n3\tc\ta\t2\n", WEIGHTS),
        (
            "source,target,x,x\na,b,1,'=1\nb,c,NA,NA\nc,a,,\n",
            {"x": [1, None, None], "x (column 4)": ["=1", "NA", None]},
        ),
        (":START_ID(Town),km:int,:END_ID(Town)\na,1,b\nb,2,c\nc,3,a\n", {"km": [1, 2, 3]}),
        ("_id,_start,_end\na,,\n,a,b\n,b,c\n,c,a\n", {"_id": [None] * 3}),
        ("from,to,source,target\n1,2,a,b\n1,2,b,c\n1,2,c,a\n", {"from": [1] * 3, "to": [2] * 3}),
        ("Line,bus0,bus1\n0,a,b\n1,b,c\n2,c,a\n", {"Line": [0, 1, 2]}),
        (
            "from_x,from_stop,to_x,to_stop\n1,a,2,b\n2,b,3,c\n3,c,1,a\n",
            {"from_x": [1, 2, 3], "to_x": [2, 3, 1]},
        ),
        (
            "from_route,to_route,from_stop,to_stop,s\n,,a,b,1\n,,b,c,1\n,,c,a,\n",
            {"from_route": [None] * 3, "to_route": [None] * 3, "s": [1, 1, None]},
        ),
        ("from;to;km\na;b;1\u00a0234,5\nb;c;1.234,5\nc;a;−0,5\n", {"km": [1234.5, 1234.5, -0.5]}),
        ('from,to,km\na,b,"1,234.5"\nb,c,+3\nc,a,0\n', {"km": [1234.5, 3, 0]}),
        ("source,target,directed,oneway\na,b,true,no\nb,c,true,no\nc,a,true,no\n", {"oneway": ["no"] * 3}),
    ],
)
def test_each_column_gets_its_role(text, data):
    graph = read(text, "g.txt")
    assert (graph.edges, data_of(graph)) == (TRIANGLE, data)


def test_the_column_that_a_header_leaves_out_may_be_the_last():
    assert read("source,target\n1,2,5\n2,3,3\n3,1,2\n").edges == NUMBERS


def test_labels_with_spaces_may_have_a_weight_after_a_sign():
    graph = read("Room 4 -> Room 5 = 2,5\nRoom 5 -> Room 4: 3\n", format="edgelist")
    assert (graph.labels, data_of(graph)) == (["Room 4", "Room 5"], {"weight": [2.5, 3]})
    assert read("x = 1 -> x = 2\n").labels == ["x = 1", "x = 2"]


@pytest.mark.parametrize(
    ("cells", "values", "kind"),
    [
        (["1", " -2", "NULL", None], [1, -2, None, None], "i"),
        (["1", "inf", ".5"], [1, float("inf"), 0.5], "f"),
        (["1", "007", ""], ["1", "007", None], "O"),
        (["1", "9" * 19], ["1", "9" * 19], "O"),
        (["NA", "NA"], ["NA", "NA"], "O"),
        (["1", "[1, 2]"], ["1", "[1, 2]"], "O"),
        ([1, "2.5", "NA"], [1, 2.5, None], "f"),
        ([True, False], [True, False], "b"),
    ],
)
def test_a_column_is_numbers_only_if_all_of_it_is(cells, values, kind):
    column = typed_column(cells)
    assert (column.tolist(), column.dtype.kind) == (values, kind)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ('from,to,km\na,b,"1,234"\n', 1234),
        ("from;to;km\na;b;1,234\n", 1.234),
        ("from;to;km\na;b;1.234\n", 1.234),
        ("from;to;km;h\na;b;1.234;0,5\n", 1234),
        ("from\tto\tkm\th\na\tb\t1,234\t0,5\n", 1.234),
    ],
)
def test_an_ambiguous_number_gets_a_notice(text, value):
    graph = read(text)
    assert data_of(graph)["km"] == [value]
    assert "In column 'km', '1" in said(graph)
    assert f"was read as {value}," in said(graph)


@pytest.mark.parametrize(
    ("name", "cells", "edges"),
    [
        ("oneway", "no,yes,-1", "ab ba bc ac"),
        ("oneway", ",yes,yes", "ab ba bc ca"),
        ("ONE_WAY", "B,F,T", "ab ba bc ac"),
        ("oneway", "F,T,T", "ab ba bc ca"),
        ("oneway", "0.0,1.0,1.0", "ab ba bc ca"),
        ("direction", "B,FT,TF", "ab ba bc ac"),
        ("is_bidirectional", "1,0,", "ab ba bc ca"),
        ("Type", "Undirected,Directed,", "ab ba bc ca"),
        ("ONEWAY_DIR_CODE", "0,1,-1", "ab ba bc ac"),
        ("oneway", "FT,TF,N", "ab cb"),
        ("direction", "both,forward,backward", "ab ba bc ac"),
        ("traffic", "two-way,one-way,one-way", "ab ba bc ca"),
        ("reverse_cost", "1,-1,", "ab ba bc ca"),
    ],
)
def test_a_direction_column_is_heeded_unless_turned_off(name, cells, edges):
    text = f"source,target,{name}\n" + "".join(
        f"{u},{v},{cell}\n" for (u, v), cell in zip(TRIANGLE, cells.split(","), strict=True)
    )
    graph = read(text)
    assert (pairs(graph), list(graph.edge_columns)) == (edges, [name])
    assert f"Column {name!r}" in said(graph)
    assert "--direction none" in said(graph)
    assert preview_table(text.encode()).direction == 2
    for off in (False, "none"):
        assert read(text, direction=off).edges == TRIANGLE
        assert preview_table(text.encode(), direction=off).direction is None


@pytest.mark.parametrize("cells", ["TF,TF,FT", "both,forward,mutual", "0,1,1"])
def test_a_column_called_type_gives_no_direction_by_chance(cells):
    rows = "".join(f"{u},{v},{cell}\n" for (u, v), cell in zip(TRIANGLE, cells.split(","), strict=True))
    assert read("source,target,type\n" + rows).edges == TRIANGLE


@pytest.mark.parametrize(
    "text",
    [
        "from,to,origin,destination\n2020-01-01,2020-01-02,a,b\n2020-01-02,2020-01-03,b,c\n2020-01-03,2020-01-01,c,a\n",
        "start,end,start_dock,end_dock\n06:15,06:40,a,b\n06:40,07:05,b,c\n10:00,10:30,c,a\n",
        "06:15,06:40,a,b\n06:40,07:05,b,c\n10:00,10:30,c,a\n",
        "source,destination,u,v\nsurvey,Bern,a,b\nBing,Thun,b,c\nsurvey,Bern,c,a\n",
        "from_land,to_land,from_city,to_city\nCH,CH,a,b\nCH,DE,b,c\nDE,CH,c,a\n",
    ],
)
def test_times_and_tags_are_not_taken_for_ends(text):
    assert read(text, "g.csv").edges == TRIANGLE


def test_a_reverse_edge_costs_the_reverse_cost():
    graph = read("source,target,cost,reverse_cost\na,b,1,2.5\nb,c,-1,3\nc,d,-1,-1\nd,a,4,-1\n")
    assert (pairs(graph), data_of(graph)["cost"]) == ("ab ba cb da", [1, 2.5, 3, 4])


def test_any_column_may_be_named_for_the_direction():
    assert pairs(read("from,to,einbahn\na,b,no\nb,c,yes\n", direction="Einbahn")) == "ab ba bc"
    assert pairs(read("a b 0\nb c 1\n", direction=2)) == "ab ba bc"


def test_the_header_option_settles_the_first_row():
    text = "mentor,student\nann,bob\nbob,cy\n"
    assert (read(text, header=True).m, read(text, header=True).notices) == (2, ())
    assert (read(text, header=False).m, read(text, header=False).notices) == (3, ())
    assert read("source,target\na,b\n", header=False).m == 2
    assert [preview_table(text.encode(), header=way).has_header for way in (None, True)] == [False, True]
    assert str(Reading("x", header=False, direction=2)) == "x (--no-header --direction 3)"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("One,Two,Tip A,Tip B\na,b,p,q\nb,c,r,s\nc,a,t,u\n", "other columns"),
        ("a,1.5,2.5\nb,3.5,4.5\nc,5.5,6.5\na,b,\nb,c,\n", "vertices"),
    ],
)
def test_a_doubtful_table_is_asked_about(text, cause):
    with pytest.raises(AmbiguousFile, match=cause):
        read(text, "g.csv", format="csv")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"header": "yes"}, "True or False"),
        ({"direction": True}, "Give direction"),
        ({"direction": "whither"}, "no column 'whither'"),
        ({"direction": 0}, "one of the two ends"),
        ({"direction": "name"}, "does not say which way"),
        ({"direction": "name", "format": "dimacs"}, "for tables"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(GraphError, match=message):
        read("source,target,name\na,b,x\n", **options)


def test_a_workbook_has_data_and_direction():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (["from", "to", "km", "oneway"], ["a", "b", 1.5, False], ["b", "c", None, True]):
        book.active.append(row)
    book.save(file)
    graph = read(file.getvalue())
    assert (pairs(graph), data_of(graph)["km"]) == ("ab ba bc", [1.5, 1.5, None])


def test_data_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 10)
    with pytest.raises(GraphError, match="the limit"):
        read("".join(f"{i} {i + 1} {{'k{i}': 1}}\n" for i in range(9)))


def test_full_width_digits_are_numbers_and_a_control_character_is_refused():
    graph = read_bytes("source,target,km\na,b,１０．５\nb,a,２\n".encode(), "roads.csv")
    assert graph.edge_columns["km"].tolist() == [10.5, 2]
    with pytest.raises(GraphError, match="control character"):
        read_bytes(b"source,target\na,b\n\x1b[31mb,a\n", "roads.csv")
