"""Worksheets for a class: each has a lesson's questions on the practice graph of its own seed."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from twoec.drawing.render.html import standalone_page
from twoec.drawing.render.payload import Json, deck_data
from twoec.drawing.scenes.scene import Deck, Step, Track
from twoec.graph import Digraph
from twoec.lessons.catalogue import Syllabus, steps_on
from twoec.structure.overview import Structure

_MOST_APART = 2
"""Alike graphs differ by at most this much in each of their `_counts`."""
_SEEDS_A_SHEET = 40
"""The search for alike sheets tries this many seeds for each that is wanted."""


class Sheet(NamedTuple):
    seed: int
    graph: Digraph
    questions: list[Step]

    @property
    def kinds(self) -> list[str]:
        return sorted(step.question.kind for step in self.questions if step.question)


def sheet_of(lesson: Syllabus, seed: int, graph: Digraph | None = None) -> Sheet:
    graph = graph or lesson.practice_graph(seed)
    questions = [
        replace(asked.on_paper or asked, chapter=step.chapter)
        for step in steps_on(graph, lesson.key)
        for asked in step.practice
        if asked.question and not asked.question.gives_away
    ]
    return Sheet(seed, graph, questions)


def _counts(graph: Digraph) -> np.ndarray:
    """What makes the questions longer to answer: edges, strong bridges, and vertices in blocks and components."""
    structure = Structure(graph.arcs)
    found = (structure.strong_bridges, structure.blocks.nontrivial(), structure.components.nontrivial())
    return np.array([graph.m, *map(np.count_nonzero, found)])


def alike_sheets(lesson: Syllabus, count: int, first_seed: int) -> list[Sheet]:
    """The first seed's sheet, then those of later seeds that ask the same questions about other, alike graphs.

    There are fewer than `count` if such graphs are too rare.
    """
    first = sheet_of(lesson, first_seed)
    sheets, counts, seen = [first], _counts(first.graph), {frozenset(first.graph.edges)}
    for seed in range(first_seed + 1, first_seed + _SEEDS_A_SHEET * count):
        if len(sheets) == count:
            break
        graph = lesson.practice_graph(seed)
        if frozenset(graph.edges) in seen or np.abs(_counts(graph) - counts).max() > _MOST_APART:
            continue
        if (sheet := sheet_of(lesson, seed)).kinds == first.kinds:
            sheets.append(sheet)
            seen.add(frozenset(graph.edges))
    return sheets


def sheets_page(lesson: Syllabus, sheets: Sequence[Sheet], is_key: bool) -> bytes:
    """One HTML file that works offline, in which each sheet, or each key, begins a new page of paper."""
    decks = [{"seed": sheet.seed, "deck": _deck(sheet, is_key)} for sheet in sheets]
    seeds = f"seed {sheets[0].seed}" if len(sheets) == 1 else f"{len(sheets)} seeds"
    title = f"{lesson.title}: {'answer key' if is_key else 'worksheet'}, {seeds}"
    return standalone_page({"isKey": is_key, "title": lesson.title, "sheets": decks}, title, "worksheets")


def _deck(sheet: Sheet, is_key: bool) -> Json:
    """It holds nothing of the lesson but the questions, as the rest would answer them."""
    steps = []
    for step in sheet.questions:
        assert step.question
        asked = step if is_key else replace(step, question=step.question._replace(hint=[], example=()))
        steps.append(Step([], [], [], chapter=step.chapter, practice=[asked]))
    return deck_data(Deck(sheet.graph, [Track("", steps)]))
