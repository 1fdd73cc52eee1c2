"""Slow references, written straight from the definitions. Graphs are a vertex list and a pair list."""

from functools import partial
from itertools import combinations

import networkx as nx


def reachable(edges, start):
    successors = {}
    for u, v in edges:
        successors.setdefault(u, []).append(v)
    seen, todo = {start}, [start]
    while todo:
        for v in successors.get(todo.pop(), ()):
            if v not in seen:
                seen.add(v)
                todo.append(v)
    return seen


def reverse(edges):
    return [(v, u) for u, v in edges]


def without(edges, index):
    return edges[:index] + edges[index + 1 :]


def strong_components(vertices, edges):
    left, found = set(vertices), set()
    while left:
        v = left.pop()
        component = frozenset(reachable(edges, v) & reachable(reverse(edges), v))
        left -= component
        found.add(component)
    return found


def strong_bridges(vertices, edges):
    count = len(strong_components(vertices, edges))
    return [i for i in range(len(edges)) if len(strong_components(vertices, without(edges, i))) > count]


def dominator_sets(edges, start):
    reached = reachable(edges, start)
    avoiding = {u: reachable([e for e in edges if u not in e], start) for u in reached - {start}}
    return {v: {start, v} | {u for u in avoiding if v not in avoiding[u]} for v in reached}


def flow_bridges(edges, start):
    reached = reachable(edges, start)
    return {i for i in range(len(edges)) if reachable(without(edges, i), start) != reached}


def blocks(vertices, edges):
    """By Menger's theorem: the vertices that stay strongly connected whichever one edge fails."""
    classes = strong_components(vertices, edges)
    for i in range(len(edges)):
        parts = strong_components(vertices, without(edges, i))
        classes = {a & b for a in classes for b in parts if a & b}
    return classes


def components(vertices, edges):
    while bridges := strong_bridges(vertices, edges):
        edges = [e for i, e in enumerate(edges) if i not in bridges]
    return strong_components(vertices, edges)


def vertex_pairs(vertices, edges):
    """By Menger's theorem: the pairs that stay strongly connected whichever one edge or other vertex fails."""
    pairs = {frozenset(pair) for block in blocks(vertices, edges) for pair in combinations(block, 2)}
    for failed in vertices:
        parts = strong_components(set(vertices) - {failed}, [e for e in edges if failed not in e])
        pairs = {pair for pair in pairs if failed in pair or any(pair <= part for part in parts)}
    return pairs


def vertex_blocks(vertices, edges):
    """The maximal sets, of two vertices or more, in which every pair is 2-vertex-connected."""
    return set(map(frozenset, nx.find_cliques(nx.Graph(list(map(tuple, vertex_pairs(vertices, edges)))))))


def vertex_components(vertices, edges):
    """The maximal sets that their own edges make a vertex block. Each lies within a vertex block of the graph."""
    found = set()
    for block in vertex_blocks(vertices, edges):
        own = [e for e in edges if block.issuperset(e)]
        found |= {block} if len(block) == len(vertices) else vertex_components(block, own)
    return found


def k_blocks(vertices, edges, k=3):
    """By Menger's theorem: the vertices that stay strongly connected whichever k - 1 edges fail."""
    classes = strong_components(vertices, edges)
    for failed in combinations(range(len(edges)), min(k - 1, len(edges))):
        if len(classes) == len(vertices):
            break
        parts = strong_components(vertices, [e for i, e in enumerate(edges) if i not in failed])
        classes = {a & b for a in classes for b in parts if a & b}
    return classes


def closure_checker(vertices, edges, terminals=None):
    """Problem F: whichever edge fails, or none, the (terminals') strongly connected components are the graph's."""
    matter = frozenset(vertices if terminals is None else terminals)

    def parts(edges, failed):
        rest = without(edges, edges.index(failed)) if failed in edges else edges
        return {part & matter for part in strong_components(vertices, rest) if part & matter}

    wanted = {failed: parts(edges, failed) for failed in [None, *edges]}
    return lambda kept: all(parts(list(kept), failed) == wanted[failed] for failed in [None, *kept])


def checker(vertices, edges, problem):
    """A function that says whether a list of edges solves the problem."""
    if problem == "F":
        return closure_checker(vertices, list(edges))
    kept_by = {"B": [blocks], "C": [components], "V": [vertex_pairs], "VC": [vertex_components]}
    kept_by |= {"BC": [blocks, components], "VBC": [vertex_pairs, vertex_components], "K": [blocks, k_blocks]}
    kept_by["K4"] = [*kept_by["K"], partial(k_blocks, k=4)]
    wanted = [(f, f(vertices, edges)) for f in kept_by[problem]]

    def solves(kept):
        return len(strong_components(vertices, kept)) == 1 and all(f(vertices, kept) == w for f, w in wanted)

    return solves


def optimum(vertices, edges, problem):
    solves = checker(vertices, edges, problem)
    forced = [i for i in range(len(edges)) if not solves(without(edges, i))]
    optional = [e for i, e in enumerate(edges) if i not in forced]
    for extra in range(len(optional) + 1):
        if any(solves([edges[i] for i in forced] + list(chosen)) for chosen in combinations(optional, extra)):
            return len(forced) + extra
    raise AssertionError("the whole graph is a solution")


def failures(vertices, edges, of_vertices):
    """For each edge number or vertex that matters: parts, largest, pairs lost."""
    rows = {}
    for component in strong_components(vertices, edges):
        for failed in component if of_vertices else [i for i, e in enumerate(edges) if set(e) <= component]:
            left = component - {failed} if of_vertices else component
            rest = [e for i, e in enumerate(edges) if set(e) <= left and (of_vertices or i != failed)]
            sizes = list(map(len, strong_components(left, rest)))
            if len(sizes) > 1:
                rows[failed] = len(sizes), max(sizes), sum(a * b for a, b in combinations(sizes, 2))
    return rows
