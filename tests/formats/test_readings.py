"""Files that would pass for an edge list, or for another graph than they hold."""

import pickle
import random
from contextlib import suppress
from itertools import permutations

import networkx as nx
import pytest

from tests.formats.helpers import read
from tests.formats.test_bad_input import damaged
from twoec import GraphError, read_graph
from twoec.formats import READABLE, preview_table
from twoec.formats.readings import AmbiguousFile
from twoec.formats.text import limits

YED = '<graphml><graph edgedefault="directed">{}</graph></graphml>'.format(
    "".join(
        f'<edge source="{u}" target="{v}"><data key="g"><y:Arrows source="{at_u}" target="{at_v}"/></data></edge>'
        for u, v, at_u, at_v in [
            ("p", "q", "delta", "delta"),
            ("q", "r", "delta", "none"),
            ("r", "s", "none", "none"),
            ("s", "p", "none", "delta"),
        ]
    )
)
GML_NODES = 'node [ id 0 label "p" ] node [ id 1 label "q" ] node [ id 2 label "r" ]'
TNTP = "<NUMBER OF NODES> 4\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n~ a b c ;\n\t1\t2\t9\t;\n\t2\t3\t9;\n"
KINDS = {
    "yEd's arrowheads": (YED, "pq qp rq rs sr sp"),
    "graphonline": (
        '<graphml><graph><edge source="p" target="q" isDirect="false"/></graph></graphml>',
        "pq qp",
    ),
    "foreign elements": (
        '<graphml><graph><edge source="p" target="q"><data key="k"><x:edge source="y" '
        'target="z"/><x:graph/></data></edge></graph></graphml>',
        "pq",
    ),
    "mixed GML": (
        f"graph [ {GML_NODES} edge [ source 0 target 1 directed 1 ] edge [ source 1 target 2 ] ]",
        "pq qr rq",
    ),
    "yEd's GML": (
        f'graph [ directed 1 {GML_NODES} edge [ source 0 target 1 graphics [ sourceArrow "standard" ] ] ]',
        "qp",
    ),
    "a late Type": ("Source,Target,Type\n" + "p,q,Directed\n" * 30_000 + "q,r,Undirected\n", "pq qr rq"),
    "a column of truths": ("from,to,directed\np,q,TRUE\nq,r,FALSE\n", "pq qr rq"),
    "JSON by edge": (
        '{"directed": false, "links": [{"source": "p", "target": "q", "directed": true}, {"source": '
        '"q", "target": "r"}]}',
        "pq qr rq",
    ),
    "graphology": ('{"edges": [{"source": "p", "target": "q", "undirected": true}]}', "pq qp"),
    "vis.js": (
        '{"edges": [{"from": "p", "to": "q", "arrows": "from"}, {"from": "q", "to": "r", "arrows": '
        '{"to": true, "from": {"enabled": true}}}]}',
        "qp qr rq",
    ),
    "invisible": ("digraph { p -> q; edge [style=invis]; q -> r }", "pq"),
    "arrows in a DOT graph": ("graph { p -- q [dir=forward]; q -- r }", "pq qr rq"),
    "colons": ("p: q r\nq: r\nr:\n", "pq pr qr"),
    "colons and brackets": ("3 3\np: [q, r]\nq: [r]\nr: []\n", "pq pr qr"),
    "tight colons": ("1:2,3\n2:3\n3:\n", "12 13 23"),
    "weights in brackets": ("1: 2(7) 3(8)\n2: (3, 9)\n", "12 13 23"),
    "weights after spaces": ("p: q 7, r 8\nq: r 9\nr:\n", "pq pr qr"),
    "arrow lists": ("p -> q r", "pq pr"),
    "numbered arrow lists": ("1 -> 2 3\n2 -> 3\n3 -> 1\n", "12 13 23 31"),
    "arrows and commas": ("1 -> 2, 3\n", "12 13"),
    "linked lists": ("1 -> 2 -> 3 -> NULL\n2 -> 3 -> NULL\n3 -> NULL\n", "12 13 23"),
    "networkx's lists": ("#x.py\n# GMT today\n# \n1 2 3\n2 3 1\n3 1 2\n", "12 13 23 21 31 32"),
    "multiline lists": ("1 2\n2 {}\n3 {'w': 1}\n2 0\n3 1\n1 {}\n", "12 13 31"),
    "METIS": ("% c\n4 3 1\n2 7\n1 7 3 8\n2 8 4 9\n3 9\n", "12 21 23 32 34 43"),
    "PACE": ("3 3 0\n2 3\n\n1\n", "12 13 31"),
    "PACE pairs": ("p tw 3 2\n1 2\n2 3\n", "12 21 23 32"),
    "LGL": ("# p\nq\nr\n# q\nr\n", "pq pr qr"),
    "successor arrays": ("[[1, 2], [], [0]]", "01 02 20"),
    "successors as text": ('[["1", 2.0], [], ["0"]]', "01 02 20"),
    "B before A": ("Link,B,A\n1,2,1\n2,3,2\n", "12 23"),
    "weighted arrays": ("[[[1, 7], [2, 8]], [[2, 9]], [[0, 1.5]]]", "01 02 12 20"),
    "weighted objects": ('{"p": {"q": 3, "r": 1}, "q": [{"to": "r", "w": 2}], "r": {}}', "pq pr qr"),
    "counts": ("7 4\n1 2\n2 3\n3 1\n1 3\n", "12 23 31 13"),
    "counts over weights": ("4 2\n1 2 9\n2 3 9\n", "12 23"),
    "counts on two lines": ("4\n3\n0 1\n1 2\n2 0\n", "01 12 20"),
    "counts over a matrix": ("3 3\n0 1 0\n0 0 1\n1 0 0\n", "12 23 31"),
    "link ids": ("e1 p q\ne2 q r\ne3 r p\n", "pq qr rp"),
    "link ids under a header": ("Link,A,B\n1,1,2\n2,2,3\n3,3,1\n", "12 23 31"),
    "a wide table": ("X,5,p,1,q,2\nX,5,q,2,r,3\nY,6,r,3,p,1\n", "pq qr rp"),
    "a column called source": ("source,from,to\nsurvey,p,q\n", "pq"),
    "a member called Source": ('[{"Source": "survey", "source": "p", "target": "q"}]', "pq"),
    "digraph6": (">>digraph6<<&AO\n", "01"),
    "graph6": (">>graph6<<Bg\n", "01 10 12 21"),
    "sparse6": (">>sparse6<<:Bd\n", "01 10 12 21"),
    "SIF": ("p pd q r\nq pd r\ns\n", "pq pr qr"),
    "TGF": ("p North pole\nq South\n#\np q sails\n", "pq"),
    "TNTP": (TNTP, "12 23"),
    "flat elements": ('[{"data": {"id": "p"}}, {"data": {"id": "e", "source": "p", "target": "q"}}]', "pq"),
    "Pajek with a title": ("Roads\nof 1990\n*Vertices 2\n*Arcs\n1 2\n", "12"),
    "unsigned": ("%%MatrixMarket matrix coordinate unsigned-integer general\n2 2 1\n2 1 7\n", "21"),
    "a weighted matrix": ("[[0, 4, 0], [0, 0, 2.5], [9, 0, 0]]", "01 12 20"),
    "a labelled matrix": ('{"labels": ["p", "q"], "matrix": [[0, 4], [0, 0]]}', "pq"),
    "a fence": ('Here it is:\n\n```json\n{"edges": [["p", "q"]]}\n```\nEnjoy.', "pq"),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_each_kind_gives_its_graph(kind, line_end):
    text, edges = KINDS[kind]
    assert sorted(read(text.replace("\n", line_end), "g.txt").edges) == sorted(map(tuple, edges.split()))


@pytest.mark.parametrize(
    ("kind", "vertices"),
    [
        ("counts", "1234567"),
        ("SIF", "pqrs"),
        ("TNTP", "1234"),
        ("foreign elements", "pq"),
        ("colons and brackets", "pqr"),
    ],
)
def test_vertices_without_edges_are_kept_and_no_others_appear(kind, vertices):
    assert sorted(read(KINDS[kind][0]).labels) == list(vertices)


def test_labels_with_spaces():
    assert read(KINDS["TGF"][0]).names == ["North pole", "South"]
    assert read("Rome: New York\nNew York: Rome, Oslo\n").edges == [
        ("Rome", "New York"),
        ("New York", "Rome"),
        ("New York", "Oslo"),
    ]
    assert read("Rome -> New York\n").edges == [("Rome", "New York")]
    for between, after in ((" ", " {}"), (" ", ""), (" -> ", ""), ("\t", "\t2.5")):
        assert read(f"(0, 0){between}(0, 1){after}\n(0, 1){between}(0, 0){after}\n").labels == [
            "(0, 0)",
            "(0, 1)",
        ]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("1 2 3\n2 3 1\n3 1 2\n", ["--format edgelist", "--format adjlist"]),
        ("p q r\nq r p\nr p q\n", ["--format edgelist", "--format adjlist"]),
        ("1 2 3 4\n2 3\n3 1 4\n4\n", ["--format edgelist", "--format adjlist"]),
        ("ann -> bob cyd\nbob -> ann\n", ["--format edgelist", "--format adjlist"]),
        ("boss,staff\na,b\nb,c\nc,a\n", ["--header", "--no-header"]),
        ("from,to,direction\na,b,1\nb,c,0\nc,a,-1\n", ["--direction none", "--two-way", "--direction 3"]),
        ("from,to,dir\na,b,N\nb,c,E\n", ["--direction none", "--two-way"]),
        ("101,1,2\n102,2,3\n103,3,1\n", ["--columns 2,3", "--columns 1,2"]),
    ],
)
def test_a_tie_is_refused_with_the_option_for_each_reading(text, options):
    with pytest.raises(AmbiguousFile) as refusal:
        read(text)
    assert all(option in str(pickle.loads(pickle.dumps(refusal.value))) for option in options)
    graphs = [read(text, **way.options) for way in refusal.value.readings]
    assert len({tuple(graph.edges) for graph in graphs}) == len(graphs)


