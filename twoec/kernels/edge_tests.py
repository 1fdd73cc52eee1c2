"""Whether an edge can be dropped from a subgraph, and the loops that ask: pruning and exchanges.

An edge (x, y) is tested by searching for two edge-disjoint paths from x to y without it, from both ends at
once, so a test costs about as much as the smaller side of the cut that it finds. Marks carry the number of
the search that made them, so nothing is cleared between tests.

Everything is written once for both directions: d = 0 follows edges forwards and d = 1 backwards. The state
is five tables, which `solvers.subgraph` builds:

    vertex[v]    the columns below, in one cache line
    edge[e]      its tail and head, then its slots in their lists
    slots[d, i]  the far end and the number of an edge; each vertex lists its live edges first
    lists[k]     room for n vertices or edges each, and the portions of hubs
    scalars      the entries below

Two more tables are empty except for one problem each:

    closures[e]  for F: by side, the span and then the places that `survival.closures` gives the edge
    forest       for V: the blocks, as `SameVertexBlocks.forest` lists them

For V the graph is split, so vertex v is an entrance and n + v its exit. Each is a class of its own, whose size is
given as that of the vertex's largest block.
"""

import numpy as np

from twoec.kernels import Ints, Mask, kernel

Table = np.ndarray

# Columns of `vertex`. The first seven come in pairs, by direction.
BEGIN, LIVE_END, END, SEEN, VIA, ON_PATH, LISTED, PEELED, CLASS = 0, 2, 4, 6, 8, 10, 12, 14, 15
# Columns of `edge` and of `slots`.
SLOT, FAR, NUMBER = 2, 0, 1
# Rows of `lists`. The last three are indexed by class.
QUEUE, CANDIDATES, FIRST_PATH, SECOND_PATH, PEELING, CLASS_SIZE, MEMBERS_SEEN, LAST_MEMBER = (
    0,
    2,
    4,
    5,
    6,
    7,
    8,
    9,
)
ALL_PEELED = MEMBERS_SEEN  # V counts no members, and uses that row for this.
# Entries of `scalars`.
CLOCK, PEEL_STAMP, WORK, GIVE_UP_AT, SIDE, SIDE_SIZE, FIRST_LENGTH, SECOND_LENGTH, RANDOM = range(9)

# Verdicts. The positive ones allow the edge to go.
UNTESTED, TWO_PATHS, BLOCKS_HOLD = 0, 1, 2
TRIVIAL, NO_PATH, ONE_PATH, SPLITS_BLOCK, UNDECIDED = -1, -2, -3, -4, -5

_EXHAUSTED, _GAVE_UP = -1, -2
_TWICE = -2
"""ON_PATH holds _TWICE - e for an edge e that the second path may use as well."""
_NO_BLOCKS = 2
"""A value of `by_blocks`: every block is a single vertex, so one path is enough."""
_SAMPLED = 8
HUB_DEGREE = 32


@kernel
def set_live(vertex: Table, edge: Table, slots: Table, e: int, live: int) -> None:
    """Swap an edge across the boundary between the live and the dead ones, in both its lists."""
    for d in range(2):
        v = edge[e, d]
        here, boundary = edge[e, SLOT + d], vertex[v, LIVE_END + d] - 1 + live
        other = slots[d, boundary, NUMBER]
        slots[d, here, FAR], slots[d, here, NUMBER] = slots[d, boundary, FAR], other
        slots[d, boundary, FAR], slots[d, boundary, NUMBER] = edge[e, 1 - d], e
        edge[other, SLOT + d], edge[e, SLOT + d] = here, boundary
        vertex[v, LIVE_END + d] = boundary + live


@kernel
def _is_tight(vertex: Table, lists: Table, v: int, d: int) -> bool:
    """Whether a vertex has no edge to spare: it needs one each way, or two in a nontrivial block."""
    needed = 2 if lists[CLASS_SIZE, vertex[v, CLASS]] > 1 else 1
    return bool(vertex[v, LIVE_END + d] - vertex[v, BEGIN + d] <= needed)


