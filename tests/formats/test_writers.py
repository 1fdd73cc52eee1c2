import csv
import gzip
import io
import os
import re
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.formats.helpers import TRIANGLE, read
from twoec import Digraph, GraphError
from twoec.formats import FORMATS, graph_bytes, read_graph, write_file, write_graph
from twoec.formats.labels import isolated_vertices
from twoec.formats.writing import loss_notice
from twoec.graph.changes import without_isolated

AWKWARD = [
    *["</script>", "=1+1", 'say "hi"', "#x", "%", "a -> b", " a ", "a,b", "a;b", "a\tb", "a\r\nb", "", "\\"],
    *["source", "target", "from", "to", "u", "v", "'", "'a", "'=1", "''", "-", "-1", "@a", "007", "7", "NA"],
    *["a", "c", "p", "1", "2", "graph", "{", "[", "<html>", "*Vertices", "sep=,", "404:", '$"a"', "//", "é"],
    *["()", "[]", "&amp;", "_x000D_", "#N/A", "a\\", "\\N", "node", "from/to", "1e5", "twoec-1", "<b>x</b>"],
]
SLOW = {"dot": 12, "xlsx": 40}
LABELS = st.sampled_from(AWKWARD) | st.text(max_size=4) | st.text("\"'\\$ ,;#->=:a\n", max_size=5)


def cannot_hold(name, graph):
    text = "".join(graph.labels if name not in ("csv", "tsv") else map("".join, graph.edges))
    return (
        (name in ("csv", "tsv", "matrix") and re.search("[\0-\x08\x0e-\x1f]", text))
        or (name == "xlsx" and "" in graph.labels)
        or (name == "matrix" and graph.has_parallel_edges())
        or (name in ("graphml", "gexf") and re.search("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", text))
    )


def assert_round_trip(name, graph, file_name=""):
    if cannot_hold(name, graph):
        with pytest.raises(GraphError):
            graph_bytes(graph, name)
        return None
    if FORMATS[name].write_table and isolated_vertices(graph):
        assert "isolated vert" in loss_notice(graph, FORMATS[name])
        graph = without_isolated(graph)
    if not graph.n:
        return None
    again = read(graph_bytes(graph, name), file_name)
    order = sorted if name == "matrix" else list
    assert (order(again.edges), sorted(again.labels)) == (order(graph.edges), sorted(graph.labels))
    return again


@pytest.mark.parametrize("name", FORMATS)
def test_round_trip(name):
    @settings(max_examples=SLOW.get(name, 120), deadline=None, derandomize=True, database=None)
    @given(st.lists(LABELS, min_size=1, max_size=6, unique=True), st.randoms(use_true_random=True))
    def check(labels, random):
        pairs = [tuple(random.sample(labels, 2)) for _ in range(random.randint(0, 9) * (len(labels) > 1))]
        file_name = random.choice(["", "g" + FORMATS[name].suffixes[0]])
        assert_round_trip(name, Digraph.from_edges(pairs, labels), file_name)

    check()


@pytest.mark.parametrize("name", FORMATS)
def test_any_awkward_label_can_come_first(name):
    pairs = [(label, "x") for label in AWKWARD] + [("x", label) for label in AWKWARD]
    assert_round_trip(name, Digraph.from_edges(pair for pair in pairs if all(pair)))
    for first in [("source", "target"), ("u", "v"), ("node1", "node2"), *pairs][: SLOW.get(name)]:
        again = assert_round_trip(name, Digraph.from_edges([first, ("8", "9"), ("9", "8")]))
        assert again is None or again.notices == ()


@pytest.mark.parametrize("name", ["twoec", "graphml", "gexf", "gml", "dot", "json", "pajek"])
def test_positions_and_names_survive(name):
    points = np.array([[0, 0], [100.5, -20], [40, 80]])
    graph = replace(Digraph.from_edges(TRIANGLE), positions=points, names=['A & "a"', "b", "C\\n"])
    again = read(graph_bytes(graph, name))
    if name == "pajek":
        assert (again.positions - again.positions[0]) * 100.5 / 0.9 == pytest.approx(points, abs=1e-3)
    else:
        assert (again.positions.tolist(), again.names) == (points.tolist(), graph.names)


def test_plain_graphs_are_written_plainly():
    graph = Digraph.from_edges([(2, 1)], [1, 2, 3])
    assert graph_bytes(graph, "edgelist") == b"2 1\n3\n"
    assert graph_bytes(graph, "dimacs") == b"p sp 3 1\na 2 1 1\n"
    assert graph_bytes(Digraph.from_edges([(2, 1)]), "csv") == b"source,target\n2,1\n"


def test_labels_that_read_as_comments_or_settings():
    assert_round_trip("tsv", Digraph.from_edges([("é", "//"), ("//", "é")]))
    assert_round_trip("edgelist", Digraph.from_edges([], ["sep=,"]))


def test_formulas_stay_text():
    text = graph_bytes(Digraph.from_edges([("=1+1", "@x"), ("+1", " -1")]), "csv").decode()
    assert list(csv.reader(io.StringIO(text)))[1:] == [["'=1+1", "'@x"], ["'+1", "' -1"]]


@pytest.mark.parametrize(
    ("graph", "name", "message"),
    [
        (Digraph.from_edges([("a", "\0")]), "g.tsv", "control character"),
        (Digraph.from_edges([(1, "1")]), "g.txt", "both be written"),
        (Digraph.from_edges([("a", "\ud800")]), "g.gr", "Unicode"),
        (Digraph.from_edges(TRIANGLE), "g.pdf", "does not write"),
        (Digraph.from_edges(TRIANGLE), "missing/g.txt", "folder does not exist"),
        (Digraph.from_edges(TRIANGLE), "", "directory"),
    ],
)
def test_what_cannot_be_written(graph, name, message, tmp_path):
    with pytest.raises(GraphError, match=message):
        write_graph(graph, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_the_suffix_picks_the_format(tmp_path):
    path = tmp_path / "G.CSV.gz"
    write_graph(nx.DiGraph(TRIANGLE), path)
    assert gzip.decompress(path.read_bytes()).startswith(b"source,target\n")
    assert read_graph(path).edges == TRIANGLE


def test_a_failed_write_keeps_the_older_file(tmp_path, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "g.txt"
    write_file(path, b"old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(GraphError, match="no space left"):
        write_file(path, b"new")
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"old")
