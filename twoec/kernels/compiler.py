"""The only module that uses numba: compiling a kernel, and keeping damaged files of the cache away from numba.

numba lets any error from reading its cache escape, and damaged machine code would crash the process. So a list of
checksums lies beside the files, each of a file together with its kernel's source. A file that is not on the list is
damaged or outdated. It is deleted, and numba compiles its kernel again.
"""

import functools
import logging
import sys
import threading
import warnings
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba

# At its first call numba would enter scipy.linalg in the middle, which is unsafe while another thread loads it.
from scipy import linalg  # noqa: F401

from twoec.stopping import COMPILING, current_pace

Function = Callable[..., Any]
_LIST = f"twoec-checksums-{numba.__version__}"
"""A new version of numba cannot use the old files. It finds no list, and so they are deleted."""
_MAKING = threading.Lock()
_dispatchers: dict[Function, Any] = {}
_prepared: set[Any] = set()
_is_caching = True


def dispatcher(function: Function) -> Any:
    """numba's wrapper of the function. Nothing is compiled or loaded until it is called."""
    with _MAKING:
        if function not in _dispatchers and _is_caching:
            try:
                made: Any = numba.njit(nogil=True, cache=True)(function)
                _delete_damaged(Path(made.stats.cache_path), _source(function).parent)
                _dispatchers[function] = made
            except (RuntimeError, OSError) as error:
                _stop_caching(error)
        if function not in _dispatchers:
            _dispatchers[function] = numba.njit(nogil=True)(function)
        return _dispatchers[function]


def stands_for_function(wrapper: type) -> None:
    """Lets compiled code call an object of this class, by its `py_func`."""
    numba.extending.typeof_impl.register(wrapper, lambda called, _: numba.typeof(dispatcher(called.py_func)))


def is_cached(function: Function) -> bool:
    """Whether it can be loaded, which is hundreds of times quicker than compiling it."""
    folder = dispatcher(function).stats.cache_path
    pattern = "{}.{}-*.py{}{}*.nbi".format(_source(function).stem, function.__name__, *sys.version_info)
    return bool(folder) and any(Path(folder).glob(pattern))


def _source(function: Function) -> Path:
    return Path(function.__code__.co_filename)


def run(function: Function, arguments: tuple[Any, ...]) -> Any:
    compiled = _dispatchers.get(function) or dispatcher(function)
    try:
        if compiled not in _prepared:
            _prepare(compiled, arguments)
        return compiled(*arguments)
    except OSError as error:  # numba could not use its cache, as on a full disk, and so ran nothing
        if not compiled.stats.cache_path:
            raise
        _stop_caching(error)
        return run(function, arguments)
    except SystemError as error:
        # Ctrl+C is noticed while numba wraps the kernel's arrays, and it then returns with the error set.
        cause: BaseException | None = error
        while isinstance(cause, SystemError):
            cause = cause.__cause__ or cause.__context__
        raise cause or error from None


def _prepare(compiled: Any, arguments: tuple[Any, ...]) -> None:
    """Load or compile it. That counts neither as a solver's time nor against its limit."""
    with current_pace().paused():
        if not is_cached(compiled.py_func):
            _announce()
        compiled.compile(tuple(map(numba.typeof, arguments)))
    _prepared.add(compiled)
    if compiled.stats.cache_misses and _is_caching:
        _list_new(Path(compiled.stats.cache_path), _source(compiled.py_func).parent)


@functools.cache
def _announce() -> None:
    logging.getLogger("twoec").warning(COMPILING)


def _stop_caching(reason: Exception) -> None:
    global _is_caching
    _is_caching = False
    _dispatchers.clear()
    warnings.warn(
        f"twoec cannot keep its compiled code, and will compile at every start: {reason}. "
        "Set NUMBA_CACHE_DIR to a writable folder.",
        stacklevel=1,
    )


def _unlisted(folder: Path, sources: Path) -> dict[Path, str]:
    """The files that are new, damaged or outdated, with their checksums."""
    listed = (folder / _LIST).read_text("ascii", "replace") if (folder / _LIST).exists() else ""
    found = {}
    for path in folder.glob("*.nb[ci]"):
        with suppress(FileNotFoundError):  # another process may be deleting the same files
            source = sources / f"{path.name.partition('.')[0]}.py"
            found[path] = f"{path.name} {zlib.crc32(path.read_bytes() + source.read_bytes())}\n"
    return {path: line for path, line in found.items() if line not in listed}


def _list_new(folder: Path, sources: Path) -> None:
    # Appending loses nothing when two processes compile at once.
    with suppress(OSError), (folder / _LIST).open("a", encoding="ascii") as checksums:
        checksums.writelines(_unlisted(folder, sources).values())


@functools.cache
def _delete_damaged(folder: Path, sources: Path) -> None:
    for path in _unlisted(folder, sources):
        path.unlink(missing_ok=True)
