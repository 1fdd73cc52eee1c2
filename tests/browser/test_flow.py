import re

from playwright.sync_api import expect

import twoec
from tests.browser.actions import click_vertex, go_to, player, press, rerun, switch, upload
from twoec.formats.own.samples import samples

CALLS = "source,target\nif,then\nif,else\nthen,join\nelse,join\njoin,if\njoin,done\njoin,fail\nentry,if\n"


def test_a_flow_graph_gets_its_trees_and_its_lesson(visit, address):
    page = visit(f"{address}/inspection?section=Dominators")
    upload(page, "flow.csv", CALLS)
    caption = page.locator(".tw-caption")
    expect(caption).to_contain_text("Every path from entry")
    with rerun(page):
        click_vertex(page, "then")
    expect(caption).to_have_text("On every path from entry to then: then, if and entry.")
    switch(page, "Post-dominators")
    expect(caption).to_contain_text("On every path from then to the exit: then and join.")
    heights = player(page, "p.stage.panels[0].scene.points.map(([, y], v) => [p.deck.names[v], y])")
    y = dict(heights)
    assert y["entry"] < y["if"] < y["then"] == y["else"] < y["join"] < y["done"] == y["fail"]
    go_to(page, "Walkthrough")
    expect(caption).to_contain_text("entry reaches every vertex")


def test_tikz_has_one_panel_with_named_nodes_in_type_that_reads_at_ten_centimetres(lesson_page):
    graph = next(iter(samples().values())).graph
    page = lesson_page(graph)
    while player(page, "p.step.key") != "flow-bridges":
        page.get_by_role("button", name="Next").click()
    press(page, "Export")
    with page.expect_download() as download:
        press(page, "TikZ: Its dominator tree D(a)")
    tex = download.value.path().read_text()
    nodes = re.findall(r"\\node\[([\w -]+),.*\] \((\w+)\) at \(([\d.]+),", tex)
    edges = re.findall(r"\\path \((\w+)\) edge\[([\w -]+).*\] \((\w+)\);", tex)
    assert sorted(name for _, name, _ in nodes) == sorted(graph.vertices)
    assert {v: d for d, _, v in edges} == twoec.dominators(graph, "a")
    styles = {style for style, _, _ in nodes} | {style for _, style, _ in edges}
    assert set(re.findall(r"tikzset\{([\w -]+)/", tex)) == styles >= {"start vertex", "bridge edge"}
    assert max(float(x) for _, _, x in nodes) * float(re.search(r"x=([\d.]+)pt", tex)[1]) < 10 * 72.27 / 2.54
    assert min(map(float, re.findall(r"fontsize\{([\d.]+)pt", tex))) > 7.5
