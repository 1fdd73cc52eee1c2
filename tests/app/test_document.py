import copy
import random
import subprocess
import sys
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from tests.app.model import SERIALS, Drawing, History, content_of, random_file, retype, rows_of
from twoec import Digraph
from twoec.app.shared.state.document import Document
from twoec.app.shared.state.version import DRAWING, Version
from twoec.drawing.render.placement import place
from twoec.formats import graph_bytes, read_bytes
from twoec.formats.own import link
from twoec.formats.own.samples import samples
from twoec.graph import naming
from twoec.graph.earth import on_its_map, spans, vertex_places


def do(document, **operation):
    document.apply([{**operation, "number": document.applied + 1}])


def type_over(document, change):
    key, listing = document.listing()
    do(document, text=change(listing.text) if callable(change) else change, since=key, key=str(next(SERIALS)))


def opened(text, name="g.csv"):
    return Document(Version(read_bytes(text.encode(), name), name))


def town():
    return Document(Version(samples()["A town's streets"].graph, "Town"))


class Session:
    """A browser and a document, between which messages come late, twice or never, beside the model."""

    def __init__(self, rng):
        self.rng, self.history = rng, History(random_file(rng))
        self.document = Document(Version(read_bytes(self.history.now.as_csv(), "g.csv"), "g.csv"))
        self.operations, self.messages, self.ids = [], [], {}
        self.chosen = set()
        """The serial numbers of the places and of the edges to keep."""
        self.settle()

    def send(self, **operation):
        self.operations.append({**operation, "number": len(self.operations) + 1})
        self.messages.append(self.operations[self.confirmed :])
        for message in self.rng.sample(self.messages[-3:], self.rng.randint(0, 1)):
            self.document.apply(message)

    def settle(self):
        """Delivers the latest message, learns the new ids, and compares everything with the model."""
        self.document.apply(self.messages[-1] if self.messages else [])
        graph, ids, now = self.document.graph, self.document.current.ids, self.history.now
        assert content_of(graph) == now.content()
        assert [self.document.can_travel(steps) for steps in (-1, 1)] == list(
            map(self.history.can_travel, (-1, 1))
        )
        self.ids |= {v: int(ids.vertices[graph.number(name)]) for v, name in now.names.items()}
        rows = dict(zip(ids.edges.tolist(), rows_of(graph), strict=True))
        for e in now.ends.keys() - self.ids.keys():
            self.ids[e] = next(
                key for key in rows if rows[key] == now.row(e) and key not in self.ids.values()
            )
        assert all(rows[self.ids[e]] == now.row(e) for e in now.ends)
        placed = {v: at for v, at in now.at.items() if v in now.names}
        assert placed == {v: graph.positions[graph.number(now.names[v])].tolist() for v in placed}
        version = self.document.current
        asked = {*ids.vertices[list(version.places)], *ids.edges[list(version.keep)]}
        assert asked == {self.ids[item] for item in self.chosen if item in now.names or item in now.ends}
        if graph.n and graph.positions is None:
            self.document.amend(positions=place(graph).points)
        self.confirmed, self.listed = self.document.applied, copy.deepcopy(now)
        self.key, listing = self.document.listing()
        self.text = listing.text

    def draw(self):
        rng, now = self.rng, self.history.now
        vertices, edges = ([each for each in items if each in self.ids] for items in (now.names, now.ends))
        kind = rng.choice(["vertex", "edge", "edge", "move", "rename", "reverse", "cell", "remove"])
        at, name = [rng.randrange(900), rng.randrange(900)], f"c{next(SERIALS)}"
        if kind != "vertex" and (len(vertices) < 2 or not edges):
            return None
        now, v, e = self.history.step(), rng.choice(vertices or [0]), rng.choice(edges or [0])
        if kind == "vertex":
            v = now.add_vertex(name, at)
            self.ids[v] = v
            self.send(vertices=[{"id": v, "isNew": True, "name": name, "at": at}])
        elif kind == "edge":
            tail, head = rng.sample(vertices, 2)
            e = now.add_edge(tail, head)
            self.ids[e] = e
            self.send(edges=[{"id": e, "isNew": True, "tail": self.ids[tail], "head": self.ids[head]}])
        elif kind == "move":
            now.at[v] = at
            self.send(vertices=[{"id": self.ids[v], "at": at}])
        elif kind == "rename":
            now.names[v] = name
            self.send(vertices=[{"id": self.ids[v], "name": name}])
        elif kind == "reverse":
            tail, head = now.ends[e] = now.ends[e][::-1]
            self.send(edges=[{"id": self.ids[e], "tail": self.ids[tail], "head": self.ids[head]}])
        elif kind == "cell":
            now.cells[e]["km"] = next(SERIALS)
            self.send(edges=[{"id": self.ids[e], "cells": {"km": str(now.cells[e]["km"])}}])
        else:
            now.remove(gone := rng.choice([v, e, e]))
            self.send(gone=[self.ids[gone]])
        return kind

    def type(self):
        """On the list as it was last shown, which the canvas may have overtaken."""
        lines, is_stale = self.text.splitlines(), self.listed != self.history.now
        if kind := retype(self.rng, self.listed, lines, self.history):
            self.send(text="\n".join(lines), since=self.key, key=str(next(SERIALS)))
            self.settle()
        return kind and f"typed {kind}" + " on a stale list" * is_stale

    def travel(self):
        if self.history.can_travel(steps := self.rng.choice([-1, -1, 1])):
            self.history.cursor += steps
            self.send(travel=steps)
            return "undo" if steps < 0 else "redo"
        return None

    def open(self):
        self.settle()
        if self.rng.random() < 0.3:
            self.history.step(Drawing())
            self.send(clear="another view")
            self.settle()
        drawing = self.history.step(random_file(self.rng))
        self.document.step_to(Version(read_bytes(drawing.as_csv(), "g.csv"), "g.csv"))
        self.settle()
        return "open"

    def choose(self):
        self.settle()
        now, ids = self.history.now, self.document.current.ids
        self.chosen ^= {self.rng.choice([*now.names, *now.ends, 0])}
        wanted = [self.ids.get(item, -1) for item in self.chosen]
        places, keep = (tuple(np.flatnonzero(np.isin(each, wanted)).tolist()) for each in ids)
        self.document.ask(self.document.current.picking(places, keep))
        return "choose"

    def restart(self):
        """The browser has the graph, and an edit that it made while the server was down."""
        self.settle()
        version = self.document.current
        graph, title = link.unpack(link.pack(version.with_request(version.graph), version.title))
        self.document = Document(Version(graph, title, ids=version.ids, revision=version.revision))
        self.document.applied = self.confirmed
        self.history.forget()
        self.draw()
        return "restart"


