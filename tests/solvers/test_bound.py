"""The flow that gives Match its lower bound, and the exact solvers their first rows."""

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

import twoec
from tests import naive
from tests.cut_programs import optimum_by_short_cuts
from tests.graphs import graphs_of, narrow_ring, nested, strong_graphs, subdivided
from twoec.bench.shapes import split, strip
from twoec.graph import Arcs
from twoec.kernels.covering import absorb_cycles
from twoec.kernels.splicing import splice_cycles
from twoec.problems.blocks import BLOCKS
from twoec.problems.registry import find_problem
from twoec.solvers.base import Control, Options
from twoec.solvers.match import relaxation, solver
from twoec.solvers.match.baseline import baseline
from twoec.solvers.match.relaxation import Rows, VertexCuts
from twoec.solvers.task import Task

PROBLEMS = ["B", "C", "BC"]


def fewest(rows, needed, forced):
    cuts = LinearConstraint(np.array(rows, float), needed)
    return round(milp(np.ones(len(forced)), constraints=cuts, integrality=1, bounds=(forced * 1.0, 1)).fun)


def bound_by_degrees(g, problem):
    """The edges that no solution can lose, and the fewest more that give each vertex its degrees."""
    forced = np.array([not twoec.verify(g, naive.without(g.edges, i), problem).ok for i in range(g.m)])
    blocks = twoec.blocks(g) if "B" in problem else []
    components = twoec.components(g) if "C" in problem else []
    rows, needed = [], []
    for v in g.vertices:
        for end in (0, 1):
            rows.append([edge[end] == v != edge[1 - end] for edge in g.edges])
            needed.append(1 + any(v in block and len(block) > 1 for block in blocks))
            for inside in (c for c in components if v in c and len(c) > 1):
                rows.append([edge[end] == v and edge[1 - end] in inside - {v} for edge in g.edges])
                needed.append(2)
    return fewest(rows, needed, forced)


def with_hanging_parts(count, sizes):
    for make in (nested, subdivided, narrow_ring):
        for g, _ in graphs_of(make, count, sizes):
            if (g := g.largest_scc()).n > 3:
                yield g


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_bound_never_exceeds_the_optimum_where_it_beats_the_degrees(problem):
    stronger = 0
    for seed, g in enumerate(with_hanging_parts(70, range(8, 15))):
        bound = twoec.solve(g, f"match-{problem}", seed=seed).lower_bound
        if bound > bound_by_degrees(g, problem):
            stronger += 1
            assert bound <= optimum_by_short_cuts(g, problem), seed
    assert stronger >= 20


@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_row_holds_for_a_solution_and_the_cover_is_the_smallest(problem):
    with_a_choice = 0
    for seed, (g, _) in enumerate(strong_graphs(400, max_n=25)):
        instance = baseline(Task(g.arcs, find_problem(problem)), Options()).instance
        cuts = VertexCuts(instance)
        rows = cuts.rows(forced := cuts.full())
        if len(rows.need) == 1:
            continue
        with_a_choice += 1
        matrix = np.array([(rows.row == r).any(axis=0) & ~forced for r in range(1, len(rows.need))])
        minimal = twoec.solve(g, "exact-c" if problem == "C" else f"hybrid-{problem}", seed=seed)
        kept, cover = minimal.kept[instance.source], rows.cover(Control())
        for edges in (kept, cover):
            assert edges[forced].all() and (matrix @ edges.astype(int) >= rows.need[1:]).all(), seed
        assert cover.sum() == fewest(matrix, rows.need[1:], forced), seed
    assert with_a_choice >= 100


def ladder_with_chords(rng, n):
    return strip(2 * n, 2).edges + [tuple(rng.sample(range(2 * n), 2)) for _ in range(3)]


