"""From a graph to a file or its bytes."""

import gzip
import os
import secrets
import shutil
import warnings
from contextlib import suppress
from typing import Any

from twoec.errors import GraphError
from twoec.formats.labels import isolated_vertices
from twoec.formats.paths import AnyPath, path_text, reason_for
from twoec.formats.registry import Format, format_to_write
from twoec.formats.text.wording import counted, listed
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
    if lost := chosen.unwritten and chosen.unwritten(graph):
        of_vertices = "vertices' " * (not set(lost) & set(graph.edge_columns))
        notices.append(f"the {of_vertices}column{'s' * (len(lost) > 1)} {listed(map(str, lost))}")
    if lone := chosen.write_table and isolated_vertices(graph):
        names = listed(map(graph.name, lone[:9]))
        notices.append(
            f"{counted(len(lone), 'isolated vertex', 'isolated vertices')}, without any edge: {names}"
        )
    whole = "GraphML, JSON and twoec's own format hold every column and every vertex."
    return f"This format cannot hold {', nor '.join(notices)}. {whole}" if notices else ""


def graph_bytes(g: Any, format: str) -> bytes:
    """What `write_graph` would save in the given format."""
    return format_to_write("", format).write(as_digraph(g))


def write_file(path: AnyPath, data: bytes) -> None:
    """As `write_atomically`, but a name that ends in .gz is compressed."""
    is_packed = path_text(path).lower().endswith(".gz")
    write_atomically(path, gzip.compress(data, compresslevel=6, mtime=0) if is_packed else data)


def write_atomically(path: AnyPath, data: bytes) -> None:
    """Give a file all of `data`, or raise GraphError and leave it as it was."""
    name = path_text(path)
    if os.path.isdir(name) or not os.path.basename(name):
        raise GraphError(f"Cannot write {name!r}: it names a directory. Add the name of a file.")
    try:
        if os.path.exists(name) and not os.path.isfile(name):
            # A pipe or a device is written to, never replaced.
            with open(name, "wb") as stream:
                stream.write(data)
        else:
            _replace(os.path.realpath(name), data)
    except FileNotFoundError:
        raise GraphError(f"Cannot write {name}: its folder does not exist. Create it first.") from None
    except (OSError, ValueError) as error:
        raise GraphError(f"Cannot write {name}: {reason_for(error)}. Choose another place.") from None


def _replace(target: str, data: bytes) -> None:
    exists = os.path.exists(target)
    if exists and not os.access(target, os.W_OK):
        raise PermissionError("the file is read-only")
    # Not tempfile, whose files only their owner may read.
    draft = os.path.join(os.path.dirname(target), f".twoec-{secrets.token_hex(8)}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if exists:
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            os.remove(draft)
