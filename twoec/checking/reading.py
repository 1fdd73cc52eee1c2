"""From what a program printed, or what a person typed, to an answer of some kind.

Blank lines, comments, punctuation and a leading count do not matter.
Whatever cannot be read raises a ProgramError that names the line.
"""

import csv
import re
import shlex
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice, product
from typing import NamedTuple

from twoec.checking.kinds.answer import Answer, Lines
from twoec.checking.kinds.subgraph import KeptEdges
from twoec.checking.programs.program import ProgramError
from twoec.checking.witnesses.verification import verify_typed
from twoec.errors import GraphError
from twoec.formats import read_bytes
from twoec.formats.text.source import decoded
from twoec.formats.text.wording import counted, excerpt
from twoec.graph import Arcs, Digraph
from twoec.graph.digraph import Numbers
from twoec.solvers.task import Task

Vertices = Mapping[str, int]
"""The vertex that each word stands for."""
_PUNCTUATION = re.compile(r"->|[→,;:(){}\[\]\"'\ufeff]")
_BETWEEN_BRACKETS = re.compile(r"(?<=[)\]}])[\s,;]*(?=[(\[{])")
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
_NO_DOMINATOR = ("0", "-1", "-", "None", "none", "null")
_DOMINATOR = re.compile(r"d|i?dom|(immediate_?)?dominator|parent", re.IGNORECASE)
"""The heading of the dominators' column, which may come first."""
_MOST_BYTES_BY_LINE = 1 << 20
"""A larger subgraph goes straight to the readers of graph files, which are many times faster."""


class Row(NamedTuple):
    line: int
    text: str
    words: list[str]

    def unreadable(self, complaint: str) -> ProgramError:
        return ProgramError(f"Line {self.line} is {excerpt(self.text)}, but {complaint}.")


def _items_of(line: str) -> list[list[str]]:
    """The words of a line. A printed list of pairs or sets, or a printed dict, has several items on one line."""
    line = line.partition("#")[0].strip()
    is_dict = line.startswith("{") and ":" in line
    items = line.split(",") if is_dict else _BETWEEN_BRACKETS.split(line)
    return [words for item in items if (words := _PUNCTUATION.sub(" ", item).split())]


def rows_of(text: str, items: Callable[[str], list[list[str]]] = _items_of) -> list[Row]:
    lines = enumerate(text.splitlines(), 1)
    return [Row(number, line, words) for number, line in lines for words in items(line)]


def _without_count(rows: Sequence[Row]) -> Sequence[Row]:
    """The rows without a first line that is one number."""
    is_count = rows and len(rows[0].words) == 1 and _INTEGER.fullmatch(rows[0].words[0])
    return rows[1:] if is_count else rows


def may_open_with_size(rows: Sequence[Row], arcs: Arcs) -> bool:
    """Whether the first line after any count could be `n m`, of the answer or of the graph. It may be a pair too."""
    rows = _without_count(rows)
    return bool(rows) and rows[0].words in [[str(arcs.n), str(m)] for m in (len(rows) - 1, arcs.m)]


def by_label(graph: Digraph) -> Vertices:
    return Numbers((str(label), v) for v, label in enumerate(graph.labels))


def lines_of(kind: type[Answer], rows: Iterable[Row], vertices: Vertices) -> Lines:
    lines = []
    for row in rows:
        if kind.holds != "sets" and len(row.words) != 2:
            found = counted(len(row.words), "word")
            raise row.unreadable(f"it has {found} in place of two. Write {kind.form}")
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
    namings: Sequence[Vertices],
    may_have_size: bool = True,
) -> Answer:
    """Of the ways to read the rows, the one that is nearest the truth.

    The words may follow any of the `namings`, and a first line such as `3 2` may be a pair or the size.
    """
    has_size = may_have_size and kind.holds != "sets" and may_open_with_size(rows, graph.arcs)
    rows, answers, errors = _without_count(rows), [], []
    for vertices, skipped in product(namings, range(1 + has_size)):
        try:
            answer = kind(graph, task, lines_of(kind, rows[skipped:], vertices))
        except ProgramError as error:
            errors.append(error)
        else:
            if skipped:
                answer.notices = (f"Line {rows[0].line} was taken for the numbers of vertices and of lines.",)
            answers.append(answer)
    if not answers:
        raise errors[has_size]  # that of the first naming, without a line that may be the size
    return min(answers, key=kind.distance) if answers[1:] else answers[0]


