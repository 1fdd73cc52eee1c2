"""Edge lists, CSV and TSV as tables. One reader serves all three, since a name says little about the delimiter."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import dropwhile, islice

import numpy as np

from twoec.errors import GraphError
from twoec.formats.cells import in_parallel, is_blank
from twoec.formats.edges import RawEdges
from twoec.formats.tables import delimited, freeform
from twoec.formats.tables.column_names import Ends, certain_ends, describes_vertices, likely_ends
from twoec.formats.tables.freeform import ARROW, DELIMITERS, SPACE, FreeSyntax
from twoec.formats.tables.header import MAX_TITLE_ROWS, Parts, divide
from twoec.formats.tables.rows import LONE, SAMPLE_ROWS, Grid, Quoted, Row, Split, is_numeric, is_word
from twoec.formats.tables.table import Table
from twoec.formats.text import limits
from twoec.formats.text.source import Source, numbered_lines
from twoec.formats.text.wording import check_count, excerpt

HEADER = "source target"
KEEPS_COPIES = " (a repeated line is a parallel edge)"
"""Our writer's comment is the `HEADER`, followed by this if the graph has parallel edges."""

_EXCEL_SEPARATOR = re.compile(r'"?sep=([!#-/:-@\t|~^ ])"?[,;\t]*[\r\n]', re.IGNORECASE)
_PLAIN_BYTES = bytes([*b"\r\n", *range(33, 256)]).translate(None, b"\"'#%(),;<>[]{|}\xe2")
"""Those that are never more than a letter of a label. Unicode's arrows and quotes begin with 0xe2."""
_NOT_A_LABEL = {b"/": rb"(?<![^\s,>])//", b"-": rb"-\s", b"\xa0": rb"\xc2\xa0", b"\xef": rb"\xef\xbb\xbf"}
"""A comment, a dash for an arrow, a wide space and a byte-order mark, each by a byte that is quick to look for."""
_SAYS_COUNT = re.compile(r"Nodes: \d+\s+Edges: (\d{1,18})\b|(?<=weighted\n)(\d{1,18}) \d+ \d+$", re.MULTILINE)
"""As SNAP and KONECT declare the number of edges."""


