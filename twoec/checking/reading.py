"""From what a program printed or returned, or what a person typed, to an answer of some kind.

Whatever cannot be read raises a ProgramError that names the line.
"""

import csv
import re
import reprlib
import shlex
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any

from twoec.checking.kinds.answer import Answer, Lines
from twoec.checking.kinds.subgraph import KeptEdges
from twoec.checking.programs.failure import ProgramError
from twoec.checking.programs.printed import Row, integer, items_of, may_open_with_size, rows_of, without_count
from twoec.checking.witnesses.verification import verify_typed
from twoec.errors import GraphError
from twoec.formats import read_bytes
from twoec.formats.text.source import decoded
from twoec.formats.text.wording import counted, excerpt
from twoec.graph import Digraph
from twoec.graph.digraph import Numbers
from twoec.solvers.task import Task

Vertices = Mapping[str, int]
"""The vertex that each word stands for."""
_NO_DOMINATOR = ("0", "-1", "-", "None", "none", "null")
_DOMINATOR = re.compile(r"d|i?dom|(immediate_?)?dominator|parent", re.IGNORECASE)
"""The heading of the dominators' column, which may come first."""
_MOST_BYTES_BY_LINE = 1 << 20
"""A larger subgraph goes straight to the readers of graph files, which are many times faster."""


def _by_label(graph: Digraph) -> Vertices:
    return Numbers((str(label), v) for v, label in enumerate(graph.labels))


def _lines(kind: type[Answer], rows: Iterable[Row], vertices: Vertices) -> Lines:
    lines = []
    for row in rows:
        if kind.holds != "sets" and len(row.words) != 2:
            raise row.unreadable(
                f"it has {counted(len(row.words), 'word')} in place of two. Write {kind.form}"
            )
        words = [word if word in vertices else _without_decimals(word) for word in row.words]
        has_none = kind.holds == "pairs" and words[1] in _NO_DOMINATOR and words[1] not in vertices
        if strangers := [word for word in (words[:1] if has_none else words) if word not in vertices]:
            raise row.unreadable(f"{excerpt(strangers[0])} is no vertex. {_vertices_in_words(vertices)}")
        if not has_none:
            lines.append(tuple(vertices[word] for word in words))
    return lines


def _without_decimals(word: str) -> str:
    """numpy and spreadsheets may write 2 as 2.0 or 2E+00."""
    with suppress(ValueError):
        if (number := float(word)).is_integer() and abs(number) < 1e15:
            return str(int(number))
    return word


def _vertices_in_words(vertices: Vertices) -> str:
    for base in (0, 1):
        if vertices.keys() == set(map(str, range(base, base + len(vertices)))):
            return f"They are numbered from {base} to {base + len(vertices) - 1}"
    return f"The first ones are {', '.join(map(excerpt, islice(vertices, 3)))}"


def printed_answer(
    kind: type[Answer],
    graph: Digraph,
    task: Task,
    rows: Sequence[Row],
    may_have_size: bool = True,
    vertices: Vertices | None = None,
) -> Answer:
    """A first line such as `3 2` may be a pair or the size. The reading that is nearer the truth is taken."""
    rows, vertices = without_count(rows), vertices or _by_label(graph)
    if not (may_have_size and kind.holds != "sets" and may_open_with_size(rows, graph.arcs)):
        return kind(graph, task, _lines(kind, rows, vertices))
    rest = kind(graph, task, _lines(kind, rows[1:], vertices))
    with suppress(ProgramError):
        whole = kind(graph, task, _lines(kind, rows, vertices))
        if whole.distance() <= rest.distance():
            return whole
    rest.notices = (f"Line {rows[0].line} was taken for the numbers of vertices and of lines.",)
    return rest


def returned_answer(kind: type[Answer], graph: Digraph, task: Task, items: Sequence[Sequence[Any]]) -> Answer:
    """`items` come from `returned_items`."""
    rows = [Row(number, repr(item), list(map(str, item))) for number, item in enumerate(items, 1)]
    try:
        return kind(graph, task, _lines(kind, (row for row in rows if row.words), _by_label(graph)))
    except ProgramError as error:
        raise ProgramError(re.sub("^Line", "Item", str(error)).replace(". Write ", ". Return ")) from None


def returned_items(kind: type[Answer], value: Any, most: int) -> list[tuple[Any, ...]]:
    """The pairs or sets in a function's result, which may also be a graph, a Solution or a generator."""
    wanted = {"edges": "pairs of vertices", "sets": "sets of vertices", "pairs": "a dict"}[kind.holds]
    unreadable = ProgramError(f"The function returned {reprlib.repr(value)}, but should return {wanted}.")
    is_multigraph = hasattr(value, "is_multigraph") or type(value).__name__.startswith("OutMultiEdge")
    if kind.holds == "edges" and hasattr(value, "edges"):
        value = value.edges
    elif kind.holds == "pairs" and isinstance(value, Mapping):
        value = value.items()

    def listed(some: Any) -> tuple[Any, ...]:
        if isinstance(some, str | bytes) or not isinstance(some, Iterable):
            raise unreadable
        if len(items := tuple(islice(some, most + 1))) > most:
            raise ProgramError(f"The function gave over {most:,} items, and was stopped.", "flood")
        return items

    # An edge of networkx may carry its key or its data.
    return [
        item[:2] if kind.holds == "edges" and item and (is_multigraph or isinstance(item[-1], dict)) else item
        for item in map(listed, listed(value))
    ]


