import subprocess
import sys

import numpy as np
import pytest

from tests.formats.helpers import NUMBERS, TRIANGLE, read, said
from twoec import GraphError
from twoec.formats import preview_table


@pytest.mark.parametrize(
    "text",
    [
        "a b\nb c\nc a",
        "  a   b \n\n b\tc\t\nc\u00a0a\n",
        "a b\r\nb c\r\r\nc a\r\n",
        "a b\rb c\rc a\r",
        "a,b\nb , c\nc,a,\n",
        "a;b\nb;c\nc;a\n",
        "a|b\nb|c\nc|a\n",
        "a b;\nb c;\nc a;\n",
        "a b\nb c\nc -> a\n",
        "a -> b -> c -> a",
        "a->b, b-->c; c => a;",
        "b <- a\nb → c\na ← c\n",
        "a > b\nb > c\nc > a\n",
        "(a, b), (b, c)\n(c, a)\n",
        "[('a', 'b'), ('b', 'c'), ('c', 'a')]",
        "# one\n% two\n// three\na b # four, five\nb c % it's six\n  # seven\nc a\n",
        "a,b # one, two\nb,c\nc,a\n",
        '"a" "b"\n\'b\' c\n“c” "a"\n',
        "a b {}\nb c {}\nc a {}\n",
        "source target\na b\nb c\nc a\n",
        '"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n"3" "c" "a"\n',
        "From\tTo\na b\nb c\nc a\n",
        "Target , SOURCE\nb,a\n\n,\nc,b\na,c\n",
        '"source_id";"target_id"\n"a";"b"\n"b" ; "c"\n"c";"a"\n',
        "sep=:\r\nsource:target\r\na:b\r\nb:c\r\nc:a\r\n",
        "#source,target\na,b\nb,c\nc,a\n",
        ",,\n,source,target\n,a,b\n,b,c\n,c,a\n",
        "a -> b\nb -> c\nc -> a\n",
        "# target source\nb a\nc b\na c\n",
        "source,target\na,b\nsource,target\nb,c\nc,a\n",
        'source , target\n# a note, "quoted\n a\u00a0, "b" \nb,c,,\nc,a\n',
        "\ufeffa b\n\ufeffb c\nc a\n",
    ],
)
@pytest.mark.parametrize("name", ["", "g.csv"])
def test_clean_files_have_no_notice(text, name):
    graph = read(text, name)
    assert (graph.edges, graph.vertices, graph.notices) == (TRIANGLE, ["a", "b", "c"], ())


@pytest.mark.parametrize(
    ("text", "expected", "notice"),
    [
        ("a b 0,5\nb c 1,5\nc a 2\n", TRIANGLE, "data: 'weight'"),
        ("a;b;0,5\nb;c;1,5\nc;a;2,5\n", TRIANGLE, "data: 'weight'"),
        ("a b likes\nb c knows\nc a likes\n", TRIANGLE, "'column 3'"),
        ("% asym posweighted\n% 3 3 3\n1 2\t1 99\n2\t3 1 99\n3 1\t1 99\n", NUMBERS, "'weight', 'column 4'"),
        ("My map\n\nExported,today\nid,to,from\n1,b,a\n2,c,b\n3,a,c\n", TRIANGLE, "title: 'My map'"),
        ("Flights from Rome to Paris\n1 2\n2 3\n3 1\n", NUMBERS, "title"),
        ("Edges:\na b\nb c\nc a\n", TRIANGLE, "title"),
        ("My small map\na,b\nb,c\nc,a\n", TRIANGLE, "title"),
        ("person,friend\n1,2\n2,3\n3,1\n", NUMBERS, "Line 1 was taken as a header"),
        ("id,person,friend,km\n1,a,b,4\n2,b,c,4\n3,c,a,4\n", TRIANGLE, "from 'person' to 'friend'"),
        ("child,parent\nb,a\nc,b\na,c\n", TRIANGLE, "from 'parent' to 'child'"),
        ("To city;From city\nb;a\nc;b\na;c\n", TRIANGLE, "from 'From city'"),
        ("gene1 gene2\na b\nb c\nc a\n", TRIANGLE, "header"),
        (",0,1\n0,a,b\n1,b,c\n2,c,a\n", TRIANGLE, "header"),
        ("% sym unweighted\n1 2\n", [("1", "2"), ("2", "1")], "undirected"),
        ("a - b\n", [("a", "b"), ("b", "a")], "both ways"),
    ],
)
def test_assumptions_get_a_notice(text, expected, notice):
    graph = read(text)
    assert graph.edges == expected
    assert notice in said(graph)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("007 7\n7 NA\nNA 7.00\n", [("007", "7"), ("7", "NA"), ("NA", "7.00")]),
        ("C# F#\n's-Hertogenbosch O'Hare\n", [("C#", "F#"), ("'s-Hertogenbosch", "O'Hare")]),
        ("New York\tRome, IT\nRome, IT\tOslo\n", [("New York", "Rome, IT"), ("Rome, IT", "Oslo")]),
        ("Room 4 <- Room 5", [("Room 5", "Room 4")]),
        ("source,target\n#x,#y\n", [("#x", "#y")]),
        ('"a -> b" -> "#c"', [("a -> b", "#c")]),
        (r'"say \"hi\"" "C:\new\"', [('say "hi"', "C:\\new\\")]),
        ('source,target\n"two\r\nlines",5" disk\n', [("two\r\nlines", '5" disk')]),
        ("source target\ntarget sink\n", [("source", "target"), ("target", "sink")]),
        ("u v\nv u\n", [("u", "v"), ("v", "u")]),
        ("node1 node2\nnode3 node4\n", [("node1", "node2"), ("node3", "node4")]),
        ("a 1\nc d\np q\n", [("a", "1"), ("c", "d"), ("p", "q")]),
        ("0 1\n1 0\n", [("0", "1"), ("1", "0")]),
        ("a\t\tb\nb\tc\nc\t\t\ta\n", TRIANGLE),
        ("-1 -2\n", [("-1", "-2")]),
    ],
)
def test_labels_stay_as_typed(text, expected):
    graph = read(text)
    assert (graph.edges, graph.notices) == (expected, ())
    assert {type(label) for label in graph.labels} == {str}


