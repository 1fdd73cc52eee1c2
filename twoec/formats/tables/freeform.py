"""The syntax of edge lists as people type them, where each line may be separated in its own way.

Quoted labels are first masked by filler of the same length. Comments, arrows and separators are then
looked for in the mask, and the cells are cut from the line at the same places.
"""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from twoec.errors import GraphError
from twoec.formats.tables.rows import TWO_WAY, Quoted, Row, Split
from twoec.formats.text.wording import LineNotices, excerpt
from twoec.formats.values import number_in

DELIMITERS = "\t;|,"
"""The comma is last, since it also turns up in labels and decimals."""
SPACE = " "
ARROW = "->"

FORWARD = r"-{1,3}>|={1,2}>|[→⟶⇒➔➜]"
_BACKWARD = r"<-{1,3}|[←⟵⇐]"
_BOTH = r"<-{1,3}>|<=>|[↔⟷⇔⇄⇆]"
_ARROW_SIGNS = "→⟶⇒➔➜←⟵⇐↔⟷⇔⇄⇆"
_ARROW = re.compile(rf"(?P<both>{_BOTH})|(?P<forward>{FORWARD})|(?P<backward>{_BACKWARD})")
# Dashes and > are common inside labels, so they link only as the second word of a line.
_WEAK_LINK = re.compile(r"(?<=\s)(?:(?P<both>--?|[–—])|(?P<forward>>)|(?P<backward><))(?=\s)")
_WEAKLY_LINKED = re.compile(r"[^\s,;|]++\s++(?:--?|[–—<>])\s++\S")
_QUOTED = re.compile(
    rf"(?<![^\s,;|(\[>\-{_ARROW_SIGNS}])"
    r"""(?:"(?:[^"]++|"")*+"|\$?"(?:[^"\\]++|\\.)*+"|'[^']++'|“[^“”]*+”)"""
    rf"(?![^\s,;|)\]<=\-#{_ARROW_SIGNS}])"
)
_FILLER = "\0"
_COMMENT = re.compile(r"^(?:[#%]|//)|(?<=[\s\0])#|(?<=\s)(?:%|//)(?!\S)")
_ATTRIBUTES = re.compile(r"\s(?:\{[^{}]*+\}|\[[^\[\]=]*+=[^\[\]]*+\])$")
_ATTRIBUTE = re.compile(
    r"""(?<![^\s,;{\[])('[^']*+'|"[^"]*+"|[^\s,;:={\[]++)\s*+[:=]\s*+"""
    r"""('(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|\[[^\[\]]*+\]|[\w.]*+\([^()]*+\)|[^\s,;}\]]++)"""
)
_NUMPY_SCALAR = re.compile(r"np\.\w+\((.*)\)")
_WEIGHT = re.compile(
    r"(?:(?P<sign>\s=\s*+|=\s++|\s?:\s++)|\s?[:,]\s*+|\s)"
    r"[(\[]?(?P<number>[-+−]?\.?\d[\d.]*+(?(sign)(?:,\d++)?)(?:[eE][-+]?\d++)?)[)\]]?$"
)
_PAIR = re.compile(r"[(\[]([^()\[\],]++),([^()\[\],]++)(,[^()\[\]]*+)?[)\]]")
_CELL = re.compile(r"(?<=,)[^,]*+")
_TUPLE = re.compile(r"(?<![^\s,;|>\[])\((?:[^(),]|\([^()]*+\))++,(?:[^()]|\([^()]*+\))*+\)")
# Spaces separate the labels in `1 2<tab>5`, `1<tab>2 5` and `a b 0,5`, whatever else the line holds.
_NUMBERS_APART = re.compile(
    r"\d++ \s*+\d++(?:\s|$)|\d++\t\s*+\d++ [-\d.\s]++$|[^\s,;|]++ ++[^\s,;|]++ ++-?\d++,\d++$"
)
_SPECIAL = re.compile(rf"""["'“#%<>(\[{{,;|\ufeff–—{_ARROW_SIGNS}]|-\s|//""")
_UNSAFE = re.compile(rf"""[\s"“,;|#<>(\[{{{_ARROW_SIGNS}]|^(?:['%*]|//|[-–—]*\Z)|-'|:\Z""")


def word_for(label: str) -> str:
    """A label as one word of a line."""
    if not label.isprintable():
        return "$" + json.dumps(label)
    return '"' + label.replace('"', '""') + '"' if _UNSAFE.search(label) else label


def masked(line: str, tuples: bool = False) -> tuple[str, str]:
    """The line without its comment, and the same with the quoted labels, and any `tuples`, blotted out."""
    line = line.lstrip("\ufeff").strip(" \r\n")
    mask = _QUOTED.sub(lambda match: _FILLER * len(match[0]), line)
    if tuples:
        mask = _TUPLE.sub(lambda match: _FILLER * len(match[0]), mask)
    comment = _COMMENT.search(mask.lstrip())
    end = len(mask) - len(mask.lstrip()) + comment.start() if comment else len(mask)
    end = len(mask[:end].rstrip())
    return line[:end], mask[:end]


