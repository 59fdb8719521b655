"""Turn the cells of a table's rows into blocks of numbers and epochs."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from legacy_tools.core.errors import InputError, note
from legacy_tools.formats.time_zones import UNIFORM_SCALES, has_own_zone, is_offset

from .block import Block
from .cells import with_decimal_points
from .columns import MU_COLUMN, Wanted
from .conventions import Headings
from .declarations import UNCLEAR_GM, Declared
from .header import Header, Qualifier
from .layout import TableLayout
from .numbers import read_numbers
from .qualifiers import declared_by
from .times import SCALES, read_times

_MOST_SUMMARY_ROWS = 5


class CellColumns(NamedTuple):
    """Consecutive rows, column by column, with the reason for each row that is broken."""

    lines: Sequence[int]
    columns: Sequence[Sequence[str]]
    errors: dict[int, str]

    def part(self, first: int, end: int) -> CellColumns:
        """The rows from `first` up to, but without, `end`."""
        errors = {row - first: self.errors[row] for row in range(first, end) if row in self.errors}
        return CellColumns(
            self.lines[first:end], [cells[first:end] for cells in self.columns], errors
        )


class SplitRow(NamedTuple):
    """A row that was split on its own, with the reason if it is broken."""

    line: int
    cells: list[str]
    error: str = ""


def rows_of(rows: Sequence[SplitRow], width: int) -> CellColumns:
    """The same rows by columns. One with too few or too many cells is broken."""
    errors, even = {}, []
    for index, (_, cells, error) in enumerate(rows):
        if error or len(cells) < width or "".join(cells[width:]).strip():
            errors[index] = error or f"expected {width} cells, found {len(cells)}"
        even.append(cells if len(cells) == width else (cells + [""] * width)[:width])
    return CellColumns([row.line for row in rows], list(zip(*even, strict=True)), errors)


class _Meaning(NamedTuple):
    """How a row is meant, or why that is in doubt. `sizes` turn its numbers to the usual units."""

    declared: Declared
    sizes: Sequence[float]
    error: str = ""


class BlockMaker:
    """Makes the blocks of one table, under whichever headings hold for their rows."""

    def __init__(self, layout: TableLayout, wanted: Wanted) -> None:
        self._layout, self._wanted = layout, wanted
        self._decimal_comma = layout.has_decimal_commas()
        self._passed_titles = layout.header.passed_titles()

    def blocks(self, rows: CellColumns, headings: Headings) -> Iterator[Block]:
        """A block for each run of rows that may share one. Units in doubt are refused."""
        header = headings.header
        if not any(each.kind == "units" for each in header.qualifiers):
            symbols = dict.fromkeys(unit.symbol for unit in headings.units() if unit.size != 1)
            if symbols and headings.declared.units:
                note(f"line {headings.line} states the units: {', '.join(symbols)}")
        qualifiers = [each for each in header.qualifiers if self._is_used(each.position, rows)]
        if not (qualifiers or headings.declared.time_scale):
            yield self._block(rows, headings, [_meaning(headings, [])])
            return
        known: dict[tuple[str, ...], _Meaning] = {}
        meanings = []
        for row, is_zoned in enumerate(self._have_own_zones(rows, headings)):
            cells = [rows.columns[each.position][row].strip() for each in qualifiers]
            key = (*cells, "Z" * is_zoned)
            if key not in known:
                known[key] = _meaning(headings, [*zip(qualifiers, cells, strict=True)], is_zoned)
            meanings.append(known[key])
        first = 0
        for _, group in groupby(meanings, self._shared_by_a_block):
            run = list(group)
            yield self._block(rows.part(first, first + len(run)), headings, run)
            first += len(run)

    def _is_used(self, position: int, rows: CellColumns) -> bool:
        """Whether a column holds anything, in the table's first rows or in these."""
        first_cells = (row[position] for row in self._layout.rows if position < len(row))
        return any(map(str.strip, rows.columns[position])) or any(map(str.strip, first_cells))

    def _have_own_zones(self, rows: CellColumns, headings: Headings) -> list[bool]:
        if (time := headings.header.time) and headings.has("time_scale"):
            return [has_own_zone(text) for text in time.texts(rows.columns)]
        return [False] * len(rows.lines)

    def _shared_by_a_block(self, meaning: _Meaning) -> object:
        """An offset can be written after each time, and in a `mixed` block so can a scale."""
        declared, time = meaning.declared, self._layout.header.time
        scale = "UTC" if is_offset(declared.time_scale) else declared.time_scale.upper() or "UTC"
        if not self._wanted.mixed:
            return scale, declared.frame, declared.center
        is_calendar = time and time.clock.notation == "calendar"
        return "UTC" if is_calendar and scale.lower() in UNIFORM_SCALES else scale

    def _block(self, rows: CellColumns, headings: Headings, meanings: Sequence[_Meaning]) -> Block:
        """The block of rows that have one meaning each, or all the same one."""
        header, mu_km3_s2 = headings.header, headings.declared.mu_km3_s2
        block = Block(rows.lines, errors=dict(rows.errors), mu_km3_s2=mu_km3_s2)
        block.refer_to([(each.declared.frame, each.declared.center) for each in meanings])
        for index, meaning in enumerate(meanings):
            its_rows = [index] if len(meanings) > 1 else range(len(block))
            if meaning.error:
                block.fail(its_rows, meaning.error)
            for doubt in filter(None, (meaning.declared.doubt, *header.doubts)):
                if doubt != UNCLEAR_GM or MU_COLUMN in self._wanted.columns:
                    block.warn(its_rows, doubt)
        self._read_numbers(block, rows, header, meanings)
        block.texts = {key: rows.columns[position] for key, position in header.texts.items()}
        own = dict(zip(header.passed_titles(), header.passed, strict=True))
        for title in self._passed_titles:
            cells = rows.columns[own[title]] if title in own else [""] * len(block)
            block.passed[title] = with_decimal_points(cells) if self._decimal_comma else cells
        _doubt_totals(block)
        is_placed = bool(block.frame or block.center or block.references)
        if self._wanted.times != "ignored" and (self._wanted.times != "optional" or is_placed):
            self._read_times(block, rows, header, [each.declared.time_scale for each in meanings])
        return block

    def _read_numbers(
        self, block: Block, rows: CellColumns, header: Header, meanings: Sequence[_Meaning]
    ) -> None:
        all_sizes = np.array([each.sizes for each in meanings]).T
        for column, sizes in zip(header.numbers, all_sizes, strict=True):
            cells, held = rows.columns[column.position], column.held
            if column.title.sign > 0 > sizes.min():
                twice = [k for k, cell in enumerate(cells) if sizes[k] < 0 and cell[:1] == "-"]
                block.fail(twice, f"{held.name}: a minus sign and its hemisphere are both given")
            if held is MU_COLUMN and self._is_used(column.position, rows):
                held = held._replace(required=True)
            values = read_numbers(block, cells, held, sizes, decimal_comma=self._decimal_comma)
            substitute = column.wanted.substitute
            if substitute and held is substitute.column and substitute.convert:
                values, held = substitute.convert(values), column.wanted
                note(f'{column.wanted.name} is worked out from "{header.titles[column.position]}"')
            block.values[held.key] = values

    def _read_times(
        self, block: Block, rows: CellColumns, header: Header, scales: Sequence[str]
    ) -> None:
        if header.time is None:
            block.why_no_epoch = "the table has no column of times, such as utc"
            return
        clock, cells = header.time.clock, header.time.texts(rows.columns)
        for doubt in header.time_doubts:
            block.warn(range(len(block)), doubt)
        if is_offset(clock.scale):
            clock, scales = clock._replace(scale=""), [clock.scale] * len(cells)
        if not (clock.scale or any(scales)):
            title = header.titles[header.time.position]
            note(f'the column "{title}" names no time scale, and is taken as UTC')
        names = {scale.upper() for scale in scales} - {""}
        if clock.scale in ("", "LOCAL") and (len(names) > 1 or any(map(is_offset, names))):
            pairs = zip(cells, scales, strict=True)
            cells = [cell if has_own_zone(cell) else f"{cell} {scale}" for cell, scale in pairs]
            clock = clock._replace(scale="UTC")
        clock = clock._replace(scale=clock.scale or max(scales) or "UTC")
        required = self._wanted.times == "required"
        read_times(block, cells, clock, self._wanted.leap_seconds, required=required)


