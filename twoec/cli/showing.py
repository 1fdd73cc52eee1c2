"""`twoec app` and `twoec walkthrough`."""

from pathlib import Path
from typing import Annotated

import typer

from twoec.cli import console
from twoec.cli.input import Input
from twoec.cli.options import File, Problem, listed
from twoec.cli.outputs import save
from twoec.cli.own import Base, Solvers, own_solvers
from twoec.drawing.scenes.studio import STEPPED
from twoec.formats.writing import require_page_name
from twoec.lessons.catalogue import syllabus
from twoec.lessons.page import Lesson, lesson_deck


def app(
    *,
    file: Annotated[str | None, typer.Argument(metavar="[FILE]", help="A graph to open on.")] = None,
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="By default the first free one from 8501.")
    ] = None,
    host: Annotated[str, typer.Option(help="0.0.0.0 lets other computers connect.")] = "localhost",
    public_host: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="The name under which a proxy serves it. Brings a class's limits."),
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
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


def walkthrough(
    *,
    file: File,
    output: Annotated[
        str, typer.Option("--output", "-o", help="The HTML file to write, or -.")
    ] = "walkthrough.html",
    lesson: Annotated[
        str, typer.Option(help="ist-b, dropping (edges) or components (keeping them).")
    ] = "ist-b",
    chapters: Annotated[
        list[str] | None, typer.Option(help='Those to show, such as "Dominators,Phase 1".')
    ] = None,
    source: Input,
) -> None:
    """Write a lesson on the graph as one HTML file that works offline."""
    title = f"{syllabus(lesson).title} on {Path(file).name}"
    require_page_name(output)
    graph = source.load(file)
    page = Lesson(lesson_deck(graph, lesson), title, listed(chapters), lesson)
    if not STEPPED.holds(graph):
        console.notice(
            "Note: The graph is too large to draw whole, so the pictures show the start vertex's neighbourhood."
        )
    save(output, page.html.encode())
