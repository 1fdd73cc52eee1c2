"""The canonical decomposition of a dominator forest, and all its auxiliary graphs as one graph."""

import numpy as np

from twoec.kernels import Index, Ints, Mask, kernel


@kernel
def decompose(order: Ints, idom: Ints, blue_edge: Ints, red_edge: Ints) -> tuple[Ints, Ints]:
    """The marked vertex of each vertex's tree, and the number of bridges above it.

    `order` lists every vertex after its immediate dominator.
    """
    tree = np.empty(len(idom), np.int32)
    depth = np.empty(len(idom), np.int32)
    for v in order.view(Index):
        if idom[v] < 0:
            tree[v], depth[v] = v, 0
        elif blue_edge[v] == red_edge[v]:
            tree[v], depth[v] = v, depth[idom[v]] + 1
        else:
            tree[v], depth[v] = tree[idom[v]], depth[idom[v]]
    return tree, depth


@kernel
def tree_preorder(order: Ints, parent: Ints) -> tuple[Ints, Ints, Ints]:
    """A forest's vertices in preorder, each one's place there, and its subtree's size. `order` lists parents first."""
    size = np.zeros(len(parent), np.int32)
    for i in range(len(order) - 1, -1, -1):
        v = Index(order[i])
        size[v] += 1
        if parent[v] >= 0:
            size[parent[v]] += size[v]
    preorder = np.empty(len(order), np.int32)
    place, next_place = np.zeros(len(parent), np.int32), np.empty(len(parent), np.int32)
    next_root_place = 0
    for v in order.view(Index):
        if parent[v] < 0:
            place[v] = next_root_place
            next_root_place += size[v]
        else:
            place[v] = next_place[parent[v]]
            next_place[parent[v]] += size[v]
        preorder[place[v]], next_place[v] = v, place[v] + 1
    return preorder, place, size


@kernel
def auxiliary_vertices(preorder: Ints, idom: Ints, tree: Ints, bridges: int) -> tuple[Ints, Ints, Ints]:
    """Number the vertices of all auxiliary graphs.

    Ordinary vertices keep their numbers. A bridge (d(r), r) adds two: copy[r], which is r in the graph
    above it, and copy[r] + 1, which is d(r) in G_r. Returns `copy`, then for every vertex of the batch
    the vertex that it is named after and the marked vertex whose graph it lies in.
    """
    n = len(idom)
    copy = np.empty(n, np.int32)
    named_after = np.empty(n + 2 * bridges, np.int32)
    owner = np.empty(n + 2 * bridges, np.int32)
    count = n
    for v in preorder.view(Index):
        named_after[v], owner[v], copy[v] = v, tree[v], -1
        if tree[v] == v and idom[v] >= 0:
            copy[v] = count
            named_after[count], owner[count] = v, tree[idom[v]]
            named_after[count + 1], owner[count + 1] = idom[v], v
            count += 2
    return copy, named_after, owner


@kernel
def auxiliary_edges(
    start: Ints,
    neighbour: Ints,
    edge: Ints,
    preorder: Ints,
    idom: Ints,
    tree_edge: Ints,
    tree: Ints,
    depth: Ints,
    copy: Ints,
    prefer: Mask,
    wanted: Mask,
    capacity: int,
) -> tuple[Ints, Ints, Ints]:
    """Tail, head and source edge of each edge of the graphs of the `wanted` marked vertices, and those below.

    An edge (u, v) that leaves its tree is a bridge, or leads to a tree above. It then shows in u's graph
    as an edge to d(r), in v's graph as an edge from the contracted subtree that holds u, and in each graph
    between as an edge from a contracted subtree to d(r). Parallel edges at an auxiliary vertex are merged,
    keeping one in `prefer` if possible: a single bridge enters or leaves that vertex, so a second copy
    adds no path. Parallel edges between ordinary vertices stay.
    """
    n = len(idom)
    tail = np.empty(capacity, np.int32)
    head = np.empty(capacity, np.int32)
    source = np.empty(capacity, np.int32)
    marked_above = np.empty(n, np.int32)  # the current vertex's marked ancestors, by depth
    top = np.empty(n, np.int32)  # for marked r, the depth of the highest wanted graph at or above it
    last_entry = np.full(n, -1, np.int32)  # the latest edge into v from a contracted subtree
    # For marked r, the edge from its subtree that reaches the least depth: at 2r among all edges, and
    # at 2r + 1 among preferred ones.
    escape = np.empty(2 * n, np.int32)
    escape_depth = np.full(2 * n, n, np.int32)
    count = 0
    for u in preorder.view(Index):
        r, level = Index(tree[u]), depth[u]
        marked_above[Index(level)] = r
        if u == r:
            top[r] = min(top[Index(marked_above[level - 1])] if level else n, level if wanted[r] else n)
        min_depth = top[r]
        if level < min_depth:
            continue
        if copy[u] >= 0:
            tail[count], head[count], source[count] = copy[u] + 1, u, tree_edge[u]
            count += 1
        exit_edge = -1
        for slot in range(start[u], start[u + 1]):
            v, e = Index(neighbour[Index(slot)]), edge[Index(slot)]
            if depth[v] == level:
                if u != v:
                    tail[count], head[count], source[count] = u, v, e
                    count += 1
            elif depth[v] > level:
                tail[count], head[count], source[count] = u, copy[v], e
                count += 1
            else:
                preferred = len(prefer) > 0 and prefer[e]
                # An edge straight to d(r) is no shortcut, so it wins among equals.
                if exit_edge < 0 or (
                    (preferred or v == idom[r]) and not (len(prefer) > 0 and prefer[exit_edge])
                ):
                    exit_edge = e
                for kind in range(2 * r, 2 * r + 1 + preferred):
                    if depth[v] < escape_depth[kind]:
                        escape[kind], escape_depth[kind] = e, depth[v]
                if depth[v] < min_depth:
                    continue
                # A subtree is contiguous in preorder, so a repeat can only be of the latest entry.
                subtree = copy[marked_above[depth[v] + 1]]
                if last_entry[v] < 0 or tail[last_entry[v]] != subtree:
                    last_entry[v] = count
                    tail[count], head[count], source[count] = subtree, v, e
                    count += 1
                elif preferred and not prefer[source[last_entry[v]]]:
                    source[last_entry[v]] = e
        if exit_edge >= 0:
            tail[count], head[count], source[count] = u, copy[r] + 1, exit_edge
            count += 1
    for i in range(n - 1, -1, -1):
        r = preorder[i]
        if copy[r] < 0 or top[r] >= depth[r]:
            continue
        above = tree[idom[r]]
        for kind in range(2):
            if escape_depth[2 * r + kind] < escape_depth[2 * above + kind]:
                escape[2 * above + kind] = escape[2 * r + kind]
                escape_depth[2 * above + kind] = escape_depth[2 * r + kind]
        if escape_depth[2 * r] < depth[above]:
            e = escape[2 * r + 1] if escape_depth[2 * r + 1] < depth[above] else escape[2 * r]
            tail[count], head[count], source[count] = copy[r], copy[above] + 1, e
            count += 1
    return tail[:count], head[:count], source[:count]
