"""From a graph to a file or its bytes."""

import gzip
import os
import secrets
import shutil
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from twoec.errors import GraphError
from twoec.formats.labels import isolated_vertices
from twoec.formats.registry import Format, format_to_write
from twoec.formats.text.source import AnyPath, path_text, suffix_of
from twoec.formats.text.wording import counted, listed, reason_for
from twoec.graph import Digraph, as_digraph


def write_graph(g: Any, path: AnyPath, *, format: str | None = None) -> None:
    """Save a graph, or what a Solution keeps, as an edge list unless `format` or the suffix names another.

    A name that ends in .gz is compressed. A warning names the columns and vertices that the format cannot hold.

    Raises:
        GraphError: the format cannot hold the graph, or the file cannot be written. An older file stays.
    """
    chosen, graph = format_to_write(path_text(path), format), as_digraph(g)
    write_file(path, chosen.write(graph))
    if lost := loss_notice(graph, chosen):
        warnings.warn(lost, stacklevel=2)


def loss_notice(graph: Digraph, chosen: Format) -> str:
    """Names the columns and the isolated vertices that a file in this format does not hold. Empty if there are none."""
    notices = []
    if lost := chosen.unwritten(graph):
        of_vertices = "vertices' " * (not set(lost) & set(graph.edge_columns))
        notices.append(f"the {of_vertices}column{'s' * (len(lost) > 1)} {listed(lost)}")
    if lone := chosen.write_table and isolated_vertices(graph):
        count = counted(len(lone), "isolated vertex", "isolated vertices")
        notices.append(f"{count}, without any edge: {listed(map(graph.name, lone[:9]))}")
    whole = "GraphML, JSON and twoec's own format hold every column and every vertex."
    return f"This format cannot hold {', nor '.join(notices)}. {whole}" if notices else ""


def graph_bytes(g: Any, format: str) -> bytes:
    """What `write_graph` would save in the given format."""
    return format_to_write("", format).write(as_digraph(g))


def is_page(path: AnyPath) -> bool:
    return suffix_of(path_text(path)) in (".html", ".htm")


def require_page_name(path: AnyPath) -> None:
    if (suffix := suffix_of(path_text(path))) and not is_page(path):
        raise GraphError(
            f"This is a web page, and no {suffix} file, so end the name in .html. "
            "For a picture as SVG, PNG or TikZ, open that page and save it from there."
        )


def write_page(path: AnyPath, data: bytes) -> None:
    require_page_name(path)
    write_file(path, data)


def require_writable(path: AnyPath) -> None:
    """Raise the GraphError that writing would, as far as that can be known beforehand."""
    with _writing(path) as name:
        if not _is_stream(name):
            tempfile.TemporaryFile(dir=os.path.dirname(os.path.realpath(name))).close()


def write_file(path: AnyPath, data: bytes) -> None:
    """Give a file all of `data`, packed if the name ends in .gz; or raise GraphError and leave it as it was."""
    with _writing(path) as name:
        data = gzip.compress(data, compresslevel=6, mtime=0) if name.lower().endswith(".gz") else data
        if _is_stream(name):
            with open(name, "wb") as stream:
                stream.write(data)
        else:
            _replace(os.path.realpath(name), data)


def _is_stream(name: str) -> bool:
    """A pipe or a device is written to, never replaced."""
    return os.path.exists(name) and not os.path.isfile(name)


@contextmanager
def _writing(path: AnyPath) -> Iterator[str]:
    """Gives the file's name, and puts the system's refusals into words."""
    name = path_text(path)
    if os.path.isdir(name) or not os.path.basename(name):
        raise GraphError(f"Cannot write {name!r}: it names a directory. Add the name of a file.")
    try:
        if os.path.exists(name) and not os.access(name, os.W_OK):
            raise PermissionError("the file is read-only")
        yield name
    except FileNotFoundError:
        raise GraphError(f"Cannot write {name}: its folder does not exist. Create it first.") from None
    except (OSError, ValueError) as error:
        raise GraphError(f"Cannot write {name}: {reason_for(error)}. Choose another place.") from None


def _replace(target: str, data: bytes) -> None:
    # Not tempfile, whose files only their owner may read.
    draft = os.path.join(os.path.dirname(target), f".twoec-{secrets.token_hex(8)}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if os.path.exists(target):
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            os.remove(draft)
