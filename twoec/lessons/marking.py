"""Marking what students typed for their worksheets. The player marks the same questions click by click.

A student's file names its seed, and then gives each answer after its number, in the notation of the key.
"""

import re
from collections import Counter
from collections.abc import Mapping, Set
from functools import partial
from itertools import chain, product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from twoec.checking.kinds.answer import Answer
from twoec.checking.kinds.bridges import Bridges
from twoec.checking.kinds.classes import Components
from twoec.checking.kinds.trees import IndependentTrees
from twoec.checking.programs.program import ProgramError
from twoec.checking.reading import by_label, lines_of, rows_of
from twoec.drawing.scenes.scene import Question
from twoec.errors import GraphError
from twoec.formats import read_graph
from twoec.graph import Digraph
from twoec.lessons.catalogue import LESSONS
from twoec.lessons.worksheets import Sheet, sheet_of
from twoec.problems.blocks import BLOCKS
from twoec.solvers.task import Task, find_fault
from twoec.structure.auxiliary import canonical_decomposition
from twoec.structure.dominators import flow_dominators
from twoec.structure.paths import disjoint_paths

_GRAPH_NAME = re.compile(rf"({'|'.join(LESSONS)})-(\d+)")
_SEED = re.compile(r"\bseed\W*(\d{1,9})", re.IGNORECASE)
_NUMBER = re.compile(
    r"^[ \t]*(?:(?:question|answer|q) ?)?(\d{1,3})\b[ \t]*[.):·]?", re.IGNORECASE | re.MULTILINE
)
_VERDICT = re.compile(r"\b(?:(may go|yes)|must stay|may not|no)\b", re.IGNORECASE)
_SET = re.compile(r"\{[^{}]*\}")


class Mark(NamedTuple):
    score: int
    out_of: int
    fault: str | None = None
    reason: str = ""


def handed_out(folder: str) -> dict[int, Sheet]:
    """By seed, the sheets whose graphs `twoec worksheets` wrote to the folder."""
    sheets = {}
    for path in sorted([*Path(folder).glob("*.twoec"), *Path(folder).glob("sheets/*.twoec")]):
        if named := _GRAPH_NAME.fullmatch(path.stem):
            if (seed := int(named[2])) in sheets:
                raise GraphError(f"{folder} has two sheets of seed {seed}. Give each lesson its own folder.")
            sheets[seed] = sheet_of(LESSONS[named[1]], seed, read_graph(path))
    if not sheets:
        raise GraphError(
            f"{folder} has no worksheets. Name a graph file, or a folder that twoec worksheets made."
        )
    return sheets


def marks(sheets: Mapping[int, Sheet], name: str, text: str) -> list[dict[str, Any]]:
    """A row for each question on one student's sheet. The seed is in the text, or else in the file's name."""
    named = _SEED.findall(text) or _SEED.findall(Path(name).stem) or re.findall(r"\d+", Path(name).stem)
    if len(seeds := set(map(int, named)) & sheets.keys()) != 1:
        raise GraphError(
            f"Cannot tell which sheet this is. Write its seed on one line, such as: Seed {min(sheets)}"
        )
    sheet, (_, *parts), rows = sheets[seeds.pop()], _NUMBER.split(_SEED.sub("", text)), []
    answers = dict(zip(map(int, parts[::2]), parts[1::2], strict=True))
    for number, step in enumerate(sheet.questions, 1):
        assert step.question
        mark_of = partial(_mark, sheet.graph, step.question)
        answer, blank = answers.get(number, "").strip(), mark_of("")._replace(score=0)
        try:
            mark = mark_of(answer) if answer else blank._replace(fault="no answer", reason="")
        except ProgramError as error:
            mark = blank._replace(fault="unreadable", reason=str(error))
        place = {"seed": sheet.seed, "question": number, "about": step.question.kind}
        rows.append({**place, "ok": not mark.fault, **mark._asdict()})
    return rows


