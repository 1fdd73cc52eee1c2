"""A choice that a page offers, declared once.

A page lists its choices in a class, and hands that class to `shell.page`:

    class Compare:
        view = OneOf("View", ["Side by side", "Replay"])

`Compare.view.buttons()` then draws the widget, `Compare.view.value` reads the choice, and a link carries it
as `view=Replay`. The value lives with the visitor, as the text that the link shows. It does not live in the
widget, because Streamlit forgets a widget as soon as one run does not draw it.
"""

import copy
import secrets
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from typing import Any, Generic, Self, TypeAlias, TypeVar

import streamlit as st

from twoec.app.shared.state import visitor

_Value = TypeVar("_Value")
_Given: TypeAlias = _Value | Callable[[], _Value]
"""A value, or a function for one that depends on the graph or on another choice."""


def _now(given: _Given[_Value]) -> _Value:
    return given() if callable(given) else given


def whole_number(text: str, low: int = 0, high: int = 10**9) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 12 and low <= int(text) <= high):
        raise ValueError(text)
    return int(text)


class Choice(Generic[_Value]):
    """This base class has no widget, and serves for a choice that is made in a picture. Each subclass adds one.

    Args:
        parse: turns a link's text into a value, and raises ValueError if the text means nothing.
        per: gives a case, such as the problem, for each of which a separate value is kept.
        of_graph: the value names vertices or edges, so it is forgotten when the graph changes.
        in_link: False for a value that is private, or may be too long for a link.
        field: the value is this field of the visitor's `Request`, and so is saved with the graph.
    """

    def __init__(
        self,
        label: str,
        default: _Given[_Value],
        parse: Callable[[str], _Value],
        *,
        per: Callable[[], str] = str,
        of_graph: bool = False,
        in_link: bool = True,
        field: str = "",
    ) -> None:
        self.label, self.in_link, self.name, self._field = label, in_link, "", field
        self._default, self._parse, self._per, self._of_graph = default, parse, per, of_graph

    def __set_name__(self, owner: type, name: str) -> None:
        # A page may list a choice that another class declared. It stays one choice, with one value.
        if not self.name:
            self.name, self._owner = name, owner.__name__

    @property
    def _key(self) -> str:
        return f"{self._owner}.{self.name} {self._per()}"

    @property
    def _texts(self) -> dict[str, str]:
        if self._field:
            value = getattr(visitor.current().request, self._field)
            return {self._key: _text(value)} if value else {}
        return visitor.current().selection if self._of_graph else visitor.current().choices

    @property
    def value(self) -> _Value:
        with suppress(KeyError, ValueError):
            return self._parse(self._texts[self._key])
        return _now(self._default)

    @property
    def link_text(self) -> str | None:
        """None while the choice has not been made, which leaves it out of the link."""
        with suppress(KeyError, ValueError):
            return _text(self._parse(self._texts[self._key]))
        return None

    def set(self, value: _Value | str | None) -> None:
        """Takes a value, or a link's text. None goes back to the default."""
        if self._field:
            # A link that does not name the choice leaves what its graph came with.
            with suppress(ValueError):
                if value is not None:
                    visitor.current().ask(**{self._field: self._parse(_text(value))})
        elif value is None:
            self._texts.pop(self._key, None)
        else:
            self._texts[self._key] = _text(value)

    def pick(self, value: _Value, panel: int = 0) -> None:
        """What a click in any panel does: it chooses a vertex or an edge, and a second click lets go of it."""
        self.set(None if value == self.value else value)

    def _widget(self, shown: Any, options: Hashable = None) -> dict[str, Any]:
        """The arguments that tie a widget to this choice. `shown` is the value that it should have."""
        state, keys = st.session_state, st.session_state.setdefault("widget keys", {})
        key, options_before = keys.get(self._key, (None, None))
        # When something other than the widget has changed the value, the widget gets a new key. Under the old
        # key, a browser that lags would send back the old value, and that would pass for the user's choice.
        if key is None or options != options_before or state.get(key, shown) != shown:
            key = f"{self.name}_{secrets.token_hex(4)}"
            keys[self._key] = key, options
        return {"label": self.label, "key": key, "on_change": lambda: self.set(state[key])}


