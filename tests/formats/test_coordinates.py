import json

import pytest

from tests.formats.helpers import read
from twoec import GraphError
from twoec.formats import graph_bytes
from twoec.formats.reading import with_coordinates
from twoec.formats.readings import VertexTable


def graphml(north, south, x="x", y="y", keys=""):
    nodes = "".join(
        f'<node id="{v}"><data key="{x}">{at[0]}</data><data key="{y}">{at[1]}</data></node>'
        for v, at in (("north", north), ("south", south))
    )
    return f'<graphml>{keys}<graph>{nodes}<edge source="north" target="south"/></graph></graphml>'


GEPHI = "".join(f'<key id="{key}" attr.name="{key}"/>' for key in ("r", "g", "b", "size"))
FILES = {
    "degrees": graphml((151.21, -33.85), (151.2, -33.87)),
    "metres": graphml((291000, 4642000), (291500, 4641000)),
    "named": graphml((-70, 60), (100, -30), "Longitude", "Latitude"),
    "reference system": graphml((0, 9), (5, 1), keys='<key id="c" attr.name="crs"/>'),
    "Gephi": graphml((0, 90), (5, -10), keys=GEPHI),
    "screen": graphml((10, 10), (50, 80)),
    "JSON": json.dumps(
        {"nodes": [{"id": "north", "lat": 52, "lng": 0}, {"id": "south", "lat": 4, "lng": 9}], "links": []}
    ),
    "GML": 'graph [ node [ id 0 label "north" Longitude 1 Latitude 50 ] '
    'node [ id 1 label "south" Longitude 2 Latitude 4 ] ]',
}


@pytest.mark.parametrize("kind", FILES)
def test_north_is_up_and_stays_up_through_every_format_with_positions(kind):
    graph = read(FILES[kind])
    for name in ("graphml", "gexf", "gml", "dot", "json", "twoec", "pajek"):
        for each in (graph, read(graph_bytes(graph, name))):
            assert each.positions[each.number("north"), 1] < each.positions[each.number("south"), 1], name


@pytest.mark.parametrize(
    "nodes",
    [
        "Node\tX\tY\t;\n1\t-96.77\t43.61\t;\n2\t-96.71\t43.60\t;\n",
        "node x y\r\n1 -96.77 43.61;\r\n2 -96.71 43.60;",
        "~ Sioux Falls\n~ NodeID Xcoord Ycoord\n 1 -9.677e+01 43.61\n 2 -96.71 43.60\n",
    ],
)
def test_a_tntp_node_file_places_the_vertices_and_is_no_graph(nodes):
    graph = with_coordinates(read("<NUMBER OF NODES> 2\n2 1 ;\n"), nodes.encode())
    assert graph.positions.tolist() == [[-96.71, -43.6], [-96.77, -43.61]]
    with pytest.raises(VertexTable):
        read(nodes)
    with pytest.raises(GraphError, match="leaves out 1 of"):
        with_coordinates(read("1 3"), nodes.encode())
