"""XML as a stream of elements, without entities, and text made safe for it.

networkx's GraphML and GEXF readers expand entities, lose the order of the edges and name no lines, so
both formats are read straight from expat.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple
from xml.parsers import expat
from xml.sax.saxutils import quoteattr

from twoec.errors import GraphError
from twoec.formats.text import limits
from twoec.formats.text.source import Source
from twoec.formats.text.wording import excerpt

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class Element(NamedTuple):
    tag: str
    """Without its namespace prefix, in lower case."""
    attributes: dict[str, str]
    line: int
    text: list[str]

    def required(self, name: str) -> str:
        if name not in self.attributes:
            raise GraphError(f"Line {self.line}: the <{self.tag}> has no {name}. Give it one, or remove it.")
        return self.attributes[name]


def walk(source: Source, opened: Callable[[Element], None], closed: Callable[[Element], None]) -> None:
    limits.check_document(len(source.data), "XML")
    limits.check_containers(source.data.count(b"<") - source.data.count(b"</"), len(source.data), "elements")
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    text = source.utf8.lstrip()
    skipped = source.utf8.count(b"\n", 0, len(source.utf8) - len(text))
    stack: list[Element] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        stack.append(
            Element(tag.rpartition(":")[2].lower(), attributes, parser.CurrentLineNumber + skipped, [])
        )
        limits.check_depth(len(stack))
        opened(stack[-1])

    def refuse_definitions(*_: object) -> None:
        raise GraphError(
            f"Line {parser.CurrentLineNumber + skipped} defines an XML entity or default, which twoec does not "
            "expand. Remove the DOCTYPE, and write the text out."
        )

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: closed(stack.pop())
    parser.CharacterDataHandler = lambda data: stack[-1].text.append(data)
    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse_definitions
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise GraphError(
            f"Line {error.lineno + skipped} is not valid XML: {expat.ErrorString(error.code)}. "
            "The file may be cut short; mend it or export it again."
        ) from None


def quoted(text: str) -> str:
    """An attribute's value with its quotes. Without them, it is also safe between tags."""
    if _NOT_IN_XML.search(text):
        raise GraphError(
            f"XML cannot hold the control character in {excerpt(text)}. Rename it, or save as an edge list."
        )
    return quoteattr(text, {'"': "&quot;"})


def legal(text: str) -> str:
    """With a replacement character for each control character that XML cannot hold."""
    return _NOT_IN_XML.sub("\ufffd", text)


TYPE_NAMES = {"float": "double", "int": "long", "bool": "boolean", "any": "string"}
"""What GraphML and GEXF call the types of columns."""
_TRUTHS = {"true": True, "1": True, "false": False, "0": False}


def quoted_value(value: Any, of_type: str) -> str:
    return quoted(str(value).lower() if of_type == "bool" else legal(str(value)))


def declared_value(text: str, type_name: str) -> Any:
    """The value that a text of this declared type stands for, or the text if it is not of that type."""
    with suppress(ValueError, KeyError):
        if type_name == "boolean":
            return _TRUTHS[text.strip().lower()]
        if type_name in ("float", "double"):
            return float(text)
    return text
