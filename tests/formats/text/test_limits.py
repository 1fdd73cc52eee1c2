import gzip
import tracemalloc

import pytest

from tests.formats.helpers import read
from twoec import GraphError
from twoec.formats.text import limits


def test_a_gzip_bomb_is_refused_within_the_limit_on_size(monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 50 << 20)
    bomb = gzip.compress(b"a" * (1 << 20)) * 1000
    tracemalloc.start()
    try:
        with pytest.raises(GraphError, match="when unpacked"):
            read(bomb[: len(bomb) // 10])
        assert tracemalloc.get_traced_memory()[1] < 60 << 20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("text", ["a b\n" * 4, "a b\n" * 20_000, "a->b->c->d->e", "a 1 2\n" * 4])
def test_the_edge_limit(text, monkeypatch):
    monkeypatch.setattr(limits, "MAX_EDGES", 3)
    with pytest.raises(GraphError, match=r"more than 3 .*edges"):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "p sp 20000000 1\na 1 2 1\n",
        "p sp 20000000 20000000\na 1 2 1\n",
        "*Vertices 20000000\n*Arcs\n1 2\n",
        "%%MatrixMarket matrix coordinate pattern general\n20000000 20000000 1\n1 2\n",
        "<NUMBER OF NODES> 20000000\n<END OF METADATA>\n1 2 ;\n",
        "20000000 1\n1 2 5\n",
        ">>sparse6<<:~~??~~~~\n",
    ],
)
def test_millions_of_vertices_without_edges_are_refused(text):
    with pytest.raises(GraphError, match="have no edge"):
        read(text)


@pytest.mark.parametrize("item", ["[],", "{},", "[1,2],"])
def test_json_is_counted_before_it_is_parsed(item):
    with pytest.raises(GraphError, match="arrays and objects"):
        read("[" + item * 3_000_000 + "never parsed")


@pytest.mark.parametrize(
    ("name", "opening", "successor"),
    [("g.adjlist", "a", " b"), ("g.txt", "a:", " b(1)"), ("g.sif", "a pd", " b")],
)
def test_long_lists_are_refused_before_they_are_parsed(name, opening, successor, monkeypatch):
    text = (opening + successor * 20 + "\n") * 1500
    monkeypatch.setattr(limits, "MAX_EDGES", 60_000)
    assert read(text, name).m == 1
    monkeypatch.setattr(limits, "MAX_EDGES", 15_000)
    with pytest.raises(GraphError, match="15,000 words"):
        read(text, name)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzip.compress(b"5000000 1\n2\n1\n" + b"\n" * 9_000_000), "empty lines"),
        ('{"a": [' + '"b",' * 4_000_000, "strings"),
    ],
    ids=["lines", "strings"],
)
def test_millions_of_tiny_items_are_refused(content, cause):
    with pytest.raises(GraphError, match=cause):
        read(content)
