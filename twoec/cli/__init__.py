"""The `twoec` command. Exit status 1 means a wrong answer, 2 bad input or a full disk, 130 Ctrl+C,
and 141 a closed pipe.

A command's module is imported only when it runs, so that no command waits for the modules of another.
"""

import io
import os
import sys
from contextlib import suppress
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

import twoec
from twoec.cli import console
from twoec.errors import GraphError

_SUMMARIES = {
    "app": "Open the app.",
    "analyze": "Count the strong bridges, blocks and components.",
    "solve": "Find a small spanning subgraph.",
    "compare": "Run several solvers and check each result.",
    "augment": "Find the cheapest edges to add.",
    "verify": "Check an answer, and name its fault.",
    "check": "Find the smallest graph on which your program is wrong.",
    "trace": "Print every stage of IST-B as JSON.",
    "walkthrough": "Write a lesson on the graph as one HTML file.",
    "worksheets": "Write seeded worksheets, with their answer keys.",
    "hunt": "Search for the small graph on which a solver does worst.",
    "bench": "Time the solvers, or measure the app.",
}
_SHARED_MODULES = {"compare": "solve", "walkthrough": "worksheets"}
"""Any other command is a function in the module of its own name."""


class _Commands(TyperGroup):
    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        """Swaps the command's placeholder, which has only its summary, for the real one."""
        from twoec.cli.command import typer_command

        name, _, rest = super().resolve_command(ctx, args)
        module = import_module(f"twoec.cli.{_SHARED_MODULES.get(args[0], name)}")
        return name, typer_command(getattr(module, args[0])), rest


cli = typer.Typer(
    cls=_Commands,
    help="See and solve 2-edge-connectivity problems in directed graphs.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _name, _summary in _SUMMARIES.items():
    cli.command(_name, help=_summary)(lambda: None)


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
