"""`twoec trace`."""

import json
from typing import Any

from twoec.checking.trace import Trace
from twoec.cli import console
from twoec.cli.input import Input
from twoec.cli.options import File
from twoec.errors import GraphError

_STAGES = ("dominators", "decomposition", "first_level", "second_level", "trees", "phases", "condensed")


def trace(*, file: File, source: Input) -> None:
    """Print every stage of IST-B as JSON. A stage that the graph does not allow is left out, with a note."""
    graph = source.load(file)
    found, data = Trace(graph), {"start": graph.labels[graph.start]}
    for stage in _STAGES:
        try:
            data[stage] = getattr(found, stage)
        except GraphError as error:
            console.notice(f"Note: Left out {stage}. {error}")
    for (r, q), inner in data.pop("second_level", {}).items():
        data.setdefault("second_level", {}).setdefault(r, {})[q] = inner

    def plain(value: Any) -> Any:
        if isinstance(value, set):
            return sorted(value, key=graph.numbers.__getitem__)
        edges = [{"source": u, "target": v, **about} for u, v, about in value.edges(data=True)]
        return {"vertices": dict(value.nodes), "edges": edges}

    print(json.dumps(data, indent=1, default=plain))
