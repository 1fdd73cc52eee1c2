"""`twoec augment`."""

from functools import partial
from typing import Annotated

from typer import Option

from twoec.cli import console
from twoec.cli.input import Input
from twoec.cli.options import AsJson, File, TimeLimit, reading_another
from twoec.cli.outputs import Destination
from twoec.problems.augment.augmentation import augmentation


def augment(
    *,
    file: File,
    candidates: Annotated[
        str, Option(help="reverse (make one-way edges two-way), any (every pair), or a file of edges.")
    ],
    weight: Annotated[str | None, Option(help="The column that says what a candidate costs.")] = None,
    budget: Annotated[
        float | None, Option(help="Rank what fits in so many edges, or so much weight.")
    ] = None,
    destination: Destination,
    source: Annotated[Input, "start"],
    time_limit: TimeLimit = None,
    as_json: AsJson = False,
) -> None:
    """Find the cheapest edges to add. Without -o, they go to standard output."""
    graph = source.load(file)
    destination.require_fit(graph)
    with reading_another(candidates):
        found = console.with_progress(
            "Adding", partial(augmentation, graph, candidates, weight, budget, time_limit)
        )
    rows = [] if found.ranking is None else found.ranking.to_dict("records")
    if destination.is_file or not as_json:
        destination.write(found.subgraph)
    console.notice(f"{found.sentence()} {found.notice}".strip())
    if as_json:
        summary = console.attributes(found, "size", "weight", "lower_bound", "optimal", "pairs_gained")
        summary |= console.attributes(found, "pairs_possible", "stopped_early", "seconds", "notice", "edges")
        # A step that costs nothing gains infinitely much for its weight, and JSON has no such number.
        ranking = [row if row["weight"] else {**row, "pairs_per_weight": None} for row in rows]
        console.print_json(summary | ({} if budget is None else {"ranking": ranking}))
    elif destination.is_file and rows:
        console.print_table([{**row, "edges": len(row["edges"])} for row in rows])
