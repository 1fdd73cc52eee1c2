"""The words for each kind of fault in a subgraph. `Fault.template` has the sentence that states the fault."""

from typing import NamedTuple

from twoec.structure.faults import Fault


class Wording(NamedTuple):
    name: str
    """The `fault` of a witness."""
    title: str
    needed: str
    """Why a solution needs an edge, if it would have this fault without it."""


_OF_NO_CLASS = {
    "required": Wording(
        "edge to keep",
        "an edge to keep is missing",
        "It stays whatever it costs: you asked for it, or it joins two strongly connected components.",
    ),
    "cut off": Wording(
        "cut off",
        "a vertex is cut off",
        "It is the only edge left that {crosses} the [cut] {set}, so without it {u} could not reach {v}.",
    ),
    "closure": Wording(
        "worse closure",
        "a closure does more harm",
        "It is the backup for {kept}, the only other edge that {crosses} the [cut] {set}. If that fails, "
        "{u} needs this one to reach {v}, as it can in the whole graph.",
    ),
}


def wording(fault: Fault) -> Wording:
    """Any other kind of fault names a class of vertices that is split, such as a block."""
    among = "within it " * (fault.kind == "component")
    need = f"two paths. But besides this edge, {among}only {{kept}} {{crosses}} the [cut] {{set}}."
    if fault.vertex is not None:
        need = "a path that avoids {w}. But this is the only edge left that {crosses} the [cut] {set} and avoids {w}."
    needed = f"{{u}} and {{v}} share a [{fault.kind}], so they need {need}"
    return _OF_NO_CLASS.get(fault.kind, Wording(f"split {fault.kind}", f"a {fault.kind} is split", needed))
