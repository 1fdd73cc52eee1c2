"""The scenes of the Graph, Compare and Explore pages: one step for each question."""
