"""Solvers for 2EC-B, 2EC-C and 2EC-B-C: one module a family, all listed in `registry`."""
