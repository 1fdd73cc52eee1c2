"""What the user asks about a graph: through edits, files and links, and on the Plan page."""

import json
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from tests.app.app import mounted, opened, settled, upload, widget
from tests.app.test_document import do
from twoec import Digraph, GraphError, read_graph
from twoec.app.shared.browser import storage
from twoec.app.shared.server import given
from twoec.app.shared.state.document import Document
from twoec.app.shared.state.version import Version
from twoec.formats import graph_bytes, read_bytes
from twoec.formats.own import link
from twoec.graph import Columns
from twoec.solvers.request import Request

FIXTURES = Path(__file__).parents[1] / "fixtures"
STREETS = """from,to,name,length,bus,way_id
a,b,High Street,10,no,1
b,a,High Street,10,no,2
b,c,Mill Lane,20,no,3
c,b,Mill Lane,20,no,4
c,d,Quay,5,yes,5
"""


def town(rng):
    """Each street's name says which junctions it joins, and each junction's `was` is its first label."""
    ends = [(f"v{u}", f"v{v}") for u, v in (rng.sample(range(7), 2) for _ in range(20))]
    graph = Digraph.from_edges(
        [(u, v, {"name": f"{u} {v}", "length": i + 0.5}) for i, (u, v) in enumerate(ends)]
    )
    was = Columns.from_lists({"was": graph.vertices})
    return replace(graph, vertex_columns=was, positions=np.array([[9.0 * v, v * v] for v in range(graph.n)]))


def asked(document):
    request, lengths = document.current.request, document.graph.edge_columns["length"]
    return set(request.terminals), {lengths[e] for e in request.keep}


def ask(document, weight, places, keep=()):
    document.ask(document.current.picking(places, keep)._replace(weight=weight))


def request_of(graph):
    return Version(graph, "").request


@pytest.mark.parametrize(
    "load",
    [
        lambda: read_graph(FIXTURES / "version-1-question.twoec"),
        lambda: link.unpack((FIXTURES / "version-1-question.link").read_text().strip()).graph,
    ],
)
def test_version_1_opens_with_its_question_and_saves_it_again(load):
    graph = load()
    version = Version(graph, "Old")
    assert version.request == Request("length", (3,), ("c", "a"), True, "bus")
    for saved in (graph, version.with_request(version.graph)):
        assert request_of(read_bytes(graph_bytes(saved, "twoec"), "again.twoec")) == version.request
        assert request_of(link.unpack(link.pack(saved, "Again")).graph) == version.request
    assert b"question" not in graph_bytes(version.graph, "twoec") + graph_bytes(graph, "graphml")


def test_a_saved_question_opens_from_an_upload_and_from_the_command_with_its_options(monkeypatch):
    document = json.loads((FIXTURES / "version-1-question.twoec").read_text())
    document |= {"edges": ["da", "bc", "cb", "ab", "cb"], "question": {"places": ["c", "a"], "keep": [4, 3]}}
    text = json.dumps(document | {"edges": list(map(list, document["edges"]))})
    app = upload(opened("graph"), "planned.twoec", text)
    assert app.session_state["visitor"].request == Request(None, (4, 3), ("c", "a"))
    monkeypatch.setattr(given, "OPENING", [(read_bytes(text.encode()).largest_scc(), "planned.twoec")])
    assert opened("graph").session_state["visitor"].request == Request(None, (2,), ("c",))


@pytest.mark.parametrize("question", [[], {"places": ["z"]}, {"keep": [5]}, {"keep": [True]}, {"weight": 3}])
def test_a_damaged_question_is_named(question):
    document = json.loads((FIXTURES / "version-1-question.twoec").read_text()) | {"question": question}
    with pytest.raises(GraphError, match=r"damaged.*question"):
        read_bytes(json.dumps(document).encode(), "damaged.twoec")


