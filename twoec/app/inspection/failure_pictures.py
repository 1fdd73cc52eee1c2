"""The edges and vertices whose failure does most harm, and the parts that one failure leaves."""

from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.scene import Group, Panel, Roles, Step
from twoec.drawing.scenes.studio import Studio, numbered
from twoec.drawing.scenes.words import Text, count, plain, say, vertex_count
from twoec.graph import Partition
from twoec.structure.pairs import lost_route

_MOST_RANKED = 10
_MOST_COLOURED = 8


def _called(studio: Studio, failed: int, is_vertex: bool) -> Text:
    words = studio.words
    if is_vertex:
        return words.vertex(failed)
    street = [] if words.is_street_map else words.street(failed)
    return words.edge(failed) + (say(" ({street})", street=plain(street)) if street else [])


def _alike(studio: Studio, edge: int) -> Text:
    """A sentence on the other edges of this edge's chain, if there are any."""
    failed, arcs = studio.structure.edge_failures.failed, studio.arcs
    (place,) = np.flatnonzero(failed == edge).tolist()
    chain = failed[next(chain for chain in studio.structure.chains if place in chain)]
    if len(chain) == 1:
        return []
    if len(chain) == 2 and arcs.tail[chain[0]] == arcs.head[chain[1]]:
        return say(" Losing the other direction does the same.")
    return say(" Losing any of the {n} edges in its chain does the same.", n=len(chain))


def ranking_step(studio: Studio, of_vertices: bool) -> Step:
    structure, noun = studio.structure, "vertex" if of_vertices else "edge"
    found = structure.vertex_failures if of_vertices else structure.edge_failures
    if not len(found.failed):
        text = "Whichever one {noun} fails, all that could reach each other both ways still can."
        return Step(say("No weak {noun}", noun=noun), say(text, noun=noun), [Panel(studio.whole, [])])
    # A rank belongs to one vertex, or to one chain of edges, whose middle edge gets the tag.
    places = np.arange(len(found.failed))[:, None] if of_vertices else structure.chains
    ranked = [found.failed[each] for each in places[:_MOST_RANKED]]
    ranks = {int(each[(len(each) - 1) // 2]): f"#{rank}" for rank, each in enumerate(ranked, 1)}
    worst = np.concatenate(ranked)
    studio = studio.around(worst[:1] if of_vertices else studio.arcs.tail[worst[:1]])
    caption = say(
        "The worst is {failed}: without it, {pairs} of {whom} can no longer reach each other both ways.{alike} "
        "Choose a row, or any {noun} in the picture, to see what is left.",
        alike=[] if of_vertices else _alike(studio, int(worst[0])),
        failed=_called(studio, int(worst[0]), of_vertices),
        whom="junctions" if studio.words.is_street_map else "vertices",
        pairs=count(found.pairs_lost[0], "pair"),
        noun=noun,
    )
    if of_vertices:
        panel = Panel(studio.whole, [], vertices={"focus": worst}, vertex_tags=ranks)
        panel = replace(panel, groups=[Group("", found.failed)], grouped_by="strong articulation point")
    else:
        panel = Panel(studio.whole, [], {"weak": found.failed, "worst": worst}, edge_tags=ranks)
    title = say("The weakest {nouns}", nouns="vertices" if of_vertices else "edges")
    called = studio.words.vertex if of_vertices else studio.words.street
    if studio.words.is_street_map and (name := called(worst[0])):
        title = say("The weakest {noun} is {name}", noun="junction" if of_vertices else "street", name=name)
    return Step(title, caption, [panel], legend={"focus": "the worst, by rank"}, subject=())


def parts_step(studio: Studio, failed: int, is_vertex: bool) -> Step:
    arcs, strong, name = studio.arcs, studio.structure.strong_components, _called(studio, failed, is_vertex)
    ends = [failed] if is_vertex else [int(arcs.tail[failed]), int(arcs.head[failed])]
    gone = (arcs.tail == failed) | (arcs.head == failed) if is_vertex else np.arange(arcs.m) == failed
    among = strong.of == strong.of[ends[0]]
    among[ends[0]] = not is_vertex
    after = arcs.strong_components(keep=~gone)
    # The vertices of other components go in one class, which is then left out.
    classes = Partition(np.where(among, after.of, after.limit).astype(np.int32), after.limit + 1)
    parts = [part for part in classes.groups() if among[part[0]]]
    studio, vertices = studio.around(ends), {"failed": ends if is_vertex else []}
    if len(parts) < 2:
        caption = say(
            "Without {name}, all the others that could reach each other both ways still can.", name=name
        )
        if lost := lost_route(arcs, gone, failed if is_vertex else None):
            u, v = map(studio.words.vertex, lost)
            caption += say(" But {u} can no longer reach {v}, from which there was no way back.", u=u, v=v)
        picture = studio.around([*ends, *(lost or ())]).whole
        panel = Panel(picture, [], {"cut": gone}, vertices={**vertices, "focus": lost or []})
        title = say("A one-way route is lost" if lost else "Nothing comes apart")
        legend = {"cut": "failed", "failed": "failed", "focus": "parted"}
        return Step(title, caption, [panel], legend=legend, subject=ends)
    cut_off = np.concatenate(parts[1:])
    caption = say(
        "Without {name}, its [strongly connected component] falls into {parts} parts. The largest keeps {largest}, "
        "and loses {lost}.",
        name=name,
        parts=len(parts),
        largest=vertex_count(len(parts[0])),
        lost=studio.words.vertices(cut_off, 1 if studio.words.is_street_map else 3),
    )
    caption += [] if is_vertex else _alike(studio, failed)
    is_cut_off = np.isin(np.arange(arcs.n), cut_off)
    groups = (
        numbered(parts) if len(parts) <= _MOST_COLOURED else [Group("", parts[0]), Group("the rest", cut_off)]
    )
    edges: Roles = {"highlight": is_cut_off[arcs.tail] & is_cut_off[arcs.head], "cut": gone}
    panel = Panel(studio.whole, [], edges, vertices=vertices, groups=groups, grouped_by="part")
    legend = {"cut": "failed", "failed": "failed", "highlight": "among those cut off"}
    return Step(
        say("{n} cut off", n=vertex_count(len(cut_off))), caption, [panel], legend=legend, subject=ends
    )
