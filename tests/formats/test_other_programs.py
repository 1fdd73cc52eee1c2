"""Files as other programs write them, and ours as other programs read them."""

import io
import json

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pygraphviz
import pytest
import scipy.io

from tests.formats.helpers import NUMBERS, TRIANGLE, read, said
from twoec import Digraph, read_graph, write_graph
from twoec.formats import graph_bytes, preview_table

EDGES = [("Zürich", "007"), ("007", "7"), ("7", "New York"), ("7", "Zürich"), ("New York", "Zürich")]
NETWORKX = {
    ".graphml": (nx.write_graphml_xml, nx.read_graphml),
    ".gexf": (nx.write_gexf, nx.read_gexf),
    ".gml": (nx.write_gml, nx.read_gml),
    ".net": (nx.write_pajek, nx.read_pajek),
    ".dot": (nx.nx_agraph.write_dot, nx.nx_agraph.read_dot),
    ".json": (
        lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph, edges="links"))),
        lambda path: nx.node_link_graph(json.loads(path.read_bytes()), edges="edges"),
    ),
}


@pytest.mark.parametrize("suffix", NETWORKX)
def test_networkx_and_twoec_read_each_other(suffix, tmp_path):
    (write, load), path = NETWORKX[suffix], tmp_path / f"g{suffix}"
    write(nx.DiGraph(EDGES), path)
    text = path.read_text()
    for data in (
        text.encode(),
        text.encode("utf-16"),
        text.replace("\n", "\r\n").encode("utf-8-sig"),
        text.replace("\n", "\r").encode(),
    ):
        assert sorted(read(data).edges) == sorted(EDGES)
    write(nx.Graph(TRIANGLE), path)
    assert (read_graph(path).m, "undirected" in said(read_graph(path))) == (6, True)
    write_graph(Digraph.from_edges(EDGES), path)
    assert sorted(load(path).edges()) == sorted(EDGES)


@pytest.mark.parametrize("symmetric", [False, True])
@pytest.mark.parametrize("dense", [False, True])
def test_scipy_and_twoec_read_each_other(dense, symmetric):
    table = np.array([[0, 0.5, 0], [0, 0, 2], [-1, 0, 0]])
    table = table + table.T * symmetric
    scipy.io.mmwrite(stream := io.BytesIO(), table if dense else scipy.sparse.coo_array(table))
    graph = read(stream.getvalue())
    assert sorted(graph.edges) == sorted(NUMBERS + [edge[::-1] for edge in NUMBERS] * symmetric)
    assert (scipy.io.mmread(io.BytesIO(graph_bytes(graph, "mtx"))).toarray() == table).all()


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("0 1 0\n0 0 1\n1 0 0\n", NUMBERS),
        ("0,2.5,0\n0,0,7\n3,0,0\n", NUMBERS),
        (
            "0.000e+00 1.000e+00 0.000e+00\n0.000e+00 0.000e+00 1.000e+00\n1.000e+00 0.000e+00 0.000e+00\n",
            NUMBERS,
        ),
        ("a;b;c\n0;1;0\n0;0;1\n1;0;0\n", TRIANGLE),
        ("a\tpp\tb\nb\tpp\tc\nc\tpd\ta\n", TRIANGLE),
        ("Source,Target,Type\na,b,Undirected\nb,c,Directed\n", [("a", "b"), ("b", "a"), ("b", "c")]),
        (
            "graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 w NaN v -Inf] ]",
            [("1", "2")],
        ),
        ("a 0 1 0\nb 0 0 1\nc 1 0 0\n", TRIANGLE),
        ("  a b c\na 0 1 0\nb 0 0 1\nc 1 0 0\n", TRIANGLE),
        ("Roads,,,\n,,,\n,c,b,a\na,0,1,0\nb,1,0,0\nc,0,0,1\n", TRIANGLE),
        (",1,2,3\n1,0,1,0\n2,0,0,1\n3,1,0,0\n", NUMBERS),
        ("\ta\tb\tc\na\t\tx\t\nb\t\t\tx\nc\tx\t\t\n", TRIANGLE),
        ('"","a","b","c"\n"a",FALSE,TRUE,FALSE\n"b",FALSE,FALSE,TRUE\n"c",TRUE,FALSE,FALSE\n', TRIANGLE),
        ("*Vertices 3\n*Matrix\n0 1 0\n0 0 1\n1 0 0\n", NUMBERS),
        (
            (
                '*Network x\n*vertices 3\n1 a\n2 "b" 0.1 0.2\n3 c\n*Arcs :1 "r"\n1 2 5\n*Arcslist\n2 3\n3 '
                "1\n*Partition p\n*Vertices 3\n1\n"
            ),
            TRIANGLE,
        ),
        (
            "%MatrixMarket matrix coordinate integer general\n3 3 4\n1 2 1\n% x\n\n2 3 1\n3 1 4\n1 3 0",
            NUMBERS,
        ),
        (
            (
                '{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links": [{"source": 0, "target": 1}, '
                '{"source": 1, "target": 2}, {"source": 2, "target": 0}]}'
            ),
            TRIANGLE,
        ),
        (json.dumps(nx.cytoscape_data(nx.DiGraph(TRIANGLE))), TRIANGLE),
        (json.dumps(nx.adjacency_data(nx.DiGraph(TRIANGLE))), TRIANGLE),
        (json.dumps({"edges": [{"From": u, "To": v} for u, v in TRIANGLE]}), TRIANGLE),
        ('{"a": ["b"], "b": ["c"], "c": ["a"]}', TRIANGLE),
        ("[[1, 2], [2, 3], [3, 1]]", NUMBERS),
        ("[[1.50, 1.5]]", [("1.50", "1.5")]),
        (
            (
                'Creator "x"\ngraph\n[ directed 1 # it\'s "so\nnode [ id 5 label 007 x 1e-5 ] node [ id 6 label '
                "7 ] edge [ source 6 target 5 ] ]"
            ),
            [("7", "007")],
        ),
        ("/* x */\nstrict digraph G\n{\nb; c -> a; a -> b; a -> b\n}", [("c", "a"), ("a", "b")]),
        (
            (
                '<?xml version="1.0" encoding="ISO-8859-2"?>'
                '<graphml><graph><edge source="Łódź" target="b"/></graph></graphml>'
            ).encode("iso-8859-2"),
            [("Łódź", "b")],
        ),
    ],
    ids=lambda value: ascii(value[:20]),
)
def test_dialects(text, edges):
    graph = read(text)
    assert graph.edges == edges or sorted(graph.edges) == edges


