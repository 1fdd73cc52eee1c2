import functools
import json

import pytest

import twoec
from tests.shared import shared_file

PAPER_GRAPHS = ["rome99.gr", "p2p-Gnutella25.txt.gz", "p2p-Gnutella31.txt.gz"]
GRAPHS = [*PAPER_GRAPHS, "wb-cs-stanford.txt", "email-Eu-core.txt"]


@functools.cache
def load(name):
    reference = json.loads(shared_file("graphs", "reference.json").read_text())[name]
    return twoec.read_graph(shared_file("graphs", name)).largest_scc(), reference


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
@pytest.mark.parametrize("solver", ["ist-b-original", "ist-b"])
def test_quality_is_within_two_percent_of_the_paper(name, solver):
    g, reference = load(name)
    solution = twoec.solve(g, solver)
    assert twoec.verify(g, solution.edges, solution.problem).ok
    assert solution.quality <= 1.02 * reference["paper_quality"][solver]
