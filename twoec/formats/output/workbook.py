"""Writing Excel workbooks. A number is a number, and a text is never a formula."""

import io
import math
import re
from contextlib import suppress
from typing import Any

from twoec.errors import GraphError
from twoec.formats.labels import text_labels
from twoec.formats.output.table import Table, plain_values
from twoec.formats.paths import reason_for
from twoec.formats.text.wording import excerpt
from twoec.graph import Digraph
from twoec.stopping import Stopped, checkpoint

MAX_ROWS, MAX_COLUMNS = 1_048_576, 16_384
MAX_CELL_LENGTH = 32_767
_EXACT_BELOW = 10**15
"""Excel keeps fifteen digits of a number, so a longer id is written as text."""
_TO_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_MARKED_AS_TEXT = re.compile(r"^[=+\-@'\s]|\s\Z|^(?:source|target)\Z")


def write_table(table: Table) -> bytes:
    from openpyxl import Workbook, cell

    if len(table.items) >= MAX_ROWS or len(table.columns) > MAX_COLUMNS:
        raise GraphError(
            f"A sheet holds {MAX_ROWS - 1:,} rows of {MAX_COLUMNS:,} cells at most. Save it as CSV."
        )
    columns = [[name, *plain_values(column)] for name, column in table.columns.items()]
    # openpyxl cannot abandon a sheet that it has begun, so every text is checked first.
    for values in columns:
        if any(isinstance(value, str) and len(_escaped(value)) > MAX_CELL_LENGTH for value in values):
            raise GraphError(
                f"A cell holds {MAX_CELL_LENGTH:,} characters at most, and one in the column "
                f"{excerpt(values[0])} has more. Save it as CSV."
            )
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Vertices" if table.of_vertices else "Edges")

    def cell_for(value: Any, is_header: bool) -> Any:
        if value is None or isinstance(value, bool):
            return value
        is_number = (
            math.isfinite(value)
            if isinstance(value, float)
            else isinstance(value, int) and abs(value) < _EXACT_BELOW
        )
        # A number goes in as its text too, because openpyxl would round it to sixteen digits.
        made = cell.WriteOnlyCell(sheet, _escaped(str(value)))
        made.data_type = "n" if is_number else "s"
        if not is_number and not is_header and _MARKED_AS_TEXT.search(str(value)):
            made.quotePrefix = True
        return made

    try:
        try:
            for line, row in enumerate(zip(*columns, strict=True)):
                checkpoint()
                sheet.append([cell_for(value, not line) for value in row])
        except Stopped:
            book.save(io.BytesIO())  # this deletes openpyxl's temporary file
            raise
        book.save(stream := io.BytesIO())
    except OSError as error:
        # A sheet that is left open would print its own failure when it is collected.
        with suppress(Exception):
            sheet.close()
        raise GraphError(
            f"Cannot make the workbook: {reason_for(error)}. Make room for temporary files."
        ) from None
    return stream.getvalue()


def _escaped(text: str) -> str:
    return _TO_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def write(graph: Digraph) -> bytes:
    if "" in text_labels(graph):
        raise GraphError("A sheet cannot hold an empty label. Rename that vertex, or save the graph as CSV.")
    return write_table(Table.of_edges(graph))
