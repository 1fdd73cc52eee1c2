"""Users' text in Streamlit elements, which read Markdown; and errors as messages."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import streamlit as st

from twoec.errors import GraphError
from twoec.formats import READABLE
from twoec.graph import Digraph, naming

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Emoji codes, links and arrows are found after escapes are undone, so an invisible joiner breaks them up.
_REWRITTEN = re.compile(r":(?=[\w+/-]+:|//)|www(?=\.)|@|(?<!\S)[-<>~](?=[-=>]+(?!\S))")
_UNDER = "under “How it is read”"
_CONTROLS = {
    r" \(--(?:format|columns|encoding|direction|header|no-header|sheet|two-way)\b[^()]*\)": " (see “How it is read”)",
    r"use --no-header": f"untick “The first row is a header” {_UNDER}",
    r"use --header": f"tick “The first row is a header” {_UNDER}",
    r"use --direction none": f"empty “One-way or two-way” {_UNDER}",
    r", or give it with --coordinates": "",
    r"--keep-parallel\b": f"“Repeated edges: Keep all” {_UNDER}",
    r"--two-way\b(?: or two_way=True)?": f"“Read every edge both ways” {_UNDER}",
    r"--direction none\b": f"an empty “One-way or two-way” {_UNDER}",
    r"--direction\b": f"“One-way or two-way” {_UNDER}",
    r"--columns\b": f"“Edges from” and “Edges to” {_UNDER}",
    rf"--format ({'|'.join(READABLE)})\b": rf"the format \1 {_UNDER}",
    r"--format\b": f"“Format” {_UNDER}",
    r"--encoding\b": f"“Encoding” {_UNDER}",
    r"--sheet\b": f"“Sheet” {_UNDER}",
}
"""Applied in this order, so a whole phrase comes before the option that it holds."""


def literal(text: str) -> str:
    """Markdown that shows as exactly this text."""
    return _PUNCTUATION.sub(r"\\\g<0>", _REWRITTEN.sub("\\g<0>\u2060", " ".join(text.splitlines())))


def notice(text: str) -> str:
    """As `literal`, for a reader's notice or error. Where that names a command's option, this names the control."""
    for option, control in _CONTROLS.items():
        text = re.sub(option, control, text)
    return literal(text)


def vertex_box(graph: Digraph, label: str, shown: int, **looks: Any) -> int:
    """The vertex that is typed in a box. Raises GraphError if the graph has none of that name."""
    return naming.typed_vertex(graph, st.text_input(label, naming.vertex_to_type(graph, shown), **looks))


class Pending(Exception):
    """Ends a part of the page early, because something that it needs is missing. The page has already said so."""


@contextmanager
def errors_shown() -> Iterator[None]:
    """A part of the page. An error or `Pending` ends this part, and the page goes on after it."""
    try:
        with suppress(Pending):
            yield
    except GraphError as error:
        st.error(notice(str(error)))
    except MemoryError:
        st.error("The computer ran out of memory on this graph. Try a smaller part of it.")
