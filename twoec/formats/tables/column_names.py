"""What the names in a header say about its columns."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, product

Ends = tuple[int, int]

_PARTNERS = (
    ("source|src", "target|tgt|trg|dst|dest|destination|cible"),
    ("from|von", "to|nach"),
    ("origin|origen|origine|quelle", "destination|dest|destino|ziel"),
)
_SOURCES, _TARGETS = map("|".join, zip(*_PARTNERS, strict=True))
# These may just as well be vertices, so they count as a header only on further evidence.
_LIKELY = (
    "u,v tail,head source,sink parent,child sender,receiver|recipient caller,callee citing,cited "
    "follower,followee predecessor,successor init,term fnode,tnode anode,bnode"
)
_VAGUE = "start|begin,end|stop|finish departure|dep,arrival|arr"
"""These are as often times as places."""
_FILLER = r"(?:node|vertex|id|name|label)*"
_ATTRIBUTE = re.compile(
    r"|id|(?:edge|link|arc)(?:id|no|nr)?|index|no|nr|row|key|unnamed\d*|weight|cost|length|distance|capacity|value|count|score"
    r"|time|timestamp|date|year|type|label|kind|relation|interaction|colou?r|notes?|comments?"
)
_MEASURE = re.compile(
    r"\b(?:lat|latitude|lon|lng|long|longitude|[xyz]|elev\w*|\w*time\w*|\w*date|year|day|hour)\b"
)
_NEO4J_END = re.compile(r":(?:start|end)_id\b|^_(?:start|end)$")
_NUMBERED = re.compile(r"([^\W\d]{3,})([012ab])")
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_LONGEST_NAME, _MOST_NAMES = 40, 200

VERTEX_ID = r"(?:node|vertex|stop|station|junction|bus|osm)?(?:id|no|nr)|node|vertex"
VERTEX_NAME = r"label|(?:node|vertex|stop|station)?name"
EAST = r"(?:node|stop)?(?:x(?:coord(?:inate)?)?|lon|lng|long|longitude|easting)"
NORTH = r"(?:node|stop)?(?:y(?:coord(?:inate)?)?|lat|latitude|northing)"


def plain(name: str) -> str:
    """In lower case, without punctuation or a type such as Neo4j's `:boolean`."""
    if end := _NEO4J_END.search(name := name[:_LONGEST_NAME].casefold()):
        return "source" if "start" in end[0] else "target"
    return re.sub(r"(?<=\w):(?:boolean|string|int|long|float|double)$|[\W_]", "", name)


def words_in(name: str) -> str:
    """ "from node id" for FromNodeID."""
    return " ".join(_WORD.findall(name[:_LONGEST_NAME])).lower()


def called(names: Sequence[str], pattern: str) -> list[int]:
    return [i for i, name in enumerate(names[:_MOST_NAMES]) if re.fullmatch(pattern, plain(name))][:10]


def _pairs_called(names: Sequence[str], tails: str, heads: str) -> list[Ends]:
    """The columns called by these words, alone or with fillers, as in `source_id`. The shortest names lead."""
    sources, targets = (called(names, f"{_FILLER}(?:{side}){_FILLER}") for side in (tails, heads))
    return sorted(product(sources, targets), key=lambda ends: sum(len(plain(names[end])) for end in ends))


def certain_pairs(names: Sequence[str]) -> list[Ends]:
    """Source and target columns. Two that belong together lead, since data may be called Source."""

    def strangeness(ends: Ends) -> tuple[int, ...]:
        pair = [plain(names[end]) for end in ends]
        are_partners = any((0, 1) in _pairs_called(pair, *sides) for sides in _PARTNERS)
        fillers = sum(map(len, re.findall(_FILLER, "".join(pair))))
        differ_in_case = names[ends[0]].islower() != names[ends[1]].islower()
        return not are_partners, fillers, pair[0] != "source", differ_in_case, abs(ends[1] - ends[0] - 1)

    return sorted(_pairs_called(names, _SOURCES, _TARGETS), key=strangeness)


def likely_pairs(names: Sequence[str]) -> Iterator[list[Ends]]:
    """Columns such as `parent` and `child`, `From city` and `To city`, or `gene1` and `gene2`, in equal ranks."""
    # `from_lat` and `start_time` describe an end without naming it.
    names = ["" if _MEASURE.search(words_in(name)) else name for name in names[:_MOST_NAMES]]
    likely, vague = ([pair.split(",") for pair in pairs.split()] for pairs in (_LIKELY, _VAGUE))

    def stems(side: str) -> list[tuple[int, list[str]]]:
        """The columns that have one of these words in their names, each with its other words."""
        parts = (re.split(rf"\b(?:{side})\b", words_in(name), maxsplit=1) for name in names)
        return [(i, "".join(rest).split()) for i, rest in enumerate(parts) if len(rest) > 1][:20]

    yield from ([pair] for tails, heads in likely for pair in _pairs_called(names, tails, heads))
    for tails, heads in ((_SOURCES, _TARGETS), *vague, *likely):
        yield [
            (i, j) for (i, one), (j, other) in product(stems(tails), stems(heads)) if one == other and i != j
        ]
    yield [(i, j) for (i, _), (j, _) in product(stems(_SOURCES), stems(_TARGETS)) if i != j][:1]
    numbered = [(i, match) for i, name in enumerate(names) if (match := _NUMBERED.fullmatch(plain(name)))]
    for (i, first), (j, second) in combinations(numbered, 2):
        if first[1] == second[1] and first[2] + second[2] in ("01", "12", "ab"):
            yield [(i, j)]


def certain_ends(names: Sequence[str]) -> Ends | None:
    return next(iter(certain_pairs(names)), None)


def likely_ends(names: Sequence[str]) -> Ends | None:
    return next((rank[0] for rank in likely_pairs(names) if rank), None)


def is_attribute(name: str) -> bool:
    """Whether a column of this name describes an edge, and so holds neither of its ends."""
    return _ATTRIBUTE.fullmatch(plain(name)) is not None


def describes_vertices(names: Sequence[str]) -> bool:
    """Whether a header gives ids with their names, or ids or names with their coordinates."""
    has_id, has_name, has_x, has_y = (
        bool(called(names, each)) for each in (VERTEX_ID, VERTEX_NAME, EAST, NORTH)
    )
    return has_id + has_name + (has_x and has_y) > 1
