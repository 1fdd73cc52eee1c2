"""The fewest new edges, between any vertices, that make a digraph 2-edge-connected (Frank, 1992).

A new vertex, the hub, is joined twice each way to every vertex, and those edges are dropped while the vertices stay
in one block. No solution has fewer edges than then leave the hub, or than enter it. Once the two numbers are made
equal, Mader's theorem says that each edge hub → v has an edge u → hub such that u → v can replace both.
"""

from collections import Counter

import numpy as np

from twoec.graph import Arcs
from twoec.stopping import checkpoint
from twoec.structure.connectivity import blocks


def fewest_pairs(arcs: Arcs) -> list[tuple[int, int]]:
    """A parallel copy is tried last, as many kinds of graph cannot hold one."""
    hub, added = arcs.n, list[tuple[int, int]]()
    if arcs.n < 2:
        return added

    def is_one_block(extra: list[tuple[int, int]], tails: list[int], heads: list[int]) -> bool:
        checkpoint()
        ends = [*extra, *((u, hub) for u in tails), *((hub, v) for v in heads)]
        tail, head = np.array(ends, np.int32).reshape(-1, 2).T
        of = blocks(Arcs(hub + 1, np.append(arcs.tail, tail), np.append(arcs.head, head))).of
        return bool((of[:hub] == of[0]).all())

    tails, heads = 2 * list(range(hub)), 2 * list(range(hub))
    for ends in (tails, heads):
        for v in list(ends):
            ends.remove(v)
            if not is_one_block(added, tails, heads):
                ends.append(v)
    size = max(len(tails), len(heads))
    for ends in (tails, heads):
        ends += [v % hub for v in range(size - len(ends))]
    copies = Counter(zip(arcs.tail.tolist(), arcs.head.tolist(), strict=True))
    while heads:
        v = heads.pop()
        for u in sorted(set(tails) - {v}, key=lambda u: copies[u, v]):
            tails.remove(u)
            if is_one_block([*added, (u, v)], tails, heads):
                added.append((u, v))
                copies[u, v] += 1
                break
            tails.append(u)
    return sorted(added)
