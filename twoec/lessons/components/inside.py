"""The chapter on the edges inside each component: two trees out of a root, and two into it."""

from collections.abc import Iterator

import numpy as np

from twoec.drawing.scenes.words import count, edge_count, say
from twoec.kernels import Mask
from twoec.lessons.components.run import Run
from twoec.lessons.ist_b.certificate import outwards
from twoec.lessons.teacher import Draft
from twoec.solvers.instance import as_mask
from twoec.structure.paths import reach, shortest_path, tree_path

_LEGEND = {
    "blue": "one tree",
    "red": "the other tree",
    "blue-reused": "one tree, reused",
    "red-reused": "the other, reused",
    "start": "root",
    "faint": "",
}
_TREES_OUT = (
    "A component must hold together by its own edges, so each is solved alone. We pick any vertex of "
    "each as its root: {roots}. A [spanning tree] has one path from the root to every vertex of the "
    "component. Edmonds' theorem says that if no one failure cuts a vertex off, there are two such trees "
    "that share no edge. We keep both: {size}."
)
_TREES_IN = (
    "The ways back need a backup too. Two more trees, again sharing no edge with each other, lead from "
    "every vertex to its root. They may reuse the edges that we have. They reuse {reused} and add {size}."
)


def inside_steps(run: Run) -> list[Draft]:
    if run.groups:
        return [*tree_steps(run), _why_enough(run).detour("Why less than twice?", _why_twice(run))]
    text = (
        "Inside each component, ZNI-C keeps four [trees|spanning tree]. Two lead from one vertex to all the others "
        "and share no edge, and two more lead back. They have at most twice the fewest edges possible. In G "
        "there is nothing to do, as each component is a single vertex."
    )
    return [run.step("out", "out", "Inside the components").without_example(text, run.components_panel)]


def _roots(run: Run) -> Mask:
    """The vertices of the components that no edge of an out-tree enters."""
    return run.components.nontrivial() & ~as_mask(run.arcs.head[run.trees[0]], run.arcs.n)


def tree_steps(run: Run) -> Iterator[Draft]:
    if not run.groups:
        return
    roots, kept = np.flatnonzero(_roots(run)), np.zeros(run.arcs.m, np.bool_)
    for key, title, text, arcs, trees in (
        ("out", "Two trees out of each root", _TREES_OUT, run.arcs, run.trees[:2]),
        ("in", "Two trees into each root", _TREES_IN, run.arcs.reversed(), run.trees[2:]),
    ):
        blue, red = (outwards(tree, arcs.tail, arcs.head) for tree in trees)
        both = np.append(blue, red)
        step, new = run.step(key, key, title, roots=run.words.vertices(roots, 2)), np.sort(both[~kept[both]])
        step.subject = run.groups[0]
        bare = run.components_panel.but(
            step.title, {"plain": run.is_inner}, "faint", vertices={"start": roots}
        )
        roles = {"blue": blue, "red": red, "blue-reused": blue[kept[blue]], "red-reused": red[kept[red]]}
        kept = run.add(step, bare.but(edges={**bare.edges, **roles}, comes_from=bare, growth=both), kept, new)
        yield step.say(text, size=count(len(new), "edge"), reused=len(both) - len(new)).show(**_LEGEND)


def _why_enough(run: Run) -> Draft:
    arcs, group = run.arcs, run.groups[0]
    root = int(group[_roots(run)[group]][0])
    trees = [as_mask(tree, arcs.m) for tree in run.trees]
    # The failed edge is the last of a longest path in the first tree, so that the way round is worth seeing.
    last_edge = reach(arcs, root, trees[0])[1]
    others = group[group != root][:50].tolist()
    v = max(others, key=lambda v: len(tree_path(arcs, last_edge, v)))
    e = int(last_edge[v])
    u = int(arcs.tail[e]) if arcs.tail[e] != root else next((u for u in others if u != v), v)
    inwards = shortest_path(arcs.reversed(), root, u, trees[3] if trees[2][e] else trees[2])[::-1]
    onwards = shortest_path(arcs, root, v, trees[1])
    step = run.step("enough", "in", "Why four trees are enough", e=e, u=u, v=v)
    step.let(inwards=run.words.path(inwards), onwards=run.words.path(onwards)).say(
        "Let any edge fail, say {e}. It is in at most one of the two trees into the root, so {u} still gets there: "
        "{inwards}. It is in at most one of the two trees out, so the root still reaches {v}: {onwards}. By way of "
        "the root, every vertex of the component still reaches every other. The trees have less than twice the "
        "fewest edges that could do this."
    )
    on = run.components_panel.but(rest="faint", vertices={"start": [root]})
    for title, role, path in (("To the root", "first", inwards), ("From the root", "second", onwards)):
        step.show(on.but(say(title), {"kept": run.inside, "cut": [e], role: path}, growth=path))
    return step.show(**_LEGEND, cut="failed", first="to the root", second="from the root")


def _why_twice(run: Run) -> Iterator[Draft]:
    step, group = run.step("twice", "in", "At most twice the fewest"), run.groups[0]
    own, step.subject = run.arcs.among(as_mask(group, run.arcs.n)), group
    trees, t = run.inside & own, len(group)
    step.let(set=run.words.set(group), size=edge_count(trees), least=2 * t, most=4 * (t - 1)).say(
        "In a component of t vertices, a tree has t − 1 edges, so the four have at most 4(t − 1). Any solution needs "
        "two edges into each vertex, which makes 2t. So the trees have less than twice the fewest edges possible. "
        "For {set} they have {size}, where 2t is {least} and 4(t − 1) is {most}."
    )
    yield step.show(
        run.showing("The component", own), run.showing("Its four trees", trees), faint="", kept=""
    )
