"""Edge lists, CSV and TSV as tables. One reader serves all three, since a name says little about the delimiter."""

import re
import string
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from twoec.base.lazy import cached_property
from twoec.errors import GraphError
from twoec.formats.cells import in_parallel, is_blank
from twoec.formats.edges import RawEdges
from twoec.formats.tables import delimited
from twoec.formats.tables.column_names import Ends, certain_ends, describes_vertices, likely_ends
from twoec.formats.tables.freeform import (
    ARROW,
    DELIMITERS,
    SPACE,
    FreeSyntax,
    has_tuples_as_labels,
    masked,
    separators_in,
)
from twoec.formats.tables.header import MAX_TITLE_ROWS, divide
from twoec.formats.tables.rows import LONE, SAMPLE_ROWS, Grid, Row, Split, is_numeric, is_word
from twoec.formats.tables.table import Table
from twoec.formats.text import limits
from twoec.formats.text.source import Source, numbered_lines, offset_of_line
from twoec.formats.text.wording import LineNotices, check_count, excerpt

HEADER = "source target"
KEEPS_COPIES = " (a repeated line is a parallel edge)"
"""Our writer's comment is the `HEADER`, followed by this if the graph has parallel edges."""

_SAMPLE_CHARACTERS = 300_000
_EXCEL_SEPARATOR = re.compile(r'"?sep=([!#-/:-@\t|~^ ])"?[,;\t]*[\r\n]', re.IGNORECASE)
_INDEXED_FRAME = re.compile(r"  [^\n]*+\n0 ")
"""pandas prints no name above its index."""
_LABEL_BYTES = (string.ascii_letters + string.digits + "._+-:/@=?&~*!$^\r\n").encode() + bytes(
    range(128, 256)
)
# A comment, a dash for an arrow, and how Unicode's spaces, quotes, arrows and byte-order mark begin in UTF-8.
_NOT_IN_LABELS = {
    b"/": rb"(?<!\S)//",
    b"-": rb"-\s",
    b"\xc2": rb"\xc2[\x85\xa0]",
    b"\xe2": rb"\xe2",
    b"\xe3": rb"\xe3\x80\x80",
    b"\xef": rb"\xef\xbb\xbf",
}
_SAYS_UNDIRECTED = re.compile(r"undirected graph\b|sym \w+$", re.IGNORECASE)
_SAYS_COUNT = re.compile(r"Nodes: \d+\s+Edges: (\d{1,18})\b|(?<=weighted\n)(\d{1,18}) \d+ \d+$", re.MULTILINE)
"""As SNAP and KONECT declare the number of edges."""


