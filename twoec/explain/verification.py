"""Whether a subgraph solves 2EC-B, 2EC-C or 2EC-B-C."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from twoec.explain.faults import split_pair
from twoec.graph import Digraph, Pair
from twoec.kernels import Mask
from twoec.problems import PROBLEMS
from twoec.structure.connectivity import blocks, components


@dataclass(frozen=True)
class Verdict:
    ok: bool
    reason: str

    def __bool__(self) -> bool:
        return self.ok


def verify_pairs(graph: Digraph, pairs: Iterable[Pair], problem: str) -> Verdict:
    unused: dict[Pair, list[int]] = defaultdict(list)
    for edge, pair in enumerate(graph.edges):
        unused[pair].append(edge)
    kept = np.zeros(graph.m, np.bool_)
    for tail, head in pairs:
        if (tail, head) not in unused:
            return Verdict(False, f"{tail} → {head} is not an edge of the graph.")
        if not unused[tail, head]:
            return Verdict(False, f"{tail} → {head} is listed more often than the graph has it.")
        kept[unused[tail, head].pop()] = True
    return verify_mask(graph, kept, problem)


def verify_mask(graph: Digraph, kept: Mask, problem: str) -> Verdict:
    subgraph = graph.arcs.only(kept)
    strong = subgraph.strong_components()
    if strong.limit > 1:
        # Component 0 is a sink, so nothing in it reaches any other.
        u, v = int((strong.of == 0).argmax()), int((strong.of != 0).argmax())
        return Verdict(
            False, f"The subgraph is not strongly connected: {graph.name(u)} cannot reach {graph.name(v)}."
        )
    for letter, noun, classes_of in (("B", "block", blocks), ("C", "component", components)):
        if letter in problem and (pair := split_pair(classes_of(graph.arcs), classes_of(subgraph))):
            u, v = pair
            return Verdict(
                False,
                f"{graph.name(u)} and {graph.name(v)} share a {noun} in the graph but not in the subgraph.",
            )
    return Verdict(True, f"The subgraph is strongly connected and keeps the {PROBLEMS[problem].keeps}.")
