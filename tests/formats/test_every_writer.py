"""Whatever networkx, igraph, scipy or pandas writes is read as the same graph, refused, or said to be in doubt."""

import json
import random
from collections import Counter

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from tests.formats.helpers import read, said
from twoec import GraphError


def as_text(convert):
    return lambda graph, path: path.write_text(convert(graph), "utf-8")


def as_json(convert):
    return as_text(lambda graph: json.dumps(convert(graph)))


def by_igraph(method, **options):
    def write(graph, path):
        theirs = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
        theirs.vs["name"] = list(map(str, theirs.vs["name"]))
        getattr(theirs, method)(str(path), **options)

    return write


def sparse(graph):
    return nx.to_scipy_sparse_array(graph, dtype=float)


def opened(save):
    """For writers that would add a suffix of their own to a name."""

    def write(graph, path):
        with path.open("wb") as file:
            save(graph, file)

    return write


def by_pandas(frame_of, method, **options):
    return opened(lambda graph, file: getattr(frame_of(graph), method)(file, **options))


def printed(frame_of, method, **options):
    return as_text(lambda graph: getattr(frame_of(graph), method)(**options))


WRITERS = {
    "adjlist.adjlist": nx.write_adjlist,
    "adjlist with commas.adjlist": lambda graph, path: nx.write_adjlist(graph, path, delimiter=","),
    "multiline.adjlist": nx.write_multiline_adjlist,
    "edgelist.edgelist": nx.write_edgelist,
    "edgelist without data.edgelist": lambda graph, path: nx.write_edgelist(graph, path, data=False),
    "edgelist with commas.csv": lambda graph, path: nx.write_edgelist(
        graph, path, delimiter=",", data=["weight"]
    ),
    "weighted.edgelist": nx.write_weighted_edgelist,
    "gexf.gexf": nx.write_gexf,
    "gml.gml": nx.write_gml,
    "graphml.graphml": nx.write_graphml_xml,
    "pajek.net": nx.write_pajek,
    "dot.dot": nx.nx_agraph.write_dot,
    "graph6.g6": nx.write_graph6,
    "bare graph6.g6": lambda graph, path: nx.write_graph6(graph, path, header=False),
    "sparse6.s6": nx.write_sparse6,
    "bare sparse6.s6": lambda graph, path: nx.write_sparse6(graph, path, header=False),
    "network text.txt": as_text(lambda graph: "\n".join(nx.generate_network_text(graph))),
    "latex.tex": as_text(nx.to_latex),
    "node-link.json": as_json(lambda graph: nx.node_link_data(graph, edges="edges")),
    "adjacency.json": as_json(nx.adjacency_data),
    "cytoscape.cyjs": as_json(nx.cytoscape_data),
    "lists.json": as_json(nx.to_dict_of_lists),
    "dicts.json": as_json(nx.to_dict_of_dicts),
    "igraph adjacency.adj": by_igraph("write_adjacency"),
    "igraph dimacs.dimacs": by_igraph("write_dimacs", source=0, target=1, capacity="weight"),
    **{
        f"igraph {kind}.{kind}": by_igraph(f"write_{kind}")
        for kind in [
            "dot",
            "edgelist",
            "gml",
            "graphml",
            "graphmlz",
            "leda",
            "lgl",
            "ncol",
            "pajek",
            "pickle",
            "picklez",
        ]
    },
    "igraph unweighted.lgl": by_igraph("write_lgl", weights=None),
    "igraph svg.svg": by_igraph("write_svg", layout="circle"),
    "mmwrite.mtx": opened(lambda graph, file: scipy.io.mmwrite(file, sparse(graph))),
    "dense mmwrite.mtx": opened(lambda graph, file: scipy.io.mmwrite(file, sparse(graph).toarray())),
    "hb_write.rua": lambda graph, path: scipy.io.hb_write(str(path), scipy.sparse.csc_matrix(sparse(graph))),
    "savemat.mat": opened(lambda graph, file: scipy.io.savemat(file, {"A": sparse(graph)})),
    "save_npz.npz": opened(lambda graph, file: scipy.sparse.save_npz(file, sparse(graph))),
    "savetxt.txt": lambda graph, path: np.savetxt(path, sparse(graph).toarray()),
}
for shape, frame_of in (("edges", nx.to_pandas_edgelist), ("matrix", nx.to_pandas_adjacency)):
    for index in (True, False):
        WRITERS[f"{shape} {index=}.xlsx"] = by_pandas(frame_of, "to_excel", index=index, engine="openpyxl")
        for header in (True, False):
            for method, suffix, extra in (
                ("to_csv", "csv", {}),
                ("to_csv", "tsv", {"sep": "\t"}),
                ("to_string", "txt", {}),
            ):
                WRITERS[f"{shape} {index=} {header=}.{suffix}"] = printed(
                    frame_of, method, index=index, header=header, **extra
                )
    for orient in ("columns", "index", "records", "split", "table", "values"):
        WRITERS[f"{shape} by {orient}.json"] = printed(frame_of, "to_json", orient=orient)
    WRITERS[f"{shape}.jsonl"] = printed(frame_of, "to_json", orient="records", lines=True)
    WRITERS[f"{shape}.html"] = printed(frame_of, "to_html")
    WRITERS[f"{shape}.tex"] = printed(frame_of, "to_latex")
WRITERS["edges.xml"] = printed(nx.to_pandas_edgelist, "to_xml", parser="etree")
for kind in ("parquet", "feather", "pickle", "stata", "orc"):
    WRITERS[f"edges.{kind}"] = by_pandas(nx.to_pandas_edgelist, f"to_{kind}")

NEVER_READ = (
    "leda",
    "pickle",
    "svg",
    "tex",
    ".rua",
    ".mat",
    ".npz",
    ".html",
    ".xml",
    ".parquet",
    ".feather",
    ".stata",
    ".orc",
    "matrix by",
    "matrix.jsonl",
)
NAMINGS = [
    lambda v: v,
    lambda v: v + 1,
    lambda v: "abcdefghijklmnop"[v],
    lambda v: f"city{v}x",
    lambda v: 7 * v + 100,
]


def random_graph(rng, directed):
    n = rng.randint(3, 14)
    graph = nx.gnm_random_graph(n, rng.randint(n - 1, 3 * n), rng.randrange(10**6), directed=directed)
    nx.set_edge_attributes(graph, {edge: rng.randint(1, 9) for edge in graph.edges}, "weight")
    return nx.relabel_nodes(graph, rng.choice(NAMINGS))


def is_same(found, graph):
    """Formats number their vertices in their own ways, and some cannot hold one without edges."""
    wanted = nx.DiGraph(graph.to_directed().edges)
    return found.n <= len(graph) and nx.is_isomorphic(nx.DiGraph(found.edges), wanted)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("writer", WRITERS)
def test_never_silently_another_graph(writer, tmp_path):
    rng, outcomes = random.Random(writer), Counter()
    for _ in range(2 if writer.endswith(".dot") else 6 if any(kind in writer for kind in NEVER_READ) else 25):
        graph = random_graph(rng, directed=not writer.endswith("6"))
        WRITERS[writer](graph, path := tmp_path / "written")
        for name in (writer, "g.txt"):
            try:
                found = read(path.read_bytes(), name)
            except GraphError:
                outcomes["refused"] += 1
                continue
            assert is_same(found, graph), (name, path.read_bytes(), said(found))
            outcomes["same"] += 1
    is_readable = not any(kind in writer for kind in NEVER_READ) and "index=True header=False" not in writer
    assert not is_readable or outcomes["same"] >= 0.8 * outcomes.total(), outcomes
