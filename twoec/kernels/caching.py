"""Keeping damaged files of numba's cache away from numba.

numba lets any error from reading its cache escape, and damaged machine code would crash the process. So a list of
checksums lies beside the files. One that is not on the list is deleted, and numba compiles its kernel again.
"""

import functools
import zlib
from contextlib import suppress
from pathlib import Path

_LIST = "twoec-checksums"


def _unlisted(folder: Path) -> dict[Path, str]:
    """The files that are new or damaged, with their checksums."""
    listed = (folder / _LIST).read_text("ascii", "replace") if (folder / _LIST).exists() else ""
    found = {}
    for path in folder.glob("*.nb[ci]"):
        with suppress(FileNotFoundError):  # another process may be deleting the same files
            found[path] = f"{path.name} {zlib.crc32(path.read_bytes())}\n"
    return {path: line for path, line in found.items() if line not in listed}


@functools.cache
def delete_damaged(folder: str) -> None:
    for path in _unlisted(Path(folder)):
        path.unlink(missing_ok=True)


def list_new(folder: str) -> None:
    # Appending loses nothing when two processes compile at once.
    with (Path(folder) / _LIST).open("a", encoding="ascii") as checksums:
        checksums.writelines(_unlisted(Path(folder)).values())
