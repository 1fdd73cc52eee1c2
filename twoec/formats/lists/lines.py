"""Lines as lists of words, for the formats that need no quoting."""

from collections.abc import Iterator

from twoec.errors import GraphError
from twoec.formats.text.source import Source, numbered_lines
from twoec.formats.text.wording import excerpt


def texts(source: Source, comment_marks: str = "#%") -> Iterator[tuple[int, str]]:
    """The numbered lines that are neither empty nor comments."""
    for number, line in numbered_lines(source.utf8):
        if (text := line.strip()) and text[0] not in comment_marks:
            yield number, text


def is_count(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) < 19


def misfit(number: int, text: str, wanted: str) -> GraphError:
    return GraphError(
        f"Line {number} should be {wanted}, not {excerpt(text)}. Correct it, or choose another format."
    )
