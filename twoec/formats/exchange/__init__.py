"""One module for each other program's format."""
