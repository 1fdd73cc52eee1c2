import json
from dataclasses import replace

from tests.app.app import opened, settled, widget
from twoec.app.shared.widgets.tables import _readable
from twoec.formats.output.table import Table
from twoec.graph import Columns, Digraph


def test_lengths_are_rounded_for_display_and_other_numbers_are_not():
    data = {"length": [1234.5678, 35.867], "distance_km": [1.2345, None], "lat": [41.89314, 41.89329]}
    graph = replace(Digraph.from_edges([("a", "b"), ("b", "a")]), edge_columns=Columns.from_lists(data))
    table = Table.of_edges(graph)
    shown = _readable(table)
    assert (list(shown.length), shown.distance_km[0], list(shown.lat)) == ([1235, 36], 1.23, data["lat"])
    assert table.columns["length"].tolist() == data["length"]


def test_a_ranking_shows_long_names_whole_and_the_other_columns_on_request():
    names = ["recommendation-engine", "notification-service", "gateway"]
    app = opened("inspection", Digraph.from_edges([names[:2], names[1::-1], names[1:], names[:0:-1]]))
    grid = app.dataframe[0]
    longest = max(map(len, grid.value.edge))
    assert longest > 40 and json.loads(grid.proto.columns)["edge"]["width"] >= 6 * longest
    assert (
        grid.proto.column_order[:3] == ["rank", "pairs_lost", "edge"]
        and "largest" not in grid.proto.column_order
    )
    widget(app, "toggle", "All columns").set_value(True)
    assert set(settled(app).dataframe[0].proto.column_order) == set(grid.value.columns)
