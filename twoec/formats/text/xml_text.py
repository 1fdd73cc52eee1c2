"""XML as a stream of elements, without entities, and text made safe for it.

networkx's GraphML and GEXF readers expand entities, lose the order of the edges and name no lines, so
both formats are read straight from expat.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any
from xml.parsers import expat
from xml.sax.saxutils import quoteattr

from twoec.errors import GraphError
from twoec.formats.text import limits
from twoec.formats.text.source import Source
from twoec.formats.text.wording import excerpt
from twoec.stopping import checked

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
TYPE_NAMES = {"float": "double", "int": "long", "bool": "boolean", "any": "string"}
"""What GraphML and GEXF call the types of columns."""
_TRUTHS = {"true": True, "1": True, "false": False, "0": False}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_BYTES_A_CHECKPOINT = 1 << 20
_REQUIRED = {"node": ("id",), "edge": ("source", "target")}

Attributes = dict[str, str]


class Fault(Exception):
    """What is wrong with an element. `walk` adds its line."""


def check_required(tag: str, attributes: Attributes) -> None:
    for name in _REQUIRED[tag]:
        if name not in attributes:
            raise Fault(f"the <{tag}> has no {name}. Give it one, or remove it.")


def walk(
    source: Source, opened: Callable[[str, Attributes], None], closed: Callable[[str, Attributes, str], None]
) -> None:
    """Both callbacks get an element's tag, in lower case and without its prefix. `closed` also gets its own text."""
    document = source.utf8.lstrip()
    limits.check_document(len(document), "XML")
    limits.check_containers(document.count(b"<") - document.count(b"</"), len(document), "elements")
    plain = lru_cache(1000)(lambda tag: tag.rpartition(":")[2].lower())
    texts: list[str] = []
    # Each open element, with the place in `texts` at which its own begin.
    stack: list[tuple[str, Attributes, int]] = []

    def start(tag: str, attributes: Attributes) -> None:
        stack.append((tag := plain(tag), attributes, len(texts)))
        if len(stack) > limits.MAX_DEPTH:
            raise limits.too_deep()
        opened(tag, attributes)

    def end(_: str) -> None:
        tag, attributes, first = stack.pop()
        closed(tag, attributes, "".join(texts[first:]))
        del texts[first:]

    def refuse_definitions(*_: object) -> None:
        raise Fault(
            "twoec does not expand an XML entity or default. Remove the DOCTYPE, and write the text out."
        )

    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = texts.append
    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse_definitions
    skipped = source.utf8.count(b"\n", 0, len(source.utf8) - len(document))
    try:
        for at in checked(range(0, len(document), _BYTES_A_CHECKPOINT)):
            parser.Parse(document[at : at + _BYTES_A_CHECKPOINT])
        parser.Parse(b"", True)
    except Fault as fault:
        raise GraphError(f"Line {parser.CurrentLineNumber + skipped}: {fault}") from None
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


def quoted_value(value: Any, of_type: str = "any") -> str:
    return quoted(str(value).lower() if of_type == "bool" else legal(str(value)))


def ending(tag: str, inside: str) -> str:
    """What follows an element's attributes."""
    return f">{inside}</{tag}>" if inside else "/>"


def declared_value(text: str, type_name: str) -> Any:
    """The value that a text of this declared type stands for, or the text if it is not of that type."""
    try:
        if type_name in ("float", "double"):
            return float(text)
        return _TRUTHS[text.strip().lower()] if type_name == "boolean" else text
    except (ValueError, KeyError):
        return text
