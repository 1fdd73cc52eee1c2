"""A lesson's practice questions, without the lesson around them."""

from twoec.drawing.scenes.studio import Studio
from twoec.lessons.teacher import Teacher


def questions(graph, ask, *about):
    step = Teacher(Studio(graph)).step("", "", "")
    ask(step, *about)
    return list(step.practice)
