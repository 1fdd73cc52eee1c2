"""A file gives the whole graph that it means, or a question, or a refusal."""

import pytest

from tests.formats.helpers import read
from twoec import GraphError
from twoec.formats.readings import AmbiguousFile

SEVERAL = {
    "g.graphml": '<graphml><graph id="North"><edge source="0" target="1"/></graph>'
    '<graph id="South"><node id="g"><graph/></node><edge source="1" target="0"/></graph></graphml>',
    "g.dot": 'digraph North { 0 -> 1 [label="} graph x {"] subgraph y {} }\n// Next\nstrict digraph "South" { 1 -> 0 }',
    "g.paj": "*Network North\n*Vertices 2\n1 0\n2 1\n*Arcs\n1 2\n*Network South\n*Vertices 2\n1 0\n2 1\n*Arcs\n2 1\n",
    "g.gml": 'graph [ label "North" directed 1 node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] ]\n'
    'graph [ label "South" directed 1 node [ id 0 ] node [ id 1 ] edge [ source 1 target 0 ] ]',
    "g.json": '{"graphs": [{"label": "North", "edges": [[0, 1]]}, {"graph": {"name": "South"}, "links": [[1, 0]]}]}',
    "g.d6": "&AO\n&AG\n",
}


@pytest.mark.parametrize(("name", "text"), SEVERAL.items(), ids=SEVERAL)
def test_a_file_with_several_graphs_asks(name, text):
    with pytest.raises(AmbiguousFile, match="holds 2 graphs"):
        read(text, name)
    assert [read(text, name, sheet=number).edges for number in (1, 2)] == [[("0", "1")], [("1", "0")]]
    if name != "g.d6":
        assert read(text, name, sheet="south").edges == [("1", "0")]


def test_an_error_in_a_later_graph_names_its_line():
    with pytest.raises(GraphError, match="Line 4"):
        read("digraph {\na -> b }\ndigraph {\na -> ; }", sheet=2)


def test_an_edge_of_dot_goes_as_it_is_drawn():
    assert read("digraph { a -> b [dir=back]; a -> c }").edges == [("b", "a"), ("a", "c")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            '<graphml><graph parse.edges="2"><edge source="a" target="b"/></graph></graphml>',
            "declares 2 edges",
        ),
        (
            '<gexf><graph><edges count="2"><edge source="a" target="b"/></edges></graph></gexf>',
            "declares 2 edges",
        ),
        ("*Vertices 2\n*Arcs 2\n1 2\n", "declares 2 edges"),
        ("*Vertices 2\n*Matrix\n0 1\n", "cut short"),
        ("*Vertices 2\n*Arcs\n1 2\n*Egdes\n2 1\n", "Line 4 .* Pajek does not have"),
        ("*Vertices 4 2\n*Edges\n1 1\n2 1\n", "bipartite"),
        ("*Vertices 3 1\n1 a\n2 a\n3 b\n*Edges\na b\n", "label of just one"),
        ('{"nodes": [{"name": "a"}, {"name": "b"}], "links": [[1, 2]]}', "not among the nodes"),
        ('{"nodes": [{}, {}], "links": [[1, 2]]}', "not among the nodes"),
        ('{"nodes": [{"id": 1}, {"id": 2}], "adjacency": [[{"id": 2}]]}', "for each node"),
        ("graph [ node [ id 1 ]\nedge [ source 1 target 1 ]\n", "Line 3 .* ends before"),
        ('graph [\nnode [ id 1 label "a ]\nnode [ id 2 label "b" ] ]', "Line 2 is not valid GML"),
        ("graph [ node [ id 1 ] node [ id 1 ] ]", "two nodes have the id"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "undefined target '2'"),
        ("graph [ node [ id 1 ] edge [ source 1 ] ]", "edge 1 needs one source and one target"),
        pytest.param(">>digraph6<<" + "&AO\n" * 100_001, "more than 100,000 graphs", id="many graphs"),
        ("graph [" + " a [" * 200, "nested"),
    ],
)
def test_a_file_that_lacks_a_part_of_its_graph_is_refused(text, message):
    with pytest.raises(GraphError, match=message):
        read(text)


@pytest.mark.parametrize("edges", ["*Arcs\n1 3\n2 3\n2 5\n", "*Matrix\n1 0 0\n1 0 1\n"])
def test_the_sides_of_a_two_mode_network_stay_apart(edges):
    graph = read("*Vertices 5 2\n1 a\n2 b\n3 a\n4 b\n5 c\n" + edges)
    assert (graph.edges, graph.names) == ([("1", "3"), ("2", "3"), ("2", "5")], list("ababc"))


def test_the_partitions_of_a_pajek_project_are_columns():
    graph = read("*Vertices 2\n*Arcs\n2 1\n*Partition party\n*Vertices 2\n7\n8\n")
    assert dict(graph.to_networkx().nodes.data("party")) == {"1": 7, "2": 8}


def test_every_value_of_an_array_is_kept():
    graph = read('{"links": [["a", "b", 2, "bus"]]}')
    assert graph.edge_columns.records(1) == [{"weight": 2, "value 2": "bus"}]


def test_the_values_of_gml():
    graph = read(
        'GRAPH [ Node [ ID 1 Label "a &amp; &#233; &b" ] # a "comment\n node [ id 2 label 1.50 ] directed 1\n'
        'edge [ source 1 target 2 km -.5e1 via 1 via 2 at [ x 1 ] note "two\nlines" ]]'
    )
    assert graph.edges == [("a & é &b", "1.50")]
    assert graph.edge_columns.records(1) == [{"km": -5, "via": [1, 2], "at": {"x": 1}, "note": "two\nlines"}]
