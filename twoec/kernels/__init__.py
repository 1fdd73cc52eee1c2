"""The numba core: arrays in, arrays out.

Three rules keep compilation short and the cache right:

- Vertex and edge numbers are contiguous, writable int32 arrays, masks are bool arrays and scalars are
  Python ints or bools, so each kernel compiles once.
- A kernel calls only kernels of its own file, because numba's cache misses changes to any other.
- Nothing recurses, and nothing uses `parallel=True`, whose default threading layer is unsafe under
  Streamlit's threads. Kernels release the GIL, so callers may run them side by side.
"""

import threading
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from twoec.kernels import caching

Ints = NDArray[np.int32]
Mask = NDArray[np.bool_]

Index: Any = np.uint32
"""A number cast to this spares numba's test for a negative index, which is a fifth of a tight loop."""

NO_MASK: Mask = np.zeros(0, np.bool_)
"""Stands for an omitted mask; None would compile the kernel a second time."""

_Function = TypeVar("_Function", bound=Callable[..., Any])

_LOADING = threading.Lock()
_dispatchers: dict["Kernel", Any] = {}
_is_caching = True


def _stop_caching(reason: Exception) -> None:
    global _is_caching
    _is_caching = False
    _dispatchers.clear()
    warnings.warn(
        f"twoec cannot keep its compiled code, and will compile at every start: {reason}. "
        "Set NUMBA_CACHE_DIR to a writable folder.",
        stacklevel=1,
    )


def _compiled(function: Callable[..., Any]) -> Any:
    import numba

    # numba would enter scipy.linalg in the middle, which is unsafe while another thread loads it.
    from scipy import linalg  # noqa: F401

    # This lets one kernel call another.
    numba.extending.typeof_impl.register(Kernel, lambda called, _: numba.typeof(called.dispatcher))
    if _is_caching:
        try:
            dispatcher: Any = numba.njit(nogil=True, cache=True)(function)
            caching.delete_damaged(dispatcher.stats.cache_path)
            return dispatcher
        except (RuntimeError, OSError) as error:
            _stop_caching(error)
    return numba.njit(nogil=True)(function)


class Kernel:
    """A function that numba compiles. numba takes half a second to import, so that waits for the first call."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.py_func = function

    @property
    def dispatcher(self) -> Any:
        with _LOADING:
            return _dispatchers.get(self) or _dispatchers.setdefault(self, _compiled(self.py_func))

    def __call__(self, *arguments: Any) -> Any:
        dispatcher = self.dispatcher
        known = len(dispatcher.signatures)
        try:
            return dispatcher(*arguments)
        except OSError as error:  # numba could not use its cache, as on a full disk, and so ran nothing
            if not dispatcher.stats.cache_path:
                raise
            _stop_caching(error)
            return self(*arguments)
        except SystemError as error:
            # Ctrl+C is noticed while numba wraps the kernel's arrays, and it then returns with the error set.
            cause: BaseException | None = error
            while isinstance(cause, SystemError):
                cause = cause.__cause__ or cause.__context__
            raise cause or error from None
        finally:
            if len(dispatcher.signatures) > known and dispatcher.stats.cache_misses and _is_caching:
                with suppress(OSError):
                    caching.list_new(dispatcher.stats.cache_path)


def kernel(function: _Function) -> _Function:
    return cast(_Function, Kernel(function))
