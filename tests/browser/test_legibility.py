"""Pictures of graphs as users bring them, judged by what is painted."""

import random
from dataclasses import replace

import numpy as np
import pytest

import twoec
from tests.browser.actions import player
from tests.browser.painted import faults, is_painted, survey
from tests.shared import shared_file
from twoec.formats.own.samples import samples
from twoec.graph import generators

PHONE = {"viewport": {"width": 390, "height": 844}}
WORDS = [
    "north",
    "harbour",
    "cache",
    "payment",
    "Zürich",
    "depot",
    "Αθήνα",
    "relay",
    "ledger",
    "mirror",
    "queue",
    "search",
    "Москва",
    "gateway",
]


def named(graph, words, separator="-"):
    rng, labels = random.Random(graph.n), {}
    while len(labels) < graph.n:
        labels[separator.join(rng.sample(WORDS, words))] = None
    return replace(graph, labels=list(labels), names=None, positions=None)


def star(n):
    """Its dominator tree is as wide as can be."""
    return twoec.Digraph.from_edges([(0, v) for v in range(1, n)] + [(v, (v + 1) % n) for v in range(1, n)])


def ring(n):
    """And this one's as deep."""
    return twoec.Digraph.from_edges([(v, (v + 1) % n) for v in range(n)])


GRAPHS = {
    "two words": lambda: named(generators.uniform(18, 3), 2),
    "three words": lambda: named(generators.FAMILIES["nested"].make(30, 1), 3, " "),
    "wide tree": lambda: star(36),
    "deep tree": lambda: named(ring(24), 2),
    **{
        name: lambda name=name: twoec.read_graph(shared_file("pictures", f"{name}.csv"))
        for name in ("services", "stations", "forty")
    },
}


@pytest.mark.parametrize("screen", [{}, PHONE], ids=["projector", "phone"])
@pytest.mark.parametrize("name", GRAPHS)
def test_every_vertex_has_a_name_or_a_code_and_no_text_is_tiny_or_covered(lesson_page, name, screen):
    graph = GRAPHS[name]()
    steps = survey(lesson_page(graph, **screen))
    assert [fault for step in steps for fault in faults(step)] == []
    for step in steps:
        code = {name: code for code, name in step["codes"].items()}
        assert len(code) == len(step["codes"])
        assert all(label.rstrip("*") == code.get(graph.name(v), graph.name(v)) for v, label in step["named"])
        for panel in step["panels"]:
            assert panel["width"] >= 320
            # A picture of another graph numbers its vertices from n on.
            names = [graph.name(v) for v in panel["ids"] if v < graph.n]
            assert [name for name in names if not is_painted(code.get(name, name), panel)] == [], step["key"]
    assert any(panel["is_tree"] for step in steps for panel in step["panels"])
    if name == "three words" and screen:
        assert steps[0]["codes"]
    if name in ("two words", "services", "stations") and not screen:
        assert not any(step["codes"] for step in steps)


@pytest.mark.parametrize("n", [200, 900, 7000])
def test_a_larger_graph_labels_what_the_caption_names(lesson_page, n):
    graph = generators.FAMILIES["web"].make(n, 1)
    steps = survey(lesson_page(graph))
    assert [fault for step in steps for fault in faults(step)] == []
    for step in steps:
        assert {v for v, _ in step["named"]} <= {v for panel in step["panels"] for v in panel["ids"]}, step[
            "key"
        ]
    assert len(steps[0]["panels"][0]["texts"]) < graph.n / 2


def test_each_panel_is_filled_by_its_own_content(lesson_page):
    page = lesson_page(samples()["Nested bridges"].graph)
    panels = [panel for step in survey(page) for panel in step["panels"] if len(panel["points"]) > 1]
    assert min(len(panel["points"]) for panel in panels) <= 4
    for panel in panels:
        assert (np.ptp(panel["points"], axis=0) / (panel["width"], panel["height"])).max() > 0.5


def test_vis_network_holds_every_edge_and_none_runs_under_another_vertex(lesson_page):
    graph = GRAPHS["two words"]()
    page = lesson_page(graph)
    edges, under = page.evaluate(
        """() => {
            const { body } = document.querySelector(".tw-player").player.stage.panels[0].sheet.network;
            const edges = Object.values(body.edges);
            const covers = (node, { x, y }) => Math.abs(x - node.x) < node.shape.width / 2 - 2
                && Math.abs(y - node.y) < node.shape.height / 2 - 2;
            const isUnder = (edge) => Object.values(body.nodes).some((node) => node !== edge.from && node !== edge.to
                && Array.from({ length: 50 }, (_, i) => edge.edgeType.getPoint(i / 50)).some((at) => covers(node, at)));
            return [edges.map((edge) => [edge.fromId, edge.toId]), edges.filter(isUnder).length];
        }"""
    )
    assert sorted(edges) == sorted(np.column_stack([graph.arcs.tail, graph.arcs.head]).tolist())
    assert under == 0


def test_a_street_map_lies_north_up_and_in_proportion(visit, tmp_path):
    corners = {"sw": (10.0, 60.0), "se": (10.02, 60.0), "ne": (10.02, 60.01)}
    nodes = "".join(
        f'<node id="{v}"><data key="x">{x}</data><data key="y">{y}</data></node>'
        for v, (x, y) in corners.items()
    )
    (tmp_path / "g.graphml").write_text(
        f'<graphml><graph>{nodes}<edge source="sw" target="ne"/></graph></graphml>'
    )
    twoec.draw(twoec.read_graph(tmp_path / "g.graphml")).save_graph(tmp_path / "g.html")
    sw, se, ne = player(visit((tmp_path / "g.html").as_uri()), "p.stage.panels[0].scene.points")
    # At 60 degrees north, a degree of longitude is half as long as one of latitude.
    assert se[1] - ne[1] == pytest.approx(se[0] - sw[0], rel=0.01)
    assert se[1] - ne[1] > 200


def test_draw_gives_a_pyvis_network_whose_page_works_offline(visit, tmp_path):
    from pyvis.network import Network

    labels = [0, "<a href=x onclick=alert(1)>", "Łódź </script>"]
    graph = twoec.Digraph.from_edges((u, v) for u in labels for v in labels if u != v)
    network = twoec.draw(twoec.solve(graph, "exact-c"))
    assert isinstance(network, Network)
    assert [(edge["from"], edge["to"]) for edge in network.edges] == graph.edges
    network.add_node("late", color="#ff0000")
    network.add_edge("late", 0)
    network.show(str(tmp_path / "g.html"))
    page = visit((tmp_path / "g.html").as_uri(), offline=True)
    (step,) = survey(page)
    assert all(is_painted(str(label), step["panels"][0]) for label in [*labels, "late"])
    body = "p.stage.panels[0].sheet.network.body"
    assert player(page, f"[{body}.edgeIndices.length, {body}.nodes[3].options.color.background]") == [
        7,
        "#ff0000",
    ]
    assert page.locator(".tw-player a").count() == 0
