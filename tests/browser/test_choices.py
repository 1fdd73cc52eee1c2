"""Every choice that a page declares outlives leaving the page, a reload, and the way through a link."""

import runpy
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.actions import (
    choose,
    click_edge,
    click_vertex,
    go_to,
    press,
    rerun,
    settle,
    switch,
)
from tests.graphs import PRACTICE_GRAPH
from twoec.app import shell
from twoec.app.navigation import PAGES
from twoec.app.shared.widgets.choice import declared_in
from twoec.formats import read_bytes
from twoec.formats.own.link import pack
from twoec.graph import Digraph
from twoec.home import HOME

SHOWN = """() => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    const within = ":is([data-testid=stMain], [data-testid=stSidebar]) ";
    const player = document.querySelector(".tw-player")?.player;
    return {
        fields: all(within + ":is(input:not([type=file]), textarea)").map((e) => [e.ariaLabel, e.value, e.checked]),
        chosen: all(within + ":is([role=radio][aria-checked=true], [data-tag])").map((e) => e.textContent),
        words: all(".tw-title, .tw-caption, .tw-panel-title").map((e) => e.textContent),
        lesson: [player?.chapters ?? [], player?.other ?? ""],
    };
}"""


def enter(page, role, name, text):
    with rerun(page):
        page.get_by_role(role, name=name).last.fill(text)
        page.keyboard.press("Control+Enter" if "pasted" in name else "Enter")


def tick(page, name):
    with rerun(page):
        page.get_by_text(name, exact=True).click()


def add(page, label, option):
    with rerun(page):
        page.get_by_role("combobox", name=label).press_sequentially(option)
        page.get_by_role("option", name=option, exact=True).dispatch_event("click")
    page.keyboard.press("Escape")


def click(page, *vertex_or_ends):
    page.wait_for_selector(".tw-surface canvas")
    with rerun(page):
        (click_vertex if len(vertex_or_ends) == 1 else click_edge)(page, *vertex_or_ends)


def on_graph(page):
    switch(page, "Colour components")


def on_weak_points(page):
    long = "a place whose name is so long that few other columns fit beside it"
    graph = Digraph.from_edges([*PRACTICE_GRAPH.edges, ("a", long), (long, "a")])
    page.goto(f"{page.url.partition('#')[0]}#g={pack(graph, 'Long')}")
    tick(page, "All columns")
    switch(page, "Vertices")
    click(page, "l")
    switch(page, "Auxiliary graphs")
    with rerun(page):
        page.get_by_role("combobox", name="Auxiliary graph").click()
        page.get_by_role("option").nth(1).dispatch_event("click")
    switch(page, "Edges")
    add(page, "Solvers", "IST-B")
    click(page, "h", "l")
    enter(page, "textbox", "Search the table", "h")


def on_lesson(page):
    choose(page, "Lesson", "Dropping edges")
    choose(page, "Lesson", "IST-B")
    tick(page, "Show trivial auxiliary graphs")
    for choice in ("{ chapters: 'Dominators,Phase 1' }", "{ other: '3' }"):
        with rerun(page):
            page.evaluate(f"document.querySelector('.tw-player').player.host.choose({choice})")


def on_this_graph(page):
    switch(page, "Both")
    add(page, "Solvers", "Test2EDP-BC")
    page.get_by_role("button", name="Options").click()
    enter(page, "spinbutton", "Seed", "7")
    enter(page, "spinbutton", "Time limit", "9")
    for name in ("Prune the sparse certificate", "Skip trivial edges", "Also look for the optimum"):
        tick(page, name)
    page.keyboard.press("Escape")
    choose(page, "Result of", "Test2EDP-BC")
    switch(page, "Replay")
    choose(page, "Solver to replay", "IST-BC")
    switch(page, "Difference")
    choose(page, "One solver", "IST-BC")
    choose(page, "The other", "Hybrid-BC")
    expect(page.locator(".tw-panel-title").last).to_contain_text("Hybrid-BC")
    page.locator(".tw-player").scroll_into_view_if_needed()
    click(page, "h", "l")


def on_dominators(page):
    switch(page, "Post-dominators")
    click(page, "c")


def on_questions(page):
    enter(page, "spinbutton", "Paths each way", "3")
    switch(page, "no vertex")
    click(page, "c")
    switch(page, "Vertex failure")
    click(page, "h")
    switch(page, "Why this edge")
    switch(page, "Components")
    choose(page, "Solver", "LP-C")
    click(page, "e", "i")


def on_what_to_keep(page):
    ring = b"from,to,cost,bus\na,b,1,yes\nb,a,2,no\nb,c,3,no\nc,b,4,no\nc,a,5,no\na,c,6,no\n"
    page.goto(f"{page.url.partition('#')[0]}#g={pack(read_bytes(ring, 'ring.csv'), 'Ring')}")
    expect(page.get_by_text("Nothing cheaper keeps the promise")).to_be_visible()
    tick(page, "Cheaper: safe pairs stay safe")
    choose(page, "Must stay, by column", "bus")
    click(page, "a")
    add(page, "Places that matter", "c")
    switch(page, "Must stay")
    click(page, "b", "c")
    switch(page, "Why?")
    click(page, "a", "c")
    expect(page.get_by_text("Nothing cheaper keeps the promise")).to_be_visible()


