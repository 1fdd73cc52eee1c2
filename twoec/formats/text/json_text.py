"""JSON read within the limits, with numbers kept as they were typed, and written for people to read."""

import json
import re
from typing import Any

from twoec.errors import GraphError
from twoec.formats.text import limits

_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"', re.DOTALL)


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
    limits.check_document(len(utf8), "JSON")
    limits.check_brackets(utf8, _STRING)
    try:
        return json.loads(utf8, parse_float=TypedNumber)
    except json.JSONDecodeError as error:
        raise GraphError(
            f"Line {error.lineno} is not valid JSON: {error.msg.lower()}, column {error.colno}. "
            "The file may be cut short; mend it or export it again."
        ) from None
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
