"""The values of matrices and lists, and files that only just are one."""

import random
from dataclasses import replace

import networkx as nx
import pytest

from tests.formats.helpers import NUMBERS, read
from tests.formats.test_other_programs import workbook
from twoec import Digraph, GraphError
from twoec.formats import FORMATS, graph_bytes
from twoec.graph import Columns


def values(graph, name="weight"):
    return {
        u + v: value for (u, v), value in zip(graph.edges, graph.edge_columns[name].tolist(), strict=True)
    }


RING = {"12": 2.5, "23": -1, "31": 6.6e-05}
LISTS = {"pq": 7, "pr": 0.5, "qr": 0}
WEIGHTED = {
    "matrix": ("0 2.5 0\n0 0 -1\n6.6e-05 0 0\n", RING),
    "matrix with gaps": ("nan 2.5 NA\nNaN nan -1\n6.6e-05 inf null\n", RING),
    "decimal commas and spaces": ("0 2,5 0\n0 0 -1\n6,6e-05 0 0\n", RING),
    "decimal commas and semicolons": (
        ";p;q;r\np;0;1.200,5;\nq;;0;,5\nr;3;;0\n",
        {"pq": 1200.5, "qr": 0.5, "rp": 3},
    ),
    "two columns of labels": (
        "p,North gate,0,,\nq,Old mill,3.5,0,\nr,Quay,4,5,0\n",
        {"qp": 3.5, "rp": 4, "rq": 5},
    ),
    "a note below": (",1,2,3\n1,0,2.5,0\n2,0,0,-1\n3,6.6e-05,0,0\n,,,\n,,,in km\n", RING),
    "a time in a matrix": (",p,q,r\np,0,1:30,0\nq,0,0,2\nr,3,0,0\n", {"pq": None, "qr": 2, "rp": 3}),
    "sheet": (workbook(M=[[None, "p", "q"], ["p", 0, 0.1 + 0.7], ["q", 3, 0]]), {"pq": 0.1 + 0.7, "qp": 3}),
    "counts over a matrix": ("3 3\n0 2.5 0\n0 0 -1\n6.6e-05 0 0\n", RING),
    "JSON matrix": ("[[0, 4, null], [0, 0, 2.5], [9, 0, 0]]", {"01": 4, "12": 2.5, "20": 9}),
    "JSON lists": ("[[[1, 7], [2, 0.5]], [2], []]", {"01": 7, "02": 0.5, "12": None}),
    "brackets": ("p: q(7) r(.5)\nq: r(0)\n", LISTS),
    "pairs": ("p: [(q, 7), (r, 5e-1)]\nq: [(r, 0)]\n", LISTS),
    "dictionaries": ("p: {q: 7, r: 0.5}\nq: {r: 0}\n", LISTS),
    "words": ("p: q 7 r 0.5\nq: r 0\nr:\n", LISTS),
    "words and commas": ("p: q 7, r 0.5\nq: r 0\nr:\n", LISTS),
    "some weights": ("p: q, r=2\nq: r\n", {"pq": None, "pr": 2, "qr": None}),
    "bare pairs": ("p\tq,7\tr,0.5\nq\tr,0\nr\n", LISTS),
    "multiline": ("p 2\nq {'weight': 7}\nr {'weight': np.float64(0.5)}\nq 1\nr {'weight': 0}\n", LISTS),
    "LGL": ("# p\nq 7\nr 0.5\n# q\nr 0\n", LISTS),
    "METIS": ("3 2 1\n2 7\n1 7 3 8\n2 8\n", {"12": 7, "21": 7, "23": 8, "32": 8}),
}


@pytest.mark.parametrize("kind", WEIGHTED)
def test_weights_are_read(kind):
    content, weights = WEIGHTED[kind]
    assert values(read(content)) == weights


@pytest.mark.parametrize(
    "text", ["0 1 0\n0 0 1.0\n1 0 0\n", "[[0,1,0],[0,0,1],[1,0,0]]", "p: q r\nq: r\n", "# p\nq\n"]
)
def test_no_weights_give_no_column(text):
    assert not read(text).edge_columns


