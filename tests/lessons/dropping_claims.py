"""The claims of the lesson Dropping edges, and of a pruning replay. See tests/lessons/ist_b/claims.py."""

import re
from functools import cached_property

import numpy as np

import twoec
from tests import naive
from tests.lessons.ist_b.claims import ANY, E, V, are_sets_among, edges, lists, sentences, vertices
from twoec.drawing.scenes.scene import numbers

# An edge may be followed by how a contracted picture draws it, and a vertex by a star.
E, V = rf"{E}(?: \(here e\d+\([^)]*\)\))?", rf"{V}\*?"
N = r"(\d+)"


def has_two_paths(pairs, u, v):
    return all(v in naive.reachable(naive.without(pairs, i), u) for i in range(len(pairs))) and bool(pairs)


def together(classes, u, v):
    return any({u, v} <= each for each in classes)


class Drawn:
    """A panel as a graph. Its edges are (number in G, tail, head)."""

    def __init__(self, panel):
        picture = panel.picture
        roles = dict.fromkeys(picture.rows.tolist(), panel.rest)
        for role, rows in panel.edges.items():
            roles.update(dict.fromkeys(numbers(rows).tolist(), role))
        drawn = zip(picture.origin.tolist(), picture.tail.tolist(), picture.head.tolist(), strict=True)
        self.edges = [(roles[row], edge) for row, edge in zip(picture.rows.tolist(), drawn, strict=True)]
        self.vertices, self.panel = picture.vertices.tolist(), panel
        self.groups = [set(group.vertices.tolist()) for group in panel.groups if len(group.vertices)]
        self.there = [edge for role, edge in self.edges if role not in ("faint", "cut", "dropped")]
        self.numbers, self.pairs = {e for e, *_ in self.there}, [(u, v) for _, u, v in self.there]

    def role(self, wanted):
        return [edge for role, edge in self.edges if role == wanted]

    def leaving(self):
        (side,) = self.groups
        return [e for e, u, v in self.there if u in side and v not in side]

    def parts(self, u, v):
        return u in self.groups[0] and v not in self.groups[0]

    def blocks(self, with_edge):
        return naive.blocks(self.vertices, self.pairs + [edge[1:] for edge in self.role("cut") if with_edge])


class Facts:
    """The runs of the two tests are made here from their definitions."""

    def __init__(self, graph):
        self.graph, self.all, self.step = graph, range(graph.n), None
        self.edges = list(zip(graph.arcs.tail.tolist(), graph.arcs.head.tolist(), strict=True))
        self.tested = [e for e, (u, v) in enumerate(self.edges) if u != v]
        self.blocks = naive.blocks(self.all, self.edges)
        self.in_block = {v for block in self.blocks if len(block) > 1 for v in block}
        self.bound = graph.n + len(self.in_block) if graph.n > 1 else 0
        self._solves = naive.checker(self.all, self.edges, "B")

    def pairs(self, kept):
        return [self.edges[e] for e in kept]

    def solves(self, kept):
        return self._solves(self.pairs(kept))

    def is_minimal(self, kept):
        return self.solves(kept) and not any(self.solves(kept - {e}) for e in kept)

    def _run(self, may_go):
        kept = set(self.tested)
        for e in self.tested:
            kept -= {e} if may_go(kept - {e}, e) else set()
        return kept

    @cached_property
    def by_paths(self):
        return self._run(lambda rest, e: has_two_paths(self.pairs(rest), *self.edges[e]))

    @cached_property
    def by_blocks(self):
        return self._run(lambda rest, e: self.solves(rest))

    def at_turn(self, kept, e):
        return {each for each in self.tested if each in kept or each >= e}

    def is_trivial(self, e):
        there = self.pairs(self.at_turn(self.by_blocks, e))
        return any(
            sum(pair[end] == v for pair in there) <= 1 + (v in self.in_block)
            for end, v in enumerate(self.edges[e])
        )

    def is_inside(self, e):
        return together(self.blocks, *self.edges[e])

    def solved(self, name):
        return set(np.flatnonzero(twoec.solve(self.graph, name).stage).tolist())

    def drawn(self, i):
        return Drawn(self.step.panels[i])

    def test(self, e):
        """The panel in which the edge is taken out."""
        shown = [
            each for each in map(Drawn, self.step.panels) if [edge[0] for edge in each.role("cut")] == [e]
        ]
        return min(shown, key=lambda each: each.panel.grouped_by == "block")

    def has_no_example(self):
        """Whether the runs truly lack what the step is about."""
        turns = [(e, self.pairs(self.at_turn(self.by_blocks, e) - {e})) for e in self.by_blocks]
        bridges = {e for e, rest in turns if self.edges[e][1] not in naive.reachable(rest, self.edges[e][0])}
        examples = {
            "two-paths": set(self.tested) - self.by_paths,
            "safe": set(self.tested) - self.by_paths,
            "cut": self.by_paths,
            "careful": self.by_paths - self.by_blocks,
            "same-blocks": set(self.tested) - self.by_blocks,
            "no-path": bridges,
            "split": {e for e in self.by_blocks - bridges if not self.is_inside(e)},
            "inside": set(filter(self.is_inside, self.by_blocks)),
            "trivial": set(filter(self.is_trivial, self.tested)),
            "auxiliary": naive.strong_bridges(self.all, self.pairs(self.solved("ist-b"))),
        }
        return self.step.offers_sample and not examples[self.step.key]


