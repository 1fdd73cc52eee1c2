"""Splitting classes of vertices until each is a k-edge-connected block, by short flows."""

import numpy as np

from twoec.kernels import Ints, Mask, kernel


@kernel
def split_classes(
    start: Ints,
    neighbour: Ints,
    edge: Ints,
    of: Ints,
    is_accepted: Mask,
    is_led: Mask,
    order: Ints,
    k: int,
    quota: int,
) -> int:
    """Accept the vertices of `order` in turn, for about `quota` steps. Returns how many were accepted.

    The accepted vertices of a class share a k-block, so a vertex v joins them if it has k paths to them and k from
    them. If a cut prevents that, the members on v's side become the class n + v, which v leads.
    Row 0 of the three lists holds the edges that leave each vertex, and row 1 those that enter it.
    """
    n = len(of)
    queue, via, before = np.empty(n, np.int32), np.empty(n, np.int32), np.empty(n, np.int32)
    # These hold the number of the latest search or flow that used the vertex or edge, so nothing is cleared.
    seen, passed, carries = np.zeros(n, np.int32), np.zeros(n, np.int32), np.zeros(edge.shape[1], np.int32)
    now = flow = work = 0
    for place in range(len(order)):
        if work > quota:
            return place
        v = order[place]
        own = of[v]
        for search in range(2 * k if is_led[own] else 0):
            now, flow = now + 1, flow + (search % k == 0)
            queue[0], seen[v] = v, now
            read, size, found = 0, 1, -1
            while read < size and found < 0:
                u, read = queue[read], read + 1
                # Where the flow passes, a search may also go back along it.
                for undoing in range(2 if passed[u] == flow else 1):
                    row = (search // k + undoing) % 2
                    for slot in range(start[row, u], start[row, u + 1]):
                        w, e, work = neighbour[row, slot], edge[row, slot], work + 1
                        if seen[w] != now and (carries[e] == flow) == undoing:
                            seen[w], via[w], before[w], queue[size] = now, e, u, w
                            size += 1
                            if is_accepted[w] and of[w] == own:
                                found = w
                                break
            if found < 0:
                for w in queue[:size]:
                    of[w] = n + v if of[w] == own else of[w]
                break
            while found != v:
                carries[via[found]] = 0 if carries[via[found]] == flow else flow
                found = before[found]
                passed[found] = flow
        is_accepted[v] = is_led[of[v]] = True
    return len(order)