class Text:
    """A file of rows, with what its first lines show: the comments above it, its syntax and its header.

    `delimiter` is the one that the file's name or format promises, which its content may overrule.
    """

    def __init__(self, source: Source, delimiter: str | None = None) -> None:
        self.source, self.remarks, self._first_line = source, LineNotices(), 0
        self.comments: list[str] = []
        declared = _EXCEL_SEPARATOR.match(source.head)
        texts, masks, has_comments, size = [], [], False, 0
        for number, line in islice(numbered_lines(source.utf8), bool(declared), None):
            text, mask = masked(line) if line.strip() else ("", "")
            if mask.strip(DELIMITERS):
                self._first_line = self._first_line or number
                has_comments |= " # " in line[len(text) :]
                texts.append(text)
                masks.append(mask)
                if len(masks) == SAMPLE_ROWS or (size := size + len(text)) > _SAMPLE_CHARACTERS:
                    break
            elif not masks and not mask and (comment := line.strip().lstrip("#%/").strip(" ")):
                self.comments.append(comment)
        self.typed: FreeSyntax | None = None
        """For a list as people type it. None for CSV and TSV."""
        self.separator = (
            declared[1] if declared else self._separator(texts, masks, None if has_comments else delimiter)
        )
        first = list(islice(self.rows(), SAMPLE_ROWS))
        if _INDEXED_FRAME.match(source.head) and first[1:] and len(first[0].cells) + 1 == len(first[1].cells):
            first[0] = first[0]._replace(cells=["", *first[0].cells])
        self.first, self.parts = first, divide(first, source.options, self._comment_as_header(first))

    def _separator(self, texts: list[str], masks: list[str], delimiter: str | None) -> str:
        for text in texts[:MAX_TITLE_ROWS]:
            for mark in filter(text.__contains__, DELIMITERS):
                names = text.split(mark)
                is_first = text is texts[0] and (
                    describes_vertices(names) or (len(names) > 3 and likely_ends(names))
                )
                # A header typed with a tab may stand above rows that are separated by spaces.
                if (certain_ends(names) or is_first) and (
                    mark != "\t" or len(texts) == 1 or re.search('[\t"]', "".join(texts[1:]))
                ):
                    return mark
        if tuples := has_tuples_as_labels(masks):
            masks, delimiter = [masked(text, tuples)[1] for text in texts], None
        votes = Counter(separator for mask in masks for separator in separators_in(mask))
        separator = max((*DELIMITERS, SPACE, ARROW), key=votes.__getitem__) if votes else delimiter or SPACE
        # Only a table has an empty corner above its row labels.
        has_corner = (
            separator == "\t" and bool(texts) and texts[0].startswith("\t") and not texts[-1].startswith("\t")
        )
        if not ((delimiter and separator in DELIMITERS) or has_corner):
            self.typed = FreeSyntax(separator, masks, tuples)
            self.remarks = self.typed.remarks
        return separator

    def _comment_as_header(self, first: list[Row]) -> Row | None:
        if not self.comments or not first:
            return None
        text = self.comments[-1].removesuffix(KEEPS_COPIES)
        names = (
            text.split(self.separator)
            if self.separator in DELIMITERS and self.separator in text
            else text.split()
        )
        return Row(first[0].line - 1, [name.strip() for name in names], first[0].split)

    def rows(self) -> Iterator[Row]:
        """Every row, with the title and the header."""
        utf8, line = self.source.utf8, self._first_line
        if not line:
            return iter(())
        if self.typed:
            return self.typed.rows(islice(numbered_lines(utf8), line - 1, None))
        return delimited.rows(utf8, self.separator, offset_of_line(utf8, line), line)

    def table(self) -> Table:
        has_guards = not self.typed and b"'" in self.source.utf8
        return Table(self.parts, self._body, self.separator, has_guards)

    def _body(self, ends: Ends | None) -> Grid:
        if not self.parts.body:
            return Grid.of_rows([])
        self.remarks.clear()
        utf8, line = self.source.utf8, self.parts.body[0].line
        blocks = list(delimited.blocks(utf8, offset_of_line(utf8, line), line, quotes=not self.typed))
        if self.typed and self.separator == ARROW:
            limits.check_rows(utf8.count(ARROW.encode()))
        split = (lambda block: self._typed_block(block, ends)) if self.typed else self._csv_block
        grid = Grid.of_parts(in_parallel(split, blocks))
        self.source.notices += self.remarks.sentences()
        return grid

    @cached_property
    def _header_text(self) -> bytes:
        lines = (
            text for number, text in numbered_lines(self.source.utf8) if number == self.parts.header.line
        )  # type: ignore[union-attr]
        return next(lines, "").rstrip("\r\n").encode() if self.parts.header else b""

    def _csv_block(self, block: delimited.Block) -> Grid:
        width, (line, text) = self.parts.width, block
        if self._header_text:  # which files that were put together repeat
            text = re.sub(
                rb"\n(?:\xef\xbb\xbf)?" + re.escape(self._header_text) + rb"(?![^\r\n])", b"\n", text
            )
        block = delimited.tidied((line, text), self.separator, bool(self.parts.header))
        grid, widths = delimited.padded(block, self.separator, width, quotes=True)
        for line in [line for line, cells in widths.items() if cells < width]:
            self.remarks.add(line, f"has fewer than {width} columns, and may be cut short")
        surplus = [~is_blank(grid.columns.pop(i)) for i in range(width, len(grid.columns))]
        if np.any(surplus) and not self.source.options.columns:
            raise self._too_long(grid.row(int(np.any(surplus, axis=0).argmax())))
        return grid

    def _typed_block(self, block: delimited.Block, ends: Ends | None) -> Grid:
        """pyarrow splits the lines that hold nothing but the usual number of plain labels."""
        assert self.typed
        line, text = block
        mark = ">" if self.separator == ARROW else self.separator
        if ends is None or (plain := _plain(text, self.separator)) is None:
            return Grid.of_rows(self._placed(self.typed.rows(numbered_lines(text, line)), ends or (0, 1)))
        grid, others = delimited.split((line, plain), mark, 2 if mark == ">" else max(2, self.parts.width))
        has_gap = np.any([is_blank(cells) for cells in grid.columns.values()], axis=0)
        if not others and not has_gap.any():
            return grid
        lines, odd = (
            text.splitlines(),
            sorted([*(row.number for row in others), *grid.lines[has_gap].tolist()]),
        )
        rows = self.typed.rows((number, lines[number - line].decode()) for number in odd)
        return delimited.in_order(grid.take(~has_gap), Grid.of_rows(self._placed(rows, ends)))

    def _placed(self, rows: Iterable[Row], ends: Ends) -> Iterator[Row]:
        """Typed rows, each with its ends in the columns of the ends. A lone label is given as a loop."""
        width, (left, right) = self.parts.width, sorted(ends)
        for row in rows:
            cells = row.cells
            if row.split is Split.WORDS and len(cells) == 1:
                self.remarks.add(row.line, "has only one label, which was read as a vertex and not an edge")
                row = row._replace(split=Split.ARROWS, attributes={LONE: "yes"})
            if row.split is Split.ARROWS:
                yield row._replace(cells=[*[""] * left, cells[0], *[""] * (right - left - 1), cells[-1]])
                continue
            if row.split is Split.WORDS and self.separator in DELIMITERS and not is_numeric(cells[0]):
                raise GraphError(
                    f"Line {row.line} has no {self.separator!r} between its labels, as the others do: "
                    f"{excerpt(' '.join(cells))}. Add it, or put a lone label in quotes."
                )
            for end, role in zip(ends, ("source", "target"), strict=True):
                # Spaces cannot enclose an empty cell, so there it is a label that was written as "".
                if end >= len(cells) or not (cells[end] or row.split is Split.WORDS):
                    raise GraphError(
                        f"Line {row.line} has no {role}: {excerpt(' '.join(row.filled))}. Fill it in or remove it."
                    )
            if any(map(is_word, cells[width:])) and not (self.source.options.columns or is_numeric(cells[0])):
                raise self._too_long(row)
            yield row

    def _too_long(self, row: Row) -> GraphError:
        return GraphError(
            f"Line {row.line} does not look like an edge: {excerpt(' '.join(row.filled))} has more than "
            f"{self.parts.width} columns. Put quotes around a label that holds spaces or commas, start a comment "
            "with #, or choose the two columns to read."
        )

    def edges(self) -> RawEdges:
        """The edges, as the comments of SNAP, KONECT and our own writer say to read them."""
        edges, comments = self.table().edges(self.source), self.comments
        is_undirected = any(map(_SAYS_UNDIRECTED.match, comments))
        if counts := _SAYS_COUNT.search("\n".join(comments)):
            declared = int(counts[1] or counts[2])
            if declared > len(edges.tail) and not (is_undirected and declared == 2 * len(edges.tail)):
                check_count(declared, len(edges.tail), self.source.notices)
        if any(re.fullmatch(r"bip \w+", comment) for comment in comments):
            self.source.notices.append(
                'The graph is bipartite, so its vertices are called "left 1", "right 1" and so on.'
            )
            edges = _sides_apart(edges)
        edges = edges._replace(is_declared=HEADER + KEEPS_COPIES in comments)
        return edges.undirected() if is_undirected else edges


