"""2EC-C: keep the 2-edge-connected components."""

from twoec.graph import Partition
from twoec.kernels import Mask
from twoec.solvers.algorithms import GIVEN_THE_COMPONENTS, Algorithm, solvers_for
from twoec.solvers.instance import Instance, Pieces
from twoec.solvers.paper.condensed import zni_c
from twoec.solvers.paper.lp_c import lp_c
from twoec.solvers.task import Problem, Task
from twoec.structure.faults import Fault, split_block, within
from twoec.structure.overview import Structure


class Components(Problem):
    def classes(self, structure: Structure) -> Partition:
        return structure.components

    def pieces(self, task: Task, whole: Instance) -> Pieces:
        """The components, each a part and a class, and the condensed graph."""
        between, source, components = task.structure.condensed
        inner = whole._replace(classes=components).only(whole.arcs.within(components))
        # Each component lies within one class, so any of its vertices tells the class of the contracted vertex.
        leaders = components.leaders()
        classes = Partition(whole.classes.of[leaders], whole.classes.limit)
        return Pieces(inner, Instance(between, classes, source, leaders, keep=whole.keep))

    def fault(self, task: Task, kept: Mask) -> Fault | None:
        # A component is still 2-edge-connected exactly if the kept edges inside it make it one block.
        arcs, components = task.arcs, task.structure.components
        fault = split_block(arcs, kept & arcs.within(components), components)
        return fault and within(components, arcs, kept, fault)._replace(kind="component")


COMPONENTS = Components(
    key="C",
    title="2EC-C",
    button="Components",
    keeps="components",
    explanation="A set of vertices that survives any one edge's failure by its own edges still does.",
    coloured_by="component",
    certificate=zni_c,
)
_ZNI = "Trees in each component, and cycle contraction between them"
_LP = "Rounds the cut LP in each component"
SOLVERS = solvers_for(
    COMPONENTS,
    2,
    Algorithm("ZNI-{}", 2, GIVEN_THE_COMPONENTS, _ZNI, zni_c, from_paper=True),
    Algorithm("LP-{}", 1.5, "polynomial", _LP, lp_c, guarantee_needs_full_run=True),
)
