import gzip
import io
import pickle
import random
import zipfile
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

from tests.formats.helpers import read
from twoec import Digraph, GraphError
from twoec.formats import FORMATS, graph_bytes, preview_table, read_graph
from twoec.formats.text import limits

MTX = "%%MatrixMarket matrix coordinate pattern general\n"
PACKED = gzip.compress(b"".join(b"%d %d\n" % (i, i + 1) for i in range(200)), mtime=0)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "holds no graph"),
        ("% only a comment\n\n", "holds no graph"),
        ("source,target\n", "holds no graph"),
        ("source,target\na,b\nc,\n", "Line 3 has no target"),
        ("source,target\na,b\nc\n", "Line 3 has no target"),
        ("a,b\n,c\n", "Line 2 has no source"),
        ("a,b\nb,\n", "Line 2 has no target"),
        ("a -> b\nb ->\n", "Line 2 has no target"),
        ("1, 2 -> 3\n", "where one label belongs"),
        ('source,target\n"a,b\nb,c\n', "Line 2 has a quote"),
        ('a b\n"New York b\n', "Line 2 has a quote"),
        ("Rome Oslo\nNew York Rome\nOslo Rome\n", "Line 2 does not look like an edge"),
        ("source,target\na,b\nRome, IT,Oslo\n", "Line 3 does not look like an edge"),
        ("this is not a graph", "prose"),
        ("Dear Ann,\n\nthanks for the file you sent.\nI will read it soon.\n\nBest regards\n", "[Ll]ine"),
        ("Well, that was not so hard.\nThen again, who can tell for sure?\n", "prose"),
        ("name: my graph\nauthor: nobody\n", "settings"),
        ("\n<HTML lang='en'>\n<p>gone</p>", "web page"),
        ("404: Not Found", "web server"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:1\nsize 1\n", "LFS pointer"),
        (b"PK\x03\x04" + bytes(26) + b"mimetype", "spreadsheet"),
        (b"PK\x03\x04" + bytes(26) + b"xl/workbook.xml", "workbook is damaged"),
        ("0 1 0 0\n0 0 1 0\n1 0 0 1\n", "3 rows and 4 columns"),
        ("0 1 0 0\n0 0 1\n1 0 0 1\n1 0 0 0\n", "Line 2 has 3 entries"),
        (",a,b,c\na,0,1,0\nb,0,0,1\n", "2 rows and 3 columns"),
        (",a,b,c\na,0,#N/A,0\nb,0,0,1\nc,1,0,0\n", "Line 2 has '#N/A'"),
        (",a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0\nTotal,1,1,1\n", "4 rows and 3 columns"),
        ("from/to,a,b\na,0,yes\nb,1,0\n", "Line 2 has 'yes'"),
        (MTX + "2 3 1\n1 2\n", "square"),
        (MTX + "2 2 2\n1 2\n3 1\n", "Line 4"),
        (MTX + "9 9 9000\n1 2\n", "cut short"),
        (MTX + "3000000000 3000000000 1\n1 2\n", "20,000,000 vertices"),
        (MTX.replace("coordinate pattern", "array real") + "100000 100000\n1\n", "5,000 vertices"),
        ("digraph {\na -> b\nc -> ;\n}", "Line 3 is not valid DOT near ';'"),
        ("digraph { a -> 2nd }", "Put it in quotes"),
        ("digraph {" + "{" * 5000, "nested"),
        ("graph [\nnode [ id 0 ]\nnode [ 7 ]\n]", "Line 3"),
        ("graph [ node [ id 0 ] edge [ source 0 target 1 ] ]", "undefined target"),
        ("graph [" + " a [" * 5000, "nested"),
        ("*Vertices 2\n*Arcs\n1 3\n", "Line 3 uses vertex '3'"),
        ("*Vertices 3000000000\n", "20,000,000 vertices"),
        ("<graphml>\n<graph>\n<edge source='a'/>", "Line 3: the <edge> has no target"),
        ("<gexf>\n<graph>\n</gexf>", "Line 3 is not valid XML"),
        ("<graphml>" + "<a>" * 5000, "nested"),
        ('<!DOCTYPE g [<!ENTITY a "aaaa">]><graphml><graph><node id="&a;"/></graph></graphml>', "entity"),
        ('<!DOCTYPE g [<!ENTITY a SYSTEM "secret.txt">]><gexf>&a;</gexf>', "entity"),
        ('{"links": [{"source": "a"}]}', "target of edge 1 is missing"),
        ('{"name": "twoec"}', 'no list of "links"'),
        ("[" * 5000, "nested"),
        (pickle.dumps([(1, 2)]), "binary"),
        (b"PK\x03\x04" + bytes(40), "zip"),
        (random.Random(0).randbytes(3000), "binary"),
        (b"a b\n" + bytes(100), "binary"),
        ("p sp 3 4\na 1 2 5\n", "declares 4 edges but has 1"),
        ("# Nodes: 3 Edges: 9\n1 2\n2 3\n3 1\n", "declares 9 edges but has 3"),
        ("% asym unweighted\n% 9 3 3\n1 2\n2 3\n", "declares 9 edges but has 2"),
        ("<NUMBER OF LINKS> 3\n1 2 ;\n", "declares 3 edges but has 1"),
        ("a,b\nb,c\nNew York\nc,b\n", "Line 3 has no ','"),
        ("app 1.0\n  * web 2\n  * pay 3\n    * net 4\n", "outline"),
        ("[PIPES]\n1 2\n2 3\n", "sections"),
        ("width = 3\nheight = 4\n", "settings"),
        ("apple\npear\nplum\n", "holds no graph"),
        ('<?xml version="1.0"?>\n<osm version="0.6">', r"osmnx.graph_from_xml"),
        (b"SQLite format 3" + bytes(53) + b"GPKG", "ogr2ogr"),
        (b"\0\0\x27\x0a" + bytes(96), "ogr2ogr"),
        (PACKED[:-30], "cut short"),
        (PACKED[:-8] + bytes(8), "corrupt"),
        ("p sp 2 1\na 1 3 1\n", "Line 2 uses vertex 3"),
        ("p sp 2 1\na 1\n", "Line 2 has no target"),
        ("p sp 2 1\na 1 x 1\n", "vertex number"),
        ("p sp 2 1\np sp 2 1\n", "second problem line"),
        ("p sp 3000000000 1\na 1 2 1\n", "20,000,000 vertices"),
        ("p sp 2 3000000000\na 1 2 1\n", "20,000,000 edges"),
        ("a " + "b" * 1_100_000, "Line 1 is longer"),
    ],
    ids=lambda value: ascii(value[:24]),
)
def test_the_message_names_the_cause(content, message):
    with pytest.raises(GraphError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"format": "xml"}, "no format"),
        ({"format": "dimacs"}, "Line 1"),
        ({"name": "g.mtx"}, "Matrix Market"),
        ({"encoding": "klingon"}, "encoding"),
        ({"encoding": "hex"}, "encoding"),
        ({"columns": ("from", "whither")}, "no column 'whither'"),
        ({"columns": (0, 2)}, "no column 2"),
        ({"columns": (1, 1)}, "same column"),
        ({"columns": "ab"}, "two header names"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(GraphError, match=message):
        read("from,to\na,b\n", **options)


def test_bad_paths(tmp_path):
    for path, message in [
        (tmp_path / "x", "not exist"),
        (tmp_path, "directory"),
        ("\0", "Cannot"),
        (3, "name"),
    ]:
        with pytest.raises(GraphError, match=message):
            read_graph(path)


SOUND_FILES = [
    b"# Nodes: 3 Edges: 3\n# FromNodeId\tToNodeId\n1\t2\r\n2\t3\r\n3\t1\r\n",
    b'Title;;\nid;From;To\n1;"a ""x""";b\n2;b;"c\nd"\n',
    '"a b" -> c <-> d # x\n(1, 2), (2, 3)\nc → $"\\n" 5\ne - f\ng\nh i {}\n'.encode(),
    b'c x\np sp 3 2\nc twoec-label 1 "a"\na 1 2 5\ne 2 3\n',
    b"sep=,\nwho,whom,km\na,b,1\nb,c,2\nc,a,3\nc,b,3\n",
    "source\ttarget\né\tb\n".encode("utf-16"),
    PACKED,
]
PIECES = [bytes([byte]) for byte in b"\"'\\$,;|\t\n\r #%-<>()[]{}:0ap\0\xff"] + [b"->", b'""', b"9" * 30]


@pytest.mark.parametrize("sound", SOUND_FILES, ids=range(len(SOUND_FILES)))
def test_damaged_files_raise_only_graph_error(sound):
    rng = random.Random(0)
    for _ in range(400):
        data = damaged(sound, rng)
        name = rng.choice(["", "g.csv", "g.tsv", "g.gr"])
        with suppress(GraphError):
            read(data, name, columns=rng.choice([None, None, None, (1, 0), ("to", "from")]))
        with suppress(GraphError):
            preview_table(data, name)


@pytest.mark.parametrize("name", FORMATS)
def test_damage_to_what_we_write_raises_only_graph_error(name):
    graph = Digraph.from_edges([("a", "é b"), ("é b", "%c"), ("%c", "a"), ("a", "%c")])
    sound = graph_bytes(replace(graph, positions=np.arange(6.0).reshape(3, 2), names=["A", "B", "C"]), name)
    rng, refused = random.Random(1), 0
    for _ in range({"dot": 20, "xlsx": 100}.get(name, 400)):
        data = damaged_workbook(sound, rng) if name == "xlsx" else damaged(sound, rng)
        try:
            read(data, format=rng.choice([None, name]))
        except GraphError:
            refused += 1
    assert refused


def damaged(sound, rng):
    data = bytearray(sound)
    for _ in range(rng.randint(1, 4)):
        start, elsewhere = rng.randrange(len(data) + 1), rng.randrange(len(sound))
        piece = rng.choice([b"", sound[elsewhere : elsewhere + 12], rng.choice(PIECES), rng.choice(PIECES)])
        data[start : start + rng.choice([0, 0, 1, 3, 20])] = piece
    return bytes(data)


def rezipped(workbook, member, change):
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as old,
        zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if member in name else old.read(name))
    return stream.getvalue()


def damaged_workbook(sound, rng):
    member = rng.choice(["", "sheet1", "sheet1", "workbook", "styles"])
    return rezipped(sound, member, lambda data: damaged(data, rng)) if member else damaged(sound, rng)


def test_a_workbook_may_neither_swell_nor_define_entities(monkeypatch):
    sound = graph_bytes(Digraph.from_edges([("a", "b")]), "xlsx")
    entity = b'<!DOCTYPE worksheet [<!ENTITY e "x">]><worksheet'
    with pytest.raises(GraphError, match="damaged"):
        read(
            rezipped(
                sound, "sheet1", lambda data: data.replace(b"<worksheet", entity).replace(b">a<", b">&e;<")
            )
        )
    monkeypatch.setattr(limits, "MAX_DOCUMENT_BYTES", 10**6)
    with pytest.raises(GraphError, match="unpacked"):
        read(rezipped(sound, "sheet1", lambda data: data + b" " * 10**6))


def test_braces_that_stand_for_a_billion_edges_are_refused():
    many = "{" + " ".join(map(str, range(32_000))) + "}"
    with pytest.raises(GraphError, match="limit"):
        read(f"digraph {{ {many} -> {many} }}")