def test_relations_and_edge_labels_are_columns():
    assert values(read("p pd q r\nq pp r\n", "g.sif"), "relation") == {"pq": "pd", "pr": "pd", "qr": "pp"}
    assert values(read("1 A\n2 B\n#\n1 2 by sea\n2 1\n"), "label") == {"12": "by sea", "21": None}


def test_weighted_matrices_survive_writing():
    for seed in range(40):
        rng = random.Random(seed)
        graph = Digraph.from_edges(
            [(f"v{u}", f"v{v}") for u, v in nx.gnm_random_graph(5, 9, seed, True).edges]
        )
        km = [
            rng.uniform(-9, 9) * 10.0 ** rng.randint(-30, 30) if seed % 2 else rng.randint(2, 99)
            for _ in range(9)
        ]
        graph = replace(graph, edge_columns=Columns.from_lists({"km": km, "name": ["x"] * 9}))
        assert values(read(graph_bytes(graph, "matrix"))) == values(graph, "km")
        assert FORMATS["matrix"].unwritten(graph) == ["name"]


@pytest.mark.parametrize(
    "columns", [{"weight": [2, 0, 3]}, {"weight": [2, None, 3]}, {"a": [2, 3, 4], "b": [5, 6, 7]}]
)
def test_a_matrix_keeps_its_edges_where_it_cannot_hold_their_values(columns):
    graph = replace(Digraph.from_edges(NUMBERS), edge_columns=Columns.from_lists(columns))
    back = read(graph_bytes(graph, "matrix"))
    assert (back.edges, list(back.edge_columns), FORMATS["matrix"].unwritten(graph)) == (
        NUMBERS,
        [],
        list(columns),
    )


@pytest.mark.parametrize("joiner", ":|")
def test_lists_with_another_delimiter(joiner):
    assert read("1:2:3\n2:3\n3:1\n".replace(":", joiner), "g.adjlist").edges == [
        ("1", "2"),
        ("1", "3"),
        *NUMBERS[1:],
    ]


def test_unusual_metis():
    graph = read("3 2 111 2 % sizes too\n1 5 6 2 0.5\n\n1 7 8 1 0.5 3 2\n\n  % last\n2 9 0 2 2\n", "g.graph")
    assert values(graph) == {"12": 0.5, "21": 0.5, "23": 2, "32": 2}
    assert graph.vertex_columns.records(3)[2] == {"size": 2, "weight 1": 9, "weight 2": 0}


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("g.graph", "5 6\n2 3\n1 3 4\n1 2\n", "METIS lists have 7 entries"),
        ("g.graph", "50 50\n2 50\n1 3\n2 4\n", "cut short"),
        ("g.metis", "4 3\n2\n1 3\n2 9\n3\n", "Line 4 should be the METIS neighbours"),
        ("g.metis", "4 3\n2\n1 3\n1 4\n3\n", "at both its ends"),
        ("g.metis", "3 2 1\n2 7\n1 7 3\n2 8\n", "Line 3 .* weights"),
        ("g.metis", "3 2 7\n2\n1 3\n2\n", "Line 1 .* flags"),
        ("g.lgl", "# p\nq 1\nr far\n# q\nr 2\n", "Line 3"),
        ("g.sif", "p pd q r\nq pd r\nr pd\n", "Line 3 .* relation"),
        ("g.tgf", "1 Rome\n2 Oslo\n#\n1 3\n", "Line 4"),
        ("g.tgf", "1 Rome\n2 Oslo\n", "only #"),
        ("g.g6", "D?\n", "cut short"),
        ("g.txt", "app\n├── web\n│   └── log\n└── db\n", "tree"),
        ("g.txt", "[INFO] app\n[INFO] +- web\n[INFO] \\- db\n", "tree"),
    ],
)
def test_a_damaged_file_is_refused_as_what_it_is(name, text, cause):
    with pytest.raises(GraphError, match=cause):
        read(text, name)


def test_a_table_under_a_comment_of_one_word_is_no_lgl():
    assert read("# roads\n1,2,5\n2,3,6\n3,1,7\n").edges == NUMBERS
