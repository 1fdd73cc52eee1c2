"""Checking a claim about a graph, and the witness that settles it."""
