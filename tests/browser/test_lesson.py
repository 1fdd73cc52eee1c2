"""Motion, detours, practice and what a lecturer takes away."""

import re

import nbformat
import pytest
from nbclient import NotebookClient
from playwright.sync_api import expect

import twoec
from tests.browser.actions import choose, click_edge, click_vertex, player, press, rerun, sidebar
from tests.lessons.asking import questions
from twoec.cli.worksheets import worksheets
from twoec.drawing.render.html import standalone_page
from twoec.drawing.render.palette import THEMES
from twoec.drawing.render.payload import deck_data
from twoec.drawing.render.placement import place
from twoec.drawing.scenes.scene import Deck, Track
from twoec.formats.own.samples import samples
from twoec.lessons.catalogue import LESSONS
from twoec.lessons.components.problem import ask_for_components
from twoec.lessons.dropping.practice import ask_by_paths

GRAPH = next(iter(samples().values())).graph
# The keys of the released walkthrough of this sample, which links may name.
RELEASED_KEYS = """
goal bridges paths classes condensed C BC B dominators flow-bridges reverse cut marked first-0 shortcuts-0
first-6 shortcuts-6 first-11 shortcuts-11 reverse-0 second-0-0 second-0-1 second-0-2 second-0-2-pieces reverse-6
second-6-6 blocks 1B 1R 1both 2B-0 2R-0 2B-6 2R-6 2B-11 2R-11 3-0-2-2 3-0-2-2-out 3-0-2-2-in result saved"""


def open_at(page, key):
    player(page, f"p.switchTo(0, {{ key: '{key}' }})")


def film(page, key, times, panel, backwards=False):
    """Where vis has each vertex, and how much of each edge, at moments on the way to a step."""
    open_at(page, key)
    return page.evaluate(
        """([times, index, backwards]) => {
            const { player } = document.querySelector(".tw-player");
            if (!backwards) player.advance(-1);
            player.advance(backwards ? -1 : 1);
            const { body } = player.stage.panels[index].sheet.network;
            const now = () => ({
                at: Object.fromEntries(body.nodeIndices
                    .map((v) => [player.deck.names[v], [body.nodes[v].x, body.nodes[v].y]])),
                thick: body.edgeIndices.filter((e) => body.edges[e].options.width > 2.5).length,
            });
            const first = now();
            return [first, ...times.map((time) => (player.stage.motion.paint(time), now()))];
        }""",
        [times, panel, backwards],
    )


def test_structures_move_and_going_back_plays_it_backwards(lesson_page):
    page = lesson_page(GRAPH, moving=True)
    start, half, end = (frame["at"] for frame in film(page, "dominators", [450, 900], 1))
    assert start["a"][1] == start["d"][1]
    assert end["a"][1] < end["j"][1] < end["g"][1] < end["d"][1]
    assert half["d"] == pytest.approx([(a + b) / 2 for a, b in zip(start["d"], end["d"], strict=True)])
    assert film(page, "dominators", [], 1, backwards=True)[0]["at"] == end

    before, after = (frame["at"] for frame in film(page, "cut", [900], 1))
    assert after["g"][1] - after["j"][1] > before["g"][1] - before["j"][1] + 10

    whole, nearly, contracted = (frame["at"] for frame in film(page, "first-0", [890, 900], 1))
    assert (len(whole), len(contracted)) == (12, 8)
    assert nearly["k"] == pytest.approx(nearly["g"], abs=1)

    counts = [frame["thick"] for frame in film(page, "1B", [100, 900, 2100], 1)]
    assert counts == sorted(set(counts)) and counts[-1] == 11


def test_a_key_never_waits_and_reduced_motion_gives_stills(lesson_page):
    page = lesson_page(GRAPH, moving=True)
    open_at(page, "B")
    states = player(page, "[1, 2, 3].map(() => (p.advance(1), [p.step.key, p.root.dataset.moving]))")
    assert states == [["dominators", "true"], ["flow-bridges", "false"], ["cut", "true"]]
    page.wait_for_selector("[data-moving=false]")
    assert player(
        page, "p.stage.panels.map(({ sheet }) => Object.keys(sheet.network.body.edges).length)"
    ) == [30, 11]
    page.emulate_media(reduced_motion="reduce")
    assert player(page, "p.steps.some((_, i) => (p.go(i), p.stage.motion))") is False