@pytest.mark.usefixtures("both_ways")
def test_merging_keeps_the_degrees_and_the_rows_and_detours_join_what_patches_cannot(monkeypatch):
    def parts(arcs, edges):
        pairs = list(zip(arcs.tail[edges].tolist(), arcs.head[edges].tolist(), strict=True))
        return len(naive.strong_components(range(arcs.n), pairs))

    joined_by_detours = 0
    monkeypatch.setattr(relaxation, "splice_cycles", lambda *_: None)
    ladders = [g for g, _ in graphs_of(ladder_with_chords, 100, range(10, 30))]
    for seed, g in enumerate([*ladders, *with_hanging_parts(50, range(12, 30))]):
        instance = baseline(Task(split(g).arcs, BLOCKS), Options()).instance
        arcs, cuts = instance.arcs, VertexCuts(instance)
        rows = cuts.rows(forced := cuts.full())
        merged = rows.merged(arcs, cover := rows.cover(Control()))
        with monkeypatch.context() as without_detours:
            without_detours.setattr(relaxation, "absorb_cycles", lambda *_: None)
            patched = rows.merged(arcs, cover)
        assert merged[forced].all(), seed
        for ends in (arcs.tail, arcs.head, *rows.row):
            assert sorted(ends[merged]) == sorted(ends[patched]), seed
        assert merged.sum() == cover.sum() and parts(arcs, merged) <= parts(arcs, patched), seed
        joined_by_detours += parts(arcs, merged) < parts(arcs, patched)
    assert joined_by_detours >= 50


@pytest.mark.parametrize("step", ["detours", "trades"])
@pytest.mark.usefixtures("both_ways")
def test_joining_cycles_keeps_forced_edges_and_rows_that_are_not_one_to_a_vertex(step):
    n, rerouted = 24, 0
    for seed in range(300):
        rng = np.random.default_rng(seed)
        # The first n edges are a cover by cycles of four.
        v = np.arange(n)
        tail, head = np.hstack([[v, v - v % 4 + (v + 1) % 4], rng.integers(n, size=(2, 4 * n))]).astype(
            np.int32
        )
        arcs, cover = Arcs(n, tail, head), np.arange(5 * n) < n
        forced = cover & (rng.random(arcs.m) < 0.2)
        # Two tails share a row, and a head has two.
        row = np.stack([1 + tail // 2, 1 + n + 2 * head + (rng.random(arcs.m) < 0.2)]).astype(np.int32)
        rows, live = Rows(row, np.zeros(1 + 3 * n, np.int32), forced), cover.copy()
        loose = np.ones(n, np.bool_)
        if step == "detours":
            absorb_cycles(rows.start, rows.edges, row, tail, head, forced, loose, live)
        else:
            loose[:4] = False
            splice_cycles(rows.start, rows.edges, row, np.stack([tail, head]), forced, loose, live)
            assert live[:4].all(), seed
            assert (live == cover).all() or arcs.strong_components(live).class_count() < n // 4, seed
        assert live[forced].all(), seed
        for ends in (tail, head, *row):
            assert sorted(ends[live]) == sorted(ends[cover]), seed
        rerouted += (live != cover).any()
    assert rerouted >= 200


def test_an_ear_joins_a_cycle_for_one_edge_and_drops_no_forced_one():
    ring, triangles = [(0, 1), (1, 2), (2, 3), (3, 0)], [(4, 5), (5, 6), (6, 4), (7, 8), (8, 9), (9, 7)]
    ears = [(0, 5), (4, 2), (1, 8), (7, 3)]
    edges = ring + triangles + ears
    arcs = Arcs(10, *np.array(edges, np.int32).T.copy())
    forced = np.array([edge == (7, 8) for edge in edges])
    rows = Rows(np.zeros((2, arcs.m), np.int32), np.zeros(1, np.int32), forced)
    live = rows.with_ears(arcs, np.arange(arcs.m) < 10)
    assert {edges[e] for e in np.flatnonzero(live)} == {*ring, *triangles, (0, 5), (4, 2)} - {(4, 5)}


def test_without_a_block_the_forced_edges_are_the_strong_bridges():
    for seed, (g, _) in enumerate(graphs_of(narrow_ring, 30, range(5, 12))):
        g = split(g)
        instance = baseline(Task(g.arcs, BLOCKS), Options()).instance
        forced = solver.forced_edges(
            instance, VertexCuts(instance), np.ones(instance.arcs.m, np.bool_), Control()
        )
        needed = [not twoec.verify(g, naive.without(g.edges, e), "B").ok for e in instance.source]
        assert forced.tolist() == needed, seed
