"""What each sentence of a caption claims about its graph, checked against the slow references.

A caption is read as text in which a vertex is `v3` (`v3*` if auxiliary), and an edge is `e7(3,5)`: its number in
G, then its ends as they are written.
"""

import re
from functools import cached_property
from itertools import compress, pairwise

from tests import naive

V, E = r"v(\d+)", r"e(\d+)\([^)]*\)"
ANY = r"(.+)"


def spelled(text):
    def one(part):
        names = [f"{v}{suffix}" for v, suffix in zip(part.vertices, part.suffixes, strict=True)]
        return (
            f"e{part.about}({','.join(names)})"
            if part.kind == "edge"
            else f"v{names[0]}"
            if names
            else part.text
        )

    return "".join(one(part) for part in text if part.kind != "copy")


def sentences(step):
    return re.split(r"(?<=[.?]) (?=[A-Z2]|[ve]\d)", spelled(step.caption).strip())


def vertices(text):
    return [int(v) for v in re.findall(V, text)]


def edges(text):
    return [int(e) for e in re.findall(E, text)]


def lists(text, named, whole):
    """Whether a list, perhaps cut short with a count, is of exactly these items."""
    more, total = re.search(r"and (\d+) more", text), re.search(r"(\d+) in all", text)
    length = int(total[1]) if total else len(named) + (int(more[1]) if more else 0)
    return set(named) <= set(whole) and length == len(set(whole))


def are_sets_among(text, classes):
    return all(
        any(lists(each, vertices(each), c) for c in classes) for each in re.findall(r"\{[^}]*\}", text)
    )


