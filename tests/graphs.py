"""Seeded small graphs for property tests."""

import random
from itertools import pairwise, permutations

from twoec import Digraph

_LETTERS = "ab ae af ba cb cf dc dg dh ef ei fc fe fj gd gh gj gk hd hg hl ie if ij jf jg ji kg kj lk"
PRACTICE_GRAPH = Digraph.from_edges(map(tuple, _LETTERS.split()))
"""It has bridges, blocks, components and work for every phase."""


def uniform(rng, n):
    return [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(n, 4 * n))]


def ears(rng, n):
    """Strongly connected by construction, and sparse, so most edges are strong bridges."""
    edges, count = [], 1
    while count < n:
        length = rng.randint(1, min(3, n - count))
        path = [rng.randrange(count), *range(count, count + length), rng.randrange(count)]
        edges += pairwise(path)
        count += length
    return edges + [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(0, n))]


def nested(rng, n):
    """Dense clusters, each entered by one bridge, with exits that skip levels."""
    clusters, above, edges, count = [], [], [], 0
    while count < n:
        size = rng.randint(1, min(4, n - count))
        cluster = list(range(count, count + size))
        count += size
        edges += [(v, cluster[(i + 1) % size]) for i, v in enumerate(cluster) if size > 1]
        edges += [(u, v) for u in cluster for v in cluster if u != v and rng.random() < 0.5]
        ancestors = []
        if clusters:
            parent = rng.choice([len(clusters) - 1, rng.randrange(len(clusters))])
            edges.append((rng.choice(clusters[parent]), cluster[0]))
            ancestors = above[parent] + clusters[parent]
            edges += [(rng.choice(cluster), rng.choice(ancestors)) for _ in range(rng.randint(1, 3))]
        clusters.append(cluster)
        above.append(ancestors)
    return edges


def subdivided(rng, n):
    """A dense core with some edges routed through new vertices: blocks that are not components."""
    core = max(1, n // 2)
    edges = ears(rng, core) + uniform(rng, core)
    for middle in range(core, n):
        u, v = edges.pop(rng.randrange(len(edges)))
        edges += [(u, middle), (middle, v)]
    return edges + [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(0, 3))]


def any_graph(seed, max_n=12):
    """Every third graph keeps its loops and parallel edges."""
    rng = random.Random(seed)
    n = rng.randint(1, max_n)
    edges = rng.choice([uniform, ears, nested, nested, subdivided])(rng, n)
    if rng.random() < 0.5:
        edges = [(v, u) for u, v in edges]
    if seed % 3:
        edges = [(u, v) for u, v in dict.fromkeys(edges) if u != v]
    rng.shuffle(edges)
    return Digraph.from_edges(edges, rng.sample(range(n), n))


def strong_graphs(count, max_n=12, max_m=None):
    """(graph, start label) pairs."""
    seed = 0
    while count:
        graph = any_graph(seed, max_n).largest_scc()
        if max_m is None or graph.m <= max_m:
            yield graph, graph.vertices[seed % graph.n]
            count -= 1
        seed += 1


def joined_one_way(count):
    """Two strongly connected graphs and edges from one to the other, so that no degree gives it away."""
    for seed, ((one, _), (other, _)) in enumerate(pairwise(strong_graphs(count + 1))):
        rng = random.Random(seed)
        between = [(rng.choice(one.vertices), (rng.choice(other.vertices),)) for _ in range(1 + seed % 3)]
        edges = [*one.edges, *(((u,), (v,)) for u, v in other.edges), *between]
        yield Digraph.from_edges(edges if seed % 2 else [(v, u) for u, v in edges])


def dense(rng, n):
    """A ring and most other pairs: far more edges than any bound allows."""
    ring = [(v, (v + 1) % n) for v in range(n)]
    return ring + [e for e in permutations(range(n), 2) if e not in ring and rng.random() < 0.85]