def typed_answer(
    kind: type[Answer], graph: Digraph, task: Task, data: bytes, name: str = "", encoding: str | None = None
) -> Answer:
    """A pasted text or a file. It may use display names, and edges may be in any format of graph files."""
    if kind is KeptEdges and len(data) > _MOST_BYTES_BY_LINE:
        return _subgraph_file(graph, task, [], data, name, encoding)
    namings = [by_label(graph)]
    if graph.names and len(set(graph.names)) == graph.n:
        namings.append(Numbers((name, v) for v, name in enumerate(graph.names)))
    known = Numbers(item for naming in namings for item in naming.items())
    rows: list[Row] = []
    with suppress(GraphError):  # Bytes that are no text may still be a graph file, such as a workbook.
        rows = rows_of(decoded(data, encoding), partial(_typed_items, vertices=known))
    read = partial(printed_answer, kind, graph, task, namings=namings)
    if kind is KeptEdges:
        # The readers of graph files can take a count for an edge, so plain lines are read as a program's are.
        with suppress(ProgramError):
            if isinstance(answer := read(rows), KeptEdges) and answer.lines and not answer.verdict.foreign:
                return answer
        return _subgraph_file(graph, task, rows, data, name, encoding)
    is_plain = rows and all(word in known or _INTEGER.fullmatch(word) for word in rows[0].words)
    if kind.holds == "edges" and not is_plain:
        with suppress(GraphError):
            if (listed := read_bytes(data, name, True, encoding=encoding)).m:
                edges = [Row(1, "", list(map(str, edge))) for edge in listed.edges]
                answer = read(edges, may_have_size=False)
                answer.notices = listed.notices
                return answer
    if not rows:
        decoded(data, encoding)  # This raises if the answer is no text, as opposed to empty.
    if not (rows[1:] and _is_heading(rows[0], known)):
        return read(rows)
    heading, *rows = rows
    if kind.holds == "pairs" and len(heading.words) == 2 and _DOMINATOR.fullmatch(heading.words[0]):
        rows = [row._replace(words=row.words[::-1]) for row in rows]
    answer = read(rows)
    answer.notices += (f"Line {heading.line} was taken for a heading.",)
    return answer


def _subgraph_file(
    graph: Digraph, task: Task, rows: list[Row], data: bytes, name: str, encoding: str | None
) -> Answer:
    """A subgraph that is read as a graph file, whose columns may tell parallel edges apart."""
    try:
        listed = read_bytes(data, name, graph.has_parallel_edges(), encoding=encoding)
    except GraphError:
        # Labels alone on their lines are no graph file, but they are an answer: one that names no edge.
        if {len(row.words) for row in rows} != {1}:
            raise
        listed = Digraph.from_edges([], [row.words[0] for row in rows])
    answer = KeptEdges(graph, task, [])
    answer.verdict, answer.notices = verify_typed(graph, listed, task), listed.notices
    return answer


def _is_heading(row: Row, vertices: Vertices) -> bool:
    """Whether the row's words are no vertices, and do not look like mistyped ones."""
    is_wordy = sum(map(len, row.words)) > 3 or all(map(_INTEGER.fullmatch, vertices))
    return is_wordy and not any(word in vertices or _INTEGER.fullmatch(word) for word in row.words)


def _typed_items(line: str, vertices: Vertices) -> list[list[str]]:
    """A label may hold spaces and punctuation, so the line is split in the first way that gives only vertices."""
    for cells in _splittings(line.strip()):
        words = [cell.strip() for cell in cells if cell.strip()]
        if words and all(word in vertices for word in words):
            return [words]
    return _items_of(line)


def _splittings(line: str) -> Iterator[list[str]]:
    yield line.split()
    yield re.split("->|→", line)
    with suppress(csv.Error, ValueError):
        for delimiter in ",\t;":
            yield next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        yield shlex.split(line)
