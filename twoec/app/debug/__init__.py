"""The Debug page: check an answer, or hunt for the graph on which a solver does worst."""
