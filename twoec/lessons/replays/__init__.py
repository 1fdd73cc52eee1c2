"""The other solvers' runs as scenes, read from the arrays that they hand back."""
