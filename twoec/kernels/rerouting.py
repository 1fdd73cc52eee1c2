"""Pruning by routes: standing proof that a subgraph is a solution, which is mended as edges are dropped.

The vertices are ranked at random. The first of a class needs a path to an earlier vertex and one from an
earlier vertex. Each other needs two edge-disjoint paths to the earlier ones of its class, and two from them. These
demands hold exactly if the subgraph is a solution, because a cut has a first vertex on its far side. The paths
of a demand are its route, which is kept as a flow. An edge can go if each route that uses it finds a way round.

A search for the vertex of rank i stops at any earlier vertex, so it sees about m / i edges, and all routes together
take about m log n steps. A small class has few vertices to stop at, so a search that runs longer is met from the
other end.

Demand 2v + d follows edges forwards from v if d = 0, and backwards if d = 1. The tables are:

    vertex[v]    the columns below; CLASS is the first vertex of its class, and PREVIOUS the one before it, or -1
    edge[e]      its tail and head, then the columns below
    slots[d, i]  the far end and the number of a live edge
    use[i]       one edge of one route, linked to the other uses of the edge and to the others in its bucket
    bucket[h]    the first use with this hash, which is of the demand and the vertex that the edge leads it to
    queue        room for n vertices
    scalars      the entries below

numba counts references to the arrays of a kernel that calls a large one, or leaves a loop in two ways, which takes a
third of the time. So `judge_by_routes` calls the kernels that run most often directly, and their loops have one exit.
"""

import numpy as np

from twoec.kernels import Index, Ints, kernel

Table = np.ndarray

# Columns of `vertex`. The first four come in pairs, by direction. SPARE counts the edges beyond those it needs.
# REACHED_BY has the `_bit` of each demand whose route has come here, which saves most looks into a bucket.
BEGIN, END, SPARE, REACHED_BY, SEEN, VIA, RANK, CLASS, PREVIOUS, ONWARD = 0, 2, 4, 6, *range(8, 14)
# Columns of `edge`, of which SLOT is a pair, and of `slots`.
SLOT, FIRST_USE, WALKED, FAR, NUMBER = 2, 4, 5, 0, 1
# Columns of `use`. DEMAND is -1 once the route has left the edge.
DEMAND, EDGE, NEXT_OF_EDGE, NEXT_IN_BUCKET = range(4)
# Entries of `scalars`.
CLOCK, WORK, USES, ROUTED, JUDGED, READ, SIZE = range(7)

DROPPED, NEEDED = 1, -1
_EXHAUSTED, _GAVE_UP, _CUT_OFF = -1, -2, -3
_NO_LIMIT = 2**60
_SCATTER = 0x61C88647
"""Below 2**31, so that its product with a demand cannot overflow."""


@kernel
def _hash(demand: int, v: int, size: int) -> int:
    """A place in a table whose size is a power of two. Neighbouring vertices get neighbouring places."""
    return Index(((np.int64(demand) * _SCATTER >> 3) + v) & (size - 1))


@kernel
def _bit(demand: int) -> int:
    return int(np.int32(np.int64(1) << (np.int64(demand) * _SCATTER >> 27 & 31)))


@kernel
def _add_use(vertex: Table, edge: Table, use: Table, bucket: Ints, i: int, demand: int, e: int) -> None:
    v = np.int64(edge[e, 1 - (demand & 1)])
    h = _hash(demand, v, len(bucket))
    vertex[v, REACHED_BY + (demand & 1)] |= _bit(demand)
    use[i, DEMAND], use[i, EDGE] = demand, e
    use[i, NEXT_OF_EDGE], edge[e, FIRST_USE] = edge[e, FIRST_USE], i
    use[i, NEXT_IN_BUCKET], bucket[h] = bucket[h], i


@kernel
def _uses(edge: Table, use: Table, bucket: Ints, demand: int, e: int) -> bool:
    is_used, i = False, bucket[_hash(demand, np.int64(edge[e, 1 - (demand & 1)]), len(bucket))]
    while i >= 0:
        is_used |= (use[i, DEMAND] == demand) & (use[i, EDGE] == e)
        i = use[i, NEXT_IN_BUCKET]
    return is_used


