"""Excel workbooks (.xlsx). A sheet's rows become lines of CSV, which are read as any table is."""

from __future__ import annotations

import csv
import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from functools import lru_cache

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from legacy_tools.core.errors import warn
from legacy_tools.formats.stream import Stream
from legacy_tools.formats.tables import table
from legacy_tools.formats.tables.block import BLOCK_ROWS, Block, SourceRows
from legacy_tools.formats.tables.columns import MissingColumnsError, Wanted
from legacy_tools.formats.tables.start import NoHeaderError
from legacy_tools.formats.text import FileError

LARGEST_WORKBOOK_BYTES = 100_000_000
LARGEST_UNPACKED_BYTES = 400_000_000
MOST_CELLS = 12_000_000
"""Of a sheet, from A1 to its last row and column: the library holds them all, even empty ones."""

_CELL_COLUMN = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)[0-9]""")
_CELL_ROW = re.compile(rb"""\sr\s*=\s*["'][A-Za-z]*([0-9]+)""")


class _Sheet:
    """The lines of one sheet, in the form in which the table reader takes a file."""

    def __init__(self, name: str, title: str, lines: list[str]) -> None:
        self.name, self.title, self._lines = name, title, lines

    def first_lines(self, count: int) -> list[str]:
        return self._lines[:count]

    def line_batches(self) -> Iterator[list[str]]:
        for start in range(0, len(self._lines), BLOCK_ROWS):
            yield self._lines[start : start + BLOCK_ROWS]


def read(stream: Stream, wanted: Wanted) -> SourceRows:
    """The first visible sheet that has the wanted columns. A row's number is its line."""
    readings: dict[str, SourceRows] = {}
    refusals: list[FileError] = []
    for sheet in _sheets(stream):
        try:
            readings[sheet.title] = table.read_lines(sheet, wanted)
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
def _sheets(stream: Stream) -> list[_Sheet]:
    with stream.binary() as file:
        stream.refuse_if_over(LARGEST_WORKBOOK_BYTES, "a workbook")
        data = file.read(LARGEST_WORKBOOK_BYTES + 1)
        stream.refuse_if_over(LARGEST_WORKBOOK_BYTES, "a workbook")
    try:
        _check_archive(data, stream.name)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = []
        for each in workbook.sheets_metadata:
            if each.typ == SheetTypeEnum.WorkSheet and each.visible == SheetVisibleEnum.Visible:
                rows = workbook.get_sheet_by_name(each.name).to_python(skip_empty_area=False)
                sheets += [_Sheet(stream.name, each.name, _csv_lines(rows))] if rows else []
    except FileError:
        raise
    except BaseException as error:
        if not _is_damage(error):
            raise
        raise FileError(f"the workbook is damaged: {error}", stream.name) from None
    return sheets


def _is_damage(error: BaseException) -> bool:
    """Whether zipfile or calamine raised this of a bad file. Calamine's panic has no class."""
    of_archives = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError)
    is_panic = type(error).__name__ == "PanicException"
    return is_panic or isinstance(error, (CalamineError, OverflowError, *of_archives))


def _check_archive(data: bytes, name: str) -> None:
    """Refuse what is no workbook, and one that would take too much memory to load."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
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
            if b"sheetData" in content and _cells_spanned(content) > MOST_CELLS:
                limit = f"{MOST_CELLS // 10**6} million cells"
                raise FileError(f"a sheet may span {limit} at most: save it as CSV", name)


def _cells_spanned(sheet_xml: bytes) -> int:
    rows = max((int(match[1][:12]) for match in _CELL_ROW.finditer(sheet_xml)), default=0)
    columns = 0
    for letters in {match[1][:8].upper() for match in _CELL_COLUMN.finditer(sheet_xml)}:
        number = 0
        for letter in letters:
            number = 26 * number + letter - ord("A") + 1
        columns = max(columns, number)
    return rows * columns


def _csv_lines(rows: Sequence[Sequence[object]]) -> list[str]:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_cell_text, row) for row in rows)
    return text.getvalue().split("\n")[:-1]


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    return " ".join(str(value).splitlines())
