from dataclasses import replace

import numpy as np
import pytest

import twoec
from twoec import Digraph
from twoec.formats.own.samples import samples
from twoec.graph import Columns, earth, streets


def test_two_edges_are_one_street_if_they_share_ends_name_and_course():
    bent, back, other = (
        f"LINESTRING ({each})" for each in ("0 0, 1 1, 2 0", "2 0, 1 1, 0 0", "2 0, 1 5, 0 0")
    )
    rows = [
        (0, 1, "High Street", bent),
        (1, 0, "High Street", other),
        (1, 0, "High Street", back),
        (1, 2, "Quay", None),
        (2, 1, "Mill Lane", None),
        *[(2, 3, None, None), (3, 2, None, None)] * 2,
    ]
    graph = Digraph.from_edges([(u, v, {"name": name, "geometry": line}) for u, v, name, line in rows])
    assert streets.opposites(graph).tolist() == [2, -1, 0, -1, -1, 6, 5, 8, 7]
    assert streets.one_for_each_street(graph, np.ones(9, bool)).tolist() == [0, 1, 3, 4, 5, 7]
    assert streets.one_for_each_street(graph, np.isin(range(9), [2, 5, 6])).tolist() == [2, 5]
    assert streets.opposites(Digraph.from_edges([(0, 1), (1, 0)])).tolist() == [-1, -1]


def test_a_column_is_in_metres_only_if_its_name_or_the_earth_says_so():
    town = samples()["A town's streets"].graph
    metres = town.edge_columns["length"]
    columns = {"length": metres, "Length (m)": metres, "distance": metres * 3.28, "cost": metres}
    town = replace(town, edge_columns=Columns(columns | {"length_ft": metres * 3.28, "km": metres / 1000}))
    in_feet = replace(town, positions=town.positions * (78_600, 111_200) * 3.28)
    assert earth.units_in_a_metre(in_feet.edge_columns["length_ft"], earth.spans(in_feet)) == 1
    for graph, expected in ((town, ["length", "Length (m)"]), (in_feet, ["Length (m)"])):
        assert [name for name in town.edge_columns if earth.is_in_metres(graph, name)] == expected


@pytest.mark.parametrize(
    ("line", "turned"),
    [
        ("LINESTRING (1 2, 3 4, 5 6)", "LINESTRING (5 6, 3 4, 1 2)"),
        ("SRID=4326;LINESTRING Z (1 2 9,3 4 8)", "SRID=4326;LINESTRING Z (3 4 8, 1 2 9)"),
        ("MULTILINESTRING ((1 2, 3 4), (5 6, 7 8))", "MULTILINESTRING ((7 8, 5 6), (3 4, 1 2))"),
    ],
)
def test_the_columns_of_a_street_that_is_made_two_way_follow_the_new_direction(line, turned):
    same = {"length": 7, "start_date": 1990, "end_date": 2040, "name1": "Quay", "name2": "A1"}
    old = {"u": 1, "v": 2, "from_lon": 0.5, "to_lon": 1.5, "x1": 3, "x2": 4, "geometry": line}
    new = {"u": 2, "v": 1, "from_lon": 1.5, "to_lon": 0.5, "x1": 4, "x2": 3, "geometry": turned}
    old |= {"reversed": False, "bearing": 270.0, "grade": 0.1}
    new |= {"reversed": True, "bearing": 90.0, "grade": -0.1}
    found = twoec.augment(Digraph.from_edges([("a", "b", same | old), ("b", "c", {})]), "reverse")
    assert found.graph.edges[2:] == [("b", "a"), ("c", "b")]
    assert found.graph.edge_columns.records(4) == [same | old, {}, same | new, {}]
