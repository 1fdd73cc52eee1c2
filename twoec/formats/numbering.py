"""Finding equal values among millions, in numpy alone: reading must not wait for numba to compile."""

import numpy as np

from twoec.kernels import Ints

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


def by_first_appearance(values: np.ndarray) -> tuple[np.ndarray, Ints]:
    """The distinct non-negative integers in order of appearance, and each value's place in that order."""
    positions = np.arange(len(values), dtype=np.int32)
    limit = int(values.max()) + 1
    if limit > 2 * len(values):
        first = first_equal(values)
        is_first = first == positions
        return values[is_first], (np.cumsum(is_first, dtype=np.int32) - 1)[first]
    table = np.full(limit, len(values), np.int32)
    np.minimum.at(table, values, positions)
    distinct = values[np.sort(table[table < len(values)])]
    table[distinct] = positions[: len(distinct)]
    return distinct, table[values]