def typed_answer(
    kind: type[Answer], graph: Digraph, task: Task, data: bytes, name: str = "", encoding: str | None = None
) -> Answer:
    """A pasted text or a file. It may use display names, and edges may be in any format of graph files."""
    namings = [_by_label(graph)]
    if graph.names and len(set(graph.names)) == graph.n:
        namings.append(Numbers((name, v) for v, name in enumerate(graph.names)))
    if kind is not KeptEdges:
        return _best([partial(_typed, kind, graph, task, data, name, encoding, each) for each in namings])
    # The readers of graph files can take a count for an edge, so plain lines are read as a program's are.
    with suppress(GraphError):
        if len(data) <= _MOST_BYTES_BY_LINE:
            answer = _best([partial(_plain, kind, graph, task, data, encoding, each) for each in namings])
            if isinstance(answer, KeptEdges) and answer.lines and not answer.verdict.foreign:
                return answer
    listed = _listing(graph, data, name, encoding)
    answer = KeptEdges.of(graph, task, verify_typed(graph, listed, task))
    answer.notices = listed.notices
    return answer


def _listing(graph: Digraph, data: bytes, name: str, encoding: str | None) -> Digraph:
    try:
        return read_bytes(data, name, graph.has_parallel_edges(), encoding=encoding)
    except GraphError:
        # Labels alone on their lines are no graph file, but they are an answer: one that names no edge.
        with suppress(GraphError):
            rows = _typed_rows(data, encoding, {}) if len(data) <= _MOST_BYTES_BY_LINE else []
            if rows and all(len(row.words) == 1 for row in rows):
                return Digraph.from_edges([], [row.words[0] for row in rows])
        raise


def _best(readings: Sequence[Callable[[], Answer]]) -> Answer:
    answers, errors = [], []
    for read in readings:
        try:
            answers.append(read())
        except GraphError as error:
            errors.append(error)
    if not answers:
        raise errors[0]
    return min(answers, key=lambda answer: answer.distance()) if answers[1:] else answers[0]


def _typed_rows(data: bytes, encoding: str | None, vertices: Vertices) -> list[Row]:
    return rows_of(decoded(data, encoding), partial(_typed_items, vertices=vertices))


def _plain(
    kind: type[Answer], graph: Digraph, task: Task, data: bytes, encoding: str | None, vertices: Vertices
) -> Answer:
    return printed_answer(kind, graph, task, _typed_rows(data, encoding, vertices), vertices=vertices)


def _typed(
    kind: type[Answer],
    graph: Digraph,
    task: Task,
    data: bytes,
    name: str,
    encoding: str | None,
    vertices: Vertices,
) -> Answer:
    rows, is_plain = [], False
    with suppress(GraphError):
        rows = _typed_rows(data, encoding, vertices)
        is_plain = all(
            word in vertices or integer(word) is not None for row in rows[:1] for word in row.words
        )
    if kind.holds == "edges" and not is_plain:
        with suppress(GraphError, KeyError):
            if (listed := read_bytes(data, name, True, encoding=encoding)).m:
                answer = kind(graph, task, [(vertices[u], vertices[v]) for u, v in listed.edges])
                answer.notices = listed.notices
                return answer
    rows = rows or _typed_rows(data, encoding, vertices)
    if not (rows[1:] and _is_heading(rows[0], vertices)):
        return printed_answer(kind, graph, task, rows, vertices=vertices)
    heading, *rows = rows
    if kind.holds == "pairs" and len(heading.words) == 2 and _DOMINATOR.fullmatch(heading.words[0]):
        rows = [row._replace(words=row.words[::-1]) for row in rows]
    answer = printed_answer(kind, graph, task, rows, vertices=vertices)
    answer.notices += (f"Line {heading.line} was taken for a heading.",)
    return answer


def _is_heading(row: Row, vertices: Vertices) -> bool:
    """Words that are no vertices, and do not look like mistyped ones."""
    is_wordy = sum(map(len, row.words)) > 3 or all(integer(vertex) is not None for vertex in vertices)
    return is_wordy and not any(word in vertices or integer(word) is not None for word in row.words)


def _typed_items(line: str, vertices: Vertices) -> list[list[str]]:
    """A label may hold spaces and punctuation, so the line is split in the first way that gives only vertices."""
    for cells in _splittings(line.strip()):
        words = [cell.strip() for cell in cells if cell.strip()]
        if words and all(word in vertices for word in words):
            return [words]
    return items_of(line)


def _splittings(line: str) -> Iterator[list[str]]:
    yield line.split()
    yield re.split("->|→", line)
    with suppress(csv.Error, ValueError):
        for delimiter in ",\t;":
            yield next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        yield shlex.split(line)
