"""What a task shares and what it keeps apart, and what the solvers declare about themselves."""

import pytest

import twoec
from tests.graphs import PRACTICE_GRAPH
from tests.spying import results_of
from twoec.checking.witnesses.grading import spare_edges
from twoec.problems.registry import PROBLEMS, exact_solver, find_problem, match_solver, usual_solvers
from twoec.solvers.base import Control, Options
from twoec.solvers.task import Task, find_fault
from twoec.structure import connectivity
from twoec.structure.overview import Structure


@pytest.mark.parametrize("name", twoec.SOLVERS)
def test_a_solver_finds_the_components_once_and_leaves_nothing_on_the_solution(name, monkeypatch):
    solver = twoec.SOLVERS[name]
    components, blocks = (results_of(monkeypatch, connectivity, what) for what in ("components", "blocks"))
    solution = twoec.solve(PRACTICE_GRAPH, name, seed=3)
    assert sum(len(each.of) == PRACTICE_GRAPH.n for each in components) == (solver.problem in ("C", "BC"))
    # K's search for short cuts finds the blocks of each subgraph that it tries.
    assert len(blocks) == (solver.problem == "F") or solver.problem == "K"
    assert [name for name, value in vars(solution.task.structure).items() if value is not None] == ["arcs"]
    assert solution.task.arcs is PRACTICE_GRAPH.arcs


def test_tasks_on_one_structure_share_its_work_and_give_the_same_edges(monkeypatch):
    alone = {name: twoec.solve(PRACTICE_GRAPH, name).kept.tolist() for name in twoec.SOLVERS}
    components, structure = (
        results_of(monkeypatch, connectivity, "components"),
        Structure(PRACTICE_GRAPH.arcs),
    )
    for name, solver in twoec.SOLVERS.items():
        task = Task.of(structure, solver.goal)
        kept = solver.solve(task, Options()).kept
        assert kept.tolist() == alone[name]
        assert find_fault(task, kept) is None
        assert not solver.is_exact or not list(spare_edges(task, kept, Control()))
    assert sum(len(each.of) == PRACTICE_GRAPH.n for each in components) == 1


@pytest.mark.parametrize(
    ("key", "title", "keeps"),
    [("B", "2EC-B", "blocks"), ("C", "2EC-C", "components"), ("BC", "2EC-B-C", "blocks and components")],
)
def test_a_problem_is_found_by_key_title_or_itself(key, title, keeps):
    for name in (key.lower(), title, PROBLEMS[key]):
        problem = find_problem(name)
        assert (problem.key, problem.title, problem.keeps) == (key, title, keeps)
        assert (exact_solver(name).title, match_solver(name).title) == (f"Exact-{key}", f"Match-{key}")


def test_what_the_solvers_declare():
    solvers = twoec.SOLVERS.values()
    assert sum(solver.from_paper for solver in solvers) == 14
    assert [solver.name for solver in solvers if solver not in usual_solvers()] == [
        "test2ecb-b",
        "test2ecb-bc",
        *(f"{family}-{problem}" for problem in "fv" for family in ("ist", "match", "exact")),
        *(f"{family}-{problem}" for problem in ("k", "vc", "vbc") for family in ("match", "exact")),
    ]
    assert list(PROBLEMS) == ["B", "C", "BC", "F", "V", "K", "VC", "VBC"]
    assert [solver.name for solver in usual_solvers("F")] == ["ist-f", "match-f", "exact-f"]


@pytest.mark.parametrize(
    ("name", "options", "guarantee"),
    [
        ("hybrid-b", {"certificate": False}, 2),
        ("test2ecb-bc", {}, 2),
        ("test2edp-b", {}, 4),
        ("hybrid-b-aux", {}, 4),
        ("test2edp-b", {"certificate": False}, None),
        ("hybrid-b", {"certificate": False, "time_limit": 0}, None),
        ("match-b", {"certificate": False}, 2),
        ("match-bc", {}, 2),
        ("match-b", {"time_limit": 0}, 4),
        ("match-f", {}, 6),
        ("hybrid-b", {"time_limit": 0}, 4),
        ("match-c", {"time_limit": 0}, 2),
        ("lp-c", {"time_limit": 0}, None),
        ("exact-b", {"time_limit": 0}, None),
        ("exact-b", {}, 1),
    ],
)
def test_a_guarantee_is_claimed_only_where_it_holds(name, options, guarantee):
    solution = twoec.solve(PRACTICE_GRAPH, name, **options)
    assert (solution.guarantee, solution.stopped_early) == (guarantee, "time_limit" in options)
