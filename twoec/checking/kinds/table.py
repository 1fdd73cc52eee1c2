"""The list of the kinds of answer. `twoec verify`, `twoec check` and the Debug page all judge through it."""

from collections.abc import Mapping

from twoec.checking.kinds.answer import Answer
from twoec.checking.kinds.auxiliary import AuxiliaryGraphs
from twoec.checking.kinds.bridges import Bridges
from twoec.checking.kinds.classes import Blocks, CanonicalTrees, Components
from twoec.checking.kinds.dominators import ImmediateDominators
from twoec.checking.kinds.invariant import Invariant
from twoec.checking.kinds.subgraph import KeptEdges
from twoec.checking.kinds.trees import IndependentTrees
from twoec.errors import GraphError

_STAGES = (ImmediateDominators, CanonicalTrees, AuxiliaryGraphs, IndependentTrees)
KINDS: dict[str, type[Answer]] = {
    kind.name: kind for kind in (KeptEdges, Bridges, Blocks, Components, *_STAGES)
}
CHECKED = KINDS | {Invariant.name: Invariant}
"""A property has no answer to bring, so only `check` takes it."""


def find_kind(name: str, among: Mapping[str, type[Answer]] = KINDS) -> type[Answer]:
    if (key := str(name).lower()) not in among:
        raise GraphError(f"There is no kind of answer {name!r}. Choose among: {', '.join(among)}.")
    return among[key]
