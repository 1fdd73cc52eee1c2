"""The places that matter and the edges to keep, which a user clicks in a picture or searches for in a box."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import partial

import streamlit as st

from twoec.app.shared.state import visitor
from twoec.app.shared.state.workspace import Workspace
from twoec.app.shared.widgets.choice import Choice
from twoec.app.shared.widgets.text import literal
from twoec.errors import GraphError
from twoec.graph import Digraph, naming
from twoec.graph.streets import opposites

_MOST_LISTED = 5000
"""A longer list would slow every click, so past this a name has to be typed whole."""

_Entries = dict[str, tuple[int, ...]]
"""The vertices or edges that each entry of a box stands for."""


class _Picked(Choice[tuple[int, ...]]):
    """Its value is the `Version`'s property of the same name. A link carries it within the graph."""

    def __init__(self, label: str) -> None:
        super().__init__(label, (), lambda _: (), in_link=False)

    @property
    def value(self) -> tuple[int, ...]:
        return tuple(getattr(visitor.current().document.current, self.name))

    def _become(self, numbers: Iterable[int]) -> None:
        now = (document := visitor.current().document).current
        document.ask(now.picking(**{"places": now.places, "keep": now.keep, self.name: numbers}))

    def _toggle(self, *numbers: int) -> None:
        """Removes all these numbers if the first is chosen, and otherwise adds them all."""
        before = self.value
        self._become([n for n in before if n not in numbers] if numbers[0] in before else [*before, *numbers])

    def _box(
        self, listed: _Entries, chosen: _Entries, typed: Callable[[str], Sequence[int]], hint: str
    ) -> None:
        """`typed` finds what a text stands for, where there are too many entries to list."""
        is_typed, state = len(listed) > _MOST_LISTED, st.session_state
        taken = set(chosen.values())
        entries = {} if is_typed else {text: each for text, each in listed.items() if each not in taken}
        entries |= chosen
        widget = self._widget(list(chosen), (visitor.current().document.current.revision, tuple(entries)))

        def take() -> None:
            """Only what changed in the box counts, since a box that lags has not seen the latest clicks."""
            texts = state[widget["key"]]
            gone = {n for text, each in chosen.items() if text not in texts for n in each}
            try:
                new = [n for text in texts if text not in chosen for n in entries.get(text) or typed(text)]
                self._become([*(n for n in self.value if n not in gone), *new])
            except GraphError as error:
                state[f"mistyped {self.name}"] = str(error)

        st.multiselect(
            options=list(entries),
            default=list(chosen),
            accept_new_options=is_typed,
            select_all=False,
            wrap=True,
            **{**widget, "on_change": take},
            placeholder=hint,
        )
        if mistake := state.pop(f"mistyped {self.name}", ""):
            st.error(literal(mistake))


class Places(_Picked):
    def click(self, vertex: int, panel: int) -> None:
        self._toggle(vertex)

    def box(self, space: Workspace, hint: str) -> None:
        graph, name = space.graph, partial(naming.vertex_to_type, space.graph)
        listed: _Entries = space.work(
            "places", None, "Listing the places", lambda: {name(v): (v,) for v in range(graph.n)}
        )
        # A chosen place has the number that the picture gives it.
        chosen: _Entries = {f"{n} · {name(v)}": (v,) for n, v in enumerate(self.value, 1)}
        self._box(listed, chosen, lambda text: [naming.typed_vertex(graph, text)], hint)


def _edge_entries(graph: Digraph) -> tuple[list[str], _Entries]:
    """A different name for each edge, and the entries of the box: the streets or, if there are none, the edges."""
    names, uses = [], defaultdict[str, int](int)
    streets: defaultdict[str, list[int]] = defaultdict(list)
    for e, ends in enumerate(zip(graph.arcs.tail.tolist(), graph.arcs.head.tolist(), strict=True)):
        street = naming.edge_title(graph, e)
        name = " → ".join(naming.title_along(graph, v, street) for v in ends)
        if street:
            name = f"{street} ({name})"
            streets[street].append(e)
        uses[name] += 1
        names.append(name if uses[name] == 1 else f"{name}, copy {uses[name]}")
    groups = sorted(streets.items()) or [(name, [e]) for e, name in enumerate(names)]
    return names, {title: tuple(edges) for title, edges in groups}


class Edges(_Picked):
    """Where the edges have names, the box lists whole streets. A click takes one stretch."""

    def click(self, edge: int, panel: int) -> None:
        """On a street map the two directions of a street lie on each other, so a click takes both."""
        back = int(opposites(visitor.current().space.graph)[edge])
        self._toggle(edge, *[back] * (back >= 0))

    def box(self, space: Workspace, hint: str) -> None:
        names, listed = space.work("streets", None, "Listing the edges", lambda: _edge_entries(space.graph))

        def typed(text: str) -> tuple[int, ...]:
            name = " → ".join(end.strip() for end in text.replace("->", "→").split("→"))
            if name not in listed and name not in names:
                raise GraphError(
                    f"The graph has no street or edge {text!r}. Type its name, or its ends as a -> b."
                )
            return listed.get(name) or (names.index(name),)

        # A street is one chip if all of it is chosen. Otherwise each of its chosen edges is one.
        picked = set(self.value)
        whole = {
            e: (title, edges) for title, edges in listed.items() if picked.issuperset(edges) for e in edges
        }
        self._box(listed, dict(whole.get(e, (names[e], (e,))) for e in self.value), typed, hint)
