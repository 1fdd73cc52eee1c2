"""`twoec worksheets` and `twoec walkthrough`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from twoec.cli import console
from twoec.cli.input import Input
from twoec.cli.options import File, listed
from twoec.cli.outputs import save
from twoec.drawing.scenes.studio import STEPPED
from twoec.errors import GraphError
from twoec.formats import write_file, write_graph
from twoec.formats.writing import require_page_name
from twoec.lessons.catalogue import syllabus
from twoec.lessons.page import Lesson, lesson_deck
from twoec.lessons.worksheets import alike_sheets, sheets_page


def worksheets(
    count: Annotated[int, Argument(metavar="N", min=1, max=500, help="How many different sheets.")] = 1,
    lesson: Annotated[str, Option(help="ist-b, dropping or components.")] = "ist-b",
    seed: Annotated[
        int,
        Option(min=1, max=10**8, help="That of the first sheet. The others are as hard as that one."),
    ] = 1,
    output: Annotated[
        str, Option("--output", "-o", metavar="FOLDER", help="The folder to write to.")
    ] = "worksheets",
) -> None:
    """Write seeded worksheets of like difficulty, each with its answer key and its graph."""
    taught = syllabus(lesson)
    if output == "-":
        raise GraphError("Worksheets are several files, so -o must name a folder.")
    sheets = alike_sheets(taught, count, seed)
    if len(sheets) < count:
        raise GraphError(
            f"Graphs like that of seed {seed} are rare: only {len(sheets)} of {count} were found. Try another --seed."
        )
    # The keys have a folder of their own, so that the other can be handed out as it is.
    handed_out, keys = Path(output, "sheets"), Path(output, "keys")
    for folder in (handed_out, keys):
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise GraphError(
                f"Cannot make the folder {folder}: {error.strerror}. Choose another for -o."
            ) from None
    for name, chosen in [*((str(sheet.seed), [sheet]) for sheet in sheets), ("all", sheets)]:
        write_file(handed_out / f"{taught.key}-{name}.html", sheets_page(taught, chosen, is_key=False))
        write_file(keys / f"{taught.key}-{name}-key.html", sheets_page(taught, chosen, is_key=True))
    for sheet in sheets:
        write_graph(sheet.graph, handed_out / f"{taught.key}-{sheet.seed}.twoec")
    console.print_fields(
        {
            "seeds": ", ".join(str(sheet.seed) for sheet in sheets),
            "sheets and graphs": str(handed_out),
            "keys": str(keys),
            "to print all": str(handed_out / f"{taught.key}-all.html"),
        }
    )


def walkthrough(
    *,
    file: File,
    output: Annotated[
        str, Option("--output", "-o", help="The HTML file to write, or -.")
    ] = "walkthrough.html",
    lesson: Annotated[str, Option(help="ist-b, dropping (edges) or components (keeping them).")] = "ist-b",
    chapters: Annotated[list[str] | None, Option(help='Those to show, such as "Dominators,Phase 1".')] = None,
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
