"""The numba core: arrays in, arrays out.

Three rules keep compilation short and the cache right:

- Vertex and edge numbers are contiguous, writable int32 arrays, masks are bool arrays and scalars are
  Python ints or bools, so each kernel compiles once.
- A kernel calls only kernels of its own file, because numba's cache misses changes to any other.
- Nothing recurses, and nothing uses `parallel=True`, whose default threading layer is unsafe under
  Streamlit's threads. Kernels release the GIL, so callers may run them side by side.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int32]
Mask = NDArray[np.bool_]

NO_MASK: Mask = np.zeros(0, np.bool_)
"""Stands for an omitted mask; None would compile the kernel a second time."""

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    return cast(_Function, numba.njit(cache=True, nogil=True)(function))
