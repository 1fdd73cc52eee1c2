"""Discarding the edges that degrees alone keep out of every 2-edge-connected subgraph."""

import numpy as np

from twoec.kernels import Ints, Mask, kernel


@kernel
def two_core(out_start: Ints, out_neighbour: Ints, in_start: Ints, in_neighbour: Ints, stays: Mask) -> None:
    """Clear `stays` for each vertex that lacks two edges in and two out among the vertices that stay."""
    n = len(out_start) - 1
    out_degree = np.empty(n, np.int32)
    in_degree = np.empty(n, np.int32)
    doomed = np.empty(n, np.int32)
    count = 0
    for v in range(n):
        out_degree[v] = out_start[v + 1] - out_start[v]
        in_degree[v] = in_start[v + 1] - in_start[v]
        if out_degree[v] < 2 or in_degree[v] < 2:
            stays[v], doomed[count] = False, v
            count += 1
    while count:
        count -= 1
        v = doomed[count]
        for start, neighbour, degree in (
            (out_start, out_neighbour, in_degree),
            (in_start, in_neighbour, out_degree),
        ):
            for slot in range(start[v], start[v + 1]):
                w = neighbour[slot]
                degree[w] -= 1
                if degree[w] < 2 and stays[w]:
                    stays[w], doomed[count] = False, w
                    count += 1