def has_tuples_as_labels(masks: Sequence[str]) -> bool:
    """Whether `(0, 1)` is a vertex, as in a grid from networkx, and not an edge.

    It is if two tuples share a line with more than punctuation, or if lines of several tuples have one in
    common, since nobody lists an edge twice.
    """
    lines = [(found, _TUPLE.sub("", mask)) for mask in masks if len(found := _TUPLE.findall(mask)) > 1]
    if any(rest.strip(" \t,;[]") for _, rest in lines):
        return 2 * len(lines) >= len(masks)
    named = [label for found, _ in lines for label in set(found) if _FILLER not in label]
    are_couples = len(lines) == len(masks) > 1 and all(
        len(found) == 2 and rest.isspace() for found, rest in lines
    )
    return are_couples or 5 * len(set(named)) < 4 * len(named)


def separators_in(mask: str) -> list[str]:
    """What may separate the labels of a line, likeliest first; nothing if it has only one."""
    mask = _ATTRIBUTES.sub("", mask).strip()
    if _ARROW.search(mask) or _WEAKLY_LINKED.match(mask) or _is_pairs(mask):
        return [ARROW]
    if _NUMBERS_APART.match(mask):
        return [SPACE]
    inner = mask.rstrip(",;")
    return [mark for mark in DELIMITERS if mark in inner] or ([SPACE] if len(inner.split()) > 1 else [])


def _is_pairs(mask: str) -> bool:
    return mask.startswith(("(", "[")) and "," in mask and not _PAIR.sub("", mask).strip("[],; \t")


class FreeSyntax:
    """Rows of words, cells or arrows. `separator` is the one that most lines use."""

    def __init__(self, separator: str, masks: Iterable[str] = (), tuples: bool = False) -> None:
        self.separator, self.tuples = separator, tuples
        self.remarks = LineNotices()
        # `a -> b 5` has a weight, unless lines like `Room 4 -> Room 5` show that labels hold spaces.
        before_arrows = [mask[: arrow.start()] for mask in masks if (arrow := _ARROW.search(mask))]
        self._spaced_labels = any(len(label.split()) > 1 for label in before_arrows)
        # Likewise `a -> b = 5` and `a -> b: 5`, unless labels hold those signs too.
        self._signed_labels = any(re.search(r"\s=|[=:]\s+\S", label) for label in before_arrows)

    def rows(self, lines: Iterable[tuple[int, str]]) -> Iterator[Row]:
        separator = self.separator
        for number, line in lines:
            # Most lines are so plain that splitting them needs no mask.
            if separator == SPACE and "\t" not in line and not _SPECIAL.search(line):
                if words := line.split():
                    yield Row(number, words, Split.WORDS)
            else:
                yield from self._rows(number, *masked(line, self.tuples))

    def _rows(self, number: int, line: str, mask: str) -> list[Row]:
        if not mask.strip(DELIMITERS + " []"):
            return []
        separators = separators_in(mask)
        data: dict[str, str] = {}
        if (attributes := _ATTRIBUTES.search(mask)) and separators:
            data = self._attributes(number, line[attributes.start() :])
            mask = mask[: attributes.start()].rstrip()
        if separators == [ARROW]:
            return [
                row._replace(attributes={**row.attributes, **data})
                for row in self._linked(number, line, mask)
            ]
        row = self._split(number, line, mask, separators)._replace(attributes=data)
        return [row] if row.split is Split.WORDS or any(row.cells) else []

    def _attributes(self, number: int, text: str) -> dict[str, str]:
        """From `{'km': 5}` or `[km=5]`."""
        if _ATTRIBUTE.sub("", text).strip("{}[],; \t"):
            self.remarks.add(
                number, "has something among its attributes that is no name and value, and was ignored"
            )
        return {_unquoted(name): _unquoted(value) for name, value in _ATTRIBUTE.findall(text)}

    def _split(self, number: int, line: str, mask: str, separators: list[str]) -> Row:
        if self.separator in separators:
            separator = self.separator
        elif (
            separators in ([], [SPACE])
            and mask[-1] in ",;"
            and (not separators or mask[-1] == self.separator)
        ):
            separator = mask[-1]  # `a,` has lost its target
        else:
            separator = separators[0] if separators else SPACE
        if separator == SPACE:
            spans = [word.span() for word in re.finditer(r"\S+", mask.rstrip(",;"))]
            return Row(number, [cell_at(number, line, mask, *span) for span in spans], Split.WORDS)
        if separator != ";":
            mask = mask.rstrip(";")
        start = len(mask) - len(mask.lstrip()) if separator != self.separator else 0
        cuts = [start - 1, *(i for i in _positions(mask, separator) if i >= start), len(mask)]
        cells = [cell_at(number, line, mask, left + 1, right) for left, right in pairwise(cuts)]
        # Typed tabs often come in runs, to align the columns.
        return Row(number, cells[:1] + list(filter(None, cells[1:])) if separator == "\t" else cells)

    def _pair(self, number: int, line: str, mask: str, pair: re.Match[str]) -> Row:
        """`(a, b)`, `(a, b, 5)` or `(a, b, {'km': 5})`."""
        tail, head = (_label(number, line, mask, *pair.span(end)) for end in (1, 2))
        if "{" in (pair[3] or ""):
            return Row(
                number, [tail, head], Split.ARROWS, self._attributes(number, line[slice(*pair.span(3))])
            )
        parts = _CELL.finditer(mask, *pair.span(3)) if pair[3] else ()
        cells = [cell_at(number, line, mask, *part.span()) for part in parts]
        weight = next((i for i, cell in enumerate(cells) if number_in(cell) is not None), None)
        data = {"weight" if i == weight else f"column {i + 3}": cell for i, cell in enumerate(cells) if cell}
        return Row(number, [tail, head], Split.ARROWS, data)

    def _linked(self, number: int, line: str, mask: str) -> list[Row]:
        if _is_pairs(mask.strip()):
            return [self._pair(number, line, mask, pair) for pair in _PAIR.finditer(mask)]
        link = _ARROW if _ARROW.search(mask) else _WEAK_LINK
        mask = mask.rstrip(",; ")
        statements = [part.span() for part in re.finditer(r"[^,;]+", mask)]
        if not all(link.search(mask, *span) for span in statements):
            statements = [(0, len(mask))]
        return [edge for span in statements for edge in self._chain(number, line, mask, link, *span)]

    def _chain(
        self, number: int, line: str, mask: str, link: re.Pattern[str], start: int, end: int
    ) -> list[Row]:
        arrows = list(link.finditer(mask, start, end))
        if not arrows:
            raise GraphError(f"Line {number} has no target: {excerpt(line)}. Fill it in or remove the line.")
        weight, data = _WEIGHT.search(mask, arrows[-1].end(), end), {}
        if weight and (self._signed_labels if weight["sign"] else self._spaced_labels):
            weight = None
        if weight and mask[arrows[-1].end() : weight.start()].strip():
            # In `1 -> 2, 3` the last number may just as well be a second target.
            is_list = (
                weight[0].lstrip().startswith(",")
                and mask[arrows[-1].end() : weight.start()].strip().isdigit()
            )
            if not is_list:
                end, data = weight.start(), {"weight": weight["number"]}
        cuts = [start, *(position for arrow in arrows for position in arrow.span()), end]
        labels = [_label(number, line, mask, *span) for span in zip(cuts[0::2], cuts[1::2], strict=True)]
        return [
            Row(
                number,
                [right, left] if arrow.lastgroup == "backward" else [left, right],
                Split.ARROWS,
                data | {TWO_WAY: "yes"} if arrow.lastgroup == "both" else data,
            )
            for arrow, (left, right) in zip(arrows, pairwise(labels), strict=True)
        ]


