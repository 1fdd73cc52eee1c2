import gzip

import pytest

from tests.formats.helpers import read, said


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_encodings(encoding, pack):
    graph = read(pack("source,target\r\nZürich,€\r\n".encode(encoding)))
    assert graph.edges == [("Zürich", "€")]
    assert ("Windows-1252" in said(graph)) == (encoding == "cp1252")


def test_a_named_encoding():
    graph = read("Москва Тула".encode("cp1251"), encoding="cp1251")
    assert (graph.edges, graph.notices) == ([("Москва", "Тула")], ())
