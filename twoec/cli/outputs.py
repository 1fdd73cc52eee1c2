"""What every command's -o must pass before any work starts, so that no file and no result is lost."""

import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from twoec.cli.own import files_in
from twoec.errors import GraphError

_FILES = ("file", "files", "answers", "candidates", "keep", "terminals", "coordinates")
_PROGRAMS = ("command", "own")
"""The parameters, of any command, that may name a file to read or a program to run."""


def require_safe(parameters: Mapping[str, Any], is_named: bool, is_folder: bool) -> None:
    """`is_named` is false if the output is the command's default."""
    from twoec.formats.writing import require_writable

    for output in _values(parameters, "output"):
        if output == "-":
            continue
        if not is_named and os.path.lexists(output):
            raise GraphError(
                f"{output} exists already. Choose another name with -o, or this one to replace it."
            )
        if any(_is_same_file(read, output) for read in _inputs(parameters)):
            raise GraphError(f"{output} is an input, and would be overwritten. Choose another name for -o.")
        if not is_folder:
            require_writable(output)


def _values(parameters: Mapping[str, Any], *names: str) -> Iterator[str]:
    for value in map(parameters.get, names):
        yield from [value] if isinstance(value, str) else value or ()


def _inputs(parameters: Mapping[str, Any]) -> Iterator[str]:
    yield from _values(parameters, *_FILES)
    for program in _values(parameters, *_PROGRAMS):
        for name in files_in(program):
            yield from (name, shutil.which(name) or name)


def _is_same_file(read: str, output: str) -> bool:
    """Standard input, which is "-", may come from a file too."""
    read, output = map(os.path.expanduser, (read, output))
    with suppress(OSError, ValueError):
        return os.path.isfile(output) and os.path.samefile(0 if read == "-" else read, output)
    return False
