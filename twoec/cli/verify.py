"""`twoec verify`: one answer in detail, or a row for each of a class's."""

import sys
from functools import partial
from typing import Annotated, Any

from typer import Argument, Exit, Option

from twoec.checking.defaults import GRADING_SECONDS
from twoec.checking.kinds.answer import Answer
from twoec.checking.kinds.subgraph import KeptEdges
from twoec.checking.kinds.table import find_kind
from twoec.checking.programs.program import ProgramError
from twoec.checking.reading import typed_answer
from twoec.checking.witnesses import grading
from twoec.cli import console
from twoec.cli.asking import RequestFor
from twoec.cli.input import Input
from twoec.cli.options import AnswerKind, AsJson, File, Problem, reading_another, without_reading_options
from twoec.cli.outputs import save
from twoec.errors import GraphError
from twoec.formats.output.delimited import write_columns
from twoec.formats.reading import file_bytes
from twoec.graph.columns import Columns, column_of
from twoec.problems.registry import find_problem
from twoec.solvers.request import Request

_COLUMNS = ("file", "ok", "grade", "fault", "reason")


def verify(
    *,
    file: File,
    answers: Annotated[
        list[str], Argument(metavar="ANSWER...", help="A file to check, or -. Several get a row each.")
    ],
    answer: AnswerKind = "subgraph",
    problem: Problem = None,
    time_limit: Annotated[
        float, Option(min=0, help="Seconds for finding out if a subgraph is minimal or optimal.")
    ] = GRADING_SECONDS,
    output: Annotated[str | None, Option("--output", "-o", help="Save the rows as .csv or .tsv.")] = None,
    request_for: RequestFor,
    source: Input,
    as_json: AsJson = False,
) -> None:
    """Check an answer, and name its fault. A subgraph is also graded. The reading options apply to FILE."""
    kind = find_kind(answer)
    if [file, *answers].count("-") > 1:
        raise GraphError("Only one of the files can come from standard input. Name a file for the other.")
    if output and not output.lower().endswith((".csv", ".tsv")):
        raise GraphError(f"The rows cannot be saved as {output}. End the name in .csv or .tsv.")
    graph = source.load(file)
    request = request_for(graph)
    if kind is not KeptEdges and request != Request():
        raise GraphError(
            f"--weight, --keep, --terminals and --each-scc are for a subgraph, not for {kind.name}."
        )
    task = request.task(graph, find_problem(problem or "B"))
    if kind is KeptEdges:
        task.check()
    rows = []
    found: dict[str, Any]
    for name in answers:
        try:
            data = sys.stdin.buffer.read() if name == "-" else file_bytes(name)
            with reading_another(name):
                given = typed_answer(kind, graph, task, data, name, source.encoding)
        except GraphError as error:
            if len(answers) == 1 and not isinstance(error, ProgramError):
                raise
            found = {"ok": False, "grade": None, "reason": str(error), "witness": {"fault": "unreadable"}}
        else:
            for text in given.notices:
                console.notice(f"Note{f' on {name}' * (len(answers) > 1)}: {without_reading_options(text)}")
            found = _judged(given, time_limit)
        rows.append({"file": name, **found, "fault": (found["witness"] or {}).get("fault")})
    if rows[1:] and as_json:
        console.print_json(rows)
    elif rows[1:]:
        console.print_table([{key: row[key] for key in _COLUMNS} for row in rows])
    elif as_json:
        console.print_json(found)
    else:
        verdicts = ("Not valid", "Valid") if kind is KeptEdges else ("Wrong", "Right")
        console.say(f"{verdicts[found['ok']]}. {found['reason']}")
    if output:
        columns = Columns({key: column_of([row[key] for row in rows]) for key in _COLUMNS})
        save(output, write_columns(columns, "\t" if output.lower().endswith(".tsv") else ","))
    raise Exit(0 if all(row["ok"] for row in rows) else 1)


def _judged(answer: Answer, time_limit: float) -> dict[str, Any]:
    report = {"ok": answer.ok, "grade": None, "reason": answer.reason, "witness": answer.witness()}
    if isinstance(answer, KeptEdges) and answer.ok:
        work = partial(grading.grade, answer.graph, answer.verdict.kept, answer.task, time_limit)
        grade = console.with_progress("Grading", work)
        report.update(grade=grade.level, reason=f"{answer.reason} {grade.reason}")
        if grade.spare is not None:
            report["witness"] = {"spare": answer.graph.pairs(slice(grade.spare, grade.spare + 1))[0]}
    return report