def test_a_detour_leads_back_and_every_released_step_still_opens(lesson_page):
    page = lesson_page(GRAPH)
    open_at(page, "dominators")
    press(page, "How is the tree found?")
    keys = []
    for _ in range(4):
        keys.append(player(page, "p.step.key"))
        page.keyboard.press("ArrowRight")
    assert keys == ["how-search", "how-semi", "how-dominators", "dominators"]
    for key in RELEASED_KEYS.split():
        open_at(page, key)
        assert player(page, "p.step.key") == key.replace("-in", "-out")


def test_a_failure_can_be_tried_on_any_step(lesson_page):
    page = lesson_page(GRAPH)
    open_at(page, "cut")
    press(page, "Try a failure")
    click_vertex(page, "h", panel=1)
    expect(page.locator(".tw-caption")).to_contain_text("a can no longer reach l.")
    click_edge(page, "a", "e")
    expect(page.locator(".tw-caption")).to_contain_text("a still reaches all that it did")


def test_a_failure_reports_on_a_steps_pair_and_never_on_a_vertex_with_no_edge(lesson_page):
    page = lesson_page(GRAPH)
    caption = page.locator(".tw-caption")
    open_at(page, "paths")
    press(page, "Try a failure")
    click_edge(page, "f", "e")
    expect(caption).to_contain_text("c still reaches e. In picture 2, e still reaches c.")
    expect(caption).to_contain_text("c and e still reach each other")
    click_vertex(page, "e")
    expect(caption).to_contain_text("c and e no longer reach each other")
    open_at(page, "3-0-2-2")
    press(page, "Try a failure")
    click_edge(page, "e", "f")
    expect(caption).to_contain_text(re.compile("In picture 1, [cefij] "))


def test_a_long_caption_is_shown_whole_and_the_pictures_make_room(lesson_page):
    name = "Distribution centre {} of the North".format
    graph = twoec.Digraph.from_edges([(name(u), name(v)) for u, v in GRAPH.edges if {u, v} <= set("abcefij")])
    page = lesson_page(graph, viewport={"width": 1280, "height": 800})
    sizes = player(
        page,
        """p.steps.map((_, i) => (p.go(i), [p.story.caption.clientHeight, p.story.caption.scrollHeight,
            p.stage.panels[0].size.height - p.stage.panels[0].scene.arrangement.height]))""",
    )
    assert all(room >= needed and not stale for room, needed, stale in sizes)
    assert max(sizes)[0] > min(sizes)[0]


def test_a_counterexample_hides_neither_tree(lesson_page):
    page = lesson_page(GRAPH)
    open_at(page, "ask-1R")
    for edge in ("ae", "ef"):
        click_edge(page, *edge)
    before = player(page, "p.stage.shown[0].roles")
    click_edge(page, "f", "c")
    expect(page.locator(".tw-caption")).to_contain_text("would both pass f")
    assert player(page, "p.stage.shown[0].roles") == before
    bands = player(page, "p.stage.panels[0].drawing.under.flatMap((each) => each.line ? each.stroke : [])")
    assert len(bands) == 5 and not any(each.startswith(THEMES["light"]["blue"]) for each in bands)


def test_a_variable_is_set_apart_from_a_vertex_of_its_name_and_a_copy_is_tagged(lesson_page):
    page = lesson_page(twoec.Digraph.from_edges([("n", "v"), ("n", "v"), ("v", "n")]))
    expect(page.locator(".tw-caption")).to_contain_text(
        "n → v (copy 1) fails, traffic goes round by n → v (copy 2)"
    )
    tags = player(page, "p.stage.panels[1].drawing.over.filter(({ kind }) => kind === 'tag')")
    assert {tag["text"]: tag["row"] for tag in tags} == {"1": 0, "2": 1}
    corner = f"[{tags[0]['box']['x'] + tags[0]['box']['rx'] - 3}, {tags[0]['box']['y']}]"
    assert player(page, f"p.stage.panels[1].hit({corner}, 0).row") == tags[0]["row"]
    open_at(page, "result")
    expect(page.locator(".tw-caption var")).to_have_text(["n"] * 4)


