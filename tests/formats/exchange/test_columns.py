"""The data that each format's reader keeps, and the damaged files that it must own up to."""

import json

import pytest

from tests.formats.helpers import read, said
from twoec import GraphError
from twoec.formats import graph_bytes
from twoec.formats.text import limits


def data_of(graph):
    return graph.edge_columns.records(graph.m), graph.vertex_columns.records(graph.n)


GRAPHML = """<graphml xmlns:y="y"><key id="a" for="edge" attr.name="Length" attr.type="string"/>
<key id="b" for="edge" attr.name="oneway" attr.type="boolean"><default>false</default></key>
<key id="c" for="edge" attr.name="osmid" attr.type="string"/><key id="d" for="node" yfiles.type="nodegraphics"/>
<key id="e" for="node" attr.name="size" attr.type="int"><default>3</default></key><graph>
<node id="a"><data key="d"> <y:ShapeNode/> </data><data key="e">1</data></node>
<edge id="e0" source="a" target="b"><data key="a">6.6e-05</data><data key="b">1</data><data key="c">7</data></edge>
<edge id="e1" source="b" target="a"><data key="a">.85</data><data key="c">[8, 9]</data></edge></graph></graphml>"""
GEXF = """<gexf xmlns:viz="v"><graph defaultedgetype="directed">
<attributes class="node"><attribute id="0" title="Open" type="boolean"><default>true</default></attribute>
</attributes><attributes class="edge"><attribute id="0" title="km" type="string"/></attributes><nodes>
<node id="a"><attvalues><attvalue for="0" value="false"/></attvalues><viz:size value="3"/></node><node id="b"/>
</nodes><edges><edge id="0" source="a" target="b" weight="2.5" label="High"/>
<edge id="1" source="b" target="a"><attvalues><attvalue for="0" value="4"/></attvalues></edge></edges></graph></gexf>"""
ARCS = [{"weight": 2.5}, {"weight": -1.0}], [{}, {}]
KM = [{"km": 2}, {"km": 3}], [{}, {}]
FILES = {
    GRAPHML: (
        [
            {"Length": 6.6e-05, "oneway": True, "osmid": "7"},
            {"Length": 0.85, "oneway": False, "osmid": "[8, 9]"},
        ],
        [{"size": 1}, {"size": 3}],
    ),
    GEXF: ([{"weight": 2.5, "label": "High"}, {"km": 4}], [{"Open": False}, {"Open": True}]),
    'graph [ directed 1 node [ id 0 label "a" Name 5 graphics [ w 3 ] ] node [ id 1 label "b" ] '
    'edge [ source 0 target 1 value 1e3 ] edge [ source 1 target 0 value "2" label "High" ] ]': (
        [{"value": 1000.0}, {"value": 2.0, "label": "High"}],
        [{"Name": 5}, {}],
    ),
    'digraph { edge [km=2]; a [shape=box, Pop=7]; a -> b [style=bold]; b -> a [km="3", label=High] }': (
        [{"km": 2}, {"km": 3, "label": "High"}],
        [{"Pop": 7}, {}],
    ),
    '{"nodes": [{"id": "a", "Lat": 1.50}, {"id": "b"}], "links": [{"source": "a", "target": "b", "u": [1]}]}': (
        [{"u": [1]}],
        [{"Lat": 1.5}, {}],
    ),
    '[{"data": {"id": "a", "pop": 1}, "position": {"x": 1, "y": 2}, "selected": false},'
    '{"data": {"source": "a", "target": "b", "km": "2"}, "group": "edges"}]': ([{"km": 2}], [{"pop": 1}, {}]),
    '{"edges": [{"source": "a", "target": "b", "attributes": {"source": "survey"}}]}': (
        [{"source": "survey"}],
        [{}, {}],
    ),
    '[["a", "b", 2.5], ["b", "a", -1]]': ARCS,
    '[["a", "b", {"km": 2}], ["b", "a", {"km": 3}]]': KM,
    '{"a": {"b": 2.5}, "b": {"a": -1}}': ARCS,
    '{"a": [["b", 2.5]], "b": [{"a": -1}]}': ARCS,
    '{"a": [{"to": "b", "km": 2}], "b": [["a", {"km": 3}]]}': KM,
    '{"a": {"b": {"0": {"km": 2}}}, "b": {"a": {"km": 3}}}': KM,
    '{"nodes": [{"id": "a"}, {"id": "b"}], "adjacency": [[{"id": "b", "km": 2}], [{"id": "a", "km": 3}]]}': KM,
    "*Vertices 2\n*Arcs\n1 2 2.5 c Blue\n2 1 -1\n": ARCS,
    "*Vertices 2\n*Arcs\n1 2 c Blue\n": ([{}], [{}, {}]),
    "*Vertices 2\n*Matrix\n0 2.5\n-1 0\n": ARCS,
    "<NUMBER OF NODES> 2\n~ A comment\n~\tinit_node\tterm_node\tkm\t;\n1 2 2;\n\t2\t1\t3\t;\n": KM,
    "<NUMBER OF NODES> 2\n~ Init node Term node Free Flow Time B ;\n1 2 2 .5 ;\n": (
        [{"Free Flow Time": 2, "B": 0.5}],
        [{}, {}],
    ),
    "%%MatrixMarket matrix coordinate real general\n2 2 3\n1 2 2.5\n1 1 0\n2 1 -1\n": ARCS,
    "%%MatrixMarket matrix array real general\n2 2\n0\n-1\n2.5\n0\n": ARCS,
    "%%MatrixMarket matrix coordinate integer skew-symmetric\n2 2 1\n2 1 4\n": (
        [{"weight": 4}, {"weight": -4}],
        [{}, {}],
    ),
    "p sp 2 2\na 1 2 2.5\na 2 1 -1\n": ARCS,
    "p sp 2 1\na 1 2 1\n": ([{}], [{}, {}]),
    "c hops\np sp 2 1\na 1 2 1\n": ([{"weight": 1}], [{}, {}]),
    "p edge 2 1\ne 1 2 4\n": ([{"weight": 4}, {"weight": 4}], [{}, {}]),
    "p min 2 1\na 1 2 0 4 7\n": ([{"low": 0, "capacity": 4, "cost": 7}], [{}, {}]),
}


