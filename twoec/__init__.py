"""See and solve 2-edge-connectivity problems in directed graphs."""

from twoec.api import blocks, components, dominators, explain_pair, solve, strong_bridges, verify
from twoec.errors import GraphError
from twoec.formats import read_graph, write_graph
from twoec.graph import Digraph
from twoec.solvers.registry import SOLVERS

__all__ = [
    "SOLVERS",
    "Digraph",
    "GraphError",
    "blocks",
    "components",
    "dominators",
    "explain_pair",
    "read_graph",
    "solve",
    "strong_bridges",
    "verify",
    "write_graph",
]
