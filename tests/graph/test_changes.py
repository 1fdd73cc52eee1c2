"""Each change is also made to plain lists of rows, which the graph must then agree with."""

import random
from collections import Counter
from dataclasses import replace

import numpy as np

from tests import naive
from twoec.formats import graph_bytes, read_bytes
from twoec.formats.own import link
from twoec.graph import Columns, Digraph
from twoec.graph.changes import with_edges


def data(rng, serial):
    values = {
        "id": serial,
        "km": serial / 4,
        "name": f"street {serial}",
        "open": serial % 2 == 0,
        "ways": [serial],
    }
    return {name: value for name, value in values.items() if rng.random() < 0.8}


class Model:
    """A graph beside what it should hold: (pair, data) for each edge, and (name, x, data) by label."""

    def __init__(self, rng):
        self.rng, self.start = rng, "3"
        self.vertices = {str(v): (f"town {v}", v, data(rng, v)) for v in range(7)}
        self.edges = [(self.any_pair(), data(rng, e)) for e in range(30)]
        names, xs, records = zip(*self.vertices.values(), strict=True)
        self.graph = replace(
            Digraph.from_edges([(*pair, row) for pair, row in self.edges], self.vertices),
            names=list(names),
            start=3,
            positions=np.column_stack([xs, xs]),
            floating=np.array(xs) % 2 == 1,
            vertex_columns=Columns.from_records(records),
        )

    def any_pair(self):
        return tuple(self.rng.choices(list(self.vertices), k=2))

    def keep_vertices(self, labels):
        self.vertices = {label: self.vertices.get(label, (label, None, {})) for label in labels}
        self.edges = [edge for edge in self.edges if set(edge[0]) <= set(labels)]
        self.start = self.start if self.start in labels else None

    def bare(self):
        return Digraph.from_edges([pair for pair, _ in self.edges], self.vertices)

    def rebuild(self, bare, vertex_origins, edge_origins):
        self.graph = self.graph.rebuilt(bare.labels, bare.arcs, vertex_origins, edge_origins)
        assert np.isnan(self.graph.positions).all(axis=1).tolist() == (vertex_origins < 0).tolist()
        self.graph.positions[vertex_origins < 0] = -2

    def subgraph(self):
        picked = self.rng.sample(range(self.graph.m), self.graph.m * 9 // 10)
        self.graph, self.edges = self.graph.subgraph(np.array(picked, int)), [self.edges[e] for e in picked]

    def induced(self):
        mask = np.arange(self.graph.n) != self.rng.randrange(self.graph.n + 1)
        if mask.any():
            self.keep_vertices(self.graph.labelled(np.flatnonzero(mask)))
            self.graph = self.graph.induced(mask)

    def largest_scc(self):
        self.graph = self.graph.largest_scc()
        self.keep_vertices(self.graph.vertices)

    def add_edges(self):
        pairs = [self.any_pair() for _ in range(self.rng.randrange(4))]
        self.edges += [(pair, {}) for pair in pairs]
        self.graph = with_edges(self.graph, np.array([list(map(self.graph.number, pair)) for pair in pairs]))

    def redraw(self):
        labels = [*self.vertices, f"new {self.rng.random()}"]
        self.keep_vertices(self.rng.sample(labels, len(labels)))
        rows = [*enumerate(self.edges), (-1, (self.any_pair(), {}))]
        self.rng.shuffle(rows)
        self.edges = [edge for _, edge in rows]
        origins = [self.graph.numbers.get(label, -1) for label in self.vertices]
        self.rebuild(self.bare(), np.array(origins), np.array([origin for origin, _ in rows]))

    def save(self):
        self.graph = read_bytes(graph_bytes(self.graph, "twoec"), "")
        self.edges = [(pair, row) for pair, row in self.edges if pair[0] != pair[1]]

    def share(self):
        self.graph = link.unpack(link.pack(self.graph, "")).graph
        self.edges = [(pair, row) for pair, row in self.edges if pair[0] != pair[1]]

    def check(self):
        graph, (names, xs, records) = self.graph, zip(*self.vertices.values(), strict=True)
        assert list(zip(graph.edges, graph.edge_columns.records(graph.m), strict=True)) == self.edges
        assert all(len(column) == graph.m for column in graph.edge_columns.values())
        if self.start is None:
            roots = (v for v in self.vertices if len(naive.reachable(graph.edges, v)) == graph.n)
            self.start = next(roots, graph.labels[0])
        assert (graph.vertices, graph.labels[graph.start]) == (list(self.vertices), self.start)
        assert graph.vertex_columns.records(graph.n) == list(records)
        assert list(map(graph.name, range(graph.n))) == list(names)
        assert graph.positions[:, 0].tolist() == [-2 if x is None else x for x in xs]
        floating = [False] * graph.n if graph.floating is None else graph.floating.tolist()
        assert floating == [x in (1, 3, 5) for x in xs]


def test_every_value_stays_on_its_own_edge_and_vertex():
    edits = ["subgraph", "induced", "largest_scc", "add_edges", "redraw", "save", "share"]
    reached = Counter()
    for seed in range(60):
        model = Model(random.Random(seed))
        for edit in model.rng.choices(edits, k=12):
            before = model.graph
            getattr(model, edit)()
            model.check()
            reached[edit] += before.has_parallel_edges() and model.graph.m != before.m
    assert all(reached[edit] >= 5 for edit in edits), reached


def test_a_relabelled_vertex_keeps_its_name_or_shows_its_new_label():
    graph = replace(Digraph.from_edges([("a", "b")]), names=["Aosta", "b"])
    assert graph.rebuilt(["x", "y"], graph.arcs, slice(None), slice(None)).names == ["Aosta", "y"]
    assert graph.subgraph(slice(0)).labels is graph.labels
