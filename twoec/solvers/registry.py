"""The one list of solvers. The app, the command line and the benchmarks all read it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from types import MappingProxyType

from twoec.errors import GraphError
from twoec.graph import Arcs
from twoec.solvers import condensed, exact, ist, matching, pruning, rounding
from twoec.solvers.base import Options, Outcome
from twoec.solvers.pruning import Test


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
    family: str
    """The module that holds it."""
    default_time_limit: float | None = None

    @property
    def from_paper(self) -> bool:
        """Whether it is one of the fourteen in the paper's experiments."""
        return self.family in ("ist", "pruning", "condensed")

    @property
    def name(self) -> str:
        return self.title.lower().replace(" ", "-")


_LINEAR, _QUADRATIC = "O(m log n)", "O(n² log n)"
_WITH_COMPONENTS = f"{_LINEAR}, given the components"
_MATCH = "A flow that bounds the optimum, then repair and local exchanges"
_EXACT = "The optimum, proven by integer programming"
_TESTS = {
    Test.PATHS: "Drops each edge that two edge-disjoint paths replace",
    Test.BLOCKS: "Drops each edge that the blocks can spare, recomputing them every time",
    Test.HYBRID: "The result of Test2ECB, from local searches",
}


def _pruning_solvers(problem: str) -> list[Solver]:
    run, where = {"B": (pruning.prune_b, ""), "BC": (pruning.prune_bc, ", on the condensed graph")}[problem]
    whole = [
        Solver(
            f"{test.value}-{problem}",
            problem,
            4,
            _QUADRATIC,
            summary + where,
            partial(run, test=test),
            "pruning",
        )
        for test, summary in _TESTS.items()
    ]
    in_auxiliary_graphs = [
        Solver(
            f"{test.value}-{problem}-Aux",
            problem,
            4,
            _QUADRATIC,
            f"{test.value}-{problem} within each second-level auxiliary graph",
            partial(run, test=test, auxiliary=True),
            "pruning",
        )
        for test in (Test.PATHS, Test.HYBRID)
    ]
    return whole + in_auxiliary_graphs


_ALL = [
    Solver(
        "IST-B original",
        "B",
        None,
        _LINEAR,
        "The sparse certificate, as first published",
        ist.ist_b_original,
        "ist",
    ),
    Solver(
        "IST-B",
        "B",
        4,
        _LINEAR,
        "The certificate, sparing auxiliary vertices and reusing edges",
        ist.ist_b,
        "ist",
    ),
    *_pruning_solvers("B"),
    Solver(
        "IST-BC",
        "BC",
        4,
        _WITH_COMPONENTS,
        "Trees in each component, and IST-B between them",
        condensed.ist_bc,
        "condensed",
    ),
    *_pruning_solvers("BC"),
    Solver(
        "ZNI-C",
        "C",
        2,
        _WITH_COMPONENTS,
        "Trees in each component, and cycle contraction between them",
        condensed.zni_c,
        "condensed",
    ),
    Solver(
        "LP-C",
        "C",
        1.5,
        "polynomial within the components",
        "Rounds the cut LP in each component",
        rounding.lp_c,
        "rounding",
    ),
    *(
        Solver(
            f"Match-{problem}",
            problem,
            guarantee,
            _QUADRATIC,
            _MATCH,
            partial(matching.match, problem=problem),
            "matching",
        )
        for problem, guarantee in (("B", 4), ("C", 2), ("BC", 4))
    ),
    *(
        Solver(
            f"Exact-{problem}",
            problem,
            1,
            "exponential",
            _EXACT,
            partial(exact.exact, problem=problem),
            "exact",
            60,
        )
        for problem in ("B", "C", "BC")
    ),
]

SOLVERS: Mapping[str, Solver] = MappingProxyType({solver.name: solver for solver in _ALL})


def find_solver(name: str) -> Solver:
    key = "-".join(str(name).lower().replace("_", " ").split())
    if key not in SOLVERS:
        raise GraphError(f"There is no solver {name!r}. Choose one of: {', '.join(SOLVERS)}.")
    return SOLVERS[key]


def exact_solver(problem: str) -> Solver:
    return SOLVERS[f"exact-{problem.lower()}"]


def usual_solvers() -> list[Solver]:
    """All but Test2ECB, which takes minutes to give what Hybrid gives."""
    return [solver for solver in SOLVERS.values() if not solver.title.startswith(Test.BLOCKS.value)]
