"""Whether a subgraph solves its problem, and if not, the witness."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import filterfalse
from typing import Any

import numpy as np

from twoec.checking.witnesses.wording import wording
from twoec.graph import Digraph
from twoec.graph.listing import as_listing, listed_edges
from twoec.graph.naming import with_labels_of
from twoec.kernels import Mask
from twoec.solvers.own import Verdict
from twoec.solvers.task import Task, find_fault
from twoec.structure.faults import smaller_side

_MOST_NAMED = 8


def verify_edges(graph: Digraph, edges: Any, task: Task) -> Verdict:
    """`edges` are anything that `as_listing` takes."""
    # Where a row leaves open which of the parallel copies it means, it is given the one that suits the task best.
    weights = np.zeros(graph.m) if task.weights is None else task.weights
    kept, unmatched = listed_edges(graph, as_listing(edges, graph), np.lexsort((weights, ~task.required)))
    if not unmatched:
        return verify_mask(graph, kept, task)
    _, foreign, why, cells = unmatched[0]
    (tail, head), every = foreign, set(graph.edges)
    if why == "too often":
        reason = "is listed more often than the graph has it."
    elif why == "no copy":
        reason = f"is listed with {cells}, which fits none of its parallel copies."
    elif (str(tail), str(head)) in every:
        reason = "is not an edge of the graph, whose labels are strings."
    elif strangers := [label for label in foreign if label not in graph.numbers]:
        reason = f"is not an edge of the graph, which has no vertex {strangers[0]}."
    else:
        reason = "is not an edge of the graph." + f" It has only {head} → {tail}." * ((head, tail) in every)
    ends = tuple(graph.numbers[label] for label in foreign if label in graph.numbers)
    return Verdict(False, f"{tail} → {head} {reason}", kept, foreign=foreign, foreign_ends=ends)


def verify_named(graph: Digraph, answer: Digraph, task: Task) -> Verdict:
    """Verify an answer that may have display names in place of some labels, or of all.

    A name may also be another vertex's label, so the reading that matches most of the graph's edges is used.
    """
    verdicts = [verify_edges(graph, answer, task)]
    if verdicts[0].foreign:
        if graph.names and len(set(graph.names)) == graph.n:
            verdicts.append(verify_edges(replace(graph, labels=graph.names), answer, task))
        verdicts.append(verify_edges(graph, with_labels_of(graph, answer), task))
    return max(verdicts, key=lambda verdict: int(np.count_nonzero(verdict.kept)))


def verify_typed(graph: Digraph, answer: Digraph, task: Task) -> Verdict:
    """As `verify_named`, with a word on what a person may have mistyped."""
    verdict = verify_named(graph, answer, task)
    if not answer.m and not verdict.ok:
        verdict = Verdict(
            False, "The answer names no edge. Write one edge a line, such as: a b.", verdict.kept
        )
    unknown = Digraph.from_edges([], list(filterfalse(graph.numbers.keys().__contains__, answer.labels)))
    strangers = [label for label in with_labels_of(graph, unknown).labels if label not in graph.numbers]
    if verdict.foreign or not strangers:
        return verdict
    notice = f"The graph has no vertex {_listed(strangers, str)}."
    return replace(verdict, reason=f"{verdict.reason} {notice}", notice=notice)


def verify_mask(graph: Digraph, kept: Mask, task: Task) -> Verdict:
    fault = find_fault(task, kept)
    if fault is None:
        connected = "is strongly connected and keeps the"
        if task.terminals is not None:
            connected = "keeps the terminals strongly connected, and in their"
        elif task.each_scc:
            connected = "keeps the strongly connected components, the edges between them, and the"
        return Verdict(True, f"The subgraph {connected} {task.problem.keeps}.", kept)
    vertices, crosses = smaller_side(fault.side, fault.beyond)
    reason = wording(fault).reason.format(
        u=graph.name(fault.source),
        v=graph.name(fault.target),
        w="" if fault.vertex is None else graph.name(fault.vertex),
        crosses=crosses,
        set="{" + _listed(vertices, graph.name) + "}",
        kept=edge_names(graph, fault.kept),
        missing=edge_names(graph, fault.missing),
    )
    return Verdict(False, reason, kept, fault)


def edge_names(graph: Digraph, edges: np.ndarray | Sequence[int]) -> str:
    tail, head = graph.arcs.tail, graph.arcs.head
    return _listed(edges, lambda e: f"{graph.name(tail[e])} → {graph.name(head[e])}")


def _listed(items: np.ndarray | Sequence[Any], name: Callable[[Any], str]) -> str:
    more = f", … {len(items):,} in all" if len(items) > _MOST_NAMED else ""
    return ", ".join(map(name, items[:_MOST_NAMED])) + more


def witness_data(graph: Digraph, verdict: Verdict) -> dict[str, Any] | None:
    """The whole witness, in labels. `Verdict.reason` names only its first few vertices and edges."""
    if verdict.foreign:
        return {"fault": "foreign edge", "edge": verdict.foreign}
    if not (fault := verdict.fault):
        return None if verdict.ok else {"fault": "no edge"}
    if fault.kind == "required":
        return {"fault": wording(fault).name, "edge": graph.pairs(fault.missing)[0]}
    vertices, crosses = smaller_side(fault.side, fault.beyond)
    return {
        "fault": wording(fault).name,
        "from": graph.labels[fault.source],
        "to": graph.labels[fault.target],
        **({} if fault.vertex is None else {"through": graph.labels[fault.vertex]}),
        "cut": graph.labelled(vertices),
        "direction": "out" if crosses == "leaves" else "in",
        "kept": graph.pairs(fault.kept),
        "missing": graph.pairs(fault.missing),
    }
