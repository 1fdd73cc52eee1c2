"""Tables with geometry, in CSV, workbooks and GeoJSON alike; and the tables of vertices that go with them."""

import csv
import io
import json
from dataclasses import replace

import numpy as np
import pytest

from tests.formats.helpers import read, said
from tests.formats.test_other_programs import workbook
from twoec import Digraph, GraphError
from twoec.formats import graph_bytes, preview_table
from twoec.formats.reading import with_coordinates
from twoec.formats.readings import VertexTable
from twoec.graph.earth import line_text

A, B, C, D, BEND = (8.1, 47.1), (8.2, 47.1), (8.4, 47.1), (8.2, 47.2), (8.25, 47.15)
LETTER = {f"{x} {y}": letter for letter, (x, y) in zip("ABCD", (A, B, C, D), strict=True)}


def feature(properties, *parts, **members):
    kind, points = ("LineString", parts[0]) if len(parts) == 1 else ("MultiLineString", parts)
    return {
        "type": "Feature",
        "properties": properties,
        "geometry": {"type": kind, "coordinates": points},
        **members,
    }


def collection(*features):
    return json.dumps({"type": "FeatureCollection", "features": features})


def as_file(kind, rows):
    """`rows` are pairs of properties and the parts of a line."""
    if kind == "geojson":
        return collection(*(feature(properties, *parts) for properties, parts in rows))
    table = [
        ["shape", *rows[0][0]],
        *(["SRID=4326;" + line_text(parts), *each.values()] for each, parts in rows),
    ]
    csv.writer(text := io.StringIO()).writerows(table)
    return text.getvalue() if kind == "csv" else workbook(Streets=table)


def pairs(graph):
    return " ".join(LETTER.get(u, u) + LETTER.get(v, v) for u, v in graph.edges)


def written(graph):
    return json.loads(graph_bytes(graph, "geojson"))["features"]


@pytest.fixture(params=["csv", "xlsx", "geojson"])
def table(request):
    return lambda rows, **options: read(as_file(request.param, rows), f"map.{request.param}", **options)


def test_lines_meet_where_they_share_a_point_and_share_out_their_lengths(table):
    graph = table(
        [
            ({"oneway": None, "length": 300}, [[A, B, C]]),
            ({"oneway": "yes", "length": 50}, [[B, BEND], [BEND, D]]),
            ({"oneway": "-1", "length": 70}, [[A, D]]),
        ]
    )
    assert pairs(graph) == "AB BA BC CB BD DA"
    assert graph.edge_columns["length"].tolist() == pytest.approx([100, 100, 200, 200, 50, 70])
    courses = [list(map(tuple, each["geometry"]["coordinates"])) for each in written(graph)]
    assert courses == [[A, B], [B, A], [B, C], [C, B], [B, BEND, D], [D, A]]


def test_both_directions_of_one_line_are_not_cut_where_they_run_together(table):
    assert pairs(table([({"name": "x"}, [[B, BEND, D]]), ({"name": "x"}, [[D, BEND, B]])])) == "BD DB"


def test_named_ends_heed_the_same_options(table):
    rows = [
        ({"init_node": 1, "term_node": 2, "oneway": "no"}, [[A, B]]),
        ({"init_node": 2, "term_node": 3, "oneway": "yes"}, [[B, D]]),
    ]
    assert pairs(table(rows)) == "12 21 23"
    assert pairs(table(rows, direction=False)) == "12 23"
    assert pairs(table(rows, two_way=True)) == "12 21 23 32"
    assert pairs(table(rows, columns=("term_node", "init_node"), direction=False)) == "21 32"
    assert preview_table(as_file("geojson", rows).encode())[2:5] == ((0, 1), True, 2)


@pytest.mark.parametrize(
    "tags",
    [
        [{"source": "survey", "destination": "Bern"}, {"source": "Bing", "destination": "Thun"}],
        [{"from_addr": 1, "to_addr": 99}, {"from_addr": 1, "to_addr": 45}],
        [{"from": "Bern", "to": "Thun"}, {"from": None, "to": None}],
    ],
)
def test_tags_and_addresses_are_not_taken_for_ends(table, tags):
    assert pairs(table([(tags[0], [[A, B]]), (tags[1], [[B, D]])])) == "AB BD"


