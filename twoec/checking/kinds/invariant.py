"""A property that the user's own code tests. Its answer has no line if the property holds."""

from twoec.checking.kinds.answer import Answer, Lines, Mistake
from twoec.drawing.scenes.panels import blocks_panel
from twoec.drawing.scenes.scene import Panel, Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import say

BROKEN = "broken property"


class Invariant(Answer):
    name, holds, form = "property", "nothing", "anything, and exit with 0 if the property holds"

    def truth(self) -> Lines:
        return []

    def truth_panel(self, studio: Studio) -> Panel:
        return blocks_panel(studio)

    def _first_mistake(self) -> Mistake | None:
        return Mistake(BROKEN) if self.lines else None

    def _wrong_step(self, studio: Studio, mistake: Mistake) -> Step:
        return Step([], say("The function returned False."), self.truth_panels(studio), legend=self.legend)
