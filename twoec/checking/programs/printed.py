"""The lines that a program prints. Blank lines, comments, punctuation and a leading count do not matter."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from twoec.checking.programs.failure import ProgramError
from twoec.formats.text.wording import counted, excerpt
from twoec.graph import Arcs

_PUNCTUATION = re.compile(r"->|[→,;:(){}\[\]\"'\ufeff]")
_BETWEEN_BRACKETS = re.compile(r"(?<=[)\]}])[\s,;]*(?=[(\[{])")
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")


class Row(NamedTuple):
    line: int
    text: str
    words: list[str]

    def unreadable(self, complaint: str) -> ProgramError:
        return ProgramError(f"Line {self.line} is {excerpt(self.text)}, but {complaint}.")


def items_of(line: str) -> list[list[str]]:
    """The words of a line. A printed list of pairs or sets, or a printed dict, has several items on one line."""
    line = line.partition("#")[0].strip()
    is_dict = line.startswith("{") and ":" in line
    items = line.split(",") if is_dict else _BETWEEN_BRACKETS.split(line)
    return [words for item in items if (words := _PUNCTUATION.sub(" ", item).split())]


def rows_of(text: str, items: Callable[[str], list[list[str]]] = items_of) -> list[Row]:
    lines = enumerate(text.splitlines(), 1)
    return [Row(number, line, words) for number, line in lines for words in items(line)]


def integer(word: str) -> int | None:
    return int(word) if _INTEGER.fullmatch(word) else None


def without_count(rows: Sequence[Row]) -> Sequence[Row]:
    """Without a first line that is one number."""
    is_count = rows and len(rows[0].words) == 1 and integer(rows[0].words[0]) is not None
    return rows[1:] if is_count else rows


def may_open_with_size(rows: Sequence[Row], arcs: Arcs) -> bool:
    """Whether the first line could be `n m`, of the answer or of the graph. It could also be a pair."""
    sizes = [arcs.n, len(rows) - 1], [arcs.n, arcs.m]
    return bool(rows) and list(map(integer, rows[0].words)) in sizes


def numbered_pairs(text: str, arcs: Arcs, base: int) -> list[tuple[int, int]]:
    """The lines `u v` as vertices of `arcs`, from 0. A first line that could be `n m` or an edge is an edge."""
    rows = without_count(rows_of(text))
    if may_open_with_size(rows, arcs):
        u, v = (int(word) - base for word in rows[0].words)
        if u == v or not ((arcs.tail == u) & (arcs.head == v)).any():
            rows = rows[1:]
    pairs = []
    for row in rows:
        if len(row.words) != 2:
            raise row.unreadable(f"it should have two vertices, not {counted(len(row.words), 'word')}")
        ends = [number - base for number in map(integer, row.words) if number is not None]
        if len(ends) < 2 or not 0 <= min(ends) <= max(ends) < arcs.n:
            raise row.unreadable(f"the vertices are numbered from {base} to {arcs.n - 1 + base}")
        pairs.append((ends[0], ends[1]))
    return pairs