def test_a_roundabout_is_one_way_however_the_map_says_so(table):
    lines = [[[A, B]], [[B, D]]]
    for street, roundabout in (
        ({"oneway": None, "junction": None}, {"oneway": None, "junction": "roundabout"}),
        ({"highway": "primary", "junction": None}, {"highway": "primary", "junction": "roundabout"}),
        ({"highway": "primary", "other_tags": None}, {"highway": "primary", "other_tags": '"oneway"=>"yes"'}),
    ):
        assert pairs(table(list(zip((street, roundabout), lines, strict=True)))) == "AB BA BD"


def test_a_line_without_its_ends_among_lines_with_them_is_a_fault(table):
    rows = [({"u": 1, "v": 2}, [[A, B]]), ({"u": 2, "v": 3}, [[B, D]]), ({"u": None, "v": None}, [[D, A]])]
    with pytest.raises(GraphError, match="has no source"):
        table(rows)


@pytest.mark.parametrize("properties", [{}, {"id": "way/7"}])
def test_geojson_keeps_the_ids_of_its_features(properties):
    graph = read(collection(feature({"u": 1, "v": 2, **properties}, [A, B], id=41)))
    (again,) = written(graph)
    assert (again["id"], again["properties"].get("id")) == (41, properties.get("id", 41))


def test_a_drawing_whose_pixels_could_be_degrees_is_no_map():
    drawing = replace(
        Digraph.from_edges([("a", "b"), ("b", "a")]), positions=np.array([[60.5, 40], [90, 72.5]])
    )
    with pytest.raises(GraphError, match="needs longitude and latitude"):
        graph_bytes(drawing, "geojson")


POINTS = [
    {
        "type": "Feature",
        "properties": {"id": v, "name": name, "zone": 7},
        "geometry": {"type": "Point", "coordinates": at},
    }
    for v, name, at in ((2, "Quay", B), (1, "Mill", A))
]
VERTICES = {
    "GMNS": "name,node_id,x_coord,y_coord,zone\nQuay,2,8.2,47.1,7\nMill,1,8.1,47.1,7\n",
    "Gephi": "Id;Label;Longitude;Latitude;zone\n1;Mill;8,1;47,1;7\n2;Quay;8,2;47,1;7\n3;Unused;0;0;0\n",
    "workbook": workbook(
        Nodes=[["id", "label", "lon", "lat", "zone"], [1, "Mill", *A, 7], [2, "Quay", *B, 7]]
    ),
    "GeoJSON": collection(*POINTS),
}


@pytest.mark.parametrize("kind", VERTICES)
def test_any_table_of_vertices_names_and_places_a_graph_and_is_no_graph_itself(kind):
    content = VERTICES[kind]
    graph = with_coordinates(read("1 2\n"), content.encode() if isinstance(content, str) else content)
    assert (graph.names, graph.vertex_columns["zone"].tolist()) == (["Mill", "Quay"], [7, 7])
    assert written(graph)[0]["geometry"]["coordinates"] == [list(A), list(B)]
    with pytest.raises(VertexTable, match="table of vertices"):
        read(content)


def test_no_route_passes_through_a_tntp_zone_whose_two_halves_lie_together():
    graph = read("<NUMBER OF NODES> 3\n<FIRST THRU NODE> 2\n2 1 ;\n1 3 ;\n3 2 ;\n")
    assert graph.edges == [("2", "1 (destination)"), ("1 (origin)", "3"), ("3", "2")]
    assert "two vertices" in said(graph)
    placed = with_coordinates(graph, b"Node X Y ;\n1 5 6 ;\n2 7 8 ;\n3 9 9 ;\n")
    assert placed.positions[1].tolist() == placed.positions[2].tolist() == [5, -6]
