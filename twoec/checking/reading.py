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
_ARROW = re.compile("->|→")
_KEY_OPENING = re.compile(r"^(the |one )?answer:", re.IGNORECASE)
_WORDS_A_LINE = {"edges": 2, "pairs": 2, "parents": 3, "graphs": 3}
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
_NO_DOMINATOR = ("0", "-1", "\N{MINUS SIGN}1", "-", "None", "none", "null")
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


def _listed_edges(line: str) -> list[str]:
    """An answer key writes its edges on one line: "The answer: c → d, g → e." Any other line stays whole."""
    line = _KEY_OPENING.sub("", line)
    return pieces if all(map(_ARROW.search, pieces := line.split(","))) else [line]


def _items_of(line: str) -> list[list[str]]:
    """The words of a line. A printed list of pairs or sets, or a printed dict, has several items on one line."""
    line = line.partition("#")[0].strip()
    is_dict = line.startswith("{") and ":" in line
    items = line.split(",") if is_dict else _BETWEEN_BRACKETS.split(line)
    return [words for item in items if (words := _PUNCTUATION.sub(" ", item).split())]


def rows_of(text: str, items: Callable[[str], list[list[str]]] = _items_of) -> list[Row]:
    lines = enumerate(text.splitlines(), 1)
    return [
        Row(number, line, words)
        for number, line in lines
        for part in _listed_edges(line)
        for words in items(part)
    ]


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
    lines, width = [], _WORDS_A_LINE.get(kind.holds)
    for row in rows:
        if width and len(row.words) != width:
            raise row.unreadable(
                f"it has {counted(len(row.words), 'word')} in place of {width}. Write {kind.form}"
            )
        words = [word if word in vertices else _bare(word) for word in row.words]
        parents = words[1:] if kind.holds in ("pairs", "parents") else []
        has_none = any(word in _NO_DOMINATOR and word not in vertices for word in parents)
        if strangers := [word for word in (words[:1] if has_none else words) if word not in vertices]:
            raise row.unreadable(f"{excerpt(strangers[0])} is no vertex. {_vertices_in_words(vertices)}")
        if not has_none:
            lines.append(tuple(vertices[word] for word in words))
    return lines


def _bare(word: str) -> str:
    """The word without a sentence's full stop or an auxiliary vertex's star. numpy may write 2 as 2.0 or 2E+00."""
    with suppress(ValueError):
        if (number := float(word)).is_integer() and abs(number) < 1e15:
            return str(int(number))
    return word.rstrip(".*") or word


def _numbers(vertices: Vertices) -> list[str]:
    """The vertices' words in order, if they count from 0 or from 1."""
    base = int("0" not in vertices)
    numbers = list(map(str, range(base, base + len(vertices))))
    return numbers if vertices.keys() == set(numbers) else []


def _vertices_in_words(vertices: Vertices) -> str:
    if numbers := _numbers(vertices):
        return f"They are numbered from {numbers[0]} to {numbers[-1]}"
    return f"The first ones are {', '.join(map(excerpt, islice(vertices, 3)))}"


def _parent_lists(rows: Sequence[Row], vertices: Vertices, start: int) -> Iterator[list[Row]]:
    """The ways to take the rows for a list of parents in the order of the vertices, each as rows `v d`.

    The list is on one line or has a line for each vertex. It may leave out the start, and it may follow its length
    or an array's unused slot 0.
    """
    if _without_count(rows)[1:] and any(row.words[1:] for row in rows):
        return
    numbers, cells = _numbers(vertices), [(row, word) for row in rows for word in row.words]
    has_opening = bool(cells) and cells[0][1] in (str(len(cells) - 1), *_NO_DOMINATOR)
    for skipped, children in product(
        range(1 + has_opening), (numbers, [v for v in numbers if vertices[v] != start])
    ):
        if len(children) == len(cells) - skipped > 0:
            yield [
                row._replace(words=[v, v if vertices[v] == start and parent in _NO_DOMINATOR else parent])
                for v, (row, parent) in zip(children, cells[skipped:], strict=True)
            ]


def printed_answer(
    kind: type[Answer],
    graph: Digraph,
    task: Task,
    rows: Sequence[Row],
    namings: Sequence[Vertices],
    may_have_size: bool = True,
) -> Answer:
    """Of the ways to read the rows, the one that is nearest the truth.

    The words may follow any of the `namings`, a first line such as `3 2` may be a pair or the size, and dominators
    may come as a list of parents.
    """
    plain, answers, errors = _without_count(rows), [], []
    readings: list[tuple[Sequence[Row], Vertices, str]] = []
    for vertices in namings:
        lists = _parent_lists(rows, vertices, graph.start) if kind.holds == "pairs" else ()
        readings += [(each, vertices, "") for each in (plain, *lists)]
        if may_have_size and kind.holds != "sets" and may_open_with_size(rows, graph.arcs):
            notice = f"Line {plain[0].line} was taken for the numbers of vertices and of lines."
            readings.append((plain[1:], vertices, notice))
    for some_rows, vertices, notice in readings:
        try:
            answers.append(kind(graph, task, lines_of(kind, some_rows, vertices)))
            answers[-1].notices = (notice,) * bool(notice)
        except ProgramError as error:
            errors.append((some_rows is plain, error))
    if not answers:
        # Where another reading was possible, the plain one would only blame the size or the shape of the lines.
        raise min(errors, key=lambda each: each[0])[1]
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
    yield _ARROW.split(line)
    with suppress(csv.Error, ValueError):
        for delimiter in ",\t;":
            yield next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        yield shlex.split(line)
