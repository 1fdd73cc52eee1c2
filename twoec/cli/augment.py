"""`twoec augment`."""

from __future__ import annotations

from functools import partial
from typing import Annotated

from typer import Option

from twoec.cli import console
from twoec.cli.input import Input, takes_input
from twoec.cli.options import AsJson, File, TimeLimit, reading_another


@takes_input(without=["start"])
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
    output: Annotated[str | None, Option("--output", "-o", help="Its suffix picks the format.")] = None,
    output_format: Annotated[str | None, Option(help="Write in this format, whatever the name.")] = None,
    source: Input,
    time_limit: TimeLimit = None,
    as_json: AsJson = False,
) -> None:
    """Find the cheapest edges to add. Without -o, they go to standard output."""
    from twoec.formats.registry import format_to_write
    from twoec.problems.augment.augmentation import augmentation

    written, graph = format_to_write(output or "", output_format), source.load(file)
    console.require_fit(graph, written)
    with reading_another(candidates):
        found = console.with_progress(
            "Adding", partial(augmentation, graph, candidates, weight, budget, time_limit)
        )
    rows = [] if found.ranking is None else found.ranking.to_dict("records")
    to_file = output not in (None, "-")
    if to_file or (output_format and not as_json):
        console.save_graph(output or "-", found.subgraph, written)
    elif not as_json:
        console.save("-", written.write(found.subgraph))
    console.notice(f"{found.sentence()} {found.notice}".strip())
    if as_json:
        names = (
            "size",
            "weight",
            "lower_bound",
            "optimal",
            "pairs_gained",
            "pairs_possible",
            "stopped_early",
        )
        # A step that costs nothing gains infinitely much for its weight, and JSON has no such number.
        ranking = [row if row["weight"] else {**row, "pairs_per_weight": None} for row in rows]
        summary = {name: getattr(found, name) for name in (*names, "seconds", "notice", "edges")}
        console.print_json(summary | ({} if budget is None else {"ranking": ranking}))
    elif to_file and rows:
        console.print_table([{**row, "edges": len(row["edges"])} for row in rows])
