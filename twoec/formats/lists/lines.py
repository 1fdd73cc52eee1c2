"""Lines as lists of words, for the formats that need no quoting."""

from collections.abc import Iterator, Sequence

import numpy as np

from twoec.errors import GraphError
from twoec.formats.edges import RawEdges
from twoec.formats.text import limits
from twoec.formats.text.source import Source, count_lines, numbered_lines
from twoec.formats.text.wording import excerpt
from twoec.formats.values import typed_column
from twoec.graph import Columns

_OPENING_LINES = 200
_IS_IN_WORD = bytes(byte not in b" \t\r\n,;:|=->()[]{}" for byte in range(256))


def texts(source: Source, comment_marks: str = "#%") -> Iterator[tuple[int, str]]:
    """The numbered lines that are neither empty nor comments."""
    for number, line in numbered_lines(source.utf8):
        if (text := line.strip()) and text[0] not in comment_marks:
            yield number, text


def opening(source: Source) -> tuple[Source, bool]:
    """The first lines, in which a mark is looked for; and whether they are the whole file."""
    lines = source.head.splitlines(keepends=True)
    is_whole = len(lines) <= _OPENING_LINES and len(source.head.encode()) == len(source.utf8)
    return source.holding("".join(lines if is_whole else lines[:-1][:_OPENING_LINES]).encode()), is_whole


def check_words(source: Source) -> None:
    """Refuse lists of successors by their number of words, before any time is spent on parsing them."""
    in_word = np.frombuffer(source.utf8.translate(_IS_IN_WORD), np.bool_)
    limits.check_words(int(np.count_nonzero(in_word[1:] > in_word[:-1])) - 2 * count_lines(source.utf8))


def with_column(edges: RawEdges, name: str, cells: Sequence[str | None]) -> RawEdges:
    """With a column that has one cell for each edge, unless all of them are blank."""
    return edges._replace(edge_columns=Columns({name: typed_column(cells)})) if any(cells) else edges


def is_count(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) < 19


def misfit(number: int, text: str, wanted: str) -> GraphError:
    return GraphError(
        f"Line {number} should be {wanted}, not {excerpt(text)}. Correct it, or choose another format."
    )
