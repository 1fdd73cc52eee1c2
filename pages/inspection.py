"""The Inspect page."""

from twoec.app import shell
from twoec.app.inspection import dominators, questions, weak_points

shell.page(
    shell.Section("Weak points", weak_points.show, weak_points.Inspect),
    shell.Section("Questions", questions.show, questions.Questions),
    shell.Section("Dominators", dominators.show, dominators.Trees),
)