@kernel
def _meet(
    vertex: Table, edge: Table, slots: Table, lists: Table, scalars: Table, source: int, target: int
) -> int:
    """Search the residual graph of the marked path from both ends, and return where they meet.

    If one side runs out, SIDE says which, and its queue holds all that it reached. A hub is scanned in
    doubling portions, and waits in the queue as the negative of its next slot: its first neighbours often do.
    """
    scalars[CLOCK] += 1
    now, peeled = scalars[CLOCK], scalars[PEEL_STAMP]
    lists[QUEUE, 0], vertex[source, SEEN], vertex[source, VIA] = source, now, -1
    lists[QUEUE + 1, 0], vertex[target, SEEN + 1], vertex[target, VIA + 1] = target, now, -1
    # The variables of the side whose turn it is, and those of the other, swap when the turn does.
    d, read, size, cost = 0, 0, 1, 0
    other_read, other_size, other_cost = 0, 1, 0
    allowed = scalars[GIVE_UP_AT] - scalars[WORK]
    found = _GAVE_UP
    while found == _GAVE_UP and cost + other_cost <= allowed:
        if read == size:
            size = 0
            for i in range(read):
                lists[QUEUE + d, size] = lists[QUEUE + d, i]
                size += lists[QUEUE + d, i] >= 0
            scalars[SIDE], scalars[SIDE_SIZE], found = d, size, _EXHAUSTED
            break
        if cost > other_cost + 8:
            d = 1 - d
            read, size, cost, other_read, other_size, other_cost = (
                other_read,
                other_size,
                other_cost,
                read,
                size,
                cost,
            )
            continue
        v = lists[QUEUE + d, read]
        read += 1
        if v >= 0:
            begin = vertex[v, BEGIN + d]
        else:
            begin = -v
            v = edge[slots[d, begin, NUMBER], d]
        used, end = vertex[v, ON_PATH + d], vertex[v, LIVE_END + d]
        stop = min(end + 1, 2 * begin - vertex[v, BEGIN + d] + HUB_DEGREE)
        stop += stop == end
        for slot in range(begin, stop):
            cost += 1
            if slot < end:
                w, e = slots[d, slot, FAR], slots[d, slot, NUMBER]
            else:
                e = vertex[v, ON_PATH + 1 - d]
                if e == -1:
                    break
                e = max(e, _TWICE - e)
                w = edge[e, d]
            if e == used or vertex[w, SEEN + d] == now or vertex[w, PEELED] == peeled:
                continue
            vertex[w, SEEN + d], vertex[w, VIA + d] = now, e
            if vertex[w, SEEN + 1 - d] == now:
                found = w
                break
            lists[QUEUE + d, size] = w
            size += 1
        if stop < end:
            lists[QUEUE + d, size] = -stop
            size += 1
    scalars[WORK] += cost + other_cost + 4
    return found


@kernel
def _trace(vertex: Table, edge: Table, lists: Table, meeting: int, row: int) -> int:
    """List the edges of the path that the last search found, in no order, and count them."""
    length = 0
    for d in range(2):
        v = meeting
        while vertex[v, VIA + d] >= 0:
            e = lists[row, length] = vertex[v, VIA + d]
            length += 1
            v = edge[e, 0] + edge[e, 1] - v
    return length


@kernel
def _judge_side(vertex: Table, edge: Table, slots: Table, lists: Table, scalars: Table) -> int:
    """Whether each block that the exhausted side touches lies within it, strongly connected."""
    size = scalars[SIDE_SIZE]
    for i in range(size):
        v = lists[PEELING, i] = lists[QUEUE + scalars[SIDE], i]
        lists[MEMBERS_SEEN, vertex[v, CLASS]], lists[LAST_MEMBER, vertex[v, CLASS]] = 0, -1
    for i in range(size):
        lists[MEMBERS_SEEN, vertex[lists[PEELING, i], CLASS]] += 1
    for i in range(size):
        block = vertex[lists[PEELING, i], CLASS]
        if lists[MEMBERS_SEEN, block] < lists[CLASS_SIZE, block]:
            return SPLITS_BLOCK
    for i in range(size):
        v = np.int64(lists[PEELING, i])
        u = np.int64(lists[LAST_MEMBER, vertex[v, CLASS]])
        lists[LAST_MEMBER, vertex[v, CLASS]] = v
        for _ in range(2 if u >= 0 else 0):
            found = _meet(vertex, edge, slots, lists, scalars, u, v)
            if found < 0:
                return SPLITS_BLOCK if found == _EXHAUSTED else UNDECIDED
            u, v = v, u
    return BLOCKS_HOLD


