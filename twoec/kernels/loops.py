"""The loop nesting forest, sums over the subtrees of two forests at once, and where the paths to two leaves part."""

import numpy as np
from numpy.typing import NDArray

from twoec.kernels import Ints, kernel


@kernel
def loop_nesting(start: Ints, neighbour: Ints, order: Ints, rank: Ints, parent: Ints) -> Ints:
    """By vertex: the head of the smallest other loop that holds it, or -1 at a root.

    The loop of u is those of its DFS descendants that reach u through descendants of u. This is Tarjan's
    method. An edge waits until the nearest common ancestor of its ends is reached, so that it is looked at
    once; carrying it upwards instead, as Havlak does, is quadratic on some graphs.
    """
    n = len(order)
    waiting = np.empty(n, np.int32)  # by rank, the first slot of a list that `following` continues
    entering = np.empty(n, np.int32)
    following = np.empty(len(neighbour), np.int32)
    source = np.empty(len(neighbour), np.int32)
    leader = np.empty(n, np.int32)
    path = np.empty(n, np.int32)
    depth = 0
    for x in range(n):
        waiting[x], entering[x], leader[x] = -1, -1, x
        while depth and path[depth - 1] != parent[x]:
            depth -= 1
        path[depth] = x
        depth += 1
        for slot in range(start[order[x]], start[order[x] + 1]):
            y = rank[neighbour[slot]]
            low, high = depth - 1 if y >= x else 0, depth - 1
            while low < high:
                middle = (low + high + 1) >> 1
                low, high = (middle, high) if path[middle] <= y else (low, middle - 1)
            source[slot], following[slot], waiting[path[low]] = x, waiting[path[low]], slot

    def find(v: int) -> int:
        while leader[v] != v:
            leader[v] = leader[leader[v]]
            v = leader[v]
        return v

    header = np.empty(n, np.int32)
    for u in range(n - 1, -1, -1):
        slot = waiting[u]
        while slot >= 0:
            y, later = find(rank[neighbour[slot]]), following[slot]
            following[slot], entering[y] = entering[y], slot
            slot = later
        header[order[u]], path[0], depth = -1, u, 1
        while depth:
            depth -= 1
            slot, entering[path[depth]] = entering[path[depth]], -1
            while slot >= 0:
                x = find(source[slot])
                if x != u:
                    leader[x], header[order[x]], path[depth] = u, order[u], x
                    depth += 1
                slot = following[slot]
    return header


@kernel
def subtree_maxima(order: Ints, parent: Ints, value: Ints) -> Ints:
    """The largest value among each vertex's proper descendants, or 0. `order` lists parents first."""
    below = np.zeros(len(parent), np.int32)
    for i in range(len(order) - 1, -1, -1):
        v = order[i]
        if parent[v] >= 0:
            below[parent[v]] = max(below[parent[v]], below[v], value[v])
    return below


@kernel
def corner_sums(
    n: int, x: Ints, y: Ints, weight: NDArray[np.int64], left_of: Ints, low: Ints, high: Ints
) -> NDArray[np.int64]:
    """For each query, the weights of the points with x < left_of and low <= y < high, by a Fenwick tree.

    Points are sorted by x, and queries by `left_of`. A weight is a row.
    """
    tree = np.zeros((n + 1, weight.shape[1]), np.int64)
    sums = np.zeros((len(left_of), weight.shape[1]), np.int64)
    added = 0
    for q in range(len(left_of)):
        while added < len(x) and x[added] < left_of[q]:
            i = y[added] + 1
            while i <= n:
                for k in range(weight.shape[1]):
                    tree[i, k] += weight[added, k]
                i += i & -i
            added += 1
        for i, sign in ((np.int64(high[q]), 1), (np.int64(low[q]), -1)):
            while i > 0:
                for k in range(weight.shape[1]):
                    sums[q, k] += sign * tree[i, k]
                i -= i & -i
    return sums


@kernel
def branches(
    start: Ints, neighbour: Ints, edge: Ints, parent: Ints, preorder: Ints, place: Ints, size: Ints
) -> Ints:
    """For each edge between two leaves, the highest ancestor of its tail that is no ancestor of its head.

    A loop gets its own vertex. The leaves must be the first `len(start) - 1` nodes of the tree.
    """
    branch = np.empty(len(edge), np.int32)
    path = np.empty(len(parent), np.int32)
    depth = 0
    for u in preorder:
        while depth and path[depth - 1] != parent[u]:
            depth -= 1
        path[depth] = u
        depth += 1
        if u < len(start) - 1:
            for slot in range(start[u], start[u + 1]):
                target, low, high = place[neighbour[slot]], 0, depth - 1
                while low < high:
                    middle = (low + high) >> 1
                    holds_head = 0 <= target - place[path[middle]] < size[path[middle]]
                    low, high = (middle + 1, high) if holds_head else (low, middle)
                branch[edge[slot]] = path[low]
    return branch
