"""The closing chapter: the result, its guarantee, and the two versions side by side."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.panels import blocks_panel, compared_panels, graph_panel
from twoec.drawing.scenes.scene import Panel, Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import count, edge_count, say
from twoec.kernels import Mask
from twoec.lessons.ist_b.certificate import Certificate
from twoec.lessons.ist_b.levels import Tour
from twoec.structure.connectivity import degree_bound, strong_bridges

_TERMS = (
    "Phase 1 takes two edges into each vertex but the start, and only one below each of the β bridges. ",
    "Phase 2 takes at most two edges for each ordinary vertex but a root, and one for each starred vertex "
    "below a bridge. ",
    "Phase 3 takes at most two edges for each of the n′ vertices in blocks, and 2β for all the starred vertices. ",
)


def result_steps(tour: Tour, certificate: Certificate, original: Mask, modified: Mask) -> Iterator[Step]:
    studio, kept = tour.studio, certificate.kept
    caption = say(
        "The [certificate] keeps {size} of {m}, is [strongly connected] and has the same [blocks|block]. "
        "It has {after}, where G has {before}. "
        "Each of the n vertices needs an edge in, and each of the n′ that share a block needs two, so no "
        "solution has fewer than n + n′ = {bound}. ",
        size=int(kept.sum()),
        m=count(studio.arcs.m, "edge"),
        after=count(int(strong_bridges(studio.arcs.only(kept)).sum()), "strong bridge"),
        before=int(studio.structure.strong_bridges.sum()),
        bound=degree_bound(studio.structure.blocks),
    )
    if tour.trace.modified:
        caption += say("IST-B never needs more than four times that. ")
    caption += say("The optimum is at least that bound, and at most the certificate's size.")
    left = blocks_panel(studio)
    right = replace(left, title=say("The certificate"), edges={"kept": kept}, rest="faint")
    yield Step(
        say("The result"),
        caption,
        [left, right],
        "result",
        line="return",
        legend={"faint": "dropped", "bridge": "strong bridge"},
        tally=certificate.tally(),
        detours=studio.detour("Where does 4(n + n′) come from?", _why_four(tour, certificate)),
    )
    yield _both_versions(studio, original, modified)


def _why_four(tour: Tour, certificate: Certificate) -> Iterator[Step]:
    studio, n, b = tour.studio, tour.studio.arcs.n, len(tour.marked) - 1
    if not tour.trace.modified or n < 2:
        return
    k = degree_bound(studio.structure.blocks) - n
    limits = {"2n − β − 2": 2 * n - b - 2, "2n − β": 2 * n - b, "2n′ + 2β": 2 * k + 2 * b}
    before = np.zeros(studio.arcs.m, bool)
    for phase, (text, (term, limit)) in enumerate(zip(_TERMS, limits.items(), strict=True), 1):
        mine = certificate.of_phase(phase)
        caption = say(
            text + "With n = {n}, n′ = {k} and β = {b}, that is at most {term} = {limit}, and it added {size}.",
            n=n, k=k, b=b, term=term, limit=limit, size=int(mine.sum()),
        )  # fmt: skip
        if phase == 3:
            caption += say(
                " The three terms add up to 4n + 2n′ − 2, which is below 4(n + n′) (Theorem 3.5 of the paper)."
            )
        right = Panel(
            studio.whole, say("Added by Phase {phase}", phase=phase), {"kept": before, "new": mine}, "faint"
        )
        legend = {
            "kept": "from earlier phases",
            "new": "from this phase",
            "faint": "",
            "bridge": "bridge of G(s)",
        }
        left = replace(blocks_panel(studio), edges={"bridge": tour.trace.first.dominators.bridges()})
        title = say("Phase {phase}: at most {term}", phase=phase, term=term)
        yield Step(title, caption, [left, right], f"why-four-{phase}", line=f"phase{phase}", legend=legend)
        before = before | mine


def _both_versions(studio: Studio, original: Mask, modified: Mask) -> Step:
    caption = say(
        "IST-B is a modified form of an earlier algorithm. The original algorithm keeps {original} and the "
        "modified one {modified}. The modified one reuses edges, spends at most one on an [auxiliary vertex] in "
        "Phase 2, and skips pieces with no block in Phase 3. That is what proves its ratio of 4, though it need "
        "not do better on every graph.",
        original=edge_count(original),
        modified=int(modified.sum()),
    )
    panels = compared_panels(graph_panel(studio), {"Original": original, "Modified": modified})
    legend = {
        "faint": "dropped",
        "kept": "kept by both",
        "first": "only the original",
        "second": "only the modified",
    }
    return Step(say("Original against modified"), caption, panels, "saved", line="return", legend=legend)
