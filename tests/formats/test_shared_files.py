import json

import pytest

from tests.shared import shared_file
from twoec import GraphError
from twoec.formats import read_graph

KEY_WORDS = ("cut short", "LFS pointer", "web page", "line 3 has no target", "holds no graph")


def test_awkward_inputs():
    for name, expected in json.loads(shared_file("inputs", "expected.json").read_bytes()).items():
        path = shared_file("inputs", name)
        if "error_says" in expected:
            (words,) = (words for words in KEY_WORDS if words in expected["error_says"])
            with pytest.raises(GraphError, match=f"(?i){words}"):
                read_graph(path)
        else:
            graph = read_graph(path)
            assert [list(edge) for edge in graph.edges] == expected["edges"], name
            assert expected.get("notice_says", "") in " ".join(graph.notices).lower()


def test_public_graphs():
    for name, expected in json.loads(shared_file("graphs", "reference.json").read_bytes()).items():
        graph = read_graph(shared_file("graphs", name)).largest_scc()
        assert (graph.n, graph.m) == (expected["vertices"], expected["edges"])
