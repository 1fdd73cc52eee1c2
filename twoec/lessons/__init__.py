"""The three lessons, a folder each, and the replays of the solvers' runs. `catalogue` lists the lessons."""
