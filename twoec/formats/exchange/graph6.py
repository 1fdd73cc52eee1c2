"""nauty's digraph6, graph6 and sparse6: one graph a line, six bits a character, vertices from 0.

networkx has no digraph6, and builds the whole of a graph before its size can be refused.
"""

import re

import numpy as np

from twoec.errors import GraphError
from twoec.formats.edges import RawEdges
from twoec.formats.labels import numerals
from twoec.formats.text import limits
from twoec.formats.text.source import Source

_LINE = re.compile(rb"([&:]?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*+)")
_HEADER = re.compile(rb">>(?:graph|digraph|sparse)6<<")
_MOST_GRAPHS = 100_000


def _bits(characters: bytes) -> np.ndarray:
    return np.unpackbits(np.frombuffer(characters, np.uint8)[:, None] - 63, axis=1)[:, 2:].ravel()


def _numbers(bits: np.ndarray) -> np.ndarray:
    """Each row, or the only one, as a binary number."""
    return np.asarray(bits @ (1 << np.arange(bits.shape[-1] - 1, -1, -1, dtype=np.int64)))


def _parts(text: bytes) -> tuple[bytes, int, bytes]:
    """The mark of the kind, the number of vertices, and the characters of the edges."""
    if line := _LINE.fullmatch(text):
        kind, size, body = line.groups()
        n = int(_numbers(_bits(size[{1: 0, 4: 1, 8: 2}[len(size)] :])))
        if kind == b":" or len(body) == ((n * n if kind else n * (n - 1) // 2) + 5) // 6:
            return kind, n, body
    raise GraphError("The line is not digraph6, graph6 or sparse6, or is cut short. Export it again.")


def _sparse(n: int, body: bytes) -> tuple[np.ndarray, np.ndarray]:
    """Each record may move on to the next vertex, and then names either a later one or a neighbour."""
    width, bits = max(1, (n - 1).bit_length()) + 1, _bits(body)
    limits.check_rows(len(bits) // width - n)
    records = bits[: len(bits) // width * width].reshape(-1, width)
    steps, named = np.cumsum(records[:, 0], dtype=np.int64), _numbers(records[:, 1:])
    jumped = np.maximum.accumulate(np.concatenate([[0], named - steps]))
    current = steps + jumped[:-1]
    is_edge = (named <= current) & (current < n)
    return named[is_edge], current[is_edge]


def read(source: Source) -> RawEdges:
    limits.check_document(len(source.utf8), "graph6")
    lines = _HEADER.sub(b"", source.utf8).split(maxsplit=_MOST_GRAPHS) or [b""]
    _parts(lines[0])  # Text of another kind is refused as such, and not taken for many graphs.
    if len(lines) > _MOST_GRAPHS:
        raise limits.PastLimit(f"The file has more than {_MOST_GRAPHS:,} graphs. Copy out the line of one.")
    kind, n, body = _parts(lines[source.chosen_part([""] * len(lines))])
    limits.check_vertices(n)
    if kind == b":":
        tail, head = _sparse(n, body)
        limits.check_declared(n, len(tail))
    else:
        limits.check_matrix(n)
        if kind:
            tail, head = np.nonzero(_bits(body)[: n * n].reshape(n, n))
        else:
            chosen = _bits(body)[: n * (n - 1) // 2].astype(np.bool_)
            head, tail = (ends[chosen] for ends in np.tril_indices(n, -1))
    edges = RawEdges(numerals(n, 0), tail, head, is_declared=True)
    return edges if kind == b"&" else edges.undirected()
