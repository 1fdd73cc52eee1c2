"""Text without a format's mark is an edge list only if its rows are alike in shape. This says when they are not."""

import re
from collections.abc import Sequence

from twoec.errors import GraphError
from twoec.formats.lists import counted
from twoec.formats.readings import AmbiguousFile, Reading
from twoec.formats.tables.edgelist import Text
from twoec.formats.tables.rows import SAMPLE_ROWS, Quoted, Row, Split, is_numeric, is_word
from twoec.formats.text.source import Source

_EDGES = Reading("one edge a line", format="edgelist")
_LISTS = Reading("a vertex and its successors on each line", format="adjlist")
_COUNTED = Reading("edges under the numbers of vertices and edges", format="counted")


def check_edge_list(source: Source, is_named: bool) -> None:
    """`is_named` says that the suffix promises an edge list or a table, so that its rows may differ in length."""
    if counted.may_be_cut_short(source):
        raise AmbiguousFile("The first line may be an edge, or the size of the graph.", [_EDGES, _COUNTED])
    text = Text(source)
    _, header, body, _ = text.parts
    if header or not body:
        return
    if 2 * sum(_is_prose(row, len(body)) for row in body) >= len(body) or (
        not is_named and 4 * sum(len(row.cells) == 1 for row in body) >= 3 * len(body)
    ):
        raise GraphError(
            f"From line {body[0].line} on, this reads like prose, settings or an outline, and holds no graph. "
            "Write one edge a line, such as `a b`, with quotes round a label that has spaces; or use --format."
        )
    if not is_named and (cause := _doubt(body, is_whole=len(text.first) < SAMPLE_ROWS)):
        raise AmbiguousFile(cause, [_EDGES, _LISTS])


def _doubt(body: Sequence[Row], is_whole: bool) -> str:
    firsts = {row.cells[0] for row in body}
    is_keyed = len(firsts) == len(body) and not any(" " in label for label in firsts)
    for line, cells, split, _ in body:
        if is_keyed and split is Split.ARROWS and " " in cells[1] and firsts.intersection(cells[1].split()):
            return f"Line {line} may point to one vertex or to several."
    rows = [row for row in body if row.split is not Split.ARROWS and len(row.cells) > 1]
    ends = {cell for row in rows for cell in row.cells[:2]}
    further = {cell for row in rows for cell in row.cells[2:]}
    # Some rows may lack their weight, where weights cannot be taken for vertices.
    are_weights = all(map(is_numeric, further - {""})) and not (
        further & ends or "".join(further | ends).isdigit()
    )
    if not are_weights and (odd := next((row for row in rows if len(row.cells) != len(rows[0].cells)), None)):
        return (
            f"Line {odd.line} does not look like an edge beside line {rows[0].line}: they differ in length."
        )
    is_simple = all(len(set(row.cells)) == len(row.cells) for row in rows)
    is_closed = further and is_whole and is_keyed and is_simple and ends | further == firsts
    return "Each vertex has one line, and the further columns hold vertices too." if is_closed else ""


def _is_prose(row: Row, among: int) -> bool:
    first = row.cells[0]
    if re.match(r"[-*+•](?: |$)|\{", first) and type(first) is not Quoted:
        return True
    if row.split is Split.ARROWS or is_numeric(first) or any(type(cell) is Quoted for cell in row.cells):
        return False
    if first.endswith(":") or ": " in first[:12] or row.cell(1) == "=":
        return True
    words = sum(is_word(word) for cell in row.cells for word in cell.split())
    if re.search(r"[^\W\d]{2}[.!?]$", row.cells[-1]):
        return words > (2 if row.split is Split.WORDS else 4)
    return row.split is Split.WORDS and words > (2 if among == 1 else 3 if among == 2 else 5)
