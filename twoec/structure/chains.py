"""Chains: strong bridges that follow one another, and so leave the same parts whichever of them fails.

The two directions of a link are a chain if both are strong bridges, since each is then on no cycle but the one they
make. Leave those out, with the loops and the edges between strongly connected components. Among the rest, a strong
bridge is followed by the next if one enters a vertex, the other leaves it, and nothing else enters or leaves it.
It is enough that one of them is alone there, if they lose equally many pairs: every cycle through the other then
uses it, so its failure parts all the pairs that the other's does.
"""

import numpy as np

from twoec.graph import Arcs
from twoec.structure.failures import Failures


def _followers(arcs: Arcs, found: Failures) -> np.ndarray:
    """For each of the failures, the place among them of the next in its chain, or -1."""
    _, tail, head = failed = arcs.only(found.failed)
    places = np.arange(failed.m)
    follower = np.full(len(places), -1)
    there, back = failed.pair_numbers(), failed.reversed().pair_numbers()
    _, one_way, other_way = np.intersect1d(there, back, return_indices=True)
    follower[one_way] = other_way
    counts = arcs.within(arcs.strong_components()) & (arcs.tail != arcs.head)
    counts[found.failed[one_way]] = False
    rest = places[follower < 0]
    for ends, near, far in ((arcs.head, head, tail), (arcs.tail, tail, head)):
        only = np.full(arcs.n, -1)
        only[near[rest]] = rest
        only[np.bincount(ends[counts], minlength=arcs.n) != 1] = -1
        partner = only[far[rest]]
        is_joined = (partner >= 0) & (found.pairs_lost[partner] == found.pairs_lost[rest])
        pair = partner[is_joined], rest[is_joined]
        earlier, later = pair if near is head else pair[::-1]
        follower[earlier] = later
    return follower


def chains(arcs: Arcs, found: Failures) -> list[list[int]]:
    """The places in `found` of each chain's edges, in the order of travel. The worst chain comes first."""
    follower = _followers(arcs, found)
    is_first = ~np.isin(np.arange(len(follower)), follower)
    following, is_seen, result = follower.tolist(), [False] * len(follower), []
    # A chain that closes on itself has no first edge, so those are begun last, anywhere.
    for place in np.argsort(~is_first, kind="stable").tolist():
        chain = []
        while place >= 0 and not is_seen[place]:
            is_seen[place] = True
            chain.append(place)
            place = following[place]
        if chain:
            result.append(chain)
    return sorted(result, key=min)
