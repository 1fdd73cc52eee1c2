import csv
import io
import json
from dataclasses import replace

import networkx as nx
import numpy as np
import openpyxl
import pytest

import twoec
from tests.cli.test_cli import run  # noqa: F401
from tests.shared import shared_file
from twoec import Digraph, GraphError
from twoec.formats import graph_bytes, read_bytes

STREETS = [
    ("a", "b", {"length": 0.1 + 0.2, "name": "x;=1+1", "lanes": 2, "oneway": "no", "source": "survey"}),
    ("b", "c", {"length": 6.6e-05, "name": '=Via "Appia",\nantica', "oneway": "no", "source": "guess"}),
    ("c", "a", {"length": -3.0, "lanes": 12345678901234567, "oneway": "yes", "source": "survey"}),
]
PLACES = {"a": [12.48, 41.89], "b": [12.49, 41.9], "c": [12.5, 41.88]}


def town(**geometry):
    graph = nx.DiGraph(STREETS)
    nx.set_node_attributes(graph, {v: {"lon": x, "lat": y} for v, (x, y) in PLACES.items()})
    nx.set_edge_attributes(graph, {tuple(ends): text for ends, text in geometry.items()}, "geometry")
    return Digraph.from_edges(graph)


def lines(graph):
    collection = json.loads(graph_bytes(graph, "geojson"), parse_constant=pytest.fail)
    assert collection.keys() == {"type", "features"} and collection["type"] == "FeatureCollection"
    assert {(each["type"], each["geometry"]["type"]) for each in collection["features"]} == {
        ("Feature", "LineString")
    }
    return [each["geometry"]["coordinates"] for each in collection["features"]]


@pytest.mark.parametrize("format", ["csv", "tsv", "xlsx", "geojson"])
def test_a_table_gives_back_every_value_and_no_further_edge(format):
    graph = town()
    again = read_bytes(graph_bytes(graph, format), f"town.{format}")
    assert again.edges == graph.edges
    expected = {name.replace("source", "source (file)"): c.tolist() for name, c in graph.edge_columns.items()}
    assert {
        name: column.tolist() for name, column in again.edge_columns.items() if name != "geometry"
    } == expected


def test_a_line_follows_the_files_geometry_from_tail_to_head_or_else_goes_straight():
    bend = [12.47, 41.95]
    graph = town(
        ab="LINESTRING (12.49 41.9, 12.47 41.95, 12.48 41.89)",
        bc="LINESTRING (290000 4600000, 290100 4600100)",
    )
    a, b, c = PLACES.values()
    assert lines(graph) == [[a, bend, b], [b, c], [c, a]]


@pytest.mark.parametrize(
    "text",
    [
        "source,target,from_lon,from_lat,to_lon,to_lat\n"
        + "".join(
            f"{u},{v},{PLACES[u][0]},{PLACES[u][1]},{PLACES[v][0]},{PLACES[v][1]}\n"
            for u, v in ("ab", "bc", "ca")
        ),
        'source,target,WKT\na,b,"LINESTRING Z (12.49 41.9 3,12.48 41.89 5)"\nb,c,"LINESTRING(12.49 41.9,12.5 41.88)"\n'
        'c,a,"MULTILINESTRING ((12.5 41.88, 12.48 41.89))"\n',
    ],
)
def test_a_table_of_edges_alone_can_place_them(text):
    assert lines(read_bytes(text.encode(), "roads.csv")) == [
        [PLACES[u], PLACES[v]] for u, v in ("ab", "bc", "ca")
    ]


def test_a_drawing_or_a_projection_is_refused_as_geojson():
    ring = Digraph.from_edges([("a", "b"), ("b", "c"), ("c", "a")])
    for positions in (
        None,
        np.array([[0.0, 0], [50, 0], [0, 50]]),
        np.array([[0.5, 0], [50, 0], [0, 50]]) + 4e6,
    ):
        with pytest.raises(GraphError, match="needs longitude and latitude"):
            graph_bytes(replace(ring, positions=positions), "geojson")


def test_a_format_names_the_columns_that_it_cannot_hold(tmp_path):
    with pytest.warns(UserWarning, match="cannot hold the columns 'length', 'name'"):
        twoec.write_graph(town(), tmp_path / "town.txt")
    assert (tmp_path / "town.txt").read_text() == "a b\nb c\nc a\n"
    with pytest.warns(UserWarning, match="vertices' columns 'lon', 'lat'"):
        twoec.write_graph(town(), tmp_path / "town.csv")


@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".kml", ".parquet"])
def test_a_suffix_that_promises_another_format_is_refused(run, tmp_path, suffix):  # noqa: F811
    for command in (["solve"], ["analyze", "--table", "edges"]):
        status, _, error = run(*command, "-", "-o", tmp_path / f"out{suffix}", stdin="a b\nb a\n")
        assert (status, list(tmp_path.iterdir())) == (2, [])
        assert f"does not write graphs as {suffix}" in error


def test_results_and_tables_carry_the_inputs_columns_after_their_own(run, tmp_path):  # noqa: F811
    graph, file = town(), tmp_path / "town.twoec"
    twoec.write_graph(graph, file)
    assert run("solve", file)[1] == "a b\nb c\nc a\n"
    assert run("solve", file, "-o", tmp_path / "kept.geojson")[0] == 0
    assert run("verify", file, tmp_path / "kept.geojson")[0] == 0
    for suffix in ("csv", "xlsx", "geojson", "json"):
        assert run("analyze", file, "--table", "edge-failures", "-o", tmp_path / f"weak.{suffix}")[0] == 0
    names = [
        "source",
        "target",
        "parts",
        "largest",
        "pairs_lost",
        "length",
        "name",
        "lanes",
        "oneway",
        "source (file)",
    ]
    first = ["a", "b", 3, 1, 3, 0.1 + 0.2, "x;=1+1", 2, "no", "survey"]
    text = (tmp_path / "weak.csv").read_text()
    assert list(csv.reader(io.StringIO(text)))[:2] == [names, list(map(str, first))]
    assert '"x;=1+1"' in text and "\"'=Via" in text
    sheet = openpyxl.load_workbook(tmp_path / "weak.xlsx").active
    assert list(map(list, sheet.values))[:2] == [names, first]
    assert {cell.data_type for row in sheet for cell in row} == {"s", "n"}
    feature = json.loads((tmp_path / "weak.geojson").read_text())["features"][0]
    row = json.loads((tmp_path / "weak.json").read_text())[0]
    assert list(feature["properties"].items()) == list(row.items()) == list(zip(names, first, strict=True))
    run("analyze", file, "--table", "vertices", "-o", tmp_path / "places.geojson")
    points = json.loads((tmp_path / "places.geojson").read_text())["features"]
    assert {each["properties"]["vertex"]: each["geometry"]["coordinates"] for each in points} == PLACES


@pytest.mark.parametrize("format", ["twoec", "graphml", "gexf", "gml", "json", "csv", "xlsx"])
def test_the_street_map_keeps_its_lengths_and_names_and_lies_in_rome(format):
    rome = twoec.read_graph(shared_file("pictures", "streets-of-rome.graphml"), keep_parallel=True)
    again = read_bytes(graph_bytes(rome, format), f"rome.{format}", keep_parallel=True)
    assert again.edges == rome.edges
    assert rome.edge_columns["length"].dtype == float
    for name in ("length", "name"):
        assert again.edge_columns[name].tolist() == rome.edge_columns[name].tolist()
    courses = lines(again)
    assert len(courses) == rome.m and max(map(len, courses)) > 2
    assert (np.abs(np.concatenate(courses) - (12.49, 41.89)) < 0.05).all()
