"""The 2-vertex-connected blocks, from the dominators and loops of a flow graph and of its reverse.

Sets that overlap are held as a rooted forest of sets and vertices. Each set has one `top` vertex, and
`of[v]` is the only set that holds v other than as its top.
"""

import numpy as np

from twoec.kernels import Index, Ints, Mask, kernel


@kernel
def sibling_groups(order: Ints, idom: Ints, header: Ints, below_bridge: Mask) -> tuple[Ints, Ints]:
    """`of` and `top` (or -1) for the largest sets that no failure parts by cutting a member off from the root.

    A group is named after its first vertex in `order`. Its members are siblings in the dominator tree that
    share a loop, and its top is their dominator, if that is in a loop with them which no failure breaks.
    """
    of = np.empty(len(order), np.int32)
    top = np.empty(len(order), np.int32)
    for v in order.view(Index):
        of[v], top[v] = v, -1
        h, d = header[v], idom[v]
        if d < 0 or below_bridge[v]:
            continue
        if h == d or (idom[h] == idom[d] and not below_bridge[h]):
            top[v] = d
        elif idom[h] == d and not below_bridge[h]:
            of[v] = of[h]
    return of, top


@kernel
def intersections(of: Ints, top: Ints, other_of: Ints, other_top: Ints) -> tuple[Ints, Ints]:
    """Where a group meets one of the other family in two vertices or more: the block and vertex of each member.

    The members of a block come together. At most one is the other group's top, so the rest name that group.
    """
    n = len(of)
    first = np.full(n, -1, np.int32)  # by group, a list of its vertices that `following` continues
    following = np.empty(n, np.int32)
    met = np.full(n, -1, np.int32)  # by other group, a list of the current group's vertices in it
    next_met = np.empty(n, np.int32)
    others = np.empty(n, np.int32)
    for v in range(n):
        following[v], first[Index(of[v])] = first[Index(of[v])], v
    # The blocks and vertices make a forest, so it has fewer than 2n edges.
    block = np.empty(2 * n, np.int32)
    member = np.empty(2 * n, np.int32)
    blocks = size = 0
    for group in range(n):
        if first[group] < 0:
            continue
        count = 0
        v = top[group] if top[group] >= 0 else first[group]
        while v >= 0:
            other = Index(other_of[v])
            if met[other] < 0:
                others[count] = other
                count += 1
            next_met[v], met[other] = met[other], v
            v = first[group] if v == top[group] else following[v]
        for other in others[:count].view(Index):
            v, met[other], extra = met[other], -1, other_top[other]
            if extra >= 0 and (of[extra] == group or extra == top[group]):
                block[size], member[size] = blocks, extra
                size += 1
            elif next_met[v] < 0:
                continue
            while v >= 0:
                block[size], member[size], v = blocks, v, next_met[v]
                size += 1
            blocks += 1
    return block[:size], member[:size]


@kernel
def rooted(n: int, block: Ints, member: Ints) -> tuple[Ints, Ints]:
    """`of` (or -1) and `top` for the blocks that `intersections` lists, by a search of their forest."""
    of = np.full(n, -1, np.int32)
    top = np.empty(block[-1] + 1 if len(block) else 0, np.int32)
    begin = np.empty(len(top), np.int32)
    first = np.full(n, -1, np.int32)  # by vertex, a list of its places in `member` that `following` continues
    following = np.empty(len(member), np.int32)
    for i in range(len(member) - 1, -1, -1):
        begin[block[i]], following[i], first[member[i]] = i, first[member[i]], i
    waiting = np.empty(n, np.int32)
    for root in range(n):
        waiting[0], height = root, int(of[root] < 0)
        while height:
            height -= 1
            v = waiting[height]
            place = first[v]
            while place >= 0:
                b, place = block[place], following[place]
                if b == of[v]:
                    continue
                top[b], i = v, begin[b]
                while i < len(block) and block[i] == b:
                    if member[i] != v:
                        of[member[i]], waiting[height] = b, member[i]
                        height += 1
                    i += 1
    return of, top