def names_its_ends(source: Source) -> bool:
    """Whether a header such as `source,target` leaves no doubt that this is a table."""
    names = Text(source).parts.names
    is_header = bool(
        certain_ends(names) or describes_vertices(names) or (len(names) > 3 and likely_ends(names))
    )
    return is_header and not re.search(r":\B", names[0])


def _plain(text: bytes, separator: str) -> bytes | None:
    """The lines with one separator between their labels, or None if some need more than splitting."""
    if b"{" in text:  # networkx ends each line with its empty attributes
        text = text.replace(b" {}", b"")
    if separator == ARROW:
        if text.count(b">") != text.count(b"->") or b":" in text or b"=" in text or b"-->" in text:
            return None
        text, separator = text.replace(b" -> ", b">").replace(b"->", b">"), ">"
    elif separator in " \t" and re.search(rb"^ |  | $|[^\t]\t.* | .*\t", text[:1000], re.MULTILINE):
        # Columns may be aligned, and numbers parted by both tabs and spaces.
        if b"\t" not in text or not text.translate(None, b"0123456789.- \t\r\n"):
            text = b"\n".join(separator.encode().join(line.split()) for line in text.splitlines())
    elif separator in ",;" and b" " in text:
        text = text.replace(separator.encode() + b" ", separator.encode())
    if text.translate(None, _LABEL_BYTES + separator.encode()):
        return None
    return (
        None
        if any(sign in text and re.search(pattern, text) for sign, pattern in _NOT_IN_LABELS.items())
        else text
    )


def _sides_apart(edges: RawEdges) -> RawEdges:
    (tails, tail), (heads, head) = (np.unique(ends, return_inverse=True) for ends in (edges.tail, edges.head))
    labels = [
        f"{side} {edges.labels[v]}"
        for side, used in (("left", tails), ("right", heads))
        for v in used.tolist()
    ]
    return edges._replace(
        labels=labels, tail=tail.astype(np.int32), head=(head + len(tails)).astype(np.int32)
    )