@kernel
def _judge_split_side(vertex: Table, lists: Table, scalars: Table, peeled: int) -> int:
    """For V: whether the exhausted side shuts in a vertex whose block is too large to be there with it."""
    side, size = scalars[SIDE], scalars[SIDE_SIZE]
    for i in range(size):
        v = lists[PEELING, i] = lists[ALL_PEELED, peeled + i] = lists[QUEUE + side, i]
        is_exit = 2 * v >= len(vertex)
        if is_exit != side and lists[CLASS_SIZE, v] > peeled + size:
            return SPLITS_BLOCK
    return BLOCKS_HOLD


@kernel
def _mates_hold(
    vertex: Table,
    edge: Table,
    slots: Table,
    lists: Table,
    scalars: Table,
    forest: Ints,
    peeled: int,
    anchor: int,
) -> int:
    """For V, after the peeling: whether each exit reaches its mates' entrances in the residual graph.

    The anchor stands for all that was not peeled. Two members stand for the rest of a block, because at most one
    of them can be the vertex that fails.
    """
    n, stamp = len(vertex) // 2, scalars[PEEL_STAMP]
    scalars[PEEL_STAMP] = -1
    for i in range(peeled):
        own = np.int64(lists[ALL_PEELED, i])
        v, has_met_anchor = own % n, False
        for j in range(forest[v], forest[v + 1]):
            mates = 0
            for k in range(forest[forest[j]], forest[forest[j] + 1]):
                if mates >= 2 and has_met_anchor:
                    break
                scalars[WORK] += 1
                if forest[k] == v:
                    continue
                other, mates = forest[k] + n * (own < n), mates + 1
                if vertex[other, PEELED] != stamp:
                    if has_met_anchor:
                        continue
                    other, has_met_anchor = anchor, True
                elif mates > 2:
                    continue
                source, target = (other, own) if own < n else (own, other)
                found = _meet(vertex, edge, slots, lists, scalars, source, target)
                if found < 0:
                    return SPLITS_BLOCK if found == _EXHAUSTED else UNDECIDED
    return BLOCKS_HOLD


@kernel
def _blocks_hold(
    vertex: Table, edge: Table, slots: Table, lists: Table, scalars: Table, forest: Ints, e: int, anchor: int
) -> int:
    """With exactly one path left for e, whether the blocks survive without e.

    The cuts that e's loss leaves with one edge are the closed sets of the residual graph, so the blocks
    survive exactly if each lies in one of its strongly connected components. Small closed sets are judged
    and peeled off, from below and from above, without ever visiting the large component. A sink of what
    remains holds e's tail or a predecessor of a peeled set, and likewise a source. Once all those
    candidates reach the anchor, or are reached from it, what remains is strongly connected.
    """
    stamp = scalars[PEEL_STAMP]
    for d in range(2):
        lists[CANDIDATES + d, 0], vertex[edge[e, d], LISTED + d] = edge[e, d], stamp
    low_count = high_count = 1
    low_done = high_done = 0
    peeled = np.int64(0)
    while True:
        side, size = scalars[SIDE], scalars[SIDE_SIZE]
        if len(forest):
            verdict = _judge_split_side(vertex, lists, scalars, peeled)
        else:
            verdict = _judge_side(vertex, edge, slots, lists, scalars)
        peeled += size
        if verdict != BLOCKS_HOLD:
            return verdict
        count = high_count if side else low_count
        for i in range(size):
            v = lists[PEELING, i]
            vertex[v, PEELED] = stamp
            end, along = vertex[v, LIVE_END + 1 - side], vertex[v, ON_PATH + side]
            scalars[WORK] += end - vertex[v, BEGIN + 1 - side]
            for slot in range(vertex[v, BEGIN + 1 - side], end + (along >= 0)):
                w = slots[1 - side, slot, FAR] if slot < end else edge[along, 1 - side]
                if vertex[w, LISTED + side] != stamp:
                    lists[CANDIDATES + side, count], vertex[w, LISTED + side] = w, stamp
                    count += 1
        low_count, high_count = (low_count, count) if side else (count, high_count)
        if vertex[anchor, PEELED] == stamp:
            anchor, low_done, high_done = -1, 0, 0
        found = 0
        while found >= 0:
            d = 0 if low_done < low_count else 1
            if d and high_done == high_count:
                if len(forest):
                    return _mates_hold(vertex, edge, slots, lists, scalars, forest, peeled, anchor)
                return BLOCKS_HOLD
            v = np.int64(lists[CANDIDATES + d, high_done if d else low_done])
            if vertex[v, PEELED] != stamp and v != anchor:
                if anchor < 0:
                    anchor = v
                else:
                    found = _meet(vertex, edge, slots, lists, scalars, anchor if d else v, v if d else anchor)
            if found >= 0:
                low_done, high_done = low_done + 1 - d, high_done + d
        if found == _GAVE_UP:
            return UNDECIDED