class Facts:
    """`kept` is the certificate before the step, and `stage` the finished run's."""

    def __init__(self, graph, start):
        self.n, self.s = graph.n, start
        self.edges = list(zip(graph.arcs.tail.tolist(), graph.arcs.head.tolist(), strict=True))
        self.all = range(graph.n)
        self.dominators = naive.dominator_sets(self.edges, start)
        self.bridges = naive.flow_bridges(self.edges, start)
        self.marked = {start} | {self.edges[e][1] for e in self.bridges}
        self.blocks = naive.blocks(self.all, self.edges)
        self.strong_bridges = naive.strong_bridges(self.all, self.edges)
        self.kept, self.stage, self.step = set(), None, None

    @cached_property
    def components(self):
        return naive.components(self.all, self.edges)

    def deepest(self, among):
        return max(among, key=lambda v: len(self.dominators[v]))

    def idom(self, v):
        return self.deepest(self.dominators[v] - {v})

    def below(self, w):
        return {v for v in self.all if w in self.dominators[v]}

    def tree(self, r):
        return {v for v in self.all if self.deepest(self.dominators[v] & self.marked) == r}

    def image(self, r):
        """What each vertex goes by in the auxiliary graph of r."""

        def of(v):
            between = (self.dominators[v] & self.marked) - self.dominators[r]
            return (
                self.idom(r)
                if r not in self.dominators[v]
                else min(between, key=lambda w: len(self.dominators[w]), default=v)
            )

        return {v: of(v) for v in self.all}

    def auxiliary(self, r):
        image, own = self.image(r), self.tree(r)
        pairs = [(image[u], image[v]) for u, v in self.edges if image[u] != image[v]]
        return [p for p in pairs if set(p) <= own] + sorted({p for p in pairs if not set(p) <= own})

    def needs(self, u, v, e, within=None):
        rows = range(len(self.edges)) if within is None else within
        return v not in naive.reachable([self.edges[i] for i in rows if i != e], u)

    def has_two_paths(self, u, v):
        return not any(self.needs(u, v, e) for e in range(len(self.edges)))

    def is_route(self, text, u, v):
        stops = vertices(text)
        return (stops[0], stops[-1]) == (u, v) and (
            "…" in text or all(p in self.edges for p in pairwise(stops))
        )

    def together(self, classes, u, v):
        return any({u, v} <= c for c in classes)

    def without_phase(self):
        phase = int(self.step.key[-1])
        return [e for e, stage in enumerate(self.stage) if stage and (stage + 1) // 2 != phase]

    @property
    def root(self):
        return int(self.step.key.split("-")[1])

    @cached_property
    def search(self):
        """The depth-first order and parents, and semidominators from the definition."""
        order, parent = [], {}

        def visit(u):
            order.append(u)
            for tail, v in self.edges:
                if tail == u and v not in order:
                    parent[v] = u
                    visit(v)

        visit(self.s)

        def semi(v):
            later = set(order[order.index(v) :])
            return next(u for u in order if v in naive.reachable([e for e in self.edges if e[1] in later], u))

        return order, parent, {v: semi(v) for v in order[1:]}

    def between(self, v):
        _, parent, semi = self.search
        path = [v]
        while parent[path[-1]] != semi[v]:
            path.append(parent[path[-1]])
        return path

    def earliest(self, v):
        order, _, semi = self.search
        return min((semi[w] for w in self.between(v)), key=order.index)


def _is_reverse_bridge(f, r, text):
    turned = naive.reverse(f.auxiliary(r))
    bridges = [turned[e] for e in naive.flow_bridges(turned, r)]
    found = re.findall(r"e(\d+)\((\d+)\*?,(\d+)\*?\) \(from e\1\(", text)
    image = f.image(r)
    are_turned = all(
        (image[f.edges[int(e)][1]], image[f.edges[int(e)][0]]) == (int(u), int(v)) for e, u, v in found
    )
    return found and are_turned, [(int(u), int(v)) for _, u, v in found], bridges


def _are_the_other_strong_bridges(f, text):
    """They are listed, and the first picture marks every strong bridge of H."""
    panel = f.step.panels[0]
    rows, drawn = (
        panel.picture.rows.tolist(),
        list(zip(panel.picture.tail.tolist(), panel.picture.head.tolist(), strict=True)),
    )
    strong = {rows[e] for e in naive.strong_bridges(panel.picture.vertices.tolist(), drawn)}
    outward = {rows[e] for e in naive.flow_bridges(drawn, panel.vertices["marked"][0])}
    others = {int(panel.picture.origin[rows.index(row)]) for row in strong - outward}
    marked = set(panel.edges["bridge"]), set(panel.edges["highlight"])
    return marked == (outward, strong - outward) and lists(text, list(set(edges(text))), others)


def _nontrivial(classes):
    return [c for c in classes if len(c) > 1]


def _k(f):
    return sum(map(len, _nontrivial(f.blocks)))


def _shortcuts_are_right(f, text):
    image, found = f.image(f.root), re.findall(r"e(\d+)\((\d+)\*?,(\d+)\*?\) stands for e\1\(", text)
    return found and all(
        tuple(image[end] for end in f.edges[int(e)]) == (int(u), int(v)) != f.edges[int(e)]
        for e, u, v in found
    )


def _shrinks(f, text, part):
    found = re.findall(r"(\{[^}]*\}) into v(\d+)\*", text)
    return found and all(lists(each, vertices(each), part(int(w))) for each, w in found)


def _offers_are_right(f, text):
    """An edge offers its tail's number if that is lower, and else the least semidominator on the way up from there."""
    order, parent, semi = f.search
    found = [(*f.edges[int(e)], int(k)) for e, k in re.findall(rf"{E} offers (\d+)", text)]

    def offer(u, v):
        if order.index(u) <= order.index(v):
            return order.index(u) + 1
        return min(offer(parent[u], v), order.index(semi[u]) + 1)

    v = found[0][1]
    offers = sorted(offer(u, v) for u, head in f.edges if head == v != u and u in order)
    return all(k == offer(u, v) for u, _, k in found) and [k for *_, k in found] == offers[:3]


def _is_the_term(f, n, k, b, term, limit, added):
    value = eval(
        re.sub(r"2(?=[nβ])", "2*", term).replace("n′", "k").replace("−", "-"), {"n": n, "k": k, "β": b}
    )
    mine = sum((stage + 1) // 2 == int(f.step.key[-1]) for stage in f.stage)
    return (n, k, b) == (f.n, _k(f), len(f.bridges)) and added == mine <= limit == value


def _is_four_times(f, size, n):
    picture = f.step.panels[0].picture
    pairs = list(zip(picture.tail.tolist(), picture.head.tolist(), strict=True))
    kept, ring = (list(compress(pairs, panel.edges["kept"])) for panel in f.step.panels)
    solves = naive.checker(picture.vertices.tolist(), pairs, "B")
    is_counted = (len(kept), len(ring), len(picture.vertices)) == (size, n, n) and size == 4 * n - 12
    return is_counted and solves(kept) and solves(ring)


_CHECKS = {
    # The problem
    r"Think of G as (\d+) links? between (\d+) place.*": lambda f, m, n: (m, n) == (len(f.edges), f.n),
    f"If {E} fails, traffic goes round by {ANY}": lambda f, e, way: (
        e not in f.strong_bridges and f.is_route(way, *f.edges[e])
    ),
    "Whichever one edge fails.*": lambda f: not f.strong_bridges,
    f"Every path from {V} to {V} uses {E}, so it is a strong bridge.": lambda f, u, v, e: (
        f.needs(u, v, e) and e in f.strong_bridges
    ),
    r"Without it, G falls into (\d+) strongly.*": lambda f, k: (
        k == len(naive.strong_components(f.all, naive.without(f.edges, edges(spelled(f.step.caption))[0])))
    ),
    r"G has (\d+) strong bridge.*": lambda f, k: k == len(f.strong_bridges),
    f"{V} has two edge-disjoint paths to {V}: {ANY} and {ANY}": lambda f, u, v, one, two: (
        f.has_two_paths(u, v) and f.is_route(one, u, v) and f.is_route(two, u, v)
    ),
    "There are two back as well.*": lambda f: f.together(f.blocks, *vertices(spelled(f.step.caption))[:2]),
    f"The blocks of two or more vertices are {ANY}": lambda f, text: are_sets_among(text, f.blocks),
    "Every block of G is a single vertex.": lambda f: not _nontrivial(f.blocks),
    r"The algorithm IST-B is fast instead: it keeps (\d+) .*": lambda f, k: k == f.sizes["ist-b"],
    r"(ZNI-C|IST-BC) keeps (\d+) .*": lambda f, name, k: k == f.sizes[name.lower()],
    f"{V} and {V} share a block but no component.*": lambda f, u, v: (
        f.together(f.blocks, u, v) and not f.together(f.components, u, v)
    ),
    "In this graph the blocks and the components are the same.": lambda f: f.blocks == f.components,
    r"Contracting (.+) gives the condensed graph, with (\d+) \w+ and (\d+) .*": lambda f, text, n, m: (
        are_sets_among(text, f.components)
        and (n, m) == (len(f.components), sum(not f.together(f.components, *edge) for edge in f.edges))
    ),
    "G has none to contract.": lambda f: not _nontrivial(f.components),
    # Dominators
    f"To find the blocks, look at G from one start vertex, here {V}.": lambda f, s: s == f.s,
    rf"Every path from {V} to {V} passes through {V}, so v\3 dominates v\2.": lambda f, s, v, d: (
        s == f.s and d in f.dominators[v] - {s, v}
    ),
    f"Here only {V} dominates others.": lambda f, s: all(f.dominators[v] == {s, v} for v in f.all),
    f"Every path from {V} to {V} uses {E}, so it is a bridge of.*": lambda f, s, v, e: (
        s == f.s and f.edges[e][1] == v and e in f.bridges
    ),
    rf"G\({V}\) has (\d+) bridges?: {ANY}": lambda f, s, k, text: (
        k == len(f.bridges) and lists(text, edges(text), f.bridges)
    ),
    f"{V} has two edge-disjoint paths to every other vertex.*": lambda f, s: not f.bridges,
    f"Bridges only speak of the ways out of {V}.": lambda f, s: s == f.s,
    f"The bridges of the reverse uncover {ANY} in G.": lambda f, text: lists(
        text, edges(text), set(f.strong_bridges) - f.bridges
    ),
    "Here the bridges of the reverse uncover nothing new.": lambda f: set(f.strong_bridges) == f.bridges,
    r"The two directions together give all the strong bridges: (\d+)\.": lambda f, k: (
        k == len(f.strong_bridges)
    ),
    f"A depth-first search goes as deep.*: {ANY}": lambda f, text: (
        vertices(text) == f.search[0][: len(vertices(text))]
    ),
    f"The semidominator of {V} is {V}, by {ANY}": lambda f, v, u, way: (
        f.search[2][v] == u and f.is_route(way, u, v)
    ),
    f"Least first: {ANY}": _offers_are_right,
    f"No vertex between {V} and {V} has an earlier bypass.*": lambda f, u, v: f.earliest(v) == u == f.idom(v),
    f"Between {V} and {V}, {V} has the earliest.* dominator, {V}.": lambda f, u, v, r, d: (
        r in f.between(v) and f.search[2][r] == f.earliest(v) != u and d == f.idom(v) == f.idom(r)
    ),
    f"For {V} they are {E} and {E}.": lambda f, v, tree, bypass: (
        f.edges[tree] == (f.search[1][v], v)
        and f.edges[bypass][1] == v
        and (tree == bypass) == (tree in f.bridges)
    ),
    f"The R-vertices are {ANY}": lambda f, text: all(f.earliest(v) != f.search[2][v] for v in vertices(text)),
    # The decomposition
    f"Cutting the bridges out of.*: {ANY}": lambda f, text: all(
        lists(each, vertices(each), f.tree(int(r)))
        for r, each in re.findall(r"T\(v(\d+)\) = (\{[^}]*\})", text)
    ),
    "At least one bridge stands.*": lambda f: (
        f.bridges and all(any(block <= f.tree(r) for r in f.marked) for block in f.blocks)
    ),
    "(?:With no bridge to cut|No bridge leaves any vertex|That is every vertex).*": lambda f: not f.bridges,
    rf"Take {V}, in the tree above T\({V}\), and {V}, within it.": lambda f, u, r, v: (
        v in f.tree(r) and u not in f.below(r)
    ),
    rf"A path between them that avoided the bridge.* T\({V}\) .*": lambda f, r: r in f.marked,
    f"So every path from {V} to {V} uses {E}.*": lambda f, u, v, e: f.needs(u, v, e),
    f"The root of each tree is marked: {ANY}": lambda f, text: lists(text, vertices(text), f.marked),
    f"A vertex from which a bridge leaves is a boundary vertex: {ANY}": lambda f, text: lists(
        text, vertices(text), {f.edges[e][0] for e in f.bridges}
    ),
    rf"The only edge into T\({V}\) and all below it, from the rest of G, is {E}.": lambda f, r, e: (
        [e] == [i for i, (u, v) in enumerate(f.edges) if v in f.below(r) and u not in f.below(r)]
    ),
    # The first level
    rf"The auxiliary graph G{V} keeps T\(v\1\) = {ANY} as its.*": lambda f, r, text: lists(
        text, vertices(text), f.tree(r)
    ),
    f"Each bridge that leaves the tree.*: {ANY}": lambda f, text: _shrinks(f, text, f.below),
    f"All that {V} does not dominate.*: {ANY}": lambda f, r, text: _shrinks(
        f, text, lambda w: set(f.all) - f.below(r) if w == f.idom(r) else ()
    ),
    "Two ordinary vertices share a block here exactly.*": lambda f: (
        {b for b in f.blocks if b <= f.tree(f.root)}
        == {b & f.tree(f.root) for b in naive.blocks(set(f.image(f.root).values()), f.auxiliary(f.root))}
        - {frozenset()}
    ),
    f"{V} has two paths to {V} in G, and two in G{V}.": lambda f, u, v, r: (
        f.together(f.blocks, u, v) and u in f.tree(r)
    ),
    f"An edge whose end was contracted.*: {ANY}": _shortcuts_are_right,
    f"{ANY} become parallel, and merge.": lambda f, text: (
        len(edges(text)) > 1
        and len(ends := {tuple(f.image(f.root)[v] for v in f.edges[e]) for e in edges(text)}) == 1
        and not set(*ends) <= f.tree(f.root)
    ),
    f"A tree of one vertex is a block by itself, which settles {ANY}": lambda f, text: all(
        f.tree(v) == {v} for v in vertices(text)
    ),
    f"The (?:auxiliary )?graphs of {ANY} (?:are built|get their).*": lambda f, text: (
        set(vertices(text)) <= f.marked
    ),
    r"All (\d+) auxiliary graphs together have only (\d+) \w+ and (\d+) .*": lambda f, k, n, m: (
        (k, n, m) == (len(f.marked), f.n + 2 * len(f.bridges), sum(len(f.auxiliary(r)) for r in f.marked))
    ),
    # The second level
    rf"{V} has two edge-disjoint paths to each other vertex of T\(v\1\).": lambda f, r: all(
        f.has_two_paths(r, v) for v in f.tree(r) - {r}
    ),
    rf"To test the way back, reverse H = G{V}, .* and cut its dominator tree from v\1.": lambda f, r: (
        r in f.marked
    ),
    f"Its bridges are {ANY}": lambda f, text: (
        (found := _is_reverse_bridge(f, f.root, text))[0] and lists(text, *found[1:])
    ),
    "This time there is no bridge.": lambda f: not _is_reverse_bridge(f, f.root, "")[2],
    "(?:The ordinary vertices that stay|"
    f"No other ordinary|No bridge leads into this).*, so {ANY} is a block.": lambda f, text: are_sets_among(
        text, f.blocks
    ),
    f"An ordinary vertex alone in its tree is a block by itself: {ANY}": lambda f, text: all(
        {v} in f.blocks for v in vertices(text)
    ),
    rf"{V} and {V} lie in one tree, yet every path from v\1 to v\2 uses {E}.": lambda f, u, v, e: (
        f.needs(u, v, e) and f.together(map(f.tree, f.marked), u, v)
    ),
    "In this graph each tree happens to be a block.*": lambda f: all(f.tree(r) in f.blocks for r in f.marked),
    f"Within H, the only bridges from {V} .*": lambda f, r: all(
        f.auxiliary(r)[e][1] not in f.tree(r) for e in naive.flow_bridges(f.auxiliary(r), r)
    ),
    f"So every other strong bridge of H.*: here, {ANY}": _are_the_other_strong_bridges,
    r"HRv(\d+)\*? keeps the tree of v\1\*? and.*": lambda f, q: q in f.image(f.root).values(),
    f"Only {V} is ordinary at both levels.*": lambda f, v: {v} in f.blocks,
    f"The vertices that are ordinary at both levels are {ANY}": lambda f, text: (
        set(vertices(text)) <= f.tree(f.root)
    ),
    f"Remove the bridge {ANY}, and see.*": lambda f, text: (
        "from" in text and set(edges(text)) <= set(range(len(f.edges)))
    ),
    f"Here we get {ANY}": lambda f, text: are_sets_among(text, f.blocks),
    "They all stay together.*": lambda f: any(
        set(f.step.panels[0].groups[0].vertices.tolist()) & f.tree(f.root) == block for block in f.blocks
    ),
    r"They hold n′ = (\d+) vertices.": lambda f, k: k == _k(f),
    # The phases
    f"New in the certificate, as edges of G: {ANY}": lambda f, text: (
        lists(text, edges(text), f.step.added) and not set(edges(text)) & f.kept
    ),
    "(?:This adds nothing to the certificate|On this graph, that takes no new edge).": lambda f: (
        not f.step.added
    ),
    "So the certificate has the same dominator tree and bridges as G.": lambda f: (
        naive.dominator_sets([f.edges[e] for e in {*f.kept, *f.step.added}], f.s) == f.dominators
    ),
    rf"A tree from {V} in the reverse of Gv\1 is.*": lambda f, r: r in f.marked,
    rf"An independent tree R gives a second way back to {V}, wherever Gv\1 has one.": lambda f, r: (
        r in f.marked
    ),
    f"This tree skips its edge into {ANY}: .*": lambda f, text: not set(vertices(text)) & f.tree(f.root),
    r"Take the edges that Phase (\d) adds.*": lambda f, phase: f.step.key == f"without-{phase}",
    "On this graph nothing breaks.*": lambda f: naive.checker(f.all, f.edges, "B")(
        [f.edges[e] for e in f.without_phase()]
    ),
    f"Then {V} cannot reach {V} at all.": lambda f, u, v: f.needs(u, v, None, f.without_phase()),
    f"Then every path from {V} to {V} uses {E}, though.*": lambda f, u, v, e: (
        f.needs(u, v, e, f.without_phase()) and f.together(f.blocks, u, v)
    ),
    "Phases 1 and 2 protect each block that holds the root.*": lambda f: (
        {b for b in f.blocks if b & f.marked} <= naive.blocks(f.all, [f.edges[e] for e in f.kept])
    ),
    r"Here that is S = (\{.*\}) of .*": lambda f, text: (
        "…" in text or {int(v) for v in re.findall(r"v(\d+)(?![\d*])", text)} in f.blocks
    ),
    f"Keep a tree out of {V} and a tree into it, within S.": lambda f, v: v in f.tree(f.root),
    r"That leaves (\d+) parts? of S to join.*": lambda f, k: k == len(f.step.panels[1].groups) > 1,
    f"In G its edges are {ANY}": lambda f, text: (
        set(edges(text)) <= set(f.step.panels[0].picture.origin.tolist())
    ),
    # The result
    r"The certificate keeps (\d+) of (\d+) .*": lambda f, k, m: (
        (k, m) == (len(f.kept), len(f.edges))
        and naive.checker(f.all, f.edges, "B")([f.edges[e] for e in f.kept])
    ),
    r"It has (\d+) strong bridges?, where G has (\d+).": lambda f, after, before: (
        (after, before)
        == (len(naive.strong_bridges(f.all, [f.edges[e] for e in f.kept])), len(f.strong_bridges))
    ),
    r"Each of the n vertices needs.* n \+ n′ = (\d+).": lambda f, bound: (
        bound == (f.n + _k(f) if f.n > 1 else 0)
    ),
    "IST-B never needs more than four times that.": lambda f: len(f.kept) <= 4 * (f.n + _k(f)),
    r"With n = (\d+), n′ = (\d+) and β = (\d+), that is at most (.+) = (\d+), and it added (\d+).": _is_the_term,
    r"That makes 4n − 12 edges, here (\d+) against (\d+).": _is_four_times,
    r"The original algorithm keeps (\d+) \w+ and the modified one (\d+).": lambda f, a, b: (
        (a, b) == (f.sizes["ist-b-original"], f.sizes["ist-b"])
    ),
}
CLAIMS = {re.compile(pattern): check for pattern, check in _CHECKS.items()}


def checked(facts, sentence):
    """The pattern that the sentence met. One that names nothing of the graph needs none."""
    for pattern, check in CLAIMS.items():
        if found := pattern.fullmatch(sentence):
            assert check(facts, *(int(each) if each.isdigit() else each for each in found.groups())), sentence
            return pattern
    assert not re.search(r"\b[ve]\d|Gv\d", sentence), f"Nothing checks: {sentence}"
    return None
