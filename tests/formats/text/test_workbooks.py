import datetime
import io
import random

import openpyxl
import pytest

from tests.formats.helpers import read
from tests.formats.test_bad_input import rezipped
from tests.formats.test_other_programs import workbook
from twoec import Digraph, GraphError
from twoec.formats import graph_bytes
from twoec.formats.readings import AmbiguousFile
from twoec.formats.tables import xlsx
from twoec.formats.text import limits
from twoec.stopping import Stopped, watching

SOUND = graph_bytes(Digraph.from_edges([("a", "b"), ("b", "a")]), "xlsx")
ROW = b'<row><c t="str"><v>c</v></c><c t="str"><v>d</v></c></row>'


def padded(part, before, text):
    return rezipped(SOUND, part, lambda data: data.replace(before, text + before, 1))


def cells(data):
    return [row.cells for row in xlsx.rows(xlsx._sheets(data)[0])]


def test_cells_as_text():
    book = openpyxl.Workbook()
    day, moment = datetime.date(2020, 2, 29), datetime.datetime(2020, 2, 29, 8, 30)
    book.active.append([7, 2.0, True, day, moment, datetime.time(8, 30), None, " x ", "=A1+1", "#N/A"])
    book.active["A1"].number_format = "000"
    book.save(stream := io.BytesIO())
    assert cells(stream.getvalue()) == [
        ["007", "2", "TRUE", "2020-02-29", "2020-02-29 08:30:00", "08:30:00", "", "x", "", "#N/A"]
    ]


def test_a_number_comes_back_exactly():
    rng = random.Random(0)
    numbers = [rng.uniform(-1, 1) * 10.0 ** rng.randint(-40, 40) for _ in range(300)]
    row = "".join(f"<c><v>{number:.17E}</v></c>" for number in numbers)
    texts = cells(padded("sheet1", b"</sheetData>", f"<row>{row}</row>".encode()))[-1]
    assert list(map(float, texts)) == numbers and max(map(len, texts)) < 25


def test_rich_text_and_calculated_formulas():
    row = (
        b'<row><c t="inlineStr"><is><r><t>a</t></r><r><t>b</t></r><rPh sb="0" eb="1"><t>no</t></rPh></is></c>'
        b'<c t="str"><f>T(1)</f><v/></c><c><f>1+1</f><v>2</v></c></row>'
    )
    assert cells(padded("sheet1", b"</sheetData>", row))[-1] == ["ab", "", "2"]


@pytest.mark.parametrize(
    ("part", "before", "text", "times", "cause"),
    [
        ("sheet1", b"</sheetData>", b" ", 12_000_000, "100 times larger"),
        ("styles", b"</cellXfs>", b"<xf/>", 1_000_001, "styles"),
        ("sheet1", b"</sheetData>", b"<a>", 2_000_000, "empty cells"),
        ("sheet1", b"</sheetData>", b"<row>" + b"<c/>" * 20_000 + b"</row>", 1, "16,384 columns"),
        ("sheet1", b"</sheetData>", ROW.replace(b"<row>", b'<row r="1048577">'), 1, "1,048,576 rows"),
        ("sheet1", b"</sheetData>", b'<row><c r="XFD4"><v>1</v></c></row>', 70, "cells on a sheet"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_stands_for_too_much_is_refused(part, before, text, times, cause, monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 10**6)
    with pytest.raises(GraphError, match=cause):
        read(padded(part, before, text * times))


def test_the_last_row_of_a_sheet_is_read():
    assert read(padded("sheet1", b"</sheetData>", ROW.replace(b"<row>", b'<row r="1048576">'))).m == 3


@pytest.mark.parametrize(
    ("limit", "value", "cause"), [("MAX_BYTES", 10**5, "unpacked"), ("MAX_EDGES", 5, "5 .*edges")]
)
def test_lowered_limits_hold(limit, value, cause, monkeypatch):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(GraphError, match=cause):
        cells(padded("sheet1", b"</sheetData>", ROW * 11_000))


def test_reading_can_be_cancelled():
    rows = xlsx.rows(xlsx._sheets(SOUND)[0])
    assert next(rows).line == 1
    with watching(lambda: True), pytest.raises(Stopped):
        next(rows)


def test_two_likely_sheets_are_asked_about_and_a_ledger_is_not():
    old, new = ([["source", "target"], pair] for pair in (["a", "b"], ["c", "d"]))
    ledger = [["From", "To", "Rent"], ["2020-01-01", "2020-02-01", 5], ["2020-02-01", "2020-03-01", 6]]
    assert read(workbook(Ledger=ledger, Streets=new)).edges == [("c", "d")]
    with pytest.raises(AmbiguousFile, match=r"'Old' \(--sheet 2\) or sheet 3, 'New'"):
        read(data := workbook(Old=old, New=new))
    assert read(data, sheet="new").edges == read(data, sheet=3).edges == [("c", "d")]
    with pytest.raises(GraphError, match="no sheet 'Newer'"):
        read(data, sheet="Newer")
