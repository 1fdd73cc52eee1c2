"""Zhao, Nagamochi and Ibaraki's 5/3-approximation of the smallest strongly connected spanning subgraph."""

import numpy as np

from twoec.kernels import Ints, kernel

UNUSED = -1
TWO_WAY_TREE = -2


@kernel
def _find(leader: Ints, v: int) -> int:
    while leader[v] != v:
        leader[v] = leader[leader[v]]
        v = leader[v]
    return v


@kernel
def contract_cycles(
    start: Ints, neighbour: Ints, edge: Ints, tail: Ints, head: Ints, first: int
) -> tuple[Ints, int]:
    """For each edge, the number of the contracted cycle that holds it, TWO_WAY_TREE or UNUSED.

    Also returns the number of cycles. Every listed edge must lie within a strongly connected component.

    A depth-first search from `first` contracts cycles of three or more edges. A supervertex is named after its
    highest vertex, and it finishes only when its one way out is an edge back to its parent, so finished
    supervertices hang from the search path as two-way trees.
    """
    n = len(start) - 1
    cycle_of = np.full(len(tail), UNUSED, np.int32)
    leader = np.arange(n, dtype=np.int32)
    down_edge = np.full(n, -1, np.int32)  # the search's edge into a supervertex
    up_edge = np.full(n, -1, np.int32)  # its back edge that reaches highest
    cursor = start.copy()
    rank = np.zeros(n, np.int32)
    finished = np.zeros(n, np.int32)
    path = np.empty(n, np.int32)
    # Edges to finished supervertices wait on one stack; those of u lie above waiting_from[u].
    waiting = np.empty(len(edge), np.int32)
    waiting_from = np.empty(n, np.int32)
    visited = height = cycles = 0

    def offer_back_edge(u: int, e: int) -> None:
        if e >= 0:
            rival = u if up_edge[u] < 0 else _find(leader, np.int64(head[up_edge[u]]))
            if rank[_find(leader, np.int64(head[e]))] < rank[rival]:
                up_edge[u] = e

    for offset in range(n):
        root = (first + offset) % n
        if rank[root]:
            continue
        visited += 1
        depth, path[0], rank[root], waiting_from[root] = 0, root, visited, height
        while depth >= 0:
            v = np.int64(path[depth])
            u = _find(leader, v)
            if cursor[v] < start[v + 1]:
                w, e = np.int64(neighbour[cursor[v]]), edge[cursor[v]]
                cursor[v] += 1
                if rank[w] == 0:
                    visited += 1
                    depth += 1
                    path[depth], rank[w], down_edge[w], waiting_from[w] = w, visited, e, height
                elif finished[_find(leader, w)]:
                    waiting[height] = e
                    height += 1
                else:
                    offer_back_edge(u, e)
                continue
            if v != u:
                depth -= 1
                continue
            if height > waiting_from[u]:
                height -= 1
                closing = waiting[height]
                w = _find(leader, np.int64(head[closing]))
                if w == u or _find(leader, np.int64(tail[down_edge[w]])) == u:
                    continue
            else:
                closing = up_edge[u]
                w = u if closing < 0 else _find(leader, np.int64(head[closing]))
                if w == u or w == _find(leader, np.int64(tail[down_edge[u]])):
                    finished[u] = 1
                    if w != u:
                        cycle_of[closing] = cycle_of[down_edge[u]] = TWO_WAY_TREE
                    depth -= 1
                    continue
            # The cycle takes `closing`, climbs the finished tree to the path, and descends the path to u.
            cycle_of[closing] = cycles
            while finished[w]:
                above = _find(leader, np.int64(head[up_edge[w]]))
                cycle_of[up_edge[w]], cycle_of[down_edge[w]] = cycles, UNUSED
                leader[w] = u
                w = above
            while u != w:
                above = _find(leader, np.int64(tail[down_edge[u]]))
                cycle_of[down_edge[u]] = cycles
                leader[u] = above
                offer_back_edge(above, up_edge[u])
                u = above
            cycles += 1
    return cycle_of, cycles
