"""The one list of solvers. The app, the command line and the benchmarks all read it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from types import MappingProxyType

from twoec.errors import GraphError
from twoec.graph import Arcs
from twoec.solvers import condensed, ist
from twoec.solvers.base import Options, Outcome


@dataclass(frozen=True)
class Solver:
    title: str
    """The name as the paper spells it."""
    problem: str
    guarantee: float | None
    """The proven worst ratio to the optimum, or None where none is stated."""
    running_time: str
    summary: str
    run: Callable[[Arcs, Options], Outcome] = field(repr=False)

    @property
    def name(self) -> str:
        return self.title.lower().replace(" ", "-")


_LINEAR = "O(m log n)"
_ALL = [
    Solver(
        "IST-B original", "B", None, _LINEAR, "The sparse certificate, as first published", ist.ist_b_original
    ),
    Solver(
        "IST-B", "B", 4, _LINEAR, "The certificate, sparing auxiliary vertices and reusing edges", ist.ist_b
    ),
    Solver(
        "IST-BC",
        "BC",
        4,
        _LINEAR,
        "Trees in each component, and IST-B on the condensed graph",
        condensed.ist_bc,
    ),
    Solver(
        "ZNI-C",
        "C",
        2,
        _LINEAR,
        "Trees in each component, and cycle contraction between them",
        condensed.zni_c,
    ),
]

SOLVERS: Mapping[str, Solver] = MappingProxyType({solver.name: solver for solver in _ALL})
DEFAULT_SOLVER = "ist-b"


def find_solver(name: str) -> Solver:
    key = "-".join(str(name).lower().replace("_", " ").split())
    if key not in SOLVERS:
        raise GraphError(f"There is no solver {name!r}. Choose one of: {', '.join(SOLVERS)}.")
    return SOLVERS[key]
