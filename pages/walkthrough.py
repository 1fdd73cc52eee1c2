"""The Walkthrough page."""

from twoec.app import shell
from twoec.app.walkthrough import challenge, lesson

shell.page(
    shell.Section("Lesson", lesson.show, lesson.Walkthrough, lesson.practice_graph),
    shell.Section("Challenge", challenge.show, challenge.Game),
)
