"""However a file is cut into blocks, and whichever lines pyarrow splits, the graph and the errors are the same."""

import random

import numpy as np
import pytest

from tests.formats.helpers import read
from twoec import GraphError
from twoec.formats import cells
from twoec.formats.tables import delimited, edgelist
from twoec.formats.tables.rows import Grid
from twoec.formats.values import Style, is_missing

STYLES = {
    "snap": ("# x\n# FromNodeId\tToNodeId\n", "{}\t{}\r\n"),
    "spaces": ("", "{} {}\n"),
    "aligned": ("", "  {}   {} 0.5 \n"),
    "konect": ("% asym\n", "{} {}\t1\n"),
    "networkx": ("", "{} {} {{}}\n"),
    "commas": ("", "{}, {}\r"),
    "arrows": ("", "{} -> {}\n"),
    "csv": ("w,target,source\n", "1,{}, {}\n"),
    "quoted": ("source;target\n", '"{}";"{}"\r\n'),
    "guessed": ("node1\tnode2\n", "{}\t{}\n"),
    "weighted": ("source,target,km,name,oneway\n", '{},{},2.5,"Via A, 1",yes\n'),
    "weights first": ("km,source,target\n", "0.5,{},{}\r\n"),
    "decimal commas": ("from;to;km;note\n", "{};{};1,5;\n"),
    "dimacs": ("c x\np sp 40 60\n", "a {} {} 7\n"),
}
ODD_LABELS = ["007", "-1", "+7", "0x1", "NA", "é", "9" * 12, "9" * 25, "41", "a b", " ", "", "#x", "-", "//"]
ODD_LABELS += ['"', 'a""b', "x\ny", "'=1", "a:", "1,5", "→", "\u00a0z", "\x1fz", "source", "=", "{}", "1 # x"]
ODD_LINES = ["\n", "# note\n", "lone\n", "1 2 3 4\n", "1\t\t2\n", "c x\n", "e 1 2\n", ",,\n", "1,2\n", " \n"]


def outcome(text, name):
    try:
        graph = read(text, name)
    except GraphError as error:
        return str(error)
    for ends in graph.arcs.tail, graph.arcs.head:
        assert ends.dtype == np.int32
        assert ends.flags.writeable
        assert ends.flags.c_contiguous
    assert type(graph.labels) is list
    return graph.labels, graph.edges, graph.notices, graph.edge_columns


def use_blocks(monkeypatch):
    monkeypatch.setattr(delimited, "FIRST_BLOCK_BYTES", 150)
    monkeypatch.setattr(delimited, "BLOCK_BYTES", 150)


@pytest.mark.parametrize("style", STYLES)
def test_both_parsers_agree(style, monkeypatch):
    opening, pattern = STYLES[style]
    rng = random.Random(style)
    files = []
    for odd in [*ODD_LABELS, *ODD_LINES, opening]:
        lines = [pattern.format(rng.randint(1, 40), rng.randint(1, 40)) for _ in range(60)]
        line = pattern.format(*rng.sample([odd, 7], 2)) if odd in ODD_LABELS else odd
        lines.insert(rng.randrange(60), line)
        files.append((opening + "".join(lines), rng.choice(["", "", "g.csv"])))
    with monkeypatch.context() as by_lines:
        by_lines.setattr(edgelist, "_plain", lambda *_: None)
        expected = [outcome(*file) for file in files]
    use_blocks(monkeypatch)
    for file, by_lines in zip(files, expected, strict=True):
        assert outcome(*file) == by_lines, file


@pytest.mark.parametrize("style", STYLES)
def test_regular_files_never_need_the_line_parser(style, monkeypatch):
    opening, pattern = STYLES[style]
    use_blocks(monkeypatch)
    monkeypatch.setattr(Grid, "of_rows", None)
    assert (
        read(
            opening + "".join(pattern.format(i, i + 1) for i in [*range(1, 40), *range(1, 22)]),
            keep_parallel=True,
        ).m
        == 60
    )


CELLS = [
    "",
    "NA",
    "-",
    "0",
    "-0",
    "007",
    "-01",
    "+3",
    ".5",
    "5.",
    "1e5",
    "1e",
    "1-2",
    "−2",
    "inf",
    "1,5",
    "1,234",
]
CELLS += [
    "1.234",
    "1 234",
    "9" * 19,
    "9" * 18,
    "1e999",
    " 4 ",
    '" 4"',
    '"4"',
    "x",
    "'=1",
    "null",
    "--1",
    ".",
    "00.5",
]


@pytest.mark.parametrize("usual", ["7", "-7", "0.25", "1.250", "2,5", "2,500", ""])
@pytest.mark.parametrize("style", Style)
def test_a_column_has_the_numbers_that_its_cells_have_one_by_one(usual, style):
    for odd in CELLS:
        texts = [usual] * 150 + [odd]
        column = style.column(cells.joined([cells.cells_of(texts[:70]), cells.cells_of(texts[70:])]))
        if style.fits(texts) and odd != "9" * 19:
            found = [value if value is None else float(value) for value in column.tolist()]
            assert found == [None if is_missing(text) else style.number(text) for text in texts], odd
        else:
            assert column is None, odd


@pytest.mark.parametrize("most_digits", [15, 17])
def test_decimals_in_blocks_are_rounded_as_python_rounds_them(most_digits, monkeypatch):
    rng, texts = random.Random(most_digits), []
    for _ in range(3000):
        digits = str(rng.randrange(10, 10 ** rng.randint(2, most_digits)))
        point = rng.randrange(1, len(digits))
        texts.append(f"{rng.choice(['', '-'])}{digits[:point]}.{digits[point:]}")
    use_blocks(monkeypatch)
    text = "source,target,km\n" + "".join(f"{i},{i + 1},{cell}\n" for i, cell in enumerate(texts))
    assert read(text, "g.csv").edge_columns["km"].tolist() == list(map(float, texts))


def test_an_attribute_may_be_in_some_blocks_only(monkeypatch):
    text = "".join(
        f"{i} {i + 1} {{'km': {i}}}\n" if i in (50, 120) else f"{i} {i + 1} {{}}\n" for i in range(200)
    )
    use_blocks(monkeypatch)
    assert read(text).edge_columns["km"].tolist() == [i if i in (50, 120) else None for i in range(200)]


@pytest.mark.parametrize("spelling", ["{}", "{}000000000000", "0{}", "v{}"])
def test_numbering_matches_a_dictionary(spelling):
    texts = list(map(spelling.format, np.random.default_rng(0).integers(0, 6_000, 10_000).tolist()))
    number = {}
    expected = [number.setdefault(text, len(number)) for text in texts]
    labels, *ends = cells.numbered(cells.cells_of(texts[0::2]), cells.cells_of(texts[1::2]))
    assert (labels, np.column_stack(ends).ravel().tolist()) == (list(number), expected)
