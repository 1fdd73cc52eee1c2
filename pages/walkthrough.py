"""The Walkthrough page."""

from twoec.app import shell
from twoec.app.walkthrough import challenge, lesson

shell.page(
    shell.Section(
        "Lesson", lesson.show, lesson.Walkthrough, draws_graph=False, example=lesson.practice_graph
    ),
    shell.Section("Challenge", challenge.show, challenge.Game),
)
