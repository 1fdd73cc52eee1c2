"""Phrases that notices and errors share."""

from collections.abc import Iterable

from twoec.errors import GraphError

CELLS_OF_DATA = "cells of data (a column has one for each edge or vertex, even where it is blank)"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"one {noun}" if count == 1 else f"{count:,} {plural or noun + 's'}"


def excerpt(text: str, length: int = 40) -> str:
    text = text.strip()
    return repr(text if len(text) <= length else text[:length] + "…")


def listed(names: Iterable[str], most: int = 8) -> str:
    shown = [excerpt(name) for name in names]
    return ", ".join(shown[:most]) + (", …" if len(shown) > most else "")


def check_count(declared: int, found: int, notices: list[str]) -> None:
    """Refuse a file that has fewer edges than it says. One that has more gets a notice."""
    said = f"The file declares {counted(declared, 'edge')} but has {found:,}"
    if found < declared:
        raise GraphError(f"{said}, so it is cut short. Download or copy it again, or correct that number.")
    notices += [f"{said}."] * (found > declared)
