"""Discarding the edges that degrees, or searches nearby, keep out of every 2-edge-connected subgraph."""

import numpy as np

from twoec.kernels import Ints, Mask, kernel


@kernel
def two_core(out_start: Ints, out_neighbour: Ints, in_start: Ints, in_neighbour: Ints, stays: Mask) -> None:
    """Clear `stays` for each vertex that lacks two edges in and two out among the vertices that stay."""
    n = len(out_start) - 1
    out_degree = np.empty(n, np.int32)
    in_degree = np.empty(n, np.int32)
    doomed = np.empty(n, np.int32)
    count = 0
    for v in range(n):
        out_degree[v] = out_start[v + 1] - out_start[v]
        in_degree[v] = in_start[v + 1] - in_start[v]
        if out_degree[v] < 2 or in_degree[v] < 2:
            stays[v], doomed[count] = False, v
            count += 1
    while count:
        count -= 1
        v = doomed[count]
        for start, neighbour, degree in (
            (out_start, out_neighbour, in_degree),
            (in_start, in_neighbour, out_degree),
        ):
            for slot in range(start[v], start[v + 1]):
                w = neighbour[slot]
                degree[w] -= 1
                if degree[w] < 2 and stays[w]:
                    stays[w], doomed[count] = False, w
                    count += 1


_FIRST_REACH = 8
_ABSENT = -2


@kernel
def cut_loose_sets(
    start: Ints, edge: Ints, tail: Ints, head: Ints, ends: Ints, widest: int, steps: int, uncut: Mask
) -> None:
    """Clear `uncut` for the edges round each small set that at most one edge leaves, searching from `ends`.

    The graph is a digraph followed by its reverse, so a set that one edge enters is found in the second half.
    `uncut` has an entry for each edge of the first half. The tail of every edge that is cut becomes an end too.

    A search with a given reach takes O(reach) steps, and finds a set if its end lies in one whose vertices have
    at most that many edges out (Chechik, Hansen, Italiano, Loitzenbauer and Parotsidis). A search that fails
    waits to be repeated with four times the reach, up to `widest`. The shortest waiting search goes first, and
    none begins after `steps` steps.
    """
    n, m, levels = len(start) - 1, len(tail), 1
    while _FIRST_REACH << 2 * levels <= widest:
        levels += 1
    # The waiting ends of each level are a linked stack.
    top = np.full(levels, -1, np.int32)
    below = np.full((levels, n), _ABSENT, np.int32)
    stop = start[1:].copy()  # the uncut edges of v are in the slots from start[v] to stop[v]
    slot_of = np.empty(m, np.int32)
    for slot in range(m):
        slot_of[edge[slot]] = slot
    seen = np.zeros(n, np.int64)
    on_path = np.zeros(n, np.int64)
    tree_edge = np.empty(n, np.int32)
    entered_at = np.empty(n, np.int32)
    cursor = np.empty(n, np.int32)
    members = np.empty(n, np.int32)

    def wait(level: int, v: int) -> None:
        if below[level, v] == _ABSENT:
            below[level, v], top[level] = top[level], v

    def far_vertex(end: int, reach: int, stamp: int) -> int:
        """The deepest vertex under which a depth-first search of 2 * reach + 1 edges sees `reach` or more.

        It lies outside every set round `end` that has at most `reach` edges out of its vertices, and one way out.
        Gives `end` if the search runs out of edges, as there is then a set with no way out.
        """
        v, far, scanned = end, end, 0
        seen[v], cursor[v] = stamp, start[v]
        while True:
            if cursor[v] < stop[v] and scanned <= 2 * reach:
                e = edge[cursor[v]]
                cursor[v] += 1
                scanned += 1
                if seen[head[e]] != stamp:
                    v = head[e]
                    seen[v], cursor[v], tree_edge[v], entered_at[v] = stamp, start[v], e, scanned
            elif v == end:
                return far if scanned > 2 * reach else end
            else:
                if far == end and scanned - entered_at[v] >= reach:
                    far = v
                v = tail[tree_edge[v]]

    def enclosed(end: int, far: int, reach: int, stamp: int) -> int:
        """Put in `members` all that `end` reaches once the tree path to `far` is reversed, and count them.

        At most one edge leaves them. Gives 0 if they have more than 2 * reach edges.
        """
        while far != end:
            on_path[far], far = stamp, tail[tree_edge[far]]
        seen[end], members[0] = stamp, end
        done, count, scanned = 0, 1, 0
        while done < count:
            v = members[done]
            done += 1
            scanned += stop[v] - start[v]
            if scanned > 2 * reach:
                return 0
            for slot in range(start[v], stop[v] + (on_path[v] == stamp)):
                w = head[edge[slot]] if slot < stop[v] else tail[tree_edge[v]]
                is_reversed = slot < stop[v] and on_path[w] == stamp and tree_edge[w] == edge[slot]
                if seen[w] != stamp and not is_reversed:
                    seen[w], members[count] = stamp, w
                    count += 1
        return count

    for v in ends:
        wait(0, v)
    level = stamp = 0
    while level < levels and steps > 0:
        end = np.int64(top[level])
        if end < 0:
            level += 1
            continue
        top[level], below[level, end] = below[level, end], _ABSENT
        reach, stamp = _FIRST_REACH << 2 * level, stamp + 2
        steps -= 4 * reach
        count = enclosed(end, far_vertex(end, reach, stamp - 1), reach, stamp)
        if not count and level + 1 < levels:
            wait(level + 1, end)
        for i in range(2 * count):
            # The edges into a member are those out of its twin in the other half.
            shift = i % 2 * (n // 2)
            v = (members[i // 2] + shift) % n
            for slot in range(stop[v] - 1, start[v] - 1, -1):
                if seen[(head[edge[slot]] + shift) % n] != stamp:
                    first = edge[slot] % (m // 2)
                    uncut[first], level = False, 0
                    wait(0, end)
                    for e in range(first, m, m // 2):
                        stop[tail[e]] -= 1
                        last = edge[stop[tail[e]]]
                        edge[slot_of[e]], slot_of[last] = last, slot_of[e]
                        wait(0, tail[e])
