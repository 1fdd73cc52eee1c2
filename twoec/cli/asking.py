"""The options that shape what is asked: weights, edges to keep, terminals and separate components."""

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from twoec.cli.options import reading_another
from twoec.errors import GraphError

if TYPE_CHECKING:
    from twoec.graph import Digraph
    from twoec.solvers.request import Request


@dataclass(frozen=True)
class Asked:
    """Each field is an option of every command that has the parameter `asked`; see `takes_input`."""

    weight: Annotated[str | None, Option(help="Minimise the total of this column, such as length.")] = None
    keep: Annotated[
        list[str] | None,
        Option(
            help="Edges that must stay: a column of yes and no, a file of edges, or one edge as a,b. Repeatable."
        ),
    ] = None
    terminals: Annotated[
        list[str] | None,
        Option(help="Only these vertices' connections matter: a,b,c or a file with one a line. Repeatable."),
    ] = None
    each_scc: Annotated[
        bool,
        Option(
            "--each-scc", help="Solve each strongly connected component, and keep the edges between them."
        ),
    ] = False

    def request(self, graph: "Digraph") -> "Request":
        from twoec.solvers.request import Request

        terminals = [label for text in self.terminals or () for label in _vertices(graph, text)]
        return Request(self.weight, self._kept(graph), terminals if self.terminals else None, self.each_scc)

    def _kept(self, graph: "Digraph") -> Any:
        """A column's name, or the numbers of the edges that the files and the pairs name."""
        from twoec.formats import read_bytes, read_graph
        from twoec.graph import Digraph
        from twoec.graph.changes import without_isolated
        from twoec.solvers.request import EdgeNumbers, edges_to_keep, weights_of

        if not self.keep:
            return None
        listings, pairs = [], []
        for text in self.keep:
            if os.path.isfile(text) and text not in graph.edge_columns:
                with reading_another(text):
                    listings.append(read_graph(text, keep_parallel=True))
            elif text not in graph.edge_columns and (typed := read_bytes(text.encode(), format="edgelist")).m:
                if typed.edge_columns:
                    listings.append(typed)
                else:
                    pairs += typed.edges
            elif len(self.keep) > 1:
                raise GraphError(f"--keep {text} is no file and no edge. A column must be the only --keep.")
            else:
                return text
        weights, kept = None if self.weight is None else weights_of(graph, self.weight), set()
        # The bare pairs form one list, so that a pair which is given twice keeps two copies.
        for listing in map(without_isolated, (*listings, Digraph.from_edges(pairs))):
            kept.update(edges_to_keep(graph, listing, weights).nonzero()[0].tolist())
        return EdgeNumbers(sorted(kept))


def _vertices(graph: "Digraph", text: str) -> list[Any]:
    from twoec.formats.text.source import decoded

    if text in graph.numbers:
        return [text]
    if os.path.isfile(text):
        try:
            with open(text, "rb") as file:
                words = decoded(file.read()).splitlines()
        except OSError as error:
            raise GraphError(f"Cannot read {text}: {error.strerror}. Check its permissions.") from None
    else:
        words = text.split(",")
    return [word.strip() for word in words if word.strip()]
