"""Gzip, within the limits."""

import gzip
import io
import zlib
from collections.abc import Iterator

from twoec.errors import GraphError
from twoec.formats.text import limits

GZIP_MAGIC = b"\x1f\x8b"
_CHUNK_BYTES = 1 << 20
_TRUSTED_BYTES = 128 << 20
_TRUSTED_RATIO = 50


def unpack(data: bytes) -> bytes:
    """The data itself or, if it is gzip, its content."""
    limits.check_size(len(data))
    # Web servers sometimes compress a .gz file a second time.
    for _ in range(2):
        if data.startswith(GZIP_MAGIC):
            data = _gunzip(data)
    return data


def _gunzip(packed: bytes) -> bytes:
    # Content that swells suspiciously is only measured, and unpacked again once it is known to fit.
    trusted = min(_TRUSTED_BYTES, _TRUSTED_RATIO * len(packed) + _CHUNK_BYTES)
    kept = []
    size = lines = 0
    for chunk in _chunks(packed):
        size += len(chunk)
        if size <= trusted:
            kept.append(chunk)
        else:
            kept.clear()
            lines += chunk.count(b"\n")
        limits.check_size(size, lines)
    return b"".join(kept if size <= trusted else _chunks(packed))


def _chunks(packed: bytes) -> Iterator[bytes]:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(packed)) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                yield chunk
    except EOFError:
        raise GraphError("The compressed file is cut short. Download or copy it again.") from None
    except (OSError, zlib.error):
        raise GraphError("The compressed file is corrupt. Download or copy it again.") from None
