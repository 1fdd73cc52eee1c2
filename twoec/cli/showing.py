"""`twoec app` and `twoec walkthrough`."""

from pathlib import Path
from typing import Annotated

import typer

from twoec.cli import console
from twoec.cli.options import (
    Columns,
    Encoding,
    File,
    FormatName,
    Largest,
    Parallel,
    Start,
)


def app(
    file: Annotated[str | None, typer.Argument(metavar="[FILE]", help="A graph to open on.")] = None,
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="By default the first free one from 8501.")
    ] = None,
    host: Annotated[str, typer.Option(help="0.0.0.0 lets other computers connect.")] = "localhost",
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    largest_scc: Largest = False,
    keep_parallel: Parallel = False,
    start: Start = None,
    format: FormatName = None,
    columns: Columns = None,
    encoding: Encoding = None,
) -> None:
    """Open the app."""
    from twoec.ui import launch

    if file is not None:
        graph = console.starting_at(
            console.load(file, largest_scc, keep_parallel, format, columns, encoding), start
        )
        launch.OPENING.append((graph, "Standard input" if file == "-" else Path(file).name))
    launch.serve(host, port, open_browser=not no_browser)


def walkthrough(
    file: File,
    output: Annotated[
        str, typer.Option("--output", "-o", help="The HTML file to write, or -.")
    ] = "walkthrough.html",
    largest_scc: Largest = False,
    keep_parallel: Parallel = False,
    start: Start = None,
    format: FormatName = None,
    columns: Columns = None,
    encoding: Encoding = None,
) -> None:
    """Write the walkthrough of IST-B as one HTML file that works offline."""
    from twoec.render.html import standalone_page
    from twoec.render.payload import deck_data
    from twoec.render.placement import place
    from twoec.scenes.studio import Studio
    from twoec.walkthrough.ist import ist_walkthrough

    console.spare_input(file, output)
    graph = console.starting_at(
        console.load(file, largest_scc, keep_parallel, format, columns, encoding), start
    )
    studio = Studio(graph)
    deck = deck_data(ist_walkthrough(studio, graph.start), place(graph, studio.window))
    if studio.window is not None:
        console.notice(
            "Note: The graph is too large to draw whole, so the pictures show the start vertex's neighbourhood."
        )
    console.save(output, standalone_page(deck, f"IST-B on {Path(file).name}"))
