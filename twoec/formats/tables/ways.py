"""Which way each row of a table goes. A column that speaks of direction is heeded, or the user is asked."""

from __future__ import annotations

import re
from collections.abc import Collection

import numpy as np

from twoec.formats.edges import RawEdges, Way
from twoec.formats.readings import AmbiguousFile, Reading
from twoec.formats.repeats import listed_both_ways
from twoec.formats.tables.column_names import plain, words_in
from twoec.formats.text.wording import excerpt, listed
from twoec.graph import Columns

_ONE_WAY, _TWO_WAY = "oneway|directed$|isdirect$|einbahn", "undirect|bidirect|twoway|bothway|^mutual$"
_NAMES = ("^directed$", "^reversecost$", "^(?:is)?oneway$", _TWO_WAY, _ONE_WAY)
"""The names of columns that answer yes or no. Where a table has several, an earlier one wins."""
_DIRECTION = re.compile(r"\b(?:direction(?:ality)?|dir|traf+dir|richtung|sens|sentido)\b")
_TELLING = {
    **dict.fromkeys(("directed", "oneway", "unidirectional"), Way.FORWARD),
    **dict.fromkeys(("undirected", "twoway", "bidirectional", "bothways"), Way.BOTH),
}
"""Words that give a direction under any name, such as Gephi's `Type`."""
_WORDS = {
    **_TELLING,
    **dict.fromkeys(("forward", "forwards", "ft", "ab"), Way.FORWARD),
    **dict.fromkeys(("backward", "backwards", "reverse", "tf", "ba"), Way.BACK),
    **dict.fromkeys(("both", "mutual", "tw", "b", "reversible", "alternating"), Way.BOTH),
}
_FIRST_CELLS = 1000
_AS_LISTED = Reading("one edge a row", direction=False)


def _word(text: str) -> str:
    return re.sub(r"^(?:none|null|nan?)$|\.0$|(?<=\w)[-_ ]", "", text.strip().lower())


def with_tags(columns: Columns) -> Columns:
    """With the tags about direction that GDAL packs into `other_tags` when it converts OpenStreetMap."""
    texts = list(map(str, columns["other_tags"].tolist())) if "other_tags" in columns else []
    tags = {
        tag: [(found := re.search(rf'"{tag}"=>"([^"]*)"', text)) and found[1] for text in texts]
        for tag in ("oneway", "junction")
        if tag not in columns
    }
    return Columns({**columns, **Columns.from_lists({tag: each for tag, each in tags.items() if any(each)})})


def direction_column(columns: Columns) -> str | None:
    """The column that speaks of direction most plainly: by a name such as `oneway`, by its words, or as `direction`."""

    def has_telling_words(name: str) -> bool:
        words = set(map(_word, set(map(str, columns[name].compressed()[:_FIRST_CELLS]))))
        is_type = plain(str(name)) in ("type", "edgetype")
        return bool(words & _TELLING.keys()) and (is_type or words <= _WORDS.keys())

    found = (
        [name for pattern in _NAMES for name in columns if re.search(pattern, plain(str(name)))]
        or [name for name in columns if columns[name].dtype == object and has_telling_words(name)]
        or [name for name in columns if _DIRECTION.search(words_in(str(name))) and columns[name].count()]
    )
    return found[0] if found else None


def _meanings(name: str, words: Collection[str], is_chosen: bool) -> dict[str, Way]:
    """What the words of this column stand for. Yes and no need a name that asks a question, or the user's choice."""
    ways, name = dict(_WORDS), plain(name)
    says_two_way = re.search(_TWO_WAY, name)
    if says_two_way or re.search(_ONE_WAY, name) or is_chosen:
        yes, no = (Way.BOTH, Way.FORWARD) if says_two_way else (Way.FORWARD, Way.BOTH)
        ways |= dict.fromkeys(("true", "t", "yes", "y", "1"), yes)
        ways |= dict.fromkeys(("false", "f", "no", "n", "0"), no)
        # Some databases write -1 for true, while OpenStreetMap means one way, against the row.
        ways["-1"] = yes if says_two_way else Way.BACK
    # In a GIS, F and T beside B are "from" and "to", and N beside FT is "neither".
    if is_gis := not {"b", "ft", "tf"}.isdisjoint(words):
        ways |= {"f": Way.FORWARD, "t": Way.BACK, "n": Way.NEITHER}
    if not is_chosen and "oneway" not in name and {"ft", "tf", "f", "t"}.isdisjoint(words):
        del ways["b"]  # as in the directions A and B of a bus line
    # Maps mark only their one-way streets.
    if is_gis or "oneway" in name or "oneway" in words:
        ways[""] = Way.BOTH
    elif is_chosen or not _DIRECTION.search(name):
        ways[""] = Way.FORWARD
    return ways


