"""The problems, one file each, with the solvers that each has. `registry` lists them."""
