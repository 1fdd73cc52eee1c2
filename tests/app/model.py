"""A simple model of a document: a list of copies of a drawing, a cursor, and the user's choices."""

import copy
from collections import Counter
from dataclasses import dataclass, field
from itertools import count

SERIALS = count(1)


@dataclass
class Drawing:
    """Vertices and edges by a serial number of the model's own."""

    names: dict = field(default_factory=dict)
    ends: dict = field(default_factory=dict)
    cells: dict = field(default_factory=dict)
    at: dict = field(default_factory=dict)
    """The positions that the user has given."""

    def add_vertex(self, name, at=None):
        self.names[serial := next(SERIALS)] = name
        self.at |= {serial: at} if at else {}
        return serial

    def add_edge(self, tail, head, **cells):
        self.ends[serial := next(SERIALS)], self.cells[serial] = (tail, head), cells
        return serial

    def remove(self, serial):
        self.names.pop(serial, None)
        self.ends = {e: ends for e, ends in self.ends.items() if serial not in (e, *ends)}

    def row(self, e):
        return *(self.names[v] for v in self.ends[e]), tuple(sorted(self.cells[e].items()))

    def content(self):
        return sorted(self.names.values()), Counter(map(self.row, self.ends))

    def as_csv(self):
        rows = (",".join(map(str, (u, v, *dict(cells).values()))) for u, v, cells in map(self.row, self.ends))
        return "\n".join(["source,target,km,road", *rows]).encode()


def random_file(rng):
    """Each edge has cells of its own, and two are parallel."""
    drawing = Drawing()
    ring = [drawing.add_vertex(f"n{next(SERIALS)}") for _ in range(rng.randint(3, 5))]
    for tail, head in [*zip(ring, ring[1:] + ring[:1], strict=True), ring[:2]]:
        drawing.add_edge(tail, head, km=next(SERIALS), road=f"r{next(SERIALS)}")
    return drawing


def rows_of(graph):
    records = graph.edge_columns.records(graph.m)
    return [(u, v, tuple(sorted(cells.items()))) for (u, v), cells in zip(graph.edges, records, strict=True)]


def content_of(graph):
    return sorted(graph.labels), Counter(rows_of(graph))


class History:
    def __init__(self, first):
        self.drawings, self.cursor = [first], 0

    @property
    def now(self):
        return self.drawings[self.cursor]

    def step(self, drawing=None):
        """The next drawing, which is a copy of this one unless it is given."""
        self.drawings[self.cursor + 1 :] = [drawing or copy.deepcopy(self.now)]
        self.cursor += 1
        return self.now

    def can_travel(self, steps):
        return 0 <= self.cursor + steps < len(self.drawings)

    def forget(self):
        self.drawings, self.cursor = [self.now], 0


def retype(rng, listed, lines, history):
    """Changes one thing in the `lines` of an edge list, and in the history. Returns its kind, or None.

    The list shows the drawing `listed`, which may be older than the history's.
    """
    kind, now = rng.choice(["add", "add", "delete", "reverse", "weigh", "rename"]), history.now
    pairs = Counter(frozenset(ends) for ends in listed.ends.values())
    vertices = [v for v in listed.names if now.names.get(v) == listed.names[v]]
    if kind == "add" and vertices:
        tail, head = rng.choice(vertices), rng.choice([*vertices, None])
        if tail == head:
            return None
        now = history.step()
        head = head or now.add_vertex(f"t{next(SERIALS)}")
        lines.append(f"{now.names[tail]} {now.names[head]}")
        now.add_edge(tail, head)
    elif kind == "rename" and len(vertices) > 2:
        v, name = rng.choice(vertices), f"t{next(SERIALS)}"
        lines[:] = [
            " ".join(name if word == now.names[v] else word for word in line.split()) for line in lines
        ]
        history.step().names[v] = name
    else:
        # The list cannot tell apart the lines of parallel edges that have no data.
        edges = [
            e
            for e, ends in listed.ends.items()
            if now.ends.get(e) == ends and set(ends) <= set(vertices) and now.cells[e] == listed.cells[e]
            if pairs[frozenset(ends)] == 1 or ("km" in now.cells[e] and kind == "delete")
        ]
        if kind in ("add", "rename") or not edges or len(listed.ends) < 3:
            return None
        e = rng.choice(edges)
        u, v, _ = listed.row(e)
        at = [i for i, line in enumerate(lines) if line.split()[:2] == [u, v]]
        if len(at) > 1:
            at = [i for i in at if f"km='{now.cells[e]['km']}'" in lines[i]]
        if len(at) != 1:
            return None
        now, rest = history.step(), lines[at[0]].split()[2:]
        if kind == "delete":
            lines[at[0] : at[0] + 1] = [u, v]  # which keeps both its ends
            now.remove(e)
        elif kind == "reverse":
            lines[at[0]], now.ends[e] = " ".join([v, u, *rest]), now.ends[e][::-1]
        else:
            now.cells[e]["weight"] = next(SERIALS)
            lines[at[0]] = f"{u} {v} {now.cells[e]['weight']}"
    return kind