def test_a_table_that_looks_like_a_matrix_can_be_read_as_edges():
    text = "0 1 5\n1 0 3\n2 1 0\n"
    assert "adjacency matrix" in said(read(text))
    assert read(text, format="edgelist").edges == [("0", "1"), ("1", "0"), ("2", "1")]


def test_yed_names_and_positions():
    node = (
        '<node id="n{0}"><data key="d"><y:Shape><y:Geometry x="{0}0" y="4" width="2" '
        'height="2"/><y:NodeLabel>N {0}</y:NodeLabel></y:Shape></data></node>'
    )
    graph = read(f'<graphml><graph edgedefault="directed">{node.format(1)}{node.format(2)}</graph></graphml>')
    assert (graph.vertices, graph.names, graph.positions.tolist()) == (
        ["n1", "n2"],
        ["N 1", "N 2"],
        [[11, 5], [21, 5]],
    )


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def test_a_workbook_as_people_keep_it():
    rows = [["Roads"], [], [None, "km", "TO", "From"], [None, 2.5, 7.0, "007 "], [], [None, None, "x", 7]]
    data = workbook(Notes=[["id", "name"], [1, "x"]], Roads=rows)
    graph = read(data)
    assert graph.edges == [("007", "7"), ("7", "x")]
    assert "'Roads' was read" in said(graph)
    assert preview_table(data).columns == (3, 2)
    assert read(data, columns=("to", "from")).edges == [("7", "007"), ("x", "7")]


def test_a_matrix_on_a_sheet():
    table = nx.to_pandas_adjacency(nx.DiGraph(TRIANGLE))
    for frame, options in ((table, {}), (table.replace(0, None), {"startrow": 2, "startcol": 1})):
        frame.to_excel(stream := io.BytesIO(), **options)
        assert read(stream.getvalue()).edges == TRIANGLE


def test_labels_stay_text_in_a_workbook_and_in_dot():
    graph = Digraph.from_edges([("=1+1", "<b>x</b>"), ("#N/A", "a\\n")])
    data = graph_bytes(graph, "xlsx")
    assert {cell.data_type for row in openpyxl.load_workbook(io.BytesIO(data)).active for cell in row} == {
        "s"
    }
    assert pd.read_excel(io.BytesIO(data), keep_default_na=False).values.tolist() == list(
        map(list, graph.edges)
    )
    drawing = (
        pygraphviz.AGraph(string=graph_bytes(graph, "dot").decode()).draw(format="svg", prog="dot").decode()
    )
    assert ">&lt;b&gt;x&lt;/b&gt;</text>" in drawing and ">a\\n</text>" in drawing
