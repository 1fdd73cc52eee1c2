"""Edges to add: which of some candidates a graph needs, and which of them help most within a budget."""
