"""The address bar as a share link: the graph, and the choices made on the page. address.js adds the step."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

import streamlit as st

from twoec.errors import GraphError
from twoec.formats.own import link
from twoec.problems import PROBLEMS
from twoec.samples import samples
from twoec.solvers.registry import SOLVERS
from twoec.ui import canvas, launch, workspace
from twoec.ui.text import literal
from twoec.ui.workspace import Workspace

LONGEST_GRAPH = 6000
"""Characters. Common proxies refuse an address past 8,000."""
_IN_THIS_TAB = "tab"


def _among(options: Collection[str]) -> Callable[[str], str | None]:
    return lambda text: text if text in options else None


def _solvers(problem: str) -> Callable[[str], list[str]]:
    return lambda text: [
        name
        for name in dict.fromkeys(text.split(","))
        if name in SOLVERS and SOLVERS[name].problem == problem
    ]


def _number(text: str, limit: int = 10**9 + 1) -> int | None:
    return int(text) if text.isascii() and text.isdigit() and len(text) < 12 and int(text) < limit else None


def _choices(page: str, problem: str) -> dict[str, tuple[str, Callable[[str], Any]]]:
    """For each parameter of a page: the key of its widget, and a reader that gives None for a wrong value."""
    switch = {"true": True, "false": False}.get
    # Each page is imported only once it is shown, which spares the first page the wait.
    if page == "compare":
        from twoec.ui import compare_page

        titles = _among([solver.title for solver in SOLVERS.values()])
        return {
            "problem": ("problem", _among(PROBLEMS)),
            "solvers": (f"solvers compare {problem}", _solvers(problem)),
            "view": ("view", _among(compare_page.VIEWS)),
            "seed": ("seed", _number),
            "seconds": ("time_limit", lambda text: _number(text, 3601) or None),
            "optimum": ("yardstick", switch),
            "certificate": ("certificate", switch),
            "trivial": ("trivial", switch),
            **{name: (f"drawn {name}", titles) for name in compare_page.DRAWN},
        }
    if page == "explore":
        from twoec.ui import explore_page

        return {
            "question": ("question", _among(explore_page.QUESTIONS)),
            "problem": ("problem", _among(PROBLEMS)),
            "solver": (f"solver {problem}", lambda text: next(iter(_solvers(problem)(text)), None)),
        }
    if page == "walkthrough":
        return {"every": ("every", switch)}
    return {"colour": ("colour", _among(("block", "component")))} if page == "graph" else {}


def open_link(page: str) -> None:
    """Once, when a visitor arrives: take the graph and the choices from the address."""
    state, query = st.session_state, st.query_params.to_dict()
    if "link_read" in state:
        return
    state.link_read = True
    if query.get("g") == _IN_THIS_TAB:
        state.link_waiting = query
    elif "g" in query:
        _open(query["g"], query)
    problem = _among(PROBLEMS)(query.get("problem", "")) or "B"
    for name, (key, read) in _choices(page, problem).items():
        if name in query and (value := read(query[name])) is not None:
            state[key] = value


def _open(packed: str, query: Mapping[str, str]) -> None:
    try:
        graph, title = link.unpack(packed)
    except GraphError as error:
        st.session_state.link_error = str(error), workspace.current()
        return
    sample = samples().get(title)
    space = workspace.open_graph(
        graph, title, sample.lesson if sample and sample.graph.edges == graph.edges else ""
    )
    picked = (_number(text, graph.n) for text in query.get("pair", "").split(",")[:2])
    space.pair = list(dict.fromkeys(v for v in picked if v is not None))
    space.edge = _number(query.get("edge", ""), graph.m)


def show_error() -> None:
    """It stays until the visitor moves on to another graph, or closes it."""
    message, space = st.session_state.get("link_error", ("", None))
    if space is workspace.current():
        text, button = st.columns([8, 1], vertical_alignment="center")
        text.error(literal(message))
        button.button("Close", on_click=st.session_state.pop, args=("link_error",), width="stretch")


def packed_graph(space: Workspace) -> str | None:
    """None for a graph that is too large to draw, and so far too large for a link."""
    if not space.is_drawn_whole:
        return None
    key = space.graph.start, space.placement.points.tobytes()
    return space.memo("link", key, lambda: link.pack(space.drawn(), space.title))


def _restore(event: Mapping[str, str]) -> None:
    if (query := st.session_state.pop("link_waiting", None)) is None:
        return
    if event["stored"]:
        _open(event["stored"], query)
    else:
        message = (
            "The graph was too large to keep in this address, and is not shown. Open the graph from its file."
        )
        st.session_state.link_error = message, workspace.current()


def publish(page: str) -> None:
    """After the page has run, so that the address shows what it changed."""
    state, space = st.session_state, workspace.current()
    if "link_waiting" in state:
        canvas.mount("address", "address", {"restore": True}, _restore)
        return
    values = {name: state.get(key) for name, (key, _) in _choices(page, state.get("problem", "B")).items()}
    if page == "explore":
        values.update(pair=space.pair or None, edge=space.edge)
    query = {name: _text(value) for name, value in values.items() if value is not None}
    packed, kept = packed_graph(space), None
    if packed and len(packed) > LONGEST_GRAPH:
        packed, kept = _IN_THIS_TAB, packed
    elif not packed and not any(space.graph.arcs is graph.arcs for graph, _ in launch.OPENING):
        packed, kept = _IN_THIS_TAB, ""  # so that a refresh says where the graph went
    canvas.mount("address", "address", {"query": {**query, "g": packed} if packed else query, "kept": kept})


def _text(value: Any) -> str:
    if isinstance(value, list):
        return ",".join(map(str, value))
    return str(value).lower() if isinstance(value, bool) else str(value)