def _mark(graph: Digraph, question: Question, text: str) -> Mark:
    task, dominators, edges = Task(graph.arcs, BLOCKS), flow_dominators(graph), graph.arcs.pairs()
    if question.kind in ("two paths", "same blocks"):
        return _verdict(graph, task, question, text)
    text = "\n".join(_SET.findall(text) or text.split(";")) * (text.lower().strip(".") != "none")
    has_vertices = question.kind in ("components", "dominators", "marked", "block")
    lines = lines_of(Components if has_vertices else Bridges, rows_of(text), by_label(graph))
    vertices, ends = set(product(chain(*lines))), {(question.source,), (question.target,)}
    match question.kind:
        case "strong bridges" | "components":
            return _judged((Components if has_vertices else Bridges)(graph, task, lines))
        case "second tree":
            blue = {edges[e][1]: edges[e][0] for e in question.given}
            mark = _judged(IndependentTrees(graph, task, [(v, blue.get(v, v), u) for u, v in lines]))
            # The question asks for more than independence: the trees may share no edge but a bridge.
            shared = {edges[e] for e in np.setdiff1d(question.given, dominators.bridges())} & set(lines)
            if mark.fault or not shared:
                return mark
            reason = f"B has {' → '.join(map(graph.name, min(shared)))} too, and it is no bridge."
            return Mark(mark.score - len(shared), mark.out_of, "shared edge", reason)
        case "bridges":
            return _compared(graph, set(lines), {edges[e] for e in dominators.bridges()})
        case "dominators":
            above = [question.target]
            while above[-1] != graph.start:
                above.append(dominators.idom[above[-1]])
            return _compared(graph, vertices - ends, set(product(above)) - ends)
        case "marked":
            return _compared(graph, vertices, set(product(canonical_decomposition(dominators).marked())))
        case "block":
            block = task.structure.blocks.of
            members = np.flatnonzero(block == block[question.source])
            return _compared(graph, vertices - ends, set(product(members)) - ends)
    assert question.kind == "condense"
    # Any two of parallel edges may stay, so those that the student did not list get the first claim.
    part, seen, going = task.structure.components.of, Counter[tuple[int, int]](), set[tuple[int, ...]]()
    for u, v in sorted(edges, key=lines.__contains__):
        seen[part[u], part[v]] += 1
        if part[u] == part[v] or seen[part[u], part[v]] > 2:
            going.add((u, v))
    return _compared(graph, set(lines), going)


def _judged(answer: Answer) -> Mark:
    return Mark(*answer.score(), answer.mistake and answer.mistake.fault, "" if answer.ok else answer.reason)


def _compared(graph: Digraph, mine: Set[tuple[Any, ...]], true: Set[tuple[Any, ...]]) -> Mark:
    """Both sets hold edges, or both hold single vertices."""
    score = len(mine & true), len(mine | true)
    if not (first := min(mine - true or true - mine, default=None)):
        return Mark(*score)
    name, noun = " → ".join(map(graph.name, first)), "edge" if first[1:] else "vertex"
    if first in mine:
        return Mark(*score, f"false {noun}", f"You list {name}, which does not belong.")
    return Mark(*score, f"missing {noun}", f"Your list lacks {name}.")


def _verdict(graph: Digraph, task: Task, question: Question, text: str) -> Mark:
    """Whether an edge may go. The evidence is drawn on paper, so only the verdict is marked."""
    (u, v), others = graph.arcs.pairs()[question.edge], np.arange(graph.m) != question.edge
    has_paths = len(disjoint_paths(graph.arcs, u, v, others).paths) == 2
    may_go = has_paths if question.kind == "two paths" else not find_fault(task, others)
    if not (said := _VERDICT.search(text)):
        return Mark(0, 1, "unreadable", "It gives no verdict. Write “It may go” or “It must stay”.")
    truth = f"{graph.name(u)} → {graph.name(v)} {'may go' if may_go else 'must stay'}."
    return Mark(1, 1) if bool(said[1]) == may_go else Mark(0, 1, "wrong verdict", truth)