def _meaning(
    headings: Headings, cells: Sequence[tuple[Qualifier, str]], has_zone: bool = False
) -> _Meaning:
    """The meaning of a row with these cells in its qualifying columns, and perhaps its own zone."""
    numbers, of_row = headings.header.numbers, Declared()
    try:
        for qualifier, cell in cells:
            if cell or not (has_zone and qualifier.kind == "time_scale"):
                of_row = of_row.then(declared_by(qualifier, cell))
        units = headings.units(of_row.units)
    except InputError as error:
        return _Meaning(Declared(), [1.0] * len(numbers), str(error))
    declared = headings.declared.then(of_row).then(headings.header.declared)
    if has_zone and declared.time_scale.lower() not in SCALES:
        declared = declared._replace(time_scale="UTC")
    signs = [declared.signs.get(each.held.key, each.title.sign) for each in numbers]
    return _Meaning(declared, [sign * unit.size for sign, unit in zip(signs, units, strict=True)])


def _doubt_totals(block: Block) -> None:
    """A spreadsheet's row of totals has numbers in every column, but is no case."""
    for cells in block.passed.values():
        for row in range(max(len(block) - _MOST_SUMMARY_ROWS, 0), len(block)):
            if re.fullmatch(r"(?i)\W*((grand |sub-?)?totals?|sum)\W*", cells[row]):
                block.warn([row], f'the row "{cells[row].strip()}" may be a sum, and no case')
