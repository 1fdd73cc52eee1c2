"""Text with one delimiter between its cells, which pyarrow splits a block at a time."""

import codecs
import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from twoec.errors import GraphError
from twoec.formats.cells import cells_of, matching
from twoec.formats.tables.rows import Grid, Row
from twoec.formats.text import limits
from twoec.formats.text.source import count_lines, offset_of_line
from twoec.stopping import checkpoint

FIRST_BLOCK_BYTES, BLOCK_BYTES = 1 << 12, 1 << 22
_LINE_END = re.compile(rb"\n|\r(?!\n)")
_FORMULA = re.compile(r"'*(?:\s*[=+\-@]|[\t\r]|\Z)")
_NEEDS_QUOTES = re.compile(r"""[",;|#%\x00-\x1f\ufeff]|^\s|\s\Z|(?<!:)//|^(?:source|target)\Z""")

Block = tuple[int, bytes]
"""The number of its first line, and some whole rows."""


def formula_safe(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running a cell, or from leaving it empty."""
    return "'" + text if _FORMULA.match(text) else text


def cell_for(label: str) -> str:
    label = formula_safe(label)
    return '"' + label.replace('"', '""') + '"' if _NEEDS_QUOTES.search(label) else label


def table_bytes(utf8: bytes) -> bytes:
    if re.search(rb"[\x00-\x08\x0e-\x1f]", utf8):
        raise GraphError(
            "A table cannot hold a control character in a label. Save the graph as an edge list."
        )
    # Without the mark, Excel reads the file in the local code page.
    return utf8 if utf8.isascii() else codecs.BOM_UTF8 + utf8


def label_for(cell: str) -> str:
    """Undo the apostrophe of `formula_safe`, and no other."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else cell


def blocks(utf8: bytes, line: int = 1, quotes: bool = False) -> Iterator[Block]:
    """From `line` on. With `quotes`, a cell may hold line ends. The first are short, as a header needs no more."""

    def line_end_after(offset: int) -> int:
        match = _LINE_END.search(utf8, offset)
        return match.end() if match else len(utf8)

    start, size, quotes = offset_of_line(utf8, line), FIRST_BLOCK_BYTES, quotes and b'"' in utf8
    while start < len(utf8):
        end = line_end_after(start + size)
        is_open = quotes and utf8.count(b'"', start, end) % 2 == 1
        while is_open and (closing := utf8.find(b'"', end)) >= 0:
            end = line_end_after(closing)
            is_open = utf8.count(b'"', closing, end) % 2 == 0
        block = utf8[start:end]
        yield line, block
        start, line, size = end, line + count_lines(block), min(4 * size, BLOCK_BYTES)
        limits.check_rows(line)


def split(block: Block, delimiter: str, width: int, quotes: bool = False) -> tuple[Grid, list[Any]]:
    """The rows that have `width` cells or none; and the others, each with its `number`, `text` and `actual_columns`."""
    import pyarrow as pa
    from pyarrow import csv

    checkpoint()
    limits.check_width(width)
    (line, text), names, others = block, list(map(str, range(width))), []

    def set_aside(row: Any) -> str:
        others.append(row._replace(number=row.number + line - 1))
        return "skip"

    reading = csv.ReadOptions(column_names=names, use_threads=False, block_size=len(text) + 1)
    parsing = csv.ParseOptions(delimiter=delimiter, quote_char=quotes and '"', newlines_in_values=quotes)
    parsing.ignore_empty_lines, parsing.invalid_row_handler = False, set_aside
    as_text = csv.ConvertOptions(column_types=dict.fromkeys(names, "string"), check_utf8=False)
    table = csv.read_csv(pa.BufferReader(text or b"\n"), reading, parsing, as_text)
    lines = np.arange(line, line + len(table) + len(others), dtype=np.int32)
    lines = np.delete(lines, [row.number - line for row in others]) if others else lines
    return Grid(lines, dict(enumerate(table.columns))), others


def padded(block: Block, delimiter: str, width: int, quotes: bool = False) -> tuple[Grid, dict[int, int]]:
    """All the rows, filled up to the widest; and by line, the number of cells of those that have not `width`."""
    grid, others = split(block, delimiter, width, quotes)
    if not others:
        return grid, {}
    widths = {row.number: row.actual_columns for row in others}
    widest = max(widths.values())
    limits.check_cells(widest * (len(others) + len(grid.lines)))
    text = "\n".join(row.text + delimiter * (widest - row.actual_columns) for row in others)
    rest, _ = split((0, text.encode()), delimiter, widest, quotes)
    return in_order(grid, rest._replace(lines=np.array(list(widths), np.int32))), widths


def in_order(*parts: Grid) -> Grid:
    grid = Grid.of_parts(parts)
    return grid.take(np.argsort(grid.lines, kind="stable"))


def rows(some: Iterable[Block], delimiter: str) -> Iterator[Row]:
    """The rows of a CSV or TSV file that are not empty."""
    for block in some:
        grid, widths = padded(tidied(block, delimiter), delimiter, 1, quotes=True)
        columns = (cells.to_pylist() for cells in grid.columns.values())
        for number, *cells in zip(grid.lines.tolist(), *columns, strict=True):
            if any(cells):
                yield Row(number, cells[: widths.get(number, 1)])


def tidied(block: Block, delimiter: str, has_header: bool = True) -> Block:
    """Without comments, and without the spaces round its cells, both of which pyarrow would take for labels.

    Under a header, a row such as `#x,#y` is as likely to hold labels as a comment, and stays.
    """
    (line, utf8), mark, quoted = block, rf"\x{ord(delimiter):02x}", r'"(?:[^"]|"")*"'
    if utf8.isascii() and not any(sign in utf8 for sign in b' \t"#%'.replace(delimiter.encode(), b"")):
        return block
    text, outer = utf8.decode(), rf'[^\s\pZ\x{{feff}}{mark}"'
    cell = rf"(?:{quoted}|{outer}#%](?:[^{mark}\r\n]*{outer}])?)?"
    if matching(cells_of([text]), rf"{cell}(?:[{mark}\r\n]{cell})*").all():
        return block
    space, edge = rf"(?:[^\S{mark}\r\n]|\ufeff)", rf"[^{mark}\r\n]"
    comment = rf"[#%](?:[ #%]|{edge}*+{mark}*+(?![^\r\n]))" if has_header else "[#%]"

    def tidy(match: re.Match[str]) -> str:
        if match["bare"] and match["bare"].startswith('"'):
            raise GraphError(
                f"Line {line + text.count(chr(10), 0, match.start())} has a quote that is not closed at the end of "
                'its cell. Close it, and write a quote inside a label as "".'
            )
        return match["quoted"] or (match["bare"] or "").strip()

    each_cell = (
        rf"(?<![^\r\n]){space}*+{comment}[^\r\n]*+"
        rf'|(?<!{edge}){space}*+(?:(?P<quoted>"(?:[^"]++|"")*+"){space}*+(?!{edge})|(?P<bare>{edge}*+))'
    )
    return line, re.sub(each_cell, tidy, text).encode()
