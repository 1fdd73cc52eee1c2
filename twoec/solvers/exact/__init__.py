"""Exact: the optimum with a proof, by cut generation on HiGHS."""
