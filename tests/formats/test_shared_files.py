import json

import pytest

import twoec
from tests.shared import shared_file
from twoec import GraphError
from twoec.formats import graph_bytes, read_graph

KEY_WORDS = ("cut short", "LFS pointer", "web page", "line 3 has no target", "holds no graph")


def test_awkward_inputs():
    for name, expected in json.loads(shared_file("inputs", "expected.json").read_bytes()).items():
        path = shared_file("inputs", name)
        if "error_says" in expected:
            (words,) = (words for words in KEY_WORDS if words in expected["error_says"])
            with pytest.raises(GraphError, match=f"(?i){words}"):
                read_graph(path)
        else:
            graph = read_graph(path, keep_parallel=False)
            assert [list(edge) for edge in graph.edges] == expected["edges"], name
            assert expected.get("notice_says", "") in " ".join(graph.notices).lower()


def test_public_graphs():
    for name, expected in json.loads(shared_file("graphs", "reference.json").read_bytes()).items():
        graph = read_graph(shared_file("graphs", name), False).largest_scc()
        assert (graph.n, graph.m) == (expected["vertices"], expected["edges"])


@pytest.mark.parametrize("folder", ["misread", "misread-tables"])
def test_files_that_are_easily_misread(folder):
    for name, expected in json.loads(shared_file(folder, "expected.json").read_bytes()).items():
        try:
            graph = read_graph(shared_file(folder, name), keep_parallel=False)
        except GraphError as error:
            assert expected.get("or_refused", "no refusal") in str(error), name
            continue
        assert sorted(map(list, graph.edges)) == sorted(expected["edges"]), name
        assert set(graph.labels) == set(expected.get("vertices", graph.labels)), name
        if "drawn_above" in expected:
            upper, lower = (graph.positions[graph.numbers[label], 1] for label in expected["drawn_above"])
            assert upper < lower


def test_files_that_must_be_read_as_they_are_meant():
    for name, expected in json.loads(shared_file("as-meant", "expected.json").read_bytes()).items():
        options = expected.pop("options", {})
        if "coordinates" in expected:
            options["coordinates"] = shared_file("as-meant", expected.pop("coordinates"))
        refusal = expected.pop("or_refused", None)
        try:
            graph = read_graph(shared_file("as-meant", name), **options)
        except GraphError as error:
            assert refusal is not None and refusal in str(error), name
            continue
        assert expected, name
        for member, wanted in expected.items():
            assert measured(graph, member, wanted) == (
                sorted(wanted) if isinstance(wanted, list) else wanted
            ), name


def measured(graph, member, wanted):
    if member in ("edges", "strong_bridges"):
        return sorted(map(list, graph.edges if member == "edges" else twoec.strong_bridges(graph)))
    if member == "lightest":
        return wanted | {"total": twoec.solve(graph, "exact-b", weight=wanted["weight"]).weight}
    lines = [
        each["geometry"]["coordinates"] for each in json.loads(graph_bytes(graph, "geojson"))["features"]
    ]
    if member == "edges_by_position":
        return sorted([line[0], line[-1]] for line in lines)
    return {"features": len(lines), "points": sum(map(len, lines))}