@kernel
def _remove_use(edge: Table, use: Table, bucket: Ints, demand: int, e: int) -> None:
    h = _hash(demand, np.int64(edge[e, 1 - (demand & 1)]), len(bucket))
    before, i = -1, bucket[h]
    while (use[i, DEMAND] != demand) | (use[i, EDGE] != e):
        before, i = i, use[i, NEXT_IN_BUCKET]
    first, following = bucket[h], use[i, NEXT_IN_BUCKET]
    if before >= 0:
        use[before, NEXT_IN_BUCKET] = following
    bucket[h], use[i, DEMAND] = following if before < 0 else first, -1


@kernel
def copy_uses(vertex: Table, edge: Table, old: Table, use: Table, bucket: Ints) -> int:
    """Fill empty tables with the uses that still hold, and count them."""
    count = np.int64(0)
    for i in range(len(old)):
        if old[i, DEMAND] >= 0:
            _add_use(vertex, edge, use, bucket, count, np.int64(old[i, DEMAND]), np.int64(old[i, EDGE]))
            count += 1
    return int(count)


@kernel
def _is_target(vertex: Table, source: int, v: int) -> bool:
    first = vertex[source, CLASS]
    return bool((vertex[v, RANK] < vertex[source, RANK]) & ((first == source) | (first == vertex[v, CLASS])))


@kernel
def _search_back(
    vertex: Table,
    edge: Table,
    slots: Table,
    use: Table,
    bucket: Ints,
    queue: Ints,
    demand: int,
    goal: int,
    stamp: int,
    forward_stamp: int,
    steps: int,
) -> int:
    """Stamp the vertices that reach `goal` or a target in the residual graph, with their ONWARD edges.

    Returns a vertex of the forward search that is one step from them, _GAVE_UP after so many steps, or _CUT_OFF.
    It fills the queue from its far end.
    """
    source, d = demand >> 1, demand & 1
    read = free = len(queue) - 1
    seed, member = goal, source
    while True:
        if read == free:
            while seed < 0 or vertex[seed, SEEN] == stamp:
                seed = member = np.int64(vertex[member, PREVIOUS])
                if member < 0:
                    return _CUT_OFF
            queue[free], vertex[seed, SEEN] = seed, stamp
            free -= 1
        v = queue[read]
        read -= 1
        # One steps back along an entering edge that the route lacks, or a leaving edge that it has.
        may_be_on_route = v == source or vertex[v, REACHED_BY + d] & _bit(demand) != 0
        for leaving in range(1 + may_be_on_route):
            way = d if leaving else 1 - d
            steps -= 1 + vertex[v, END + way] - vertex[v, BEGIN + way]
            if steps < 0:
                return _GAVE_UP
            for slot in range(vertex[v, BEGIN + way], vertex[v, END + way]):
                w, e = np.int64(slots[way, slot, FAR]), np.int64(slots[way, slot, NUMBER])
                if vertex[w, SEEN] == stamp:
                    continue
                if leaving == (may_be_on_route and _uses(edge, use, bucket, demand, e)):
                    if vertex[w, SEEN] == forward_stamp:
                        return int(w)
                    queue[free], vertex[w, SEEN], vertex[w, ONWARD] = w, stamp, ~e if leaving else e
                    free -= 1