@pytest.mark.parametrize("text", FILES, ids=lambda text: text[:40])
def test_columns(text):
    # JSON tells 2 from 2.0 and 1 from true.
    assert json.dumps(data_of(read(text)), sort_keys=True) == json.dumps(FILES[text], sort_keys=True)


def xml(root, graph, *edges):
    lines = "".join(f'<edge source="{u}" target="{v}" {more}/>' for u, v, more in edges)
    return f"<{root}><graph {graph}>{lines}</graph></{root}>"


GML = "graph [ directed 1 {} node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 {} ] edge [ source 0 target 1 {} ] ]"
LINKS = '{{"multigraph": {}, "links": [{{"source": 0, "target": 1 {}}}, {{"source": 0, "target": 1 {}}}]}}'


@pytest.mark.parametrize(
    ("text", "keys", "columns"),
    [
        (xml("graphml", "", ("a", "b", 'id="high"'), ("a", "b", 'id="low"')), ["high", "low"], []),
        (xml("graphml", "", ("a", "b", ""), ("a", "b", "")), [None] * 2, []),
        (xml("gexf", "", ("a", "b", 'id="0"'), ("a", "b", 'id="1"')), [0, 0, 1, 1], []),
        (xml("gexf", "", ("a", "b", 'id="0"'), ("b", "a", 'id="1"')), [0, 0, 1, 1], []),
        (xml("gexf", "", ("a", "b", 'weight="1"'), ("b", "a", 'weight="2"')), [None] * 4, ["weight"]),
        (GML.format("multigraph 1", "key 5", "key 6"), [5, 6], []),
        (GML.format("", "", ""), [None] * 2, []),
        (LINKS.format("true", ', "key": "p"', ', "key": "q"'), ["p", "q"], []),
        (LINKS.format("false", ', "id": "p"', ', "id": "q"'), [None] * 2, ["id"]),
        (LINKS.format("false", ', "km": 1', ', "km": 1.0'), [None] * 2, ["km"]),
        ("digraph { a -> b [key=p]; a -> b [key=q]; b -> a; b -> a }", ["p", "q", None, None], []),
    ],
)
def test_declared_edges_all_stay_with_their_keys(text, keys, columns):
    graph = read(text)
    found = [None] * graph.m if graph.edge_keys is None else graph.edge_keys.tolist()
    assert (found, list(graph.edge_columns)) == (keys, columns)
    assert not read(text, keep_parallel=False).has_parallel_edges()


