"""The options that say how a file is read, and the errors that ask the user for one."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from twoec.errors import GraphError

KeepParallel = bool | Literal["distinct"]
"""Whether repeated edges stay: all, none, or as `repeats.py` says."""


class Options(NamedTuple):
    """The arguments of `read_graph`, which describes them. None leaves one to the file."""

    keep_parallel: KeepParallel = "distinct"
    format: str | None = None
    encoding: str | None = None
    columns: tuple[str | int, str | int] | None = None
    header: bool | None = None
    direction: str | int | bool | None = None
    two_way: bool = False
    sheet: str | int | None = None


class Reading:
    """One way to read a file: what it is called, and the options that select it."""

    def __init__(self, what: str, **options: Any) -> None:
        self.what = what
        self.options: Mapping[str, Any] = options

    def applied_to(self, options: Options) -> Options:
        return options._replace(**self.options)

    def __str__(self) -> str:
        return f"{self.what} ({' '.join(_as_flag(name, value) for name, value in self.options.items())})"


def _as_flag(name: str, value: Any) -> str:
    """The commands count columns from 1."""
    if name == "columns":
        value = f"{value[0] + 1},{value[1] + 1}"
    elif name == "direction":
        value = "none" if value is False else value + 1
    flag = name.replace("_", "-")
    return f"--{flag}" if value is True else f"--no-{flag}" if value is False else f"--{flag} {value}"


class AmbiguousFile(GraphError):
    """The user has to choose among `readings`."""

    def __init__(self, cause: str, readings: Sequence[Reading]) -> None:
        super().__init__(f"{cause} Choose to read it as {' or '.join(map(str, readings))}.")
        self.cause, self.readings = cause, readings

    def __reduce__(self) -> tuple[type, tuple[str, Sequence[Reading]]]:
        return type(self), (self.cause, self.readings)


class VertexTable(GraphError):
    """The file has no edges. It describes the vertices of another file."""

    def __init__(self, what: str = "") -> None:
        super().__init__(
            what
            or "This is a table of vertices, with their names or coordinates, and has no edges. "
            "Open the file of edges first and then this one, or give it with --coordinates."
        )
