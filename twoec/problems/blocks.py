"""2EC-B: keep the 2-edge-connected blocks."""

from twoec.graph import Arcs, Partition
from twoec.kernels import Mask
from twoec.solvers.algorithms import LINEAR, Algorithm, pruning, solvers_for
from twoec.solvers.base import Options, Outcome
from twoec.solvers.instance import Instance, Pieces
from twoec.solvers.paper.ist_b import ist_b, ist_b_original
from twoec.solvers.task import PlanWords, Problem, Task
from twoec.structure.faults import Fault, among, split_block, within
from twoec.structure.overview import Structure


class Blocks(Problem):
    def classes(self, structure: Structure) -> Partition:
        return structure.blocks

    def pieces(self, task: Task, whole: Instance) -> Pieces:
        return Pieces(None, whole)

    def fault(self, task: Task, kept: Mask) -> Fault | None:
        arcs, parts = task.arcs, task.structure.strong_components
        fault = split_block(arcs, kept & arcs.within(parts), among(task.structure.blocks, task.terminals))
        return fault and within(parts, arcs, kept, fault)


BLOCKS = Blocks(
    key="B",
    title="2EC-B",
    button="Blocks",
    keeps="blocks",
    explanation="Two vertices that no one edge's failure can part stay that safe.",
    coloured_by="block",
    certificate=ist_b,
    takes_terminals=True,
    plan=PlanWords(
        "Cheaper: safe pairs stay safe",
        "Protects only pairs that no closure parts now.",
        "any two that no single closure could part stay that safe.",
    ),
)


def recorded_ist_b(arcs: Arcs, start: int = 0, modified: bool = True) -> Outcome:
    """A run of IST-B whose `trace` has all that it computed."""
    return ist_b(Task(arcs, BLOCKS), Options(start, record=True), modified)


_ORIGINAL = "The sparse certificate, as first published"
_MODIFIED = "The certificate, sparing auxiliary vertices and reusing edges"
SOLVERS = solvers_for(
    BLOCKS,
    4,
    Algorithm("IST-{} original", None, LINEAR, _ORIGINAL, ist_b_original, from_paper=True),
    Algorithm("IST-{}", 4, LINEAR, _MODIFIED, ist_b, from_paper=True),
    *pruning(),
)
