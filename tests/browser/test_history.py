"""One history behind the canvas, the edge list, files and restarts, held against the model of tests/app/model.py."""

import copy
import json
import random
from collections import Counter
from contextlib import ExitStack

from playwright.sync_api import expect

from tests.app.model import SERIALS, Drawing, History, content_of, random_file, retype
from tests.browser.actions import (
    READY,
    answered,
    click_edge,
    drawn_edges,
    go_to,
    open_popover,
    player,
    press,
    rerun,
    sidebar,
    upload,
)
from tests.browser.servers import server
from tests.browser.test_editor import edge_list
from tests.browser.test_recovery import UNPLUGGABLE, connection
from twoec.bench.browser import drag, free_port, screen_point
from twoec.formats import graph_bytes, read_bytes
from twoec.graph import generators


def saved(page):
    open_popover(page, "Save")
    with page.expect_download() as download:
        page.get_by_role("button", name="The graph").click()
    with rerun(page):
        page.keyboard.press("Escape")
    return read_bytes(download.value.path().read_bytes())


def type_list(page, text):
    edge_list(page).fill(text)
    with rerun(page):
        page.keyboard.press("Control+Enter")
    answered(page)


class User:
    def __init__(self, page, rng):
        self.page, self.rng, self.history = page, rng, History(Drawing())
        self.open()
        self.history.forget()

    def select(self, **serials):
        """By the editor's own call, since a click cannot tell parallel edges apart."""
        ((kind, serial),), now = serials.items(), self.history.now
        sketch = player(self.page, "p.sketch")
        names = {vertex["id"]: vertex["name"] for vertex in sketch["vertices"]}
        rows = [
            (
                names[edge["tail"]],
                names[edge["head"]],
                tuple(sorted((k, v) for k, v in edge["cells"].items() if v)),
            )
            for edge in sketch["edges"]
        ]
        if kind == "vertex":
            number = list(names.values()).index(now.names[serial])
        else:
            u, v, cells = now.row(serial)
            number = rows.index((u, v, tuple((name, str(cell)) for name, cell in cells)))
        player(self.page, f"(p.choose({{ {kind}: {number} }}), p.root.focus())")

    def draw(self):
        page, rng, now = self.page, self.rng, self.history.now
        kind = rng.choice(["vertex", "edge", "edge", "rename", "reverse", "cell", "remove"])
        if kind != "vertex" and (len(now.names) < 2 or not now.ends):
            return None
        v, e, name = rng.choice([*now.names] or [0]), rng.choice([*now.ends] or [0]), f"c{next(SERIALS)}"
        if kind == "vertex":
            player(page, "p.view.frame.focus()")
            page.keyboard.press("n")
            self.history.step().add_vertex(player(page, "p.sketch.vertices.at(-1).name"))
        elif kind == "edge":
            if (ends := tuple(rng.sample([*now.names], 2))) in now.ends.values():
                return None
            drag(page, *(screen_point(page, now.names[end]) for end in ends))
            self.history.step().add_edge(*ends)
        elif kind == "rename":
            self.select(vertex=v)
            press(page, "Rename")
            page.keyboard.type(name + "\n")
            self.history.step().names[v] = name
        elif kind == "reverse":
            self.select(edge=e)
            press(page, "Reverse")
            self.history.step().ends[e] = now.ends[e][::-1]
        elif kind == "cell":
            self.select(edge=e)
            box, value = page.locator(".tw-cells label").first, next(SERIALS)
            column = box.inner_text().strip()
            box.locator("input").fill(str(value))
            page.keyboard.press("Enter")
            player(page, "p.root.focus()")
            self.history.step().cells[e][column] = value
        else:
            self.select(**(gone := rng.choice([{"vertex": v}, {"edge": e}, {"edge": e}])))
            press(page, "Delete")
            self.history.step().remove(*gone.values())
        return kind

    def type(self):
        self.check()
        lines = edge_list(self.page).input_value().splitlines()
        if kind := retype(self.rng, copy.deepcopy(self.history.now), lines, self.history):
            type_list(self.page, "\n".join(lines))
        return kind and "typed"

    def travel(self):
        if not self.history.can_travel(steps := self.rng.choice([-1, -1, 1])):
            return None
        self.history.cursor += steps
        press(self.page, "Undo" if steps < 0 else "Redo")
        self.check()
        return "travel"

    def open(self):
        answered(self.page)
        upload(self.page, name := f"g{next(SERIALS)}.csv", self.history.step(random_file(self.rng)).as_csv())
        expect(sidebar(self.page).locator("strong").first).to_have_text(name)
        self.check()
        return "open"

    def check(self):
        """The canvas and the edge list have the model's vertices and edges."""
        page, (names, rows) = self.page, self.history.now.content()
        page.wait_for_function(
            """names => {
                const { sketch, stage } = document.querySelector(".tw-editor")?.player ?? {};
                return sketch && String(sketch.vertices.map((_, v) => stage.naming.full(v)).sort()) === String(names);
            }""",
            arg=names,
        )
        answered(page)
        pairs = sorted(row[:2] for row in rows.elements())
        assert sorted(drawn_edges(page)) == pairs
        lines = [tuple(line.split()[:2]) for line in edge_list(page).input_value().splitlines()]
        assert sorted(line for line in lines if len(line) == 2) == pairs


