"""Finding the cuts that a subgraph leaves short, and mending them.

Each kernel takes terminals in groups, and asks of each terminal in turn whether enough flow reaches it
from the earlier ones of its group. That covers every cut that the group's first terminal lies outside, and
running it on the reverse graph covers the rest. In random order the i-th search meets an earlier terminal
after about n / i vertices, so a whole group costs about one search for each doubling.

`rank[v]` is a vertex's place among the terminals (or -1), and `group_start[i]` where the group of place i
begins. The adjacency lists hold entering edges. Both kernels return early once `quota` steps are spent.
"""

import numpy as np

from twoec.kernels import Ints, Mask, kernel

Floats = np.ndarray
_ZERO = 1e-7
VIOLATION = 1e-4


@kernel
def short_cuts(
    start: Ints,
    neighbour: Ints,
    edge: Ints,
    tail: Ints,
    head: Ints,
    capacity: Floats,
    terminals: Ints,
    rank: Ints,
    group_start: Ints,
    needed: int,
    begin: int,
    quota: int,
) -> tuple[Ints, Ints, int]:
    """Cuts of less than the needed capacity: the number of edges that enter each, and those edges.

    Also returns the place of the first terminal that was not reached.
    """
    n, m = len(start) - 1, len(tail)
    flow = np.zeros(m, np.float64)
    # The edges that have carried flow to this terminal, chained by tail, to be undone and then cleared.
    carrying, next_out, first_out = np.empty(m, np.int32), np.zeros(m, np.int32), np.zeros(n, np.int32)
    seen, via, queue = np.zeros(n, np.int32), np.empty(n, np.int32), np.empty(n, np.int32)
    sizes, entering = np.empty(len(terminals), np.int32), np.empty(3 * m, np.int32)
    cuts = filled = now = work = 0
    place = begin
    while place < len(terminals) and work < quota and filled <= 2 * m:
        terminal, first = terminals[place], group_start[place]
        value, carried = 0.0, 0
        while place > first and value < needed - VIOLATION:
            now += 1
            queue[0], seen[terminal] = terminal, now
            read, size, found = 0, 1, -1
            while read < size and found < 0:
                v = queue[read]
                read += 1
                slot, undone = start[v], first_out[v]
                work += start[v + 1] - slot
                while found < 0 and (slot < start[v + 1] or undone > 0):
                    if undone > 0:
                        e = undone - 1
                        w, room, undone = head[e], flow[e], next_out[e]
                    else:
                        e = edge[slot]
                        w, room = neighbour[slot], capacity[e] - flow[e]
                        slot += 1
                    if room > _ZERO and seen[w] != now:
                        seen[w], via[w], queue[size] = now, e, w
                        size += 1
                        if first <= rank[w] < place:
                            found = w
            if found < 0:
                sizes[cuts] = -filled
                for i in range(size):
                    for slot in range(start[queue[i]], start[queue[i] + 1]):
                        if seen[neighbour[slot]] != now:
                            entering[filled] = edge[slot]
                            filled += 1
                sizes[cuts] += filled
                cuts += 1
                break
            amount, v = needed - value, found
            while v != terminal:
                e = via[v]
                amount = min(amount, capacity[e] - flow[e] if tail[e] == v else flow[e])
                v = tail[e] + head[e] - v
            value, v = value + amount, found
            while v != terminal:
                e = via[v]
                flow[e] += amount if tail[e] == v else -amount
                if next_out[e] == 0:
                    next_out[e], first_out[tail[e]] = first_out[tail[e]] if first_out[tail[e]] else -1, e + 1
                    carrying[carried] = e
                    carried += 1
                v = tail[e] + head[e] - v
        for i in range(carried):
            e = carrying[i]
            flow[e], next_out[e], first_out[tail[e]] = 0.0, 0, 0
        place += 1
    return sizes[:cuts], entering[:filled], place


@kernel
def mend_cuts(
    start: Ints,
    neighbour: Ints,
    edge: Ints,
    tail: Ints,
    head: Ints,
    live: Mask,
    terminals: Ints,
    rank: Ints,
    group_start: Ints,
    needed: int,
    begin: int,
    quota: int,
) -> int:
    """Make edges live until each terminal has the needed paths, one or two, by as few edges as it can.

    A search crosses a dead edge only when the live ones lead nowhere new. Returns the place reached.
    """
    n = len(start) - 1
    seen, via, queue = np.zeros(n, np.int32), np.empty(n, np.int32), np.empty(n, np.int32)
    dead = np.empty(len(tail), np.int32)
    path_edge, path_of = np.empty(n, np.int32), np.zeros(n, np.int32)  # by tail, and whose first path it is
    now = work = 0
    place = begin
    while place < len(terminals) and work < quota:
        terminal, first = terminals[place], group_start[place]
        for _ in range(needed if place > first else 0):
            now += 1
            queue[0], seen[terminal] = terminal, now
            read, size, waiting, crossed, found = 0, 1, 0, 0, -1
            while found < 0 and (read < size or crossed < waiting):
                if read == size:
                    e = dead[crossed]
                    w = tail[e]
                    crossed += 1
                    if seen[w] != now:
                        seen[w], via[w], queue[size] = now, e, w
                        size += 1
                        found = w if first <= rank[w] < place else -1
                    continue
                v = queue[read]
                read += 1
                work += start[v + 1] - start[v]
                for slot in range(start[v], start[v + 1] + (path_of[v] == place)):
                    undoing = slot == start[v + 1]
                    e = path_edge[v] if undoing else edge[slot]
                    w = head[e] if undoing else neighbour[slot]
                    if seen[w] == now or (not undoing and path_of[w] == place and path_edge[w] == e):
                        continue
                    if not live[e]:
                        dead[waiting] = e
                        waiting += 1
                        continue
                    seen[w], via[w], queue[size] = now, e, w
                    size += 1
                    if first <= rank[w] < place:
                        found = w
                        break
            v = found if found >= 0 else terminal
            while v != terminal:
                e = via[v]
                live[e], path_edge[v], path_of[v] = True, e, place
                v = tail[e] + head[e] - v
        place += 1
    return place
