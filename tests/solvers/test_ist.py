import numpy as np
import pytest

import twoec
from tests import naive
from tests.graphs import dense, dense_clusters, graphs_of, strong_graphs, worst_cases
from twoec.kernels.contraction import TWO_WAY_TREE, UNUSED, contract_cycles
from twoec.problems.blocks import BLOCKS
from twoec.solvers.base import Options, Stage
from twoec.solvers.paper.ist_b import ist_b
from twoec.solvers.task import Task


@pytest.mark.parametrize("name", ["ist-b", "ist-b-original"])
@pytest.mark.usefixtures("both_ways")
def test_certificate_is_strongly_connected_with_the_same_blocks(name):
    for seed, (g, start) in enumerate(strong_graphs(2000, max_n=14)):
        solution = twoec.solve(g, name, start=start, seed=seed)
        assert naive.checker(g.vertices, g.edges, "B")(solution.edges), seed


def checked_size_and_bound(g, start):
    solution = twoec.solve(g, "ist-b", start=start)
    in_blocks = sum(len(block) for block in twoec.blocks(g) if len(block) > 1)
    bound = 4 * g.n - 2 + 2 * in_blocks
    assert solution.size <= bound
    assert solution.lower_bound == (g.n + in_blocks if g.n > 1 else 0)
    assert twoec.verify(g, solution.edges).ok
    return solution.size, bound


def test_modified_certificate_keeps_its_bound_on_larger_graphs():
    for g, start in strong_graphs(3000, max_n=60):
        checked_size_and_bound(g, start)


@pytest.mark.parametrize("make", [dense, dense_clusters])
def test_modified_certificate_keeps_its_bound_where_the_graph_does_not(make):
    over_the_bound = 0
    for g, start in graphs_of(make, 400, range(12, 41)):
        _, bound = checked_size_and_bound(g, start)
        over_the_bound += g.m > bound
    assert over_the_bound >= 380


def test_modified_certificate_keeps_its_bound_on_the_worst_cases_known():
    sizes = [checked_size_and_bound(g, start) for g, start in worst_cases()]
    assert sum(size >= 0.7 * bound for size, bound in sizes) >= 3


@pytest.mark.parametrize("modified", [True, False])
def test_each_edge_is_credited_to_the_first_tree_that_holds_it(modified):
    for g, start in strong_graphs(500, max_n=20):
        outcome = ist_b(Task(g.arcs, BLOCKS), Options(start=g.number(start), record=True), modified)
        trace = outcome.trace
        first, second = trace.first, trace.second
        trees = {
            Stage.PHASE_1_BLUE: first.dominators.blue,
            Stage.PHASE_1_RED: first.dominators.red,
            Stage.PHASE_2_BLUE: first.source[trace.phase_2_blue],
            Stage.PHASE_2_RED: first.source[trace.phase_2_red],
            Stage.PHASE_3_OUT: first.source[second.source[trace.phase_3_out]],
            Stage.PHASE_3_IN: first.source[second.source[trace.phase_3_in]],
        }
        expected = [next((s for s, tree in trees.items() if e in tree), Stage.DROPPED) for e in range(g.m)]
        assert outcome.stage.tolist() == expected
        assert (
            ist_b(Task(g.arcs, BLOCKS), Options(start=g.number(start)), modified).stage == outcome.stage
        ).all()


@pytest.mark.usefixtures("both_ways")
def test_cycle_contraction_is_within_five_thirds_of_its_bound():
    for g, _ in strong_graphs(3000, max_n=25):
        cycle_of, cycles = contract_cycles(*g.arcs.adjacency(), g.arcs.tail, g.arcs.head, g.n // 2)
        kept = g.pairs(cycle_of != UNUSED)
        assert len(naive.strong_components(g.vertices, kept)) == 1
        assert (np.bincount(cycle_of[cycle_of >= 0], minlength=cycles) >= 3).all()
        assert 3 * len(kept) <= 5 * max(g.n, cycles + np.count_nonzero(cycle_of == TWO_WAY_TREE))