def test_on_a_phone_a_question_starts_in_view_and_the_handout_fits(visit, tmp_path):
    twoec.lesson(GRAPH).save(tmp_path / "lesson.html")
    page = visit((tmp_path / "lesson.html").as_uri(), viewport={"width": 360, "height": 640}, has_touch=True)
    for name in ("Practice", "Hint", "Next"):
        press(page, name)
        expect(page.locator(".tw-title")).to_be_in_viewport(ratio=0.99)
    buttons = page.locator(":is(.tw-bar, .tw-asides) button, .tw-controls > button")
    assert min(buttons.evaluate_all("(all) => all.map((each) => each.offsetHeight)")) >= 44
    press(page, "Handout")
    for kind in ("The steps", "A worksheet"):
        page.get_by_label("What to print").select_option(kind)
        assert page.locator(".tw-handout").evaluate("(handout) => handout.scrollWidth") <= 360


def test_a_printed_page_holds_three_steps(lesson_page):
    page = lesson_page(GRAPH)
    press(page, "Handout")
    assert page.pdf(format="A4").count(b"/Type /Page\n") <= player(page, "p.steps.length") / 3 + 2


def test_each_lesson_keeps_its_own_answers_through_a_reload(visit, tmp_path):
    path, edge = tmp_path / "lesson.html", GRAPH.edges.index(("a", "e"))
    steps = questions(GRAPH, ask_for_components) + questions(GRAPH, ask_by_paths, edge)

    def write(lesson):
        deck = Deck(GRAPH, [Track("", steps)], lesson=lesson)
        path.write_bytes(standalone_page(deck_data(deck, place(GRAPH)), "Test"))

    write("one")
    page = visit(path.as_uri())
    for label in "dgh":
        click_vertex(page, label)
    press(page, "This is a component")
    click_vertex(page, "e")
    for lesson, found, ending in (("two", 0, "component”."), ("one", 1, "Picked: e.")):
        write(lesson)
        page.reload()
        expect(page.locator(".tw-title")).to_have_text(f"Your turn: {found} of 2 found")
        expect(page.locator(".tw-caption")).to_contain_text(ending)
    press(page, "Next")
    click_edge(page, "a", "f")
    press(page, "It may go")
    expect(page.locator(".tw-caption")).to_contain_text(
        "Not so. The only other edge that leaves {a, b} is a → f"
    )


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_sheet_and_its_key_are_separate_pages_with_the_same_questions(visit, tmp_path, lesson):
    worksheets(1, lesson, 3, str(tmp_path))
    sheet, key = (
        visit((tmp_path / name).as_uri(), "article")
        for name in (f"sheets/{lesson}-3.html", f"keys/{lesson}-3-key.html")
    )
    for page in (sheet, key):
        expect(page.locator("header")).to_contain_text("Name:Seed 3")
    prompts = sheet.locator(".tw-words p").all_inner_texts()
    assert len(prompts) > 1 and prompts == key.locator(".tw-words p").all_inner_texts()
    assert "click" not in " ".join(prompts).lower()
    expect(sheet.locator(".tw-answer")).to_have_text(["Answer:"] * len(prompts))
    expect(key.locator(".tw-answer:has(.tw-vertex, .tw-edge)")).to_have_count(len(prompts))
    assert sheet.pdf(format="A4").count(b"/Type /Page\n") == 1


