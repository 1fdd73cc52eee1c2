"""The chapter on the edges inside each component: two trees out of a root, and two into it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from twoec.drawing.scenes.scene import Step
from twoec.drawing.scenes.words import count, edge_count, say
from twoec.kernels import Mask
from twoec.lessons.components.run import Run
from twoec.lessons.ist_b.certificate import outwards
from twoec.solvers.instance import as_mask
from twoec.structure.paths import reach, tree_path

_LEGEND = {
    "blue": "one tree",
    "red": "the other tree",
    "blue-reused": "one tree, reused",
    "red-reused": "the other, reused",
    "start": "root",
    "faint": "",
}


def inside_steps(run: Run) -> Iterator[Step]:
    if run.groups:
        yield from tree_steps(run)
        enough = _why_enough(run)
        cost = say(" The trees have less than twice the fewest edges that could do this.")
        detours = run.studio.detour("Why less than twice?", _why_twice(run))
        yield replace(enough, caption=enough.caption + cost, detours=detours)
    else:
        text = (
            "Inside each component, ZNI-C keeps four [trees|spanning tree]. Two lead from one vertex to all the others "
            "and share no edge, and two more lead back. They have at most twice the fewest edges possible. In G "
            "there is nothing to do, as each component is a single vertex."
        )
        yield run.lacking("Inside the components", text, "out", "out")


def _roots(run: Run) -> Mask:
    """The vertices of the components that no edge of an out-tree enters."""
    return run.components.nontrivial() & ~as_mask(run.arcs.head[run.trees[0]], run.arcs.n)


def tree_steps(run: Run) -> Iterator[Step]:
    if not run.groups:
        return
    roots, kept = _roots(run), np.zeros(run.arcs.m, np.bool_)
    texts = {
        "out": (
            "Two trees out of each root",
            "A component must hold together by its own edges, so each is solved alone. We pick any vertex of "
            "each as its root: {roots}. A [spanning tree] has one path from the root to every vertex of the "
            "component. Edmonds' theorem says that if no one failure cuts a vertex off, there are two such trees "
            "that share no edge. We keep both: {size}.",
        ),
        "in": (
            "Two trees into each root",
            "The ways back need a backup too. Two more trees, again sharing no edge with each other, lead from "
            "every vertex to its root. They may reuse the edges that we have. They reuse {reused} and add {size}.",
        ),
    }
    for key, arcs, trees in (("out", run.arcs, run.trees[:2]), ("in", run.arcs.reversed(), run.trees[2:])):
        blue, red = (outwards(tree, arcs.tail, arcs.head) for tree in trees)
        both, (title, text) = np.append(blue, red), texts[key]
        new = np.sort(both[~kept[both]])
        bare = replace(
            run.components_panel,
            title=say(title),
            edges={"plain": run.is_inner},
            rest="faint",
            vertices={"start": roots},
        )
        roles = {"blue": blue, "red": red, "blue-reused": blue[kept[blue]], "red-reused": red[kept[red]]}
        left = replace(bare, edges={**bare.edges, **roles}, comes_from=bare, growth=both)
        caption = say(
            text,
            roots=run.words.vertices(np.flatnonzero(roots), 2),
            size=count(len(new), "edge"),
            reused=len(both) - len(new),
        )
        step = run.adding(say(title), caption, left, kept, new, key, key, _LEGEND)
        yield replace(step, subject=run.groups[0])
        kept = kept | as_mask(new, run.arcs.m)


def _why_enough(run: Run) -> Step:
    arcs, words, group = run.arcs, run.words, run.groups[0]
    root = int(group[_roots(run)[group]][0])
    trees = [as_mask(tree, arcs.m) for tree in run.trees]
    # The failed edge is the last of a longest path in the first tree, so that the way round is worth seeing.
    last_edge = reach(arcs, root, trees[0])[1]
    others = group[group != root][:50].tolist()
    v = max(others, key=lambda v: len(tree_path(arcs, last_edge, v)))
    e = int(last_edge[v])
    u = int(arcs.tail[e]) if arcs.tail[e] != root else next((u for u in others if u != v), v)
    back = arcs.reversed()
    inwards = tree_path(back, reach(back, root, trees[3] if trees[2][e] else trees[2])[1], u)[::-1]
    onwards = tree_path(arcs, reach(arcs, root, trees[1])[1], v)
    caption = say(
        "Let any edge fail, say {e}. It is in at most one of the two trees into the root, so {u} still gets there: "
        "{inwards}. It is in at most one of the two trees out, so the root still reaches {v}: {onwards}. By way of "
        "the root, every vertex of the component still reaches every other.",
        e=words.edge(e),
        **words.pair(u, v),
        inwards=words.path(inwards),
        onwards=words.path(onwards),
    )
    panels = [
        replace(
            run.showing("", run.inside),
            title=say(title),
            edges={"kept": run.inside, "cut": [e], role: path},
            vertices={"start": [root]},
            growth=path,
        )
        for title, role, path in (("To the root", "first", inwards), ("From the root", "second", onwards))
    ]
    legend = {**_LEGEND, "cut": "failed", "first": "to the root", "second": "from the root"}
    return Step(say("Why four trees are enough"), caption, panels, "enough", line="in", legend=legend)


def _why_twice(run: Run) -> Iterator[Step]:
    group = run.groups[0]
    members = as_mask(group, run.arcs.n)
    own = run.arcs.among(members)
    caption = say(
        "In a component of t vertices, a tree has t − 1 edges, so the four have at most 4(t − 1). Any solution needs "
        "two edges into each vertex, which makes 2t. So the trees have less than twice the fewest edges possible. "
        "For {set} they have {size}, where 2t is {least} and 4(t − 1) is {most}.",
        set=run.words.set(group),
        size=edge_count(run.inside & own),
        least=2 * len(group),
        most=4 * (len(group) - 1),
    )
    panels = [run.showing("The component", own), run.showing("Its four trees", run.inside & own)]
    title, legend = say("At most twice the fewest"), {"faint": "", "kept": ""}
    yield Step(title, caption, panels, "twice", line="in", legend=legend, subject=group)
