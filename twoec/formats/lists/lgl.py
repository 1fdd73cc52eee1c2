"""LGL, as igraph writes it: `# a`, and then a line for each successor, with or without a weight."""

from twoec.formats.cells import cells_of, numbered
from twoec.formats.edges import RawEdges
from twoec.formats.lists.lines import misfit, texts, with_column
from twoec.formats.text import limits
from twoec.formats.text.source import Source, count_lines


def read(source: Source) -> RawEdges:
    limits.check_rows(count_lines(source.utf8) - source.utf8.count(b"#"))
    vertices: list[str] = []
    tails, heads, weights = [], [], []
    for number, text in texts(source, ""):
        first, *rest = text.split()
        if (
            len(rest) > 1
            or not (rest if first == "#" else vertices)
            or (first != "#" and rest and rest[0][-1].isalpha())
        ):
            raise misfit(number, text, "`# VERTEX` or a successor")
        if first == "#":
            vertices += rest
        else:
            tails.append(vertices[-1])
            heads.append(first)
            weights.append("".join(rest))
    source.notices.append(
        "LGL does not say if edges are directed. Each was read from the vertex after the #."
    )
    edges = RawEdges(*numbered(cells_of(tails), cells_of(heads))).with_vertices(dict.fromkeys(vertices))
    return with_column(edges, "weight", weights)