def test_a_lone_label_is_a_vertex_with_a_notice():
    graph = read("x\na b\ny\n")
    assert (graph.vertices, graph.edges) == (["x", "a", "b", "y"], [("a", "b")])
    assert read("a b\nx\ny\n").edges == [("a", "b")]
    assert len(graph.notices) == 1
    assert graph.notices[0].startswith("Line 1 has only one label")


def test_loops_always_go_and_repeats_on_request():
    text = "a b\nc c\nb a\na b\nc c\n"
    graph = read(text)
    assert (graph.vertices, graph.edges) == (["a", "b", "c"], [("a", "b"), ("b", "a")])
    assert said(graph).startswith("One repeated edge and 2 loops were dropped.")
    assert read(text, keep_parallel=True).edges == [("a", "b"), ("b", "a"), ("a", "b")]


@pytest.mark.parametrize("columns", [("z", "X"), (2, 0), ("z", np.int64(0))])
def test_chosen_columns(columns):
    assert read("x,y,z\nb,1,a\nc,2,b\na,3,c\n", columns=columns).edges == TRIANGLE


def test_preview_works_where_the_columns_are_undecidable():
    data = b"when,who,whom\n" + b"".join(b"%d,p%d,q%d\n" % (i, i, i) for i in range(30))
    with pytest.raises(GraphError, match="which columns"):
        read(data)
    preview = preview_table(data)
    assert (preview.names, preview.columns) == (["when", "who", "whom"], None)
    assert (len(preview.rows), preview.rows[1]) == (10, ["1", "p1", "q1"])
    assert read(data, columns=(1, 2)).edges[0] == ("p0", "q0")


def test_preview():
    assert preview_table(b"to,from\na,b\nc,\n")[:3] == (["to", "from"], [["a", "b"], ["c", ""]], (1, 0))
    assert preview_table(b"a b\n")[:5] == (["Column 1", "Column 2"], [["a", "b"]], (0, 1), False, None)
    assert preview_table(b"p sp 2 1\na 1 2 1\n") is None


def test_a_small_file_loads_no_large_library():
    script = (
        "import sys, twoec.formats as f; f.read_bytes(b'a,b');"
        "assert not {'pandas', 'numba', 'networkx', 'scipy.sparse'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_whole_number_and_its_decimal_stay_apart_unless_pandas_made_a_whole_column_decimal():
    assert read("007 7\n7 NA\nNA 7.0\n").edges == [("007", "7"), ("7", "NA"), ("NA", "7.0")]
    assert read("source,target\n1,2.0\n2,3.0\n3,1.0\n").edges == NUMBERS
