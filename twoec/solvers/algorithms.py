"""The algorithms that serve several problems, and a solver: an algorithm for one problem."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import partial

from twoec.solvers.base import Options, Outcome
from twoec.solvers.exact.solver import exact
from twoec.solvers.match.solver import match
from twoec.solvers.paper.pruning import Test, prune
from twoec.solvers.survival.certificate import certificate
from twoec.solvers.task import Problem, Task


@dataclass(frozen=True)
class Algorithm:
    pattern: str = field(repr=False)
    """Its name as the paper spells it, with {} for the problem's key."""
    guarantee: float | None
    """The proven worst ratio to the optimum, or None where none is stated."""
    running_time: str
    summary: str
    solve: Callable[[Task, Options], Outcome] = field(repr=False)
    default_time_limit: float | None = None
    _: KW_ONLY
    from_paper: bool = field(default=False, repr=False)
    """Whether it is one of the fourteen in the paper's experiments."""
    is_usual: bool = field(default=True, repr=False)
    """Whether a comparison or a benchmark of its problem runs it when the user names no solver."""
    guarantee_needs_full_run: bool = field(default=False, repr=False)
    """Whether the guarantee is lost when the run stops early. Most solvers meet it with their first solution."""
    certificate_guarantee: float | None = field(default=None, repr=False)
    """The paper's ratio for its first solution, where a finished run has the better one of docs/within-two.md."""
    plans: bool = field(default=False, repr=False)
    """Whether it minimises the weight, builds round the edges to keep, and takes terminals."""
    prunes: bool = field(default=False, repr=False)
    """Whether it drops edges from the certificate, the dearest first."""

    def within_two(self) -> "Algorithm":
        """For 2EC-B or 2EC-B-C, and an algorithm that ends with a minimal solution or one as close to its bound."""
        return replace(self, guarantee=2, certificate_guarantee=self.guarantee)


@dataclass(frozen=True, kw_only=True)
class Solver(Algorithm):
    title: str
    goal: Problem = field(repr=False)

    @property
    def name(self) -> str:
        return self.title.lower().replace(" ", "-")

    @property
    def algorithm(self) -> str:
        """The name without the problem, such as "hybrid-aux"."""
        return self.pattern.replace("-{}", "").lower().replace(" ", "-")

    @property
    def problem(self) -> str:
        return self.goal.key

    @property
    def is_exact(self) -> bool:
        return self.guarantee == 1

    def guarantee_for(self, options: Options, outcome: Outcome) -> float | None:
        """The guarantee, if it holds for this run."""
        if self.certificate_guarantee and not outcome.stopped_early:
            return self.guarantee
        if self.prunes and not options.certificate:
            return None
        if self.guarantee_needs_full_run and outcome.stopped_early:
            return None
        return self.certificate_guarantee or self.guarantee


LINEAR, _QUADRATIC = "O(m log n)", "O(n² log n)"
GIVEN_THE_COMPONENTS = f"{LINEAR}, given the components"
_TESTS = {
    Test.PATHS: "Drops each edge that two edge-disjoint paths replace",
    Test.BLOCKS: "Drops each edge that the blocks can spare, recomputing them every time",
    Test.HYBRID: "The result of Test2ECB, from local searches",
}
_LOOPS = "Independent trees and an edge for each loop, in the graph and its reverse"
IST_WITH_LOOPS = Algorithm("IST-{}", 6, LINEAR, _LOOPS, certificate)
_FLOW = "A flow that bounds the optimum, then repair and local exchanges"
_PROOF = "The optimum, proven by integer programming"
_EXACT = Algorithm("Exact-{}", 1, "exponential", _PROOF, exact, 60, plans=True, guarantee_needs_full_run=True)


def pruning(where: str = "") -> list[Algorithm]:
    """The paper's five algorithms that test edges one at a time."""

    def algorithm(test: Test, summary: str, auxiliary: bool = False) -> Algorithm:
        pattern = test.value + "-{}" + "-Aux" * auxiliary
        solve = partial(prune, test=test, auxiliary=auxiliary)
        is_usual = test is not Test.BLOCKS  # Test2ECB takes minutes to give the same edges as Hybrid.
        published = Algorithm(
            pattern, 4, _QUADRATIC, summary, solve, from_paper=True, is_usual=is_usual, prunes=True
        )
        return published if auxiliary or test is Test.PATHS else published.within_two()

    return [algorithm(test, summary + where) for test, summary in _TESTS.items()] + [
        algorithm(test, test.value + "-{} within each second-level auxiliary graph", auxiliary=True)
        for test in (Test.PATHS, Test.HYBRID)
    ]


def solvers_for(problem: Problem, guarantee: float | None, *own: Algorithm) -> list[Solver]:
    """The problem's `own` algorithms, then Match and Exact.

    Match has the `guarantee` of the problem's certificate, or 2 if the problem's minimal solutions have that.
    """
    matching = Algorithm("Match-{}", guarantee, _QUADRATIC, _FLOW, match, plans=True)
    if any(each.certificate_guarantee for each in own):
        matching = matching.within_two()
    named = (replace(each, summary=each.summary.format(problem.key)) for each in (*own, matching, _EXACT))
    return [Solver(**vars(each), title=each.pattern.format(problem.key), goal=problem) for each in named]
