"""The lesson on keeping components, as the offline file."""

import pytest
from playwright.sync_api import expect

from tests.browser.actions import press
from tests.browser.test_lesson import film, open_at
from twoec.drawing.render.html import standalone_page
from twoec.lessons.catalogue import LESSONS
from twoec.lessons.page import lesson_deck


def test_components_contract_and_expand_and_the_experiment_is_a_table(visit, tmp_path):
    path = tmp_path / "components.html"
    path.write_bytes(standalone_page(lesson_deck(LESSONS["components"].sample_graph, "components"), "Test"))
    page = visit(path.as_uri(), moving=True)

    whole, nearly, condensed = (frame["at"] for frame in film(page, "condensed", [890, 900], 1))
    assert (len(whole), len(condensed)) == (15, 9)
    assert nearly["n"] == pytest.approx(nearly["d"], abs=1)
    start, end = (frame["at"] for frame in film(page, "expand-c", [900], 1))
    assert start["n"] == pytest.approx(start["d"], abs=1)
    assert end["n"][1] > end["d"][1] + 100

    expect(page.get_by_role("table")).to_have_count(0)
    open_at(page, "experiment")
    expect(page.get_by_role("row", name="rome99")).to_contain_text("1.36 / ")
    press(page, "Handout")
    expect(page.get_by_role("dialog").get_by_role("row", name="rome99")).to_contain_text("1.36 / ")