@kernel
def _parts(closures: Table, failed: int, e: int) -> bool:
    """For F: whether the ends of e are in different strongly connected components once an edge has failed."""
    for d in range(2):
        first, end = closures[failed, d, 0], closures[failed, d, 1]
        holds_an_end = first <= closures[e, d, 2] < end or first <= closures[e, d, 3] < end
        if holds_an_end and not first <= closures[e, d, 4] < end:
            return True
    return False


@kernel
def _test(
    vertex: Table,
    edge: Table,
    slots: Table,
    lists: Table,
    scalars: Table,
    closures: Table,
    forest: Ints,
    e: int,
    by_blocks: int,
    effort: int,
) -> int:
    """The verdict on an edge that has just been made dead, or UNDECIDED after `effort` steps.

    For F it takes two paths, but they may share the edges whose failure parts its ends anyway.
    """
    x, y = np.int64(edge[e, 0]), np.int64(edge[e, 1])
    if scalars[CLOCK] > 2**30:
        for v in range(len(vertex)):
            for column in (SEEN, SEEN + 1, LISTED, LISTED + 1, PEELED):
                vertex[v, column] = 0
        scalars[CLOCK] = 0
    scalars[PEEL_STAMP], scalars[GIVE_UP_AT] = scalars[CLOCK] + 1, scalars[WORK] + effort
    scalars[FIRST_LENGTH] = scalars[SECOND_LENGTH] = 0
    meeting = _meet(vertex, edge, slots, lists, scalars, x, y)
    if meeting < 0:
        return NO_PATH if meeting == _EXHAUSTED else UNDECIDED
    scalars[FIRST_LENGTH] = _trace(vertex, edge, lists, meeting, np.int64(FIRST_PATH))
    for i in range(scalars[FIRST_LENGTH]):
        step = lists[FIRST_PATH, i]
        mark = _TWICE - step if len(closures) and _parts(closures, np.int64(step), e) else step
        vertex[edge[step, 0], ON_PATH] = vertex[edge[step, 1], ON_PATH + 1] = mark
    second = _meet(vertex, edge, slots, lists, scalars, x, y)
    if second >= 0:
        scalars[SECOND_LENGTH] = _trace(vertex, edge, lists, second, np.int64(SECOND_PATH))
        verdict = TWO_PATHS
    elif second == _GAVE_UP:
        verdict = UNDECIDED
    elif not by_blocks or len(closures) or vertex[x, CLASS] == vertex[y, CLASS]:
        verdict = ONE_PATH
    elif by_blocks == _NO_BLOCKS:
        verdict = BLOCKS_HOLD
    else:
        verdict = _blocks_hold(vertex, edge, slots, lists, scalars, forest, e, meeting)
    for i in range(scalars[FIRST_LENGTH]):
        step = lists[FIRST_PATH, i]
        vertex[edge[step, 0], ON_PATH] = vertex[edge[step, 1], ON_PATH + 1] = -1
    return verdict


@kernel
def judge_edges(
    vertex: Table,
    edge: Table,
    slots: Table,
    lists: Table,
    scalars: Table,
    closures: Table,
    forest: Ints,
    order: Ints,
    verdicts: Ints,
    by_blocks: int,
    skip_trivial: bool,
    drop: bool,
    effort: int,
    quota: int,
) -> int:
    """Test live edges in order, and with `drop` remove each that can go. Returns how many were tested.

    It stops once `quota` steps are spent, and when dropping, also after an UNDECIDED edge.
    """
    last, block = scalars[WORK] + quota, 0
    while block < lists.shape[1] and lists[CLASS_SIZE, block] <= 1:
        block += 1
    if by_blocks and block == lists.shape[1] and not len(forest):
        by_blocks = _NO_BLOCKS
    for i in range(len(order)):
        e, tight = np.int64(order[i]), False
        for d in range(2 if skip_trivial else 0):
            tight |= _is_tight(vertex, lists, np.int64(edge[e, d]), d)
        if tight:
            verdicts[e] = TRIVIAL
            continue
        set_live(vertex, edge, slots, e, np.int64(0))
        verdicts[e] = _test(vertex, edge, slots, lists, scalars, closures, forest, e, by_blocks, effort)
        if verdicts[e] < 0 or not drop:
            set_live(vertex, edge, slots, e, np.int64(1))
        if scalars[WORK] >= last or (drop and verdicts[e] == UNDECIDED):
            return i + 1
    return len(order)


