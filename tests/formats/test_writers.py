import csv
import gzip
import io
import os

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.formats.helpers import TRIANGLE, read
from twoec import Digraph, GraphError
from twoec.formats import FORMATS, graph_bytes, read_graph, write_atomically, write_graph

AWKWARD = [
    *["</script>", "=1+1", 'say "hi"', "#x", "%", "a -> b", " a ", "a,b", "a;b", "a\tb", "a\r\nb", "", "\\"],
    *["source", "target", "from", "to", "u", "v", "'", "'a", "'=1", "''", "-", "-1", "@a", "007", "7", "NA"],
    *["a", "c", "p", "1", "2", "graph", "{", "[", "<html>", "*Vertices", "sep=,", "404:", '$"a"', "//", "é"],
]
LABELS = st.sampled_from(AWKWARD) | st.text(max_size=4) | st.text("\"'\\$ ,;#->=:a\n", max_size=5)


@pytest.mark.parametrize("name", FORMATS)
@settings(max_examples=120, deadline=None, derandomize=True, database=None)
@given(labels=st.lists(LABELS, min_size=1, max_size=6, unique=True), random=st.randoms(use_true_random=True))
def test_round_trip(name, labels, random):
    pairs = [tuple(random.sample(labels, 2)) for _ in range(random.randint(0, 6) * (len(labels) > 1))]
    graph = Digraph.from_edges(pairs, labels)
    if name in ("csv", "tsv"):
        graph = Digraph.from_edges(pairs)
        if not pairs or any("\0" in label for label in graph.labels):
            return
    for file_name in ("", "g" + FORMATS[name].suffixes[0]):
        again = read(graph_bytes(graph, name), file_name, keep_parallel=True)
        assert (again.edges, sorted(again.labels)) == (pairs, sorted(graph.labels))


@pytest.mark.parametrize("name", FORMATS)
def test_any_awkward_label_can_come_first(name):
    pairs = [(label, "x") for label in AWKWARD] + [("x", label) for label in AWKWARD]
    for first in [*pairs, ("source", "target"), ("u", "v"), ("node1", "node2")]:
        edges = [first, ("8", "9"), ("9", "8")]
        again = read(graph_bytes(Digraph.from_edges(edges), name))
        assert (again.edges, again.notices) == (edges, ())


def test_plain_graphs_are_written_plainly():
    graph = Digraph.from_edges([(2, 1)], [1, 2, 3])
    assert graph_bytes(graph, "edgelist") == b"2 1\n3\n"
    assert graph_bytes(graph, "dimacs") == b"p sp 3 1\na 2 1 1\n"
    assert graph_bytes(Digraph.from_edges([(2, 1)]), "csv") == b"source,target\n2,1\n"


def test_formulas_stay_text():
    text = graph_bytes(Digraph.from_edges([("=1+1", "@x"), ("+1", " -1")]), "csv").decode()
    assert list(csv.reader(io.StringIO(text)))[1:] == [["'=1+1", "'@x"], ["'+1", "' -1"]]


@pytest.mark.parametrize(
    ("graph", "name", "message"),
    [
        (Digraph.from_edges(TRIANGLE, ["z"]), "g.csv", "vertex without any"),
        (Digraph.from_edges([("a", "\0")]), "g.tsv", "NUL"),
        (Digraph.from_edges([(1, "1")]), "g.txt", "both be written"),
        (Digraph.from_edges([("a", "\ud800")]), "g.gr", "Unicode"),
        (Digraph.from_edges(TRIANGLE), "g.graphml", "does not write"),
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
    write_atomically(path, b"old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(GraphError, match="no space left"):
        write_atomically(path, b"new")
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"old")
