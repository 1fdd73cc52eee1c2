"""See and solve 2-edge-connectivity problems in directed graphs."""

from twoec.errors import GraphError
from twoec.graph import Digraph

__all__ = ["Digraph", "GraphError"]
