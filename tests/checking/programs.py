"""Programs as students write them: right ones, and each with one slip. They take n and edges numbered from 1.

As a script, `python programs.py NAME` reads `n m` and the edges, and prints the answer. It imports nothing of twoec.
"""

import sys
from functools import partial


def successors(edges):
    lists = {}
    for u, v in edges:
        lists.setdefault(u, []).append(v)
    return lists


def reached(edges, start):
    lists, seen, todo = successors(edges), {start}, [start]
    while todo:
        for v in lists.get(todo.pop(), ()):
            if v not in seen:
                seen.add(v)
                todo.append(v)
    return seen


def turned(edges):
    return [(v, u) for u, v in edges]


def without(edges, i):
    return edges[:i] + edges[i + 1 :]


def parts(n, edges):
    """The lowest vertex of each vertex's strongly connected component."""
    part = {}
    for v in range(1, n + 1):
        if v not in part:
            part |= dict.fromkeys(reached(edges, v) & reached(turned(edges), v), v)
    return part


def grouped(key):
    groups = {}
    for v in sorted(key):
        groups.setdefault(key[v], []).append(v)
    return list(groups.values())


def bridges(n, edges):
    part = parts(n, edges)
    return [
        (u, v)
        for i, (u, v) in enumerate(edges)
        if part[u] == part[v] and v not in reached(without(edges, i), u)
    ]


def forward_bridges(n, edges):
    """Forgets the reverse graph."""
    return [edge for i, edge in enumerate(edges) if len(reached(without(edges, i), 1)) < n]


def bridges_of_both_searches(n, edges):
    """Lists an edge twice if both searches find it."""
    return forward_bridges(n, edges) + turned(forward_bridges(n, turned(edges)))


def bridges_by_degree(n, edges):
    """Takes a strong bridge to be the only edge out of its tail, or into its head."""
    tails, heads = zip(*edges, strict=True)
    return [(u, v) for u, v in edges if tails.count(u) == 1 or heads.count(v) == 1]


def bridges_but_the_last(n, edges):
    """Its loop stops one edge early, unless a vertex has only that edge."""
    easy = bridges_by_degree(n, edges)
    return [edge for edge in bridges(n, edges) if edge != edges[-1] or edge in easy]


def bridges_by_bit_set(n, edges, bits):
    """Marks visited vertices in an integer of too few bits, where a shift wraps round."""
    found = []
    for i, (u, v) in enumerate(edges):
        lists, marks, seen, todo = successors(without(edges, i)), 1 << u % bits, {u}, [u]
        while todo:
            for w in lists.get(todo.pop(), ()):
                if not marks >> w % bits & 1:
                    marks |= 1 << w % bits
                    seen.add(w)
                    todo.append(w)
        found += [(u, v)] * (v not in seen)
    return found


def blocks(n, edges, cut=bridges):
    splits = [parts(n, [other for other in edges if other != edge]) for edge in cut(n, edges)]
    return grouped({v: tuple(split[v] for split in splits) for v in range(1, n + 1)})


def components(n, edges, rounds=10**9):
    while rounds and (found := bridges(n, edges)):
        edges, rounds = [edge for edge in edges if edge not in found], rounds - 1
    return grouped(parts(n, edges))


def few_blocks(n, edges, most):
    """Has room for only so many blocks of several vertices."""
    return [block for block in blocks(n, edges) if len(block) > 1][:most]


def blocks_in_a_small_array(n, edges):
    numbers = [0] * 10
    for number, block in enumerate(blocks(n, edges)):
        for v in block:
            numbers[v] = number
    return grouped({v: numbers[v] for v in range(1, n + 1)})


def depth_first(edges):
    lists, before, after, parent = successors(edges), [], [], {}

    def visit(u):
        before.append(u)
        for v in lists.get(u, ()):
            if v not in before:
                parent[v] = u
                visit(v)
        after.append(u)

    visit(1)
    return before, after, parent


def dominators(n, edges, passes=10**9):
    """The iterative algorithm, which must go on until nothing changes."""
    _, after, _ = depth_first(edges)
    rank, into, idom, earlier = {v: i for i, v in enumerate(after)}, successors(turned(edges)), {1: 1}, None
    while passes and idom != earlier:
        earlier, passes = dict(idom), passes - 1
        for v in after[-2::-1]:
            a, *others = (u for u in into[v] if u in idom)
            for b in others:
                while a != b:
                    a, b = (idom[a], b) if rank[a] < rank[b] else (a, idom[b])
            idom[v] = a
    return {v: d for v, d in idom.items() if v != 1}


