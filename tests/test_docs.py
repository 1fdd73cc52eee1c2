import re

import pytest

from twoec.formats import READABLE, read_bytes
from twoec.home import HOME

PAGES = [HOME / "README.md", *sorted((HOME / "docs").glob("*.md"))]


def blocks_of(language, page):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_examples_run(page, monkeypatch):
    monkeypatch.chdir(HOME)
    for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8")):
        assert (page.parent / target).exists(), target
    for code in blocks_of("python", page):
        exec(code, {})


def test_the_formats_page_lists_every_format_and_its_example_opens():
    page = HOME / "docs" / "formats.md"
    assert all(f"`{name}`" in page.read_text("utf-8") for name in READABLE)
    assert read_bytes(blocks_of("json", page)[0].encode()).names == ["a", "Berlin"]
