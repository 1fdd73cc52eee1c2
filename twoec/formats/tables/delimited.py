"""The syntax of CSV and TSV.

The csv module does not say which cells were quoted. That decides here whether spaces are padding, and
whether `#` starts a comment.
"""

import codecs
import re
from collections.abc import Iterable, Iterator

from twoec.errors import GraphError
from twoec.formats.tables.rows import Quoted, Row
from twoec.formats.text import limits
from twoec.formats.text.wording import LineNotices

_FORMULA = re.compile(r"'*(?:\s*[=+\-@]|[\t\r]|\Z)")
_NEEDS_QUOTES = re.compile(r"""[",;|#%\x00-\x1f\ufeff]|^\s|\s\Z|(?<!:)//|^(?:source|target)\Z""")
_TRAILING_COMMENT = re.compile(r"\s#\s|(?<=\d)\s+#")


def formula_safe(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running a cell, or from leaving it empty."""
    return "'" + text if _FORMULA.match(text) else text


def cell_for(label: str) -> str:
    label = formula_safe(label)
    return '"' + label.replace('"', '""') + '"' if _NEEDS_QUOTES.search(label) else label


def table_bytes(utf8: bytes) -> bytes:
    if b"\0" in utf8:
        raise GraphError("A table cannot hold a label with a NUL character. Save the graph as an edge list.")
    # Without the mark, Excel reads the file in the local code page.
    return utf8 if utf8.isascii() else codecs.BOM_UTF8 + utf8


def label_for(cell: str) -> str:
    """Undo the apostrophe of `formula_safe`, and no other."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else cell


class DelimitedSyntax:
    """Rows with one fixed delimiter, where a quoted cell may span lines."""

    def __init__(self, separator: str) -> None:
        self.separator = separator
        self.header_line: int | None = None
        """Below a header, `#` is as likely to belong to a label as to start a comment."""
        self.remarks = LineNotices()
        mark = re.escape(separator)
        padding = rf"[^\S{mark}\r\n]*+"
        self._quoted = re.compile(rf'{padding}"((?:[^"]++|"")*+)"{padding}(?={mark}|[\r\n]|\Z)')
        self._bare = re.compile(rf'{padding}(?:"[^"{mark}\r\n]*+"(?!")|(?!"))[^{mark}\r\n]*+')
        self._unclosed = re.compile(rf'{padding}"(?:[^"]++|"")*+\Z')

    def rows(self, lines: Iterable[tuple[int, str]]) -> Iterator[Row]:
        lines = iter(lines)
        for number, line in lines:
            line = line.lstrip("\ufeff")
            if ("#" in line or "%" in line) and not (line := self._uncommented(number, line)):
                continue
            if '"' in line:
                cells = self._split_quoted(number, line, lines)
            else:
                cells = list(map(str.strip, line.split(self.separator)))
            if any(cells):
                yield Row(number, cells)

    def _uncommented(self, number: int, line: str) -> str:
        below_header = self.header_line is not None and number > self.header_line
        text = line.lstrip(" ")
        if text.startswith(("#", "%")):
            could_be_row = self.separator in text.rstrip(self.separator + "\r\n") and text[1] not in " #%"
            if could_be_row and below_header:
                self.remarks.add(number, f"starts with {text[0]}, but was read as an edge and not a comment")
                return line
            if could_be_row:
                self.remarks.add(number, f"starts with {text[0]} and was skipped as a comment")
            return ""
        if not below_header and (comment := _TRAILING_COMMENT.search(line)):
            before = line[: comment.start()]
            if self.separator in before and before.count('"') % 2 == 0:
                return before
        return line

    def _split_quoted(self, number: int, text: str, following: Iterator[tuple[int, str]]) -> list[str]:
        cells: list[str] = []
        position = 0
        while True:
            if match := self._quoted.match(text, position):
                cells.append(Quoted(match[1].replace('""', '"')))
            elif match := self._bare.match(text, position):
                cells.append(match[0].strip())
            elif self._unclosed.match(text, position) and (more := _through_closing_quote(following)):
                text, position = text[position:] + more, 0
                continue
            else:
                raise GraphError(
                    f"Line {number} has a quote that is not closed at the end of its cell. "
                    'Close it, and write a quote inside a label as "".'
                )
            if not text.startswith(self.separator, match.end()):
                return cells
            position = match.end() + 1


def _through_closing_quote(lines: Iterator[tuple[int, str]]) -> str:
    taken = []
    length = 0
    for _, line in lines:
        taken.append(line)
        length += len(line)
        if '"' in line.replace('""', ""):
            return "".join(taken)
        if length > limits.MAX_LINE_LENGTH:
            break
    return ""
