"""Excel workbooks, through openpyxl: a sheet with a table, or with an adjacency matrix."""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import islice
from typing import Any
from xml.sax.saxutils import escape

from twoec.errors import GraphError
from twoec.formats.edges import RawEdges
from twoec.formats.labels import text_labels
from twoec.formats.output import table as output
from twoec.formats.tables import matrix
from twoec.formats.tables.column_names import Ends, certain_ends
from twoec.formats.tables.ends import found_ends
from twoec.formats.tables.header import divide
from twoec.formats.tables.rows import SAMPLE_ROWS, Grid, Row
from twoec.formats.tables.table import Table
from twoec.formats.text import limits
from twoec.formats.text.source import Source
from twoec.formats.text.wording import excerpt, reason_for
from twoec.graph import Digraph
from twoec.stopping import checked, reported

_MOST_SHEETS = 50
MAX_CELL_LENGTH = 32_767
_EXACT_BELOW = 10**15
"""Excel keeps fifteen digits of a number, so a longer id is written as text."""
_TO_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_MARKED_AS_TEXT = re.compile(r"^[=+\-@'\s]|\s\Z|^(?:source|target)\Z")


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except (GraphError, MemoryError):
        raise
    except Exception:
        # A damaged workbook can raise nearly anything, from the zip, the XML or a reference that leads nowhere.
        raise GraphError(
            "This workbook is damaged, or is not an .xlsx file. Open it and save it again, or save the sheet as CSV."
        ) from None


