"""The one exception that bad input raises."""


class GraphError(ValueError):
    """Something is wrong with the input. The message names the cause and, where there is one, the remedy."""
