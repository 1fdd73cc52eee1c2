"""Phrases that notices and errors share."""

import re
from collections.abc import Iterable

from twoec.errors import GraphError


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"one {noun}" if count == 1 else f"{count:,} {plural or noun + 's'}"


def excerpt(text: str, length: int = 40) -> str:
    text = text.strip()
    return repr(text if len(text) <= length else text[:length] + "…")


def valid_text(value: object) -> str:
    """Half of a surrogate pair, which no file or page can hold, becomes a question mark."""
    return str(value).encode(errors="replace").decode()


def listed(names: Iterable[str], most: int = 8) -> str:
    shown = [excerpt(name) for name in names]
    return ", ".join(shown[:most]) + (", …" if len(shown) > most else "")


def reason_for(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()


def misfit(line: int, text: str, wanted: str) -> GraphError:
    return GraphError(
        f"Line {line} should be {wanted}, not {excerpt(text)}. Correct it, or choose another format."
    )


def check_count(declared: int | str | None, found: int, notices: list[str]) -> None:
    """Refuse a file that has fewer edges than it declares, if it declares a number. More only get a notice."""
    if not re.fullmatch("[0-9]{1,100}", str(declared)) or (count := int(str(declared))) == found:
        return
    said = f"The file declares {counted(count, 'edge')} but has {found:,}"
    if found < count:
        raise GraphError(f"{said}, so it is cut short. Download or copy it again, or correct that number.")
    notices.append(f"{said}.")
