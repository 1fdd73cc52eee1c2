"""Single auxiliary graphs, picked out of the batched arrays of an IST run."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.scene import Group, Panel, Picture, Selection
from twoec.drawing.scenes.studio import Studio, turned
from twoec.drawing.scenes.words import Text, Words, say
from twoec.graph.arcs import split_by
from twoec.lazy import cached_property
from twoec.lessons.teacher import Teacher
from twoec.solvers.paper.ist_b import IstTrace
from twoec.structure.auxiliary import canonical_decomposition, contracted_into, contracted_twice
from twoec.structure.dominators import Dominators, Search

MOST_IN_DETAIL = 4
_MOST_FOLDED = 3
MOST_ON_REQUEST = 40


def dominator_picture(studio: Studio, dominators: Dominators) -> Picture:
    """The dominator tree. Each edge's row is the vertex that it enters. A window has no place for an added exit."""
    n, is_real = studio.arcs.n, dominators.below_bridge() & (dominators.blue < studio.arcs.m)
    shown = np.flatnonzero(~dominators.unreached()[: None if studio.window is None else n])
    parent = np.where(dominators.idom <= shown[-1], dominators.idom, -1)
    tree = studio.tree(shown, shown, parent[shown], np.where(is_real, dominators.blue, -1)[shown])
    return replace(tree, suffixes={n: "(exit)"}) if shown[-1] == n else tree


def pick(candidates: np.ndarray, ordinary: np.ndarray, every: bool, most: int = MOST_IN_DETAIL) -> np.ndarray:
    """The graphs worth a step of their own, in the given order, by their numbers of ordinary vertices."""
    worthy = np.ones(len(candidates), bool) if every else ordinary > 1
    largest = np.argsort(-ordinary, kind="stable")[: MOST_ON_REQUEST if every else most]
    return candidates[np.sort(largest[worthy[largest]])]


class FirstLevelGraph:
    """G_r, and its reverse H^R with the dominator tree from r."""

    def __init__(self, studio: Studio, trace: IstTrace, r: int) -> None:
        self.studio, self.trace, self.r = studio, trace, r
        first = trace.first
        self.members = np.flatnonzero(first.owner == r)
        self.rows = np.flatnonzero(first.owner[first.arcs.tail] == r)
        self.ordinary = self.members[self.members < first.ordinary_count]
        self.auxiliary = first.named_after[self.members[len(self.ordinary) :]]
        self.image = contracted_into(first, r)
        self.words = studio.words.starring(self.auxiliary)
        self.symbol = say("G_{r}", r=studio.words.vertex(r))

    @cached_property
    def picture(self) -> Picture:
        first, name = self.trace.first, self.trace.first.named_after
        ends = name[first.arcs.tail[self.rows]], name[first.arcs.head[self.rows]]
        return self.studio.derived(
            name[self.members], self.rows, ends, first.source[self.rows], self.image, self.auxiliary
        )

    def panel(self, title: Text, is_reversed: bool = False, **vertices: Selection) -> Panel:
        picture = turned(self.picture) if is_reversed else self.picture
        return Panel(picture, title, vertices={"auxiliary": self.auxiliary, **vertices})

    @cached_property
    def contracted(self) -> list[Group]:
        """What each auxiliary vertex stands for in G."""
        return contraction_groups(self.studio, np.arange(self.studio.arcs.n), self.image, self.auxiliary)

    @cached_property
    def reverse_tree(self) -> Picture:
        """The dominator tree of H^R. Each edge's row is the member that it enters."""
        name, dominators = self.trace.first.named_after, self.trace.second.dominators
        idom = dominators.idom[self.members]
        origin, below = np.full(len(self.members), -1), dominators.below_bridge()[self.members]
        origin[below] = self.trace.first.source[dominators.blue[self.members[below]]]
        return self.studio.tree(
            name[self.members], self.members, np.where(idom >= 0, name[idom], -1), origin, self.auxiliary
        )

    @cached_property
    def marked(self) -> np.ndarray:
        """The members that own a second-level graph: r, then the heads of the bridges of H^R(r)."""
        owns = self.trace.second.decomposition.tree[self.members] == self.members
        return np.concatenate([[self.r], self.members[owns & (self.members != self.r)]]).astype(np.int64)

    @cached_property
    def bridges(self) -> np.ndarray:
        return self.trace.second.dominators.blue[self.marked[1:]]

    def reverse_edge(self, row: int, words: Words | None = None) -> Text:
        """An edge of H^R, with the edge of G that it stands for."""
        first, name, words = self.trace.first, self.trace.first.named_after, words or self.words
        drawn = words.arrow(name[first.arcs.head[row]], name[first.arcs.tail[row]], first.source[row])
        return say("{drawn} (from {real} of G)", drawn=drawn, real=words.edge(first.source[row]))


