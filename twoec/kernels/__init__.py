"""The core loops: arrays in, arrays out. Each is written once, and runs as Python or compiled; see `running`.

Four rules keep the two ways alike, compilation short and the cache right:

- Vertex and edge numbers are contiguous, writable int32 arrays, masks are bool arrays and scalars are
  Python ints or bools, so each kernel compiles once.
- No arithmetic may overflow. numba widens an int32 to 64 bits, but as Python it would wrap.
- A kernel calls only kernels of its own file, because numba's cache misses changes to any other.
- Nothing recurses, and nothing uses `parallel=True`, whose default threading layer is unsafe under
  Streamlit's threads. Compiled kernels release the GIL, so callers may run them side by side.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from twoec.kernels.running import Kernel

Ints = NDArray[np.int32]
Mask = NDArray[np.bool_]

Index: Any = np.uint32
"""A number cast to this spares numba's test for a negative index, which is a fifth of a tight loop."""

NO_MASK: Mask = np.zeros(0, np.bool_)
"""Stands for an omitted mask; None would compile the kernel a second time."""

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    return cast(_Function, Kernel(function))
