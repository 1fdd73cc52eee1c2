"""Large graphs: drawn whole, and labelled on request."""

from playwright.sync_api import expect

from tests.browser.actions import READY, go_to, player, press, rerun, upload
from tests.browser.painted import is_painted, survey
from twoec.formats import graph_bytes
from twoec.graph import generators

RED_PIXELS = """() => {
    const map = document.querySelector(".tw-map");
    const { data } = map.getContext("2d").getImageData(0, 0, map.width, map.height);
    let red = 0, other = 0;
    for (let i = 0; i < data.length; i += 4) if (data[i + 3] > 40) data[i] > 190 && data[i + 1] < 70 ? red++ : other++;
    return [red, other];
}"""


def test_a_map_shows_everything_and_leads_to_a_labelled_neighbourhood(visit, address):
    graph = generators.FAMILIES["road"].make(6000, 1)
    page = visit(address, READY)
    upload(page, "roads.txt", graph_bytes(graph, "edgelist"))
    expect(page.locator(".tw-map")).to_be_visible()
    assert player(page, "[p.stage.first.ids.length, p.stage.first.tail.length]") == [graph.n, graph.m]
    red, other = page.evaluate(RED_PIXELS)
    assert 1000 < red < other
    page.get_by_label("Show", exact=True).select_option(label="Only: strong bridge")
    assert page.evaluate(RED_PIXELS)[1] < red / 2

    name = graph.name(graph.n // 2)
    page.get_by_label("Find a vertex").fill(name)
    page.keyboard.press("Enter")
    expect(page.locator(".tw-map")).to_be_hidden()
    assert player(page, "p.stage.panels[0].sheet.network.body.edgeIndices.length") > 10
    with rerun(page):
        press(page, "neighbourhood")
    expect(page.locator(".tw-panel-note")).to_have_text(f"{graph.n - 30:,} more vertices are not drawn")
    (step,) = survey(page)
    assert is_painted(name, step["panels"][0])
    assert len(step["panels"][0]["texts"]) >= 30
    page.get_by_role("button", name="Back to the whole graph").click()
    expect(page.locator(".tw-frame")).to_have_attribute(
        "aria-label", f"The graph: {graph.n} vertices, {graph.m} edges"
    )

    go_to(page, "Compare")
    expect(page.locator(".tw-map:visible")).to_have_count(3)
