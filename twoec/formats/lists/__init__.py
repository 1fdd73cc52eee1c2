"""Plain text that looks like an edge list and is none. Each format has a mark that proves it."""
