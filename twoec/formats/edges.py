"""What a reader returns, and the steps from there to a Digraph."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from twoec.errors import GraphError
from twoec.formats import limits
from twoec.formats.wording import counted
from twoec.graph import Arcs, Digraph
from twoec.kernels import Ints, Mask

_HASH_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


class RawEdges(NamedTuple):
    """The edges as the file has them, with loops and repeats."""

    labels: list[str]
    tail: Ints
    head: Ints
    placeholders: int = 0
    """How many of the loops only hold the place of a vertex that was named on its own."""

    @classmethod
    def from_ends(cls, ends: Sequence[str]) -> "RawEdges":
        """From labels in the order tail, head, tail, head."""
        number: dict[str, int] = {}
        codes = np.array([number.setdefault(label, len(number)) for label in ends], np.int32)
        return cls(list(map(str, number)), codes[0::2].copy(), codes[1::2].copy())

    def both_ways(self) -> "RawEdges":
        """Each edge followed by its opposite."""
        limits.check_edges(2 * len(self.tail))
        tail = np.column_stack([self.tail, self.head]).ravel()
        head = np.column_stack([self.head, self.tail]).ravel()
        keep = tail != head
        keep[0::2] = True
        return self._replace(tail=tail[keep], head=head[keep])


def to_digraph(edges: RawEdges, keep_parallel: bool, notices: Sequence[str]) -> Digraph:
    """The graph without loops and, unless they are to be kept, without repeated edges."""
    labels, tail, head, placeholders = edges
    if not labels:
        raise GraphError("The file holds no graph. Write one edge a line, such as `a b`.")
    limits.check_vertices(len(labels))
    limits.check_edges(len(tail) - placeholders)
    is_loop = tail == head
    dropped = is_loop if keep_parallel else is_loop | repeated_edges(tail, head)
    loops = int(np.count_nonzero(is_loop))
    repeats = int(np.count_nonzero(dropped)) - loops
    if loops or repeats:
        tail, head = tail[~dropped], head[~dropped]
    notices = (*notices, *_dropped_notice(repeats, loops - placeholders))
    return Digraph(labels, Arcs(len(labels), tail, head), notices)


def repeated_edges(tail: Ints, head: Ints) -> Mask:
    """The edges that equal an earlier one."""
    keys = tail.astype(np.uint64)
    keys <<= np.uint64(32)
    keys |= head.view(np.uint32)
    # A plain sort is several times faster than argsort, so sort words that hold a hash of the edge above
    # its number. Equal edges end up in a run, in file order.
    number_mask = np.uint64((1 << len(keys).bit_length()) - 1)
    words = keys * _HASH_MULTIPLIER
    words &= ~number_mask
    words |= np.arange(len(keys), dtype=np.uint32)
    words.sort()
    same_hash = np.flatnonzero((words[1:] ^ words[:-1]) <= number_mask)
    earlier = (words[same_hash] & number_mask).view(np.int64)
    later = (words[same_hash + 1] & number_mask).view(np.int64)
    equal = keys[earlier] == keys[later]
    repeated = np.zeros(len(keys), np.bool_)
    repeated[later[equal]] = True
    # Where two different edges share a hash, one may stand between the copies of the other.
    colliding = np.union1d(earlier[~equal], later[~equal])
    repeated[np.delete(colliding, np.unique(keys[colliding], return_index=True)[1])] = True
    return repeated


def _dropped_notice(repeats: int, loops: int) -> list[str]:
    parts = [counted(count, noun) for count, noun in ((repeats, "repeated edge"), (loops, "loop")) if count]
    verb = "was" if repeats + loops == 1 else "were"
    return [f"{' and '.join(parts).capitalize()} {verb} dropped."] if parts else []
