"""Text in any encoding to UTF-8, which the bulk parser reads as it is."""

import codecs
import re

from twoec.errors import GraphError

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_PROBE_BYTES = 4096
_QUOTED = re.compile(rb'"[^"]*"?')
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x1f]")
_DOS_END_OF_FILE = b"\x1a"
_REMEDY = "Save it as UTF-8, or name its encoding (such as cp1250 or shift_jis)."


def to_utf8(data: bytes, encoding: str | None, notices: list[str]) -> bytes:
    """The text as valid UTF-8 with no byte-order mark. A mark overrides `encoding`."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    encoding = encoding or _unmarked_wide_encoding(data[:_PROBE_BYTES])
    if encoding:
        data = _recode(data, encoding)
    data = data.removeprefix(codecs.BOM_UTF8).removesuffix(_DOS_END_OF_FILE)
    if b"\0" in data or _CONTROL.search(_QUOTED.sub(b"", data[:_PROBE_BYTES])):
        raise GraphError(
            "This is binary data or a damaged file, not a graph in text. Save it as an edge list or CSV."
        )
    if not encoding and not data.isascii():
        data = _from_utf8_or_code_page(data, notices)
    if b"\n" not in data and b"\r" not in data:
        for rare_line_end in "\x85\u2028\u2029":
            data = data.replace(rare_line_end.encode(), b"\n")
    return data


def _unmarked_wide_encoding(probe: bytes) -> str | None:
    """In UTF-16 and UTF-32, separators and line ends put zero bytes at regular places."""
    if b"\0" not in probe:
        return None
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        text = probe.decode(encoding, "replace")
        if "\0" not in text and 4 * len(text.encode("ascii", "ignore")) > len(text):
            return encoding
    return None


def _recode(data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        raise GraphError(f"Line {_line_of(error)} of the file is not {encoding} text. {_REMEDY}") from None
    except (LookupError, ValueError, TypeError):
        raise GraphError(f"The file cannot be read in the encoding {encoding!r}. {_REMEDY}") from None


def _from_utf8_or_code_page(data: bytes, notices: list[str]) -> bytes:
    try:
        data.decode()
    except UnicodeDecodeError as error:
        valid = data.decode(errors="ignore")
        accented = len(valid) - len(valid.encode("ascii", "ignore"))
        if accented >= len(data) - len(valid.encode()):
            # Read as a code page, the sound labels would all be garbled.
            raise GraphError(
                f"Line {_line_of(error)} is not UTF-8 text, though other parts of the file are. {_REMEDY}"
            ) from None
        notices.append(
            "The file is not UTF-8, so it was read as Windows-1252. If labels look wrong, name its encoding."
        )
        return _recode(data, "Windows-1252")
    return data


def _line_of(error: UnicodeDecodeError) -> int:
    return error.object.count(b"\n", 0, error.start) + 1
