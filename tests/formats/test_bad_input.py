import gzip
import random
import tracemalloc
from contextlib import suppress

import pytest

from tests.formats.helpers import read
from twoec import GraphError
from twoec.formats import limits, preview_table, read_graph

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
        ("1 -> 2, 3\n", "where one label belongs"),
        ('source,target\n"a,b\nb,c\n', "Line 2 has a quote"),
        ('a b\n"New York b\n', "Line 2 has a quote"),
        ("Rome Oslo\nNew York Rome\nOslo Rome\n", "Line 2 does not look like an edge"),
        ("source,target\na,b\nRome, IT,Oslo\n", "Line 3 does not look like an edge"),
        ("this is not a graph", "prose"),
        ("Dear Ann,\n\nthanks for the file you sent.\nI will read it soon.\n\nBest regards\n", "[Ll]ine"),
        ("Well, that was not so hard.\nThen again, who can tell for sure?\n", "prose"),
        ("a: b c\nb: c\n", "adjacency list"),
        ("0 1 0\n0 0 1\n1 0 0\n", "adjacency matrix"),
        ("0,2.5,0\n0,0,7\n3,0,0\n", "adjacency matrix"),
        ("x;y;z\n0;1;0\n0;0;1\n1;0;0\n", "adjacency matrix"),
        (",x,y\nx,0,1\ny,1,0\n", "adjacency matrix"),
        (",0,1,2\n0,0,1,0\n1,0,0,1\n2,1,0,0\n", "adjacency matrix"),
        ("\tx\ty\tz\nx\t\t1\t\ny\t\t\t1\nz\t1\t\t\n", "adjacency matrix"),
        (("0 " * 300 + "\n") * 300, "adjacency matrix"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n", "Matrix Market"),
        ("/* x */\nstrict digraph G\n{\na -> b\n}", "DOT"),
        ('Creator "x"\ngraph\n[\n]', "GML"),
        ("% x\n*Vertices 2\n*Arcs\n1 2\n", "Pajek"),
        ('<?xml version="1.0"?>\n<gexf></gexf>', "GEXF"),
        ("<graphml></graphml>", "GraphML"),
        ("[[1, 2], [2, 1]]", "JSON"),
        ("\n<HTML lang='en'>\n<p>gone</p>", "web page"),
        ("404: Not Found", "web server"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:1\nsize 1\n", "LFS pointer"),
        (b"PK\x03\x04" + bytes(26) + b"[Content_Types].xml", "spreadsheet"),
        (b"PK\x03\x04" + bytes(40), "zip"),
        (random.Random(0).randbytes(3000), "binary"),
        (b"a b\n" + bytes(100), "binary"),
        ("é è\nà ".encode() + b"\xff\n", "Line 2 is not UTF-8"),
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


def test_a_gzip_bomb_is_refused_without_being_kept(monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 50 << 20)
    bomb = gzip.compress(b"a" * (1 << 20)) * 1000
    tracemalloc.start()
    try:
        with pytest.raises(GraphError, match="when unpacked"):
            read(bomb[: len(bomb) // 10])
        assert tracemalloc.get_traced_memory()[1] < 20 << 20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("text", ["a b\n" * 4, "a b\n" * 20_000, "a->b->c->d->e", "a 1 2\n" * 4])
def test_the_edge_limit(text, monkeypatch):
    monkeypatch.setattr(limits, "MAX_EDGES", 3)
    with pytest.raises(GraphError, match=r"more than 3 .*edges"):
        read(text)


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
        data = bytearray(sound)
        for _ in range(rng.randint(1, 5)):
            start = rng.randrange(len(data) + 1)
            data[start : start + rng.choice([0, 0, 1, 3, 20])] = rng.choice([b"", *PIECES])
        name = rng.choice(["", "g.csv", "g.tsv", "g.gr"])
        with suppress(GraphError):
            read(bytes(data), name, columns=rng.choice([None, None, None, (1, 0), ("to", "from")]))
        with suppress(GraphError):
            preview_table(bytes(data), name)