class Text:
    """A file of rows, with what its first lines show: the comments above it, its syntax and its header.

    `delimiter` is the one that the file's name or format promises, which its content may overrule.
    """

    def __init__(self, source: Source, delimiter: str | None = None) -> None:
        self.source, declared = source, _EXCEL_SEPARATOR.match(source.head)
        lines = islice(numbered_lines(source.utf8), bool(declared), None)
        self._start, _ = next(dropwhile(lambda line: not freeform.coded(line[1]), lines), (0, ""))
        opening = source.head.splitlines()
        self.comments = [text for line in opening[: self._start - 1] if (text := line.strip().lstrip("#%/ "))]
        opening = opening[max(0, self._start - 1) :][:SAMPLE_ROWS]
        self.typed: FreeSyntax | None = None
        """For a list as people type it. None for CSV and TSV."""
        self.separator = declared[1] if declared else self._separator(opening, delimiter)
        self.first = list(islice(self.rows(), SAMPLE_ROWS))
        self.parts = self._under_comment() or divide(self.first, source.options)

    def _separator(self, lines: list[str], promised: str | None) -> str:
        texts = list(filter(None, map(freeform.coded, lines)))
        for place, text in enumerate(texts[:MAX_TITLE_ROWS]):
            # A header typed with a tab may stand above rows that are separated by spaces.
            for mark in DELIMITERS if "\t" in "".join(texts[place + 1 :] or "\t") else DELIMITERS[1:]:
                names = freeform.as_typed(text).split(mark)
                if certain_ends(names) or (not place and _is_header(names)):
                    return mark
        if tuples := freeform.has_tuples_as_labels(texts):
            texts = [freeform.coded(line, tuples) for line in lines]
        votes = Counter(separator for text in texts for separator in freeform.separators_in(text))
        separator = max((*DELIMITERS, SPACE, ARROW), key=votes.__getitem__) if votes else promised or SPACE
        # Only a table has an empty corner above its row labels, and only a typed list has comments after its rows.
        is_table = promised or (separator == "\t" and texts[0][0] == "\t" != texts[-1][0])
        if separator not in DELIMITERS or not is_table or tuples or any(" # " in line for line in lines):
            self.typed = FreeSyntax(separator, texts, tuples)
        return separator

    def _under_comment(self) -> Parts | None:
        """SNAP's header is the comment just above the rows."""
        if not (self.comments and self.first) or self.source.options.header is False:
            return None
        text, first = self.comments[-1].removesuffix(KEEPS_COPIES), self.first[0].cells
        names = [name.strip() for name in text.split(self.separator if self.separator in text else None)]
        fits = len(names) == len(first) and ":" not in text and not certain_ends(first)
        is_ours = text == HEADER and self.typed
        return Parts([], Row(0, names), self.first) if (fits and certain_ends(names)) or is_ours else None

    def rows(self) -> Iterator[Row]:
        """Every row, with the title and the header."""
        if self.typed or not self._start:
            lines = islice(numbered_lines(self.source.utf8), max(0, self._start - 1), None)
            return self.typed.rows(lines) if self.typed else iter(())
        return delimited.rows(self._blocks(self._start), self.separator)

    def _blocks(self, line: int) -> Iterator[delimited.Block]:
        return delimited.blocks(self.source.utf8, line, quotes=not self.typed)

    def table(self) -> Table:
        return Table(self.parts, self._body, self.separator, not self.typed and b"'" in self.source.utf8)

    def _body(self, ends: Ends | None) -> Grid:
        if self.separator == ARROW:
            limits.check_rows(self.source.utf8.count(ARROW.encode()))
        blocks = self._blocks(self.parts.body[0].line) if self.parts.body else ()
        split = partial(self._typed_block, ends or (0, 1)) if self.typed else self._csv_block
        return Grid.of_parts(in_parallel(split, blocks))

    def _csv_block(self, block: delimited.Block) -> Grid:
        (line, text), width, header = block, self.parts.width, self.parts.header
        if header and header.line:  # Files that were put together repeat their header.
            names = next(islice(numbered_lines(self.source.utf8), header.line - 1, None))[1].strip().encode()
            if names[:1] in text and names in text:
                text = re.sub(rb"(?m)^%s\r?$" % re.escape(names), b"", text)
        block = delimited.tidied((line, text), self.separator, bool(header))
        grid, _ = delimited.padded(block, self.separator, width, quotes=True)
        is_long = np.any([~is_blank(grid.columns[i]) for i in range(width, len(grid.columns))], axis=0)
        if is_long.any() and not self.source.options.columns:
            raise self._too_long(grid.row(int(is_long.argmax())))
        return grid

    def _typed_block(self, ends: Ends, block: delimited.Block) -> Grid:
        """pyarrow splits the lines that hold nothing but the usual number of plain labels."""
        assert self.typed
        line, text = block
        if (plain := _plain(text, self.separator)) is None:
            return Grid.of_rows(self._placed(self.typed.rows(numbered_lines(text, line)), ends))
        mark, width = (">", 2) if self.separator == ARROW else (self.separator, max(2, self.parts.width))
        grid, others = delimited.split((line, plain), mark, width)
        has_gap = np.any([is_blank(cells) for cells in grid.columns.values()], axis=0)
        if not (odd := sorted([*(row.number for row in others), *grid.lines[has_gap].tolist()])):
            return grid
        lines = text.splitlines()
        rows = self.typed.rows((number, lines[number - line].decode()) for number in odd)
        return delimited.in_order(grid.take(~has_gap), Grid.of_rows(self._placed(rows, ends)))

    def _placed(self, rows: Iterable[Row], ends: Ends) -> Iterator[Row]:
        """Typed rows, each with its ends in the columns of the ends. A lone label is given as a loop."""
        width, (left, right) = self.parts.width, sorted(ends)
        for row in rows:
            cells, has_words = row.cells, not is_numeric(row.cells[0])
            if row.split is Split.WORDS and len(cells) == 1:
                row = row._replace(split=Split.ARROWS, attributes={LONE: "yes"})
            if row.split is Split.ARROWS:
                row = row._replace(cells=[*[""] * left, cells[0], *[""] * (right - left - 1), cells[-1]])
            elif has_words and row.split is Split.WORDS and self.separator in DELIMITERS:
                raise GraphError(f"Line {row.line} has no {self.separator!r} between its labels. Add it.")
            elif has_words and any(map(is_word, cells[width:])) and not self.source.options.columns:
                raise self._too_long(row)
            for end, role in zip(ends, ("source", "target"), strict=True):
                if not row.cell(end) and type(row.cell(end)) is not Quoted:
                    raise GraphError(f"Line {row.line} has no {role}. Fill it in or remove the line.")
            yield row

    def _too_long(self, row: Row) -> GraphError:
        return GraphError(
            f"Line {row.line} does not look like an edge: {excerpt(' '.join(row.filled))} has more than "
            f"{self.parts.width} columns. Put quotes around a label that holds spaces or commas, start a comment "
            "with #, or choose the two columns to read."
        )