@kernel
def _begin(vertex: Table, edge: Table, queue: Ints, scalars: Table, source: int, origin: int) -> int:
    """Queue the origin of a search. Returns the steps after which it is unusually long for this source."""
    queue[0], vertex[origin, SEEN], scalars[READ], scalars[SIZE] = origin, scalars[CLOCK], 0, 1
    if vertex[source, CLASS] == source:
        return _NO_LIMIT  # Every earlier vertex is a target, so no search back would be shorter.
    return int(64 + 4 * len(edge) // (1 + vertex[source, RANK]))


@kernel
def _search(
    vertex: Table,
    edge: Table,
    slots: Table,
    use: Table,
    bucket: Ints,
    queue: Ints,
    scalars: Table,
    demand: int,
    goal: int,
    back_stamp: int,
    limit: int,
) -> int:
    """Go on searching the residual graph of a route, up to `goal`, a target, or a vertex with `back_stamp`.

    Returns that vertex, _EXHAUSTED, or _GAVE_UP after `limit` steps. It passes over the vertices seen since the clock
    last moved. VIA holds ~e for a step against an edge e of the route.
    """
    source, d, now, bit = demand >> 1, demand & 1, scalars[CLOCK], _bit(demand)
    read, size, steps, found = scalars[READ], scalars[SIZE], 4, _EXHAUSTED
    while (read < size) & (found == _EXHAUSTED):
        v = np.int64(Index(queue[Index(read)]))
        slot, end = vertex[v, BEGIN + d], vertex[v, END + d]
        if steps + end - slot > limit:
            found = _GAVE_UP
            continue
        read += 1
        is_on_route = v == source
        i = bucket[_hash(demand, v, len(bucket))] if vertex[v, REACHED_BY + d] & bit else -1
        while i >= 0:
            e = use[i, EDGE]
            if use[i, DEMAND] == demand and edge[e, 1 - d] == v:
                is_on_route, w = True, np.int64(Index(edge[e, d]))
                if vertex[w, SEEN] != now and found < 0:
                    if w == goal or vertex[w, SEEN] == back_stamp:
                        found = w
                    vertex[w, SEEN], vertex[w, VIA], queue[Index(size)] = now, ~e, w
                    size += 1
            i = use[i, NEXT_IN_BUCKET]
        while slot < end and found < 0:
            w, f = np.int64(Index(slots[d, Index(slot), FAR])), np.int64(slots[d, Index(slot), NUMBER])
            slot += 1
            if vertex[w, SEEN] == now:
                continue
            if is_on_route and vertex[w, REACHED_BY + d] & bit and _uses(edge, use, bucket, demand, f):
                continue
            if w == goal or vertex[w, SEEN] == back_stamp or _is_target(vertex, source, w):
                found = w
            vertex[w, SEEN], vertex[w, VIA], queue[Index(size)] = now, f, w
            size += 1
        steps += 1 + slot - vertex[v, BEGIN + d]
    scalars[READ], scalars[SIZE] = read, size
    scalars[WORK] += steps
    return found


@kernel
def _search_both_ways(
    vertex: Table,
    edge: Table,
    slots: Table,
    use: Table,
    bucket: Ints,
    queue: Ints,
    scalars: Table,
    demand: int,
    goal: int,
    limit: int,
) -> int:
    """Finish a search that gave up, in turns with ever longer searches back. VIA then leads all the way."""
    now = stamp = scalars[CLOCK]
    found = _GAVE_UP
    while found == _GAVE_UP:
        stamp += 1
        scalars[WORK] += limit
        met = _search_back(vertex, edge, slots, use, bucket, queue, demand, goal, stamp, now, limit)
        if met >= 0:
            queue[scalars[READ]], limit = met, _NO_LIMIT  # The search ends at the next step from there.
        found = met
        if met != _CUT_OFF:
            found = _search(vertex, edge, slots, use, bucket, queue, scalars, demand, goal, stamp, limit)
        limit *= 2
    scalars[CLOCK] = stamp
    while found >= 0 and found != goal and not _is_target(vertex, demand >> 1, found):
        step = vertex[found, ONWARD]
        found = edge[max(step, ~step), 0] + edge[max(step, ~step), 1] - found
        vertex[found, VIA] = step
    return found


@kernel
def _onward(
    vertex: Table, edge: Table, slots: Table, use: Table, bucket: Ints, demand: int, v: int, since: int
) -> int:
    """The slot of an edge by which the route leaves v, and that has not been walked since that time."""
    d = demand & 1
    for slot in range(vertex[v, BEGIN + d], vertex[v, END + d]):
        e = np.int64(slots[d, slot, NUMBER])
        if edge[e, WALKED] < since and _uses(edge, use, bucket, demand, e):
            return slot
    return -1


@kernel
def _keep_cut_edges(
    vertex: Table,
    edge: Table,
    slots: Table,
    use: Table,
    bucket: Ints,
    queue: Ints,
    scalars: Table,
    verdicts: Ints,
    demand: int,
) -> None:
    """Mark as needed the edges that a route has no way round, with one search for each of its paths.

    The search goes on from each vertex of the path in turn. If it has not seen the next one, it has found a cut.
    """
    source, d, began, none = demand >> 1, demand & 1, scalars[CLOCK] + 1, np.int64(-1)
    for _ in range(1 if vertex[source, CLASS] == source else 2):
        scalars[CLOCK] += 1
        v = source
        while not _is_target(vertex, source, v):
            if vertex[v, SEEN] != scalars[CLOCK]:
                limit = _begin(vertex, edge, queue, scalars, source, v)
                if (
                    _search(vertex, edge, slots, use, bucket, queue, scalars, demand, none, none, limit)
                    != _EXHAUSTED
                ):
                    break
            slot = _onward(vertex, edge, slots, use, bucket, demand, v, began)
            v, e = np.int64(slots[d, slot, FAR]), slots[d, slot, NUMBER]
            edge[e, WALKED] = began
            if vertex[v, SEEN] != scalars[CLOCK]:
                verdicts[e] = NEEDED


@kernel
def _drop(vertex: Table, edge: Table, slots: Table, e: int) -> None:
    for d in range(2):
        v, here = edge[e, d], edge[e, SLOT + d]
        vertex[v, END + d] -= 1
        vertex[v, SPARE + d] -= 1
        last = vertex[v, END + d]
        slots[d, here, FAR], slots[d, here, NUMBER] = slots[d, last, FAR], slots[d, last, NUMBER]
        edge[slots[d, here, NUMBER], SLOT + d] = here


@kernel
def judge_by_routes(
    vertex: Table,
    edge: Table,
    slots: Table,
    use: Table,
    bucket: Ints,
    queue: Ints,
    scalars: Table,
    verdicts: Ints,
    sources: Ints,
    order: Ints,
    quota: int,
) -> None:
    """Route the demands of `sources`, which lists every vertex, then judge the edges in `order`.

    Each turn of the loop adds a path to a route, or finds one route a way round the edge e. It returns after about
    `quota` steps, or when `use` may lack room for a path, and can be called again.
    """
    n, last, none = len(vertex), scalars[WORK] + quota, np.int64(-1)
    while scalars[JUDGED] < len(order) and scalars[WORK] < last and scalars[USES] + n <= len(use):
        if scalars[ROUTED] < 4 * n:
            # A vertex has four turns, for two paths each way. The first of a strongly connected part finds none.
            turn = scalars[ROUTED]
            e, origin, goal = none, np.int64(sources[turn >> 2]), none
            demand = 2 * origin + (turn >> 1 & 1)
            scalars[ROUTED] += 2 if vertex[origin, CLASS] == origin else 1
        else:
            e = np.int64(order[scalars[JUDGED]])
            i = edge[e, FIRST_USE]
            if verdicts[e] or min(vertex[edge[e, 0], SPARE], vertex[edge[e, 1], SPARE + 1]) <= 0:
                verdicts[e] = NEEDED
            elif i < 0:
                verdicts[e] = DROPPED
                _drop(vertex, edge, slots, e)
            if verdicts[e]:
                scalars[JUDGED] += 1
                continue
            # If this route cannot leave e, then e stays and its list is not read again.
            demand, edge[e, FIRST_USE] = np.int64(use[i, DEMAND]), use[i, NEXT_OF_EDGE]
            if demand < 0:
                continue
            origin, goal = np.int64(edge[e, demand & 1]), np.int64(edge[e, 1 - (demand & 1)])

        scalars[CLOCK] += 1
        limit = _begin(vertex, edge, queue, scalars, demand >> 1, origin)
        found = _search(vertex, edge, slots, use, bucket, queue, scalars, demand, goal, none, limit)
        if found == _GAVE_UP:
            found = _search_both_ways(vertex, edge, slots, use, bucket, queue, scalars, demand, goal, limit)
        v = found
        while v >= 0 and v != origin:
            f = np.int64(vertex[v, VIA])
            if f >= 0:
                _add_use(vertex, edge, use, bucket, scalars[USES], demand, f)
                scalars[USES] += 1
            else:
                f = ~f
                _remove_use(edge, use, bucket, demand, f)
            v = edge[f, 0] + edge[f, 1] - v

        if e >= 0 and found < 0:
            verdicts[e] = NEEDED
            _keep_cut_edges(vertex, edge, slots, use, bucket, queue, scalars, verdicts, demand)
        elif e >= 0:
            _remove_use(edge, use, bucket, demand, e)
            # If the new path ends at a target, the rest of the old one would only take up edges.
            v, d = goal, demand & 1
            while found != goal and not _is_target(vertex, demand >> 1, v):
                slot = _onward(vertex, edge, slots, use, bucket, demand, v, scalars[CLOCK] + 1)
                scalars[WORK] += 1 + slot - vertex[v, BEGIN + d]
                _remove_use(edge, use, bucket, demand, np.int64(slots[d, slot, NUMBER]))
                v = np.int64(slots[d, slot, FAR])
