"""Figures that were measured elsewhere: our own last run on the public graphs, the paper's tables, and hunts."""

import csv
import functools
import json
from pathlib import Path
from typing import Any, NamedTuple

from twoec.checking.hunt import Find
from twoec.drawing.scenes.glossary import PAPER

_FOLDER = Path(__file__).parents[1] / "bench"
"""The files lie with the benchmarks that make them. This module is lower, so that the lessons can use it."""

CREDITS = (
    "Rome99 is by Storchi, Dell'Olmo and Gentili, and New York from the same 9th DIMACS Challenge, in Strasser's "
    "conversion. The Gnutella graphs are by Ripeanu, Foster and Iamnitchi, NotreDame by Albert, Jeong and Barabási, "
    "Epinions by Richardson, Agrawal and Domingos, and email-Eu-core by Yin, Benson, Leskovec and Gleich (SNAP); "
    "wb-cs-stanford is by Gleich (SuiteSparse)."
)
_COUNTS = ("vertices", "edges", "strong_bridges")


class Figures(NamedTuple):
    source: str
    hardware: str
    results: dict[tuple[str, str], dict[str, Any]]
    """By graph and solver."""
    counts: dict[str, tuple[int, ...]]
    """Each graph's vertices, edges and strong bridges."""


def _name(row: dict[str, Any]) -> str:
    return str(row["graph"]).partition(".")[0]


def _counts(graphs: list[dict[str, Any]]) -> dict[str, tuple[int, ...]]:
    return {_name(row): tuple(int(row[key]) for key in _COUNTS) for row in graphs}


def _table(name: str) -> list[dict[str, Any]]:
    return list(csv.DictReader((_FOLDER / name).read_text("utf-8").splitlines()))


@functools.cache
def ours() -> Figures:
    run = json.loads((_FOLDER / "recorded.json").read_text("utf-8"))
    results = {(_name(row), row["task"]): row for row in run["results"]}
    source = "recorded with `twoec bench`, compilation excluded"
    return Figures(source, run["hardware"], results, _counts(run["datasets"]))


@functools.cache
def finds() -> dict[str, Find]:
    """The worst case on record for each solver. A line of the file is the `find` in a link to a hunt."""
    lines = (_FOLDER / "recorded_finds.txt").read_text("utf-8").split()
    return {find.solver.name: find for find in map(Find.parse, lines)}


@functools.cache
def paper() -> Figures:
    results = {
        (row["graph"], row["solver"]): {key: float(row[key]) for key in ("quality", "seconds")}
        for row in _table("paper.csv")
    }
    hardware = "C++ on one core of a Xeon E5-2430 v2 at 2.5 GHz"
    return Figures(f"the tables of {PAPER}", hardware, results, _counts(_table("paper_graphs.csv")))