@kernel
def _random_below(scalars: Table, limit: int) -> int:
    scalars[RANDOM] = (scalars[RANDOM] * 48271) % 2147483647
    return int(scalars[RANDOM] % limit)


@kernel
def _substitute(
    vertex: Table, edge: Table, slots: Table, lists: Table, scalars: Table, forced: Mask, e: int
) -> int:
    """A dead edge other than e across the cut in SIDE, or -1. One that may free another edge is preferred."""
    d, best, best_score = scalars[SIDE], -1, -1
    for i in range(scalars[SIDE_SIZE]):
        v = lists[QUEUE + d, i]
        first, count = vertex[v, LIVE_END + d], vertex[v, END + d] - vertex[v, LIVE_END + d]
        offset = _random_below(scalars, np.int64(count)) if count > _SAMPLED else 0
        for k in range(min(count, _SAMPLED)):
            slot = first + (offset + k) % count
            w, f = slots[d, slot, FAR], slots[d, slot, NUMBER]
            scalars[WORK] += 3
            if f == e or vertex[w, SEEN + d] == scalars[CLOCK] or vertex[w, PEELED] == scalars[PEEL_STAMP]:
                continue
            score = _random_below(scalars, np.int64(1000))
            begin = vertex[w, BEGIN + 1 - d]
            for other in range(begin, min(vertex[w, LIVE_END + 1 - d], begin + _SAMPLED)):
                if not forced[slots[1 - d, other, NUMBER]]:
                    score += 300 if _is_tight(vertex, lists, np.int64(slots[1 - d, other, FAR]), d) else 800
            if score > best_score:
                best, best_score = f, score
    return best


@kernel
def make_moves(
    vertex: Table,
    edge: Table,
    slots: Table,
    lists: Table,
    scalars: Table,
    closures: Table,
    forest: Ints,
    moves: Ints,
    ends: Ints,
    live: Mask,
    forced: Mask,
    frozen: Mask,
    swap: bool,
    effort: int,
    begin: int,
    quota: int,
) -> int:
    """Make moves from number `begin` on, as far as the result stays a solution. Returns how far.

    A move lists edges to drop, and the complements (~e) of edges to take. An edge that has to stay is
    frozen, and a move is undone only if it would add more than it drops. One that saves nothing still
    shifts the spare degrees to the ends of that edge or, with `swap`, of another across its cut.
    """
    last = scalars[WORK] + quota
    off, on = np.int64(0), np.int64(1)
    for number in range(begin, len(ends)):
        move = moves[ends[number - 1] if number else 0 : ends[number]]
        if scalars[WORK] >= last:
            return number
        is_intact, saving, extra = True, 0, -1
        for item in move:
            is_intact &= live[max(item, ~item)] == (item >= 0)
            saving += 1 if item >= 0 else -1
        if not is_intact:
            continue
        for item in move:
            if item < 0:
                set_live(vertex, edge, slots, np.int64(~item), on)
                live[~item] = True
        for item in move:
            if item < 0 or saving < 0:
                continue
            e = np.int64(item)
            set_live(vertex, edge, slots, e, off)
            live[e] = False
            verdict = _test(vertex, edge, slots, lists, scalars, closures, forest, e, on, effort)
            if verdict > 0:
                continue
            saving -= 1
            f = -1
            if swap and saving == 0 and verdict != UNDECIDED:
                f = _substitute(vertex, edge, slots, lists, scalars, forced, e)
            if f >= 0:
                set_live(vertex, edge, slots, f, on)
                if _test(vertex, edge, slots, lists, scalars, closures, forest, e, on, effort) > 0:
                    live[f], frozen[f], extra = True, True, f
                    continue
                set_live(vertex, edge, slots, f, off)
            set_live(vertex, edge, slots, e, on)
            live[e] = frozen[e] = True
        if saving < 0:
            if extra >= 0:
                set_live(vertex, edge, slots, np.int64(extra), off)
                live[extra] = False
            for item in move:
                e = np.int64(max(item, ~item))
                if live[e] != (item >= 0):
                    set_live(vertex, edge, slots, e, np.int64(item >= 0))
                    live[e] = item >= 0
    return len(ends)