def _sheets(data: bytes) -> list[Any]:
    """openpyxl cannot be stopped within a row or a list of styles, so the parts are measured first."""
    import openpyxl

    with _reading(), zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
        limits.check_workbook(len(data), sum(part.file_size for part in archive.infolist()))
        for part in archive.infolist():
            xml = archive.open(part).read(part.file_size)
            if b"<!DOCTYPE" in xml:
                raise ValueError("a DOCTYPE could define entities")
            has_cells = b"sheetData" in xml[:10_000] or b"sst" in xml[:200]
            limits.check_settings(xml.count(b"<") - has_cells * len(xml) // 6)  # a filled cell is longer
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        return list(book.worksheets[:_MOST_SHEETS])


def _text(cell: Any) -> str:
    if (value := cell.value) is None:
        return ""
    if isinstance(value, str):
        text = re.sub("_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), value)
        return text if text == text.strip() or cell.style_array.quotePrefix else text.strip()
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float) and value % 1 == 0 and abs(value) < 1 << 63:
        # The format 000 shows 7 as 007.
        return str(int(value)).zfill(len(cell.number_format) * (not cell.number_format.strip("0")))
    return str(value).removesuffix(" 00:00:00")


def rows(sheet: Any) -> Iterator[Row]:
    """The rows that are not empty, each as wide as the widest so far."""
    width = area = 0
    with _reading():
        sheet.reset_dimensions()  # which some programs get wrong
        for line, row in enumerate(sheet.iter_rows(), 1):
            limits.check_sheet(line, len(row), area := area + len(row))
            cells = list(map(_text, row))
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                width = max(width, len(cells))
                yield Row(line, cells + [""] * (width - len(cells)))


def _widened(some: list[Row]) -> list[Row]:
    return [row._replace(cells=row.cells + [""] * (len(some[-1].cells) - len(row.cells))) for row in some]


def _likelihood(table: Table, first: list[Row]) -> int:
    """How surely a sheet holds the graph: by its header or as a matrix, by its title, or by its rows alone."""
    with suppress(GraphError):
        if matrix.is_matrix(first):
            return 3
        ends = found_ends(table.parts)
        if ends is None or certain_ends(table.parts.names):
            return 3
        return 2 if "edge" in str(table.sheet).lower() or table.parts.header else 1
    return 0


def _chosen(source: Source, likelihood: Callable[[Table, list[Row]], int]) -> tuple[Table, list[Row], Any]:
    sheets, found = _sheets(source.data), []
    titles = [sheet.title for sheet in sheets]
    for sheet in sheets:
        first = _widened(list(islice(rows(sheet), SAMPLE_ROWS)))
        parts = divide(first, source.options)
        body = partial(_body, sheet, parts.body[0].line if parts.body else limits.MAX_SHEET_ROWS + 1)
        found.append((Table(parts, body, row_name="Row", sheets=titles, sheet=sheet.title), first, sheet))
    if not any(first for _, first, _ in found):
        raise GraphError(
            "The workbook is empty. Put one edge in each row, under the headings source and target."
        )
    ranks = [likelihood(table, first) if first else -1 for table, first, _ in found]
    likeliest = [i for i, rank in enumerate(ranks) if rank == max(ranks)]
    chosen = found[source.chosen_part(titles, likeliest, "sheet")]
    if (filled := sum(rank >= 0 for rank in ranks)) > 1:
        source.notices.append(f"The workbook has {filled} sheets; {excerpt(chosen[2].title)} was read.")
    return chosen


def _body(sheet: Any, first_line: int, _: Ends | None) -> Grid:
    return Grid.of_rows(row for row in rows(sheet) if row.line >= first_line)


def table(source: Source, likelihood: Callable[[Table, list[Row]], int] = _likelihood) -> Table:
    return _chosen(source, likelihood)[0]


def read(source: Source) -> RawEdges:
    chosen, first, sheet = _chosen(source, _likelihood)
    if not source.options.columns and matrix.is_matrix(first):
        return matrix.from_rows(_widened(list(rows(sheet))), source.notices)
    return chosen.edges(source)


def write_table(table: output.Table) -> bytes:
    """A number is a number, and a text is never a formula.

    openpyxl makes the workbook, with an empty sheet. The cells are then written straight into that sheet's XML, since
    openpyxl would take ten times as long over them, and round each number to sixteen digits.
    """
    from openpyxl import Workbook, utils

    if len(table.items) >= limits.MAX_SHEET_ROWS or len(table.columns) > limits.MAX_COLUMNS:
        size = f"{limits.MAX_SHEET_ROWS - 1:,} rows of {limits.MAX_COLUMNS:,} cells"
        raise GraphError(f"A sheet holds {size} at most. Save it as CSV.")
    book, names = Workbook(), list(table.columns)
    book.active.title = "Vertices" if table.of_vertices else "Edges"
    # The first cell gives the workbook its style number 1, and the last one gives the sheet its size.
    book.active.cell(1, 1).quotePrefix = True
    book.active.cell(len(table.items) + 1, len(names), 0)
    try:
        book.save(empty := io.BytesIO())
    except OSError as error:
        cause = f"Cannot make the workbook: {reason_for(error)}"
        raise GraphError(f"{cause}. Make room for temporary files.") from None
    letters, rows = [utils.get_column_letter(i + 1) for i in range(len(names))], []
    columns = ([name, *output.plain_values(column)] for name, column in table.columns.items())
    for line, values in enumerate(reported(zip(*columns, strict=True), len(table.items) + 1, "Row"), 1):
        filled = (each for each in zip(letters, names, values, strict=True) if each[2] is not None)
        cells = (f'<c r="{letter}{line}"{_content(value, name, line)}</c>' for letter, name, value in filled)
        rows.append(f'<row r="{line}">{"".join(cells)}</row>'.encode())
    stream = io.BytesIO()
    with zipfile.ZipFile(empty) as old, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as new:
        for part in old.namelist():
            around = re.split(rb"(?s)(?<=<sheetData>).*(?=</sheetData>)", old.read(part))
            with new.open(part, "w") as file:
                file.writelines(checked([around[0], *rows, around[1]] if around[1:] else around))
    return stream.getvalue()


def _content(value: Any, column: str, line: int) -> str:
    """A cell's XML, from its type on."""
    if isinstance(value, bool):
        return f' t="b"><v>{value:d}</v>'
    if isinstance(value, int | float) and abs(value) < (_EXACT_BELOW if isinstance(value, int) else math.inf):
        return f"><v>{value}</v>"
    text = _TO_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", str(value))
    if len(text) > MAX_CELL_LENGTH:
        raise GraphError(
            f"A cell holds {MAX_CELL_LENGTH:,} characters at most, and one in the column {excerpt(column)} "
            "has more. Save it as CSV."
        )
    style = ' s="1"' if line > 1 and _MARKED_AS_TEXT.search(str(value)) else ""
    return f'{style} t="inlineStr"><is><t xml:space="preserve">{escape(text)}</t></is>'


def write(graph: Digraph) -> bytes:
    if "" in text_labels(graph):
        raise GraphError("A sheet cannot hold an empty label. Rename that vertex, or save the graph as CSV.")
    return write_table(output.Table.of_edges(graph))