def _is_path(drawn, role, text, x, y):
    """Whether the role's edges are a path from x to y, and the text names it by its vertices or its edges."""
    onwards = {u: (e, v) for e, u, v in drawn.role(role)}
    stops, hops = [x], []
    while stops[-1] in onwards:
        e, v = onwards.pop(stops[-1])
        stops, hops = [*stops, v], [*hops, e]
    named, whole = (vertices(text), stops) if vertices(text) else (edges(text), hops)
    is_named = set(named) <= set(whole) if "…" in text else named == whole
    return stops[-1] == y and not onwards and len(hops) == len(drawn.role(role)) and is_named


def _two_paths(f, e, x, y, one, two):
    drawn = f.test(e)
    are_paths = _is_path(drawn, "first", one, x, y) and _is_path(drawn, "second", two, x, y)
    return drawn.role("cut") == [(e, x, y)] and are_paths


def _no_split(f, e, x, y):
    drawn = f.test(e)
    is_same = drawn.blocks(True) == drawn.blocks(False)
    return drawn.role("cut") == [(e, x, y)] and y in naive.reachable(drawn.pairs, x) and is_same


def _only(f, e, only, u, v):
    drawn = f.test(e)
    return drawn.parts(u, v) and drawn.leaving() == [only] == [edge[0] for edge in drawn.role("bridge")]


def _none_to_spare(f, v, size, way):
    drawn, end = f.drawn(0), way == "in"
    in_block = any(v in block and len(block) > 1 for block in drawn.blocks(False))
    return sum(pair[end] == v for pair in drawn.pairs) == size == 1 + in_block


def _is_drawn_trivial(f, e):
    drawn = f.drawn(0)
    in_block = {v for block in drawn.blocks(False) if len(block) > 1 for v in block}
    return any(
        sum(pair[end] == v for pair in drawn.pairs) <= 1 + (v in in_block)
        for number, *ends in drawn.role("highlight")
        for end, v in enumerate(ends)
        if number == e
    )


def _are_trivial_too(f, text):
    """Those that lie in another component or auxiliary graph than the one drawn are only seen to be kept."""
    here = {edge[0] for edge in f.drawn(0).role("highlight")}
    kept = {edge[0] for edge in f.drawn(1).role("kept")}
    return all(e in kept and (e not in here or _is_drawn_trivial(f, e)) for e in edges(text))


def _is_auxiliary_graph(f, part, size, n):
    certificate, drawn = f.pairs(f.solved("ist-b")), f.drawn(1)
    image, (own,) = drawn.panel.picture.stands_for.tolist(), drawn.groups
    contracted = {(image[u], image[v]) for u, v in certificate if image[u] != image[v]}
    return (
        lists(part, vertices(part), own)
        and (size, n) == (len(drawn.vertices), f.graph.n)
        and own == set(drawn.vertices) - set(drawn.panel.picture.suffixes)
        and contracted == set(drawn.pairs)
    )


