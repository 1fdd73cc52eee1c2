"""JSON read within the limits, with numbers kept as they were typed, and written for people to read."""

import json
import re
from functools import lru_cache
from typing import Any

from twoec.errors import GraphError
from twoec.formats.text import limits

_NUMBERS_SHARED = 1024
"""A matrix repeats 0.0 millions of times, so equal numbers share one object."""


class TypedNumber(float):
    """A number that still prints as it stood in the file, since 1.50 and 1.5 are different labels."""

    __slots__ = ("text",)
    text: str

    def __new__(cls, text: str) -> "TypedNumber":
        number = super().__new__(cls, text)
        number.text = text
        return number

    def __str__(self) -> str:
        return self.text


def parse_json(utf8: bytes) -> Any:
    """An object on each line, as pandas writes with lines=True, is a list of them."""
    # The parser cannot be stopped once it has begun, so what it would build is counted first.
    limits.check_document(len(utf8), "JSON")
    limits.check_containers(utf8.count(b"[") + utf8.count(b"{"), len(utf8), "arrays and objects")
    limits.check_density(utf8.count(b'"') // 2, len(utf8), "strings", bytes_each=6)
    limits.check_cells(utf8.count(b","), "values")
    if re.match(rb"\{[^\n]*\}\r?\n\{", utf8[:65536]):
        utf8 = b"[" + re.sub(rb"\}(\s*\n\{)", rb"},\1", utf8) + b"]"
    try:
        return json.loads(utf8.decode(), parse_float=lru_cache(_NUMBERS_SHARED)(TypedNumber))
    except json.JSONDecodeError as error:
        raise GraphError(
            f"Line {error.lineno} is not valid JSON: {error.msg.lower()}, column {error.colno}. "
            "The file may be cut short; mend it or export it again."
        ) from None
    except RecursionError:
        raise limits.too_deep() from None
    except ValueError:
        raise GraphError("The JSON holds a number with thousands of digits. Put it in quotes.") from None


def document_bytes(document: dict[str, Any]) -> bytes:
    """JSON with one vertex or edge a line, which suits both reading and version control."""
    dumps = json.JSONEncoder(ensure_ascii=False).encode

    def value_text(value: Any) -> str:
        if not isinstance(value, list) or not value:
            return dumps(value)
        return "[\n  " + ",\n  ".join(map(dumps, value)) + "\n ]"

    members = ",\n".join(f" {dumps(key)}: {value_text(value)}" for key, value in document.items())
    return f"{{\n{members}\n}}\n".encode()
