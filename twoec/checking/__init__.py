"""Judging answers, solvers and users' programs, and searching for the graphs on which they go wrong."""