def test_the_document_agrees_with_a_simple_model():
    kinds = Counter()
    for seed in range(25):
        session = Session(rng := random.Random(seed))
        steps = [
            *[session.draw] * 6,
            *[session.type] * 5,
            *[session.travel] * 5,
            session.choose,
            session.choose,
        ]
        for _ in range(100):
            kinds[rng.choice([session.open, session.restart] if rng.random() < 0.05 else steps)()] += 1
            if rng.random() < 0.5:
                session.settle()
        session.settle()
    assert len(kinds) == 23 and min(kinds.values()) >= 5, kinds


def test_a_typed_edge_that_was_undone_does_not_come_back():
    document = opened("a,b\nb,c\nc,a\n")
    type_over(document, lambda text: text + "a l")
    do(document, travel=-1)
    do(document, clear="empty")
    assert (document.graph.n, document.current.title) == (0, DRAWING)


def test_a_deleted_street_that_was_brought_back_stays_when_a_junction_is_renamed():
    document = town()
    before = document.graph
    type_over(document, lambda text: text.partition("\n")[2])
    assert document.graph.m == before.m - 1
    do(document, travel=-1)
    do(document, vertices=[{"id": int(document.current.ids.vertices[3]), "name": "Old Gate"}])
    assert (rows_of(document.graph), document.graph.name(3)) == (rows_of(before), "Old Gate")


def test_an_undo_brings_back_the_old_weight():
    document = Document(Version(Digraph.from_edges([]), DRAWING))
    for text in ("a b\nb c\nc a", "a b 1\nb c 2.5\nc a", "a b 7\nb c 2.5\nc a", "a b\nb c 2.5\nc a"):
        type_over(document, text)
    assert document.graph.edge_columns["weight"].tolist() == [None, 2.5, None]
    do(document, travel=-1)
    do(document, travel=-1)
    assert document.listing()[1].text == "a b 1\nb c 2.5\nc a\n"


def test_the_list_has_the_names_of_the_picture_and_a_retyped_name_or_direction_keeps_the_data():
    document = town()
    before, (tail, head) = document.graph, (ends[0] for ends in document.graph.arcs[1:])
    title = naming.vertex_title(before, tail)
    assert title != before.labels[tail] and title in document.listing()[1].text.splitlines()[0]
    type_over(document, lambda text: text.replace(f'"{title}"', "Gate"))
    assert (rows_of(document.graph), document.graph.name(tail)) == (rows_of(before), "Gate")
    turned = f"{before.labels[head]} Gate\n"
    type_over(document, lambda text: turned + text.partition("\n")[2])
    assert Counter(rows_of(document.graph)) - Counter(rows_of(before)) == {
        (before.labels[head], before.labels[tail], rows_of(before)[0][2]): 1
    }


