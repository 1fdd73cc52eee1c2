"""What each sentence of the lesson on keeping components claims, checked against the slow references.

Captions are read as in tests/lessons/ist_b/claims.py: a vertex is `v3`, and an edge `e7(3,5)`.
"""

import functools
import re
from collections import Counter
from itertools import pairwise

import networkx as nx

import twoec
from tests import naive
from tests.lessons.ist_b.claims import ANY, E, V, are_sets_among, edges, lists, spelled, vertices
from twoec.drawing.scenes.scene import numbers

N = r"(\d+)"
SET = r"(\{[^}]*\})"
_MOST_EDGES_BY_BRUTE_FORCE = 13


def sentences(step):
    return re.split(r"(?<=[.?]) (?=[A-Z2{]|[ve]\d)", spelled(step.caption).strip())


class Facts:
    """`kept` has the edges that the steps so far have added, with those of `step`."""

    def __init__(self, graph):
        self.graph, self.n, self.all = graph, graph.n, range(graph.n)
        self.edges = list(zip(graph.arcs.tail.tolist(), graph.arcs.head.tolist(), strict=True))
        self.rows = set(range(graph.m))
        self.blocks, self.components = (
            naive.blocks(self.all, self.edges),
            naive.components(self.all, self.edges),
        )
        self.block = {v: each for each in self.blocks for v in each}
        self.component = {v: each for each in self.components for v in each}
        self.large = [each for each in self.components if len(each) > 1]
        self.inner = {e for each in self.components for e in self.among(each)}
        self.between = self.rows - self.inner
        self.condensed = [(self.component[u], self.component[v]) for u, v in self.pairs(self.between)]
        self.result = functools.cache(lambda name: set(numbers(twoec.solve(graph, name).kept).tolist()))
        self.checker = functools.cache(lambda problem: naive.checker(self.all, self.edges, problem))
        self.optimum = functools.cache(self.fewest)
        self.step, self.kept = None, set()

    def pairs(self, rows):
        return [self.edges[e] for e in sorted(rows)]

    def among(self, members):
        return {e for e in self.rows if set(self.edges[e]) <= members}

    def leaving(self, side, rows):
        return {e for e in rows if self.edges[e][0] in side and self.edges[e][1] not in side}

    def shown(self, panel, *roles):
        return {e for role in roles for e in numbers(self.step.panels[panel].edges[role]).tolist()}

    def marked(self, panel, role):
        return set(numbers(self.step.panels[panel].vertices[role]).tolist())

    def reaches(self, rows, u, v):
        return v in naive.reachable(self.pairs(rows), u)

    def parts(self, rows):
        return naive.strong_components(self.all, self.pairs(rows))

    def is_path(self, text, rows, u, v):
        """Whether the text names a path from u to v, which is made of exactly these edges."""
        stops = vertices(text)
        is_whole = "…" not in text
        return (
            (stops[0], stops[-1]) == (u, v)
            and self.reaches(rows, u, v)
            and (not is_whole or sorted(pairwise(stops)) == sorted(self.pairs(rows)))
        )

    def lacks_two_paths(self, reason, rows):
        if found := re.fullmatch(f"{V} cannot reach {V}", reason):
            return not self.reaches(rows, *map(int, found.groups()))
        u, v, e = map(int, re.fullmatch(f"every path from {V} to {V} uses {E}", reason).groups())
        return self.reaches(rows, u, v) and not self.reaches(rows - {e}, u, v)

    def solves(self, problem, rows):
        return self.checker(problem)(self.pairs(rows))

    def fewest(self, problem):
        if len(self.edges) <= _MOST_EDGES_BY_BRUTE_FORCE:
            return naive.optimum(self.all, self.edges, problem)
        return len(self.result(f"exact-{problem}"))

    def optimum_among(self, rows):
        """The fewest edges of 2EC-C inside the components, or between them."""
        return len(self.result("exact-c") & rows)

    def are_two_trees(self, roots, inwards):
        """Whether the first panel shows two edge-disjoint spanning trees of each component."""
        trees = [self.shown(0, role, f"{role}-reused") for role in ("blue", "red")]
        members = set().union(*self.large)
        for tree in trees:
            pairs = naive.reverse(self.pairs(tree)) if inwards else self.pairs(tree)
            if len(tree) != len(members - roots) or any(
                naive.reachable(pairs, r) != self.component[r] for r in roots
            ):
                return False
        return not trees[0] & trees[1] and Counter(self.component[r] for r in roots) == Counter(self.large)

    def names_cycle(self, text):
        """Whether the step adds one cycle of the contracted graph, and names its edges in their order."""
        part = {v: each for each in self.parts(self.kept - set(self.step.added)) for v in each}
        ends = {e: (part[self.edges[e][0]], part[self.edges[e][1]]) for e in self.step.added}
        (cycle,) = nx.simple_cycles(nx.DiGraph(ends.values()))
        return (
            len(cycle) == len(ends) >= 3
            and lists(text, edges(text), ends)
            and all(ends[e][1] == ends[f][0] for e, f in pairwise(edges(text)))
        )

    def cycle_lengths(self):
        """In the graph as it was contracted before the step."""
        part = {v: each for each in self.parts(self.kept - set(self.step.added)) for v in each}
        contracted = nx.DiGraph((part[u], part[v]) for u, v in self.edges if part[u] != part[v])
        return {len(cycle) for cycle in nx.simple_cycles(contracted)}

    def peeled(self, rows, left):
        """The vertices that go, one after another, for want of two edges in and two out."""
        stay = set(left)
        while short := {v for v in stay if min(self.degrees(v, rows & self.among(stay))) < 2}:
            stay -= short
        return left - stay

    def degrees(self, v, rows):
        return [sum(edge[end] == v for edge in self.pairs(rows)) for end in (1, 0)]

    def k(self, classes):
        return sum(len(each) for each in classes if len(each) > 1)

    def dropped(self):
        return self.result("ist-bc") - self.result("hybrid-bc")


