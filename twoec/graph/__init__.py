"""Digraphs: `Arcs` for the algorithms, and `Digraph`, which adds what a user knows about them."""

from twoec.graph.arcs import Adjacency, Arcs, Partition
from twoec.graph.columns import Columns
from twoec.graph.digraph import Digraph, Label, Pair, as_digraph

__all__ = ["Adjacency", "Arcs", "Columns", "Digraph", "Label", "Pair", "Partition", "as_digraph"]
