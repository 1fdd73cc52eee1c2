"""Choosing how to read a file. docs/formats.md has the rule, under "How a reading is chosen"."""

from contextlib import suppress
from dataclasses import replace

from twoec.errors import GraphError
from twoec.formats.readings import AmbiguousFile, Fit, Reading, either
from twoec.formats.registry import FORMATS, READABLE, Format, by_suffix, format_named, recognises, rivals
from twoec.formats.tables.sniffing import names_its_columns
from twoec.formats.text.foreign import refuse_foreign
from twoec.formats.text.source import Source, suffix_of, unfenced

_NAMES_OF_ANY_TEXT = (".txt", ".json")


def chosen_format(source: Source, file_name: str, format_name: str | None) -> tuple[Format, Source]:
    """The format to read in, and the content to read, which may have been cut out of Markdown."""
    suffix = suffix_of(file_name)
    named = by_suffix(suffix) if format_name is None else format_named(format_name)
    candidates = READABLE.values() if format_name is None else [format_named(format_name)]
    signed = next((entry for entry in candidates if recognises(entry, source, entry is named)), None)
    if not signed and (inner := unfenced(source)):
        return chosen_format(inner, file_name, format_name)
    if not signed:
        refuse_foreign(source, "" if named else suffix)
    if format_name is not None:
        return format_named(format_name), source
    is_table = named is not None and named.preview is not None and named.recognise is None
    usual = signed or (named if named and is_table else FORMATS["edgelist"])
    chosen = usual
    if signed or (source.columns is None and not names_its_columns(source)):
        fits = rivals(source, signed.name if signed else "edgelist")
        if (
            named
            and named.fit
            and not signed
            and Fit.CERTAIN not in fits.values()
            and _outcome(named, source)
        ):
            fits[named] = Fit.CERTAIN
        chosen = _best(source, usual, fits, None if suffix in _NAMES_OF_ANY_TEXT else named)
    if named and not signed and chosen is FORMATS["edgelist"] is not named:
        source.notices.append(f"The name ends in {suffix}, but the content was read as an edge list.")
    return chosen, source


def _best(source: Source, usual: Format, fits: dict[Format, Fit], named: Format | None) -> Format:
    fits = {usual: Fit.EQUAL, **fits}
    top = max(fits.values())
    leaders = [entry for entry, fit in fits.items() if fit == top]
    chosen = named if named and named in leaders else leaders[0]
    if len(leaders) > 1 and chosen is not named:
        chosen = _only_reading(source, leaders, usual)
    others = [
        entry for entry, fit in fits.items() if entry is not chosen and (top < Fit.CERTAIN or fit == top)
    ]
    if others:
        alternatives = either([_reading(entry) for entry in others])
        source.notices.append(
            f"The file was read as {_reading(chosen).what}. It could also be {alternatives}."
        )
    return chosen


def _only_reading(source: Source, leaders: list[Format], usual: Format) -> Format:
    """One of the formats that fit equally, if those that reach the end of the file agree on its graph."""
    outcomes = {entry: outcome for entry in leaders if (outcome := _outcome(entry, source))}
    if len(set(outcomes.values())) > 1:
        raise AmbiguousFile("The file can be read as more than one graph.", list(map(_reading, outcomes)))
    if outcomes and usual in leaders and usual not in outcomes:
        # A broken edge list is likelier than a file that only just fits another format.
        try:
            usual.read(replace(source, notices=[]))
        except GraphError as error:
            raise AmbiguousFile(
                f"{error} It may also be no edge list.", list(map(_reading, outcomes))
            ) from None
    return next(iter(outcomes), leaders[0])


def _outcome(entry: Format, source: Source) -> tuple[frozenset[str], frozenset[tuple[str, str]]] | None:
    with suppress(GraphError):
        labels, tail, head = entry.read(replace(source, notices=[]))[:3]
        pairs = zip(tail.tolist(), head.tolist(), strict=True)
        return frozenset(labels), frozenset((labels[u], labels[v]) for u, v in pairs if u != v)
    return None


def _reading(entry: Format) -> Reading:
    return Reading(entry.described or entry.title, entry.name)
