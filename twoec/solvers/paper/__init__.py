"""The algorithms of section 3 of the paper: IST-B, the edge tests and Hybrid, and those that keep components."""
