"""The fewest new edges that make a digraph strongly connected (Eswaran and Tarjan, as Raghavan mended it)."""

import numpy as np

from twoec.graph import Arcs, Partition


def connecting_edges(arcs: Arcs, strong: Partition) -> list[tuple[int, int]]:
    """As many edges as there are source components or sink components, whichever is more."""
    if strong.limit < 2:
        return []
    between = arcs.only(~arcs.within(strong)).contracted(strong)
    sources = np.setdiff1d(np.arange(strong.limit), between.head).tolist()
    sinks = np.setdiff1d(np.arange(strong.limit), between.tail).tolist()
    pairs = _disjoint_routes(between, sources)
    # The paired sources and sinks form one ring, which every other source reaches and every sink hangs from.
    edges = [(sink, pairs[(i + 1) % len(pairs)][0]) for i, (_, sink) in enumerate(pairs)]
    other_sources = sorted(set(sources) - {source for source, _ in pairs})
    other_sinks = sorted(set(sinks) - {sink for _, sink in pairs})
    edges += zip(other_sinks, other_sources, strict=False)
    edges += [(pairs[0][1], source) for source in other_sources[len(other_sinks) :]]
    edges += [(sink, pairs[0][0]) for sink in other_sinks[len(other_sources) :]]
    leader = strong.leaders().tolist()
    return [(leader[u], leader[v]) for u, v in edges]


def _disjoint_routes(dag: Arcs, sources: list[int]) -> list[tuple[int, int]]:
    """A maximal set of (source, sink) pairs joined by paths that share no vertex."""
    start, neighbour, _ = (array.tolist() for array in dag.adjacency())
    seen, pairs = set(), []
    for source in sources:
        stack = [source]
        while stack:
            v = stack.pop()
            if v in seen:
                continue
            seen.add(v)
            if start[v] == start[v + 1]:
                pairs.append((source, v))
                break
            stack += neighbour[start[v] : start[v + 1]]
    return pairs
