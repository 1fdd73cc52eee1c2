"""`twoec verify`: one answer in detail, or a row for each of a class's."""

import os
import sys
from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any, NoReturn

from typer import Argument, Exit, Option

from twoec.checking.kinds.answer import Answer
from twoec.checking.kinds.subgraph import KeptEdges
from twoec.checking.kinds.table import find_kind
from twoec.checking.programs.program import ProgramError
from twoec.checking.reading import typed_answer
from twoec.checking.witnesses import grading
from twoec.cli import console
from twoec.cli.asking import RequestFor
from twoec.cli.input import Input
from twoec.cli.options import AnswerKind, AsJson, Problem, reading_another, without_reading_options
from twoec.cli.outputs import files_of, save
from twoec.errors import GraphError
from twoec.formats.output.delimited import write_columns
from twoec.formats.reading import file_bytes
from twoec.formats.text.source import decoded
from twoec.graph.columns import Columns, column_of
from twoec.lessons.marking import handed_out, marks
from twoec.lessons.worksheets import Sheet
from twoec.problems.registry import find_problem
from twoec.solvers.request import Request

_COLUMNS = ("file", "ok", "grade", "score", "out_of", "fault", "reason")
_CLASS_COLUMNS = ("file", "seed", "question", "about", "ok", "score", "out_of", "fault", "reason")
_GRADES = (None, "valid", "minimal", "optimal")


def verify(
    *,
    file: Annotated[
        str, Argument(metavar="FILE", help="A graph file, -, or the folder of twoec worksheets.")
    ],
    answers: Annotated[
        list[str],
        Argument(metavar="ANSWER...", help="A file to check, a folder of them, or -. Each gets a row."),
    ],
    answer: AnswerKind = "subgraph",
    problem: Problem = None,
    time_limit: Annotated[
        float, Option(min=0, help="Seconds for finding out if a subgraph is minimal or optimal.")
    ] = grading.GRADING_SECONDS,
    output: Annotated[str | None, Option("--output", "-o", help="Save the rows as .csv or .tsv.")] = None,
    request_for: RequestFor,
    source: Input,
    as_json: AsJson = False,
) -> None:
    """Check an answer, and name its fault. A subgraph is also graded. The reading options apply to FILE.

    Given the folder of twoec worksheets, it marks each student's answers to the sheet of their seed.
    """
    kind = find_kind(answer)
    if [file, *answers].count("-") > 1:
        raise GraphError("Only one of the files can come from standard input. Name a file for the other.")
    if output and not output.lower().endswith((".csv", ".tsv")):
        raise GraphError(f"The rows cannot be saved as {output}. End the name in .csv or .tsv.")
    names = [name for each in answers for name in files_of(each)]
    if os.path.isdir(file):
        sheets = handed_out(file)
        rows = [{"file": name, **row} for name in names for row in _marked(sheets, name, source.encoding)]
        _show(rows, _CLASS_COLUMNS, as_json)
        _finish(rows, _CLASS_COLUMNS, output)
    graph = source.load(file)
    request = request_for(graph)
    if kind is not KeptEdges and request != Request():
        raise GraphError(
            f"--weight, --keep, --terminals and --each-scc are for a subgraph, not for {kind.name}."
        )
    task = request.task(graph, find_problem(problem or "B"))
    kind.require_fit(graph, task)
    rows, is_one = [], names == answers[:1]
    found: dict[str, Any]
    for name in names:
        try:
            with reading_another(name):
                given = typed_answer(kind, graph, task, _bytes(name), name, source.encoding)
        except GraphError as error:
            if is_one and not isinstance(error, ProgramError):
                raise
            out_of = len(_GRADES) - 1 if kind is KeptEdges else kind(graph, task, []).score()[1]
            found = {"ok": False, "grade": None, "reason": str(error), "witness": {"fault": "unreadable"}}
            found |= {"score": 0, "out_of": out_of}
        else:
            for text in given.notices:
                console.notice(f"Note{f' on {name}' * (not is_one)}: {without_reading_options(text)}")
            found = _judged(given, time_limit)
        rows.append({"file": name, **found, "fault": (found["witness"] or {}).get("fault")})
    if not is_one:
        _show(rows, _COLUMNS, as_json)
    elif as_json:
        console.print_json(found)
    else:
        verdicts = ("Not valid", "Valid") if kind is KeptEdges else ("Wrong", "Right")
        console.say(f"{verdicts[found['ok']]}. {found['reason']}")
        if not found["ok"] and kind is not KeptEdges:
            console.say(f"Score: {found['score']:,} of {found['out_of']:,} {kind.unit}.")
    _finish(rows, _COLUMNS, output)


def _bytes(name: str) -> bytes:
    return sys.stdin.buffer.read() if name == "-" else file_bytes(name)


def _marked(sheets: Mapping[int, Sheet], name: str, encoding: str | None) -> list[dict[str, Any]]:
    try:
        return marks(sheets, name, decoded(_bytes(name), encoding))
    except GraphError as error:
        return [{"ok": False, "score": 0, "fault": "unreadable", "reason": str(error)}]


def _show(rows: list[dict[str, Any]], columns: tuple[str, ...], as_json: bool) -> None:
    if as_json:
        console.print_json(rows)
    else:
        console.print_table([{key: row.get(key) for key in columns} for row in rows])


def _finish(rows: list[dict[str, Any]], columns: tuple[str, ...], output: str | None) -> NoReturn:
    if output:
        table = Columns({key: column_of([row.get(key) for row in rows]) for key in columns})
        save(output, write_columns(table, "\t" if output.lower().endswith(".tsv") else ","))
    raise Exit(0 if all(row["ok"] for row in rows) else 1)


def _judged(answer: Answer, time_limit: float) -> dict[str, Any]:
    report: dict[str, Any] = {
        "ok": answer.ok,
        "grade": None,
        "reason": answer.reason,
        "witness": answer.witness(),
    }
    if isinstance(answer, KeptEdges) and answer.ok:
        work = partial(grading.grade, answer.graph, answer.verdict.kept, answer.task, time_limit)
        grade = console.with_progress("Grading", work)
        report.update(grade=grade.level, reason=f"{answer.reason} {grade.reason}")
        if grade.spare is not None:
            report["witness"] = {"spare": answer.graph.pairs(slice(grade.spare, grade.spare + 1))[0]}
    score = (
        (_GRADES.index(report["grade"]), len(_GRADES) - 1)
        if isinstance(answer, KeptEdges)
        else answer.score()
    )
    return report | dict(zip(("score", "out_of"), score, strict=True))
