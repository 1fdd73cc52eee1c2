"""`twoec check`."""

import os
from dataclasses import replace
from functools import partial
from typing import Annotated

from typer import Argument, Exit, Option

from twoec.checking import search
from twoec.checking.programs.program import Program, shell_line
from twoec.checking.report import FaultReport
from twoec.checking.trials import CHECK_SECONDS, CHECK_TRIES, CHECK_VERTICES, CheckOptions
from twoec.cli import console
from twoec.cli.input import Input
from twoec.cli.options import AnswerKind, AsJson, Problem
from twoec.cli.outputs import save
from twoec.errors import GraphError
from twoec.formats import write_graph
from twoec.formats.registry import format_to_write
from twoec.formats.writing import is_page

_LONGEST_INLINE = 400
"""Characters of a failing input that still fit into a command line."""


def check(
    *,
    command: Annotated[str, Argument(metavar="COMMAND", help='In quotes: "./a.out" or "python3 mine.py".')],
    files: Annotated[
        list[str] | None, Argument(metavar="[FILE]...", help="Your own graphs, to try as well.")
    ] = None,
    answer: AnswerKind = "subgraph",
    problem: Problem = None,
    base: Annotated[int, Option(help="The number of the lowest vertex: 0 or 1.")] = 1,
    send_start: Annotated[bool, Option("--send-start", help="Send n m s, where s is the start.")] = False,
    ratio: Annotated[
        float | None, Option(help="A subgraph fails if it is over so many times the optimum.")
    ] = None,
    output: Annotated[
        list[str] | None,
        Option("--output", "-o", help="Save the failing input; or, as .html, its picture. Repeatable."),
    ] = None,
    seed: Annotated[int, Option(help="Another seed gives other graphs.")] = 0,
    time_limit: Annotated[float, Option(help="Seconds for the whole check.")] = CHECK_SECONDS,
    timeout: Annotated[
        float | None, Option(help="Seconds after which one run is a hang; by default about 5.")
    ] = None,
    tries: Annotated[int, Option(help="Stop after so many graphs without a fault.")] = CHECK_TRIES,
    vertices: Annotated[int, Option(help="The most vertices of a generated graph.")] = CHECK_VERTICES,
    source: Annotated[Input, "start", "coordinates"],
    as_json: AsJson = False,
) -> None:
    """Find the smallest graph on which your own program is wrong, and say why.

    The program reads "n m" and then m lines "u v" on standard input, and the lowest vertex is the start. The graph
    is strongly connected or, for dominators, decomposition, auxiliary and trees, any flow graph. It has parallel
    edges only with --keep-parallel, even if it is your own FILE.
    """
    # A program that is promised no parallel edges must not get a file's either. The reader says what it drops.
    parallel = bool(source.keep_parallel)
    options = CheckOptions(
        answer, problem or "B", base, ratio, parallel, seed, time_limit, timeout, tries, vertices, send_start
    )
    for name in (outputs := output or []):
        if name == "-":
            raise GraphError("The report goes to standard output, so -o must name a file.")
        _is_as_sent(name)  # refuses a format that is not written
    graphs = [replace(source, keep_parallel=parallel).load(file) for file in files or ()]
    report = console.with_progress("Checking", partial(search.check, command, graphs, options))
    again = {"repeat": _again(report, command, outputs)} if isinstance(report, FaultReport) else {}
    if as_json:
        console.print_json(report.data() | again)
    else:
        console.say(str(report))
        if again:
            print(console.printable(f"\nTo run it again:\n  {again['repeat']}"))
    if not isinstance(report, FaultReport):
        raise Exit(0 if report.ok else 2)
    if report.never_passed:
        console.notice(
            f"Note: It fails on the very first graph. It should read n m{' s' * send_start} (see --send-start), number "
            f"the vertices from {base} (see --base), and print {options.kind.form} (see --answer)."
        )
    for name in outputs:
        if is_page(name):
            report.save(name)
        elif _is_as_sent(name):
            save(name, report.input.encode())
        else:
            write_graph(report.graph, name)
        console.notice(f"Saved {name}.")
    if not outputs:
        console.notice("For a picture, add -o fault.html. To save the input, add -o fails.txt.")
    raise Exit(1)


def _is_as_sent(name: str) -> bool:
    """Whether the file gets the very text that the program read: unless its suffix names another format."""
    return not is_page(name) and format_to_write(name, None).name in ("edgelist", "counted")


def _again(report: FaultReport, command: str, outputs: list[str]) -> str:
    """The command line that runs the program on the failing graph."""
    command = Program(command).for_a_shell()
    if saved := [name for name in outputs if _is_as_sent(name) and not name.lower().endswith(".gz")]:
        return f"{command} < {shell_line([os.path.expanduser(saved[0])])}"
    if os.name == "nt" or len(report.input) > _LONGEST_INLINE:
        return f"{command} < fails.txt   (after checking again with -o fails.txt)"
    return shell_line(["printf", report.input.replace("\n", "\\n")]) + f" | {command}"
