"""The syntax of edge lists as people type them, where each line may be separated in its own way.

Each quoted label is first replaced by a code of plain digits. Comments, arrows and separators can then be looked
for without a thought for quotes.
"""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from twoec.errors import GraphError
from twoec.formats.tables.rows import TWO_WAY, Quoted, Row, Split
from twoec.formats.text.wording import excerpt

DELIMITERS = "\t;|,"
"""The comma is last, since it also turns up in labels and decimals."""
SPACE, ARROW = " ", "->"
FORWARD = r"-{1,3}>|={1,2}>|[→⟶⇒➔➜]"
NUMBER = r"[-+−]?\.?\d[\d.]*+(?:[eE][-+]?\d++)?"

_SIGNS = "→⟶⇒➔➜←⟵⇐↔⟷⇔⇄⇆"
_ARROW = re.compile(rf"(<-{{1,3}}>|<=>|[↔⟷⇔⇄⇆]|{FORWARD}|<-{{1,3}}|[←⟵⇐])")
# Dashes and > are common inside labels, so they link only as the second word of a line.
_WEAK_LINK = re.compile(r"\s(--?|[–—<>])\s")
_WEAKLY_LINKED = re.compile(r"[^\s,;|]++\s++(?:--?|[–—<>])\s++\S")
_QUOTED = re.compile(
    rf"(?<![^\s,;|(\[>\-{_SIGNS}])"
    r"""(?:"(?:[^"]++|"")*+"|\$?"(?:[^"\\]++|\\.)*+"|'[^']++'|“[^“”]*+”)"""
    rf"(?![^\s,;|)\]<=\-#{_SIGNS}])"
)
_TUPLE = r"\((?:[^(),]|\([^()]*+\))++,(?:[^()]|\([^()]*+\))*+\)"
_CODE = re.compile("\0([0-9a-f]*)\0")
_COMMENT = re.compile(r"^\s*(?:[#%]|//)|(?<=[\s\0])#|(?<=\s)(?:%|//)(?!\S)")
_ATTRIBUTES = re.compile(r"\s(?:\{[^{}]*+\}|\[[^\[\]=]*+=[^\[\]]*+\])$")
_ATTRIBUTE = re.compile(
    r"""(?<![^\s,;{\[])('[^']*+'|"[^"]*+"|[^\s,;:={\[]++)\s*+[:=]\s*+"""
    r"""('(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|\[[^\[\]]*+\]|[\w.]*+\([^()]*+\)|[^\s,;}\]]++)"""
)
_PAIR = re.compile(r"[(\[]([^()\[\],]++),([^()\[\],]++)(?:,([^()\[\]]*+))?[)\]]")
# Spaces separate the labels in `1 2<tab>5`, `1<tab>2 5` and `a b 0,5`, whatever else the line holds.
_NUMBERS_APART = re.compile(
    r"\d++ \s*+\d++(?:\s|$)|\d++\t\s*+\d++ [-\d.\s]++$|[^\s,;|]++ ++[^\s,;|]++ ++-?\d++,\d++$"
)
_UNSAFE = re.compile(rf"""[\s"“,;|#<>(\[{{{_SIGNS}]|^(?:['%*]|//|[-–—=]*\Z)|-'|:\Z""")


def word_for(label: str) -> str:
    """A label as one word of a line."""
    if not label.isprintable():
        return "$" + json.dumps(label)
    return '"' + label.replace('"', '""') + '"' if _UNSAFE.search(label) else label


def coded(line: str, tuples: bool = False) -> str:
    """The line without its comment, and with a code for each quoted label, and for each tuple if it is a label."""
    text = line.lstrip("\ufeff").strip(" \r\n")
    for label in (_QUOTED, _TUPLE) if tuples else (_QUOTED,):
        text = re.sub(label, lambda match: f"\0{as_typed(match[0]).encode().hex()}\0", text)
    return _COMMENT.split(text, maxsplit=1)[0].rstrip()


def as_typed(text: str) -> str:
    return _CODE.sub(lambda match: bytes.fromhex(match[1]).decode(), text)


def label_in(number: int, text: str) -> str:
    """The label that a piece of a coded line stands for."""
    if not _CODE.fullmatch(text := text.strip()):
        if text.startswith('"'):
            raise GraphError(
                f"Line {number} has a quote that is not closed at the end of its label. Close it."
            )
        return as_typed(text) if "\0" in text else text
    inner = (text := as_typed(text))[1:-1]
    if text[0] in "$(":
        return Quoted(unescaped(number, text[1:]) if text[0] == "$" else text)
    doubles_quotes = text[0] == '"' and '"' not in inner.replace('""', "")
    return Quoted(inner.replace('""' if doubles_quotes else '\\"', '"'))


def unescaped(number: int, literal: str) -> str:
    """The label that a JSON string on the given line stands for."""
    try:
        return str(json.loads(literal).encode().decode())
    except ValueError:
        raise GraphError(
            f"Line {number} has a damaged label, {excerpt(literal)}. Write a JSON string."
        ) from None


def has_tuples_as_labels(texts: Sequence[str]) -> bool:
    """Whether `(0, 1)` is a vertex, as in a grid from networkx: every line begins with just two such tuples."""
    pattern = rf"{_TUPLE}(?:\s++|[,;]|\s*->\s*){_TUPLE}(?![\s,;]*\()"
    return bool(texts) and all(re.match(pattern, text) for text in texts)


