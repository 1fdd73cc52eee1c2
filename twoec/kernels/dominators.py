"""Dominators and two independent spanning trees, from one semidominator pass.

This is the simple Lengauer-Tarjan algorithm, O(m log n) on every input. Semi-NCA is a little faster on
most graphs but quadratic on some, and it does not find the relative dominators that the trees need.
"""

import numpy as np

from twoec.kernels import Index, Ints, kernel


@kernel
def depth_first(start: Ints, neighbour: Ints, edge: Ints, roots: Ints) -> tuple[Ints, Ints, Ints, Ints, Ints]:
    """Preorder from each root in turn: the vertices in order, and each vertex's rank (-1 if unreached).

    Then, by rank: the parent's rank and the edge from it, both -1 at a root, and the highest rank that an
    edge leads to.
    """
    n = len(start) - 1
    rank = np.full(n, -1, np.int32)
    order = np.empty(n, np.int32)
    parent = np.empty(n, np.int32)
    parent_edge = np.empty(n, np.int32)
    reach = np.empty(n, np.int32)
    cursor = np.empty(n, np.int32)
    ends = np.empty(n, np.int32)
    count = 0
    for root in roots:
        at = count
        rank[root], order[at], parent[at], parent_edge[at] = at, root, -1, -1
        cursor[at], ends[at], reach[at] = start[root], start[root + 1], 0
        count += 1
        while at >= 0:
            slot, end, highest = cursor[at], ends[at], reach[at]
            while slot < end:
                w = Index(neighbour[Index(slot)])
                highest = max(highest, rank[w])
                slot += 1
                if rank[w] < 0:
                    old, new = Index(at), Index(count)
                    cursor[old], ends[old], reach[old] = slot, end, new
                    rank[w], order[new], parent[new], parent_edge[new] = new, w, at, edge[Index(slot - 1)]
                    at, slot, end, highest = count, start[w], start[w + 1], np.int32(0)
                    count += 1
            reach[Index(at)] = highest
            at = parent[Index(at)]
    return order[:count], rank, parent[:count], parent_edge[:count], reach[:count]


@kernel
def semidominators(
    start: Ints,
    neighbour: Ints,
    edge: Ints,
    order: Ints,
    rank: Ints,
    parent: Ints,
    parent_edge: Ints,
    reach: Ints,
) -> tuple[Ints, Ints, Ints]:
    """By rank: the semidominator s(v), the entering edge g(v) that achieves it, and r(v).

    The adjacency lists hold entering edges. r(v) has the smallest semidominator on the tree path
    (s(v), v]. On ties g(v) is the earliest listed edge, and the DFS edge only when no other will do,
    which is exactly when that edge is a bridge.
    """
    count = len(order)
    semi = np.empty(count, np.int32)
    semi_edge = np.empty(count, np.int32)
    relative = np.empty(count, np.int32)
    # The link-eval forest holds every rank above w. lowest[v] is the smallest semidominator on the
    # compressed path (ancestor[v], v], and holder[v] the vertex that has it.
    ancestor = np.empty(count, np.int32)
    lowest = np.empty(count, np.int32)
    holder = np.empty(count, np.int32)
    bucket = np.empty(count, np.int32)
    next_in_bucket = np.empty(count, np.int32)
    path = np.empty(count, np.int32)
    # s(v) has an edge to rank v or beyond, so semi[v] starts as the first rank that has one. Once an edge
    # achieves that, the others need no look, and in a dense graph those are nearly all.
    first = 0
    for v in range(count):
        while first < v and reach[first] < v:
            first += 1
        ancestor[v], lowest[v], holder[v], bucket[v], semi[v] = parent[v], v, v, -1, first

    def compress(v: int, w: int) -> tuple[int, int]:
        depth = 0
        while ancestor[v] > w:
            path[depth] = v
            depth += 1
            v = Index(ancestor[v])
        least, its_holder, top = lowest[v], holder[v], ancestor[v]
        while depth > 0:
            depth -= 1
            below = Index(path[depth])
            own, own_holder = lowest[below], holder[below]
            least, its_holder = min(least, own), its_holder if least < own else own_holder
            lowest[below], holder[below], ancestor[below] = least, its_holder, top
        return least, its_holder

    for w in range(count - 1, -1, -1):
        v = bucket[w]
        while v >= 0:
            relative[v] = compress(Index(v), w)[1]
            v = next_in_bucket[v]
        best, best_edge, tree_edge, floor = w, parent_edge[w], parent_edge[w], semi[w]
        if parent[w] >= 0:
            for slot in range(start[Index(order[w])], start[Index(order[w]) + 1]):
                v, e = rank[Index(neighbour[Index(slot)])], edge[Index(slot)]
                if v < 0 or e == tree_edge:
                    continue
                # Ranks up to w are not linked yet: their ancestor is below w and their lowest is their own.
                least = compress(Index(v), w)[0]
                best, best_edge = min(best, least), e if least < best else best_edge
                if best == floor:
                    break
            best = min(best, parent[w])
            next_in_bucket[w], bucket[best] = bucket[best], w
        semi[w], lowest[w], semi_edge[w] = best, best, best_edge
    return semi, semi_edge, relative


@kernel
def dominators_and_trees(
    n: int, order: Ints, parent_edge: Ints, semi: Ints, semi_edge: Ints, relative: Ints
) -> tuple[Ints, Ints, Ints]:
    """By vertex: the immediate dominator and the entering edges in the trees B and R (-1 at a root).

    The colouring is Georgiadis and Tarjan's: v is blue if s(r(v)) = s(v) or r(v) is red. A blue vertex
    takes g(v) in B and its DFS edge in R, and a red one the opposite.
    """
    idom = np.full(n, -1, np.int32)
    blue_edge = np.full(n, -1, np.int32)
    red_edge = np.full(n, -1, np.int32)
    is_blue = np.empty(len(order), np.int32)
    for w in range(len(order)):
        if parent_edge[w] < 0:
            continue
        v, r = Index(order[w]), Index(relative[w])
        if semi[r] == semi[w]:
            idom[v], is_blue[w] = order[semi[w]], 1
        else:
            idom[v], is_blue[w] = idom[order[r]], 1 - is_blue[r]
        if is_blue[w]:
            blue_edge[v], red_edge[v] = semi_edge[w], parent_edge[w]
        else:
            blue_edge[v], red_edge[v] = parent_edge[w], semi_edge[w]
    return idom, blue_edge, red_edge
