"""The exceptions that reach a user."""

from collections.abc import Iterator
from contextlib import contextmanager

NO_CYCLE = (
    "The graph has no cycle, so no two vertices reach each other. "
    "If its edges go both ways, as cables and pipes do, read it with --two-way or two_way=True."
)
"""Such a graph has no strong bridge, which would read as safe. It usually lists each two-way link once."""


class GraphError(ValueError):
    """Something is wrong with the input. The message names the cause and, where there is one, the remedy."""


class SolverError(GraphError):
    """A library that a solver relies on has failed. The message has its own words for the cause."""


class NotStronglyConnected(GraphError):
    """Its message ends in a remedy, which depends on what the caller holds."""

    def __init__(
        self,
        cause: str,
        remedy: str = "g.largest_scc(), or --largest-scc on the command line",
        otherwise: str = " Or solve them all, with each_scc=True or --each-scc.",
    ) -> None:
        super().__init__(f"{cause} with {remedy}.{otherwise}")
        self.cause, self.remedy, self.otherwise = cause, remedy, otherwise

    def __reduce__(self) -> tuple[type, tuple[str, str, str]]:
        return type(self), (self.cause, self.remedy, self.otherwise)


@contextmanager
def only_the_largest() -> Iterator[None]:
    """For work that has no `each_scc`, so that the refusal of a graph in parts does not offer it."""
    try:
        yield
    except NotStronglyConnected as error:
        raise NotStronglyConnected(error.cause, error.remedy, otherwise="") from None