@pytest.mark.parametrize("where", ["app", "offline"])
def test_a_chapter_of_practice_with_one_wrong_answer_then_another_graph(visit, address, tmp_path, where):
    twoec.lesson(GRAPH).save(tmp_path / "lesson.html")
    url = (
        f"{address}/walkthrough?step=dominators"
        if where == "app"
        else f"{(tmp_path / 'lesson.html').as_uri()}#step=5"
    )
    page = visit(url, "[data-key=dominators]", **({} if where == "app" else {"offline": True}))
    caption = page.locator(".tw-caption")
    press(page, "Practice")
    click_vertex(page, "f")
    expect(caption).to_contain_text("Not so. a → e → i → j → g → d reaches d and avoids f.")
    assert player(page, "p.stage.panels[0].drawing.under.filter(({ kind }) => kind === 'band').length") == 5
    press(page, "Hint")
    press(page, "Hint")
    expect(caption).to_contain_text("Hint: click g.")
    click_vertex(page, "g")
    click_vertex(page, "j")
    expect(page.locator(".tw-title")).to_contain_text("Done")
    press(page, "Next")
    press(page, "Next")
    click_edge(page, "j", "g")
    click_edge(page, "h", "l")
    expect(page.locator(".tw-score")).to_contain_text("Dominators: 1 of 2")
    press(page, "Another graph")
    expect(page.locator(".tw-frame").first).to_have_attribute("aria-label", re.compile(": 8 vertices"))
    expect(page.locator(".tw-player")).to_have_attribute("data-chapter", "Dominators")
    press(page, "Back to my graph")
    expect(page.locator(".tw-frame").first).to_have_attribute("aria-label", re.compile(": 12 vertices"))


def test_the_chosen_chapters_reach_the_handout_and_the_saved_file(visit, address, tmp_path):
    page = visit(f"{address}/walkthrough", "[data-chapter=Problem]")
    press(page, "Chapters")
    for box in page.locator(".tw-popup label").all():
        box.set_checked(box.inner_text().strip() == "Dominators")
    with rerun(page):
        press(page, "Show these")
    with page.expect_download() as download:
        sidebar(page).get_by_role("button", name="Save this walkthrough").click()
    download.value.save_as(tmp_path / "saved.html")
    for each in (page, visit((tmp_path / "saved.html").as_uri(), offline=True)):
        expect(each.locator(".tw-counter")).to_have_text("1 / 2")
        press(each, "Handout")
        expect(each.locator(".tw-pages figure svg")).to_have_count(4)
        assert each.pdf(format="A4").count(b"/Type /Page\n") in (1, 2)
        each.get_by_label("What to print").select_option("A worksheet")
        expect(each.locator(".tw-answer")).to_have_text(["Answer:", "Answer:"])
        each.get_by_label("What to print").select_option("The worksheet's answer key")
        expect(each.locator(".tw-answer")).to_have_text(["The answer: g, j.", "The answer: h → l, j → g."])
        press(each, "Close")


def test_a_notebook_shows_two_lessons(visit, tmp_path):
    code = "import twoec; twoec.lesson(twoec.Digraph.from_edges([(v, (v + 1) % {0}) for v in range({0})]))"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code.format(n)) for n in (3, 5)])
    NotebookClient(notebook, timeout=300).execute()
    (tmp_path / "shown.html").write_text(
        "".join(cell.outputs[0].data["text/html"] for cell in notebook.cells), "utf-8"
    )
    page = visit((tmp_path / "shown.html").as_uri(), "iframe", offline=True)
    frames = [page.frame_locator("iframe").nth(i) for i in range(2)]
    frames[1].get_by_role("button", name="Next").click()
    expect(frames[0].locator(".tw-caption")).to_contain_text("3 links between 3 places")
    expect(frames[1].locator(".tw-caption")).to_contain_text("G has 5 strong bridges")


def test_another_start_keeps_the_answers_that_do_not_depend_on_it(visit, address):
    page = visit(f"{address}/walkthrough?step=ask-dominators", "[data-key=ask-dominators]")
    solved = "p.steps.filter((step) => p.progress.attemptAt(step, p.deck)?.isClean).map(({ key }) => key)"
    for key in ("ask-bridges", "ask-dominators", "ask-blocks"):
        open_at(page, key)
        for choice in player(page, "p.attempt.answer"):
            player(page, f"p.stage.hooks.click({{ vertex: {choice}, row: {choice} }}, p.stage.panels[0])")
    for start, kept in (
        ("c", ["ask-bridges", "ask-blocks"]),
        ("a", ["ask-bridges", "ask-dominators", "ask-blocks"]),
    ):
        choose(page, "Start vertex", start)
        expect(page.locator(".tw-score")).to_contain_text(f"all: {len(kept)} of")
        assert player(page, solved) == kept
