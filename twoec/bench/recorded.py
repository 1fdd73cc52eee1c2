"""Figures that were measured elsewhere: our own last run on the public graphs, and the paper's tables."""

import csv
import functools
import json
from pathlib import Path
from typing import Any, NamedTuple

_HERE = Path(__file__).parent

CREDITS = (
    "Rome99 is by Storchi, Dell'Olmo and Gentili (9th DIMACS Challenge); the Gnutella graphs by Ripeanu, Foster and "
    "Iamnitchi, and email-Eu-core by Yin, Benson, Leskovec and Gleich (SNAP); wb-cs-stanford by Gleich (SuiteSparse)."
)


class Figures(NamedTuple):
    source: str
    hardware: str
    results: dict[tuple[str, str], dict[str, Any]]
    """By graph and solver."""


@functools.cache
def ours() -> Figures:
    run = json.loads((_HERE / "recorded.json").read_text("utf-8"))
    results = {(row["graph"].partition(".")[0], row["task"]): row for row in run["results"]}
    return Figures("recorded with `twoec bench`, compilation excluded", run["hardware"], results)


@functools.cache
def paper() -> Figures:
    rows = csv.DictReader((_HERE / "paper.csv").read_text("utf-8").splitlines())
    results = {
        (row["graph"], row["solver"]): {key: float(row[key]) for key in ("quality", "seconds")}
        for row in rows
    }
    source = (
        "the tables of Georgiadis, Italiano, Papadopoulos and Parotsidis, “Approximating the Smallest Spanning "
        "Subgraph for 2-Edge-Connectivity in Directed Graphs”"
    )
    return Figures(source, "C++ on one core of a Xeon E5-2430 v2 at 2.5 GHz", results)
