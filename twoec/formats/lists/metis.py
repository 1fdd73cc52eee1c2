"""METIS and PACE: the counts, and then the neighbours of vertex 1, of vertex 2 and so on, a line each.

METIS lists each edge at both its ends. PACE's digraphs have the same form, with each edge once.
"""

from itertools import chain, islice

import numpy as np

from twoec.errors import GraphError
from twoec.formats.edges import RawEdges
from twoec.formats.lists.lines import is_count, misfit, texts
from twoec.formats.readings import Fit
from twoec.formats.text import limits
from twoec.formats.text.source import Source, estimate_lines, numbered_lines
from twoec.formats.text.wording import UNDIRECTED


def _header(source: Source) -> tuple[int, int, int, slice]:
    """Its line, the vertices, the edges, and which words of a vertex's line are neighbours."""
    number, text = next(texts(source), (1, ""))
    words = text.split()
    flags = "".join(words[2:3]).zfill(3)
    if not 2 <= len(words) <= 4 or not all(map(is_count, words)) or len(flags) > 3 or flags.strip("01"):
        raise misfit(number, text, "the numbers of vertices and edges")
    has_size, has_weights, has_edge_weights = map(int, flags)
    skipped = has_size + has_weights * (int(words[3]) if words[3:] else 1)
    return number, int(words[0]), int(words[1]), slice(skipped, None, 1 + has_edge_weights)


def fit(source: Source) -> Fit | None:
    _, n, m, _ = _header(source)
    opening = [text.split() for _, text in islice(texts(source), 1, 100)]
    if not m or not all(map(is_count, chain(*opening))):
        return None
    if len(opening) == 99 and not n <= estimate_lines(source.utf8) + 1 <= n + limits.SPARE_LINES:
        return None
    edges = read(Source(source.utf8))
    # Lines that all have two or three words, or a loop, are as likely to be edges.
    is_unlike_edges = len(set(map(len, opening))) > 1 or len(opening[0]) not in (2, 3)
    if (edges.tail == edges.head).any():
        return Fit.POSSIBLE
    return Fit.CERTAIN if is_unlike_edges or n == m else Fit.LIKELY if n > 2 else Fit.POSSIBLE


def read(source: Source) -> RawEdges:
    first, n, m, neighbours = _header(source)
    limits.check_vertices(n)
    limits.check_edges(m)
    degrees: list[int] = []
    heads: list[int] = []
    for number, line in islice(numbered_lines(source.utf8), first, None):
        if line.startswith(("%", "#")) or (len(degrees) == n and not line.strip()):
            continue
        words = line.split()[neighbours]
        if len(degrees) == n or not all(is_count(word) and 0 < int(word) <= n for word in words):
            raise misfit(number, line, f"the neighbours of one of the vertices 1 to {n:,}")
        degrees.append(len(words))
        heads += map(int, words)
        limits.check_edges(len(heads))
    tail, head = np.repeat(np.arange(len(degrees)), degrees), np.array(heads, np.int64) - 1
    if len(head) != m:
        if len(head) != 2 * m or (np.sort(tail * n + head) != np.sort(head * n + tail)).any():
            raise GraphError(
                f"Line {first} declares {m:,} edges, but the lists have {len(head):,} entries. "
                "The file may be cut short; download it again."
            )
        source.notices.append(UNDIRECTED)
    if n > len(degrees) + limits.SPARE_LINES:
        raise GraphError(
            f"Line {first} declares {n:,} vertices, but fewer lines follow. The file is cut short."
        )
    return RawEdges(list(map(str, range(1, n + 1))), tail.astype(np.int32), head.astype(np.int32))
