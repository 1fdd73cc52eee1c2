"""Graphs to and from files. docs/formats.md describes what is read and how to add a format."""

from twoec.formats.reading import preview_table, read_bytes, read_graph
from twoec.formats.registry import FORMATS, READABLE, Format
from twoec.formats.tables.table import TablePreview
from twoec.formats.writing import graph_bytes, write_file, write_graph

__all__ = [
    "FORMATS",
    "READABLE",
    "Format",
    "TablePreview",
    "graph_bytes",
    "preview_table",
    "read_bytes",
    "read_graph",
    "write_file",
    "write_graph",
]
