"""Running a user's program on a graph, and reading what it prints."""
