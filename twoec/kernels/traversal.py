"""Adjacency lists, strongly connected components and search trees."""

import numpy as np

from twoec.kernels import Index, Ints, Mask, kernel


@kernel
def group_edges(n: int, tail: Ints, head: Ints, keep: Mask, first: Mask) -> tuple[Ints, Ints, Ints]:
    """Counting sort of the edges by tail, in their own order but with those in `first` ahead."""
    keep_all = len(keep) == 0
    start = np.zeros(n + 1, np.int32)
    for e in range(len(tail)):
        if keep_all or keep[e]:
            start[Index(tail[e]) + 1] += 1
    front = np.empty(n, np.int32)
    total = 0
    for v in range(n):
        front[v] = total
        total += start[v + 1]
        start[v + 1] = total
    neighbour = np.empty(total, np.int32)
    edge = np.empty(total, np.int32)
    back = start[1:].copy()
    for e in range(len(tail)):
        if keep_all or keep[e]:
            v = Index(tail[e])
            if len(first) == 0:
                slot = front[v]
                front[v] += 1
            else:
                # Written without a branch: the mask is as good as random, and mispredictions dominate.
                ahead = np.int32(first[e])
                slot = ahead * front[v] + (1 - ahead) * (back[v] - 1)
                front[v] += ahead
                back[v] -= 1 - ahead
            neighbour[Index(slot)], edge[Index(slot)] = head[e], e
    return start, neighbour, edge


@kernel
def strong_components(start: Ints, neighbour: Ints) -> tuple[Ints, int]:
    """Tarjan's algorithm. Components are numbered as they close, so sinks come first."""
    n = len(start) - 1
    closed = n + 1
    component = np.empty(n, np.int32)
    low = np.zeros(n, np.int32)  # 0 before the visit, `closed` once the component is known
    pending = np.empty(n, np.int32)
    path = np.empty(n, np.int32)
    cursor = np.empty(n, np.int32)
    entered = np.empty(n, np.int32)
    count = height = 0
    for root in range(n):
        if low[root]:
            continue
        depth = 0
        path[0], cursor[0], entered[0] = root, start[root], height
        pending[height] = root
        height += 1
        low[root] = height
        while depth >= 0:
            v = Index(path[depth])
            slot, end, lowest = cursor[depth], start[v + 1], low[v]
            while slot < end and low[Index(neighbour[Index(slot)])]:
                lowest = min(lowest, low[Index(neighbour[Index(slot)])])
                slot += 1
            low[v] = lowest
            if slot < end:
                # The cursor stays on this edge, so the child's final low is read on the way back.
                cursor[depth] = slot
                w = Index(neighbour[slot])
                depth += 1
                path[depth], cursor[depth], entered[depth] = w, start[w], height
                pending[height] = w
                height += 1
                low[w] = height
                continue
            if lowest == entered[depth] + 1:
                while height > entered[depth]:
                    height -= 1
                    component[pending[height]] = count
                    low[pending[height]] = closed
                count += 1
            depth -= 1
    return component, count


@kernel
def search_tree(start: Ints, neighbour: Ints, edge: Ints, roots: Ints, free: Mask, wanted: Mask) -> Ints:
    """The edge by which each vertex is first reached from the roots, or -1.

    Breadth first, except that an edge outside `free` waits until no free edge leads anywhere new.
    Branches that hold no `wanted` vertex are cut off. An omitted mask stands for everything.
    """
    n = len(start) - 1
    unseen = -2
    parent = np.full(n, unseen, np.int32)
    parent_edge = np.full(n, -1, np.int32)
    order = np.empty(n, np.int32)
    reached = 0
    for root in roots:
        parent[root] = -1
        order[reached] = root
        reached += 1
    scanned = paid = 0
    paid_slot = start[order[0]] if reached else 0
    while paid < reached:
        if scanned < reached:
            v = order[scanned]
            scanned += 1
            for slot in range(start[v], start[v + 1]):
                w = neighbour[slot]
                if parent[w] == unseen and (len(free) == 0 or free[edge[slot]]):
                    parent[w], parent_edge[w] = v, edge[slot]
                    order[reached] = w
                    reached += 1
        elif paid_slot < start[order[paid] + 1]:
            w = neighbour[paid_slot]
            if parent[w] == unseen:
                parent[w], parent_edge[w] = order[paid], edge[paid_slot]
                order[reached] = w
                reached += 1
            paid_slot += 1
        else:
            paid += 1
            if paid < reached:
                paid_slot = start[order[paid]]
    if len(wanted):
        has_child = np.zeros(n, np.int32)
        for i in range(reached - 1, len(roots) - 1, -1):
            v = order[i]
            if wanted[v] or has_child[v]:
                has_child[parent[v]] = 1
            else:
                parent_edge[v] = -1
    return parent_edge