def _backup(f, u, v, one, two):
    first, second = f.shown(1, "first"), f.shown(1, "second")
    return f.is_path(one, first, u, v) and f.is_path(two, second, u, v) and not first & second


def _outside(f, u, v, w):
    return w not in f.block[u] == f.block[v] and any(
        w in edge for edge in f.pairs(f.shown(0, "first", "second"))
    )


def _way_through(f, text, entry, exit_):
    component = f.component[f.edges[entry][1]]
    return (
        lists(text, vertices(text), component)
        and f.edges[entry][0] not in component
        and f.leaving(component, {exit_})
    )


def _gap(f, text):
    entry, exit_ = edges(spelled(f.step.caption))
    return f.shown(1, "second") <= f.kept and f.is_path(
        text, f.shown(1, "second"), f.edges[entry][1], f.edges[exit_][0]
    )


def _survivor(f, panel, role, text, u, v):
    return f.is_path(text, f.shown(panel, role), u, v) and f.shown(panel, role) <= f.kept - f.shown(
        panel, "cut"
    )


def _counted_trees(f, text, size, least, most):
    component = f.component[vertices(text)[0]]
    return (
        lists(text, vertices(text), component)
        and (size, least, most)
        == (len(f.kept & f.among(component)), 2 * len(component), 4 * len(component) - 4)
        and least <= f.optimum_among(f.among(component)) <= size <= most
    )


def _side(f):
    return set(f.step.panels[1].groups[0].vertices.tolist())


def _leave_twice(f, text, rows):
    return lists(text, edges(text), f.leaving(_side(f), rows)) and len(f.leaving(_side(f), rows)) >= 2


def _condensed_bound(f, bound):
    blocks = naive.blocks(f.components, f.condensed)
    return bound == len(f.components) + f.k(blocks) <= len(f.result("exact-bc") & f.between) and (
        len(f.result("ist-bc") & f.between) <= 4 * bound
    )


