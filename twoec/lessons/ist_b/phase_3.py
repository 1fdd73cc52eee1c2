"""The chapter on Phase 3: keeping each piece strongly connected without its bridge."""

from collections.abc import Iterator

import numpy as np

from twoec.drawing.scenes.panels import blocks_panel
from twoec.drawing.scenes.scene import Group, Panel, Roles
from twoec.drawing.scenes.studio import numbered
from twoec.drawing.scenes.words import count, say
from twoec.graph.arcs import split_by
from twoec.kernels import Mask
from twoec.kernels.contraction import TWO_WAY_TREE
from twoec.lessons.ist_b.certificate import LEGEND, Certificate, outwards
from twoec.lessons.ist_b.levels import MOST_ON_REQUEST, SecondLevelGraph, Tour
from twoec.lessons.teacher import Draft
from twoec.problems.blocks import BLOCKS
from twoec.solvers.instance import as_mask
from twoec.solvers.task import Task, find_fault

_MOST_PIECES = 2
_MOST_CYCLES = 5
_LEGEND = {**LEGEND, "cut": "bridge, removed"}
_PURPOSE = (
    "Phases 1 and 2 protect each block that holds the root of a tree T(r). A block behind a bridge of the second "
    "level needs more: its [piece] must stay [strongly connected] without that bridge. "
)


def phase_3_steps(tour: Tour, certificate: Certificate) -> list[Draft]:
    trace, second, before = tour.trace, tour.trace.second, certificate.kept
    rows, origin = np.concatenate([trace.phase_3_out, trace.phase_3_in]), trace.first.source[second.source]
    piece_of, parents = trace.components.of, {graph.r: graph for graph in tour.graphs}
    behind_bridge = second.decomposition.depth[second.owner] > 0
    members = np.flatnonzero(behind_bridge & np.isin(trace.first.owner[second.owner], list(parents)))
    busy = set(piece_of[second.arcs.tail[rows]].tolist())
    pieces = [
        p
        for p in split_by(members, piece_of[members])
        if piece_of[p[0]] in busy and (tour.every or np.count_nonzero(p < tour.arcs.n) > 1)
    ]
    steps = []
    for piece in pieces[: MOST_ON_REQUEST if tour.every else _MOST_PIECES]:
        q = int(second.owner[piece[0]])
        graph = SecondLevelGraph(parents[int(trace.first.owner[q])], q)
        steps += _Piece(tour, graph, piece, certificate).steps()
        rows = rows[piece_of[second.arcs.tail[rows]] != piece_of[piece[0]]]
    if len(certificate.lacks(origin[rows])):
        step = tour.step("3rest", "phase3", "The other pieces")
        if trace.modified:
            step.say("The remaining pieces with a block get a tree out and a tree in. ")
        else:
            step.say("Every remaining piece, even one with no block, gets a tree out and a tree in. ")
        steps.append(certificate.add_in_bulk(step, origin[rows]))
    if not steps:
        step = tour.step("3rest", "phase3", "Phase 3: nothing left to do")
        step.say("On this graph, that takes no new edge.")
        steps.append(certificate.add(step, blocks_panel(tour.studio), rows[:0]))
    certificate.open_phase(steps[0], 3, _PURPOSE)
    _ask_for_the_weak_edge(tour, steps[0], before)
    steps[-1].absorbs = ("3",)
    return steps


def _ask_for_the_weak_edge(tour: Tour, step: Draft, kept: Mask) -> None:
    if not tour.studio.is_small or not (fault := find_fault(Task.of(tour.structure, BLOCKS), kept)):
        return
    u, v = fault.source, fault.target
    prompt = (
        "{u} and {v} share a [block] of G, but not yet of the certificate. Click a kept edge that lies "
        "on every kept path from {u} to {v}."
    )
    hint = "Find one path by kept edges, and try to avoid each of its edges."
    step.let(u=u, v=v)
    asked = step.ask("weak", prompt, hint, "weak", source=u, target=v, given=kept, gives_away=True)
    asked.show(step.panel("The certificate", {"kept": kept}, "faint", vertices={"focus": [u, v]}), **LEGEND)


