"""The options that bring in a user's own solver: a command, or a function in a Python file."""

import re
import runpy
import shlex
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout, suppress
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from twoec.checking.own_solver import YOURS, own_solver
from twoec.checking.programs.function import crashes_caught
from twoec.checking.programs.program import Program
from twoec.errors import GraphError
from twoec.problems.registry import SOLVERS, named_solver
from twoec.solvers.algorithms import Solver

_NAMED = re.compile(r"([^\W_][\w-]*)=(.*)", re.DOTALL)
_FUNCTION = re.compile(r"(.+\.py):(\w+)")

Solvers = Annotated[
    list[str] | None,
    Option(
        "--solver",
        metavar="[NAME=]COMMAND",
        help="Your own solver: a command that reads `n m` and the edges, or FILE.py:FUNCTION.",
    ),
]
Base = Annotated[int, Option(min=0, max=1, help="The number of the lowest vertex, for a --solver.")]


def own_solvers(texts: list[str] | None, problem: str | None, base: int) -> list[Solver]:
    solvers: dict[str, Solver] = {}
    for text in texts or ():
        named = _NAMED.fullmatch(text)
        title, command = (
            named.groups() if named else (f"{YOURS}-{len(solvers) + 1}" if solvers else YOURS, text)
        )
        in_file = _FUNCTION.fullmatch(command.strip())
        source = partial(_guarded, _function(*in_file.groups())) if in_file else Program(command, base)
        solver = own_solver(source, problem, title)
        if solver.name in SOLVERS or solver.name in solvers:
            raise GraphError(f"There is already a solver called {title}. Give --solver another name.")
        solvers[solver.name] = solver
    return list(solvers.values())


def one_solver(algorithm: str | None, texts: list[str] | None, problem: str | None, base: int) -> Solver:
    """The solver that -a or --solver names, or else Match."""
    own = own_solvers(texts, problem, base)
    if len(own) + (algorithm is not None) > 1:
        raise GraphError("Name one solver, with either -a or --solver. To run several, use twoec compare.")
    return own[0] if own else named_solver(algorithm, problem)


def files_in(text: str) -> list[str]:
    """Every part of a --solver or a command that may be the name of a file."""
    command = (named[2] if (named := _NAMED.fullmatch(text)) else text).strip()
    in_file = _FUNCTION.fullmatch(command)
    names = [text, in_file[1] if in_file else command, *re.split(r"""[\s'"=|&;<>()]+""", command)]
    with suppress(ValueError):
        words = shlex.shlex(command, posix=True, punctuation_chars=True)
        words.whitespace_split = True
        names += words
    return names


def _function(path: str, name: str) -> Callable[[Any], Any]:
    if not Path(path).is_file():
        raise GraphError(f"There is no file {path}. Check its name and folder.")
    # As when Python runs the file, it can import the modules beside it.
    sys.path.append(str(Path(path).resolve().parent))
    try:
        function = runpy.run_path(path).get(name)
    except (Exception, SystemExit) as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        cause = f"{type(error).__name__}: {error} ({Path(place.filename).name}, line {place.lineno})"
        raise GraphError(f"Cannot load {path}: {cause}. Mend it, and try again.") from None
    if not callable(function):
        raise GraphError(f"{path} has no function {name}. Name the one that takes the graph.")
    return function  # type: ignore[no-any-return]


def _guarded(function: Callable[[Any], Any], graph: Any) -> Any:
    """The function's exception is a crash like a program's, and its prints stay out of the command's output."""
    with crashes_caught(), redirect_stdout(sys.stderr):
        result = function(graph)
        return list(result) if isinstance(result, Iterator) else result
