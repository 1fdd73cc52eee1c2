"""A reading that is cancelled stops where its time goes, and leaves nothing running."""

import itertools
import subprocess

import pytest

from twoec.formats import graph_bytes, read_bytes
from twoec.formats.collecting import EdgeCollector
from twoec.formats.text.source import numbered_lines
from twoec.graph import generators
from twoec.stopping import Stopped, watching

GRAPH = generators.uniform(50, 1)


def test_a_cancelled_reading_ends_the_child_that_parses_dot(monkeypatch):
    children = []

    class Child(subprocess.Popen):
        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **options)
            children.append(self)

    monkeypatch.setattr(subprocess, "Popen", Child)
    with pytest.raises(Stopped), watching(lambda: bool(children)):
        read_bytes(graph_bytes(GRAPH, "dot"))
    assert [child.returncode not in (None, 0) for child in children] == [True]


@pytest.mark.parametrize("name", ["graphml", "gexf", "gml", "json", "twoec"])
def test_a_cancelled_reading_stops_among_the_edges(name, monkeypatch):
    data, add, added = graph_bytes([("a", "b")] * 5000, name), EdgeCollector.edge, []
    monkeypatch.setattr(EdgeCollector, "edge", lambda *edge, **more: added.append(add(*edge, **more)))
    with pytest.raises(Stopped), watching(lambda: len(added) > 1500):
        read_bytes(data)
    assert len(added) < 2500


def test_a_cancelled_reading_stops_within_the_parser_of_gml():
    """The parser never gets to the missing bracket."""
    asked = itertools.count()
    with pytest.raises(Stopped), watching(lambda: next(asked) > 20):
        read_bytes(b"graph [" + b" a 1" * 300_000)


def test_any_loop_over_a_files_lines_can_be_cancelled():
    read = []
    with pytest.raises(Stopped), watching(lambda: len(read) > 1500):
        for line in numbered_lines(b"a b\n" * 5000):
            read.append(line)
    assert len(read) < 2500


def test_writing_a_workbook_tells_its_progress_and_can_be_cancelled():
    graph, told = [(v, v + 1) for v in range(3999)], []
    with pytest.raises(Stopped), watching(lambda: len(told) == 3, lambda *progress: told.append(progress)):
        graph_bytes(graph, "xlsx")
    assert told == [(0, "Row 1 of 4,000"), (0.25, "Row 1,001 of 4,000"), (0.5, "Row 2,001 of 4,000")]