def test_deleting_the_first_of_two_parallel_lines_keeps_the_second():
    document = opened("source,target,name,km\na,b,High,1\na,b,Low,2\nb,a,High,3\n")
    assert document.listing()[1].text == "a b [name='High']\na b [name='Low']\nb a\n"
    type_over(document, lambda text: text.partition("\n")[2])
    assert document.graph.edge_columns["km"].tolist() == [2, 3]


def test_a_line_that_is_typed_twice_is_two_edges_even_where_the_first_could_be_counts():
    document = Document(Version(Digraph.from_edges([]), DRAWING))
    type_over(document, "1 2\n")
    type_over(document, "3 2\n1 2\n1 2\n")
    assert document.graph.edges == [("3", "2"), ("1", "2"), ("1", "2")]


def test_typing_on_before_the_answer_builds_on_the_text_that_was_sent():
    document = opened("a,b\nb,c\nc,a\n")
    key, listing = document.listing()
    do(document, text=listing.text + "a x\n", since=key, key="first")
    do(document, text=listing.text + "x b\n", since="first", key="second")
    assert document.graph.edges[3:] == [("x", "b")]


def test_a_refused_list_changes_nothing_and_stays_through_other_edits():
    document = opened("a,b\nb,c\nc,a\n")
    before = document.current
    type_over(document, "a b\nb ->")
    assert document.current is before
    do(document, gone=[int(before.ids.edges[0])])
    assert document.refused["text"] == "a b\nb ->" and "no target" in document.refused["error"]


def test_a_name_that_several_vertices_have_is_refused():
    document = Document(
        Version(replace(Digraph.from_edges([("1", "2"), ("2", "3")]), names=["x", "x", "y"]), "g")
    )
    type_over(document, lambda text: text + "y 1\n")
    assert document.graph.edges[-1] == ("3", "1")
    type_over(document, lambda text: text + "y x\n")
    assert "Several vertices are called 'x'" in document.refused["error"]


def test_a_street_that_is_drawn_on_a_map_gets_its_length_and_a_cell_must_fit_its_column():
    document = town()
    tail, head = map(int, document.current.ids.vertices[[0, 5]])
    do(document, edges=[{"id": 1, "isNew": True, "tail": tail, "head": head}])
    assert document.graph.edge_columns["length"][-1] == round(spans(document.graph)[-1]) > 500
    do(document, edges=[{"id": 1, "cells": {"length": "far"}}])
    assert "Type a number" in document.remarks["error"]
    do(document, edges=[{"id": 1, "cells": {"length": "12", "name": "007", "bus_route": "yes"}}])
    assert document.graph.edge_columns.records(document.graph.m)[-1] == {
        "length": 12,
        "name": "007",
        "bus_route": True,
    }


@pytest.mark.parametrize("format", ["twoec", "graphml", "json"])
def test_a_map_is_saved_at_its_places_after_auto_layout(format):
    document = town()
    before = document.graph
    do(document, layout=True)
    laid_out = replace(document.graph, positions=place(document.graph).points)
    saved = read_bytes(graph_bytes(on_its_map(laid_out), format))
    assert np.array_equal(saved.positions, before.positions)
    assert np.array_equal(vertex_places(saved), vertex_places(before))


def test_edges_that_a_button_adds_are_a_step():
    document = opened("a,b\nb,c\nc,a\n")
    document.add_edges(np.array([[1, 0]]))
    assert (document.graph.m, document.current.title) == (4, "g.csv, edited")
    do(document, travel=-1)
    assert (document.graph.m, document.current.title) == (3, "g.csv")


def test_a_move_is_no_new_revision_and_edits_share_a_record_of_their_own():
    document = town()
    first, v = document.current, int(document.current.ids.vertices[0])
    do(document, vertices=[{"id": v, "at": [1, 2]}])
    assert (document.current.revision, document.current.record_id) == (first.revision, first.record_id)
    records = set()
    for name in "pq":
        do(document, vertices=[{"id": v, "name": name}])
        records.add(document.current.record_id)
    assert len(records | {first.record_id}) == 2


def test_a_wholly_different_list_is_a_new_drawing_which_keeps_the_free_title_that_it_is_given():
    document = opened("a,b\nb,c\nc,a\n")
    first = document.current
    type_over(document, "a x\nx a\n")
    type_over(document, lambda text: text + "x y\n")
    document.file_under("another record", {DRAWING})
    do(document, travel=-1)
    assert (document.current.title, document.current.record_id != first.record_id) == (f"{DRAWING} 2", True)


def test_the_document_needs_no_streamlit():
    script = "import sys, twoec.app.shared.state.document; assert 'streamlit' not in sys.modules"
    subprocess.run([sys.executable, "-c", script], check=True)
