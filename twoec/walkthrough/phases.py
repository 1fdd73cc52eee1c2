"""The chapters on Phases 1, 2 and 3: each tree, and the certificate growing beside it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from twoec.explain.paths import tree_path
from twoec.kernels import Mask
from twoec.scenes.panels import blocks_panel
from twoec.scenes.scene import Group, Panel, Selection, Step, Tally
from twoec.scenes.words import Text, count, say
from twoec.structure.connectivity import degree_bound
from twoec.walkthrough.levels import (
    MOST_IN_DETAIL,
    MOST_ON_REQUEST,
    FirstLevelGraph,
    SecondLevelGraph,
    Tour,
    split_by,
)

_LEGEND = {"faint": "not used", "kept": "in the certificate"}


class Certificate:
    """The edges that the steps so far have added."""

    def __init__(self, tour: Tour) -> None:
        self.studio = tour.studio
        self.kept = np.zeros(self.studio.arcs.m, np.bool_)
        self.bound = 4 * max(1, degree_bound(self.studio.structure.blocks))

    def lacks(self, edges: np.ndarray) -> np.ndarray:
        return np.unique(edges[~self.kept[edges]])

    def tree_roles(self, role: str, rows: np.ndarray, origins: np.ndarray) -> dict[str, Selection]:
        return {f"{role}-reused": rows[self.kept[origins]], role: rows[~self.kept[origins]]}

    def news(self, edges: np.ndarray) -> Text:
        new, reused = self.lacks(edges), len(np.unique(edges[self.kept[edges]]))
        if not len(new):
            return say("Every edge it needs is in the [certificate] already.")
        text = say("New in the [certificate]: {edges}", edges=self.studio.words.edges(new))
        return text + (
            say("; {count} reused.", count=count(reused, "edge is", "edges are")) if reused else say(".")
        )

    def tally(self) -> Tally:
        size = int(self.kept.sum())
        return Tally(size, self.bound, f"{size:,} of at most 4(n + n′) = {self.bound:,}")

    def step(
        self,
        title: Text,
        caption: Text,
        left: Panel,
        edges: np.ndarray,
        key: str,
        line: str,
        legend: Mapping[str, str] | None = None,
    ) -> Step:
        """Add the edges, and show the result beside `left`."""
        new, before = self.lacks(edges), np.flatnonzero(self.kept)
        self.kept[new] = True
        heading = say("The certificate: {size}", size=count(len(before) + len(new), "edge"))
        right = Panel(self.studio.whole, heading, {"kept": before, "new": new}, "faint")
        wording = {**_LEGEND, **(legend or {})}
        return Step(
            title,
            caption,
            [left, right],
            key,
            line=line,
            legend=wording,
            added=new.tolist(),
            tally=self.tally(),
        )


def phase_1_steps(tour: Tour, certificate: Certificate) -> Iterator[Step]:
    studio, words, trees = tour.studio, tour.studio.words, tour.trace.first.dominators
    s = words.vertex(tour.start)
    roles: dict[str, Selection] = {"start": [tour.start]}
    blue, red = trees.blue[trees.blue >= 0], trees.red[trees.red >= 0]
    for role, letter, edges, text in (
        (
            "blue",
            "B",
            blue,
            "Start with no edges, and take a [spanning tree] B: one path from {s} to every vertex. ",
        ),
        (
            "red",
            "R",
            red,
            "A second tree R is [independent] of B: it reuses an edge of B only where that is a [bridge]. ",
        ),
    ):
        heading = say("The tree {letter} of G({s})", letter=letter, s=s)
        left = Panel(studio.whole, heading, certificate.tree_roles(role, edges, edges), "faint", roles)
        title = say("One way out from {s}" if letter == "B" else "A second way out from {s}", s=s)
        yield certificate.step(
            title, say(text, s=s) + certificate.news(edges), left, edges, f"1{letter}", "phase1"
        )

    twice = np.flatnonzero(tour.trace.first.decomposition.tree == tour.start)
    twice = twice[twice != tour.start]
    caption = say(
        "B and R have {size}, which is 2(n − 1) less the shared bridges. ",
        size=count(int(certificate.kept.sum()), "edge"),
    )
    if len(twice):
        v = int(twice[-1])
        caption += say(
            "They give {v} two [edge-disjoint] paths from {s}: {one} in B, and {two} in R. ",
            v=words.vertex(v),
            s=s,
            one=words.path(tree_path(studio.arcs, trees.blue, v)),
            two=words.path(tree_path(studio.arcs, trees.red, v)),
        )
    caption += say("The ways out are safe; the ways back are not, yet.")
    left = Panel(
        studio.whole,
        say("B and R together"),
        {"blue": blue, "red": red, "bridge": trees.bridges()},
        "faint",
        roles,
    )
    legend = {"blue": "tree B", "red": "tree R", "bridge": "bridge, in both"}
    yield certificate.step(say("Two independent trees"), caption, left, blue[:0], "1both", "phase1", legend)


def phase_2_steps(tour: Tour, certificate: Certificate) -> Iterator[Step]:
    trace, first = tour.trace, tour.trace.first
    for graph in tour.graphs:
        yield from _trees_of(tour, graph, certificate)
    if len(tour.summarised):
        rows = np.concatenate([trace.phase_2_blue, trace.phase_2_red])
        edges = first.source[rows[np.isin(first.owner[first.arcs.tail[rows]], tour.summarised)]]
        caption = say(
            "The auxiliary graphs of {marked} get their two trees as well. ",
            marked=tour.studio.words.vertices(tour.summarised),
        )
        yield _in_bulk(
            tour, certificate, say("The other auxiliary graphs"), caption, edges, "2rest", "phase2"
        )


def _trees_of(tour: Tour, graph: FirstLevelGraph, certificate: Certificate) -> Iterator[Step]:
    trace, first, words = tour.trace, tour.trace.first, tour.studio.words
    r = words.vertex(graph.r)
    for role, letter, taken, whole_tree in (
        ("blue", "B", trace.phase_2_blue, trace.second.dominators.blue),
        ("red", "R", trace.phase_2_red, trace.second.dominators.red),
    ):
        rows = np.intersect1d(taken, graph.rows)
        spared = np.setdiff1d(whole_tree[graph.members[graph.members != graph.r]], rows)
        edges = first.source[rows]
        if letter == "B":
            text = "A tree from {r} in the [reverse] of {symbol} is a set of paths back to {r} in G. "
        else:
            text = "The [independent] tree R gives a second way back to {r}, wherever G has one. "
        caption = say(text, r=r, symbol=graph.symbol) + certificate.news(edges)
        if len(spared):
            caption += say(
                " It needs no edge into {leaves}: an [auxiliary vertex] at the end of a branch needs only one tree.",
                leaves=words.vertices(first.named_after[first.arcs.tail[spared]], 2),
            )
        left = Panel(
            graph.reverse,
            say("The tree {letter} of {symbol}({r})", letter=letter, symbol=graph.reverse_symbol, r=r),
            {"spared": spared, **certificate.tree_roles(role, rows, edges)},
            "faint",
            {"auxiliary": graph.auxiliary, "marked": [graph.r]},
        )
        title = say("One way back to {r}" if letter == "B" else "A second way back to {r}", r=r)
        yield certificate.step(title, caption, left, edges, f"2{letter}-{graph.r}", "phase2")


def phase_3_steps(tour: Tour, certificate: Certificate) -> Iterator[Step]:
    trace, second, n = tour.trace, tour.trace.second, tour.studio.arcs.n
    rows = np.concatenate([trace.phase_3_out, trace.phase_3_in])
    origin = trace.first.source[second.source]
    piece_of = trace.components.of
    parents = {graph.r: graph for graph in tour.graphs}
    behind_bridge = second.decomposition.depth[second.owner] > 0
    members = np.flatnonzero(behind_bridge & np.isin(trace.first.owner[second.owner], list(parents)))
    pieces = [
        p
        for p in split_by(members, piece_of[members])
        if np.count_nonzero(p < n) > 1 or (tour.every and piece_of[p[0]] in piece_of[second.arcs.tail[rows]])
    ]
    pieces = pieces[: MOST_ON_REQUEST if tour.every else MOST_IN_DETAIL // 2]
    for piece in pieces:
        q = int(second.owner[piece[0]])
        graph = SecondLevelGraph(parents[int(trace.first.owner[q])], q)
        yield from _piece_steps(tour, graph, piece, origin, certificate)
        rows = rows[piece_of[second.arcs.tail[rows]] != piece_of[piece[0]]]
    if len(rows):
        if trace.modified:
            caption = say("The other blocks behind a second-level bridge are tied together the same way. ")
        else:
            caption = say(
                "The original algorithm gives two trees to every other piece, even one with no [block] to protect. "
            )
        yield _in_bulk(tour, certificate, say("The other pieces"), caption, origin[rows], "3rest", "phase3")
    elif not pieces:
        caption = say(
            "Phase 3 ties together each [block] that lies behind a bridge of the second level. Here no such block "
            "needs an edge: the trees of Phases 1 and 2 protect them all."
        )
        yield certificate.step(
            say("Nothing left to do"), caption, blocks_panel(tour.studio), rows, "3rest", "phase3"
        )


def _piece_steps(
    tour: Tour, graph: SecondLevelGraph, piece: np.ndarray, origin: np.ndarray, certificate: Certificate
) -> Iterator[Step]:
    trace, words, arcs = tour.trace, tour.studio.words, tour.trace.second.arcs
    inside = graph.rows[np.isin(arcs.tail[graph.rows], piece) & np.isin(arcs.head[graph.rows], piece)]
    named = graph.named(piece)
    key = f"3-{graph.parent.r}-{graph.named(np.array([graph.q]))[0]}-{named.min()}"

    def panel(heading: str, roles: dict[str, Selection]) -> Panel:
        edges = {"cut": graph.bridge, "kept": inside[certificate.kept[origin[inside]]], **roles}
        title = say(heading, symbol=graph.symbol)
        return Panel(
            graph.picture,
            title,
            edges,
            "faint",
            {"auxiliary": graph.auxiliary},
            [Group("S", named)],
            "the piece S",
        )

    caption = say(
        "The piece S = {piece} of {symbol} must stay [strongly connected] without the bridge, or its ordinary "
        "vertices would lose their backup. ",
        piece=words.set(named),
        symbol=graph.symbol,
    )
    if trace.modified:
        caption += say("We contract what the certificate already connects, then close cycles among the rest.")
    else:
        caption += say("The original algorithm takes any tree out of one vertex and any tree into it.")
    legend = {"cut": "bridge, removed"}
    yield certificate.step(
        say("Tie the piece together"),
        caption,
        panel("The piece S of {symbol}", {}),
        inside[:0],
        key,
        "phase3",
        legend,
    )
    for role, taken, title, text in (
        ("out", trace.phase_3_out, "A tree out of {root}", "First {root} must reach the rest of S. "),
        ("in", trace.phase_3_in, "A tree into {root}", "Then the rest of S must reach {root}. "),
    ):
        rows, root = np.intersect1d(taken, inside), words.vertex(named[0])
        left = panel(f"The {role}-tree in {{symbol}}", certificate.tree_roles(role, rows, origin[rows]))
        caption = say(text, root=root) + certificate.news(origin[rows])
        caption += (
            say(" The left picture is reversed, so its arrows point the other way in G.") if len(rows) else []
        )
        yield certificate.step(
            say(title, root=root), caption, left, origin[rows], f"{key}-{role}", "phase3", legend
        )


def _in_bulk(
    tour: Tour, certificate: Certificate, title: Text, caption: Text, edges: np.ndarray, key: str, line: str
) -> Step:
    left = Panel(tour.studio.whole, say("Their trees, as edges of G"), {"highlight": edges}, "faint")
    legend = {"highlight": "in one of these trees"}
    return certificate.step(title, caption + certificate.news(edges), left, edges, key, line, legend)


def result_steps(tour: Tour, certificate: Certificate, original: Mask, modified: Mask) -> Iterator[Step]:
    studio, kept = tour.studio, certificate.kept
    caption = say(
        "The [certificate] keeps {size} of {m}, is [strongly connected] and has the same [blocks|block]. Each vertex "
        "needs an edge in, and two if it has a backup, so no solution has fewer than n + n′ = {bound}. ",
        size=int(kept.sum()),
        m=count(studio.arcs.m, "edge"),
        bound=degree_bound(studio.structure.blocks),
    )
    if tour.trace.modified:
        caption += say("IST-B never needs more than four times that.")
    left = blocks_panel(studio)
    right = replace(left, title=say("The certificate and its blocks"), edges={"kept": kept}, rest="faint")
    legend = {"faint": "dropped", "bridge": "strong bridge"}
    yield Step(
        say("The result"),
        caption,
        [left, right],
        "result",
        line="return",
        legend=legend,
        tally=certificate.tally(),
    )

    saved = int(original.sum()) - int(modified.sum())
    caption = say(
        "The original algorithm keeps {original} and the modified one {modified}: {verdict}. The modified one "
        "reuses edges, spends at most one on an [auxiliary vertex] in Phase 2, and skips pieces with no block in "
        "Phase 3. That is what proves its ratio of 4.",
        original=count(int(original.sum()), "edge"),
        modified=int(modified.sum()),
        verdict=f"{count(saved, 'edge')} saved" if saved > 0 else "no saving on this graph",
    )
    panels = [
        Panel(
            studio.whole,
            say(title, size=count(int(mine.sum()), "edge")),
            {"kept": mine, role: mine & ~other},
            "faint",
        )
        for title, role, mine, other in (
            ("Original: {size}", "first", original, modified),
            ("Modified: {size}", "second", modified, original),
        )
    ]
    legend = {
        "faint": "dropped",
        "kept": "kept by both",
        "first": "only the original",
        "second": "only the modified",
    }
    yield Step(
        say("Original against modified"),
        caption,
        panels,
        "saved",
        line="return",
        legend=legend,
        tally=certificate.tally(),
    )