def as_column_says(edges: RawEdges, name: str, place: int, is_chosen: bool, notices: list[str]) -> RawEdges:
    """The edges with the ways of the column `name`, which the user may have chosen. `place` is its number."""
    columns = edges.edge_columns
    if plain(name) == "reversecost" and columns[name].dtype.kind in "if":
        edges = _by_costs(edges, name)
    else:
        edges = edges._replace(ways=_by_words(columns, name, place, is_chosen, notices))
    assert edges.ways is not None
    if not is_chosen and _have_unlike_opposites(edges, edges.ways == Way.BOTH):
        raise AmbiguousFile(
            "Nearly every two-way row has an opposite row with other data: its way back, or a second street.",
            [_AS_LISTED, Reading("two streets for each such pair", direction=place)],
        )
    if (edges.ways != Way.FORWARD).any():
        notices.append(
            f"Column {excerpt(name)} gives the direction. To read each row as one edge, use --direction none."
        )
    return edges


def _by_words(columns: Columns, name: str, place: int, is_chosen: bool, notices: list[str]) -> np.ndarray:
    """The way of each row. In a column that the user chose, a word that stands for none goes forwards."""
    values = list(map(str, columns[name].tolist()))
    words = {value: _word(value) for value in dict.fromkeys(values)}
    meanings, if_chosen = (_meanings(name, set(words.values()), each) for each in (is_chosen, True))
    unknown = [value if word else "" for value, word in words.items() if word not in meanings]
    is_readable = any(word in if_chosen for word in words.values() if word)
    if unknown and not (is_chosen and is_readable):
        heeded = Reading("the column says, with 1 or yes for one way", direction=place)
        raise AmbiguousFile(
            f"Column {excerpt(name)} is about direction, but does not say which way {listed(unknown, 3)} goes.",
            [_AS_LISTED, Reading("every row both ways", two_way=True), *[heeded] * is_readable],
        )
    if unknown:
        notices.append(
            f"Rows with {listed(unknown, 3)} in column {excerpt(name)} were read as one edge each."
        )
    way_of = {value: meanings.get(word, Way.FORWARD) for value, word in words.items()}
    ways = np.fromiter(map(way_of.__getitem__, values), np.uint8, len(values))
    ways[np.ma.getmaskarray(columns[name]) & are_roundabouts(columns, len(ways))] = Way.FORWARD
    return ways


def are_roundabouts(columns: Columns, count: int) -> np.ndarray:
    """OpenStreetMap does not mark a roundabout as one-way, since every one is."""
    found = [columns[name].tolist() for name in columns if plain(name) == "junction"] or [[None] * count]
    return np.array([value in ("roundabout", "circular") for value in found[0]], np.bool_)


def _by_costs(edges: RawEdges, name: str) -> RawEdges:
    """In pgRouting, a negative cost means that there is no edge in that direction."""
    columns = edges.edge_columns
    numeric = {plain(each): each for each, column in columns.items() if column.dtype.kind in "if"}
    pairs = {numeric["reverse" + word]: each for word, each in numeric.items() if "reverse" + word in numeric}
    forward = (columns[pairs[name]] >= 0).filled(True) if name in pairs else True
    ways = forward * Way.FORWARD + (columns[name] >= 0).filled(False) * Way.BACK
    return edges._replace(ways=ways, back_columns=pairs | {cost: other for other, cost in pairs.items()})


def _have_unlike_opposites(edges: RawEdges, two_way: np.ndarray) -> bool:
    """Whether the ends say that the table lists both ways, while the data say that it has every street twice."""
    rows = np.flatnonzero(two_way & (np.minimum(edges.tail, edges.head) < _FIRST_CELLS))
    by_ends, by_data = (
        np.count_nonzero(listed_both_ways(edges.tail[rows], edges.head[rows], two_way[rows], columns))
        for columns in (Columns(), edges.edge_columns.take(rows))
    )
    return bool(by_ends >= max(10, 0.9 * len(rows)) and 2 * by_data < by_ends)
