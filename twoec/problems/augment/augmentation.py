"""Choosing edges to add, and what comes back."""

import math
from contextlib import suppress
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from twoec.errors import GraphError
from twoec.formats.text.wording import counted
from twoec.graph import Columns, Digraph
from twoec.graph.changes import without_isolated
from twoec.lazy import cached_property
from twoec.problems.augment import cheapest
from twoec.problems.augment.candidates import Candidates, candidates_for, reversals
from twoec.problems.augment.ranking import Addition, pairs_within, ranked
from twoec.problems.blocks import BLOCKS
from twoec.solvers.base import Control, Stage
from twoec.solvers.instance import as_mask
from twoec.solvers.solution import Solution, checked_seconds
from twoec.solvers.task import Task
from twoec.structure.overview import Structure
from twoec.totals import rounded

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, kw_only=True)
class Augmentation(Solution):
    """New edges only. `graph` is the user's graph with these edges after its own."""

    pairs_gained: int
    """The unordered pairs of vertices that the new edges make 2-edge-connected."""
    pairs_possible: int
    """The same for all the candidates together."""
    budget: float | None = None
    steps: tuple[Addition, ...] = field(default=(), repr=False)
    """With a budget, the rows of `ranking`. Their edges have their numbers in `graph`."""
    weight_name: Any = field(default=None, repr=False)

    @property
    def optimal(self) -> bool:
        return self.budget is None and super().optimal

    @property
    def subgraph(self) -> Digraph:
        """The new edges and their ends, without the columns that are blank for all of them."""
        new = self.graph.subgraph(self.kept)
        columns = {name: column for name, column in new.edge_columns.items() if not column.mask.all()}
        if self.steps and "step" not in columns:
            columns["step"] = np.ma.array([n for n, step in enumerate(self.steps, 1) for _ in step.edges])
        return without_isolated(replace(new, edge_columns=Columns(columns)))

    @cached_property
    def ranking(self) -> "DataFrame | None":
        """With a budget, a row for each step, in the order taken. A step's gain assumes the steps before it."""
        import pandas as pd

        if self.budget is None:
            return None
        weights = np.array(
            [self.task.only(step.edges).weight_of(self.kept[step.edges]) for step in self.steps]
        )
        gains = np.array([step.gain for step in self.steps], np.int64)
        return pd.DataFrame(
            {
                "step": np.arange(1, len(gains) + 1),
                "edges": pd.Series([self.graph.pairs(step.edges) for step in self.steps], dtype=object),
                "weight": weights,
                "pairs_gained": gains,
                "pairs_per_weight": [step.merit for step in self.steps],
                "total_weight": weights.cumsum(),
                "total_pairs": gains.cumsum(),
            }
        )

    def sentence(self, unit: str = "") -> str:
        """What to add, what that gains, and how far it is proven."""
        if not self.size:
            if self.stopped_early:
                return "It was stopped before it had found an edge to add."
            if self.budget is None or not self.pairs_possible:
                return "No candidate would help."
            return "No step that helps was found within the budget."
        cost = (
            ""
            if self.weight_name is None
            else f", at a total {self.weight_name} of {rounded(self.weight)}{unit}"
        )
        gain = f"{counted(self.pairs_gained, 'more pair')} of vertices would stay connected whichever one edge fails"
        arcs = self.graph.arcs
        before, after = (arcs.strong_components(~self.kept).limit, arcs.strong_components().limit)
        if after < before:
            gain = f"the {before:,} parts that no round trip joins would become {after:,}, and {gain}"
        if self.budget is not None:
            proof = f". All the candidates together would gain {self.pairs_possible:,}."
        elif self.optimal:
            proof = f". No {'smaller' if self.weight_name is None else 'cheaper'} set does all that the candidates can."
        else:
            proof = f". No set below {rounded(self.lower_bound)}{unit} does all that the candidates can."
        return f"Add {counted(self.size, 'edge')}{cost}: {gain}{proof}"


def _checked_budget(budget: Any) -> float:
    with suppress(OverflowError):
        if isinstance(budget, Real) and not isinstance(budget, bool) and float(budget) >= 0:
            return float(budget)
    raise GraphError(f"The budget must be a number, 0 or more, in edges or in weight; not {budget!r}.")


