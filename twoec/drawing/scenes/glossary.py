"""The terms that captions use, in the order that a newcomer meets them."""

PAPER = (
    "Georgiadis, Italiano, Papadopoulos and Parotsidis, “Approximating the Smallest Spanning Subgraph for "
    "2-Edge-Connectivity in Directed Graphs”"
)
GLOSSARY = {
    "the paper": f"{PAPER}.",
    "tail": "An edge leads from its tail to its head.",
    "strongly connected": "Every vertex has a path to every other.",
    "strongly connected component": "A largest set of vertices that all have paths to each other. "
    "Those that a failure leaves are its parts.",
    "strong bridge": "An edge whose removal leaves more strongly connected components than before.",
    "edge-disjoint": "Sharing no edge. Edge-disjoint paths may still share vertices.",
    "block": "A 2-edge-connected block: a largest set of vertices in which any two have two edge-disjoint "
    "paths each way. The paths may leave the block. It is trivial if it has one vertex.",
    "component": "A 2-edge-connected component: like a block, but the paths must stay inside the set.",
    "vertex-disjoint": "Sharing no edge, and no vertex but the two ends.",
    "vertex block": "A 2-vertex-connected block: a largest set of vertices in which any two have two "
    "vertex-disjoint paths each way. Two vertex blocks may share one vertex.",
    "vertex component": "A 2-vertex-connected component: a largest set of vertices that its own edges make a "
    "vertex block.",
    "k-block": "A k-edge-connected block: a largest set of vertices in which any two have k edge-disjoint paths "
    "each way.",
    "condensed graph": "The graph with each component contracted into one vertex. It can have parallel edges.",
    "cut": "A set of vertices, seen by the edges that leave it. If it splits a block, two edges must leave.",
    "Menger's theorem": "A vertex has two edge-disjoint paths to another exactly if two edges leave every cut "
    "that holds the first and not the second.",
    "flow graph": "G(s): the graph together with a start vertex s that reaches every vertex.",
    "dominator": "u dominates v if every path from the start vertex to v passes through u.",
    "dominator tree": "The tree in which the parent d(v) of each vertex v is its nearest dominator. "
    "Its edges need not be edges of the graph.",
    "semidominator": "Of v: the first-numbered vertex with a path to v through higher numbers only.",
    "bridge": "An edge u → v of a flow graph that lies on every path from the start vertex to v.",
    "reverse": "The same graph with every edge turned around.",
    "canonical decomposition": "The trees T(r) that remain of the dominator tree once the bridges are cut.",
    "marked": "The root r of a tree T(r): the start vertex, or the head of a bridge.",
    "boundary": "A vertex with a marked child in the dominator tree: the tail of a bridge.",
    "auxiliary graph": "One tree T(r), with the rest of the graph contracted into a few auxiliary vertices.",
    "ordinary": "A vertex of an auxiliary graph that stands only for itself. At the second level, it must "
    "be ordinary at both levels.",
    "auxiliary vertex": "A vertex that stands for a contracted part of the graph, and bears, with a star, "
    "the name of the end of the bridge that leads there or back.",
    "shortcut": "An edge of an auxiliary graph that is not an edge of the graph, but stands for one.",
    "piece": "A strongly connected component of a second-level auxiliary graph, once the bridge into it is removed.",
    "spanning tree": "A set of edges with exactly one path from the root to each vertex.",
    "independent": "Two spanning trees are independent if their paths to any vertex share only its "
    "dominators. IST-B takes two that share no edge but the bridges.",
    "certificate": "The edges that IST-B keeps. Once it has finished, they are strongly connected and have the "
    "same blocks as the whole graph.",
    "trivial edge": "An edge whose tail has no spare edge out, or whose head has none in. It can never be dropped.",
    "optimum": "The fewest edges that any solution has.",
    "minimal": "No single edge can be dropped. A minimal solution can still be larger than the optimum.",
    "approximation ratio": "An algorithm has a ratio of r if, on every graph, it keeps at most r times the fewest "
    "edges possible.",
    "linear program": "A problem that asks for the least sum of some numbers, which may be fractions, while other "
    "sums of them stay large enough. It can be solved in polynomial time.",
}
