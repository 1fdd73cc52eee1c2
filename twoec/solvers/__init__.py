"""The algorithms, and what they share: the task, its instances, their cuts, and the solution."""
