"""Turn the cells of a table's rows into blocks of numbers and epochs."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from legacy_tools.core.errors import note
from legacy_tools.formats.records import free_names
from legacy_tools.formats.time_zones import is_offset

from .block import Block
from .cells import uncommented, with_decimal_points
from .columns import MU_COLUMN, Wanted
from .conventions import Conventions, Headings, UnitError, setting_stated
from .header import Header
from .numbers import read_numbers
from .start import Layout
from .statements import UNCLEAR_GM, statement_in
from .times import read_times

_MOST_SUMMARY_ROWS = 5


class Rows(NamedTuple):
    """Consecutive rows, column by column, with the reason for each row that is broken."""

    lines: Sequence[int]
    columns: Sequence[Sequence[str]]
    errors: dict[int, str]

    def part(self, first: int, end: int) -> Rows:
        """The rows from `first` up to, but without, `end`."""
        errors = {row - first: self.errors[row] for row in range(first, end) if row in self.errors}
        return Rows(self.lines[first:end], [cells[first:end] for cells in self.columns], errors)


def rows_of(
    lines: Sequence[int], rows: Sequence[list[str]], errors: dict[int, str], width: int
) -> Rows:
    """Rows that were split one by one. One with too few or too many cells is broken."""
    errors, even = dict(errors), list(rows)
    for index, row in enumerate(rows):
        if len(row) != width:
            if len(row) < width or "".join(row[width:]).strip():
                errors.setdefault(index, f"expected {width} cells, found {len(row)}")
            even[index] = (row + [""] * width)[:width]
    return Rows(lines, list(zip(*even, strict=True)), errors)


def unique_titles(header: Header) -> list[str]:
    """The titles of the columns that pass through, no two alike."""
    return free_names(header.passed_titles(), [])


def descriptions(start: Layout, sample: Sequence[str]) -> list[str]:
    """Which of `utc`, `frame` and `center` the rows get: none, unless the table names either."""
    header = start.header
    stated = [statement_in(uncommented(line), 0) for line in sample[: start.first_row_line - 1]]
    for setting, position in header.settings:
        cells = {row[position].strip() for row in start.rows if position < len(row)}
        stated += [setting_stated(setting, header.titles[position], cell, 0) for cell in cells]
    if not (header.frame or header.center or any(each.frame or each.center for each in stated)):
        return []
    return ["utc", "frame", "center"] if header.time else ["frame", "center"]


def _doubt_totals(block: Block) -> None:
    """A spreadsheet's row of totals has numbers in every column, but is no case."""
    for cells in block.passed.values():
        for row in range(max(len(block) - _MOST_SUMMARY_ROWS, 0), len(block)):
            if re.fullmatch(r"(?i)\W*((grand |sub-?)?totals?|sum)\W*", cells[row]):
                block.warn([row], f'the row "{cells[row].strip()}" may be a sum, and no case')