def augmentation(
    graph: Digraph, given: Any, weight: Any, budget: Any, time_limit: Any, control: Control
) -> Augmentation:
    seconds = cheapest.EXACT.default_time_limit if time_limit is None else checked_seconds(time_limit)
    allowed = None if budget is None else _checked_budget(budget)
    began = control.pace.now()
    control.start_clock(seconds)
    candidates, own_blocks = candidates_for(graph, given, weight), Structure(graph.arcs).blocks
    everything = Structure(candidates.graph.arcs)
    # What does not depend on the choice is worked out first, so that it falls within the time limit.
    pairs, beyond_mending = pairs_within(own_blocks.sizes()), _beyond_mending(everything)
    pairs_possible = pairs_within(everything.blocks.sizes()) - pairs
    steps: list[Addition] = []
    if allowed is None:
        chosen = cheapest.for_blocks(candidates, own_blocks, control)
    else:
        steps, is_stopped = ranked(candidates, everything.blocks, pairs_possible, allowed, control)
        chosen = cheapest.Chosen(np.array([e for step in steps for e in step.edges], np.intp), 0, is_stopped)
    edges = np.append(np.arange(graph.m), chosen.edges)
    after, is_new = candidates.graph.subgraph(edges), edges >= graph.m
    task = Task(candidates.graph.arcs, BLOCKS, candidates.weights).only(edges)
    places = np.split(np.flatnonzero(is_new), np.cumsum([len(step.edges) for step in steps], dtype=int))
    remarks = [
        "The ranking is greedy: another choice may gain more for the same budget." * (allowed is not None),
        "The cost includes joining the parts, while a budget is spent on the pairs alone."
        * (allowed is None and everything.strong_components.limit < graph.arcs.strong_components().limit),
        "It was stopped early; allow more time for a better answer." * chosen.stopped_early,
        beyond_mending,
        _copies(after, graph.m),
        _unused_weight(candidates),
    ]
    return Augmentation(
        cheapest.EXACT.name if allowed is None else "greedy",
        "B",
        size=len(chosen.edges),
        lower_bound=task.weight_of(is_new) if chosen.bound is None else chosen.bound,
        quality=math.nan,
        stopped_early=chosen.stopped_early,
        seconds=control.pace.now() - began,
        guarantee=1.0 if chosen.bound is None else None,
        graph=after,
        stage=(is_new * Stage.REPAIR).astype(np.uint8),
        notice=" ".join(filter(None, remarks)),
        solver=cheapest.EXACT if allowed is None else None,  # type: ignore[arg-type]
        task=task,
        pairs_gained=pairs_possible if allowed is None else sum(step.gain for step in steps),
        pairs_possible=pairs_possible,
        budget=allowed,
        steps=tuple(step._replace(edges=place) for step, place in zip(steps, places, strict=False)),
        weight_name=weight,
    )


def connected_by_reversals(graph: Digraph, weight: Any, seconds: float) -> Digraph:
    """The graph with the cheapest reversals that connect as much as can be, and a notice that says what changed."""
    candidates, control = reversals(graph, weight), Control()
    control.start_clock(seconds)
    chosen = cheapest.for_reach(candidates, control)
    after = candidates.graph.subgraph(np.append(np.arange(graph.m), chosen.edges))
    notice = f"Made {counted(len(chosen.edges), 'one-way edge')} two-way"
    if candidates.weights is not None:
        notice += f", at a total {weight} of {rounded(candidates.weights[chosen.edges].sum())}"
    notice += ". No less would do." if chosen.bound is None else ". Less may be enough."
    if (parts := after.arcs.strong_components().limit) > 1:
        notice += f" No edge joins the {parts:,} parts that remain."
    return replace(after, notices=(notice,))


def _beyond_mending(everything: Structure) -> str:
    parts, bridges = everything.strong_components.limit, int(np.count_nonzero(everything.strong_bridges))
    faults = [f"falls into {parts:,} strongly connected components"] * (parts > 1)
    faults += [f"has {counted(bridges, 'strong bridge')}"] * (bridges > 0)
    return f"Even with every candidate, the graph {' and '.join(faults)}." if faults else ""


def _copies(after: Digraph, own: int) -> str:
    is_first = as_mask(after.arcs.first_copies(), after.m)
    if not len(copies := own + np.flatnonzero(~is_first[own:])):
        return ""
    first = f"{after.name(after.arcs.tail[copies[0]])} → {after.name(after.arcs.head[copies[0]])}"
    which = f"{first} is a parallel copy"
    if len(copies) > 1:
        which = f"{first} and {len(copies) - 1:,} more are each a parallel copy"
    return f"{which} of another edge, which a networkx DiGraph cannot hold; a MultiDiGraph can."


def _unused_weight(candidates: Candidates) -> str:
    column = candidates.graph.edge_columns.get("weight")
    is_unused = candidates.weights is None and column is not None and not column[candidates.own :].mask.all()
    return "Each new edge counted 1. Name the column 'weight' as the weight to use it." * is_unused
