"""Where a command writes, and the checks of -o before any work starts, so that no file and no result is lost."""

import glob
import inspect
import os
import shutil
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from typer import Option

from twoec.cli import console
from twoec.cli.own import files_in
from twoec.errors import GraphError
from twoec.formats.registry import format_to_write
from twoec.formats.writing import loss_notice, require_writable, write_file
from twoec.graph import Digraph
from twoec.graph.changes import without_isolated
from twoec.stopping import watching

_FILES = ("file", "files", "answers", "candidates", "keep", "terminals", "coordinates")
_PROGRAMS = ("command", "own")
"""The parameters, of any command, that may name a file to read or a program to run."""


@dataclass(frozen=True)
class Destination:
    """The options of a command whose result is a graph."""

    output: Annotated[
        str, Option("--output", "-o", help="Its suffix picks the format.", show_default=False)
    ] = "-"
    output_format: Annotated[str | None, Option(help="Write in this format, whatever the name.")] = None

    @property
    def is_file(self) -> bool:
        return self.output != "-"

    def require_fit(self, graph: Digraph) -> None:
        """Writing one edge shows, before the work, a format that is never written or that needs places."""
        chosen = format_to_write(self.output, self.output_format)
        if graph.m:
            chosen.write(without_isolated(graph.subgraph(np.arange(1))))

    def write(self, graph: Digraph) -> None:
        """A file or a named format comes with a notice of what it leaves out. Otherwise only pairs are printed."""
        chosen = format_to_write(self.output, self.output_format)
        is_chosen = self != Destination()
        written = graph if is_chosen or not graph.m else without_isolated(graph)
        save(self.output, with_writing_shown(lambda: chosen.write(written)))
        if is_chosen and (lost := loss_notice(graph, chosen)):
            console.notice(f"Note: {lost}")


def with_writing_shown(write: Callable[[], bytes]) -> bytes:
    """A first Ctrl+C does not stop it, since the result of the work would be lost."""

    def work(control: Any) -> bytes:
        with watching(lambda: False, control.report):
            return write()

    return console.with_progress("Writing", work)


def save(path: str, data: bytes) -> None:
    if path == "-":
        sys.stdout.buffer.write(data)
        sys.stdout.flush()
    else:
        write_file(path, data)


def files_of(name: str) -> list[str]:
    """The files in a folder and below, without hidden ones. Any other name stands for itself."""
    if not os.path.isdir(name):
        return [name]
    if files := sorted(
        filter(os.path.isfile, glob.glob(os.path.join(glob.escape(name), "**"), recursive=True))
    ):
        return files
    raise GraphError(f"The folder {name} has no files. Check its name.")


def require_safe(ctx: Any) -> None:
    """Raises GraphError unless each -o of the command can be written without harm."""
    for output in _values(ctx.params, "output"):
        if output == "-":
            continue
        if ctx.get_parameter_source("output").name == "DEFAULT" and os.path.lexists(output):
            raise GraphError(
                f"{output} exists already. Choose another name with -o, or this one to replace it."
            )
        if os.path.isfile(real := os.path.realpath(os.path.expanduser(output))):
            is_input = any(_is_same_file(read, real) for read in _inputs(ctx.params))
            # A user's solver may import any module, at any moment of its run, and no command's result is one.
            if is_input or inspect.getmodulename(real):
                what = "an input" if is_input else "a Python module"
                raise GraphError(f"{output} is {what}, and would be overwritten. Choose another name for -o.")
        if not any(option.metavar == "FOLDER" for option in ctx.command.params):
            require_writable(output)


def _values(parameters: Mapping[str, Any], *names: str) -> Iterator[str]:
    for value in map(parameters.get, names):
        yield from [value] if isinstance(value, str) else value or ()


def _inputs(parameters: Mapping[str, Any]) -> Iterator[str]:
    yield from _values(parameters, *_FILES)
    for name in _values(parameters, "answers"):
        yield from files_of(name)
    for program in _values(parameters, *_PROGRAMS):
        for name in files_in(program):
            yield from (name, shutil.which(name) or name)


def _is_same_file(read: str, output: str) -> bool:
    """Standard input, which is "-", may come from a file too."""
    with suppress(OSError, ValueError):
        return os.path.samefile(0 if read == "-" else os.path.expanduser(read), output)
    return False
