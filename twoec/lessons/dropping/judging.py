"""One test of a pruning solver, in words and as a picture. The lesson and the solvers' replays share these."""

from typing import NamedTuple

import numpy as np

from twoec.drawing.scenes.scene import Group, Panel, Picture, Roles
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import Text, Words, joined, say
from twoec.kernels import Mask
from twoec.kernels.edge_tests import BLOCKS_HOLD, NO_PATH, SPLITS_BLOCK, TRIVIAL, TWO_PATHS
from twoec.solvers.instance import as_mask
from twoec.solvers.paper.pruning import Pass
from twoec.structure.faults import split_block
from twoec.structure.paths import disjoint_paths, leaving, path_vertices, reach

LEGEND = {
    "faint": "dropped",
    "highlight": "the edge tested",
    "cut": "taken out",
    "bridge": "the only edge that leaves S",
    "focus": "the pair in question",
}
_MOST_HOPS = 3


def cut_groups(side: np.ndarray) -> list[Group]:
    return [Group("S", side, shift=2)]


class Finding(NamedTuple):
    """What a test found, in the numbers of its pass's instance."""

    edge: int
    caption: Text
    line: str
    """The key of the line of pseudocode that gave the verdict."""
    pair: tuple[int, ...]
    """The vertices that the verdict is about."""
    paths: tuple[list[int], ...] = ()
    side: Mask | None = None
    """The cut that keeps the edge."""


