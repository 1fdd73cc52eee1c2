import base64
import json
import random
import zlib
from contextlib import suppress
from dataclasses import fields, replace
from datetime import date
from math import inf, nan
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest

from tests.formats.helpers import read
from twoec import Digraph, GraphError, read_graph
from twoec.formats import graph_bytes
from twoec.formats.own import link
from twoec.formats.own.samples import samples
from twoec.graph import Columns

# These were written by a release, and must open in every later one. Never regenerate them.
FIXTURES = Path(__file__).parents[2] / "fixtures"
SAVED, LINK = FIXTURES / "version-1.twoec", (FIXTURES / "version-1.link").read_text().strip()
ROUND_TRIPS = [lambda g: link.unpack(link.pack(g, "")).graph, lambda g: read(graph_bytes(g, "twoec"))]
EDGE_COLUMNS = Columns.from_lists(
    {
        "name": ["Bahnhofstraße", None, "", "007"],
        "km": [2.0, None, 1.0, 3.0],
        "odd": [nan, inf, -inf, 6.6e-05],
        "id": [2**62 + 1, -1, 0, None],
        "oneway": [True, False, None, True],
        "ways": [[1, 2.5], 3, {"a": "b"}, None],
    }
)


@pytest.mark.parametrize("load", [lambda: read_graph(SAVED), lambda: link.unpack(LINK).graph])
def test_version_1_opens_whole(load):
    graph = load()
    assert graph.vertices == ["Zürich", "007", "7", "</script>"]
    assert graph.edges == [("Zürich", "007"), ("007", "7"), ("7", "Zürich"), ("7", "Zürich")]
    assert graph.positions.tolist() == [[0, 0], [120, -40], [60, 90], [200, 90]]
    assert (graph.name(1), graph.start) == ("James", 2)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "newer twoec"),
        ({"version": "1"}, "no version"),
        ({"edge_keys": [0]}, "one key for each edge"),
        ({"graph_data": []}, "must be an object"),
        ({"start": "x"}, "start vertex"),
        ({"edges": [["7", "x"]]}, "edge 1"),
        ({"vertices": [{"label": "a"}, {"label": "a"}]}, "vertex 2"),
    ],
)
def test_a_damaged_or_newer_file_says_so(change, message):
    with pytest.raises(GraphError, match=message):
        read(json.dumps({**json.loads(SAVED.read_bytes()), **change}))


def test_every_sample_and_the_empty_graph_survive_a_link():
    for title, (graph, _) in samples().items():
        again = link.unpack(link.pack(graph, title))
        assert (again.title, again.graph.edges, again.graph.start) == (title, graph.edges, graph.start)
        assert (again.graph.positions == graph.positions).all()
    assert link.unpack(link.pack(Digraph.from_edges([]), "")).graph.n == 0


@pytest.mark.parametrize("there_and_back", ROUND_TRIPS)
def test_every_field_of_a_graph_is_kept(there_and_back):
    ring = Digraph.from_edges([("a", "b"), ("b", "c"), ("c", "a"), ("a", "b")])
    kept = {
        "labels": ring.labels,
        "arcs": ring.arcs,
        "positions": np.array([[12.4812, 41.9], [12.4813, 41.9001], [12.5, 41.8]]),
        "names": ["Aosta", "b", "Como"],
        "start": 2,
        "floating": np.arange(3) == 1,
        "edge_columns": EDGE_COLUMNS,
        "vertex_columns": Columns.from_lists({"people": [34_000, None, 84_000]}),
        "edge_keys": np.ma.MaskedArray([0, 0, 5, 1], [False, True, False, False]),
        "graph_data": {"crs": "epsg:4326", "scale": 0.5, "tags": ["a"]},
    }
    # A new field must be saved, or be named here.
    assert {field.name for field in fields(Digraph)} - set(kept) == {"notices"}
    again = there_and_back(Digraph(**kept))
    for name, value in kept.items():
        np.testing.assert_equal(getattr(again, name), value, name)


@pytest.mark.parametrize("there_and_back", ROUND_TRIPS)
def test_a_column_keeps_its_type_whatever_is_left_in_it(there_and_back):
    graph = Digraph.from_edges([("a", "b", {"mixed": "x", "km": 1.5, "lanes": 2}), ("b", "a", {"mixed": 1})])
    last = there_and_back(graph.subgraph(np.array([1]))).edge_columns
    assert [column.dtype for column in last.values()] == [object, np.float64, np.int64]
    assert last.records(1) == [{"mixed": 1}]
    assert there_and_back(graph.subgraph(slice(0))).edge_columns == graph.edge_columns.take(slice(0))


