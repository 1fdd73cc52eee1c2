"""Laying out a large graph in about a second, in steps short enough not to stall other threads.

Pivot MDS (Brandes and Pich, "Eigensolver Methods for Progressive Multidimensional Scaling of Large Data")
finds the overall shape from the distances to a few far-apart vertices. Alone it piles up vertices that are
equally far from every pivot, so rounds of stress majorisation over the links and the pivots follow.
"""

import numpy as np

from twoec.stopping import checkpoint

_PIVOTS = 40
_REFINING_WORK = 30_000_000


def map_layout(links: np.ndarray, n: int) -> np.ndarray:
    """`links` has each pair of adjacent vertices once."""
    links = np.concatenate([links, _tethers(links, n)])
    pivots, distances = _pivot_distances(links, n)
    squared = distances**2
    centred = squared - squared.mean(axis=0) - squared.mean(axis=1, keepdims=True) + squared.mean()
    points = centred.T @ np.linalg.eigh(centred @ centred.T)[1][:, -2:]
    spots = points[:, 0] + 1j * points[:, 1]
    apart = np.abs(spots - spots[pivots, None])
    spots *= (apart * distances).sum() / max(1e-9, (apart**2).sum())
    spots += 0.1 * np.exp(2j * np.pi * np.random.default_rng(0).random(n))
    spots = _refined(spots.astype(np.complex64), links, pivots, distances)
    return np.column_stack([spots.real, spots.imag]).astype(float)


def _matrix(links: np.ndarray, n: int) -> object:
    from scipy import sparse

    ends = np.concatenate([links, links[:, ::-1]]).astype(np.int32)
    return sparse.csr_array((np.ones(len(ends)), (ends[:, 0], ends[:, 1])), shape=(n, n))


def _tethers(links: np.ndarray, n: int) -> np.ndarray:
    """Links that join separate pieces in a grid, so that all distances are finite."""
    from scipy import sparse

    piece = sparse.csgraph.connected_components(_matrix(links, n), directed=False)[1]
    firsts = np.unique(piece, return_index=True)[1]
    side = int(np.ceil(np.sqrt(len(firsts))))
    across = np.column_stack([firsts[:-1], firsts[1:]])[np.arange(1, len(firsts)) % side != 0]
    return np.concatenate([across, np.column_stack([firsts[:-side], firsts[side:]])])


def _pivot_distances(links: np.ndarray, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Each pivot is drawn with a chance that grows with its distance from the others."""
    from scipy import sparse

    matrix, random = _matrix(links, n), np.random.default_rng(0)
    pivots, rows, nearest = [], [], np.full(n, float(n))
    for _ in range(min(n, _PIVOTS)):
        checkpoint()
        pivots.append(int(random.choice(n, p=nearest**2 / (nearest**2).sum())))
        above = sparse.csgraph.breadth_first_order(matrix, pivots[-1])[1]
        depth, above = (above >= 0).astype(np.float32), np.where(above >= 0, above, pivots[-1])
        while (more := depth[above]).any():
            depth, above = depth + more, above[above]
        rows.append(depth)
        nearest = np.minimum(nearest, depth)
    return np.array(pivots), np.array(rows)


def _refined(spots: np.ndarray, links: np.ndarray, pivots: np.ndarray, distances: np.ndarray) -> np.ndarray:
    """Each vertex moves to the weighted mean of where its neighbours and the pivots would have it."""
    n = len(spots)
    here, there = np.concatenate([links, links[:, ::-1]]).T
    weights = np.where(distances > 0, min(n / len(pivots), 20) / np.maximum(distances, 1) ** 2, 0).astype(
        np.float32
    )
    # Short links for leaves and long ones between hubs keep a hub's neighbours from burying each other.
    degree = np.bincount(here, minlength=n)
    length = np.minimum(degree[here], degree[there]) ** 0.25 * 0.8
    total, pull = weights.sum(axis=0) + degree, weights * distances
    for _ in range(int(np.clip(_REFINING_WORK // (weights.size + len(here)), 4, 60))):
        checkpoint()
        away = spots - spots[pivots, None]
        wanted = spots[pivots] @ weights + (away * (pull / (np.abs(away) + 1e-6))).sum(axis=0)
        away = spots[here] - spots[there]
        by_link = spots[there] + away * (length / (np.abs(away) + 1e-6))
        wanted += np.bincount(here, by_link.real, n) + 1j * np.bincount(here, by_link.imag, n)
        spots = (0.2 * spots + 0.8 * wanted / total).astype(np.complex64)
    return spots