def test_a_link_drops_other_columns_but_never_those_of_the_question():
    rng = np.random.default_rng(0)
    columns = Columns({"short": np.arange(900) % 7, "bus": np.arange(900) < 9, "long": rng.random(900)})
    graph = replace(Digraph.from_edges(np.arange(1800).reshape(-1, 2) % 9), edge_columns=columns)

    def linked(request):
        return storage._packed(
            Version(graph, "", request=request).with_request(graph), "Town", is_small=True
        ).for_link

    assert list(link.unpack(linked(Request("short", keep_column="bus"))).graph.edge_columns) == [
        "short",
        "bus",
    ]
    assert not link.unpack(linked(Request())).graph.edge_columns
    assert linked(Request("long")) == ""


def test_the_question_follows_edits_and_an_undo_does_not_take_it_back():
    document = Document(Version(town(random.Random(0)), "Town"))
    labels = document.graph.labels
    do(document, vertices=[{"id": 1, "isNew": True, "name": "new", "at": [0, 0]}])
    ask(document, "length", (1, len(labels)), (0, 5))
    do(document, vertices=[{"id": 1, "name": "renamed"}], gone=[int(document.current.ids.edges[0])])
    assert asked(document) == ({labels[1], "renamed"}, {5.5})
    do(document, travel=-1)
    do(document, travel=-1)
    assert asked(document) == ({labels[1]}, {0.5, 5.5})
    ask(document, "", (2,), (3,))
    do(document, travel=1)
    assert (asked(document), document.current.request.weight) == (({labels[2], "new"}, {3.5}), "")


def test_an_undo_to_another_graph_brings_that_graph_s_question():
    document = Document(Version(town(random.Random(0)), "Town"))
    ask(document, "length", (1, 2))
    document.step_to(Version(town(random.Random(1)), "Village"))
    ask(document, "", (3,))
    do(document, travel=-1)
    assert (document.current.request.weight, document.current.places) == ("length", (1, 2))


def sentence(app):
    """The headline, and the words under it."""
    words = next(block for block in app.main if getattr(block, "key", None) == "plan_sentence")
    return f"{words.subheader[0].value} {words.markdown[0].value}".replace("\\", "")


def test_the_page_plans_a_graph_in_parts_and_a_link_asks_the_same():
    app = upload(opened("plan"), "town.csv", STREETS)
    assert widget(app, "selectbox", "Minimise").options == ["the number of edges", "length"]
    assert sentence(app).startswith("Keep 65 of 65 in length")
    widget(app, "multiselect", "Places that matter").set_value(["a", "b"])
    assert sentence(settled(app)).startswith("Keep 20 of 65")
    widget(app, "selectbox", "Must stay, by column").set_value("bus")
    assert sentence(settled(app)).startswith("Keep 25 of 65")
    widget(app, "multiselect", "Must stay").set_value(["Mill Lane"])
    assert sentence(settled(app)).startswith("Keep 65 of 65")

    stranger = opened("plan", **mounted(app, "address")[0]["query"])
    assert stranger.session_state["visitor"].request == Request("length", (2, 3), ("a", "b"), False, "bus")
    assert sentence(stranger) == sentence(app)


def test_a_plan_keeps_every_backup_unless_the_cheaper_promise_is_chosen():
    app = upload(opened("plan"), "ring.txt", "a b\nb c\nc a\nb a\n")
    assert sentence(app).startswith("Keep 4 of 4 edges")
    widget(app, "radio", "Promise").set_value("B")
    assert sentence(settled(app)).startswith("Keep 3 of 4 edges")
    assert any("| Weak edges | 3 | 3 |" in text.value for text in app.markdown)
    assert request_of(link.unpack(mounted(app, "address")[0]["query"]["g"]).graph).problem == "B"


@pytest.mark.parametrize(
    ("length", "places", "error"),
    [("", "ab", "has no"), ("-5", "ab", "0 or more"), ("5", "ad", "joins place 2 to place 1")],
)
def test_bad_input_is_named_above_the_map(length, places, error):
    app = upload(opened("plan"), "town.csv", STREETS.replace("Quay,5", f"Quay,{length}"))
    widget(app, "multiselect", "Places that matter").set_value(list(places))
    assert error in sentence(settled(app))
    assert [text[-1] for text in widget(app, "multiselect", "Places that matter").value] == list(places)
    assert mounted(app, "player")
