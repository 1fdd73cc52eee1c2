"""Practice questions as steps. Each function gives a list for `Step.practice`, empty if there is nothing to ask.

On a worksheet no question may show another's answer. Those here show only the graph. One that shows more
needs `with_bare_graph`, or `Question.gives_away`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from twoec.drawing.scenes.panels import graph_panel
from twoec.drawing.scenes.scene import Panel, Question, Roles, Step
from twoec.drawing.scenes.studio import Studio
from twoec.drawing.scenes.words import Text, say


def asking(
    studio: Studio,
    key: str,
    prompt: Text,
    panels: Sequence[Panel],
    question: Question,
    legend: Mapping[str, str] | None = None,
) -> list[Step]:
    step = Step(say("Your turn"), prompt, panels, f"ask-{key}", legend=legend or {}, question=question)
    return [step] if studio.is_small else []


def with_bare_graph(studio: Studio, steps: list[Step], prompt: Text, vertices: Roles) -> list[Step]:
    """The question, which a worksheet asks in these words and with no picture but the graph."""
    panel = graph_panel(studio, **vertices)
    return [replace(step, on_paper=replace(step, caption=prompt, panels=[panel])) for step in steps]


def two_paths_question(studio: Studio, key: str, edge: int) -> list[Step]:
    """May the edge go by Test2EDP?"""
    prompt = say(
        "May {e} go by Test2EDP? It may if, without it, {x} still has two [edge-disjoint] paths to {y}.",
        e=studio.words.edge(edge),
        x=studio.words.vertex(studio.arcs.tail[edge]),
        y=studio.words.vertex(studio.arcs.head[edge]),
    )
    hint = say(
        "Count the other edges that leave its tail, and those that enter its head. Each path needs its own."
    )
    return _edge_question(studio, key, prompt, Question("two paths", hint, edge=edge))


def same_blocks_question(studio: Studio, key: str, edge: int) -> list[Step]:
    """May the edge go by Test2ECB?"""
    prompt = say(
        "May {e} go by Test2ECB? It may if, without it, the graph is still [strongly connected] and has the same "
        "[blocks|block].",
        e=studio.words.edge(edge),
    )
    hint = say("Look for a set of vertices that it leaves, and that at most one other edge leaves.")
    return _edge_question(studio, key, prompt, Question("same blocks", hint, edge=edge))


def _edge_question(studio: Studio, key: str, prompt: Text, question: Question) -> list[Step]:
    panel = Panel(studio.whole, say("The graph"), {"dropped": [question.edge]})
    return asking(studio, key, prompt, [panel], question, {"dropped": "the edge in question"})


def components_question(studio: Studio) -> list[Step]:
    if not studio.structure.components.nontrivial().any():
        return []
    prompt = say("Which are the [components|component] of G that have two vertices or more?")
    hint = say(
        "Inside a component, every vertex has two edges in and two out. Cross out those that cannot, and repeat."
    )
    return asking(studio, "components", prompt, [graph_panel(studio)], Question("components", hint))


def condense_question(studio: Studio) -> list[Step]:
    components = studio.structure.components
    if not components.nontrivial().any() or len(components.groups()) == 1:
        return []
    prompt = say(
        "Contract each [component] of G to one vertex. A component's own edges go, and "
        "of several edges from one component to another only two stay. Click the edges that go."
    )
    hint = say("Find the components first. An edge with both ends in one of them becomes a loop.")
    return asking(studio, "condense", prompt, [graph_panel(studio)], Question("condense", hint))