def test_a_suffix_chooses_between_readings():
    text = "1 2 3\n2 3 1\n3 1 2\n"
    assert (read(text, "g.edges").m, read(text, "g.adjlist").m) == (3, 6)


@pytest.mark.parametrize("name", ["g.txt", "g.edges"])
def test_a_list_under_counts_that_is_cut_short_is_never_read_as_edges(name):
    with pytest.raises(AmbiguousFile, match="--format counted"):
        read("3 5\n1 2\n2 3\n3 1\n", name)
    with pytest.raises(GraphError, match="declares 5 edges but has 3"):
        read("3 5\n1 2\n2 3\n3 1\n", name, format="counted")


def test_the_sides_of_a_bipartite_file_stay_apart():
    assert read("% bip unweighted\n1 2\n2 1\n").edges == [("left 1", "right 2"), ("left 2", "right 1")]


def test_ordinary_lists_with_weights_and_times_are_never_doubted():
    for seed in range(300):
        rng = random.Random(seed)
        edges = list(nx.gnm_random_graph(n := rng.randint(6, 40), 3 * n, seed, directed=True).edges)
        if seed % 2:
            rng.shuffle(edges)
        attributes = rng.choice([(), (5,), (n,), (5, 10**9)])
        text = "".join(" ".join(map(str, [*edge, *map(rng.randrange, attributes)])) + "\n" for edge in edges)
        graph = read(text)
        assert graph.edges == [(str(u), str(v)) for u, v in edges]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("flowchart BT\n p --> q\n", "Mermaid"),
        ("---\ntitle: x\n---\ngraph LR;p-->q\n", "Mermaid"),
        ("```mermaid\nflowchart\n p --> q\n```\n", "Mermaid"),
        ("c x\np aux sp co 1\nv 1 5 6\n", "coordinates"),
        ("<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n2 : 5.0;\n", "trips"),
        ("| from | to |\n|---|---|\n| p | q |\n", "Markdown table"),
        (">>graph6<<D?\n", "cut short"),
        (">>sparse6<<:~~~~~~~~\n", "20,000,000 vertices"),
        (TNTP.replace("NODES> 4", "NODES> 4000000000"), "20,000,000 vertices"),
    ],
)
def test_what_is_refused_is_named(text, cause):
    with pytest.raises(GraphError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", "北京 上海 广州 甲 乙 深圳"),
        ("big5", "台北 高雄 台中 新竹"),
        ("shift_jis", "東京 大阪 さくら タロウ"),
        ("euc_jp", "東京 大阪 さくら タロウ"),
        ("cp949", "서울 부산 대구 인천"),
        ("cp1251", "Москва Тула Казань Омск"),
        ("cp1253", "Αθήνα Πάτρα Βόλος Χανιά"),
        ("cp1255", "חיפה אילת עכו צפת"),
        ("cp1256", "دمشق حلب بيروت عمان"),
    ],
)
def test_other_scripts_are_detected(encoding, names):
    labels = names.split()
    data = "".join(f"{u} {v}\n" for u, v in permutations(labels, 2)).encode(encoding)
    assert read(data).labels == labels