def semidominators(n, edges):
    """Lengauer and Tarjan's algorithm without its last pass."""
    before, _, _ = depth_first(edges)
    return {
        v: next(u for u in before if v in reached([e for e in edges if {*e} <= {u, *before[i:]}], u))
        for i, v in enumerate(before)
        if i
    }


def shallow_dominators(n, edges, deepest):
    """Its table of ancestors has too few levels."""
    idom = dominators(n, edges)

    def depth(v):
        return 0 if v == 1 else 1 + depth(idom[v])

    return {v: d if depth(v) <= deepest else idom[d] for v, d in idom.items()}


def dominators_by_text(n, edges):
    """Sorts the lines as text, in which 10 comes before 2, and then numbers them."""
    idom = dominators(n, edges)
    return dict(enumerate((idom[v] for v in sorted(idom, key=str)), 2))


def pruned(n, edges, keeps=blocks):
    kept, wanted = list(edges), keeps(n, edges)
    for edge in edges:
        rest = [other for other in kept if other != edge]
        if edge[1] in reached(rest, edge[0]) and keeps(n, rest) == wanted:
            kept = rest
    return kept


def two_trees(n, edges):
    """Keeps only strong connectivity."""
    out, into = depth_first(edges)[2], depth_first(turned(edges))[2]
    return sorted({*turned(out.items()), *into.items()})


def pruned_by_count(n, edges):
    """Compares only how many vertices are alone in their block."""
    return pruned(n, edges, lambda n, edges: sum(len(block) == 1 for block in blocks(n, edges)))


RIGHT = {
    "bridges": bridges,
    "blocks": blocks,
    "components": components,
    "dominators": dominators,
    "subgraph": pruned,
}
# The kind of answer, the program, and the fewest vertices on which it is known to fail.
WRONG = {
    "forward-bridges": ("bridges", forward_bridges, 2),
    "bridges-twice": ("bridges", bridges_of_both_searches, 3),
    "bridges-by-degree": ("bridges", bridges_by_degree, 4),
    "bridges-but-the-last": ("bridges", bridges_but_the_last, 4),
    "bit-set-of-16": ("bridges", partial(bridges_by_bit_set, bits=16), 17),
    "bit-set-of-32": ("bridges", partial(bridges_by_bit_set, bits=32), 33),
    "components-as-blocks": ("blocks", components, 4),
    "forward-blocks": ("blocks", partial(blocks, cut=forward_bridges), 3),
    "two-blocks-only": ("blocks", partial(few_blocks, most=2), 8),
    "four-blocks-only": ("blocks", partial(few_blocks, most=4), 12),
    "small-array": ("blocks", blocks_in_a_small_array, 10),
    "blocks-as-components": ("components", blocks, 4),
    "one-round": ("components", partial(components, rounds=1), 4),
    "three-rounds": ("components", partial(components, rounds=3), 6),
    "search-tree": ("dominators", lambda n, edges: depth_first(edges)[2], 3),
    "one-pass": ("dominators", partial(dominators, passes=1), 4),
    "two-passes": ("dominators", partial(dominators, passes=2), 5),
    "semidominators": ("dominators", semidominators, 4),
    "shallow-tree": ("dominators", partial(shallow_dominators, deepest=8), 10),
    "sorted-as-text": ("dominators", dominators_by_text, 10),
    "two-trees": ("subgraph", two_trees, 3),
    "keeps-components": ("subgraph", partial(pruned, keeps=components), 4),
    "counts-singles": ("subgraph", pruned_by_count, 6),
}


def on_networkx(program):
    return lambda graph: program(len(graph), list(graph.edges))


if __name__ == "__main__":
    n, m, *ends = map(int, sys.stdin.read().split())
    chosen = RIGHT.get(sys.argv[1]) or WRONG[sys.argv[1]][1]
    answer = chosen(n, list(zip(ends[::2], ends[1::2], strict=True)))
    for line in answer.items() if isinstance(answer, dict) else answer:
        print(*line)
