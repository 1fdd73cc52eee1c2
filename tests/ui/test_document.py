import random
import subprocess
import sys
from collections import Counter
from dataclasses import replace

import numpy as np

from twoec import Digraph
from twoec.formats import graph_bytes
from twoec.formats.own import link
from twoec.graph import Arcs, Columns
from twoec.ui.state.document import DRAWING, MOST_BASES, Document, OpenedFile, Sketch, Version
from twoec.ui.state.retyping import Typing, edge_list


def town(rng):
    """Each street's name says which junctions it joins, and each junction's `was` is its first label."""
    ends = [(f"v{u}", f"v{v}") for u, v in (rng.sample(range(7), 2) for _ in range(20))]
    graph = Digraph.from_edges(
        [(u, v, {"name": f"{u} {v}", "length": i + 0.5}) for i, (u, v) in enumerate(ends)]
    )
    was = Columns.from_lists({"was": graph.vertices})
    return replace(graph, vertex_columns=was, positions=np.array([[9.0 * v, v * v] for v in range(graph.n)]))


def on_canvas(sketch, vertices=None, edges=None):
    """What the canvas sends: only labels, ends and origins."""
    vertices = vertices_of(sketch) if vertices is None else vertices
    tail, head, edge_origins = (
        np.array(edges_of(sketch) if edges is None else edges, np.int32).reshape(-1, 3).T
    )
    labels, origins = [label for label, _ in vertices], np.array([origin for _, origin in vertices], int)
    positions = np.arange(2.0 * len(labels)).reshape(-1, 2) ** 2
    bare = Digraph(labels, Arcs(len(labels), tail.copy(), head.copy()), positions=positions)
    return Sketch(bare, sketch.base_id, origins, edge_origins)


def vertices_of(sketch):
    return list(zip(sketch.graph.labels, sketch.vertex_origins.tolist(), strict=True))


def edges_of(sketch):
    return np.column_stack([*sketch.graph.arcs[1:], sketch.edge_origins]).tolist()


def retype(document, text):
    document.retype(Typing(text, document.graph))


def lengths(graph):
    return graph.edge_columns["length"].tolist()


def test_columns_stay_on_their_own_edges_through_any_edits_and_undos():
    done = Counter()
    for seed in range(60):
        rng = random.Random(seed)
        document = Document(Version(town(rng), "Town"))
        expected, undo = lengths(document.graph), []
        for step in range(25):
            sketch, graph = document.sketch, document.graph
            vertices, edges = vertices_of(sketch), edges_of(sketch)
            change = rng.choice(["delete", "join", "rename", "remove", "type", "untype", "add", "undo"])
            if change == "undo" and undo:
                earlier, expected = undo.pop()
                document.draw(earlier)
            elif change != "undo" and graph.m > 5:
                undo.append((on_canvas(sketch), expected))
                e, (u, v) = rng.randrange(graph.m), rng.sample(range(graph.n), 2)
                text = graph_bytes(graph, "edgelist").decode()
                lines = [line for line in text.splitlines(keepends=True) if not line.startswith("#")]
                if change == "delete":
                    document.draw(on_canvas(sketch, edges=edges[:e] + edges[e + 1 :]))
                    expected = expected[:e] + expected[e + 1 :]
                elif change == "join":
                    document.draw(on_canvas(sketch, edges=[*edges, [u, v, -1]]))
                    expected = [*expected, None]
                elif change == "rename":
                    vertices[v] = f"new{step}", vertices[v][1]
                    document.draw(on_canvas(sketch, vertices))
                elif change == "remove":
                    stays = [v not in edge[:2] for edge in edges]
                    rest = [[a - (a > v), b - (b > v), origin] for a, b, origin in edges if v not in (a, b)]
                    document.draw(on_canvas(sketch, vertices[:v] + vertices[v + 1 :], rest))
                    expected = [length for length, kept in zip(expected, stays, strict=True) if kept]
                elif change == "add":
                    document.add_edges(np.array([[u, v]], np.int32))
                    expected = [*expected, None]
                elif change == "type":
                    retype(document, "".join([*lines[:e], f"{graph.labels[u]} typed{step}\n", *lines[e:]]))
                    expected = [*expected[:e], None, *expected[e:]]
                elif lines.count(lines[e]) == 1:
                    retype(document, "".join(lines[:e] + lines[e + 1 :]))
                    expected = expected[:e] + expected[e + 1 :]
            done[change] += document.graph is not graph
            for graph in (document.graph, link.unpack(link.pack(document.graph, "")).graph):
                assert lengths(graph) == expected
                was = graph.vertex_columns["was"].tolist()
                for e, (u, v) in enumerate(zip(*graph.arcs[1:], strict=True)):
                    assert graph.edge_name(e) == ("" if expected[e] is None else f"{was[u]} {was[v]}")
    assert len(done) == 8 and min(done.values()) > 50


