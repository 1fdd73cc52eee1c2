"""Whether a subgraph is right and how good it is, with the tables and pictures that show why."""
