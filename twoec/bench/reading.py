"""Getting graphs in and out: large files beside pandas, other formats beside igraph, networkx, and workbooks."""

import gzip
import io
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from twoec.bench.measure import paired
from twoec.formats import graph_bytes, read_graph
from twoec.formats.labels import edge_lines, numerals
from twoec.graph import Columns, Digraph, generators

EDGES = (450_000, 4_500_000)
WEIGHTED_EDGES = 2_000_000
EDGES_BESIDE_IGRAPH = 100_000
IGRAPH_FILES = ("graphml", "gml", "net", "dimacs", "lgl", "ncol")

# In a process of its own, since pyarrow's memory is hidden from tracemalloc. Linux only.
_PEAK = """import re, sys, pyarrow.csv, pyarrow.compute, twoec.formats
def status(name):
    return 1024 * int(re.search(name + r":\\s*(\\d+)", open("/proc/self/status").read())[1])
twoec.formats.read_bytes(b"1 2\\n" * 200_000)
before = status("VmRSS")
twoec.read_graph(sys.argv[1])
print(status("VmHWM") - before)"""


def _peak_bytes(path: Path) -> int | None:
    child = subprocess.run([sys.executable, "-c", _PEAK, str(path)], capture_output=True, check=False)
    return int(child.stdout) if child.returncode == 0 else None


def _files() -> Iterator[tuple[str, bytes, int, dict[str, Any]]]:
    """Each file's name, content and number of edges, and the options with which pandas reads it."""
    import pandas as pd

    for edges in EDGES:
        graph = generators.with_edges("web", edges)
        text = f"# Nodes: {graph.n} Edges: {graph.m}\n# FromNodeId\tToNodeId\n".encode()
        text += edge_lines(graph, numerals(graph.n, 0), "{}\t{}\n")
        options = {"sep": "\t", "comment": "#", "header": None}
        yield "snap.txt", text, graph.m, options
        yield "snap.txt.gz", gzip.compress(text, 1), graph.m, options
    graph = generators.with_edges("web", WEIGHTED_EDGES)
    weights = np.random.default_rng(0).uniform(0, 1000, graph.m).round(3)
    table = pd.DataFrame({"source": graph.arcs.tail, "target": graph.arcs.head, "weight": weights})
    yield "weighted.csv", table.to_csv(index=False).encode(), graph.m, {}


def _row(path: Path, edges: int, rival: str, read: Callable[[], object]) -> dict[str, Any]:
    read_graph(path)
    seconds, ratio = paired(partial(read_graph, path), read, budget=6)
    peak = _peak_bytes(path)
    return {
        "file": path.name,
        "edges": edges,
        "seconds": seconds,
        f"times_{rival}": ratio,
        "nanoseconds_an_edge": 1e9 * seconds / edges,
        "bytes_an_edge": peak and peak / edges,
    }


def _beside_igraph(folder: Path) -> Iterator[dict[str, Any]]:
    """igraph writes the files, each with as many of the columns as it can hold."""
    import igraph

    graph, rng = generators.with_edges("road", EDGES_BESIDE_IGRAPH), np.random.default_rng(0)
    copy = igraph.Graph(graph.n, np.column_stack(graph.arcs[1:]), directed=True)
    copy.vs["name"] = [f"v{v}" for v in range(graph.n)]
    copy.es["weight"] = rng.uniform(1, 1000, graph.m).round(3).tolist()
    copy.es["street"] = [f"Street {number}" for number in rng.integers(5000, size=graph.m)]
    for suffix in IGRAPH_FILES:
        path = folder / f"roads.{suffix}"
        copy.write(
            str(path), **({"source": 0, "target": 1, "capacity": "weight"} if suffix == "dimacs" else {})
        )
        yield _row(path, graph.m, "igraph", partial(igraph.read, str(path)))


def _converting() -> Iterator[dict[str, Any]]:
    """A networkx graph with a weight, beside networkx's own copy of it; and its workbook, beside pandas's."""
    import networkx as nx

    graph = generators.with_edges("road", EDGES_BESIDE_IGRAPH)
    weights = np.random.default_rng(0).uniform(1, 1000, graph.m).round(3)
    graph = replace(graph, edge_columns=Columns({"weight": weights}))
    theirs = graph.to_networkx()
    frame = nx.to_pandas_edgelist(theirs)
    for name, ours, rival, call in (
        ("from networkx", partial(Digraph.from_edges, theirs), "networkx", theirs.copy),
        (
            "writing .xlsx",
            partial(graph_bytes, graph, "xlsx"),
            "pandas",
            lambda: frame.to_excel(io.BytesIO()),
        ),
    ):
        seconds, ratio = paired(ours, call, budget=1)
        yield {"file": name, "edges": graph.m, "seconds": seconds, f"times_{rival}": ratio}


def measure() -> list[dict[str, Any]]:
    import pandas as pd

    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, data, edges, options in _files():
            path = Path(folder) / name
            path.write_bytes(data)
            rows.append(_row(path, edges, "pandas", partial(pd.read_csv, path, **options)))
        return [*rows, *(_beside_igraph(Path(folder)) if find_spec("igraph") else ()), *_converting()]
