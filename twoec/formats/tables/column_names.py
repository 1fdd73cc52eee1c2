"""What the names in a header say about its columns."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations, product

_PARTNERS = (
    (("source", "src"), ("target", "tgt", "trg", "dst", "dest", "destination", "cible")),
    (("from", "von"), ("to", "nach")),
    (("origin", "origen", "origine", "quelle"), ("destination", "dest", "destino", "ziel")),
)
_SOURCES = tuple(word for sources, _ in _PARTNERS for word in sources)
_TARGETS = tuple(word for _, targets in _PARTNERS for word in targets)

# These may just as well be vertices, so they count as a header only on further evidence.
_LIKELY_PAIRS = (
    ("tail", "head"),
    ("start", "end"),
    ("source", "sink"),
    ("parent", "child"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("caller", "callee"),
    ("citing", "cited"),
    ("follower", "followee"),
    ("predecessor", "successor"),
    ("u", "v"),
)
_FILLER = r"(?:node|vertex|id|name|label)*"
_ATTRIBUTE = re.compile(
    r"|id|(?:edge|link|arc)(?:id|no|nr)?|index|no|nr|row|key|unnamed\d*|weight|cost|length|distance|capacity|value|count|score"
    r"|time|timestamp|date|year|type|label|kind|relation|interaction|colou?r|notes?|comments?"
)
_NUMBERED = re.compile(r"(.{3,}?)([12ab])")
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_LONGEST_NAME = 40


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


@lru_cache
def _pattern(words: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile(f"{_FILLER}(?:{'|'.join(words)}){_FILLER}")


def _find(plain_names: Sequence[str], words: tuple[str, ...]) -> int | None:
    """The column called by one of the words, alone or with fillers: `source` before `source_label`."""
    matching = [i for i, name in enumerate(plain_names) if _pattern(words).fullmatch(name)]
    return min(matching, key=lambda i: len(plain_names[i]), default=None)


def certain_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns that are called source and target, or the like.

    Among several, the two that belong together: an attribute may well be called Source.
    """
    plain_names = [_plain(name[:_LONGEST_NAME]) for name in names]
    sources, targets = (
        [i for i, name in enumerate(plain_names) if _pattern(words).fullmatch(name)][:10]
        for words in (_SOURCES, _TARGETS)
    )

    def strangeness(ends: tuple[int, int]) -> tuple[bool, int, bool, int]:
        source, target = (plain_names[end] for end in ends)
        are_partners = any(
            _pattern(a).fullmatch(source) and _pattern(b).fullmatch(target) for a, b in _PARTNERS
        )
        differ_in_case = names[ends[0]].islower() != names[ends[1]].islower()
        fillers = len(re.sub(_FILLER, "", source + target)) - len(source + target)
        return not are_partners, -fillers, differ_in_case, abs(ends[1] - ends[0] - 1)

    return min(product(sources, targets), key=strangeness, default=None)


def likely_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """Columns such as `parent` and `child`, `From city` and `To city`, or `gene1` and `gene2`."""
    names = [name[:_LONGEST_NAME] for name in names[:50]]
    plain_names = [_plain(name) for name in names]
    for source_word, target_word in _LIKELY_PAIRS:
        source, target = _find(plain_names, (source_word,)), _find(plain_names, (target_word,))
        if source is not None and target is not None:
            return source, target
    words = [{word.lower() for word in _WORD.findall(name)} for name in names]
    sources = [i for i, found in enumerate(words) if found.intersection(_SOURCES)]
    targets = [i for i, found in enumerate(words) if found.intersection(_TARGETS)]
    if sources and targets and sources[0] != targets[0]:
        return sources[0], targets[0]
    numbered = [(i, match) for i, name in enumerate(plain_names) if (match := _NUMBERED.fullmatch(name))]
    for (i, first), (j, second) in combinations(numbered, 2):
        if first[1] == second[1] and first[1].isalpha() and first[2] + second[2] in ("12", "ab"):
            return i, j
    return None


def is_attribute(name: str) -> bool:
    """Whether a column of this name describes an edge, and so holds neither of its ends."""
    return _ATTRIBUTE.fullmatch(_plain(name)) is not None


def column_called(names: Sequence[str], wanted: str) -> int | None:
    if wanted in names:
        return names.index(wanted)
    folded = wanted.strip().casefold()
    return next((i for i, name in enumerate(names) if name.strip().casefold() == folded), None)