def test_two_hundred_random_steps_agree_with_the_model(visit):
    port, rng, kinds = free_port(), random.Random(1), Counter()
    with ExitStack() as running:
        page = visit(running.enter_context(server(port=port)), READY, color_scheme="light")
        user = User(page, rng)
        for _ in range(4):
            until = kinds.total() + 50
            while kinds.total() < until:
                step = rng.choice([*[user.draw] * 9, *[user.type] * 5, *[user.travel] * 5, user.open])
                kinds.update(filter(None, [step()]))
                if rng.random() < 0.4:
                    user.check()
            user.check()
            assert content_of(saved(page)) == user.history.now.content()
            if kinds.total() % 100:
                running.close()
                connection(page, False)
                user.history.forget()
                while not user.draw():
                    pass
                running.enter_context(server(port=port))
                user.check()
    assert len(kinds) == 9, kinds


def test_an_undone_typed_edge_does_not_come_back_after_clear(visit, address):
    page = visit(address, READY)
    type_list(page, edge_list(page).input_value() + "a l")
    press(page, "Undo")
    press(page, "Clear")
    answered(page)
    assert (drawn_edges(page), edge_list(page).input_value()) == ([], "")


def test_typed_edges_are_applied_by_a_tap_on_a_link(visit, address):
    page = visit(address, READY, has_touch=True)
    edge_list(page).fill("x y\ny z\nz x")
    page.get_by_role("link", name="Compare", exact=True).tap()
    expect(sidebar(page)).to_contain_text("3 vertices, 3 edges")


def test_edges_added_on_the_plan_page_can_be_undone(visit, address):
    page = visit(f"{address}/plan#section=What+to+add")
    before = sidebar(page).get_by_text("vertices,").first.inner_text()
    page.get_by_role("button", name="to the graph").click()
    expect(sidebar(page)).to_contain_text("edited")
    go_to(page, "Graph")
    press(page, "Undo")
    expect(sidebar(page)).to_contain_text(before)


def test_a_new_street_has_a_length_that_can_be_changed_and_a_relaid_map_is_saved_as_a_map(visit, address):
    page = visit(address, READY)
    with rerun(page):
        press(page, "Try a street map")
    town = saved(page)
    player(page, "p.join(0, 5)")
    answered(page)
    player(page, "p.choose({ edge: p.sketch.edges.length - 1 })")
    assert int(page.get_by_label("length").input_value()) > 500
    page.get_by_label("length").fill("640")
    page.keyboard.press("Enter")
    press(page, "Auto layout")
    answered(page)
    graph = saved(page)
    assert (graph.edge_columns["length"][-1], graph.positions.tolist()) == (640, town.positions.tolist())


def test_f2_renames_the_vertex_that_n_has_made(visit, address):
    page = visit(address, READY)
    click_edge(page, *drawn_edges(page)[0])
    player(page, "p.view.frame.focus()")
    for key in ("n", "F2", "Q", "Enter"):
        page.keyboard.press(key)
    answered(page)
    assert player(page, "p.stage.naming.full(p.sketch.vertices.length - 1)") == "Q"


def test_an_edit_without_a_connection_outlives_its_tab_and_the_drawing_keeps_its_title(
    visit, address, chromium
):
    with chromium.new_context(viewport={"width": 1366, "height": 768}) as context:
        page = visit(address, READY, script=UNPLUGGABLE, within=context)
        type_list(page, "x y\ny z\nz x")
        points = screen_point(page, "x"), screen_point(page, "z")
        page.evaluate("unplug()")
        connection(page, False)
        drag(page, *points)
        page.goto("about:blank")
        page = visit(address, READY, within=context)
        expect(edge_list(page)).to_have_value("x y\ny z\nz x\nx z\n")
        for edge in ("y x\n", "z y\n"):
            expect(page.get_by_text("Recent graphs (1)")).to_be_visible()
            page = visit(address, READY, within=context)
            with rerun(page):
                press(page, "Continue “My drawing”")
            expect(sidebar(page).locator("strong").first).to_have_text("My drawing")
            type_list(page, edge_list(page).input_value() + edge)
        expect(page.locator(".tw-recent")).to_contain_text("3 vertices, 6 edges")
        expect(page.get_by_text("Recent graphs (1)")).to_be_visible()


def test_a_large_graph_opens_from_its_address_in_another_tab(visit, address, chromium):
    graph = generators.uniform(2500, 1)
    with chromium.new_context() as context:
        page = visit(address, READY, within=context)
        upload(page, "large.txt", graph_bytes(graph, "edgelist"))
        page.wait_for_url("**g=tab.*")
        expect(page.get_by_text("Recent graphs (1)")).to_be_visible()
        link = page.url
        page.close()
        assert drawn_edges(visit(link, within=context)) == graph.edges


def test_choices_on_the_plan_page_make_a_graph_the_users_work(visit, address, chromium):
    records = """() => new Promise((done) => {
        indexedDB.open("twoec").onsuccess = ({ target }) => {
            const store = target.result.transaction("graphs").objectStore("graphs");
            store.getAll().onsuccess = (all) => done(all.target.result);
        };
    })"""
    plain = json.loads(graph_bytes(generators.uniform(6, 1), "twoec"))
    with chromium.new_context() as context:
        page = visit(address, READY, within=context)
        upload(page, "planned.twoec", json.dumps(plain | {"question": {"places": [plain["start"]]}}))
        expect(page.get_by_text("Recent graphs (1)")).to_be_visible()
        upload(page, "other.txt", "x y\ny x\n")
        expect(page.get_by_text("Recent graphs (2)")).to_be_visible()
        kept = {record["title"]: record["isUsersWork"] for record in page.evaluate(records)}
        assert kept == {"planned.twoec": True, "other.txt": False}
