"""The keys that the player prints, marked by `twoec verify`."""

import pytest

from twoec.lessons.catalogue import LESSONS
from twoec.lessons.marking import marks
from twoec.lessons.worksheets import sheet_of, sheets_page


@pytest.mark.parametrize("lesson", LESSONS.values(), ids=LESSONS)
def test_a_key_gets_full_marks_and_another_sheets_key_does_not(visit, tmp_path, lesson):
    sheets = {seed: sheet_of(lesson, seed) for seed in range(1, 9)}
    (tmp_path / "keys.html").write_bytes(sheets_page(lesson, list(sheets.values()), is_key=True))
    page, keys = visit((tmp_path / "keys.html").as_uri(), ".tw-answer"), []
    for article in page.locator("article").all():
        answers = article.locator(".tw-answer").all_inner_texts()
        keys.append("\n".join(f"{number}. {answer}" for number, answer in enumerate(answers, 1)))
    right = [row for seed in sheets for row in marks(sheets, f"ann-{seed}.txt", keys[seed - 1])]
    assert len(right) > 5 and [row for row in right if not row["ok"] or row["score"] != row["out_of"]] == []
    copied = [row for seed in sheets for key in keys for row in marks(sheets, f"bob-{seed}.txt", key)]
    short = {row["about"] for row in copied if not row["ok"] and row["score"] < row["out_of"]}
    assert short == {row["about"] for row in right}
