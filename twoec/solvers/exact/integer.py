"""The cheapest 0/1 solution of a covering program, whatever the range of its weights.

HiGHS's tolerances are absolute, so it gets weights that are scaled to a largest of about a million. It then
tells totals apart down to 1e-13 of that weight. Finer differences are settled digit by digit.
"""

from fractions import Fraction
from typing import Any

import numpy as np

from twoec.solvers.base import Control
from twoec.solvers.exact.programs import IntegerResult, solve_integer
from twoec.solvers.instance import as_mask

_FINEST = 1e-9
"""HiGHS is trusted with weights that differ from each other, and from 0, by this share of the largest."""
_NOISE = 4e-16
"""Floats that differ by less than this share are the same number, rounded differently."""
_BASE = 2**12
"""Small enough that HiGHS's tolerance for whole numbers, times a digit, stays far below 1."""


def scale_for(largest: Any) -> Any:
    """The exponent of the power of two that takes this weight to about a million. Scaling by it is exact."""
    return 20 - np.frexp(largest)[1]


def safe_bound(scaled: Any, columns: Any, exponent: Any) -> Any:
    """A bound from HiGHS in the weights' own unit, less ten times what its tolerances could have added."""
    return np.ldexp(np.maximum(0, scaled - 1e-9 * scaled - 1e-6 * columns), -exponent)


def is_too_fine(weights: np.ndarray) -> bool:
    if weights.dtype.kind != "f":
        return bool(np.gcd.reduce(weights) < _FINEST * weights.max())
    distinct = np.unique(weights)
    gaps = np.diff(distinct, prepend=0)
    return bool(((gaps > _NOISE * distinct) & (gaps < _FINEST * distinct[-1])).any())


def cheapest(
    rows: Any, needed: np.ndarray, weights: np.ndarray, control: Control, start: np.ndarray, is_exact: bool
) -> IntegerResult:
    """`start` is a solution. The result has no values if the run was stopped.

    Without `is_exact`, differences that are too fine for HiGHS are ignored. Every edge must be in some row.
    """
    if len(needed) == 1:
        taken = as_mask(np.argsort(weights, kind="stable")[: needed[0]], len(weights))
        return IntegerResult(taken.astype(float), 0.0)
    exponent = scale_for(float(weights.max()))
    values, bound = solve_integer(
        rows, needed, np.ldexp(weights.astype(float), exponent), 0.0, control, start
    )
    if values is not None and is_exact and is_too_fine(weights):
        values = by_digits(rows, needed, weights, control, values)
    return IntegerResult(values, float(safe_bound(bound, len(weights), exponent)))


def by_digits(
    rows: Any, needed: np.ndarray, weights: np.ndarray, control: Control, values: np.ndarray
) -> np.ndarray | None:
    """Minimise the total of the weights' leading digits, and then bring in one more digit at a time.

    The optimum's leading digits may add up to more than their least total, but by no more than the later digits
    of the present solution are worth. That excess becomes a variable, which carries into the next digit. So
    every program has small whole numbers only, and the last one has the exact optimum.
    """
    from scipy import sparse

    count, unit = len(weights), Fraction(2) ** int(np.frexp(float(weights.max()))[1])
    rest = np.array([Fraction(weight) / unit for weight in weights.tolist()], object)
    most, carry = np.ones(count), np.zeros(0)
    while rest.any():
        digits, rest = rest * _BASE // 1, rest * _BASE % 1
        cost = np.append(digits.astype(float), carry)
        if not cost.any():
            continue
        found = solve_integer(rows, needed, cost, 0.5, control, values, most).values
        if found is None:
            return None
        least, excess = (cost * found).sum(), int(rest[found[:count] > 0].sum())
        rows = sparse.bmat([[rows, None], [sparse.csr_array(-cost[None]), sparse.csr_array([[1.0]])]], "csr")
        needed, most, values = np.append(needed, -least), np.append(most, excess), np.append(found, 0)
        carry = np.append(np.zeros(len(carry)), _BASE * bool(excess))
    return values[:count]