def _same_blocks_within(f):
    (own,) = f.drawn(1).groups
    return {block & own for block in f.drawn(1).blocks(False)} - {frozenset()} == {
        b for b in f.blocks if b & own
    }


def _ring_has(f, panel, size):
    drawn = f.drawn(panel)
    solves = naive.checker(drawn.vertices, [edge[1:] for _, edge in drawn.edges], "B")
    is_minimal = not any(solves(naive.without(drawn.pairs, i)) for i in range(size))
    n = len(drawn.vertices)
    return len(drawn.pairs) == size == (2 * n - 2, n)[panel] and solves(drawn.pairs) and is_minimal


_CHECKS = {
    # One test
    rf"Without {E}, {V} still has two edge-disjoint paths to {V}: {ANY} and {ANY}\.": _two_paths,
    rf"Without {E}, {V} still reaches {V}, and no block splits\.": _no_split,
    rf"Without {E}, only {E} leaves the cut S, which holds {V} but not {V}\.": lambda f, e, only, u, v: (
        _only(f, e, only, u, v) and together(f.test(e).blocks(True), u, v)
    ),
    rf"Without {E}, only {E} leaves the cut S, so all paths from {V} to {V} share it\.": lambda f, e, only, x, y: (
        _only(f, e, only, x, y) and f.test(e).role("cut") == [(e, x, y)]
    ),
    rf"Without {E}, no edge leaves the cut S, so {V} cannot reach {V} at all\.": lambda f, e, x, y: (
        f.test(e).parts(x, y) and not f.test(e).leaving() and f.test(e).role("cut") == [(e, x, y)]
    ),
    rf"{V} has only {N} edges? (out|in), and needs \w+\.": _none_to_spare,
    rf"So {E} is a trivial edge, .*": _is_drawn_trivial,
    rf"The same goes for {ANY}\.": _are_trivial_too,
    # The problem
    rf"The blocks of two or more vertices are {ANY}\.": lambda f, text: are_sets_among(text, f.blocks),
    r"Every block of G is a single vertex\.": lambda f: not f.in_block,
    rf"The last keeps {N} of {N} edges?\.": lambda f, size, m: (
        (size, m) == (len(f.by_blocks), len(f.edges)) and f.drawn(1).numbers == f.by_blocks
    ),
    r"A loop helps no path, .*": lambda f: len(f.tested) < len(f.edges),
    r"No test on this graph shows that, .*": Facts.has_no_example,
    # Test2EDP
    rf"Without {E}, these two cuts still have {N} and {N} edges out\.": lambda f, e, *sizes: all(
        len(f.drawn(i).leaving()) == size >= 2 and f.drawn(i).parts(*f.edges[e])
        for i, size in enumerate(sizes)
    ),
    rf"It keeps {N} edges? and drops {ANY}\.": lambda f, size, text: (
        size == len(f.by_paths)
        and f.drawn(1).numbers == f.by_paths
        and lists(text, edges(text), set(range(len(f.edges))) - f.by_paths)
    ),
    # Test2ECB and Hybrid
    r"Yet its ends share no block, and no other pair needs this edge\.": lambda f: (
        not f.is_inside(f.drawn(1).role("cut")[0][0]) and f.solves(f.drawn(1).numbers)
    ),
    rf"Test2ECB keeps {N} edges?, where Test2EDP keeps {N}\.": lambda f, size, other: (
        (size, other) == (len(f.by_blocks), len(f.by_paths))
        and (f.drawn(0).numbers, f.drawn(1).numbers) == (f.by_paths, f.by_blocks)
        and f.is_minimal(f.by_blocks)
    ),
    r"Dropping it would put its ends in different blocks\.": lambda f: (
        [
            together(f.drawn(1).blocks(with_edge), *f.drawn(1).role("cut")[0][1:])
            for with_edge in (True, False)
        ]
        == [True, False]
    ),
    rf"Here that is {N} edges? of the first kind and {N} of the second\.": lambda f, inside, between: (
        inside == sum(map(f.is_inside, f.tested)) == len(f.tested) - between
    ),
    rf"So Hybrid keeps the very same {N} edges?, only sooner\.": lambda f, size: (
        size == len(f.by_blocks) and f.drawn(1).numbers == f.by_blocks
    ),
    # Saving time
    rf"That settles {N} of Hybrid's {N} tests\.": lambda f, size, made: (
        (size, made) == (sum(map(f.is_trivial, f.tested)), len(f.tested))
    ),
    rf"Here it has {N} of the {N} edges?\.": lambda f, size, m: (
        f.drawn(0).numbers == f.solved("ist-b") and (size, m) == (len(f.drawn(0).numbers), len(f.edges))
    ),
    rf"Hybrid keeps {N} of those, and kept {N} when .*": lambda f, size, before: (
        f.drawn(1).numbers == f.solved("hybrid-b")
        and (size, before) == (len(f.drawn(1).numbers), len(f.by_blocks))
    ),
    rf"This part of the certificate is {ANY}, and its graph has {N} vertices in place of {N}\.": _is_auxiliary_graph,
    r"Within the part, the blocks are those of G\.": _same_blocks_within,
    rf"It keeps {N} edges?, where Hybrid kept {N} of the same certificate\.": lambda f, size, other: (
        f.drawn(1).numbers == f.solved("hybrid-b-aux")
        and (size, other) == (len(f.drawn(1).numbers), len(f.solved("hybrid-b")))
    ),
    # How good
    rf"In one order Hybrid keeps {N} edges, and in another {N}\.": lambda f, *sizes: (
        sizes[0] > sizes[1]
        and all(
            len(f.drawn(i).numbers) == size and f.is_minimal(f.drawn(i).numbers)
            for i, size in enumerate(sizes)
        )
    ),
    rf"On this graph Hybrid kept {N} edges? in each of \d+ orders, .*": lambda f, size: (
        size == len(f.by_blocks)
    ),
    rf"So the optimum is at least n \+ n′ = {N}\.": lambda f, bound: (
        bound == f.bound == sum(int(tag.split()[1]) for tag in f.step.panels[0].vertex_tags.values())
    ),
    r"IST-B never keeps more than 4\(n \+ n′\) edges\.": lambda f: len(f.solved("ist-b")) <= 4 * f.bound,
    r"Run it on Hybrid's result, which is minimal, and it can drop nothing\.": lambda f: (
        f.drawn(1).numbers == f.by_blocks
    ),
    rf"Tested first, that edge goes, and all {N} others are then needed\.": lambda f, size: _ring_has(
        f, 0, size
    ),
    rf"Tested last, .* and {N} edges remain\.": lambda f, size: _ring_has(f, 1, size),
    r"The answer is no: a minimal solution never has more than 2\(n \+ n′\) edges\.": lambda f: (
        len(f.by_blocks) <= 2 * f.bound
    ),
    rf"On this graph the optimum is at least {N} and at most {N}, "
    rf"so the {N} edges of our first run of Hybrid are at most {N}% too many\.": (
        lambda f, bound, best, size, excess: (
            f.bound == bound <= twoec.solve(f.graph, "exact-b").size <= best <= size == len(f.by_blocks)
            and bound * (99 + excess) < 100 * size <= bound * (100 + excess)
        )
    ),
    rf"On this graph Hybrid meets the bound of {N}, .*": lambda f, bound: (
        bound == f.bound == len(f.by_blocks)
    ),
}
CLAIMS = {re.compile(pattern): check for pattern, check in _CHECKS.items()}
_GENERAL = re.compile(r"Test2E..|2EC-B|2-edge-connected|2n − 2|at most 4 times|proves 4")
"""The figures that are the same for every graph."""


def checked(facts, step):
    """The patterns that the step's sentences met. A sentence with no vertex, edge or figure needs none."""
    facts.step = step
    for sentence in sentences(step):
        for pattern, check in CLAIMS.items():
            if found := pattern.fullmatch(sentence):
                assert check(facts, *(int(each) if each.isdigit() else each for each in found.groups())), (
                    sentence
                )
                yield pattern
                break
        else:
            assert not re.search(r"\d", _GENERAL.sub("", sentence)), f"Nothing checks: {sentence}"
