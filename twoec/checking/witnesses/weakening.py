"""What a subgraph gives up: its weak points beside those of the whole graph."""

from typing import NamedTuple

import numpy as np

from twoec.kernels import Ints, Mask
from twoec.structure.failures import failures
from twoec.structure.overview import Structure


class Weakening(NamedTuple):
    """Before is the graph, and after is the subgraph. The fields' names are also those of the commands' output."""

    strong_bridges_before: int
    strong_bridges_after: int
    new_strong_bridges: int
    """Strong bridges of the subgraph that are none in the graph."""
    worst_pairs_before: int
    """The most pairs of vertices that reach each other, and no longer do once a single edge is closed."""
    worst_pairs_after: int

    def sentence(self) -> str:
        before, after, new, parted, parts = self
        if not (before or after):
            return "There is no strong bridge, before or after."
        bridges = f"Strong bridges go from {before:,} to {after:,} ({new:,} new)"
        if before == after and not new:
            bridges = "No new strong bridge appears"
        then = ", as before" if parts == parted else f" where it parted {parted:,}"
        pairs = f"{parts:,} pair{'s' * (parts != 1)} of vertices"
        return f"{bridges}, and the worst closure of one edge parts {pairs}{then}."


def weakening(structure: Structure, kept: Mask, terminals: Ints | None = None) -> Weakening:
    """Compare a graph with the subgraph of its `kept` edges. Neither need be strongly connected.

    A pair that the subgraph has already parted, as by leaving a vertex out, is not counted against a closure.
    With `terminals`, a closure counts only if it parts two of them.
    """
    before, after = (
        structure.edge_failures_among(terminals),
        failures(structure.arcs.only(kept), terminals=terminals),
    )
    is_new = ~np.isin(np.flatnonzero(kept)[after.failed], before.failed)
    return Weakening(
        len(before.failed),
        len(after.failed),
        int(np.count_nonzero(is_new)),
        int(before.pairs_lost.max(initial=0)),
        int(after.pairs_lost.max(initial=0)),
    )