def _unquoted(text: str) -> str:
    """An attribute's name or value, as Python or Graphviz prints it."""
    text = scalar[1] if (scalar := _NUMPY_SCALAR.fullmatch(text)) else text
    is_quoted = len(text) > 1 and text[0] == text[-1] and text[0] in "'\""
    return re.sub(r"""\\(['"\\])""", r"\1", text[1:-1]) if is_quoted else text


def _positions(text: str, mark: str) -> list[int]:
    return [match.start() for match in re.finditer(re.escape(mark), text)]


def _label(number: int, line: str, mask: str, start: int, end: int) -> str:
    """The one label on a side of an arrow."""
    text = mask[start:end].strip()
    if not text:
        missing = "target" if mask[:start].strip() else "source"
        raise GraphError(f"Line {number} has no {missing}: {excerpt(line)}. Fill it in or remove the line.")
    if re.search(r"[,;\t]|^\{", text) or (_FILLER in text and text.strip(_FILLER)):
        raise GraphError(
            f"Line {number} has {excerpt(line[start:end])} where one label belongs. "
            "Write one edge a line, or put quotes around the whole label."
        )
    return cell_at(number, line, mask, start, end)


def cell_at(number: int, line: str, mask: str, start: int, end: int) -> str:
    text, blotted = line[start:end].strip(), mask[start:end].strip()
    if blotted.startswith('"'):
        raise GraphError(
            f"Line {number} has a quote that is not closed at the end of its label. "
            'Close it, and write a quote inside a label as "".'
        )
    if not blotted or blotted.strip(_FILLER):
        return text
    if text[0] == "(":
        return Quoted(text)
    if text[0] == "$":
        return Quoted(unescaped(number, text[1:]))
    inner = text[1:-1]
    if text[0] != '"':
        return Quoted(inner)
    doubles_quotes = '"' not in inner.replace('""', "")
    return Quoted(inner.replace('""', '"') if doubles_quotes else inner.replace('\\"', '"'))


def unescaped(number: int, literal: str) -> str:
    """The label that a JSON string on the given line stands for."""
    try:
        label: str = json.loads(literal)
        label.encode()
    except ValueError:
        raise GraphError(
            f"Line {number} has a damaged label, {excerpt(literal)}. Write it as a JSON string."
        ) from None
    return label
