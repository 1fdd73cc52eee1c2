"""The edges and vertices whose failure does most harm, and the parts that one failure leaves."""

import numpy as np

from twoec.scenes.scene import Group, Panel, Roles, Step
from twoec.scenes.studio import Studio, numbered
from twoec.scenes.words import Text, count, say, vertex_count

_MOST_RANKED = 10
_MOST_COLOURED = 8


def _called(studio: Studio, failed: int, is_vertex: bool) -> Text:
    if is_vertex:
        return studio.words.vertex(failed)
    name = studio.graph.edge_name(failed)
    return studio.words.edge(failed) + (say(" ({name})", name=name[:60]) if name else [])


def ranking_step(studio: Studio, of_vertices: bool) -> Step:
    found = studio.structure.vertex_failures if of_vertices else studio.structure.edge_failures
    noun, worst = "vertex" if of_vertices else "edge", found.failed[:_MOST_RANKED]
    if not len(worst):
        caption = say("Whichever one {noun} fails, all that could reach each other still can.", noun=noun)
        return Step(say("No weak {noun}", noun=noun), caption, [Panel(studio.whole, [])])
    studio = studio.around(worst[:1] if of_vertices else studio.arcs.tail[worst[:1]])
    caption = say(
        "The worst is {failed}: without it, {pairs} can no longer reach each other both ways. Choose a row, or click "
        "any {noun}, to see what is left.",
        failed=_called(studio, int(worst[0]), of_vertices),
        pairs=count(found.pairs_lost[0], "pair"),
        noun=noun,
    )
    ranks = {failed: f"#{rank}" for rank, failed in enumerate(worst.tolist(), 1)}
    if of_vertices:
        groups = [Group("", found.failed)]
        panel = Panel(
            studio.whole,
            [],
            vertices={"focus": worst},
            groups=groups,
            grouped_by="strong articulation point",
            vertex_tags=ranks,
        )
    else:
        panel = Panel(studio.whole, [], {"weak": found.failed, "bridge": worst}, edge_tags=ranks)
    legend = dict.fromkeys(("bridge", "focus"), "the worst, by rank")
    return Step(
        say("The weakest {nouns}", nouns="vertices" if of_vertices else "edges"),
        caption,
        [panel],
        legend=legend,
    )


def parts_step(studio: Studio, failed: int, is_vertex: bool) -> Step:
    arcs, strong, name = studio.arcs, studio.structure.strong_components, _called(studio, failed, is_vertex)
    ends = [failed] if is_vertex else [int(arcs.tail[failed]), int(arcs.head[failed])]
    gone = (arcs.tail == failed) | (arcs.head == failed) if is_vertex else np.arange(arcs.m) == failed
    among = strong.of == strong.of[ends[0]]
    among[ends[0]] = not is_vertex
    after = arcs.strong_components(keep=~gone)
    # Everything else goes in one class, which is then left out.
    classes = after._replace(
        of=np.where(among, after.of, after.limit).astype(np.int32), limit=after.limit + 1
    )
    parts = [part for part in classes.groups() if among[part[0]]]
    studio, vertices = studio.around(ends), {"failed": ends if is_vertex else []}
    if len(parts) < 2:
        caption = say("Without {name}, all the others that could reach each other still can.", name=name)
        panel = Panel(studio.whole, [], {"cut": gone}, vertices=vertices)
        return Step(
            say("Nothing comes apart"), caption, [panel], legend={"cut": "failed", "failed": "failed"}
        )
    cut_off = np.concatenate(parts[1:])
    caption = say(
        "Without {name}, its [strongly connected component] falls into {parts} parts. The largest keeps {largest}, "
        "and loses {lost}.",
        name=name,
        parts=len(parts),
        largest=vertex_count(len(parts[0])),
        lost=studio.words.vertices(cut_off, 3),
    )
    is_cut_off = np.isin(np.arange(arcs.n), cut_off)
    groups = (
        numbered(parts) if len(parts) <= _MOST_COLOURED else [Group("", parts[0]), Group("the rest", cut_off)]
    )
    edges: Roles = {"highlight": is_cut_off[arcs.tail] & is_cut_off[arcs.head], "cut": gone}
    panel = Panel(studio.whole, [], edges, vertices=vertices, groups=groups, grouped_by="part")
    legend = {"cut": "failed", "failed": "failed", "highlight": "among those cut off"}
    return Step(say("{n} cut off", n=vertex_count(len(cut_off))), caption, [panel], legend=legend)
