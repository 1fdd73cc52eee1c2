"""The exceptions that reach a user."""


class GraphError(ValueError):
    """Something is wrong with the input. The message names the cause and, where there is one, the remedy."""


class SolverError(GraphError):
    """A library that a solver relies on has failed. The message has its own words for the cause."""
