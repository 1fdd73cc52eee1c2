"""The k-edge-connected blocks, or k-blocks: the classes of vertices that have k edge-disjoint paths each way.

Finding them takes O(knm) at worst. But in a random order the i-th search ends after about n / i vertices.
"""

from numbers import Integral
from typing import Any

import numpy as np

from twoec.errors import GraphError
from twoec.graph import Arcs, Partition
from twoec.kernels.k_blocks import split_classes
from twoec.kernels.running import ENGINE
from twoec.stopping import checkpoint


def checked_k(k: Any, least: int) -> int:
    if isinstance(k, bool) or not isinstance(k, Integral) or int(k) < least:
        raise GraphError(f"k must be a whole number, {least} or more, not {k!r}.")
    return int(k)


def k_blocks(arcs: Arcs, k: int, coarser: Partition) -> Partition:
    """Each k-block must lie within a class of `coarser`, as it does within the blocks for any smaller k."""
    degree = np.minimum(*(np.bincount(ends, minlength=arcs.n) for ends in (arcs.tail, arcs.head)))
    may_share = coarser.nontrivial() & (degree >= k)
    of = np.where(may_share, coarser.leaders(may_share)[coarser.of], np.arange(arcs.n)).astype(np.int32)
    order = np.random.default_rng(0).permutation(np.flatnonzero(may_share).astype(np.int32))
    # A search ends at any accepted vertex. With the hubs first, it need not go through their many edges.
    order = order[np.argsort(-np.frexp(degree[order] // 8)[1], kind="stable")]
    start, neighbour, edge = map(np.stack, zip(arcs.adjacency(), arcs.reversed().adjacency(), strict=True))
    is_accepted, is_led = np.zeros(arcs.n, np.bool_), np.zeros(2 * arcs.n, np.bool_)
    while len(order):
        checkpoint()
        quota = ENGINE.quota(2_000_000) + arcs.m
        order = order[split_classes(start, neighbour, edge, of, is_accepted, is_led, order, k, quota) :]
    used, numbered = np.unique(of, return_inverse=True)
    return Partition(numbered.astype(np.int32), len(used))
