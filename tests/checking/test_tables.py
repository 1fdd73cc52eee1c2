import csv
import json
import subprocess
import sys
from collections import Counter
from dataclasses import replace

import numpy as np

import twoec
from tests import naive
from tests.graphs import strong_graphs
from tests.lessons.ist_b.claims import Facts
from twoec.checking.witnesses import tables
from twoec.structure.overview import Structure


def classes_of(table, column):
    return {frozenset(rows.index) for _, rows in table.groupby(column)}


def test_each_table_says_what_the_definitions_do():
    shortcuts = 0
    for g, start in strong_graphs(150, max_n=14):
        g = twoec.Digraph(range(g.n), g.arcs, start=g.number(start))
        facts, back = Facts(g, g.start), Facts(replace(g, arcs=g.arcs.reversed()), g.start)
        table = tables.vertex_table(g, Structure(g.arcs))
        assert (classes_of(table, "block"), classes_of(table, "component")) == (
            facts.blocks,
            facts.components,
        )
        for row in table.itertuples():
            v = row.vertex
            assert (row.dominator, row.reverse_dominator) == (
                (facts.idom(v), back.idom(v)) if v != g.start else (None, None)
            )
            assert v in facts.tree(row.tree)
            assert (row.marked, row.boundary) == (
                v in facts.marked,
                any(facts.edges[e][0] == v for e in facts.bridges),
            )
        assert set(np.flatnonzero(table.articulation_point)) == set(naive.failures(g.vertices, g.edges, True))
        solution = twoec.solve(g, "ist-b")
        table = tables.edge_table(g, [solution])
        assert set(np.flatnonzero(table.direction.isin(["forward", "both"]))) == facts.bridges
        assert set(np.flatnonzero(table.direction.isin(["reverse", "both"]))) == back.bridges
        assert (table["ist-b stage"].str.startswith("phase") == solution.kept).all()
        first, second = tables.auxiliary_edges(g)
        for r in set(first.root.tolist()):
            rows = np.flatnonzero(first.root == r)
            table = tables.auxiliary_table(g, first, rows)
            assert Counter(zip(table.source, table.target, strict=True)) == Counter(facts.auxiliary(r))
            own = tables.auxiliary_graph(g, first, rows)
            assert {label for label in own.vertices if "*" not in label} == set(map(str, facts.tree(r)))
            shortcuts += table.shortcut.sum()
        table = tables.auxiliary_table(g, second)
        assert (
            table.shortcut
            == ((table.source != table.original_target) | (table.target != table.original_source))
        ).all()
    assert shortcuts > 100


def test_the_command_names_the_worst_and_writes_tables_whose_labels_stay_text():
    def analyze(*arguments):
        command = [sys.executable, "-m", "twoec", "analyze", "-", *arguments]
        return subprocess.run(command, input="=1 b\nb =1\nb c\nc b\n", capture_output=True, text=True)

    summary = json.loads(analyze("--json").stdout)
    assert (summary["strong_bridges"], summary["worst_vertices"][0]["vertex"]) == (4, "b")
    assert "The worst edges to lose" in analyze().stdout
    rows = list(csv.DictReader(analyze("--table", "edges", "-a", "ist-b").stdout.splitlines()))
    assert [rows[0][key] for key in ("source", "direction", "ist-b")] == ["'=1", "forward", "True"]
    assert json.loads(analyze("--table", "vertices", "--json", "--start", "b").stdout)[0]["dominator"] == "b"
    assert len(json.loads(analyze("--table", "auxiliary", "--json").stdout)) > 4
    assert "Choose a --table" in analyze("--table", "x").stderr