def test_western_accents_need_no_question():
    assert read("São Conceição\nÅ Höör\n".encode("cp1252")).labels == ["São", "Conceição", "Å", "Höör"]


def test_coordinates_place_a_road_map_north_up(tmp_path):
    (roads := tmp_path / "g.gr").write_text("p sp 2 2\na 1 2 1\na 2 1 1\n")
    (places := tmp_path / "g.co").write_text(
        "p aux sp co 2\nv 2 -73500000 41000000\nv 1 -73400000 41100000\n"
    )
    assert read_graph(roads, coordinates=places).positions.tolist() == [[-73.4, -41.1], [-73.5, -41.0]]
    places.write_text("v 1 5 6\n")
    with pytest.raises(GraphError, match="starting with '2'"):
        read_graph(roads, coordinates=places)


@pytest.mark.parametrize(
    "kind", [kind for kind, (text, _) in KINDS.items() if len(text) < 1000 and "graph {" not in text]
)
def test_damage_raises_only_graph_error(kind):
    rng, sound = random.Random(kind), KINDS[kind][0].encode()
    names = [name for name in READABLE if name != "dot"]
    for _ in range(120):
        data = damaged(sound, rng)
        with suppress(GraphError):
            read(
                data,
                "g" + "".join(READABLE[rng.choice(names)].suffixes[:1]),
                format=rng.choice([None, None, rng.choice(names)]),
            )
        with suppress(GraphError):
            preview_table(data)


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        ("colons", "adjlist"),
        ("multiline lists", "multiline"),
        ("METIS", "metis"),
        ("LGL", "lgl"),
        ("counts", "counted"),
        ("SIF", "sif"),
        ("TNTP", "tntp"),
        ("graph6", "graph6"),
        ("successor arrays", "json-lists"),
        ("a weighted matrix", "json-matrix"),
    ],
)
@pytest.mark.parametrize("limit", ["MAX_EDGES", "MAX_VERTICES"])
def test_the_limits_hold(kind, name, limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(GraphError, match="the limit"):
        read(KINDS[kind][0], format=name)
