"""Finding equal values among millions."""

import numpy as np

from twoec.kernels import Ints
from twoec.kernels.parsing import renumber

_MULTIPLIERS = (0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0xD6E8FEB86659FD93)
_FEW = 1000
_STEP = 1 << 16


def first_equal(values: np.ndarray, attempt: int = 0) -> Ints:
    """For each of the non-negative integers, the position of the first that equals it.

    Each slot of a hash table goes to the earliest value that asks for it. A value that finds another in its
    slot shares that fate with all its copies, so they try again among themselves. That is three times as
    fast as sorting, which takes over after a few attempts and bounds the worst case.
    """
    if len(values) < _FEW or attempt == len(_MULTIPLIERS):
        _, first, inverse = np.unique(values, return_index=True, return_inverse=True)
        return first[inverse].astype(np.int32)
    bits = len(values).bit_length()
    table = np.full(1 << bits, len(values), np.int32)
    owner = np.empty(len(values), np.int32)
    displaced = []
    # In steps, so that the temporary arrays stay in the cache.
    for start in range(0, len(values), _STEP):
        part = values[start : start + _STEP]
        positions = np.arange(start, start + len(part), dtype=np.int32)
        hashes = part.astype(np.uint64) * np.uint64(_MULTIPLIERS[attempt])
        slots = (hashes >> np.uint64(64 - bits)).view(np.int64)
        np.minimum.at(table, slots, positions)
        owner[start : start + _STEP] = owners = table.take(slots)
        displaced.append(positions[values.take(owners) != part])
    again = np.concatenate(displaced)
    owner[again] = again[first_equal(values[again], attempt + 1)]
    return owner


def by_first_appearance(ends: np.ndarray) -> tuple[np.ndarray, Ints, Ints]:
    """From all the tails followed by all the heads, as non-negative integers that may be overwritten.

    Returns the distinct ones in the order of the file, and the tails and heads as places in that order.
    """
    is_sparse = ends.max() > 2 * len(ends)
    codes = first_equal(ends) if is_sparse else ends.astype(np.int32, copy=False)
    tail, head = np.split(codes, 2)
    distinct = renumber(tail, head, int(codes.max()) + 1)
    return ends[distinct] if is_sparse else distinct, tail, head
