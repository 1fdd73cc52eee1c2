"""Steps as plain data: scenes and captions, read from the arrays that the solvers hand back."""