def test_defaults_count_towards_the_limit_on_cells(monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 500)
    keys = "".join(f'<key id="k{i}" for="edge"><default>1</default></key>' for i in range(30))
    graphml = xml("graphml", "", *[("a", "b", "")] * 30).replace("<graph ", keys + "<graph ")
    dot = f"digraph {{ edge [{' '.join(f'k{i}=1' for i in range(30))}] {'a -> b; ' * 30} }}"
    for text in (graphml, dot):
        with pytest.raises(GraphError, match="500 cells"):
            read(text)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g.net", "*Vertices\n1 a\n2 b\n*Arcs\n1 2\n", "how many vertices"),
        ("g.net", "*Nodes 2\n1 a\n2 b\n*Links\n1 2\n", "Pajek does not have"),
        ("g.gml", "graph\n node [ id 1 ]\n]\n", "not valid GML"),
        ("g.gml", 'Creator "me"\nnode [ id 1 ]\n', "not valid GML"),
        ("g.dot", "digraph my-graph {\na -> b\n}\n", "not valid DOT"),
        ("g.gv", "graph G\na -- b\n}\n", "not valid DOT"),
        ("g.gr", "p sp\n1 2\n", "not DIMACS"),
        ("g.gr", "Roads of Rome\np sp 2 1\na 1 2 3\n", "not DIMACS"),
        ("g.gr", "c the roads of Rome\n1 2\n2 1\n", "not DIMACS"),
        ("g.tntp", "<ZONES> 2\nfrom to\n1 2\n", "a link between"),
        ("g.mtx", "%%MatrixMarket vector\n1 2\n", "no Matrix Market banner"),
        ("g.graphml", 'Saved today\n<graphml><graph><edge source="a" target="b"/>', "not valid XML"),
        ("g.gexf", "<gexf", "not valid XML"),
        ("g.json", "{nodes: [a, b],\nlinks: []}", "not valid JSON"),
        ("g.json", 'var graph = {\n"links": []}', "not valid JSON"),
    ],
)
def test_a_damaged_file_is_refused_as_what_it_is(name, text, message):
    with pytest.raises(GraphError, match=message):
        read(text, name)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.net", "* Vertices 2\n* Arcs\n1 2\n"),
        ("g.gml", 'title "x" graph [ directed 1\nnode [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]'),
        ("g.gml", "```\ngraph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]\n```\n"),
        ("g.gr", "n 1 s\na 1 2 5\n"),
        ("g.tntp", "~ init term km ;\n1 2 5 ;\n"),
        ("g.graphml", '<graph><edge source="1" target="2"/></graph>'),
    ],
)
def test_an_unusual_file_is_read_as_what_it_is(name, text):
    graph = read(text, name)
    assert graph.edges == [("1", "2")]
    assert "edge list" not in said(graph)


@pytest.mark.parametrize("suffix", [".net", ".gml", ".dot", ".gr", ".tntp", ".graphml", ".gexf", ".json"])
@pytest.mark.parametrize("first", ["a", "p", "graph", "node"])
def test_an_edge_list_under_another_suffix_is_read_on_request(suffix, first):
    text = f"{first} b 1\nb c 2\nc {first} 3\n"
    with pytest.raises(GraphError, match="--format"):
        read(text, "g" + suffix)
    assert read(text, "g" + suffix, format="edgelist").edges == [(first, "b"), ("b", "c"), ("c", first)]


def test_first_thru_node():
    text = "<NUMBER OF NODES> 3\n<FIRST THRU NODE> {}\n1 2 ;\n"
    assert "FIRST THRU NODE 3" in said(read(text.format(3)))
    assert read(text.format(1)).notices == ()


def test_gexf_has_the_weight_where_gephi_looks_for_it():
    assert b'id="0" weight="2.5"/>' in graph_bytes(read("p sp 2 1\na 1 2 2.5\n"), "gexf")


def test_geojson_is_read_where_its_lines_name_their_ends():
    line = {"type": "LineString", "coordinates": [[12.5, 41.5, 20], [12.6, 41.5, 20], [12.7, 41.9, 20]]}
    street, inn = {"geometry": line, "properties": {"u": 1, "v": 2}}, {"geometry": None, "properties": None}
    graph = read(json.dumps({"type": "FeatureCollection", "features": [street, inn]}))
    assert graph.edge_columns["geometry"].tolist() == ["LINESTRING (12.5 41.5, 12.6 41.5, 12.7 41.9)"]
    assert (graph.edges, graph.positions.tolist()) == ([("1", "2")], [[12.5, -41.5], [12.7, -41.9]])
    with pytest.raises(GraphError, match="line"):
        read(json.dumps({"type": "FeatureCollection", "features": [inn]}))
