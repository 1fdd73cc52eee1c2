"""The options that make a `Request`: weights, edges to keep, terminals and separate components."""

import os
from collections.abc import Callable
from typing import Annotated, Any

from typer import Option

from twoec.cli.options import reading_another
from twoec.errors import GraphError
from twoec.formats import read_bytes, read_graph
from twoec.formats.reading import file_bytes
from twoec.formats.text.source import decoded
from twoec.graph import Digraph
from twoec.graph.changes import without_isolated
from twoec.solvers.request import EdgeNumbers, Request, edges_to_keep, weights_of


def _asking(
    weight: Annotated[str | None, Option(help="Minimise the total of this column, such as length.")] = None,
    keep: Annotated[
        list[str] | None,
        Option(
            help="Edges that must stay: a column of yes and no, a file of edges, or one edge as a,b. Repeatable."
        ),
    ] = None,
    terminals: Annotated[
        list[str] | None,
        Option(help="Only these vertices' connections matter: a,b,c or a file with one a line. Repeatable."),
    ] = None,
    each_scc: Annotated[
        bool,
        Option(
            "--each-scc", help="Solve each strongly connected component, and keep the edges between them."
        ),
    ] = False,
) -> Callable[[Digraph], Request]:
    """The request needs the graph, to tell a column's name or a label from a list or the name of a file."""

    def request(graph: Digraph) -> Request:
        kept = _edges_to_keep(graph, keep, weight) if keep else None
        labels = [label for text in terminals for label in _vertices(graph, text)] if terminals else None
        return Request(weight, kept, labels, each_scc)

    return request


RequestFor = Annotated[Callable[[Digraph], Request], _asking]


def _edges_to_keep(graph: Digraph, texts: list[str], weight: str | None) -> str | EdgeNumbers:
    """A column's name, or the numbers of the edges that the files and the pairs name."""
    listings, pairs = [], []
    for text in texts:
        if os.path.isfile(text) and text not in graph.edge_columns:
            with reading_another(text):
                listings.append(read_graph(text, keep_parallel=True))
        elif text not in graph.edge_columns and (typed := read_bytes(text.encode(), format="edgelist")).m:
            if typed.edge_columns:
                listings.append(typed)
            else:
                pairs += typed.edges
        elif len(texts) > 1:
            raise GraphError(f"--keep {text} is no file and no edge. A column must be the only --keep.")
        else:
            return text
    weights, kept = None if weight is None else weights_of(graph, weight), set()
    # The bare pairs form one list, so that a pair which is given twice keeps two copies.
    for listing in map(without_isolated, (*listings, Digraph.from_edges(pairs))):
        kept.update(edges_to_keep(graph, listing, weights).nonzero()[0].tolist())
    return EdgeNumbers(sorted(kept))


def _vertices(graph: Digraph, text: str) -> list[Any]:
    if text in graph.numbers:
        return [text]
    words = decoded(file_bytes(text)).splitlines() if os.path.isfile(text) else text.split(",")
    return [word.strip() for word in words if word.strip()]
