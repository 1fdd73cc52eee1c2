"""The cheapest path, or pair of edge-disjoint paths, from a vertex to a set of vertices (Suurballe's method)."""

import numpy as np

from twoec.kernels import Ints, kernel

NO_SPANS, NO_PLACES = np.zeros((0, 2, 2), np.int32), np.zeros((0, 3), np.int32)


@kernel
def _sift_up(keys: np.ndarray, items: Ints, hole: int, key: float, item: int) -> None:
    """Put an item into a binary heap, at an empty place or above it. numba's `heapq` takes twice as long."""
    while hole > 1 and keys[hole // 2] > key:
        keys[hole], items[hole], hole = keys[hole // 2], items[hole // 2], hole // 2
    keys[hole], items[hole] = key, item


@kernel
def _drop_least(keys: np.ndarray, items: Ints, size: int) -> None:
    """The heap has the places from 1 to `size`."""
    hole = 1
    while 2 * hole + 1 < size:
        child = 2 * hole + (keys[2 * hole + 1] < keys[2 * hole])
        keys[hole], items[hole], hole = keys[child], items[child], child
    if 2 * hole < size:
        keys[hole], items[hole], hole = keys[2 * hole], items[2 * hole], 2 * hole
    _sift_up(keys, items, hole, keys[size], np.int64(items[size]))


@kernel
def route(
    start: Ints,
    neighbour: Ints,
    edge: Ints,
    tail: Ints,
    cost: np.ndarray,
    rank: Ints,
    source: int,
    first_goal: int,
    end_goal: int,
    count: int,
    spans: Ints,
    places: Ints,
    limit: float,
    reals: np.ndarray,
    numbers: Ints,
) -> tuple[float, Ints, Ints, np.ndarray]:
    """`count` paths (1 or 2) from `source` to vertices whose rank is from `first_goal` to below `end_goal`.

    Both paths may use an edge whose failure parts the pair at `places`: see `survival.closures`. With no
    `places` they share none.

    Returns their cost, their edges, the vertices that the search settled, and a potential for each of those.
    The paths stay the cheapest, at the same cost, if each edge's cost is cut to the fall in potential along it.
    The cost is infinite if there are no such paths, or if one search has to go as far as `limit`.

    `reals` and `numbers` have two rows of n zeros, and are left so. With them a short search takes little time.
    """
    distance, potential, via, first_via = reals[0], reals[1], numbers[0], numbers[1]
    # `via` and `first_via` hold 1 + the edge by which the search, and the first path, came to a vertex.
    # Where the search came back along the first path from u, `via` holds -1 - u.
    settled, edges, total = [source], [0][:0], 0.0
    keys, items = np.empty(len(edge) + len(via) + 2), np.empty(len(edge) + len(via) + 2, np.int32)
    for path in range(count):
        reached, done, goal = [source], [source][:0], -1
        keys[1], items[1], waiting = 0.0, source, np.int64(1)
        while waiting:
            far, u = keys[1], np.int64(items[1])
            _drop_least(keys, items, waiting)
            waiting -= 1
            if far > distance[u]:
                continue
            if first_goal <= rank[u] < end_goal:
                goal = u
                break
            done.append(u)
            # The extra slot before u's own edges stands for going back along the first path.
            for slot in range(start[u] - (first_via[u] > 0), start[u + 1]):
                if slot < start[u]:
                    e = first_via[u] - 1
                    v, further = np.int64(tail[e]), far
                else:
                    e, v = edge[slot], np.int64(neighbour[slot])
                    if first_via[v] == e + 1:
                        is_shared = False
                        for d in range(len(places)):
                            first, end = spans[e, d, 0], spans[e, d, 1]
                            holds_one = first <= places[d, 0] < end or first <= places[d, 1] < end
                            is_shared |= holds_one and not first <= places[d, 2] < end
                        if not is_shared:
                            continue
                    further = far + max(0.0, cost[e] - (potential[u] - potential[v]))
                if further < limit and v != source and (via[v] == 0 or further < distance[v]):
                    if via[v] == 0:
                        reached.append(v)
                    distance[v], via[v] = further, e + 1 if slot >= start[u] else -u - 1
                    waiting += 1
                    _sift_up(keys, items, waiting, further, v)
        for u in done:
            gain = distance[goal] - distance[u] if goal >= 0 else 1.0
            if potential[u] == 0 and gain > 0 and u != source:
                settled.append(u)
            potential[u] += gain
        v = goal
        while v >= 0 and v != source:
            if via[v] < 0:
                v = -via[v] - 1
                first_via[v] = 0
            else:
                if path == 0:
                    first_via[v] = via[v]
                    edges.append(v)
                elif first_via[v] != via[v]:
                    edges.append(-via[v])
                v = tail[via[v] - 1]
        for v in reached:
            distance[v], via[v] = 0.0, 0
        if goal < 0:
            total = np.inf
            break
    # An entry of `edges` is a vertex of the first path, or an edge of the second with its bits inverted.
    used, size = np.empty(len(edges), np.int32), 0
    for entry in edges:
        e = first_via[entry] - 1 if entry >= 0 else ~entry
        if entry >= 0:
            first_via[entry] = 0
        if e >= 0:
            used[size], size, total = e, size + 1, total + cost[e]
    vertices, heights = np.empty(len(settled), np.int32), np.empty(len(settled))
    for i, v in enumerate(settled):
        vertices[i], heights[i], potential[v] = v, potential[v], 0.0
    return total, used[:size], vertices, heights