def on_what_to_add(page):
    table = b"source,target,length,toll,a column with too long a heading to fit\na,b,1,4,x\nb,c,2,5,y\nc,a,3,6,z\n"
    ring = pack(read_bytes(table, "ring.csv"), "Ring")
    page.goto(f"{page.url.partition('#')[0]}#section=What to add&g={ring}")
    expect(page.get_by_text("Add 3 edges, at a total length of 6")).to_be_visible()
    choose(page, "What may be added", "Join any two vertices")
    choose(page, "What may be added", "Make one-way edges two-way")
    choose(page, "Minimise", "toll")
    enter(page, "textbox", "Budget, in toll", "15")
    enter(page, "textbox", "Search the new edges", "a")
    expect(page.get_by_text("The ranking is greedy")).to_be_visible()
    tick(page, "All columns")


def on_challenge(page):
    switch(page, "Components")
    page.wait_for_selector(".tw-tally progress")
    click(page, "a", "e")


def on_check_my_answer(page):
    choose(page, "Your answer is", "The blocks")
    choose(page, "Your answer is", "A subgraph")
    with rerun(page):
        page.get_by_role("button", name="More").click()
    with rerun(page):
        press(page, "Vertex blocks (V)")
    expect(page.get_by_text("V does not imply B")).to_be_visible()


def on_hunt(page):
    choose(page, "Solver", "IST-B")
    for name, number in (("Vertices, at most", "5"), ("Seconds", "1"), ("Seed", "4")):
        enter(page, "spinbutton", name, number)
    tick(page, "Parallel edges")
    press(page, "Hunt")
    expect(page.get_by_text("Recorded", exact=True)).to_be_hidden()
    expect(page.locator(".tw-panel-title")).to_contain_text(["IST-B:", "Exact-B:"])


def on_benchmarks(page):
    switch(page, "Components")
    switch(page, "USA-road-NY")
    switch(page, "Run the experiment")
    add(page, "Solvers", "Exact-C")
    add(page, "Generated families", "nested")
    add(page, "Their numbers of edges", "300")
    tick(page, "Include the graph in the sidebar")


def sections():
    found = []
    with pytest.MonkeyPatch.context() as patch:
        for name in PAGES:
            patch.setattr(shell, "page", lambda *all, name=name: found.extend((name, each) for each in all))
            runpy.run_path(str(HOME / "pages" / f"{name}.py"))
    return [pytest.param(name, section, id=section.title) for name, section in found]


def link_of(page):
    return {name: values for name, values in parse_qs(urlsplit(page.url).fragment).items() if name != "step"}


def expect_as_before(page, shown, link):
    try:
        page.wait_for_function(
            f"(before) => JSON.stringify(({SHOWN})()) === JSON.stringify(before)", arg=shown
        )
    finally:
        settle(page)
        assert (page.evaluate(SHOWN), link_of(page)) == (shown, link)


@pytest.mark.parametrize(("name", "section"), sections())
def test_every_choice_stays(visit, address, name, section):
    ready = "[data-testid=stMain] :is(.tw-player, button:visible)"
    page = visit(f"{address}/{name}".removesuffix("graph") + f"?section={section.title}", ready)
    untouched = page.evaluate(SHOWN)
    globals()[f"on_{section.title.lower().replace(' ', '_')}"](page)
    settle(page)
    shown, link = page.evaluate(SHOWN), link_of(page)
    declared = {each.name for each in declared_in(section.choices) if each.in_link}
    # Only Plan's cases have a graph that offers either of these choices. They have the test below.
    not_offered = set() if name == "plan" else {"weight", "each_scc"}
    assert link.keys() - {"g", "section"} == declared - not_offered
    assert shown != untouched

    go_to(page, "Inspect" if name == "graph" else "Graph")
    go_to(page, PAGES[name])
    expect_as_before(page, shown, link)
    page.reload()
    expect_as_before(page, shown, link)
    expect_as_before(visit(page.url, ready, color_scheme="light"), shown, link)


def test_the_weight_and_solving_each_part_stay(visit, address):
    parts = pack(read_bytes(b"from,to,toll\na,b,1\nb,a,2\nb,c,3\nc,d,4\nd,c,5\n", "parts.csv"), "Parts")
    ready = "[data-testid=stMain] button:visible"
    page = visit(f"{address}/compare?g={parts}", ready)
    with rerun(page):
        page.get_by_role("button", name="Solve each part").click()
    choose(page, "Minimise", "toll")
    expect(page.locator(".tw-panel-title").first).to_contain_text("15")
    settle(page)
    shown, link = page.evaluate(SHOWN), link_of(page)
    assert (link["weight"], link["each_scc"]) == (["toll"], ["true"])

    go_to(page, "Graph")
    go_to(page, "Compare")
    expect_as_before(page, shown, link)
    page.reload()
    expect_as_before(page, shown, link)
    expect_as_before(visit(page.url, ready, color_scheme="light"), shown, link)
