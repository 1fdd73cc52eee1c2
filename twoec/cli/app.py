"""`twoec app`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from twoec.cli.input import Input
from twoec.cli.options import Problem
from twoec.cli.own import Base, Solvers, own_solvers


def app(
    *,
    file: Annotated[str | None, Argument(metavar="[FILE]", help="A graph to open on.")] = None,
    port: Annotated[
        int | None, Option(min=1, max=65535, help="By default the first free one from 8501.")
    ] = None,
    host: Annotated[str, Option(help="0.0.0.0 lets other computers connect.")] = "localhost",
    public_host: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="The name under which a proxy serves it. Brings a class's limits."),
    ] = None,
    no_browser: Annotated[bool, Option("--no-browser", help="Do not open a browser.")] = False,
    solver: Solvers = None,
    problem: Problem = None,
    base: Base = 1,
    source: Input,
) -> None:
    """Open the app."""
    from twoec.app.shared.server import gate, given, launch

    gate.PUBLIC_HOSTS[:] = map(gate.host_name, public_host or ())
    if solver:
        given.OWN_SOLVERS.update({each.name: each for each in own_solvers(solver, problem, base)})
    if file is not None:
        given.OPENING.append((source.load(file), "Standard input" if file == "-" else Path(file).name))
    launch.serve(host, port, open_browser=not no_browser)
