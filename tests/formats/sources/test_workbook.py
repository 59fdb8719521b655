"""Workbooks, as openpyxl writes them."""

import datetime
import io
import zipfile

import openpyxl
import pytest
from table_support import HEADER, STATE, read_table

from legacy_tools import InputError
from legacy_tools.formats.sources import workbook
from legacy_tools.formats.tables.columns import STATE_COLUMNS, Wanted

TITLES = HEADER.split(",")


def workbook_of(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title == "hidden" else "visible"
        for row in rows:
            sheet.append(row)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def with_sheet_edited(old, new):
    data = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook_of(states=[TITLES, STATE]))) as source,
        zipfile.ZipFile(data, "w") as edited,
    ):
        for name in source.namelist():
            edited.writestr(name, source.read(name).replace(old, new))
    return data.getvalue()


def test_the_first_sheet_with_the_columns_is_read(tmp_path):
    noon = datetime.datetime(2030, 1, 1, 12)
    rows = [["A title"], [], ["id", "utc", *TITLES], [7, noon, *STATE], ["a, b", noon, *STATE]]
    content = workbook_of(notes=[["read me"]], hidden=rows, states=rows, old=rows)
    table = read_table(tmp_path, content, Wanted(STATE_COLUMNS, times="required"))
    assert (table.numbers, table.lines) == ([list(STATE)] * 2, [4, 5])
    assert [row["id"] for row in table.passed] == ["7", "a, b"]
    assert table.blocks[0].epoch.julian_date.tolist() == [2462503.0] * 2
    assert table.warnings == ['only the sheet "states" is read, and not: old']


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (workbook_of(), "the workbook is empty"),
        (workbook_of(notes=[["read me"]], a=[TITLES[:3], STATE[:3]]), "no velocities"),
        (workbook_of(a=[TITLES, STATE])[:-200], "the workbook is damaged"),
        (with_sheet_edited(b'r="F2"', b'r="XFD1048576"'), "12 million cells at most"),
        (with_sheet_edited(b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'), "entities"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read_table(tmp_path, content)


@pytest.mark.parametrize("limit", ["LARGEST_WORKBOOK_BYTES", "LARGEST_UNPACKED_BYTES"])
def test_size_limits(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(workbook, limit, 1000)
    with pytest.raises(InputError, match="MB at most"):
        read_table(tmp_path, workbook_of(a=[TITLES, STATE]))


def test_a_merged_cell_has_the_value_of_its_merge(tmp_path):
    book = openpyxl.Workbook()
    for row in [["A title"], ["center", *TITLES], ["Mars", *STATE], [None, *STATE], [None, *STATE]]:
        book.active.append(row)
    book.active.merge_cells("A1:G1")
    book.active.merge_cells("A3:A4")
    book.save(data := io.BytesIO())
    table = read_table(tmp_path, data.getvalue())
    assert [row["center"] for row in table.passed] == ["Mars", "Mars", ""]
    assert [bool(error) for error in table.errors] == [False, False, True]


def test_errors_and_formulas_without_a_value_fail_their_rows(tmp_path):
    rows = [TITLES, STATE, ["#DIV/0!", *STATE[1:]], ["#N/A"] * 6, ["=A2"] * 6]
    errors = read_table(tmp_path, workbook_of(notes=[["read me"]], states=rows)).errors
    assert errors[0] is None
    for error, cause in zip(errors[1:], ["#DIV/0!", "#N/A", "no saved value"], strict=True):
        assert cause in error


def test_a_formula_gives_its_saved_value(tmp_path):
    content = with_sheet_edited(b"<v>3138.76206</v>", b"<f>1+1</f><v>3138.76206</v>")
    assert read_table(tmp_path, content).numbers == [list(STATE)]


def test_a_workbook_that_the_memory_cannot_hold_gets_a_message(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "_BYTES_PER_CELL", 10**17)
    with pytest.raises(InputError, match="too little memory"):
        read_table(tmp_path, workbook_of(a=[TITLES, STATE]))