class _Piece:
    def __init__(
        self, tour: Tour, graph: SecondLevelGraph, members: np.ndarray, certificate: Certificate
    ) -> None:
        self.tour, self.graph, self.members, self.certificate = tour, graph, members, certificate
        self.arcs, self.origin = tour.trace.second.arcs, tour.trace.first.source[tour.trace.second.source]
        self.rows = graph.rows[self.arcs.among(as_mask(members, self.arcs.n))[graph.rows]]
        self.named = graph.named(members)
        self.key = f"3-{graph.parent.r}-{graph.named(np.array([graph.q]))[0]}-{self.named.min()}"

    def panel(self, heading: str, roles: Roles) -> Panel:
        graph, kept = self.graph, self.rows[self.certificate.kept[self.origin[self.rows]]]
        title, edges = say(heading, symbol=graph.symbol), {"cut": graph.bridge, "kept": kept, **roles}
        panel = Panel(graph.picture, title, edges, "faint", {"auxiliary": graph.auxiliary})
        return panel.grouped([Group("S", self.named)], "the piece S")

    def steps(self) -> list[Draft]:
        tour, trace, words, certificate = self.tour, self.tour.trace, self.graph.words, self.certificate
        opening = tour.step(self.key, "phase3", "Phase 3: tie the piece together", symbol=self.graph.symbol)
        opening.say("Here that is S = {piece} of {symbol}.", piece=words.set(self.named))
        certificate.add(opening, self.panel("The piece S of {symbol}", {}), self.rows[:0], **_LEGEND)
        step = tour.step(
            f"{self.key}-out", "phase3", "A tree out and a tree in", root=words.vertex(self.named[0])
        )
        step.absorbs = (f"{self.key}-in",)
        step.detour("How are the edges chosen?", self._cycles()).say(
            "Keep a tree out of {root} and a tree into it, within S. The first picture is reversed, so its "
            "arrows point the other way in G. "
        )
        if trace.modified:
            step.say(
                "Vertices that the certificate already ties together count as one, and starred ones need not "
                "be reached. "
            )
        out = outwards(np.intersect1d(trace.phase_3_out, self.rows), self.arcs.tail, self.arcs.head)
        back = outwards(np.intersect1d(trace.phase_3_in, self.rows), self.arcs.head, self.arcs.tail)
        rows = np.concatenate([out, back[~np.isin(back, out)]])
        roles = certificate.tree_roles("in", back, self.origin[back])
        roles |= certificate.tree_roles("out", out, self.origin[out])
        left, edges = self.panel("Two trees in {symbol}", roles).but(growth=rows), self.origin[rows]
        return [opening, certificate.add(step.say(certificate.news(edges)), left, edges, **_LEGEND)]

    def _cycles(self) -> Iterator[Draft]:
        """The contraction by which the modified algorithm chooses the edges for those trees."""
        if (tying := self.tour.trace.tying) is None:
            return
        mine = np.isin(tying.edges, self.rows)
        rows, cycle_of, joined = tying.edges[mine], tying.cycle_of[mine], tying.had[mine].copy()

        def merged(heading: str, roles: Roles) -> Panel:
            parts = self.arcs.only(rows[joined]).strong_components().of[self.members]
            groups = numbered([self.graph.named(part) for part in split_by(self.members, parts)])
            return self.panel(heading, roles).grouped(groups, "acts as one vertex")

        now = merged("Contracted so far", {})
        step = self.tour.step(f"{self.key}-how", "phase3", "Start from what is kept").say(
            "The two trees may have any ordinary root, and use only kept edges and those chosen here. First contract "
            "what the certificate already keeps strongly connected. That leaves {parts} of S to join.",
            parts=count(len(now.groups), "part"),
        )
        yield step.cite("Section 3.4").show(self.panel("The piece S", {}), now, **_LEGEND)
        for cycle in [*np.unique(cycle_of[cycle_of >= 0])[:_MOST_CYCLES].tolist(), TWO_WAY_TREE]:
            if not (chosen := cycle_of == cycle).any():
                continue
            title, heading = ("Close a cycle", "The cycle") if cycle >= 0 else ("Join the pairs", "The pairs")
            step = self.tour.step(f"{self.key}-how{cycle}", "phase3", title).cite("Section 3.4")
            step.say(
                "A search goes as deep as it can, by kept edges first, until it closes a cycle through three or more "
                "parts, which it contracts. "
                if cycle >= 0
                else "No longer cycle is left, so neighbouring parts are joined by one edge each way. "
            )
            step.say(
                "In G its edges are {edges}.", edges=self.graph.words.edges(self.origin[rows[chosen]], 4)
            )
            roles: Roles = {
                "new": rows[joined & ~self.certificate.kept[self.origin[rows]]],
                "highlight": rows[chosen],
            }
            step.show(
                merged(heading, roles).but(growth=rows[chosen]), highlight="chosen", new="chosen before"
            )
            joined |= chosen
            yield step.show(merged("After contracting", roles), **_LEGEND)