def read(source: Source, delimiter: str | None = None) -> RawEdges:
    """The edges, as the comments of SNAP, KONECT and our own writer say to read them."""
    text = Text(source, delimiter)
    edges, comments = text.table().edges(source), "\n".join(text.comments)
    is_undirected = bool(re.search(r"(?im)^(?:undirected graph\b|sym \w+$)", comments))
    if counts := _SAYS_COUNT.search(comments):
        declared, found = int(counts[1] or counts[2]), len(edges.tail)
        check_count(found if is_undirected and declared == 2 * found else declared, found, [])
    if re.search(r"(?m)^bip \w+$", comments):
        source.notices.append('The graph is bipartite: its vertices are "left 1", "right 1" and so on.')
        edges = _sides_apart(edges)
    edges = edges._replace(is_declared=KEEPS_COPIES in comments)
    return edges.undirected() if is_undirected else edges


def table(source: Source, delimiter: str | None = None) -> Table:
    return Text(source, delimiter).table()


def _is_header(names: list[str]) -> bool:
    return bool(certain_ends(names) or describes_vertices(names) or (len(names) > 3 and likely_ends(names)))


def names_its_ends(source: Source) -> bool:
    """Whether a header such as `source,target` leaves no doubt that this is a table."""
    names = Text(source).parts.names
    return _is_header(names) and not re.search(r":\B", names[0])


def _plain(text: bytes, separator: str) -> bytes | None:
    """The lines with one separator between their labels, or None if some need more than splitting."""
    text = text.replace(b" {}", b"") if b"{" in text else text  # networkx's empty attributes
    if separator == ARROW:
        if text.count(b">") != text.count(b" -> ") or b":" in text:
            return None
        text, separator = text.replace(b" -> ", b">"), ">"
    elif separator == SPACE and re.search(rb"(?m)^ |  | $|\t", text[:1000]):  # aligned columns
        # Beside a tab, a space may be part of a label, unless all the labels are numbers.
        if b"\t" not in text or not text.translate(None, b"0123456789. \t\r\n"):
            text = b"\n".join(b" ".join(line.split()) for line in text.splitlines())
    elif separator == "," and b" " in text:
        text = text.replace(b", ", b",")
    if text.translate(None, _PLAIN_BYTES + separator.encode()):
        return None
    return None if any(re.search(_NOT_A_LABEL[sign], text) for sign in _NOT_A_LABEL if sign in text) else text


def _sides_apart(edges: RawEdges) -> RawEdges:
    (tails, tail), (heads, head) = (np.unique(ends, return_inverse=True) for ends in (edges.tail, edges.head))
    labels = [f"left {edges.labels[v]}" for v in tails] + [f"right {edges.labels[v]}" for v in heads]
    return edges._replace(labels=labels, tail=tail, head=head + len(tails))