def dense_clusters(rng, n):
    """Dense clusters in a row, each entered by one bridge, with many edges back to the earlier ones."""
    starts = [0, *sorted(rng.sample(range(1, n), rng.randint(1, n // 3))), n]
    edges = [(rng.randrange(a, b), b) for a, b in pairwise(starts[:-1])]
    for a, b in pairwise(starts):
        edges += [(a + u, a + v) for u, v in dense(rng, b - a) if u != v]
        edges += [(u, v) for u in range(a, b) for v in range(a) if v == 0 or rng.random() < 0.85]
    return edges


def short_chords(rng, n, reach=3, share=0.5):
    """A ring whose chords join near neighbours. Its many small cuts often make the cut LP fractional."""
    return [
        (v, (v + step) % n)
        for v in range(n)
        for step in range(-reach, reach + 1)
        if step == 1 or (step and rng.random() < share)
    ]


def two_way_ears(rng, n):
    """A sparse undirected graph. Its odd cycles draw the cut LP to half an edge each way."""
    links = sorted({(min(edge), max(edge)) for edge in ears(rng, n) if edge[0] != edge[1]})
    return links + [(v, u) for u, v in links]


def often_fractional(rng, n):
    return (
        two_way_ears(rng, n)
        if rng.random() < 0.4
        else short_chords(rng, n, *rng.choice([(3, 0.5), (4, 0.4)]))
    )


def narrow_ring(rng, n):
    """Thin and long, with detours that break up its components, so a search for a cut has far to go."""
    edges = []
    for u, v in short_chords(rng, n, 2, 0.8):
        if rng.random() < 0.2:
            edges += [(u, n), (n, v)]
            n += 1
        else:
            edges.append((u, v))
    return edges


def graphs_of(make, count, sizes):
    """(graph, start label) pairs from a generator of strongly connected graphs, shuffled."""
    for seed in range(count):
        rng = random.Random(seed)
        n = rng.choice(sizes)
        edges = make(rng, n)
        if seed % 2:
            edges = [(v, u) for u, v in edges]
        rng.shuffle(edges)
        yield Digraph.from_edges(edges), rng.randrange(n)


def lettered(edges):
    return Digraph.from_edges(tuple(edge) for edge in edges.split())


def worst_cases():
    """(graph, start label) pairs that `twoec hunt` found. The order of the edges is part of the trap."""
    return [(lettered(edges), start) for start, edges in _WORST_CASES]


_WORST_CASES = [
    # IST-B keeps 23 edges for 8, 33 for 11 and, with parallel edges, 34 for 10.
    ("c", "ab ca cd ce ba bd fd cb cg bf cf hg fa bg ed be bh ga bc eh gf da ha"),
    (
        "c",
        "ab cb de fb cg hg be di af df eb ie cj ad hi kj dj jg ei dh ki cd ba jf ac gi dk fh ca db ig eh ck",
    ),
    (
        "a",
        "ab ac bd ae fc ag ad af hc id ai bc ag aj ab cd fc cd je ig bf bh ah ai ba eh gd ef hf gj be jf db bj",
    ),
    # IST-BC: 23 for 8.
    ("g", "ab cd ed ac fd ag gc gb ge hd af ca bc bd ef eb eh dc ae hf ga fb ah"),
    # Test2EDP-B: 18 for 8. Hybrid-B: 16 for 9.
    ("d", "ab ca db ef ge gc ah fe ag dh ac da be cf eg he hf bd"),
    ("i", "ab cd de fe gc hi ed dc fh hf ef ba bg gb ih cg ai"),
    # ZNI-C: 33 for 20, and 12 for 8. LP-C: 6 for 5.
    (
        "j",
        "ab bc de fd ga db ge ah ci ec jb bf ai jf dg gi hd jc jh ie aj cd gf ha fg ja gc ia ic id gj cg ef ji",
    ),
    ("b", "ab cd ea be de df gf hg ec ad fa gd dh fg"),
    ("d", "ab ca de bc be ea ad dc eb"),
]
