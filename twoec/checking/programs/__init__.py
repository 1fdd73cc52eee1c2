"""Running a user's command or function on a graph."""
