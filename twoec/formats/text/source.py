"""What a reader is given: the content of a file, unpacked and decoded, and the caller's options."""

import codecs
import gzip
import io
import os
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from pathlib import PurePath
from typing import Any

import numpy as np

from twoec.errors import GraphError
from twoec.formats.readings import AmbiguousFile, Options, Reading
from twoec.formats.text import limits
from twoec.formats.text.json_text import parse_json
from twoec.formats.text.wording import excerpt, listed
from twoec.lazy import cached_property
from twoec.stopping import checkpoint

AnyPath = str | os.PathLike[str]

_HEAD_BYTES, _OPENING_LINES = 1 << 16, 200
_LINES_A_CHECKPOINT = 1000
_MOST_PARTS_OFFERED = 8
_NAME_IT = "Save it as UTF-8, or name its encoding (such as cp1250 or shift_jis)."
_BINARY = "This is binary data, or text with control characters. Save the graph as an edge list or CSV."


@dataclass
class Source:
    data: bytes
    """Unpacked, but not decoded."""
    options: Options = Options()  # noqa: RUF009 (a tuple, so sharing it is safe)
    notices: list[str] = field(default_factory=list)
    """Readers add to these what they assume or drop."""

    @cached_property
    def utf8(self) -> bytes:
        """The text, without a byte-order mark."""
        text = _as_utf8(self.data, self.options.encoding, self.notices)
        if b"\0" in text:
            raise GraphError(_BINARY)
        return text.removeprefix(codecs.BOM_UTF8)

    @cached_property
    def head(self) -> str:
        """Enough of the text to recognise its format."""
        return self.utf8[:_HEAD_BYTES].decode(errors="ignore")

    @cached_property
    def json(self) -> Any:
        return parse_json(self.utf8)

    def holding(self, utf8: bytes) -> "Source":
        """A source for a part of this one's text. It shares the options and the notices."""
        part = replace(self, data=utf8)
        part.utf8 = utf8
        return part

    def opening(self) -> "Source":
        """The first lines, in which a format's mark is looked for. For a short file, this source itself."""
        lines = self.head.splitlines(keepends=True)
        is_whole = len(lines) <= _OPENING_LINES and len(self.utf8) <= _HEAD_BYTES
        return self if is_whole else self.holding("".join(lines[:-1][:_OPENING_LINES]).encode())

    def lines(self, comment_marks: str = "#%") -> Iterator[tuple[int, str]]:
        """The lines that are neither empty nor comments, stripped and with their numbers."""
        for number, line in numbered_lines(self.utf8):
            if (text := line.strip()) and text[0] not in comment_marks:
                yield number, text

    def chosen_part(self, titles: Sequence[str], likely: Sequence[int] = (), noun: str = "graph") -> int:
        """Which of the file's graphs or sheets to read: the one in `options.sheet`, or else the only `likely` one.

        By default all are likely. A part without a title has "".
        """
        wanted, folded = self.options.sheet, [title.casefold() for title in titles]
        if wanted is None:
            if len(likely := likely or range(len(titles))) == 1:
                return likely[0]
            offered = [
                Reading(f"{noun} {i + 1}" + f", {excerpt(titles[i])}" * bool(titles[i]), sheet=i + 1)
                for i in likely[:_MOST_PARTS_OFFERED]
            ]
            raise AmbiguousFile(f"The file holds {len(likely):,} {noun}s.", offered)
        if isinstance(wanted, str) and wanted.casefold() in folded:
            return folded.index(wanted.casefold())
        if str(wanted) in map(str, range(1, len(titles) + 1)):
            return int(wanted) - 1
        names = f", or one of {listed(filter(None, titles))}" * any(titles)
        raise GraphError(
            f"The file has no {noun} {wanted!r}. Give a number from 1 to {len(titles):,}{names}."
        )


def decoded(data: bytes, encoding: str | None = None) -> str:
    """The text of a file, gzipped or not."""
    return Source(unpack(data), Options(encoding=encoding)).utf8.decode()


def unpack(data: bytes) -> bytes:
    """The data itself or, if it is gzip, its content."""
    if data.startswith(b"\x1f\x8b"):
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limits.MAX_BYTES + 1)
        except EOFError:
            raise GraphError("The compressed file is cut short. Download or copy it again.") from None
        except (OSError, zlib.error):
            raise GraphError("The compressed file is corrupt. Download or copy it again.") from None
        limits.check_size(len(data))
        limits.check_lines(count_lines(data), len(data))
    limits.check_size(len(data))
    return data


def _as_utf8(data: bytes, named: str | None, notices: list[str]) -> bytes:
    import chardet

    # chardet must see a whole file that has an accent, which may come late.
    encoding = named or chardet.detect(data, max_bytes=2000 if data.isascii() else len(data))["encoding"]
    if encoding is None:
        raise GraphError(_BINARY)
    if not named and encoding in ("ascii", "utf-8"):
        return data
    if not named and not encoding.lower().startswith("utf"):
        notices.append(
            f"The file is not UTF-8, so it was read as {encoding}. If labels look wrong, name its encoding."
        )
    try:
        return data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise GraphError(f"Line {line} of the file is not {encoding} text. {_NAME_IT}") from None
    except (LookupError, ValueError, TypeError):
        raise GraphError(f"The file cannot be read in the encoding {encoding!r}. {_NAME_IT}") from None


def path_text(path: AnyPath) -> str:
    if not isinstance(path, str | os.PathLike):
        raise GraphError(f"Expected the name of a file, not {type(path).__name__}.")
    return os.path.expanduser(os.fsdecode(path))


def suffix_of(name: str) -> str:
    """The suffix that names the format: ".csv" for "Edges.CSV.gz"."""
    name = name.lower().removesuffix(".gz")
    return next(filter(name.endswith, (".matrix.csv", ".counted.txt")), PurePath(name).suffix)


def numbered_lines(utf8: bytes, first: int = 1) -> Iterator[tuple[int, str]]:
    """The lines with their numbers. Line ends stay as they are, since a quoted label may hold one."""
    stream = io.TextIOWrapper(io.BytesIO(utf8), encoding="utf-8", newline="")
    longest = limits.MAX_LINE_LENGTH
    for number, line in enumerate(iter(partial(stream.readline, longest + 1), ""), first):
        if len(line) > longest:
            raise GraphError(
                f"Line {number} is longer than {longest:,} characters, which is the limit. "
                "Put each edge on a line of its own."
            )
        if not number % _LINES_A_CHECKPOINT:
            checkpoint()
        yield number, line


def count_lines(utf8: bytes) -> int:
    """The number of line ends, of the kind that the text mostly uses."""
    line_end = ord("\n" if b"\n" in utf8 else "\r")
    text, step = np.frombuffer(utf8, np.uint8), 1 << 20
    return sum(int(np.count_nonzero(text[i : i + step] == line_end)) for i in range(0, len(text), step))


def offset_of_line(utf8: bytes, line: int) -> int:
    return sum(len(text.encode()) for _, text in islice(numbered_lines(utf8), max(0, line - 1)))
