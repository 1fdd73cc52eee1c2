"""Plain text that looks like an edge list and is none. Each module says how well it fits a file."""
