"""The graph beside its dominator tree, or beside its post-dominator tree."""

from functools import partial

import numpy as np

from twoec.app.shared.browser import canvas
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets import connect
from twoec.app.shared.widgets.choice import OneOf
from twoec.app.shared.widgets.common import Common
from twoec.drawing.scenes.scene import Panel, Roles, Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import say
from twoec.lessons.ist_b.levels import dominator_picture
from twoec.structure.dominators import dominator_forest, post_dominators, roots_at

_POST = "Post-dominators"


class Trees:
    tree = OneOf("Tree", ["Dominators", _POST])
    vertex = Common.vertex


def show(space: Workspace) -> None:
    connect.require_vertices(space)
    about = Trees.tree.buttons() == _POST, Trees.vertex.value
    build = partial(tree_step, is_post=about[0], chosen=about[1])
    canvas.picture(space, "dominators", about, build, 124, on_vertex=Trees.vertex.pick)


def tree_step(studio: Studio, is_post: bool, chosen: int | None) -> Step:
    """Paths run from the start. For post-dominators they run to the sinks, or to the start if there is none."""
    arcs, words, sinks = studio.arcs, studio.words, studio.arcs.sinks()
    ends = sinks if is_post and len(sinks) else roots_at(studio.graph.start)
    found = post_dominators(arcs, ends) if is_post else dominator_forest(arcs, ends)
    lost, above = np.flatnonzero(found.unreached()), [] if chosen is None else [chosen]
    while above and 0 <= found.idom[above[-1]] < arcs.n:
        above.append(int(found.idom[above[-1]]))
    text = partial(say, end=words.vertex(ends[0]) if len(ends) == 1 else "the exit")
    way = "from {v} to {end}" if is_post else "from {end} to {v}"
    caption = text("An added exit follows the sinks {v}. " * (len(ends) > 1), v=words.vertices(ends, 3))
    caption += text(f"No path leads {way}. " * (len(lost) > 0), v=words.vertices(lost, 3))
    if chosen is None:
        caption += text(f"Every path {way} passes all above it in the tree. Click one.", v="a vertex")
    elif chosen not in lost:
        caption += text(f"On every path {way}: {{all}}.", v=words.vertex(chosen), all=words.vertices(above))
    studio, post = studio.around(above), "post-" * is_post
    roles: Roles = {"start": found.order[:1], "focus": above, "lost": lost, "auxiliary": [arcs.n]}
    graph, tree = Panel(studio.whole, say("The graph"), vertices=roles), dominator_picture(studio, found)
    panels = [graph, graph.but(say(f"Its {post}dominator tree"), {"highlight": above}, picture=tree)]
    legend = {"focus": "on every path", "auxiliary": "added"} | ({"start": "the end"} if is_post else {})
    return Step([], caption, panels, legend=legend, subject=above[:1])
