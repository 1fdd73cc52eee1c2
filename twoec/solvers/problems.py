"""The problems. Each asks for the fewest edges that keep a digraph strongly connected, and more."""

from dataclasses import KW_ONLY, dataclass

from twoec.errors import NO_CYCLE, GraphError, NotStronglyConnected
from twoec.graph import Arcs
from twoec.structure.figures import Structure


@dataclass(frozen=True)
class Problem:
    key: str
    """What a user types to choose it."""
    title: str
    """The name as the paper spells it, if it is one of the paper's."""
    keeps_blocks: bool = False
    keeps_components: bool = False
    takes_terminals: bool = False
    _: KW_ONLY
    explanation: str = ""
    """One line for someone who is choosing a problem."""
    keeps_failures: bool = False
    """Whether any one edge's failure leaves the same strongly connected components as in the graph."""
    keeps_vertex_blocks: bool = False

    @property
    def from_paper(self) -> bool:
        return not self.keeps_failures and not self.keeps_vertex_blocks

    @property
    def keeps(self) -> str:
        """What a solution keeps besides strong connectivity, in words."""
        if self.keeps_failures:
            return "strongly connected components after any one edge fails"
        if self.keeps_vertex_blocks:
            return "2-vertex-connected blocks"
        return " and ".join(["blocks"] * self.keeps_blocks + ["components"] * self.keeps_components)


PROBLEMS = {
    problem.key: problem
    for problem in (
        Problem(
            "B",
            "2EC-B",
            keeps_blocks=True,
            takes_terminals=True,
            explanation="Two vertices that no one edge's failure can part stay that safe.",
        ),
        Problem(
            "C",
            "2EC-C",
            keeps_components=True,
            explanation="A set of vertices that survives any one edge's failure by its own edges still does.",
        ),
        Problem(
            "BC",
            "2EC-B-C",
            keeps_blocks=True,
            keeps_components=True,
            explanation="The blocks and the components both stay.",
        ),
        Problem(
            "F",
            "Problem F",
            keeps_blocks=True,
            takes_terminals=True,
            keeps_failures=True,
            explanation="Whichever one edge fails, it parts no more vertices than it would in the whole graph.",
        ),
        Problem(
            "V",
            "Problem V",
            keeps_vertex_blocks=True,
            explanation="Two vertices that no one vertex's or edge's failure can part stay that safe. "
            "This does not keep the 2-edge-connected blocks: a pair whose two paths share a vertex may lose one.",
        ),
    )
}


def find_problem(name: Problem | str) -> Problem:
    """A problem by its key or its title, in any letter case. A Problem is returned as it is."""
    if isinstance(name, Problem):
        return name
    key = str(name).upper().removeprefix("2EC").removeprefix("PROBLEM ").replace("-", "")
    if key not in PROBLEMS:
        raise GraphError(
            f"There is no problem {name!r}. Choose B (blocks), C (components) or BC (both); "
            "or F (every edge failure) or V (vertex blocks)."
        )
    return PROBLEMS[key]


def require_strongly_connected(arcs: Arcs) -> None:
    if arcs.n == 0:
        raise GraphError("The graph has no vertices. Add some edges first.")
    structure = Structure(arcs)
    components = structure.strong_components
    if components.limit > 1:
        take = f"{NO_CYCLE} Otherwise take" if structure.has_no_cycle else "Take"
        raise NotStronglyConnected(
            f"The graph is not strongly connected: it has {components.limit:,} strongly connected components. "
            f"{take} the largest ({components.sizes().max():,} of {arcs.n:,} vertices)"
        )
