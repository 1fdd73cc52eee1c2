"""An answer that lists the edges of the first-level auxiliary graphs, each after the root of its graph."""

from collections import Counter

import numpy as np

from twoec.checking.kinds.answer import TRUTH, YOURS, FlowAnswer, LessonSteps, Lines, Mistake
from twoec.drawing.scenes.scene import Group, Panel, Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import Text, say
from twoec.lazy import cached_property
from twoec.structure.auxiliary import Level, auxiliary_graphs, contracted_into

_LEGEND = {"dropped": "only yours", "new": "missing from yours", "highlight": "the edges behind it"}


class AuxiliaryGraphs(FlowAnswer):
    name, title, holds, unit = "auxiliary", "The auxiliary graphs", "graphs", "edges"
    form = "“r u v” for each edge u → v of the auxiliary graph of each marked vertex r"
    stage, praise = "First level", "These are exactly the first-level [auxiliary graphs|auxiliary graph]."

    @cached_property
    def _level(self) -> Level:
        return auxiliary_graphs(self.graph.arcs.adjacency(), self.dominators)

    def truth(self) -> Lines:
        (_, tail, head), name = self._level.arcs, self._level.named_after
        return sorted(map(tuple, np.column_stack([self._level.owner[tail], name[tail], name[head]]).tolist()))

    def truth_panel(self, studio: Studio) -> Panel:
        return self._panel(studio, TRUTH, self.truth(), self.graph.start)

    def lesson_step(self, steps_of: LessonSteps) -> tuple[str, str]:
        assert self.mistake
        return "ist-b", f"first-{self._level.decomposition.tree[self.mistake.vertices[0]]}"

    def _first_mistake(self) -> Mistake | None:
        """A missing edge comes first, since its place in G shows most."""
        mine, true = Counter(self.lines), Counter(self.truth())
        if missing := true - mine:
            return Mistake("missing auxiliary edge", min(missing))
        line = min(mine - true, default=None)
        return Mistake(f"{'repeated' if line in true else 'false'} auxiliary edge", line) if line else None

    def _panel(self, studio: Studio, title: str, lines: Lines, r: int, **marked: tuple[int, ...]) -> Panel:
        """The graph of r according to the lines. Each of `marked` is a role, and the line that has it."""
        lines = [line for line in lines if line[0] == r and line[1] != line[2]]
        _, tail, head = np.array(lines, np.int32).reshape(-1, 3).T
        level, vertices, rows = self._level, np.unique([r, *tail, *head]), np.arange(len(lines))
        auxiliary = vertices[level.decomposition.tree[vertices] != level.decomposition.tree[r]]
        own = np.flatnonzero(level.owner[level.arcs.tail] == r)
        ends = zip(*(level.named_after[each[own]].tolist() for each in level.arcs[1:]), strict=True)
        source = dict(zip(ends, level.source[own].tolist(), strict=True))
        origin = np.array([source.get((u, v), -1) for _, u, v in lines], np.int32)
        picture = studio.derived(vertices, rows, (tail, head), origin, None, auxiliary)
        roles = {role: [i for i, each in enumerate(lines) if each == line] for role, line in marked.items()}
        heading = say(title, what=say("G_{r}", r=studio.words.vertex(r)))
        return Panel(picture, heading, roles, vertices={"auxiliary": auxiliary, "marked": [r]})

    def _wrong_step(self, studio: Studio, mistake: Mistake) -> Step:
        (r, u, v), arcs, words = mistake.vertices, studio.arcs, studio.words
        root = int(self._level.decomposition.tree[r])
        image = contracted_into(self._level, root)
        behind = np.flatnonzero((image[arcs.tail] == u) & (image[arcs.head] == v))
        tails, heads = np.flatnonzero(image == u), np.flatnonzero(image == v)
        names: dict[str, Text] = {**words.pair(u, v), "r": words.vertex(r), "root": words.vertex(root)}
        names |= {"tails": words.set(tails), "heads": words.set(heads), "behind": words.edges(behind)}
        stranger = v if len(tails) else u
        names |= {"w": words.vertex(stranger), "image": words.vertex(image[stranger])}
        why = "Your G_{r} has {u} → {v}. But "
        if root != r:
            why += "{r} is not [marked]: it lies in T({root}), and has no [auxiliary graph] of its own."
        elif mistake.fault.startswith("missing"):
            why = "Your G_{r} lacks {u} → {v}. There {u} stands for {tails} and {v} for {heads}, and G has {behind}."
        elif mistake.fault.startswith("repeated"):
            why = (
                "Your G_{r} has {u} → {v} too often. Parallel edges at an [auxiliary vertex] merge into one."
            )
        elif image[stranger] != stranger:
            why += "{w} is no vertex of G_{r}: it is contracted into {image}."
        elif u == v:
            why += "contracting leaves no loop."
        else:
            why += "there {u} stands for {tails} and {v} for {heads}, and no edge of G leads from one to the other."
        groups = [
            Group(say("→ {w}", w=words.vertex(w)), np.flatnonzero(image == w)) for w in {image[u], image[v]}
        ]
        panels = [
            self._panel(studio, YOURS, self.lines, r, dropped=mistake.vertices),
            self._panel(
                studio, TRUTH, self.truth(), root, new=mistake.vertices * ("missing" in mistake.fault)
            ),
            Panel(studio.whole, say("What is contracted in G"), {"highlight": behind}, groups=groups),
        ]
        title = say("Wrong: the auxiliary graph of {r}", **names)
        return Step(title, say(why, **names), panels, legend=_LEGEND)