class BlockMaker:
    """Makes the blocks of one table, under whichever headings hold for their rows."""

    def __init__(self, start: Layout, wanted: Wanted) -> None:
        self._start, self._wanted = start, wanted
        self._passed_titles = unique_titles(start.header)
        self._unusual_cell_on: int | None = None

    def blocks(self, rows: Rows, headings: Headings) -> Iterator[Block]:
        """A block for each run of rows that agree in their columns of units, frames and so on."""
        settings = [rows.columns[position] for _, position in headings.header.settings]
        if not settings:
            yield self._block(rows, headings.header, headings.conventions())
            return
        first = 0
        by_cells: dict[tuple[str, ...], Conventions | str] = {}
        meanings = (
            by_cells.get(cells) or by_cells.setdefault(cells, self._meaning(cells, line, headings))
            for line, cells in zip(rows.lines, zip(*settings, strict=True), strict=True)
        )
        for meaning, run in groupby(meanings):
            end = first + len(list(run))
            part, first = rows.part(first, end), end
            if isinstance(meaning, str):
                errors = dict.fromkeys(range(len(part.lines)), meaning) | part.errors
                usual = tuple(column.held.field.unit for column in headings.header.numbers)
                part, meaning = part._replace(errors=errors), Conventions(usual)
            yield self._block(part, headings.header, meaning)

    def _meaning(self, cells: Sequence[str], line: int, headings: Headings) -> Conventions | str:
        """How a row's numbers are meant, or why its own cells leave that in doubt."""
        try:
            conventions = headings.conventions(cells, line)
        except UnitError as error:
            if error.line != line:
                raise
            return str(error)
        settings = [setting for setting, _ in headings.header.settings]
        of_units = [cell for kind, cell in zip(settings, cells, strict=True) if kind == "units"]
        if conventions.stated_on == line:
            self._unusual_cell_on = line
            note("the column of units is applied")
            return conventions._replace(stated_on=None)
        if self._unusual_cell_on and not all(map(str.strip, of_units)):
            return f"the cell for the units is empty, and line {self._unusual_cell_on} has others"
        return conventions

    def _block(self, rows: Rows, header: Header, conventions: Conventions) -> Block:
        block = Block(
            rows.lines, errors=dict(rows.errors), frame=conventions.frame, center=conventions.center
        )
        block.mu_km3_s2 = conventions.mu_km3_s2
        self._read_numbers(block, rows, header, conventions)
        block.texts = {key: rows.columns[position] for key, position in header.texts.items()}
        own = dict(zip(unique_titles(header), header.passed, strict=True))
        for title in self._passed_titles:
            cells = rows.columns[own[title]] if title in own else [""] * len(block)
            block.passed[title] = with_decimal_points(cells) if self._start.decimal_comma else cells
        _doubt_totals(block)
        for doubt in conventions.doubts:
            if doubt != UNCLEAR_GM or MU_COLUMN in self._wanted.columns:
                block.warn(range(len(block)), doubt)
        is_placed = bool(conventions.frame or conventions.center)
        if self._wanted.times != "ignored" and (self._wanted.times != "optional" or is_placed):
            self._read_times(block, rows, header, conventions)
        return block

    def _read_numbers(
        self, block: Block, rows: Rows, header: Header, conventions: Conventions
    ) -> None:
        for column, unit in zip(header.numbers, conventions.units, strict=True):
            cells = rows.columns[column.position]
            values = read_numbers(
                block, cells, column.held, unit.size, decimal_comma=self._start.decimal_comma
            )
            if column.held is not column.wanted and column.wanted.substitute:
                values = column.wanted.substitute.convert(values)
                note(f'{column.wanted.name} is worked out from "{header.titles[column.position]}"')
            block.values[column.wanted.key] = values
        if conventions.stated_on:
            symbols = dict.fromkeys(unit.symbol for unit in conventions.units if unit.size != 1)
            note(f"line {conventions.stated_on} states the units: {', '.join(symbols)}")

    def _read_times(
        self, block: Block, rows: Rows, header: Header, conventions: Conventions
    ) -> None:
        if header.time is None:
            block.why_no_epoch = "the table has no column of times, such as utc"
            return
        clock, (first, *others) = header.time.clock, header.time.positions
        cells = rows.columns[first]
        for position in others:
            pairs = zip(cells, rows.columns[position], strict=True)
            cells = [f"{date.strip()} {time.strip()}" for date, time in pairs]
        if not (clock.scale or conventions.time_scale):
            note(f'the column "{header.titles[first]}" names no time scale, and is taken as UTC')
        clock = clock._replace(scale=clock.scale or conventions.time_scale or "UTC")
        if is_offset(clock.scale):
            cells = [f"{cell} {clock.scale}" for cell in cells]
            clock = clock._replace(scale="UTC")
        required = self._wanted.times == "required"
        read_times(block, cells, clock, self._wanted.leap_seconds, required=required)
