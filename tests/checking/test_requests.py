import random
from collections import Counter

import numpy as np
import pytest

import twoec
from tests.solvers.requests import cases, checker
from twoec import Digraph, GraphError
from twoec.checking.witnesses.grading import spare_edges
from twoec.checking.witnesses.verification import verify_mask, witness_data
from twoec.problems.registry import find_problem
from twoec.solvers.base import Control
from twoec.solvers.request import Request

ROADS = Digraph.from_edges(
    [
        ("a", "b", {"km": 5, "name": "High Street", "toll": -1.0, "bus": "yes", "note": "slow"}),
        ("a", "b", {"km": 2, "toll": 1.0, "bus": "no"}),
        ("b", "a", {"km": 1, "toll": 1.0, "gap": 3}),
    ]
)


def test_the_verifier_its_witness_and_the_spare_edges_follow_the_definition_under_every_option():
    seen, rng = Counter(), random.Random(0)
    for graph, options in cases(400):
        task, is_solution = Request(**options).task(graph, find_problem("B")), checker(graph, options)
        kept = np.array([rng.random() < 0.85 for _ in range(graph.m)])
        numbers, verdict = np.flatnonzero(kept).tolist(), verify_mask(graph, kept, task)
        assert verdict.ok == is_solution(numbers)
        fault = verdict.fault
        seen[fault.kind if fault else "valid", "terminals" in options, "each_scc" in options] += 1
        if not fault:
            spare = [e for e in numbers if is_solution([other for other in numbers if other != e])]
            assert sorted(spare_edges(task, kept, Control())) == spare
            continue
        assert witness_data(graph, verdict) and len(fault.missing) and not kept[fault.missing].any()
        assert not is_solution([e for e in range(graph.m) if e not in fault.missing])
    assert len(seen) >= 15


@pytest.mark.parametrize("name", [name for name, solver in twoec.SOLVERS.items() if solver.problem == "B"])
def test_every_solver_keeps_what_it_must_and_reports_its_weight(name):
    for graph, options in cases(60, terminals=False):
        solution = twoec.solve(graph, name, **options)
        numbers = np.flatnonzero(solution.kept).tolist()
        assert checker(graph, options)(numbers) and twoec.verify(graph, solution, **options)
        total = sum(graph.edge_columns["w"][numbers].tolist()) if "weight" in options else len(numbers)
        assert solution.weight == pytest.approx(total) and solution.lower_bound <= solution.weight
        if options.keys() & {"weight", "keep"}:
            assert solution.guarantee == (1 if name == "exact-b" else None)
        assert ("did not use the weights" in solution.notice) == (
            "weight" in options and name.startswith("ist")
        )


def test_a_pair_stands_for_the_copy_that_is_to_be_kept_or_else_the_lightest():
    pairs = [("a", "b"), ("b", "a")]
    assert twoec.verify(ROADS, pairs, weight="km").kept.tolist() == [False, True, True]
    assert twoec.verify(ROADS, pairs, weight="km", keep="bus").kept.tolist() == [True, False, True]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weight": "length"}, "no column 'length'.*numeric columns are 'km', 'toll', 'gap'"),
        ({"weight": "toll"}, r"a → b \(High Street\) has -1.0 as its 'toll'"),
        ({"weight": "gap"}, "has no 'gap', and 1 more"),
        ({"weight": "note"}, "has 'slow' as its 'note'"),
        ({"keep": "tram"}, "no column 'tram'.*yes and no are 'bus'"),
        ({"keep": "km"}, "has '5' as its 'km'"),
        ({"keep": [("b", "b")]}, "no edge b → b"),
        ({"keep": [("a", "z")]}, "no vertex 'z'"),
        ({"terminals": ["a", "z"]}, "no vertex 'z'"),
        ({"terminals": "ab"}, "must be a list"),
        ({"terminals": []}, "is empty"),
        ({"terminals": ["a"], "algorithm": "exact-c"}, "2EC-C takes no terminals"),
        ({"terminals": ["a"], "algorithm": "ist-b"}, "Use Match or Exact"),
    ],
)
def test_a_bad_option_names_its_cause(options, message):
    with pytest.raises(GraphError, match=message):
        twoec.solve(ROADS, **options)


def test_a_graph_in_parts_is_refused_with_the_option_that_takes_it():
    path = [("a", "b"), ("b", "a"), ("b", "c")]
    with pytest.raises(GraphError, match="each_scc=True or --each-scc"):
        twoec.solve(path)
    with pytest.raises(GraphError, match="a and c cannot reach each other"):
        twoec.solve(path, terminals=["a", "c"])
    assert twoec.solve(path, each_scc=True).edges == path
