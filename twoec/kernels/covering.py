"""Covering rows of edges. Each edge lies in one row at its tail and one at its head, so this is a flow.

`row[d, e]` is the row of edge e at its tail (d = 0) or its head (d = 1). Row 0 stands for none.
"""

import numpy as np

from twoec.kernels import Ints, Mask, kernel

FROM_BELOW, FROM_DOMINATOR = -1, -2
_FEW = 8
"""The edges of a row that are tried, so that a hub costs no more than another vertex."""
_DETOUR_TRIES = 64


@kernel
def derived_tails(start: Ints, neighbour: Ints, edge: Ints, preorder: Ints, idom: Ints) -> Ints:
    """Where each edge (u, v) comes from in the dominator tree: the sibling of v that dominates u, if any."""
    derived = np.empty(len(edge), np.int32)
    depth, above = np.empty(len(idom), np.int32), np.empty(len(idom), np.int32)
    for u in preorder:
        depth[u] = depth[idom[u]] + 1 if idom[u] >= 0 else 0
        above[depth[u]] = u
        for slot in range(start[u], start[u + 1]):
            v = neighbour[slot]
            if idom[v] == u:
                derived[edge[slot]] = FROM_DOMINATOR
            else:
                sibling = above[depth[idom[v]] + 1] if idom[v] >= 0 else v
                derived[edge[slot]] = FROM_BELOW if sibling == v else sibling
    return derived


@kernel
def cover_greedily(row: np.ndarray, need: Ints, order: Ints, live: Mask) -> None:
    """Add the edges that two rows lack, and then those that one does."""
    lacking = need.copy()
    for served in (2, 1):
        for e in order:
            if not live[e] and int(lacking[row[0, e]] > 0) + int(lacking[row[1, e]] > 0) == served:
                live[e] = True
                lacking[row[0, e]] -= 1
                lacking[row[1, e]] -= 1


@kernel
def alternating_paths(
    start: Ints,
    edge: Ints,
    row: np.ndarray,
    need: Ints,
    free: Ints,
    live: Mask,
    frozen: Mask,
    seed: int,
    stray: bool,
) -> tuple[Ints, Ints, int]:
    """Disjoint paths, each of which saves an edge and keeps all rows covered. None only at an optimum.

    A path alternates between live edges to drop and dead ones to take, and ends on a row with an edge to
    spare, as it began. Returns their edges, the dead ones as ~e, where each path ends, and the steps taken.
    The searches grow side by side, so short paths come first. `start` and `edge` list each row's edges.
    With `stray`, a quarter of the turns are missed, so that another call finds other paths.
    """
    spare, via = -need, np.full(len(need), -1, np.int32)
    queue, origin = np.empty(len(free), np.int32), np.empty(len(free), np.int32)
    count = 0
    for e in free:
        queue[count] = e
        count += live[e]
    for i in range(count):
        spare[row[0, queue[i]]] += 1
        spare[row[1, queue[i]]] += 1
    size = 0
    for i in range(count):
        e = queue[i]
        if spare[row[0, e]] > 0 and not frozen[e]:
            seed = seed * 48271 % 2147483647
            other = seed % (size + 1)
            queue[size], origin[size], via[row[0, e]] = queue[other], size, -2
            queue[other] = e
            size += 1
    finished = np.zeros(size, np.int32)
    paths, ends = np.empty(len(free), np.int32), np.empty(size, np.int32)
    found = filled = read = steps = 0
    while read < size:
        e, root = queue[read], origin[read]
        read += 1
        first, short = row[0, queue[root]], row[1, e]
        if finished[root] or spare[first] == 0:
            continue
        if spare[short] > 0:
            spare[first] -= 1
            spare[short] -= 1
            while True:
                paths[filled] = e
                filled += 1
                if via[row[0, e]] == -2:
                    break
                paths[filled] = ~via[row[0, e]]
                e = via[row[1, ~paths[filled]]]
                filled += 1
            finished[root], ends[found] = 1, filled
            found += 1
        elif via[short] == -1:
            via[short] = e
            steps += start[short + 1] - start[short]
            for slot in range(start[short], start[short + 1]):
                f = edge[slot]
                over = row[0, f]
                if live[f] or over == 0 or via[over] != -1:
                    continue
                seed = seed * 48271 % 2147483647
                if stray and seed & 3 == 0:
                    continue
                via[over] = f
                steps += start[over + 1] - start[over]
                for other_slot in range(start[over], start[over + 1]):
                    if live[edge[other_slot]] and not frozen[edge[other_slot]]:
                        queue[size], origin[size] = edge[other_slot], root
                        size += 1
    return paths[:filled], ends[:found], steps + count + len(free) // 8