class SecondLevelGraph:
    """The auxiliary graph of q in H^R. Vertex lists hold the numbers of the graph's own vertices."""

    def __init__(self, parent: FirstLevelGraph, q: int) -> None:
        self.parent, self.q = parent, q
        first, second = parent.trace.first, parent.trace.second
        self.members = np.flatnonzero(second.owner == q)
        self.rows = np.flatnonzero(second.owner[second.arcs.tail] == q)
        self.ordinary = self.members[self.members < first.ordinary_count]
        self.auxiliary = self.named(self.members[len(self.ordinary) :])
        self.bridge = self.rows[second.is_outside(second.arcs.tail[self.rows])]
        self.image = first.named_after[contracted_into(second, q)[parent.members]]
        """For each member of the parent, the vertex that it goes by here."""
        self.symbol = say("H^R_{q}", q=parent.words.vertex(first.named_after[q]))
        self.words = parent.studio.words.starring(self.auxiliary)

    def named(self, members: np.ndarray) -> np.ndarray:
        return self.parent.trace.first.named_after[self.parent.trace.second.named_after[members]]

    @cached_property
    def picture(self) -> Picture:
        studio, first, second = self.parent.studio, self.parent.trace.first, self.parent.trace.second
        ends = self.named(second.arcs.head[self.rows]), self.named(second.arcs.tail[self.rows])
        vertices, origin = self.named(self.members), first.source[second.source[self.rows]]
        image = contracted_twice(first, second, self.q)
        return turned(studio.derived(vertices, self.rows, ends, origin, image, self.auxiliary))


def contraction_groups(
    studio: Studio, vertices: np.ndarray, image: np.ndarray, into: np.ndarray
) -> list[Group]:
    """One grey group for each of the vertices `into`, holding the `vertices` whose image it is."""
    chosen = np.isin(image, into)
    if studio.window is not None:
        chosen &= studio.window[vertices] | (len(vertices) <= 200)
    vertices, image = vertices[chosen], image[chosen]
    return [
        Group(say("→ {w}", w=studio.words.starring(into).vertex(image[part[0]])), vertices[part], grey=True)
        for part in split_by(np.arange(len(vertices)), image)
    ]


class FlowTour(Teacher):
    """The stages of IST-B that any graph allows: the dominators from the start, and the canonical decomposition."""

    def __init__(self, studio: Studio, dominators: Dominators, search: Search | None) -> None:
        super().__init__(studio)
        self.dominators, self.search = dominators, search
        self.is_strong = studio.structure.strong_components.limit == 1
        self.dominator_tree = dominator_picture(studio, dominators)
        self.tree_of, depth = decomposition = canonical_decomposition(dominators)
        marked = decomposition.marked()
        self.marked = marked[np.argsort(depth[marked], kind="stable")]
        self.tree_size = np.bincount(self.tree_of[dominators.order], minlength=studio.arcs.n)


class Tour(FlowTour):
    """One recorded IST run, and the auxiliary graphs that get steps of their own."""

    def __init__(self, studio: Studio, trace: IstTrace, every: bool, focus: int | None) -> None:
        super().__init__(studio, trace.first.dominators, trace.search)
        self.trace, self.every = trace, every
        second_tree_of = trace.second.decomposition.tree
        self.second_tree_size = np.bincount(second_tree_of[: studio.arcs.n], minlength=len(second_tree_of))
        """For each marked vertex of the second level, how many of its vertices are ordinary at both levels."""
        chosen = pick(self.marked, self.tree_size[self.marked], every).tolist() or [self.start]
        detailed = np.isin(self.marked, chosen if focus is None else [*chosen, self.tree_of[focus]])
        self.graphs = [FirstLevelGraph(studio, trace, r) for r in self.marked[detailed].tolist()]
        self.summarised = self.marked[~detailed]

    def folded(self) -> Iterator[FirstLevelGraph]:
        """A few of the graphs that have no step of their own."""
        return (FirstLevelGraph(self.studio, self.trace, r) for r in self.summarised[:_MOST_FOLDED].tolist())