def attributes_in(text: str) -> dict[str, str]:
    """From `{'km': 5}` or `[km=5]`, as Python or Graphviz prints them."""

    def unquoted(word: str) -> str:
        word = re.sub(r"^np\.\w+\((.*)\)$", r"\1", word)
        is_quoted = len(word) > 1 and word[0] == word[-1] and word[0] in "'\""
        return re.sub(r"""\\(['"\\])""", r"\1", word[1:-1]) if is_quoted else word

    return {unquoted(name): unquoted(value) for name, value in _ATTRIBUTE.findall(as_typed(text))}


def separators_in(text: str) -> list[str]:
    """What may separate the labels of a coded line, likeliest first; nothing if it has only one."""
    text = _ATTRIBUTES.sub("", text).strip()
    if _ARROW.search(text) or _WEAKLY_LINKED.match(text) or _is_pairs(text):
        return [ARROW]
    if _NUMBERS_APART.match(text):
        return [SPACE]
    inner = text.rstrip(",;")
    return [mark for mark in DELIMITERS if mark in inner] or [SPACE] * (len(inner.split()) > 1)


def _is_pairs(text: str) -> bool:
    return text.startswith(("(", "[")) and "," in text and not _PAIR.sub("", text).strip("[],; \t")


class FreeSyntax:
    """Rows of words, cells or arrows. `separator` is the one that most of the first lines use, which are `texts`."""

    def __init__(self, separator: str, texts: Iterable[str], tuples: bool) -> None:
        self.separator, self.tuples = separator, tuples
        tails = "\n".join(_ARROW.split(text)[0].strip() for text in texts if _ARROW.search(text))
        # `a -> b 5` and `a -> b = 5` have a weight, unless tails such as `Room 4` show that labels look like that.
        signed = [] if re.search(r" =|[=:] ", tails) else [rf"(?:\s=\s*|=\s+|\s?:\s+)({NUMBER}(?:,\d+)?)"]
        bare = [] if " " in tails else [rf"(?:\s?[:,]\s*|\s+)[(\[]?({NUMBER})[)\]]?"]
        self._weight = re.compile(rf"(?<=\S)(?:{'|'.join(signed + bare) or '(?!)'})$")

    def rows(self, lines: Iterable[tuple[int, str]]) -> Iterator[Row]:
        for number, line in lines:
            if not (text := coded(line, self.tuples)).strip(DELIMITERS + " []"):
                continue
            separators, data = separators_in(text), {}
            if separators and (attributes := _ATTRIBUTES.search(text)):
                text, data = text[: attributes.start()].rstrip(), attributes_in(attributes[0])
            is_linked = separators == [ARROW]
            rows = self._linked(number, text) if is_linked else [self._split(number, text, separators)]
            yield from (row._replace(attributes={**row.attributes, **data}) for row in rows)

    def _split(self, number: int, text: str, separators: list[str]) -> Row:
        separator = self.separator if self.separator in separators else [*separators, SPACE][0]
        if text[-1] in ",;" and not separators:
            separator = text[-1]  # `a,` has lost its target
        if separator == SPACE:
            return Row(number, [label_in(number, word) for word in text.rstrip(",;").split()], Split.WORDS)
        # Typed tabs often come in runs, to align the columns.
        text = re.sub("\t+", "\t", text) if separator == "\t" else text.rstrip(";" * (separator != ";"))
        return Row(number, [label_in(number, cell) for cell in text.split(separator)])

    def _linked(self, number: int, text: str) -> list[Row]:
        if _is_pairs(text.strip()):
            return [_pair(number, *pair) for pair in _PAIR.findall(text)]
        link, text = _ARROW if _ARROW.search(text) else _WEAK_LINK, text.rstrip(",; ")
        statements = re.split("[,;]", text)
        chains = statements if all(map(link.search, statements)) else [text]
        return [row for chain in chains for row in self._chain(number, link.split(chain))]

    def _chain(self, number: int, parts: list[str]) -> Iterator[Row]:
        """`parts` are labels and the arrows between them, in turn."""
        data = {}
        # In `1 -> 2, 3` the last number may just as well be a second target.
        weight = self._weight.search(last := parts[-1].strip())
        if weight and not re.fullmatch(r"\d+ ?,\s*\d+", last):
            parts[-1], data = last[: weight.start()], {"weight": weight[weight.lastindex or 0]}
        if odd := next((part for part in parts[::2] if re.search(r"[,;\t]|^\{", part.strip())), None):
            raise GraphError(
                f"Line {number} has {excerpt(as_typed(odd))} where one label belongs. "
                "Write one edge a line, or put quotes around the whole label."
            )
        labels = (label_in(number, part) for part in parts[::2])
        for arrow, ends in zip(parts[1::2], pairwise(labels), strict=True):
            is_back, is_forward = arrow[0] in "<←⟵⇐", arrow[-1] in ">→⟶⇒➔➜"
            way = {TWO_WAY: "yes"} if is_back == is_forward else {}
            yield Row(number, list(ends)[:: -1 if is_back and not way else 1], Split.ARROWS, data | way)


def _pair(number: int, tail: str, head: str, rest: str) -> Row:
    """`(a, b)`, `(a, b, 5)` or `(a, b, {'km': 5})`."""
    data = attributes_in(rest) if "{" in rest or not rest.strip() else {"weight": label_in(number, rest)}
    return Row(number, [label_in(number, tail), label_in(number, head)], Split.ARROWS, data)
