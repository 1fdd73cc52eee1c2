"""The words for each kind of fault in a subgraph, for the terminal and for captions alike."""

from typing import NamedTuple

import numpy as np

from twoec.structure.faults import Fault


class Wording(NamedTuple):
    name: str
    """The `fault` of a witness."""
    title: str
    reason: str
    """A template that states the fault."""
    needed: str
    """A template for why a solution needs an edge, if it would have this fault without it."""


_ALSO = " The graph also has {missing} there."
_OF_NO_CLASS = {
    "required": Wording(
        "edge to keep",
        "an edge to keep is missing",
        "The subgraph lacks {missing}, which has to be kept.",
        "It stays whatever it costs: you asked for it, or it joins two strongly connected components.",
    ),
    "cut off": Wording(
        "cut off",
        "a vertex is cut off",
        "The subgraph is not strongly connected: {u} cannot reach {v}, as no edge {crosses} {set}." + _ALSO,
        "It is the only edge left that {crosses} the [cut] {set}, so without it {u} could not reach {v}.",
    ),
    "closure": Wording(
        "worse closure",
        "a closure does more harm",
        "If {kept} fails, {u} and {v} stay strongly connected in the graph but not in the subgraph: "
        "no other edge {crosses} {set}, so {u} cannot reach {v}." + _ALSO,
        "It is the backup for {kept}, the only other edge that {crosses} the [cut] {set}. If that fails, "
        "{u} needs this one to reach {v}, as it can in the whole graph.",
    ),
}


def _of_a_split(fault: Fault) -> Wording:
    """Any other kind of fault names the class of vertices that is split, such as a block."""
    kind = term = str(fault.kind)
    inside, k = kind.endswith("component"), "two" if fault.needed == 2 else str(fault.needed)
    only = "only" if len(fault.kept) < 2 else "nothing but"
    if fault.needed > 2:
        kind, term = f"{k}-block", f"{k}-block|k-block"
    if fault.vertex is not None:
        why = "every path from {u} to {v} passes through {w}, as no edge that avoids {w} {crosses} {set}."
        need = "a path that avoids {w}. But " + "within it " * inside
        need += "this is the only edge left that {crosses} the [cut] {set} and avoids {w}."
    else:
        why = f"{only} {{kept}}" if len(fault.kept) else "no edge"
        why += f" {{crosses}} {{set}}, and {k} paths from {{u}} to {{v}} need {k} edges there."
        need = f"{k} paths. But besides this edge, " + "within it " * inside
        need += only + " {kept} {crosses} the [cut] {set}."
    why = "within that component, " * inside + why
    reason = f"{{u}} and {{v}} share a {kind} in the graph but not in the subgraph: {why}{_ALSO}"
    needed = f"{{u}} and {{v}} share a [{term}], so they need {need}"
    return Wording(f"split {kind}", f"a {kind} is split", reason, needed)


def wording(fault: Fault) -> Wording:
    words = _OF_NO_CLASS.get(fault.kind) or _of_a_split(fault)
    covered = np.count_nonzero(fault.side | fault.beyond) + (fault.vertex is not None)
    if fault.kind.endswith("component") or covered == len(fault.side):
        return words
    # A cut of one strongly connected component may be crossed by edges to others, so the words must say so.
    return Wording(
        *(text.replace("{set}", "{set} within their strongly connected component") for text in words)
    )
