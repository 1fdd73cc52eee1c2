"""Edges to add, against brute force and the definition of a block."""

import json
import random
from itertools import combinations, combinations_with_replacement, permutations

import networkx as nx
import pandas as pd
import pytest

import twoec
from tests import naive
from tests.cli.test_cli import run  # noqa: F401
from tests.shared import shared_file
from twoec import Digraph, GraphError
from twoec.home import HOME
from twoec.problems.augment.augmentation import connected_by_reversals

RING = [("a", "b"), ("b", "c"), ("c", "a")]


def cases(count, weights=(0, 0.25, 1, 2.5, 7)):
    for seed in range(count):
        rng = random.Random(seed)
        vertices = range(rng.randint(2, 5))
        pairs = list(permutations(vertices, 2))
        own = rng.choices(pairs, k=rng.randint(0, 2 * len(vertices)))
        yield vertices, own, [(*pair, rng.choice(weights)) for pair in rng.choices(pairs, k=7)]


def subsets(items):
    return (chosen for size in range(len(items) + 1) for chosen in combinations(items, size))


def shape(vertices, edges):
    edges = [edge[:2] for edge in edges]
    return naive.strong_components(vertices, edges), naive.blocks(vertices, edges)


def pairs(vertices, edges):
    return sum(len(block) * (len(block) - 1) // 2 for block in naive.blocks(vertices, edges))


@pytest.mark.parametrize("weight", [None, "weight"])
@pytest.mark.usefixtures("both_ways")
def test_the_cheapest_set_does_all_that_the_candidates_can(weight):
    sizes = set()
    for vertices, own, offered in cases(40):
        found = twoec.augment(Digraph.from_edges(own, vertices), offered, weight=weight)
        goal = shape(vertices, own + offered)
        valid = [chosen for chosen in subsets(offered) if shape(vertices, [*own, *chosen]) == goal]
        assert shape(vertices, own + found.edges) == goal
        assert found.weight == min(sum(edge[2] if weight else 1 for edge in chosen) for chosen in valid)
        assert found.optimal and found.ranking is None
        assert all(shape(vertices, own + naive.without(found.edges, i)) != goal for i in range(found.size))
        assert ("strongly connected components" in found.notice) == (len(goal[0]) > 1)
        sizes.add(found.size)
    assert sizes >= {0, 1, 2, 3, 4}


def test_any_pair_takes_the_fewest_edges():
    tried = 0
    for vertices, own, _ in cases(40):
        found = twoec.augment(Digraph.from_edges(own, vertices), "any")
        assert found.optimal and len(naive.blocks(vertices, own + found.edges)) == 1
        assert ("parallel copy" in found.notice) == (len(set(found.edges) - set(own)) < found.size)
        if 0 < found.size <= 4:
            fewer = combinations_with_replacement(permutations(vertices, 2), found.size - 1)
            assert all(len(naive.blocks(vertices, [*own, *chosen])) > 1 for chosen in fewer)
            tried += 1
    assert tried > 12


def test_any_pair_on_sixty_vertices_and_past_the_limit():
    found = twoec.augment(nx.path_graph(60, nx.DiGraph), "any")
    assert (found.size, found.optimal, len(twoec.blocks(found.graph))) == (61, True, 1)
    with pytest.raises(GraphError, match="up to 200 vertices"):
        twoec.augment(nx.path_graph(201, nx.DiGraph), "any")


@pytest.mark.parametrize("budget", [0, 3, 8, 1000])
def test_each_step_gains_what_the_ranking_says(budget):
    steps = 0
    for vertices, own, offered in cases(80):
        found = twoec.augment(Digraph.from_edges(own, vertices), offered, weight="weight", budget=budget)
        assert found.weight <= budget and not found.optimal and "greedy" in found.notice
        edges, left = list(own), budget
        for row in found.ranking.itertuples():
            before = pairs(vertices, edges)
            for u, v, cost in offered:
                if 0 < cost <= left and (u, v) not in edges:
                    assert (pairs(vertices, [*edges, (u, v)]) - before) / cost <= row.pairs_per_weight
            edges, left, steps = edges + row.edges, left - row.weight, steps + 1
            assert pairs(vertices, edges) - before == row.pairs_gained > 0
        assert edges == own + found.edges and budget - left == found.weight
        assert budget < 1000 or found.pairs_gained == found.pairs_possible
    assert steps > 5


def test_candidates_that_help_only_together_are_one_step():
    ring = [(v, (v + 1) % 5) for v in range(5)]
    assert all(pairs(range(5), [*ring, (v, u)]) == 0 for u, v in ring)
    found = twoec.augment(ring, "reverse", budget=5)
    assert found.ranking[["weight", "pairs_gained"]].to_numpy().tolist() == [[5, 10]]
    assert twoec.augment(ring, "reverse", budget=4).edges == []


@pytest.mark.parametrize("candidates", ["reverse", "any"])
def test_a_stopped_run_is_valid_and_claims_nothing(candidates):
    graph = twoec.read_graph(HOME / "sample_graphs" / "06-road-grid.json")
    found = twoec.augment(graph, candidates, time_limit=0)
    assert found.pairs_gained == found.pairs_possible > 0
    assert found.lower_bound <= twoec.augment(graph, candidates).size <= found.size
    assert twoec.augment(graph, candidates, budget=9, time_limit=0).stopped_early


def test_reversals_connect_as_much_as_can_be_at_the_least_weight():
    changed = 0
    for vertices, _, edges in cases(60, weights=(1, 2, 5)):
        edges = edges[:5]
        own = [edge[:2] for edge in edges]
        graph = Digraph.from_edges([(u, v, {"km": km}) for u, v, km in edges], vertices)
        after = connected_by_reversals(graph, "km", 60)
        goal = naive.strong_components(vertices, own + naive.reverse(own))
        assert naive.strong_components(vertices, after.edges) == goal
        assert sum(after.edge_columns["km"][5:].tolist()) == min(
            sum(km for *_, km in chosen)
            for chosen in subsets(edges)
            if naive.strong_components(vertices, own + [(v, u) for u, v, _ in chosen]) == goal
        )
        changed += after.m > graph.m
    assert changed > 10


def test_a_table_or_a_file_of_candidates_keeps_its_columns(tmp_path):
    graph = [(1, 2), (2, 1), (2, 3), (3, 2)]
    table = pd.DataFrame({"source": [1, 3, 1], "target": [3, 1, 3], "cost": [5, 2, 4], "name": list("xyz")})
    table.to_csv(tmp_path / "offers.csv", index=False)
    for given in (table, tmp_path / "offers.csv"):
        found = twoec.augment(graph, given, weight="cost")
        assert sorted(found.to_networkx().edges(data="name")) == [(1, 3, "z"), (3, 1, "y")]
    twoec.write_graph(found, tmp_path / "new.csv")
    assert pd.read_csv(tmp_path / "new.csv")["cost"].sum() == found.weight == 6
    assert "Add 2 edges" in found._repr_html_()


@pytest.mark.filterwarnings("ignore:This format cannot hold the vertices")
def test_new_streets_are_written_for_a_gis(tmp_path):
    found = twoec.augment(
        twoec.read_graph(HOME / "sample_graphs" / "12-town-streets.json"), "reverse", budget=4
    )
    twoec.write_graph(found, tmp_path / "new.geojson")
    features = json.loads((tmp_path / "new.geojson").read_text())["features"]
    assert len(features) == found.size > 0 and features[0]["properties"]["step"] == 1


@pytest.mark.parametrize(
    ("candidates", "options", "message"),
    [
        ([("a", "z")], {}, "no vertex 'z'"),
        ([("a", "c", -1)], {"weight": "weight"}, "a → c has -1"),
        ("reverse", {"weight": "km"}, "no column 'km'"),
        ("any", {"weight": "km"}, "counts 1"),
        ("revers", {}, "no file 'revers'"),
        (7, {}, "not int"),
        *(("any", {"budget": bad}, "budget must be") for bad in (-1, "3", float("nan"), True)),
        ("any", {"time_limit": -1}, "time limit"),
    ],
)
def test_bad_input_is_explained(candidates, options, message):
    with pytest.raises(GraphError, match=message):
        twoec.augment(RING, candidates, **options)


def test_the_command_prints_the_new_edges_or_the_ranking(run):  # noqa: F811
    ask = ("augment", "-", "--candidates", "reverse")
    status, out, err = run(*ask, stdin="a b\nb c\nc a\n")
    assert (status, out) == (0, "b a\nc b\na c\n") and "Add 3 edges" in err
    answer = json.loads(run(*ask, "--budget", 3, "--json", stdin="a b\nb c\nc a\n")[1])
    assert [row["pairs_gained"] for row in answer["ranking"]] == [3] and not answer["optimal"]


@pytest.mark.parametrize(("weight", "key"), [(None, "fewest"), ("length", "shortest")])
def test_the_street_map_reaches_its_proven_values(weight, key):
    name = "pictures/streets-of-rome.graphml"
    known = json.loads(shared_file("graphs", "designs.json").read_text())[name]["reverse"]
    graph = twoec.read_graph(shared_file(name), keep_parallel=True).largest_scc()
    found = twoec.augment(graph, "reverse", weight=weight)
    assert found.optimal and found.weight == pytest.approx(known[key], abs=1e-3)
