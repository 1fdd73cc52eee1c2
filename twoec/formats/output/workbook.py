"""Writing Excel workbooks. A number is a number, and a text is never a formula.

openpyxl makes the workbook, with an empty sheet. The cells are then written straight into that sheet's XML, since
openpyxl would take ten times as long over them, and round each number to sixteen digits.
"""

import io
import math
import re
import zipfile
from typing import Any
from xml.sax.saxutils import escape

from twoec.errors import GraphError
from twoec.formats.labels import text_labels
from twoec.formats.output.table import Table, plain_values
from twoec.formats.text.limits import MAX_COLUMNS, MAX_SHEET_ROWS
from twoec.formats.text.wording import excerpt, reason_for
from twoec.graph import Digraph
from twoec.stopping import checked

MAX_CELL_LENGTH = 32_767
_EXACT_BELOW = 10**15
"""Excel keeps fifteen digits of a number, so a longer id is written as text."""
_TO_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_MARKED_AS_TEXT = re.compile(r"^[=+\-@'\s]|\s\Z|^(?:source|target)\Z")


def write_table(table: Table) -> bytes:
    from openpyxl import Workbook
    from openpyxl.utils import get_column_letter

    if len(table.items) >= MAX_SHEET_ROWS or len(table.columns) > MAX_COLUMNS:
        raise GraphError(
            f"A sheet holds {MAX_SHEET_ROWS - 1:,} rows of {MAX_COLUMNS:,} cells at most. Save it as CSV."
        )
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
    letters, rows = [get_column_letter(i + 1) for i in range(len(names))], []
    columns = ([name, *plain_values(column)] for name, column in table.columns.items())
    for line, values in enumerate(checked(zip(*columns, strict=True)), 1):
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
    return write_table(Table.of_edges(graph))
