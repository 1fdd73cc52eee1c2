"""What a class meets in the offline lessons: practice, the full screen, a phone and the handout."""

import pytest
from playwright.sync_api import expect

import twoec
from tests.browser.actions import click_edge, player, press
from twoec.drawing.scenes.glossary import PAPER
from twoec.formats.own.samples import samples
from twoec.lessons.catalogue import LESSONS


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    paths = {name: tmp_path_factory.mktemp(name) / "lesson.html" for name in ("dropping", "components")}
    for name, path in paths.items():
        twoec.lesson(LESSONS[name].sample_graph, lesson=name).save(path)
    return {name: path.as_uri() for name, path in paths.items()}


def test_practice_says_how_many_answers_will_do_and_ends_with_a_total(visit, files):
    page = visit(files["components"] + "#step=ask-condense")
    graph = LESSONS["components"].sample_graph
    inner = [(u, v) for u, v in graph.edges if any({u, v} <= set(c) for c in twoec.components(graph))]
    total = player(page, "p.attempt.answer.length")
    assert total >= len(inner) > 5
    expect(page.locator(".tw-caption")).to_contain_text(f"There are {total}, and any 5 will do.")
    for edge in inner[:5]:
        click_edge(page, *edge)
    expect(page.locator(".tw-title")).to_contain_text(f"Done: 5 of the {total}.")
    page.keyboard.press("End")
    expect(page.locator(".tw-asides")).to_contain_text("Total: 1 of 2 answered, 1 with no slip or hint.")


def test_chapters_without_questions_are_not_blamed_on_the_graph(visit, files):
    page = visit(files["dropping"] + "#chapters=Hybrid")
    press(page, "Practice")
    expect(page.locator(".tw-asides")).to_contain_text("The chosen chapters have no questions.")


def test_on_a_phone_the_verdicts_are_in_view(visit, files):
    page = visit(
        files["dropping"] + "#step=ask-paths-1", viewport={"width": 390, "height": 664}, has_touch=True
    )
    for name in ("It may go", "It must stay"):
        expect(page.get_by_role("button", name=name)).to_be_in_viewport(ratio=1)
    press(page, "It may go")
    expect(page.locator(".tw-caption")).to_contain_text("First tap the edges")


@pytest.mark.parametrize("name", ["dropping", "components"])
def test_the_controls_stay_on_a_projectors_full_screen(visit, files, name):
    page = visit(files[name], viewport={"width": 1280, "height": 800})
    press(page, "Present")
    page.wait_for_function("document.fullscreenElement")
    overflows = "p.steps.filter((_, i) => (p.go(i), p.root.scrollHeight > innerHeight)).map(({ key }) => key)"
    assert player(page, overflows) == []


def test_a_handout_has_a_title_names_the_paper_and_keeps_each_step_whole(visit, files):
    page = visit(files["components"])
    press(page, "Handout")
    breaks = "(all) => all.map((each) => getComputedStyle(each).breakInside)"
    for kind in ("The steps", "A worksheet"):
        page.get_by_label("What to print").select_option(kind)
        expect(page.locator(".tw-pages h2")).to_contain_text("Keeping components")
        expect(page.locator(".tw-pages header")).to_contain_text(PAPER)
        assert set(page.locator(".tw-pages section:has(figure)").evaluate_all(breaks)) == {"avoid"}


def test_a_handout_zooms_a_map_to_what_the_step_is_about(lesson_page):
    page = lesson_page(samples()["A town's streets"].graph)
    press(page, "Handout")
    figure = page.locator(".tw-pages figure svg").first
    assert figure.evaluate("(svg) => svg.getBBox().width > svg.viewBox.baseVal.width")
