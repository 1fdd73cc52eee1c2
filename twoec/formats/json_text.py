"""Parsing JSON within the limits, with numbers kept as they were typed."""

import json
import re
from typing import Any

import numpy as np

from twoec.errors import GraphError
from twoec.formats import limits

_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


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
    brackets = np.frombuffer(_STRING.sub(b"", utf8).translate(None, _NOT_BRACKETS), np.uint8)
    # Both opening brackets have bit 1 set, and neither closing one has.
    limits.check_depth(int(np.cumsum((brackets & 2).astype(np.int8) - 1, dtype=np.int32).max(initial=0)))
    try:
        return json.loads(utf8, parse_float=TypedNumber)
    except json.JSONDecodeError as error:
        raise GraphError(
            f"Line {error.lineno} is not valid JSON: {error.msg.lower()}, column {error.colno}. "
            "The file may be cut short; mend it or export it again."
        ) from None
    except ValueError:
        raise GraphError("The JSON holds a number with thousands of digits. Put it in quotes.") from None
