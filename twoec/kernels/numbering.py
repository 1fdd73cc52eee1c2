"""The loops that number the vertices of a large file, and look for repeats among its edges."""

import numpy as np

from twoec.kernels import Index, Ints, kernel


@kernel
def renumber(tail: Ints, head: Ints, limit: int) -> Ints:
    """Number the values, all below `limit`, by first appearance, in place. Returns them in that order."""
    place, distinct, count = np.full(limit, -1, np.int32), np.empty(limit, np.int32), 0
    for e in range(len(tail)):
        u, v = tail[e], head[e]
        if place[u] < 0:
            place[u], distinct[count], count = count, u, count + 1
        if place[v] < 0:
            place[v], distinct[count], count = count, v, count + 1
        tail[e], head[e] = place[u], place[v]
    return distinct[:count]


@kernel
def is_plainly_simple(n: int, tail: Ints, head: Ints) -> bool:
    """Whether each vertex's edges are listed together, as in most large files, and none is repeated."""
    last_tail, listed = np.full(n, -1, np.int32), np.zeros(n, np.int32)
    current = -1
    for e in range(len(tail)):
        if tail[e] != current:
            current = tail[e]
            if listed[current]:
                return False
            listed[current] = 1
        if last_tail[Index(head[e])] == current:
            return False
        last_tail[Index(head[e])] = current
    return True