class Tests:
    """The tests of one recorded pass. Edges and vertices have the numbers of its instance."""

    def __init__(self, studio: Studio, done: Pass) -> None:
        self.studio, self.done, self.instance = studio, done, done.instance
        self.arcs, self.source = done.instance.arcs, done.instance.source
        self.name = done.instance.named_after
        """For each vertex of the instance, the vertex of G that it is named after."""
        self.is_inside_block = self.arcs.within(self.instance.classes)
        self.parts = self.arcs.strong_components()
        self.is_auxiliary = np.arange(self.arcs.n) >= self.arcs.n - self.instance.auxiliary
        # Panels refer to an edge by its number in G, except in the auxiliary graphs, where it can show twice.
        self.row = np.arange(self.arcs.m) if done.where == "auxiliary graphs" else self.source
        self._turn = np.full(self.arcs.m, self.arcs.m)
        self._turn[done.order] = np.arange(len(done.order))

    def ends(self, e: int) -> tuple[int, int]:
        return int(self.arcs.tail[e]), int(self.arcs.head[e])

    def before(self, e: int) -> Mask:
        """The edges that were there when e's turn came."""
        return (self.done.verdicts <= 0) | (self._turn >= self._turn[e])

    def without(self, e: int) -> Mask:
        return self.before(e) & (np.arange(self.arcs.m) != e)

    def part(self, e: int) -> Mask:
        """The vertices of the graph, component or auxiliary graph that holds e."""
        return self.parts.of == self.parts.of[self.arcs.tail[e]]

    def tight_end(self, e: int) -> int | None:
        """The end of e that had no edge to spare at e's turn, if there is one."""
        live, needed = self.before(e), self.instance.demand()
        for ends in (self.arcs.tail, self.arcs.head):
            if np.count_nonzero(live & (ends == ends[e])) <= needed[ends[e]]:
                return int(ends[e])
        return None

    def with_verdict(self, *verdicts: int) -> list[int]:
        """The edges that got one of these verdicts, in the order of their tests."""
        return self.done.order[np.isin(self.done.verdicts[self.done.order], verdicts)].tolist()

    def starred(self, e: int) -> np.ndarray:
        """The auxiliary vertices of the `part` that holds e, by their numbers in G."""
        return self.name[self.part(e) & self.is_auxiliary]

    def words(self, e: int) -> Words:
        return self.studio.words.starring(self.starred(e))

    def finding(self, e: int) -> Finding:
        arcs, verdict, evidence = self.arcs, self.done.verdicts[e], self.done.evidence.get(e)
        words, rest, (x, y) = self.words(e), self.without(e), self.ends(e)
        named = {"e": self._edge(e), "x": words.vertex(self.name[x]), "y": words.vertex(self.name[y])}
        if words.is_street_map:
            # The street's title has just named both junctions, and at length.
            named |= {"x": say("the [tail]"), "y": say("the [head|tail]")}
        if verdict == TRIVIAL and (v := self.tight_end(e)) is not None:
            size, them = ("2 edges", "both") if self.instance.demand()[v] == 2 else ("1 edge", "it")
            text = (
                "{v} has only {size} {way}, and needs {them}. So {e} is a [trivial edge], and stays without "
                "a search."
            )
            named |= {"v": words.vertex(self.name[v]), "way": say("out" if v == x else "in")}
            return Finding(e, say(text, **named, size=size, them=them), "trivial", (v,))
        paths = tuple(disjoint_paths(arcs, x, y, as_mask(evidence.flow, arcs.m)).paths) if evidence else ()
        if verdict == TWO_PATHS:
            text = "Without {e}, {x} still has two [edge-disjoint] paths to {y}: {one} and {two}. So the edge goes."
            one, two = map(self._route, paths)
            return Finding(e, say(text, **named, one=one, two=two), "paths", (x, y), paths)
        if verdict == BLOCKS_HOLD:
            text = "Without {e}, {x} still reaches {y}, and no [block] splits. So the edge goes."
            return Finding(e, say(text, **named), "blocks", (x, y), paths)
        if verdict == SPLITS_BLOCK and (fault := split_block(arcs, rest, self.instance.classes)):
            text = (
                "Without {e}, only {only} leaves the [cut] S, which holds {u} but not {v}. Those two share "
                "a [block], which would split. So the edge stays."
            )
            u, v = fault.source, fault.target
            caption = say(
                text, **named, **words.pair(self.name[u], self.name[v]), only=self._edge(fault.kept[0])
            )
            return Finding(e, caption, "keep", (u, v), (), fault.side & self.part(e))
        side = as_mask(evidence.side, arcs.n) ^ evidence.backwards if evidence else reach(arcs, x, rest)[0]
        side &= self.part(e)
        if verdict == NO_PATH:
            text = (
                "Without {e}, no edge leaves the [cut] S, so {x} cannot reach {y} at all. So the edge stays."
            )
            return Finding(e, say(text, **named), "keep", (x, y), (), side)
        text = "Without {e}, only {only} leaves the [cut] S, so all paths from {x} to {y} share it. The edge stays."
        only = self._edge(int((leaving(arcs, side) & rest).argmax()))
        return Finding(e, say(text, **named, only=only), "keep", (x, y), paths, side)

    def _is_moved(self, edges: int | list[int]) -> bool:
        """Whether contraction has given one of these edges another end than it has in G."""
        real, source = self.studio.arcs, self.source[edges]
        tail, head = self.name[self.arcs.tail[edges]], self.name[self.arcs.head[edges]]
        return bool(np.any((tail != real.tail[source]) | (head != real.head[source])))

    def _edge(self, e: int) -> Text:
        """Named as in G, because contraction can give different edges the same ends."""
        real = self.studio.words.edge(self.source[e])
        if not self._is_moved(e):
            return real
        x, y = self.name[list(self.ends(e))]
        return say("{real} (here {drawn})", real=real, drawn=self.words(e).arrow(x, y, self.source[e]))

    def _route(self, path: list[int]) -> Text:
        words = self.words(path[0])
        if not self._is_moved(path):
            return words.path(self.source[path].tolist())
        if self.instance.auxiliary:
            return words.route(self.name[path_vertices(self.arcs, path)])
        hops = [words.edge(e) for e in self.source[path]]
        return joined(hops if len(hops) <= _MOST_HOPS else [hops[0], say("…"), hops[-1]], " then ")

    def picture(self, finding: Finding) -> Picture:
        """The part of the instance that holds the edge tested. Of a large graph, the surroundings of the finding."""
        inside = self.part(finding.edge)
        on_paths = [v for path in finding.paths for v in path_vertices(self.arcs, path)]
        studio = self.studio.around(self.name[[*self.ends(finding.edge), *finding.pair, *on_paths]])
        if self.done.where == "graph":
            return studio.whole
        rows = np.flatnonzero(inside[self.arcs.tail])
        if self.done.where == "condensed graph":
            return studio.condensed(studio.structure.components, self.source[rows])
        ends = self.name[self.arcs.tail[rows]], self.name[self.arcs.head[rows]]
        starred = self.starred(finding.edge)
        return studio.derived(self.name[inside], self.row[rows], ends, self.source[rows], None, starred)

    def panel(self, finding: Finding, title: Text) -> Panel:
        """The edge taken out, and the paths or the cut that decide about it."""
        e, side, rest = finding.edge, finding.side, self.without(finding.edge)
        paths = [self.row[path] for path in finding.paths]
        roles: Roles = {"plain": self.row[rest], **dict(zip(("first", "second"), paths, strict=False))}
        if side is not None:
            roles["bridge"] = self.row[leaving(self.arcs, side) & rest]
        roles["highlight" if finding.line == "trivial" else "cut"] = self.row[[e]]
        vertices = {"focus": self.name[list(finding.pair)], "auxiliary": self.starred(e)}
        groups = [] if side is None else cut_groups(self.name[side])
        growth = np.concatenate(paths) if paths else ()
        return Panel(self.picture(finding), title, roles, "faint", vertices, groups, "the cut", growth=growth)