@kernel
def _leader(leader: Ints, v: int) -> int:
    while leader[v] != v:
        leader[v] = leader[leader[v]]
        v = leader[v]
    return v


@kernel
def merge_cycles(
    start: Ints, edge: Ints, row: np.ndarray, tail: Ints, head: Ints, component: Ints, live: Mask
) -> int:
    """Join strongly connected components of a cover at no cost (Karp's patching). Returns how often.

    Trading (u, x) in one and (y, w) in another for (u, w) and (y, x) leaves the two strongly connected.
    The four edges form a cycle among the rows, so those stay covered.
    """
    leader, merged = np.arange(len(component), dtype=np.int32), 0
    for bridge in range(len(tail)):
        one, other = (
            _leader(leader, np.int64(component[tail[bridge]])),
            _leader(leader, np.int64(component[head[bridge]])),
        )
        at_tail, at_head = row[0, bridge], row[1, bridge]
        if live[bridge] or one == other:
            continue
        for first in edge[start[at_tail] : min(start[at_tail + 1], start[at_tail] + _FEW)]:
            if not live[first] or _leader(leader, np.int64(component[head[first]])) != one:
                continue
            short = row[1, first]
            for back in edge[start[short] : min(start[short + 1], start[short] + _FEW)]:
                if live[bridge] or live[back]:
                    continue
                for second in edge[start[at_head] : min(start[at_head + 1], start[at_head] + _FEW)]:
                    fits = live[second] and row[0, second] == row[0, back] and tail[second] == tail[back]
                    if fits and _leader(leader, np.int64(component[tail[second]])) == other:
                        live[first], live[second], live[bridge], live[back] = False, False, True, True
                        leader[one] = other
                        merged += 1
                        break
            if live[bridge]:
                break
    return merged


@kernel
def absorb_cycles(
    start: Ints, edge: Ints, row: np.ndarray, tail: Ints, head: Ints, forced: Mask, loose: Mask, live: Mask
) -> None:
    """Replace edges of a cover by detours through the `loose` vertices, which lie on cycles of their own.

    Unlike a patch, a detour may take part of a cycle, or run against it. It comes from a cycle among the
    rows that keeps every degree, so it ends where the edge did, and the other loose vertices still lie on
    cycles. Where no detour is left, the next loose cycle settles and grows in turn.
    """
    n = len(loose)
    leaving, entering = np.empty(n, np.int32), np.empty(n, np.int32)
    via, before, seen = np.empty(n, np.int32), np.empty(n, np.int32), np.full(n, -1, np.int32)
    pending, queue, waiting = np.empty(len(live), np.int32), np.empty(_DETOUR_TRIES + _FEW, np.int32), 0
    for e in range(len(live)):
        if live[e]:
            leaving[tail[e]] = entering[head[e]] = pending[waiting] = e
            waiting += not loose[tail[e]]
    root = 0
    while root < n:
        if waiting == 0:
            v, root = root, root + 1
        else:
            waiting -= 1
            first = queue[0] = pending[waiting]
            read, size, closing = 0, int(not forced[first]), -1
            while read < size <= _DETOUR_TRIES and closing < 0:
                e = queue[read]
                read += 1
                for f in edge[start[row[0, e]] : min(start[row[0, e] + 1], start[row[0, e]] + _FEW)]:
                    w = head[f]
                    if live[f] or tail[f] != tail[e]:
                        continue
                    if w == head[first] and row[1, f] == row[1, first] and e != first:
                        closing = f
                    elif loose[w] and seen[w] != first and row[1, f] == row[1, entering[w]]:
                        seen[w], via[w], before[w], queue[size] = first, f, e, entering[w]
                        size += not forced[entering[w]]
            if closing < 0:
                continue
            f = closing
            while True:
                live[e], live[f], leaving[tail[f]], entering[head[f]] = False, True, f, f
                if e == first:
                    break
                e, f = before[head[e]], via[head[e]]
            pending[waiting], v = f, head[f]
            waiting += 1
        while loose[v]:
            loose[v], pending[waiting] = False, leaving[v]
            waiting += 1
            v = head[leaving[v]]