@pytest.mark.parametrize("there_and_back", ROUND_TRIPS)
def test_values_that_json_cannot_hold_become_the_nearest_that_it_can(there_and_back):
    endless = []
    endless.append(endless)
    given, expected = zip(
        (date(2024, 5, 1), "2024-05-01"),
        ((1, np.float32(2.5), {3}), [1, 2.5, [3]]),
        (np.array([1.0, inf]), [1.0, "Infinity"]),
        ({1: nan, "\ud800": np.int8(1)}, {"1": None, "?": 1}),
        ("half \udc00", "half ?"),
        ("\0\r\n\x85\u2028" + "long" * 300_000,) * 2,
        (nan, None),
        (2**70, 2**70),
        strict=True,
    )
    graph = Digraph.from_edges([("a", "b", {1: value, "1": 0, "\ud800": endless}) for value in given])
    json.loads(graph_bytes(graph, "twoec"), parse_constant=pytest.fail)
    again = there_and_back(graph).edge_columns
    assert list(again) == ["1", "1_", "?"]
    assert again["1"].tolist() == list(expected)
    assert type(again["1"].tolist()[1][1]) is float


@pytest.mark.parametrize(
    "load",
    [
        lambda: read_graph(FIXTURES / "version-1-columns.twoec"),
        lambda: link.unpack((FIXTURES / "version-1-columns.link").read_text().strip()).graph,
    ],
)
def test_version_1_opens_with_its_columns(load):
    graph = load()
    assert graph.edges == read_graph(SAVED).edges
    assert graph.edge_columns == EDGE_COLUMNS
    assert graph.vertex_columns.records(4) == [{"people": 430_000}, {}, {"people": 7}, {}]


def test_a_link_of_version_2_opens_whole():
    address = urlsplit((FIXTURES / "version-2.link").read_text().strip())
    graph, title = link.unpack(dict(parse_qsl(address.fragment))["g"])
    assert (title, graph.edges, graph.start) == ("Version 2", read_graph(SAVED).edges, 2)
    assert graph.edge_columns == EDGE_COLUMNS


def test_a_graph_that_could_not_be_unpacked_is_not_packed():
    graph = link.unpack(LINK).graph
    packed = link.pack(graph, "")
    size = len(json.dumps(unpacked(packed), separators=(",", ":")))
    assert link.pack(graph, "", most_bytes=size) == ""
    assert link.unpack(link.pack(graph, "", most_bytes=size + 1), size + 1).graph.edges == graph.edges


def test_a_link_without_columns_is_as_it_was_released():
    graph, title = link.unpack(LINK)
    bare = link.pack(graph, title)
    assert list(unpacked(bare)) == ["title", "labels", "names", "xy", "edges", "start"]
    full = replace(graph, edge_columns=EDGE_COLUMNS, edge_keys=EDGE_COLUMNS["id"], graph_data={"crs": "x"})
    assert link.pack(full, title, columns=False) == bare


def unpacked(text):
    return json.loads(zlib.decompress(base64.urlsafe_b64decode(text[2:] + "==")))


def column(kind, value):
    return {"name": "km", "type": kind, "values": [None, None, value, None]}


@pytest.mark.parametrize("member", ["edge_columns", "vertex_columns"])
@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"km": [1, 2, 3, 4]}, "must be a list"),
        ([7], "column 1 .* no name"),
        ([column("int", 1)] * 2, "column 2 .* no name"),
        ([column([], 1)], "none of float"),
        ([{**column("int", 1), "values": [1]}], "km.* one value for each"),
        ([{**column("any", 1), "values": "abcd"}], "km.* one value for each"),
        *(([column("float", value)], "not fit") for value in ("1", True, [1], 10**400)),
        *(([column("int", value)], "not fit") for value in (1.5, True, {}, 2**63)),
        ([column("bool", 1)], "not fit"),
    ],
)
def test_damaged_columns_say_so(member, columns, message):
    with pytest.raises(GraphError, match=f"saved graph is damaged: .*{message}"):
        read(json.dumps({**json.loads(SAVED.read_bytes()), member: columns}))
    packed = zlib.compress(json.dumps({**unpacked(LINK), member: columns}).encode())
    with pytest.raises(GraphError, match="link is damaged"):
        link.unpack("1." + base64.urlsafe_b64encode(packed).decode())


def test_a_link_is_whole_or_refused():
    edges, rng = link.unpack(LINK).graph.edges, random.Random(0)
    for cut in range(len(LINK)):
        with pytest.raises(GraphError, match="damaged"):
            link.unpack(LINK[:cut])
        with suppress(GraphError):
            assert link.unpack(LINK[:cut] + rng.choice("aZ0-_ é%") + LINK[cut + 1 :]).graph.edges == edges
    with pytest.raises(GraphError, match="newer twoec"):
        link.unpack("3" + LINK[1:])
    assert link.unpack(LINK + ").").graph.edges == edges
