"""The exceptions that reach a user."""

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
        self, cause: str, remedy: str = "g.largest_scc(), or --largest-scc on the command line"
    ) -> None:
        super().__init__(f"{cause} with {remedy}. Or solve them all, with each_scc=True or --each-scc.")
        self.cause, self.remedy = cause, remedy

    def __reduce__(self) -> tuple[type, tuple[str, str]]:
        return type(self), (self.cause, self.remedy)
