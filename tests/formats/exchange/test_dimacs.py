import pytest

from tests.formats.helpers import NUMBERS, read
from twoec import GraphError
from twoec.formats.tables import delimited


@pytest.mark.parametrize("name", ["", "g.gr", "g.txt.gz"])
@pytest.mark.parametrize(
    "text",
    [
        "c roads\nc\np sp 3 3\na 1 2 5\nc more\na 2 3 5\na 3 1 5\n",
        "a 1 2\r\na\t2\t3\r\n\r\n a 03 1 7",
    ],
)
def test_arcs(text, name):
    graph = read(text, name)
    assert (graph.edges, graph.notices) == (NUMBERS, ())


def test_unused_vertices_come_last():
    assert read("p sp 4 1\na 3 1 1\n").vertices == ["3", "1", "2", "4"]


def test_undirected_edges():
    graph = read("p edge 2 1\ne 1 2\n")
    assert graph.edges == [("1", "2"), ("2", "1")]
    assert graph.notices == ("The graph is undirected, so each edge was read both ways.",)


def test_vertices_may_count_from_0_and_have_lines_of_their_own():
    assert read("p sp 3 1\na 0 1 1\n").vertices == ["0", "1", "2"]
    assert read("p max 2 1\nn 1 s\nn 2 t\na 1 2 1\n").edges == [("1", "2")]


def test_the_suffix_chooses_the_format_and_an_option_overrules_it():
    with pytest.raises(GraphError, match="Its name says DIMACS; if it is not, choose with --format"):
        read("x y\ny z\n", "g.gr")
    assert read("1 2\n2 3\n3 1\n", "g.gr", format="edgelist").edges == NUMBERS
    assert read("a 1 2\nc 1 2\n").edges == [("a", "1"), ("c", "1")]
    assert read("a 1 2\n", format="edgelist").edges == [("a", "1")]


@pytest.mark.parametrize("odd", ["a 1 2 7", "a 1 2 -.5", "a 1 2", "c note\na 1 2 3 4", "e 1 2 5"])
def test_large_files_have_the_same_values_as_small_ones(odd, monkeypatch):
    arcs = [f"a {i % 9 + 1} {i % 7 + 10} {i}" for i in range(60)]
    text = "\n".join(["p sp 16 61", *arcs[:30], odd, *arcs[30:]])
    small = read(text, keep_parallel=True)
    monkeypatch.setattr(delimited, "FIRST_BLOCK_BYTES", 100)
    monkeypatch.setattr(delimited, "BLOCK_BYTES", 100)
    large = read(text, keep_parallel=True)
    assert (large.edges, large.edge_columns) == (small.edges, small.edge_columns)
    assert large.edge_columns["weight"][-30:].tolist() == list(range(30, 60))
