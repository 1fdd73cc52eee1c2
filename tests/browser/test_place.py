"""The lesson keeps its place and the learner's answers."""

import json
from dataclasses import replace

import pytest
from playwright.sync_api import expect

import twoec
from tests.browser.actions import choose, click_vertex, go_to, player, press, rerun, settle, sidebar
from twoec.formats.own.samples import samples
from twoec.lessons.page import lesson_deck, other_deck

GRAPH = next(iter(samples().values())).graph
NO_STORAGE = "Object.defineProperty(window, 'sessionStorage', { get() { throw new Error('switched off'); } })"


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("place") / "lesson.html"
    twoec.lesson(GRAPH).save(path)
    return path.as_uri()


def reload(page):
    key = player(page, "p.step.key")
    page.wait_for_url(lambda url: f"step={key}&" in url)
    page.reload()
    page.wait_for_selector(f"[data-key='{key}']")


def answer_the_dominators(page):
    press(page, "Practice")
    click_vertex(page, "g")
    click_vertex(page, "j")
    expect_the_answer(page)


def expect_the_answer(page):
    expect(page.locator(".tw-title")).to_contain_text("Done")
    expect(page.locator(".tw-score")).to_contain_text("Dominators: 1 of 2")


def test_the_file_keeps_answers_for_their_own_graph_until_the_learner_starts_over(visit, file):
    page = visit(f"{file}#step=5", "[data-key=dominators]")
    answer_the_dominators(page)
    press(page, "Another graph")
    expect(page.locator(".tw-score")).to_contain_text("all: 0 of")
    press(page, "Back to my graph")
    press(page, "Next")
    reload(page)
    expect(page.get_by_role("button", name="Practice")).to_have_attribute("aria-pressed", "true")
    press(page, "Back")
    press(page, "Original")
    expect_the_answer(page)
    press(page, "Start over")
    reload(page)
    expect(page.locator(".tw-title")).to_contain_text("0 of 2 found")


def test_without_storage_practice_works_and_a_reload_keeps_the_whole_place(visit, file):
    page = visit(f"{file}?track=1#step=5", "[data-key=dominators]", script=NO_STORAGE)
    answer_the_dominators(page)
    press(page, "Another graph")
    assert player(page, "p.track") == 1
    press(page, "Modified")
    press(page, "Practice")
    press(page, "Chapters")
    page.get_by_role("checkbox", name="Problem").uncheck()
    press(page, "Show these")
    press(page, "How is the tree found?")
    press(page, "Next")
    for track in ("Modified", "Original"):
        press(page, track)
        reload(page)
        place = player(page, "[p.step.key, p.deck.tracks[p.track].title, p.other, p.steps[0].chapter]")
        assert place == ["how-semi", track, "1", "Dominators"]


def test_lessons_in_a_notebook_share_nothing(visit, tmp_path):
    (tmp_path / "shown.html").write_text(twoec.lesson(GRAPH)._repr_html_() * 2, "utf-8")
    page = visit((tmp_path / "shown.html").as_uri(), "iframe")
    first, second = page.frames[1:]
    press(first, "Practice")
    press(first, "Hint")
    second.evaluate("document.body.dataset.old = 1; location.reload()")
    second.wait_for_selector("body:not([data-old]) [data-key=goal]")
    expect(second.get_by_role("button", name="Practice")).to_have_attribute("aria-pressed", "false")
    assert "#" not in page.url


def test_the_app_keeps_answers_and_saves_the_lesson_that_it_shows(visit, address, tmp_path):
    page = visit(f"{address}/walkthrough?step=dominators", "[data-key=dominators]")
    answer_the_dominators(page)
    reload(page)
    settle(page)
    expect_the_answer(page)
    go_to(page, "Graph")
    go_to(page, "Walkthrough")
    expect_the_answer(page)
    choose(page, "Start vertex", "g")
    expect(page.locator(".tw-score")).to_contain_text("all: 0 of")
    page.keyboard.press("ArrowRight")
    page.wait_for_selector("[data-key=dominators]")

    press(page, "Back")
    with rerun(page):
        press(page, "Another graph")
    with page.expect_download() as download:
        sidebar(page).get_by_role("button", name="Save this walkthrough").click()
    download.value.save_as(tmp_path / "saved.html")
    saved = visit((tmp_path / "saved.html").as_uri())
    assert (saved.title(), player(saved, "p.stage.first.ids.length")) == ("IST-B on Practice graph 1", 8)


def test_every_step_finds_its_like_after_a_change_of_start_track_or_graph(lesson_page):
    page = lesson_page(GRAPH)
    decks = [lesson_deck(GRAPH), lesson_deck(replace(GRAPH, start=GRAPH.labels.index("g"))), other_deck("1")]
    moves = page.evaluate(
        """(json) => {
            const { player: p } = document.querySelector(".tw-player");
            const decks = JSON.parse(json);
            // Drawing a thousand steps would take a minute.
            p.refresh = () => {};
            const places = decks[0].tracks.flatMap(({ steps }) => steps).flatMap((step) => [
                step,
                ...(step.practice ?? []).map((each) => ({ ...each, isPractising: true })),
                ...(step.detours ?? []).flatMap(({ steps }) => steps).map((each) => ({ ...each, isDetour: true })),
            ]);
            return decks.flatMap((deck, d) => [0, 1].flatMap((track) =>
                places.map(({ key, chapter, isDetour = false, isPractising = false }) => {
                    p.load(deck, {}, { track, key, chapter, isDetour, isPractising });
                    return [d, { track, key, chapter, isDetour }, p.place];
                })));
        }""",
        json.dumps(decks),
    )
    assert len(moves) > 500
    for _, before, after in moves:
        assert (after["track"], after["chapter"]) == (before["track"], before["chapter"]), before
        assert before["isDetour"] or not after["isDetour"], before
    reached = {(deck, before["key"]): after["key"] for deck, before, after in moves if not before["track"]}
    assert all(key == now for (deck, key), now in reached.items() if deck == 0)
    from_g = {
        "reverse-0": "reverse-6",
        "second-0-2-pieces": "second-6-9-pieces",
        "ask-first-0": "ask-first-6",
    }
    from_g |= {"why-first-0": "why-first-6", "2R-0": "2R-6", "3-0-2-2": "3rest"}
    assert {key: reached[1, key] for key in from_g} == from_g
    # A link has no chapter.
    assert player(page, "(p.switchTo(0, { key: 'reverse-99' }), p.step.key)") == "blocks"
