"""The format `n m` of programming contests."""

import random
from dataclasses import replace
from itertools import chain, islice

import pytest

from twoec.checking.cases import reordered, tiny_graphs
from twoec.checking.changes import arcs_of
from twoec.formats import graph_bytes, read_bytes, read_graph, write_graph
from twoec.graph import Digraph


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("3 4\n3 2\n2 1\n1 3\n3 1", "1"),
        ("3 4\n2 1\n1 0\n0 2\n2 0", "0"),
        ("4 3\n3 2\n2 4\n4 3", "1"),
        ("2 2\nb a\na b", "b"),
    ],
)
def test_the_start_is_the_lowest_vertex(text, start):
    graph = read_bytes(text.encode())
    assert graph.labels[graph.start] == start


@pytest.mark.parametrize("base", [0, 1])
def test_a_failing_input_reads_back_under_any_name(base):
    rng = random.Random(0)
    for case in islice(chain(*tiny_graphs()), 110):
        arcs = arcs_of(reordered(case, rng))
        graph = Digraph(list(map(str, range(base, base + arcs.n))), arcs)
        back = read_bytes(graph_bytes(graph, "counted"), "fails.txt")
        assert (back.edges, back.labels[back.start]) == (graph.edges, str(base))


def test_other_labels_become_numbers_with_1_for_the_start(tmp_path):
    graph = replace(Digraph.from_edges(map(tuple, ["ab", "bc", "ca", "ac"])), start=2)
    write_graph(graph, tmp_path / "g.counted.txt")
    assert (tmp_path / "g.counted.txt").read_text() == "3 4\n3 2\n2 1\n1 3\n3 1\n"
    assert read_graph(tmp_path / "g.counted.txt").m == 4
