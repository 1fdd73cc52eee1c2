"""Text without a format's mark is an edge list only if its rows are alike in shape. This says when they are not."""

import re
from collections.abc import Sequence

from twoec.formats.lists import counted
from twoec.formats.tables.edgelist import Text
from twoec.formats.tables.rows import SAMPLE_ROWS, Quoted, Row, Split, is_numeric, is_word
from twoec.formats.text.source import Source

Doubt = tuple[str, Sequence[str]]
"""The cause, and the formats that the user may mean."""

_REMEDY = "Write one edge a line, such as `a b`, with quotes round a label that holds spaces; or name its format with --format."
_SENTENCE_END = re.compile(r"[^\W\d]{2}[.!?]$")


def doubt_on_edge_list(source: Source, is_named: bool) -> Doubt | None:
    """`is_named` says that the suffix promises an edge list or a table, so that its rows may differ in length."""
    text = Text(source)
    body = text.parts.body
    if counted.may_be_cut_short(source):
        cause = f"Line {text.first[0].line} may be an edge, or the numbers of vertices and edges."
        return cause, ("edgelist", "counted")
    if not body or text.parts.header:
        return None
    if all(_is_setting(row) for row in body):
        return f"This looks like a list of settings, not of edges. {_REMEDY}", ()
    if 2 * sum(_is_sentence(row, len(body)) for row in body) >= len(body):
        return f"Line {body[0].line} reads like prose, not a graph. {_REMEDY}", ()
    if is_named:
        return None
    if any(re.match(r"\s+[-*+•]\s|\s*[*•]\s", line) for line in source.head.splitlines()[:SAMPLE_ROWS]):
        return f"This looks like an outline or a tree, not a list of edges. {_REMEDY}", ()
    if all(len(row.cells) == 1 for row in body):
        return f"No line has two labels, so the file holds no graph. {_REMEDY}", ()
    return _doubt_on_arrows(body) or _doubt_on_words(body, is_whole=len(text.first) < SAMPLE_ROWS)


def _doubt_on_arrows(body: Sequence[Row]) -> Doubt | None:
    arrows = [row for row in body if row.split is Split.ARROWS]
    tails = {row.cells[0] for row in arrows}
    if len(tails) == len(arrows) and not any(" " in tail for tail in tails):
        for line, (_, head), _, _ in arrows:
            if " " in head and type(head) is str and not tails.isdisjoint(head.split()):
                return f"Line {line} may point to one vertex or to several.", ("edgelist", "adjlist")
    return None


def _doubt_on_words(body: Sequence[Row], is_whole: bool) -> Doubt | None:
    rows = [row for row in body if row.split is not Split.ARROWS and len(row.cells) > 1]
    ends, further = (
        {cell for row in rows for cell in row.cells[:2]},
        {cell for row in rows for cell in row.cells[2:]},
    )
    # Labels that are words may each be followed by numbers, such as a weight, or not.
    are_weights = (
        all(map(is_numeric, further)) and not further & ends and not all(map(str.isdigit, further | ends))
    )
    if not are_weights and (odd := next((row for row in rows if len(row.cells) != len(rows[0].cells)), None)):
        cause = (
            f"Line {odd.line} does not look like an edge beside line {rows[0].line}: they differ in length."
        )
        return cause, ("edgelist", "adjlist")
    firsts = {row.cells[0] for row in body}
    is_simple = all(len(set(row.cells)) == len(row.cells) for row in rows)
    if further and is_whole and is_simple and len(firsts) == len(body) and ends | further == firsts:
        return "Each vertex has one line, and the further columns hold vertices too.", ("edgelist", "adjlist")
    return None


def _is_setting(row: Row) -> bool:
    first = row.cells[0]
    if row.split is Split.ARROWS or type(first) is Quoted:
        return False
    return first.endswith(":") or ": " in first[:12] or row.cell(1) == "="


def _is_sentence(row: Row, among: int) -> bool:
    if row.split is Split.ARROWS or is_numeric(row.cells[0]) or any(type(c) is Quoted for c in row.cells):
        return False
    words = sum(is_word(word) for cell in row.cells for word in cell.split())
    if _SENTENCE_END.search(row.cells[-1]):
        return words > (2 if row.split is Split.WORDS else 4)
    return row.split is Split.WORDS and words > (2 if among == 1 else 3 if among == 2 else 5)
