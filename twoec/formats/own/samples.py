"""The graphs in sample_graphs/, in the order of their file names. Each is a saved graph with a lesson."""

import functools
import json
from typing import NamedTuple

from twoec.formats import read_bytes
from twoec.graph import Digraph
from twoec.home import HOME


class Sample(NamedTuple):
    graph: Digraph
    lesson: str


@functools.cache
def samples() -> dict[str, Sample]:
    found = {}
    for path in sorted((HOME / "sample_graphs").glob("*.json")):
        data = path.read_bytes()
        about = json.loads(data)
        found[about["title"]] = Sample(read_bytes(data, path.name), about["lesson"])
    return found
