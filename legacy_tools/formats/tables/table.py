"""Tables as people and programs write them, streamed in blocks of rows.

Most batches of lines hold plain rows only, and are split all at once. Any other batch is gone
through line by line, for its declarations, prose, further headers, quotes and broken rows.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import repeat

from legacy_tools.core.errors import InputError, note, warn
from legacy_tools.formats.stream import Stream
from legacy_tools.formats.text import FileError, is_foreign, plain, require_text

from . import cells
from .block import BLOCK_ROWS, Block, SourceRows
from .cells import BLANKS, MOST_LINES_IN_A_CELL, filled, is_comment, split_row, uncommented
from .columns import Wanted
from .conventions import Headings
from .declarations import declared_in
from .header import header_of
from .layout import MOST_SAMPLE_LINES, TableLayout, find_layout, headers_in, sample_of
from .numbers import parsed_columns
from .prose import declarations_wanted
from .qualifiers import with_qualifiers
from .rows import BlockMaker, CellColumns, SplitRow, rows_of

_UNDER_THE_ROWS = "units under the rows: put them after each column's name"
_MISPLACED_QUOTE = "a quote is open or misplaced"
_ODD_LINE_START = re.compile(r"\n[ \t]*[#%/]")


def read(stream: Stream, wanted: Wanted) -> SourceRows:
    """The rows of a table. Its header is found at once, and its rows as they are asked for."""
    sample = cells.with_cells_joined(sample_of(stream.first_lines(MOST_SAMPLE_LINES)))
    require_text("".join(sample), stream.name)
    layout = find_layout(stream.name, sample, wanted)
    return layout.source_rows(_Table(stream, layout, wanted).blocks())


def _batches(stream: Stream) -> Iterator[tuple[list[str], int]]:
    """Lines, and how many of them make the batch: the rest are a look ahead at the next one."""
    held: list[str] = []
    for batch in stream.line_batches():
        if len(held) > BLOCK_ROWS:
            yield held, len(held) - MOST_LINES_IN_A_CELL
            held = held[-MOST_LINES_IN_A_CELL:]
        held = cells.with_cells_joined(held + batch)
    yield held, len(held)


class _Table:
    """Goes through a table once, and keeps track of what its headings have stated."""

    def __init__(self, stream: Stream, layout: TableLayout, wanted: Wanted) -> None:
        self._stream, self._layout, self._wanted = stream, layout, wanted
        self._maker = BlockMaker(layout, wanted)
        self._headings = Headings.under(layout.header)
        self._of_last_row: Headings | None = None
        self._runs: list[tuple[Headings, CellColumns | list[SplitRow]]] = []
        self._prose: dict[int, str] = {}
        self._prose_count = self._stated_on = 0
        self._is_in_other_table = False

    def blocks(self) -> Iterator[Block]:
        """The rows that hold anything, in order. A table with none is refused."""
        if self._layout.header.passed and is_foreign(self._stream.start()[:8192]):
            warn("the table's text is read as Windows-1252, and looks garbled: save it as UTF-8")
        number = 1
        for lines, count in _batches(self._stream):
            try:
                self._read_batch(lines, count, number)
            except FileError:
                yield from self._flush()
                raise
            if count == len(lines):
                self._end()
            elif number == 1:
                self._look_under_the_rows()
            yield from self._flush()
            number += count

    def _read_batch(self, lines: list[str], count: int, number: int) -> None:
        """`number` is that of the first line."""
        top = max(self._layout.first_row_line - number, 0)
        for index in range(count):
            if index == top and (columns := self._plain_columns(lines[top:count])):
                self._meet_row()
                rows = CellColumns(range(number + top, number + count), columns, {})
                self._runs.append((self._headings, rows))
                return
            try:
                self._take_line(lines, index, number + index)
            except InputError as error:
                raise FileError(str(error), self._stream.name, number + index) from None

    def _plain_columns(self, lines: list[str]) -> list[Sequence[str]] | None:
        """The cells of each column, if every line is a plain row."""
        header = self._headings.header
        separator, text = header.separator, "\n" + "\n".join(lines)
        has_marks = any(mark in text for mark in "#%/") and _ODD_LINE_START.search(text)
        if '"' in text or has_marks or self._is_in_other_table:
            return None
        if separator == BLANKS:
            widths = set(map(len, map(str.split, lines)))
        else:
            widths = {count + 1 for count in set(map(str.count, lines, repeat(separator)))}
        if widths != {header.width}:
            return None
        is_all_needed = separator == "," and not header.passed and not header.texts
        if is_all_needed and (parsed := parsed_columns(lines, header.width)):
            return parsed
        flat = text.split() if separator == BLANKS else separator.join(lines).split(separator)
        columns: list[Sequence[str]] = [flat[k :: header.width] for k in range(header.width)]
        if not all(cells.all_start_as_numbers(columns[k]) for k in header.needed[:2]):
            return None
        for position in header.passed:
            columns[position] = [cell.lstrip(" ") for cell in columns[position]]
        return columns if header.has_numbers([column[-1] for column in columns]) else None

    def _take_line(self, lines: list[str], index: int, number: int) -> None:
        text, header = lines[index], self._headings.header
        if number == header.line or cells.is_ornament(text):
            return
        is_hidden = self._layout.has_comments and is_comment(text)
        split = header.split(uncommented(text) if is_hidden else text)
        row = text.split(header.separator) if split is None else split
        if not header.has_numbers(row):
            self._take_words(lines, index, number)
        elif is_hidden or number < header.line:
            is_whole = header.fits(row) and all(cells.is_numeric(row[k]) for k in header.needed)
            if not is_whole or declared_in(uncommented(text), header.columns):
                self._take_words(lines, index, number)
            elif is_hidden:
                note("rows that begin with #, % or // are comments, and are skipped")
            elif not any(map(cells.is_ornament, lines[index : header.line])):
                warn(f"line {number} looks like a row, but is above the header: skipped")
        else:
            self._add_row(SplitRow(number, row, "" if split else _MISPLACED_QUOTE))

    def _take_words(self, lines: list[str], index: int, number: int) -> None:
        """A line that has no numbers where they belong. What follows it tells what it is."""
        text, header = lines[index], self._headings.header
        row, is_above = header.split(text) or [], number < header.line
        ahead = (line for line in lines[index + 1 : index + 10] if not cells.is_ornament(line))
        below = header.split(next(ahead, "")) or []
        is_between_rows = self._of_last_row is not None and header.has_numbers(below)
        if not is_above and self._take_header(text, number, lines[index + 1 : index + 100]):
            return
        if stated := self._headings.after(text, number, at_top=not self._of_last_row):
            self._headings, self._stated_on = stated, number
        elif is_above or is_comment(text):
            self._add_prose(text, number)
        elif is_between_rows and cells.are_titles(text, header.separator, len(filled(below))):
            self._begin_other_table(number, is_set_off=not lines[index - 1].strip(" ,;\t"))
        elif header.is_row(row) or (is_between_rows and not header.is_caption(row)):
            self._add_row(SplitRow(number, row))
        else:
            self._add_prose(text, number)
            if self._of_last_row and not self._is_in_other_table:
                note("lines of text among or under the rows are skipped")

    def _take_header(self, text: str, number: int, below: Sequence[str]) -> bool:
        """Take a further header, if the line is one and has rows."""
        header, first = self._headings.header, self._layout.header
        for separator, titles in headers_in(text, self._wanted):
            titles = [""] * self._layout.has_row_labels + titles
            is_alike = len(filled(titles)) == len(filled(header.titles))
            if not (is_alike or (separator == header.separator and not is_comment(text))):
                continue
            if titles != header.titles:
                rows = [split_row(line, header.separator, len(titles)) or [] for line in below]
                if not any(map(cells.is_mostly_numbers, rows)):
                    continue
                header = header_of(titles, number, header.separator, rows, self._wanted)
                self._headings = Headings.under(with_qualifiers(header, rows), self._headings)
                if new := set(header.passed_titles()) - set(first.passed_titles()):
                    warn(f"line {number}: the first header lacks {min(new)}, which is left out")
            self._is_in_other_table = False
            return True
        return False

    def _begin_other_table(self, number: int, *, is_set_off: bool) -> None:
        if not is_set_off:
            raise InputError("another table begins here, which lacks the columns, so reading stops")
        note(f"line {number} begins another table, which lacks the columns and is skipped")
        self._is_in_other_table = True

    def _add_prose(self, text: str, number: int) -> None:
        self._prose_count += 1
        if self._prose_count <= MOST_SAMPLE_LINES:
            self._prose[number] = uncommented(plain(text[:500]))

    def _doubt_prose(self) -> None:
        for number, text in self._prose.items():
            if advice := next(declarations_wanted(text, self._headings, self._wanted), None):
                warn(f'line {number} is prose, which is not applied: "{advice}" would be')
        self._prose = {}

    def _add_row(self, row: SplitRow) -> None:
        if self._is_in_other_table:
            return
        self._meet_row()
        headings, rows = self._runs[-1] if self._runs else (None, [])
        if headings is self._headings and isinstance(rows, list):
            rows.append(row)
        else:
            self._runs.append((self._headings, [row]))

    def _meet_row(self) -> None:
        if self._headings.unused_units:
            self._headings = self._headings._replace(unused_units={})
        self._of_last_row = self._headings
        self._doubt_prose()

    def _end(self) -> None:
        """What is declared under the last row holds for none, which cannot be meant."""
        before, after = self._of_last_row, self._headings
        if before is None:
            raise FileError("the table has no rows", self._stream.name)
        if not self._is_in_other_table:
            self._doubt_prose()
            if not after.has_units_of(before):
                raise FileError(
                    f"this line states {_UNDER_THE_ROWS}", self._stream.name, after.line
                )
            if after.place() != before.place():
                line = self._stated_on
                warn(f"line {line} is under the rows, and is not applied: put it above them")

    def _look_under_the_rows(self) -> None:
        """Refuse now what the end of a long table would, so that no row is given in wrong units."""
        header, after = self._headings.header, self._headings
        for text in reversed(self._stream.last_lines()):
            if header.has_numbers(header.split(text) or []):
                break
            with suppress(InputError):
                after = after.after(text, after.line + 1, at_top=False) or after
        if not after.has_units_of(self._headings):
            raise FileError(f"the last lines state {_UNDER_THE_ROWS}", self._stream.name)

    def _flush(self) -> Iterator[Block]:
        runs, self._runs = self._runs, []
        for headings, rows in runs:
            even = rows_of(rows, headings.header.width) if isinstance(rows, list) else rows
            try:
                yield from self._maker.blocks(even, headings)
            except InputError as error:
                raise FileError(str(error), self._stream.name, headings.line) from None