def _optimum(f, problem, low, high, one, first, other, second):
    problem, panel = problem.replace("-", ""), int(problem != "C")
    return (
        low <= f.optimum(problem) <= high == len(f.shown(panel, "kept"))
        and f.solves(problem, f.shown(panel, "kept"))
        and (first, second) == (len(f.result(one)), len(f.result(other)))
    )


def _is_minimal(f):
    """The verifier stands in for the slow checker, which would take too long for every edge."""
    kept = f.shown(1, "kept")
    return f.solves("BC", kept) and not any(
        twoec.verify(f.graph, f.graph.pairs(sorted(kept - {e})), "BC").ok for e in kept
    )


def _all_tests(f):
    names = ("test2edp-bc", "test2ecb-bc", "hybrid-bc", "test2edp-bc-aux", "hybrid-bc-aux")
    return all(f.result(name) <= f.result("ist-bc") for name in names)


def _expanded(f, name, inside, between):
    result = f.result(name)
    return (
        result == f.kept == f.shown(1, "kept")
        and (inside, between) == (len(result & f.inner), len(result & f.between))
        and f.solves(name.partition("-")[2], result)
    )


_CHECKS = {
    # The problem
    rf"{V} has two paths to {V} that share no edge \(they are edge-disjoint\): {ANY} and {ANY}": _backup,
    "There are two back as well.*": lambda f: len({f.block[v] for v in f.marked(1, "focus")}) == 1,
    "G has no such pair.": lambda f: len(f.blocks) == f.n,
    f"One of the paths from {V} to {V} passes through {V}, which is outside their block.": _outside,
    f"With only the block's own edges, {ANY}.": lambda f, reason: f.lacks_two_paths(
        reason, f.among(f.block[vertices(reason)[0]])
    ),
    "No block of G depends on that.|In this graph the blocks and the components are the same.": lambda f: (
        f.blocks == f.components
    ),
    f"{V} and {V} share a block but no component.*": lambda f, u, v: v in f.block[u] - f.component[u],
    f"ZNI-C keeps {N} .*": lambda f, size: size == len(f.result("zni-c")),
    f"The {N} edges on the left keep G .*": lambda f, size: (
        size == len(f.shown(0, "kept")) and f.solves("B", f.shown(0, "kept"))
    ),
    f"But inside the component of {V}, now {ANY}.": lambda f, u, reason: (
        set(vertices(reason)) <= f.component[u]
        and f.lacks_two_paths(reason, f.shown(0, "kept") & f.among(f.component[u]))
    ),
    "The one that we tried broke no component of G.": lambda f: f.solves("C", f.result("hybrid-b")),
    # Finding
    f"{V} has (no|only one) edge (in|out), so it is a component by itself.": lambda f, v, few, way: (
        f.degrees(v, f.shown(0, "plain"))[way == "out"] == (few != "no") and f.component[v] == {v}
    ),
    f"This round sets aside {ANY}": lambda f, text: (
        lists(text, vertices(text), f.marked(0, "failed"))
        and f.marked(0, "failed") == f.peeled(f.shown(0, "plain"), set(f.all) - f.marked(0, "auxiliary"))
    ),
    "In what is left, (every path from .+).": lambda f, reason: f.lacks_two_paths(
        reason, f.shown(0, "plain")
    ),
    "We cut the strong bridges.": lambda f: (
        f.shown(0, "bridge")
        == {sorted(f.shown(0, "plain"))[i] for i in naive.strong_bridges(f.all, f.pairs(f.shown(0, "plain")))}
    ),
    "What is left is not strongly connected.": lambda f: (
        len(f.parts(f.shown(0, "plain"))) > len(f.marked(0, "auxiliary")) + 1
    ),
    "Looking for bridges (?:also )?reveals some edges whose ends lack two paths each way here, "
    f"and we cut those: {ANY}": lambda f, text: (
        lists(text, edges(text), f.shown(0, "cut"))
        and not any(
            f.among(block) & f.shown(0, "cut") for block in naive.blocks(f.all, f.pairs(f.shown(0, "plain")))
        )
    ),
    f"No one failure parts {ANY}, so the search is over there.": lambda f, text: are_sets_among(
        text, f.large
    ),
    f"The components of two or more vertices are {ANY}": lambda f, text: are_sets_among(text, f.large),
    "Every component of G is a single vertex.|In G there is nothing to do.*": lambda f: not f.large,
    "G has none to contract.|G has no component to split.": lambda f: not f.large,
    # Inside
    f"We pick any vertex of each as its root: {ANY}": lambda f, text: lists(
        text, vertices(text), f.marked(0, "start")
    ),
    f"We keep both: {N} edges.": lambda f, size: (
        f.are_two_trees(f.marked(0, "start"), inwards=False)
        and size == len(f.kept)
        and f.kept == f.shown(0, "blue", "red")
    ),
    f"They reuse {N} and add {N} edges?.": lambda f, reused, size: (
        f.are_two_trees(f.marked(0, "start"), inwards=True)
        and reused == len(f.shown(0, "blue", "red") - set(f.step.added))
        and size == len(f.step.added)
        and f.kept == f.result("zni-c") & f.inner
    ),
    f"Let any edge fail, say {E}.": lambda f, e: {e} == f.shown(0, "cut") <= f.kept,
    f"It is in at most one of the two trees into the root, so {V} still gets there: {ANY}": lambda f, u, text: (
        _survivor(f, 0, "first", text, u, *f.marked(0, "start"))
    ),
    f"It is in at most one of the two trees out, so the root still reaches {V}: {ANY}": lambda f, v, text: (
        _survivor(f, 1, "second", text, *f.marked(0, "start"), v)
    ),
    "By way of the root, every vertex .*": lambda f: naive.components(f.all, f.pairs(f.kept)) == f.components,
    rf"For {SET} they have {N} edges, where 2t is {N} and 4\(t − 1\) is {N}.": _counted_trees,
    # Condensing
    rf"Contracting {ANY} gives the condensed graph, with {N} \w+ and {N} .*": lambda f, text, n, m: (
        are_sets_among(text, f.large) and (n, m) == (len(f.components), len(f.between))
    ),
    "Two parallel edges are a backup .* a third is never needed.": lambda f: f.solves(
        "BC",
        f.inner | {e for i, e in enumerate(sorted(f.between)) if f.condensed[:i].count(f.condensed[i]) < 2},
    ),
    f"A path may enter {SET} by {E} and leave by {E}.": _way_through,
    f"The trees fill the gap: {ANY}": _gap,
    # Between
    f"This cycle has {N} edges, which in G are {ANY}": lambda f, size, text: (
        size == len(f.step.added) and f.names_cycle(text)
    ),
    f"The other cycles go the same way, and add {N} edges.": lambda f, size: size == len(f.step.added),
    f"Contracting (?:it|them) leaves {N} .*": lambda f, n: n == len(f.parts(f.kept)),
    "The condensed graph has no such cycle.": lambda f: (
        f.cycle_lengths() <= {2} and f.kept - set(f.step.added) <= f.inner
    ),
    "The only cycles that are left have two edges.": lambda f: f.cycle_lengths() == {2},
    f"We keep one edge each way between neighbours: {ANY}": lambda f, text: (
        lists(text, edges(text), f.step.added)
        and len(f.step.added) == 2 * len(f.parts(f.kept - set(f.step.added))) - 2
    ),
    "One vertex is left, so we are done.": lambda f: len(f.parts(f.kept)) == 1 and not f.step.added,
    f"Expanding gives (.+)'s result: {N} edges? inside the components and {N} between them.": _expanded,
    f"Between components we spent at most two edges for each vertex, .* {N} vertices.": lambda f, n: (
        n == len(f.components) <= f.optimum_among(f.between) and len(f.kept & f.between) <= 2 * (n - 1)
    ),
    "G is a single component, .*": lambda f: len(f.components) == 1,
    ".* that factor of 2 is ZNI-C's approximation ratio.": lambda f: len(f.kept) <= 2 * f.optimum("C"),
    f"Here it keeps {N} edges between the components, .* fewer than {N} there.": lambda f, size, bound: (
        bound <= f.optimum_among(f.between) <= size == len(f.kept & f.between) <= 5 / 3 * bound
    ),
    f"Our version, LP-C, keeps {N} edges? here.": lambda f, size: (
        size == len(f.shown(1, "kept")) <= 1.5 * f.optimum("C") and f.solves("C", f.shown(1, "kept"))
    ),
    # Blocks too
    f"{V} and {V} share a block of G.": lambda f, u, v: v in f.block[u],
    f"But among ZNI-C's edges, {ANY}.": lambda f, reason: f.lacks_two_paths(reason, f.result("zni-c")),
    "It splits no block of G.": lambda f: f.solves("B", f.result("zni-c")),
    "The condensed graph has the blocks of G, .*": lambda f: (
        f.blocks == {frozenset().union(*block) for block in naive.blocks(f.components, f.condensed)}
    ),
    f"Here it keeps {N} of {N} edges?.": lambda f, size, m: (
        (size, m) == (len(f.result("ist-bc") & f.between), len(f.between))
    ),
    f"First, U may split a component, as {SET} does.": lambda f, text: (
        lists(text, vertices(text), _side(f)) and _side(f) < f.component[min(_side(f))]
    ),
    f"Then the trees of that component leave it at least twice: here by {ANY}": lambda f, text: _leave_twice(
        f, text, f.kept & f.inner
    ),
    f"{SET} does, and it parts {V} from {V}, which share a block.": lambda f, text, u, v: (
        lists(text, vertices(text), _side(f)) and _side(f) == f.component[u] and v in f.block[u] - _side(f)
    ),
    f"IST-B kept the blocks there, so it kept at least two of those: {ANY}": lambda f, text: _leave_twice(
        f, text, f.kept
    ),
    "No such cut splits a block of G, .*": lambda f: f.blocks == f.components,
    f"In the condensed graph, every vertex needs an edge in, .*: {N} in all.": _condensed_bound,
    ".* IST-BC has an approximation ratio of 4.": lambda f: len(f.kept) <= 4 * f.optimum("BC"),
    f"Hybrid-BC drops {N} edges? inside and {N} between.": lambda f, inside, between: (
        (inside, between) == (len(f.dropped() & f.inner), len(f.dropped() & f.between))
    ),
    "What is left is minimal.*": _is_minimal,
    "Test2ECB-BC finds the blocks afresh .*": lambda f: f.result("test2ecb-bc") == f.result("hybrid-bc"),
    "All only drop edges from IST-BC's, .*": _all_tests,
    "A proof of our own, .*": lambda f: len(f.result("hybrid-bc")) <= 2 * f.optimum("BC"),
    # How good
    rf"So 2EC-C takes at least n \+ k = {N} \+ {N} = {N} edges.": lambda f, n, k, total: (
        (n, k) == (f.n, f.k(f.components)) and n + k == total <= f.optimum("C")
    ),
    rf"For 2EC-B-C, we count those that share a block instead, which gives {N} \+ {N} = {N}.": lambda f, n, k, total: (
        (n, k) == (f.n, f.k(f.blocks)) and n + k == total <= f.optimum("BC")
    ),
    "A single vertex needs no edge at all.": lambda f: f.n == 1,
    rf"For 2EC-(C|B-C) the optimum is {N} edges?, where (\S+) keeps {N} and (\S+) {N}.": lambda f, name, size, *rest: (
        _optimum(f, name, size, size, *rest)
    ),
}
CLAIMS = {re.compile(pattern): check for pattern, check in _CHECKS.items()}


def checked(facts, sentence):
    """The pattern that the sentence met. One that names nothing of the graph needs none."""
    for pattern, check in CLAIMS.items():
        if found := pattern.fullmatch(sentence):
            values = (int(each) if each.isdigit() else each for each in found.groups(""))
            assert check(facts, *values), (sentence, facts.edges)
            return pattern
    assert not re.search(r"\b[ve]\d", sentence), f"Nothing checks: {sentence}"
    return None
