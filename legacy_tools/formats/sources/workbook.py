"""Excel workbooks (.xlsx). A sheet's rows become lines of CSV, which are read as any table is."""

from __future__ import annotations

import csv
import datetime
import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from functools import lru_cache, reduce
from xml.etree import ElementTree

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from legacy_tools.core.errors import warn
from legacy_tools.formats.stream import Stream
from legacy_tools.formats.tables import table
from legacy_tools.formats.tables.block import Block, SourceRows
from legacy_tools.formats.tables.cells import UNSAVED_FORMULA
from legacy_tools.formats.tables.columns import MissingColumnsError, Wanted
from legacy_tools.formats.tables.layout import NoHeaderError
from legacy_tools.formats.text import FileError

LARGEST_WORKBOOK_BYTES = 100_000_000
LARGEST_UNPACKED_BYTES = 400_000_000
MOST_CELLS = 12_000_000
"""Of a sheet, from A1 to its last row and column: the library holds them all, even empty ones."""

_BYTES_PER_CELL = 120
"""The most that a cell takes on its way through the library."""

_CELL_COLUMN = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)[0-9]""")
_CELL_ROW = re.compile(rb"""\sr\s*=\s*["'][A-Za-z]*([0-9]+)""")
_CELL = rb"""<(?:\w+:)?c (?=[^>]*\br=["']([A-Z]+)(\d+))"""
_ERROR_CELL = _CELL + rb"""[^>]*\bt=["']e["'][^>/]*>.*?>(#[^<]*)<"""
_FORMULA_ALONE = _CELL + rb"""(?![^>]*\bt=["']str)[^>]*><f\b[^>]*?(?:/>|>[^<]*</f>)(?!<v>[^<])<"""
_MERGE = rb"""mergeCell ref=["']([A-Z]+)(\d+):[A-Z]+(\d+)"""


def read(stream: Stream, wanted: Wanted) -> SourceRows:
    """The first visible sheet that has the wanted columns. A row's number is its line."""
    readings: dict[str, SourceRows] = {}
    refusals: list[FileError] = []
    for title, content in _sheets(stream).items():
        try:
            readings[title] = table.read(Stream(stream.name, content), wanted)
        except MissingColumnsError as refusal:
            refusals.append(refusal)
    if not readings:
        refusals.sort(key=lambda refusal: isinstance(refusal, NoHeaderError))  # the nearest first
        raise refusals[0] if refusals else FileError("the workbook is empty", stream.name)
    title, *other_titles = readings

    def blocks() -> Iterator[Block]:
        if other_titles:
            warn(f'only the sheet "{title}" is read, and not: {", ".join(other_titles)}')
        yield from readings[title].blocks

    return readings[title]._replace(blocks=blocks())


@lru_cache(maxsize=1)  # a run looks at a table's header before it reads the rows
def _sheets(stream: Stream) -> dict[str, bytes]:
    """Each visible sheet that holds anything, as CSV by its title."""
    try:
        data = io.BytesIO(b"".join(stream.chunks(LARGEST_WORKBOOK_BYTES, "a workbook")))
        with zipfile.ZipFile(data) as archive:
            _check_archive(archive, stream.name)
            data.seek(0)
            workbook = CalamineWorkbook.from_filelike(data)
            return {
                each.name: content
                for each in workbook.sheets_metadata
                if each.typ == SheetTypeEnum.WorkSheet and each.visible == SheetVisibleEnum.Visible
                if (content := _as_csv(workbook, archive, each.name))
            }
    except MemoryError:
        cause = "there is too little memory for this workbook: save it as CSV, which needs little"
        raise FileError(cause, stream.name) from None
    except FileError:
        raise
    except BaseException as error:
        if not _is_damage(error):
            raise
        raise FileError(f"the workbook is damaged: {error}", stream.name) from None


def _is_damage(error: BaseException) -> bool:
    """Whether zipfile or calamine raised this of a bad file. Calamine's panic has no class."""
    of_archives = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError)
    is_panic = type(error).__name__ == "PanicException"
    return is_panic or isinstance(
        error, (CalamineError, OverflowError, KeyError, SyntaxError, *of_archives)
    )


def _check_archive(archive: zipfile.ZipFile, name: str) -> None:
    """Refuse what is no workbook, and one that would take too much memory to load."""
    if "xl/workbook.xml" not in archive.namelist():
        raise FileError("this is a zip archive, and no .xlsx workbook", name)
    if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED_BYTES:
        limit = f"{LARGEST_UNPACKED_BYTES // 10**6} MB"
        raise FileError(f"a workbook may unpack to {limit} at most: save it as CSV", name)
    for member in archive.infolist():
        with archive.open(member) as file:
            content = file.read(member.file_size)
        if b"<!ENTITY" in content:
            raise FileError("the workbook declares XML entities, which are not expanded", name)
        cells = _cells_spanned(content) if b"sheetData" in content else 0
        if cells > MOST_CELLS:
            limit = f"{MOST_CELLS // 10**6} million cells"
            raise FileError(f"a sheet may span {limit} at most: save it as CSV", name)
        # Where the library lacks memory it ends the process, and this raises MemoryError first.
        np.empty(cells * _BYTES_PER_CELL + len(content), dtype=np.uint8)


def _cells_spanned(sheet_xml: bytes) -> int:
    rows = max((int(match[1][:12]) for match in _CELL_ROW.finditer(sheet_xml)), default=0)
    letters = {match[1][:8].upper() for match in _CELL_COLUMN.finditer(sheet_xml)}
    return rows * max(map(_column_number, letters), default=0)


def _column_number(letters: bytes) -> int:
    return reduce(lambda number, letter: 26 * number + letter - ord("A") + 1, letters, 0)


def _sheet_xml(archive: zipfile.ZipFile, title: str) -> bytes:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    attributes = next(sheet.attrib for sheet in sheets if sheet.get("name") == title)
    link = next(value for key, value in attributes.items() if key.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = {each.get("Id"): each.attrib["Target"] for each in links}[link]
    return archive.read(posixpath.join("/xl", target).lstrip("/"))


def _restore_cells(rows: list[list[str]], sheet_xml: bytes) -> None:
    """The library gives errors, formulas without a value and the rest of a merge as empty cells."""

    def put(row: int, column: int, text: str) -> None:
        rows.extend([] for _ in range(row - len(rows)))
        rows[row - 1] += [""] * (column - len(rows[row - 1]))
        rows[row - 1][column - 1] = text

    for letters, row, error in re.findall(_ERROR_CELL, sheet_xml) if b">#" in sheet_xml else ():
        put(int(row), _column_number(letters), error.decode("ascii", "replace"))
    for letters, row in re.findall(_FORMULA_ALONE, sheet_xml) if b"<f" in sheet_xml else ():
        put(int(row), _column_number(letters), UNSAVED_FORMULA)
    for letters, top, bottom in re.findall(_MERGE, sheet_xml):
        column = _column_number(letters)
        for row in range(int(top) + 1, min(int(bottom), len(rows)) + 1):
            for text in rows[int(top) - 1][column - 1 : column]:
                put(row, column, text)


def _as_csv(workbook: CalamineWorkbook, archive: zipfile.ZipFile, title: str) -> bytes:
    values = workbook.get_sheet_by_name(title).to_python(skip_empty_area=False)
    rows = [list(map(_cell_text, values.pop())) for _ in range(len(values))][::-1]  # frees each
    _restore_cells(rows, _sheet_xml(archive, title))
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    return " ".join(str(value).splitlines())
