import functools
import json

import pytest

import twoec
from tests.shared import shared_file
from twoec.problems.registry import usual_solvers

PAPER_GRAPHS = ["rome99.gr", "p2p-Gnutella25.txt.gz", "p2p-Gnutella31.txt.gz"]
GRAPHS = [*PAPER_GRAPHS, "wb-cs-stanford.txt", "email-Eu-core.txt"]
# Test2ECB takes a minute here, and gives Hybrid's edges: see the test below, and test_pruning.py.
PAPER_SOLVERS = [s.name for s in usual_solvers() if s.from_paper]


@functools.cache
def load(name):
    reference = json.loads(shared_file("graphs", "reference.json").read_text())[name]
    return twoec.read_graph(shared_file("graphs", name), keep_parallel=False).largest_scc(), reference


@pytest.mark.parametrize("name", GRAPHS)
def test_counts(name):
    g, reference = load(name)
    blocks = [len(b) for b in twoec.blocks(g) if len(b) > 1]
    components = [len(c) for c in twoec.components(g) if len(c) > 1]
    found = {
        "vertices": len(g.vertices),
        "edges": len(g.edges),
        "strong_bridges": len(twoec.strong_bridges(g)),
        "nontrivial_blocks": len(blocks),
        "vertices_in_blocks": sum(blocks),
        "nontrivial_components": len(components),
        "vertices_in_components": sum(components),
    }
    assert found == {key: reference[key] for key in found}


@pytest.mark.parametrize("name", PAPER_GRAPHS)
@pytest.mark.parametrize("solver", PAPER_SOLVERS)
def test_quality_is_within_two_percent_of_the_paper(name, solver):
    g, reference = load(name)
    solution = twoec.solve(g, solver)
    assert twoec.verify(g, solution.edges, solution.problem).ok
    assert solution.quality <= 1.02 * reference["paper_quality"][solver]


@pytest.mark.parametrize("problem", ["b", "bc"])
def test_hybrid_equals_test2ecb_on_a_real_graph(problem):
    g, _ = load("wb-cs-stanford.txt")
    assert twoec.solve(g, f"hybrid-{problem}").edges == twoec.solve(g, f"test2ecb-{problem}").edges


def optimum_of(reference, problem):
    return reference["optimum"][problem] or reference["proven_lower_bound"][problem]


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("problem", ["B", "C", "BC"])
def test_exact_proves_the_optimum(name, problem):
    g, reference = load(name)
    solution = twoec.solve(g, f"exact-{problem}", time_limit=600)
    assert twoec.verify(g, solution, problem).ok
    assert (solution.size, solution.optimal) == (optimum_of(reference, problem), True)


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("problem", ["B", "C", "BC"])
def test_match_is_near_the_optimum_and_beats_the_paper(name, problem):
    g, reference = load(name)
    solution, optimum = twoec.solve(g, f"match-{problem}"), optimum_of(reference, problem)
    assert twoec.verify(g, solution, problem).ok
    assert (
        solution.lower_bound <= optimum <= solution.size <= optimum * (1.005 if "Gnutella" in name else 1.02)
    )
    for solver, quality in reference.get("paper_quality", {}).items():
        assert twoec.SOLVERS[solver].problem != problem or solution.quality < quality
