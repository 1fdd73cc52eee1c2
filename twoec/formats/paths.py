"""File names as callers give them."""

import os

from twoec.errors import GraphError

AnyPath = str | os.PathLike[str]


def path_text(path: AnyPath) -> str:
    if not isinstance(path, str | os.PathLike):
        raise GraphError(f"Expected the name of a file, not {type(path).__name__}.")
    return os.path.expanduser(os.fsdecode(path))


def reason_for(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()
