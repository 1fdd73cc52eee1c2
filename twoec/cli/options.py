"""The arguments and options that several commands share. Those for reading a graph are in `input`."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

from typer import Argument, Option

from twoec.checking.kinds.table import KINDS
from twoec.errors import GraphError
from twoec.problems.registry import problem_choices

File = Annotated[str, Argument(metavar="FILE", help="A graph file, or - for standard input.")]
Seed = Annotated[int | None, Option(help="Shuffle the order of the edges.")]
TimeLimit = Annotated[float | None, Option(help="Seconds, after which a solver returns what it has.")]
AsJson = Annotated[bool, Option("--json", help="Print JSON.")]
Problem = Annotated[str | None, Option(help=f"One of: {problem_choices()}. By default B.")]
AnswerKind = Annotated[
    str, Option("--answer", help=f"What is given: {', '.join(KINDS)}; for check, also property.")
]
Algorithms = Annotated[list[str] | None, Option("--algorithm", "-a", help="Repeat it, or use commas.")]
_READING_OPTION = re.compile(
    r"--(?:format|columns|(?:no-)?header|direction|sheet|encoding|coordinates|keep-parallel)\b"
)


def without_reading_options(text: str) -> str:
    """The text without the sentences that advise a reading option, since those options apply only to FILE."""
    return " ".join(each for each in re.split(r"(?<=\.) ", text) if not _READING_OPTION.search(each))


@contextmanager
def reading_another(name: str) -> Iterator[None]:
    """Rewords an error in reading a file of edges other than FILE, for which no reading option would help."""
    try:
        yield
    except GraphError as error:
        if not _READING_OPTION.search(str(error)):
            raise
        cause = f"Cannot tell how to read {name}. {without_reading_options(str(error))}".strip()
        raise GraphError(
            f"{cause} Save it as a UTF-8 .csv file with the header source,target and one edge a row."
        ) from None


def listed(algorithms: list[str] | None) -> list[str]:
    return [name.strip() for names in algorithms or () for name in names.split(",") if name.strip()]
