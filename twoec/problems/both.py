"""2EC-B-C: keep the blocks and the components. The classes of the condensed graph are then its blocks."""

from twoec.graph import Partition
from twoec.kernels import Mask
from twoec.problems.blocks import BLOCKS
from twoec.problems.components import Components
from twoec.solvers.algorithms import GIVEN_THE_COMPONENTS, Algorithm, pruning, solvers_for
from twoec.solvers.paper.condensed import ist_bc
from twoec.solvers.task import Task
from twoec.structure.faults import Fault
from twoec.structure.overview import Structure


class Both(Components):
    def classes(self, structure: Structure) -> Partition:
        return structure.blocks

    def fault(self, task: Task, kept: Mask) -> Fault | None:
        return BLOCKS.fault(task, kept) or super().fault(task, kept)


BOTH = Both(
    key="BC",
    title="2EC-B-C",
    button="Both",
    keeps="blocks and components",
    explanation="The blocks and the components both stay.",
    coloured_by="block",
    certificate=ist_bc,
)
_SUMMARY = "Trees in each component, and IST-B between them"
_IST = Algorithm("IST-{}", 4, GIVEN_THE_COMPONENTS, _SUMMARY, ist_bc, from_paper=True)
SOLVERS = solvers_for(BOTH, 4, _IST, *pruning(", on the condensed graph"))
