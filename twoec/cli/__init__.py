"""The `twoec` command. Exit status 1 means a wrong answer, 2 bad input or a full disk, 130 Ctrl+C,
and 141 a closed pipe.

A command imports what it needs when it runs, so that none waits for the modules of another.
"""

import io
import os
import sys
from contextlib import nullcontext, suppress
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperOption

import twoec
from twoec.cli import (
    analyze,
    augment,
    bench,
    check,
    console,
    hunt,
    outputs,
    showing,
    solve,
    verify,
    worksheets,
)
from twoec.errors import GraphError, only_the_largest


class _Command(TyperCommand):
    def format_help(self, ctx: Any, formatter: Any) -> None:
        """Only now are the lists of formats and solvers worth loading."""
        from twoec.formats import READABLE
        from twoec.problems.registry import ALGORITHMS, problem_choices

        # A variant, such as hybrid-aux, is left to the manual.
        algorithms = ", ".join(name for name in ALGORITHMS if "-" not in name)
        lists = {"formats": ", ".join(READABLE), "algorithms": algorithms, "problems": problem_choices()}
        for option in self.params:
            if isinstance(option, TyperOption) and option.help:
                option.help = option.help.format(**lists)
        super().format_help(ctx, formatter)

    def invoke(self, ctx: Any) -> Any:
        if ctx.params.get("output") is not None:
            is_named = ctx.get_parameter_source("output").name != "DEFAULT"
            is_folder = any(option.metavar == "FOLDER" for option in self.params)
            outputs.require_safe(ctx.params, is_named, is_folder)
        with nullcontext() if "each_scc" in ctx.params else only_the_largest():
            return super().invoke(ctx)


cli = typer.Typer(
    help="See and solve 2-edge-connectivity problems in directed graphs.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    showing.app,
    analyze.analyze,
    solve.solve,
    solve.compare,
    augment.augment,
    verify.verify,
    check.check,
    showing.walkthrough,
    worksheets.worksheets,
    hunt.hunt,
    bench.bench,
):
    cli.command(cls=_Command)(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"twoec {twoec.__version__}")
        raise typer.Exit


@cli.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    """What goes before a command's name."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    status = _run()
    highs = sys.modules.get("twoec.solvers.exact.highs")
    if highs and highs.is_still_running():
        os._exit(status)
    sys.exit(status)


def _run() -> int:
    """Runs the command, and turns the way it ended into the exit status."""
    status, complaint = 0, ""
    try:
        try:
            cli(prog_name="twoec")
        finally:
            print(end="", flush=True)
    except KeyboardInterrupt:
        status = 130
    except (SystemExit, GraphError, MemoryError, OSError) as ending:
        status, complaint = _outcome(ending)
    with suppress(OSError):
        if complaint:
            console.notice(f"Error: {complaint}")
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            # Otherwise Python tries the same bytes again as it exits, and prints that failure.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    return 130 if console.was_interrupted() else status


def _outcome(ending: BaseException) -> tuple[int, str]:
    """The exit status, and what is left to say."""
    # Typer answers a closed pipe with SystemExit(1), and a writer of files with a GraphError.
    if isinstance(ending, BrokenPipeError) or isinstance(ending.__context__, BrokenPipeError):
        return 141, ""
    if isinstance(ending, SystemExit):
        return int(ending.code or 0), ""
    if isinstance(ending, MemoryError):
        return 2, "The computer ran out of memory. Try a smaller graph or a faster solver."
    if isinstance(ending, OSError):
        return 2, f"{ending.strerror or ending}: {ending.filename or 'the output is not complete'}."
    return 2, str(ending)
