import gzip
import tracemalloc

import pytest

from tests.formats.helpers import read
from twoec import GraphError
from twoec.formats.text import limits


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