def test_an_undo_past_an_opened_file_brings_back_the_drawing_under_its_own_title_and_record():
    document = Document(Version(town(random.Random(0)), "Town"))
    document.draw(on_canvas(document.sketch._replace(base_id="blank"), [("a", -1), ("b", -1)], [[0, 1, -1]]))
    drawing, record = document.sketch, document.current.record_id
    file = OpenedFile("roads.txt", b"x y\ny x\n")
    document.open(Version(file.read(), file.name, file=file))
    opened = document.sketch
    document.draw(on_canvas(drawing))
    assert (document.title, document.current.record_id, document.current.file) == (DRAWING, record, None)
    document.draw(on_canvas(opened))
    assert (document.title, document.current.file, document.current.is_edited) == ("roads.txt", file, False)
    assert document.current.record_id != record


def test_a_move_is_no_new_revision_and_edits_share_a_record_of_their_own():
    document = Document(Version(town(random.Random(0)), "Town"))
    revision, record, moved = document.revision, document.current.record_id, on_canvas(document.sketch)
    document.draw(moved)
    assert (document.revision, document.title) == (revision, "Town")
    assert document.graph.positions.tolist() == moved.graph.positions.tolist()
    records = set()
    for _ in range(2):
        document.draw(on_canvas(document.sketch, edges=edges_of(document.sketch)[1:]))
        records.add(document.current.record_id)
    assert (document.title, len(records - {record})) == ("Town, edited", 1)
    assert document.revision != revision


def test_a_wholly_different_list_is_a_new_record_and_a_refused_one_changes_nothing():
    document = Document(Version(town(random.Random(0)), "Town"))
    before = document.current
    retype(document, "a -> b\nb ->")
    assert "Line 2" in document.refused.error
    assert document.current is before
    retype(document, "a b\nb a")
    assert (document.title, document.graph.edges) == (DRAWING, [("a", "b"), ("b", "a")])
    assert document.current.record_id != before.record_id
    assert not document.graph.edge_columns


def test_a_sketch_of_a_forgotten_base_is_matched_by_its_labels():
    document = Document(Version(town(random.Random(0)), "Town"))
    oldest, expected = document.sketch, lengths(document.graph)
    for _ in range(MOST_BASES):
        document.open(document.current.edited_to(document.graph.subgraph(np.arange(document.graph.m))))
    document.draw(on_canvas(oldest, edges=edges_of(oldest)[:-1]))
    assert document.base_id != oldest.base_id
    assert lengths(document.graph) == expected[:-1]


def test_the_document_needs_no_streamlit():
    code = "import sys, twoec.ui.state.document; sys.exit('streamlit' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_weights_are_typed_after_their_edges_one_by_one_and_shown_there():
    for a, b, c in (("a", "b", '"c d"'), "123"):
        document = Document(Version(Digraph.from_edges([]), DRAWING))
        lines = [f"{a} {b}", f"{b} {a}", f"{b} {c}", f"{c} {a}"]
        for weights in ([None, 3, None, None], [2, 3, 0, 1], [None, 7.5, 0, 1]):
            text = "".join(
                f"{line} {weight}\n".replace(" None", "") for line, weight in zip(lines, weights, strict=True)
            )
            retype(document, text)
            assert (document.graph.m, document.graph.edge_columns["weight"].tolist()) == (4, weights)
            assert edge_list(document.graph) == text


def test_typing_and_drawing_that_cross_are_both_kept_in_either_order():
    for is_typing_first in (True, False):
        document = Document(Version(town(random.Random(0)), "Town"))
        seen, before = document.sketch, document.graph
        typing = Typing(edge_list(before) + "v1 typed\n", before)
        drawn = on_canvas(seen, [*vertices_of(seen), ("drawn", -1)], [*edges_of(seen)[1:], [0, before.n, -1]])
        if is_typing_first:
            document.retype(typing)
        document.draw(drawn, seen.base_id)
        if not is_typing_first:
            document.retype(typing)
        assert document.graph.edges == [*before.edges[1:], ("v1", "typed"), (before.labels[0], "drawn")]
        assert lengths(document.graph) == [*lengths(before)[1:], None, None]
        document.draw(on_canvas(seen), document.base_id)
        assert document.graph.edges == before.edges


def test_an_edge_is_typed_by_the_names_shown_or_by_ids_and_a_shared_name_is_refused():
    ring = Digraph.from_edges([("1", "2"), ("2", "3"), ("3", "4"), ("4", "1")])
    document = Document(Version(replace(ring, names=["Ann Lee", "Bo", "Cy", "Cy"]), "People"))
    text = edge_list(document.graph)
    assert text == '"Ann Lee" Bo\nBo 3\n3 4\n4 "Ann Lee"\n'
    retype(document, text + 'Bo "Ann Lee"\n1 3\n')
    assert document.graph.edges == [*ring.edges, ("2", "1"), ("1", "3")]
    assert document.graph.names == ["Ann Lee", "Bo", "Cy", "Cy"]
    retype(document, text + "Cy Bo\n")
    assert document.refused.error == "Several vertices are called 'Cy'. Type one's id: '3', '4'."


def test_a_drawing_keeps_the_free_title_that_it_was_given():
    document = Document(Version(town(random.Random(0)), "Town"))
    blank = document.sketch._replace(base_id="blank")
    document.draw(on_canvas(blank, [("a", -1)], []))
    document.rename_drawing(["Town", "My drawing", "My drawing 2"])
    document.draw(on_canvas(blank, [("a", -1), ("b", -1)], []))
    assert (document.title, document.graph.n) == ("My drawing 3", 2)
