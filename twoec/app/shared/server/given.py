"""What the command that started the server gave it."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from twoec.graph import Digraph
    from twoec.solvers.algorithms import Solver

OPENING: list[tuple["Digraph", str]] = []
"""The graph named on the command line, if any, and its title. Visitors cannot name a file on the server."""
OWN_SOLVERS: dict[str, "Solver"] = {}
"""The solvers named on the command line. A visitor or a link can choose one by its name, but never add a command."""