def _text(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ",".join(map(str, value))
    return str(value).lower() if isinstance(value, bool) else str(value)


def declared_in(page: type) -> list[Choice[Any]]:
    """In the order of their declaration, which must put a choice after any that it depends on."""
    return [each for each in vars(page).values() if isinstance(each, Choice)]


class OneOf(Choice[str]):
    """Without `options`, they are given when it is drawn, by `among`. The first is the usual default."""

    def __init__(
        self,
        label: str,
        options: _Given[Iterable[str]] | None = None,
        default: _Given[str] | None = None,
        title: Callable[[str], str] = str,
        **keeping: Any,
    ) -> None:
        super().__init__(label, default or (lambda: next(iter(self.options), "")), self._known, **keeping)
        self._options, self._title = options, title

    @property
    def options(self) -> tuple[str, ...]:
        return tuple(_now(self._options or ()))

    def _known(self, text: str) -> str:
        if self._options is not None and text not in self.options:
            raise ValueError(text)
        return text

    def among(self, options: Sequence[str], default: int = 0, title: Callable[[str], str] = str) -> Self:
        """The same choice, with the options that there are just now."""
        narrowed = copy.copy(self)
        narrowed._options, narrowed._default, narrowed._title = options, options[default], title
        narrowed._parse = narrowed._known
        return narrowed

    def _show(self, widget: Callable[..., Any], **looks: Any) -> str:
        value, options = self.value, self.options
        widget(options=options, format_func=self._title, **self._widget(value, options), **looks)
        return value

    def buttons(self, **looks: Any) -> str:
        looks.setdefault("label_visibility", "collapsed")
        return self._show(st.segmented_control, default=self.value, required=True, **looks)

    def menu(self, **looks: Any) -> str:
        return self._show(st.selectbox, index=self.options.index(self.value), **looks)

    def radio(self, **looks: Any) -> str:
        return self._show(st.radio, index=self.options.index(self.value), **looks)

    def slider(self) -> str:
        return self._show(st.select_slider, value=self.value)


class SomeOf(Choice[list[str]]):
    def __init__(
        self,
        label: str,
        options: _Given[Iterable[str]],
        default: _Given[list[str]] = list,
        title: Callable[[str], str] = str,
        **keeping: Any,
    ) -> None:
        super().__init__(label, default, self._known, **keeping)
        self._options, self._title = options, title

    def _known(self, text: str) -> list[str]:
        options = set(_now(self._options))
        return [each for each in dict.fromkeys(text.split(",")) if each in options]

    def menu(self, **looks: Any) -> list[str]:
        value, options = self.value, tuple(_now(self._options))
        st.multiselect(
            options=options, default=value, format_func=self._title, **self._widget(value, options), **looks
        )
        return value


class Switch(Choice[bool]):
    def __init__(self, label: str, default: bool = False, **keeping: Any) -> None:
        super().__init__(label, default, lambda text: bool(["false", "true"].index(text)), **keeping)

    def toggle(self, **looks: Any) -> bool:
        return bool(st.toggle(value=self.value, **self._widget(self.value), **looks))

    def checkbox(self, **looks: Any) -> bool:
        return bool(st.checkbox(value=self.value, **self._widget(self.value), **looks))


class Number(Choice[Any]):
    """A whole number from `low` to `high`. With a default of None, it may be left empty."""

    def __init__(
        self, label: str, default: _Given[int | None], low: int = 0, high: _Given[int] = 10**9, **keeping: Any
    ) -> None:
        super().__init__(label, default, lambda text: whole_number(text, low, _now(high)), **keeping)
        self._low, self._high = low, high

    def box(self, **looks: Any) -> Any:
        value, widget = self.value, self._widget(self.value)
        if self._default is None:
            # Streamlit lets a box be emptied only if it starts empty, so the number goes in by its key.
            st.session_state.setdefault(widget["key"], value)
        first = None if self._default is None else value
        st.number_input(min_value=self._low, max_value=_now(self._high), value=first, **widget, **looks)
        return value


class Text(Choice[str]):
    def __init__(self, label: str, **keeping: Any) -> None:
        super().__init__(label, "", str, **keeping)

    def line(self, **looks: Any) -> str:
        return str(st.text_input(value=self.value, **self._widget(self.value) | looks))

    def area(self, **looks: Any) -> str:
        return str(st.text_area(value=self.value, **self._widget(self.value), **looks))
