"""The member "question" of saved graphs and share links. docs/formats.md describes it.

Only the app acts on a question. Between a file and the app, it travels among the marks in `graph_data`. There an edge
to keep is named by its ends, so the question still holds if an option such as --largest-scc renumbers the edges.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from twoec.errors import GraphError
from twoec.graph import Digraph
from twoec.graph.digraph import MARK, Pair

QUESTION = f"{MARK}question"
_TYPES = {"weight": str, "places": list, "keep": list, "keep_column": str, "each_scc": bool, "promise": str}


class _Mark(dict[str, Any]):
    """A question that was checked. Any file could have data of the same name."""


def _edge_names(pairs: Iterable[Pair]) -> list[tuple[Any, ...]]:
    """Each edge's ends, and which of the edges between those ends it is."""
    names, copies = [], Counter[Pair]()
    for pair in pairs:
        copies[pair] += 1
        names.append((*pair, copies[pair]))
    return names


def _mark(question: Mapping[str, Any], pairs: Iterable[Pair]) -> dict[str, Any]:
    """The entry for `graph_data`. It is empty if nothing is chosen; a weight of "" is the choice to count edges."""
    chosen = {name: value for name, value in question.items() if value or (name, value) == ("weight", "")}
    if "keep" in chosen:
        names = _edge_names(pairs)
        chosen["keep"] = [names[e] for e in chosen["keep"]]
    return {QUESTION: _Mark(chosen)} if chosen else {}


def with_question(graph: Digraph, **question: Any) -> Digraph:
    """The graph with this question in place of any that it had. Places are labels, and edges to keep are numbers."""
    others = {name: value for name, value in (graph.graph_data or {}).items() if name != QUESTION}
    return replace(
        graph, graph_data=others | _mark(question, graph.edges if question.get("keep") else ()) or None
    )


def question_of(graph: Digraph) -> dict[str, Any]:
    """As `with_question` takes it, without the places and the edges that the graph has lost since."""
    mark = (graph.graph_data or {}).get(QUESTION)
    question = dict(mark) if isinstance(mark, _Mark) else {}
    if "places" in question:
        question["places"] = [label for label in question["places"] if label in graph.numbers]
    if "keep" in question:
        numbers = {name: e for e, name in enumerate(_edge_names(graph.edges))}
        question["keep"] = [numbers[name] for name in question["keep"] if name in numbers]
    return {name: value for name, value in question.items() if value != []}


def members_of(graph: Digraph, labels: Sequence[str]) -> dict[str, Any]:
    """The member to write, if the graph has a question. `labels` are the graph's own, as they are written."""
    question = question_of(graph)
    if "places" in question:
        question["places"] = [labels[graph.number(label)] for label in question["places"]]
    return {"question": question} if question else {}


def mark_in(document: Mapping[str, Any], numbers: Mapping[str, int]) -> dict[str, Any]:
    """The entry for the `graph_data` of a saved graph with these vertices, or a GraphError that says what is wrong."""
    member, edges = document.get("question", {}), document["edges"]
    if not isinstance(member, dict):
        raise GraphError('"question" must be an object')
    given = {name: value for name, value in member.items() if name in _TYPES and value is not None}
    for name, value in given.items():
        if not isinstance(value, _TYPES[name]):
            raise GraphError(f'"{name}" in its question has the wrong type')
    if not all(isinstance(label, str) and label in numbers for label in given.get("places", ())):
        raise GraphError("a place in its question is not among its vertices")
    if not all(type(edge) is int and 0 <= edge < len(edges) for edge in given.get("keep", ())):
        raise GraphError("an edge to keep in its question is not the number of one of its edges")
    return _mark(given, map(tuple, edges))
