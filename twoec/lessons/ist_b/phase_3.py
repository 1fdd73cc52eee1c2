"""The chapter on Phase 3: keeping each piece strongly connected without its bridge."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.panels import blocks_panel
from twoec.drawing.scenes.questions import asking
from twoec.drawing.scenes.scene import Group, Panel, Question, Roles, Step
from twoec.drawing.scenes.studio import numbered
from twoec.drawing.scenes.words import Text, count, say
from twoec.graph.arcs import split_by
from twoec.kernels.contraction import TWO_WAY_TREE
from twoec.lessons.ist_b.certificate import LEGEND, Certificate, outwards
from twoec.lessons.ist_b.levels import MOST_ON_REQUEST, SecondLevelGraph, Tour
from twoec.problems.blocks import BLOCKS
from twoec.solvers.task import Task, find_fault

_MOST_PIECES = 2
_MOST_CYCLES = 5
_LEGEND = {**LEGEND, "cut": "bridge, removed"}
_PURPOSE = (
    "Phases 1 and 2 protect each block that holds the root of a tree T(r). A block behind a bridge of the second "
    "level needs more: its [piece] must stay [strongly connected] without that bridge. "
)


def phase_3_steps(tour: Tour, certificate: Certificate) -> Iterator[Step]:
    trace, second, n = tour.trace, tour.trace.second, tour.studio.arcs.n
    rows, origin = np.concatenate([trace.phase_3_out, trace.phase_3_in]), trace.first.source[second.source]
    piece_of, parents = trace.components.of, {graph.r: graph for graph in tour.graphs}
    behind_bridge = second.decomposition.depth[second.owner] > 0
    members = np.flatnonzero(behind_bridge & np.isin(trace.first.owner[second.owner], list(parents)))
    busy = set(piece_of[second.arcs.tail[rows]].tolist())
    pieces = [
        p
        for p in split_by(members, piece_of[members])
        if piece_of[p[0]] in busy and (tour.every or np.count_nonzero(p < n) > 1)
    ]
    practice, steps = _ask_for_the_weak_edge(tour, certificate), []
    for piece in pieces[: MOST_ON_REQUEST if tour.every else _MOST_PIECES]:
        q = int(second.owner[piece[0]])
        steps += _Piece(
            tour, SecondLevelGraph(parents[int(trace.first.owner[q])], q), piece, certificate
        ).steps()
        rows = rows[piece_of[second.arcs.tail[rows]] != piece_of[piece[0]]]
    if len(certificate.lacks(origin[rows])):
        text = (
            "The remaining pieces with a block get"
            if trace.modified
            else "Every remaining piece, even one with no block, gets"
        )
        steps.append(
            certificate.in_bulk(
                "The other pieces", say(text + " a tree out and a tree in. "), origin[rows], "3rest", "phase3"
            )
        )
    if not steps:
        caption, left = say("On this graph, that takes no new edge."), blocks_panel(tour.studio)
        steps.append(
            certificate.step(say("Phase 3: nothing left to do"), caption, left, rows[:0], "3rest", "phase3")
        )
    detours = [*certificate.what_breaks_without(3), *steps[0].detours]
    steps[0] = replace(steps[0], caption=say(_PURPOSE) + steps[0].caption, detours=detours, practice=practice)
    yield from steps[:-1]
    yield replace(steps[-1], absorbs=("3",))


def _ask_for_the_weak_edge(tour: Tour, certificate: Certificate) -> list[Step]:
    fault = (
        find_fault(Task.of(tour.studio.structure, BLOCKS), certificate.kept) if tour.studio.is_small else None
    )
    if fault is None:
        return []
    return asking(
        tour.studio,
        "weak",
        say(
            "{u} and {v} share a [block] of G, but not yet of the certificate. Click a kept edge that lies "
            "on every kept path from {u} to {v}.",
            **tour.studio.words.pair(fault.source, fault.target),
        ),
        [replace(certificate.panel(), vertices={"focus": [fault.source, fault.target]})],
        Question(
            "weak",
            say("Find one path by kept edges, and try to avoid each of its edges."),
            fault.source,
            fault.target,
            certificate.kept.copy(),
            gives_away=True,
        ),
        LEGEND,
    )


class _Piece:
    def __init__(
        self, tour: Tour, graph: SecondLevelGraph, members: np.ndarray, certificate: Certificate
    ) -> None:
        self.tour, self.graph, self.members, self.certificate = tour, graph, members, certificate
        self.arcs, self.origin = tour.trace.second.arcs, tour.trace.first.source[tour.trace.second.source]
        self.rows = graph.rows[
            np.isin(self.arcs.tail[graph.rows], members) & np.isin(self.arcs.head[graph.rows], members)
        ]
        self.named = graph.named(members)
        self.key = f"3-{graph.parent.r}-{graph.named(np.array([graph.q]))[0]}-{self.named.min()}"

    def panel(self, heading: str, roles: Roles) -> Panel:
        edges = {
            "cut": self.graph.bridge,
            "kept": self.rows[self.certificate.kept[self.origin[self.rows]]],
            **roles,
        }
        vertices: Roles = {"auxiliary": self.graph.auxiliary}
        return Panel(
            self.graph.picture,
            say(heading, symbol=self.graph.symbol),
            edges,
            "faint",
            vertices,
            [Group("S", self.named)],
            "the piece S",
        )

    def _adding(self, title: str, caption: Text, left: Panel, rows: np.ndarray, key: str) -> Step:
        return self.certificate.step(say(title), caption, left, self.origin[rows], key, "phase3", _LEGEND)

    def steps(self) -> list[Step]:
        trace, graph, certificate = self.tour.trace, self.graph, self.certificate
        caption = say(
            "Here that is S = {piece} of {symbol}.", piece=graph.words.set(self.named), symbol=graph.symbol
        )
        before = self.panel("The piece S of {symbol}", {})
        opening = self._adding("Phase 3: tie the piece together", caption, before, self.rows[:0], self.key)
        detours = self.tour.studio.detour("How are the edges chosen?", self._cycles())
        out = outwards(np.intersect1d(trace.phase_3_out, self.rows), self.arcs.tail, self.arcs.head)
        back = outwards(np.intersect1d(trace.phase_3_in, self.rows), self.arcs.head, self.arcs.tail)
        rows = np.concatenate([out, back[~np.isin(back, out)]])
        roles = certificate.tree_roles("in", back, self.origin[back]) | certificate.tree_roles(
            "out", out, self.origin[out]
        )
        caption = say(
            "Keep a tree out of {root} and a tree into it, within S. The first picture is reversed, so its "
            "arrows point the other way in G. ",
            root=graph.words.vertex(self.named[0]),
        )
        if trace.modified:
            caption += say(
                "Vertices that the certificate already ties together count as one, and starred ones need not "
                "be reached. "
            )
        left = replace(self.panel("Two trees in {symbol}", roles), growth=rows)
        caption += certificate.news(self.origin[rows])
        trees = self._adding("A tree out and a tree in", caption, left, rows, f"{self.key}-out")
        return [opening, replace(trees, detours=detours, absorbs=(f"{self.key}-in",))]

    def _cycles(self) -> Iterator[Step]:
        """The contraction by which the modified algorithm chooses the edges for those trees."""
        if (tying := self.tour.trace.tying) is None:
            return
        mine = np.isin(tying.edges, self.rows)
        rows, cycle_of, joined = tying.edges[mine], tying.cycle_of[mine], tying.had[mine].copy()

        def merged(heading: str, roles: Roles) -> Panel:
            parts = self.arcs.only(rows[joined]).strong_components().of[self.members]
            groups = numbered([self.graph.named(part) for part in split_by(self.members, parts)])
            return replace(self.panel(heading, roles), groups=groups, grouped_by="acts as one vertex")

        now = merged("Contracted so far", {})
        caption = say(
            "The two trees may have any ordinary root, and use only kept edges and those chosen here. First contract "
            "what the certificate already keeps strongly connected. That leaves {parts} of S to join (Section 3.4 of "
            "the paper).",
            parts=count(len(now.groups), "part"),
        )
        title, panels = say("Start from what is kept"), [self.panel("The piece S", {}), now]
        yield Step(title, caption, panels, f"{self.key}-how", line="phase3", legend=_LEGEND)
        for cycle in [*np.unique(cycle_of[cycle_of >= 0])[:_MOST_CYCLES].tolist(), TWO_WAY_TREE]:
            if not (chosen := cycle_of == cycle).any():
                continue
            text = (
                "A depth-first search, which tries kept edges first, closes a cycle through three or more parts, and "
                "contracts it. "
                if cycle >= 0
                else "No longer cycle is left, so the parts form a tree of two-way pairs. "
            )
            caption = say(
                text + "In G its edges are {edges}.",
                edges=self.graph.words.edges(self.origin[rows[chosen]], 4),
            )
            earlier = rows[joined & ~self.certificate.kept[self.origin[rows]]]
            roles: Roles = {"new": earlier, "highlight": rows[chosen]}
            left = replace(merged("The cycle" if cycle >= 0 else "The pairs", roles), growth=rows[chosen])
            joined |= chosen
            now = merged("After contracting", roles)
            title = say("Close a cycle" if cycle >= 0 else "Join the pairs")
            legend = {**_LEGEND, "highlight": "chosen", "new": "chosen before"}
            yield Step(title, caption, [left, now], f"{self.key}-how{cycle}", line="phase3", legend=legend)
