"""Reading a large SNAP file, beside pandas.read_csv on the same file."""

import gzip
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

from twoec import generators
from twoec.bench.measure import paired
from twoec.formats import read_graph
from twoec.formats.labels import edge_lines

EDGES = (450_000, 4_500_000)

# In a process of its own, since pyarrow's memory is hidden from tracemalloc. Linux only.
_PEAK = """import re, sys, pyarrow.csv, pyarrow.compute, twoec
def status(name):
    return 1024 * int(re.search(name + r":\\s*(\\d+)", open("/proc/self/status").read())[1])
twoec.formats.read_bytes(b"1 2\\n" * 70_000)
before = status("VmRSS")
twoec.read_graph(sys.argv[1])
print(status("VmHWM") - before)"""


def _peak_bytes(path: Path) -> int | None:
    child = subprocess.run([sys.executable, "-c", _PEAK, str(path)], capture_output=True, check=False)
    return int(child.stdout) if child.returncode == 0 else None


def measure() -> list[dict[str, Any]]:
    import pandas as pd

    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for edges in EDGES:
            graph = generators.with_edges("web", edges)
            text = f"# Nodes: {graph.n} Edges: {graph.m}\n# FromNodeId\tToNodeId\n".encode()
            text += edge_lines(graph, list(map(str, range(graph.n))), "\t")
            for name, data in (("snap.txt", text), ("snap.txt.gz", gzip.compress(text, 1))):
                path = Path(folder) / name
                path.write_bytes(data)
                with_pandas = partial(pd.read_csv, path, sep="\t", comment="#", header=None)
                read_graph(path)
                seconds, ratio = paired(partial(read_graph, path), with_pandas, budget=6)
                peak = _peak_bytes(path)
                rows.append(
                    {
                        "file": name,
                        "edges": graph.m,
                        "seconds": seconds,
                        "times_pandas": ratio,
                        "nanoseconds_an_edge": 1e9 * seconds / graph.m,
                        "bytes_an_edge": peak and peak / graph.m,
                    }
                )
    return rows
