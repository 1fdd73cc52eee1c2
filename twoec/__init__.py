"""See and solve 2-edge-connectivity problems in directed graphs."""

import importlib
from typing import TYPE_CHECKING, Any

from twoec.notebook import ShownInNotebook

if TYPE_CHECKING:
    from twoec.api import (
        augment,
        blocks,
        check,
        components,
        dominators,
        draw,
        explain_pair,
        failures,
        lesson,
        solve,
        strong_articulation_points,
        strong_bridges,
        trace,
        verify,
    )
    from twoec.checking.own_solver import InvalidResult
    from twoec.errors import GraphError
    from twoec.formats import read_graph, write_graph
    from twoec.graph import Digraph
    from twoec.problems.registry import SOLVERS
    from twoec.solvers.solution import Solution

__version__ = "0.2.0"

__all__ = [
    "SOLVERS",
    "Digraph",
    "GraphError",
    "InvalidResult",
    "Solution",
    "augment",
    "blocks",
    "check",
    "components",
    "dominators",
    "draw",
    "explain_pair",
    "failures",
    "lesson",
    "read_graph",
    "solve",
    "strong_articulation_points",
    "strong_bridges",
    "trace",
    "verify",
    "write_graph",
]

_OUTSIDE_API = {
    "SOLVERS": "problems.registry",
    "Digraph": "graph",
    "GraphError": "errors",
    "InvalidResult": "checking.own_solver",
    "Solution": "solvers.solution",
    "read_graph": "formats",
    "write_graph": "formats",
}


def __getattr__(name: str) -> Any:
    """A public name is loaded when it is first used."""
    if name in __all__:
        globals()[name] = getattr(importlib.import_module(f"twoec.{_OUTSIDE_API.get(name, 'api')}"), name)
        return globals()[name]
    raise AttributeError(f"module 'twoec' has no attribute {name!r}")


ShownInNotebook.draw = lambda shown: importlib.import_module("twoec.drawing.preview").preview(shown)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
