"""Problem K: keep the j-edge-connected blocks for every j up to k. For k = 2 it is 2EC-B.

A cut that splits a j-block needs j edges. Keeping only the k-blocks would be far harder to prove optimal.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from twoec.graph import Partition
from twoec.kernels import Ints, Mask
from twoec.solvers.algorithms import solvers_for
from twoec.solvers.base import Options, Outcome, Stage, add_edges
from twoec.solvers.cuts import Separator
from twoec.solvers.instance import Instance, Pieces, Promise
from twoec.solvers.nests import Nest
from twoec.solvers.paper.ist_b import ist_b
from twoec.solvers.searches import Searches, both_ways, remainder
from twoec.solvers.task import Problem, Task
from twoec.stopping import Stopped
from twoec.structure.connectivity import condense
from twoec.structure.faults import Fault, narrow_cut, split_pair, within
from twoec.structure.overview import Structure

_USUAL_K = 3


def _split(structure: Structure, edges: np.ndarray, k: int) -> tuple[int, tuple[int, int]] | None:
    """The least j for which these edges split a j-block, and two vertices that they part."""
    levels = zip(structure.levels(k), Structure(structure.arcs.only(edges)).levels(k), strict=False)
    return next(((j, pair) for j, both in enumerate(levels, 2) if (pair := split_pair(*both))), None)


class SameLevels(Promise):
    def __init__(self, structure: Structure, k: int) -> None:
        self._structure, self._k = structure, k
        self._degree = 1 + np.sum([level.nontrivial() for level in structure.levels(k)], axis=0)
        """How many edges each vertex needs each way."""

    def holds(self, edges: Ints) -> bool:
        n, *ends = self._structure.arcs.only(edges)
        has_degrees = all((np.bincount(each, minlength=n) >= self._degree).all() for each in ends)
        return has_degrees and not _split(self._structure, edges, self._k)

    def rows(self, instance: Instance, nest: Nest) -> None:
        nest.need[: nest.n] = self._degree

    def separate(self, instance: Instance, whole: Mask, random: Generator) -> Searches:
        for j, level in enumerate(self._structure.levels(self._k), 2):
            # The caller may have added edges to `whole` since the last level, so its blocks are found afresh.
            condensed = condense(instance.arcs, Structure(instance.arcs.only(whole)).levels(j)[-1])
            yield from both_ways(remainder(random, condensed, whole, level, j, None))


@dataclass(frozen=True, kw_only=True)
class Levels(Problem):
    k: int

    def with_k(self, k: int) -> Problem:
        return _problem(k)

    def classes(self, structure: Structure) -> Partition:
        return structure.blocks

    def sets(self, structure: Structure) -> Partition:
        return structure.levels(self.k)[-1]

    def pieces(self, task: Task, whole: Instance) -> Pieces:
        # Without a 3-block, the problem is 2EC-B, which needs no promise.
        if not task.structure.levels(min(self.k, 3))[-1].nontrivial().any():
            return Pieces(None, whole)
        promise = SameLevels(task.structure, self.k)
        return Pieces(None, whole._replace(promise=promise, confirm=promise.holds))

    def fault(self, task: Task, kept: Mask) -> Fault | None:
        arcs, parts = task.arcs, task.structure.strong_components
        if not (split := _split(task.structure, kept, self.k)):
            return None
        return within(parts, arcs, kept, narrow_cut(arcs, kept & arcs.within(parts), split[1], split[0]))


def _mended_ist_b(task: Task, options: Options) -> Outcome:
    paper = ist_b(task, options)
    instance = task.pieces(paper.classes).outer
    if (mended := Separator(instance, options.control).mended(paper.kept[instance.source])) is None:
        raise Stopped
    add_edges(paper.stage, instance.source[mended], Stage.REPAIR)
    return paper


def _problem(k: int) -> Levels:
    key = "K" if k == _USUAL_K else f"K{k}"
    return Levels(
        k=k,
        key=key,
        title=f"Problem {key}",
        button=f"{k}-blocks",
        keeps=f"edge-disjoint paths of each pair, up to {k} each way",
        explanation=f"Two vertices keep as many edge-disjoint paths as they have each way, up to {k}.",
        coloured_by=f"{k}-block",
        certificate=_mended_ist_b,
    )


SOLVERS = [
    solver if solver.is_exact else replace(solver, running_time="polynomial", summary="Rounds the cut LP")
    for solver in solvers_for(_problem(_USUAL_K), None)
]
