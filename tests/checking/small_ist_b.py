"""IST-B as a reader of the paper might write it, with a bug that can be planted in each stage.

Each stage takes a list of edges without repeats and a start, and builds on the stages before it.
"""

from tests.checking.programs import reached, successors, turned


class SmallIstB:
    def __init__(self, bug=None):
        self.bug = bug

    def search(self, edges, s):
        """The depth-first order and tree; and for each vertex, its semidominator and the last stop from there."""
        out, order, parent = successors(edges), [], {}

        def visit(u):
            order.append(u)
            for v in out.get(u, ()):
                if v not in order:
                    parent[v] = u
                    visit(v)

        visit(s)
        semi, last = {}, {}
        for i, v in enumerate(order[1:], 1):
            later = set(order[i + 1 :])
            back = [(b, a) for a, b in edges if b in later]
            offers = [
                (min(map(order.index, reached(back, u))), u == parent[v], u) for u, w in edges if w == v
            ]
            rank, _, last[v] = min(offers)
            semi[v] = order[rank]
        relative = {}
        for v in order[1:]:
            path = [v]
            while parent[path[-1]] != semi[v]:
                path.append(parent[path[-1]])
            relative[v] = min(path, key=lambda u: order.index(semi[u]))
        return order[1:], parent, semi, last, relative

    def dominators(self, edges, s):
        order, _, semi, _, relative = self.search(edges, s)
        idom = {}
        for v in order:
            is_settled = semi[v] == semi[relative[v]] or self.bug == "Dominators"
            idom[v] = semi[v] if is_settled else idom[relative[v]]
        return idom

    def decomposition(self, edges, s):
        tree = {s: s}
        for v, d in self.dominators(edges, s).items():
            if self.bug == "Decomposition":
                is_marked = sum(w == v for _, w in edges) == 1  # An edge from below v is no second way in.
            else:
                is_marked = v not in reached([edge for edge in edges if edge != (d, v)], s)
            tree[v] = v if is_marked else tree[d]
        return {r: {v for v in tree if tree[v] == r} for r in tree.values()}

    def auxiliary(self, edges, s):
        """For each marked vertex, its graph's edges, each with an edge that it stands for."""
        idom, graphs = self.dominators(edges, s), {}
        for r, tree in self.decomposition(edges, s).items():
            image = {s: idom.get(r, s)} | {v: v for v in tree}
            for v, d in idom.items():
                image.setdefault(v, v if d in tree else image[d])
            graphs[r] = {(image[u], image[v]): (u, v) for u, v in edges if image[u] != image[v]}
            if self.bug == "First level":  # It forgets that an edge may join two auxiliary vertices.
                graphs[r] = {pair: edge for pair, edge in graphs[r].items() if tree & set(pair)}
        return graphs

    def trees(self, edges, s):
        order, parent, semi, last, relative = self.search(edges, s)
        blue, red = {}, {}
        for v in order:
            u = relative[v]
            stays = semi[v] == semi[u] or blue[u] == parent[u]
            blue[v], red[v] = (last[v], parent[v]) if stays else (parent[v], last[v])
        if self.bug == "Phase 1":  # The second tree is a search that merely tries the other edges first.
            return parent, self.search(sorted(edges, key=lambda edge: parent.get(edge[1]) == edge[0]), s)[1]
        return blue, red

    def pieces(self, edges, s):
        """Each piece of each second-level graph: its ordinary vertices, and its edges with those of G behind them."""
        trees = self.decomposition(edges, s)
        for r, first in self.auxiliary(edges, s).items():
            back = turned(first)
            idom, inner_trees = self.dominators(back, r), self.decomposition(back, r)
            for q, second in self.auxiliary(back, r).items():
                left = [edge for edge in second if edge != (idom.get(q), q) or self.bug == "Second level"]
                parts = {frozenset(reached(left, v) & reached(turned(left), v)) for v in inner_trees[q]}
                for part in parts:
                    inside = {edge: first[second[edge][::-1]] for edge in left if part.issuperset(edge)}
                    yield q == r, part & inner_trees[q] & trees[r], inside

    def blocks(self, edges, s):
        return [ordinary for _, ordinary, _ in self.pieces(edges, s)]

    def subgraph(self, edges, s):
        kept = {(u, v) for tree in self.trees(edges, s) for v, u in tree.items()}
        for r, first in self.auxiliary(edges, s).items():
            trees = self.trees(turned(first), r)[: 1 if self.bug == "Phase 2" else 2]
            kept |= {first[edge] for tree in trees for edge in tree.items()}
        for is_root, ordinary, inside in self.pieces(edges, s):
            if ordinary and not is_root and self.bug != "Phase 3":
                kept |= {inside[u, v] for v, u in self.search(list(inside), min(ordinary))[1].items()}
                kept |= {inside[edge] for edge in self.search(turned(inside), min(ordinary))[1].items()}
        return sorted(kept)
