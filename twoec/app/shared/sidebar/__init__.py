"""The sidebar: where the graph comes from, what is drawn of it, and how it is kept."""
