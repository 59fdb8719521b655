"""Tables as people and programs write them, streamed in blocks of rows.

Most batches of lines hold plain rows only, and are split all at once. Any other batch is gone
through line by line, for its comments, further headers, rows of units, quotes and broken rows.
"""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise, repeat, takewhile
from typing import NamedTuple, Protocol

from legacy_tools.core.errors import InputError, note, warn
from legacy_tools.formats.stream import Stream
from legacy_tools.formats.text import FileError, encoding_of, is_foreign, require_text

from . import cells
from .block import BLOCK_ROWS, Block, SourceRows
from .cells import BLANKS, filled, is_comment, split_row, uncommented
from .columns import MU_COLUMN, Wanted
from .conventions import Headings, UnitError
from .header import header_of
from .numbers import parsed_columns
from .rows import BlockMaker, Rows, descriptions, rows_of, unique_titles
from .start import MOST_SAMPLE_LINES, Layout, find_start, headers_in, sample_of
from .statements import (
    Statement,
    center_spoken_of,
    frame_spoken_of,
    says_west_is_positive,
    statement_in,
)

_MOST_LINES_IN_A_CELL = 100
_UNDER_THE_ROWS = "under the rows: put them after each column's name"
_ODD_LINE_START = re.compile(r"\n[ \t]*[#%/]")


class Lines(Protocol):
    """The text of a table: a file, or a sheet of a workbook."""

    name: str

    def first_lines(self, count: int) -> list[str]: ...

    def line_batches(self) -> Iterator[list[str]]: ...


def read(stream: Stream, wanted: Wanted) -> SourceRows:
    """The rows of a table in a text file."""
    reading = read_lines(stream, wanted, stream.last_lines())
    start = stream.start()[:8192]

    def blocks() -> Iterator[Block]:
        if reading.passed_names and encoding_of(start[:512]) == "utf-8-sig" and is_foreign(start):
            warn("the table's text is read as Windows-1252, and looks garbled: save it as UTF-8")
        yield from reading.blocks

    return reading._replace(blocks=blocks())


def read_lines(lines: Lines, wanted: Wanted, last_lines: Sequence[str] = ()) -> SourceRows:
    """The rows of a table. Its header is found at once, and its rows as they are asked for.

    With its `last_lines`, a long table that states its units there is refused before any row.
    """
    sample = sample_of(lines.first_lines(MOST_SAMPLE_LINES))
    require_text("".join(sample), lines.name)
    start = find_start(lines.name, sample, wanted)
    header = start.header
    return SourceRows(
        _Table(lines, start, wanted, last_lines).blocks(),
        unique_titles(header),
        descriptions(start, sample),
        header.titles[header.time.positions[0]] if header.time else None,
    )


def _long_batches(lines: Lines) -> Iterator[list[str]]:
    """The batches, with a short one joined to the one before, so that a small table is one."""
    held: list[str] = []
    for batch in lines.line_batches():
        if min(len(held), len(batch)) >= _MOST_LINES_IN_A_CELL or len(held) > 2 * BLOCK_ROWS:
            yield held
            held = []
        held += batch
    yield held


class _Run(NamedTuple):
    """Rows that were split one by one, all under the same headings."""

    headings: Headings
    lines: list[int]
    rows: list[list[str]]
    errors: dict[int, str]


class _Table:
    """Goes through a table once, and keeps track of what its headings have stated."""

    def __init__(
        self, lines: Lines, start: Layout, wanted: Wanted, last_lines: Sequence[str]
    ) -> None:
        self._lines, self._start, self._wanted = lines, start, wanted
        self._last_lines = last_lines
        self._headings = Headings(start.header)
        self._maker = BlockMaker(start, wanted)
        self._runs: list[_Run] = []
        self._headings_changed = False
        self._last_row_line = 0
        self._read_up_to = 0
        self._titles: dict[int, str] = {}
        self._before_footer: Headings | None = None
        self._footer_line = 0

    def blocks(self) -> Iterator[Block]:
        """The rows that hold anything, in order. A table with none is refused."""
        number = 1
        try:
            for batch, following in pairwise(chain(_long_batches(self._lines), [[]])):
                yield from self._flush()
                yield from self._read_batch(batch, following, number)
                number += len(batch)
            yield from self._finish()
        except UnitError as error:
            raise FileError(str(error), self._lines.name, error.line) from None

    def _finish(self) -> Iterator[Block]:
        if self._before_footer and self._last_row_line:
            before, line = self._before_footer, self._footer_line
            if not self._headings.has_units_of(before):
                raise UnitError(f"this line states units {_UNDER_THE_ROWS}", line)
            if not self._headings.has_place_of(before):
                warn(f"line {line} is under the rows, and is not applied: put it above them")
        yield from self._flush()
        if not self._last_row_line:
            raise FileError("the table has no rows", self._lines.name)

    def _read_batch(self, batch: list[str], following: list[str], number: int) -> Iterator[Block]:
        """`number` is that of the batch's first line. A quoted cell may run on into `following`."""
        top = min(max(self._start.first_row_line - number, 0), len(batch))
        for index in range(top):
            self._take_top_line(batch[index], number + index)
        if number + top == self._start.first_row_line and top < len(batch):
            self._doubt_titles()
            if following:
                self._look_under_the_rows()
        if self._read_up_to < number + top and (columns := self._plain_columns(batch[top:])):
            lines = range(number + top, number + len(batch))
            self._rows_reach(lines[-1])
            yield from self._flush()
            yield from self._maker.blocks(Rows(lines, columns, {}), self._headings)
            return
        text = batch + following[:_MOST_LINES_IN_A_CELL]
        for index in range(top, len(batch)):
            if number + index > self._read_up_to:
                yield from self._take_line(text, index, number + index)

    def _plain_columns(self, lines: list[str]) -> list[Sequence[str]] | None:
        """The cells of each column, if every line is a plain row."""
        separator, header = self._start.separator, self._headings.header
        text = "\n" + "\n".join(lines)
        has_marks = any(mark in text for mark in "#%/") and _ODD_LINE_START.search(text)
        if not lines or '"' in text or has_marks:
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
        if not cells.all_start_as_numbers(columns[header.needed[0]]):
            return None
        for position in header.passed:
            columns[position] = [cell.lstrip(" ") for cell in columns[position]]
        return columns

    def _take_top_line(self, line: str, number: int) -> None:
        """A line above the first row: a title, a comment, the header or a row of units."""
        header = self._headings.header
        if number == header.line:
            return
        row = self._split(uncommented(line)) or []
        if self._is_whole_row(row):
            tell = note if is_comment(line) else warn
            tell(f"line {number} looks like a row, but is a comment or above the header: skipped")
        elif number > header.line and self._is_row_of_units(row, line):
            self._headings.take_row_of_units(row, number)
        else:
            statement = self._statement(line, number)
            self._headings.take_statement(statement)
            self._titles[number] = line
            is_heading = statement.says_anything or self._is_ornament(line)
            if number > header.line and filled(row) and not is_heading:
                self._add_row(row, number)

    def _statement(self, line: str, number: int) -> Statement:
        has_altitudes = any("alt" in each.held.key for each in self._headings.header.numbers)
        return statement_in(uncommented(line), number, has_altitudes)

    def _doubt_titles(self) -> None:
        """Prose that speaks of another frame or centre is not applied, but the user should know."""
        names = {each.name for each in self._wanted.columns if not each.earth_fixed}
        for number, line in self._titles.items():
            if "east_longitude" in names and says_west_is_positive(line):
                cause = 'longitudes are read as east: for west, write "W" after each'
                warn(f"line {number} speaks of west, but {cause}")
        if not names & {"rx", "rla"}:
            return
        stated = self._headings.stated()
        if MU_COLUMN not in self._wanted.columns:  # the GM is given, or is not needed
            stated.add("center")
        for number, line in self._titles.items():
            for key, name in (("frame", frame_spoken_of(line)), ("center", center_spoken_of(line))):
                if name and key not in stated:
                    advice = f'"# {key}: {name}" would'
                    warn(f'line {number} speaks of "{name}", which is not applied: {advice}')

    def _look_under_the_rows(self) -> None:
        """Refuse now what the end of a long table would, so that no row is given in wrong units."""
        split = [
            (line, self._split(uncommented(line)) or []) for line in reversed(self._last_lines)
        ]
        footer = list(takewhile(lambda each: not self._has_numbers(each[1]), split))
        if any(any(headers_in(line, self._wanted)) for line, _ in footer):
            return
        after, number = self._headings.frozen(), self._start.first_row_line
        after.rows_were_read(number)
        for line, row in footer:
            if after.holds_units(row) and not is_comment(line):
                after.take_row_of_units(row, number + 1)
            else:
                after.take_statement(self._statement(line, number + 1))
        if not after.has_units_of(self._headings):
            raise FileError(f"the last lines state units {_UNDER_THE_ROWS}", self._lines.name)

    def _is_row_of_units(self, row: list[str], line: str) -> bool:
        is_remark = is_comment(line) and len(row) < self._headings.header.width
        return not is_remark and self._headings.holds_units(row)

    def _take_line(self, text: Sequence[str], index: int, number: int) -> Iterator[Block]:
        line = text[index]
        hidden = self._start.has_comments and is_comment(line)
        row = self._split(uncommented(line) if hidden else line)
        if row is None and not hidden:
            row, extra_lines = self._row_over_lines(text[index : index + _MOST_LINES_IN_A_CELL])
            self._read_up_to = number + extra_lines
        if row is None and not hidden:
            loose = line.split(self._start.separator)
            self._add_row(loose, number, "a quote is open or misplaced")
        elif row is not None and self._has_numbers(row):
            if not hidden:
                self._add_row(row, number)
            elif self._is_whole_row(row):
                note("rows that begin with #, % or // are comments, and are skipped")
            else:
                yield from self._take_text([], line, number)
        elif row is None or filled(row):
            yield from self._take_text(row or [], line, number)

    def _take_text(self, row: list[str], line: str, number: int) -> Iterator[Block]:
        """A line among the rows that has no numbers where they belong."""
        header = self._headings.header
        for _, titles in headers_in(line, self._wanted):
            if not is_comment(line) or len(filled(titles)) == len(filled(header.titles)):
                self._take_header(titles, number)
                return
        if self._is_row_of_units(row, line):
            self._change_headings(number)
            self._headings.take_row_of_units(row, number)
            return
        if not is_comment(line) and self._is_other_header(row):
            yield from self._flush()
            cause = "another table begins here, which lacks the columns, so reading stops"
            raise FileError(cause, self._lines.name, number)
        is_prose = is_comment(line) or len(row) != header.width or len(filled(row)) <= 2
        statement = self._statement(line if is_prose else "", number)
        if statement.says_anything:
            self._change_headings(number)
            self._headings.take_statement(statement)
        elif not self._is_ornament(line):
            self._add_row(row, number)

    def _change_headings(self, number: int) -> None:
        """Line `number` is about to state something. If no row follows, it is part of a footer."""
        self._headings_changed = True
        if self._before_footer is None:
            self._before_footer, self._footer_line = self._headings.frozen(), number

    def _take_header(self, titles: list[str], number: int) -> None:
        first, self._before_footer = self._start.header, None
        if titles == list(self._headings.header.titles):
            return
        # With no rows to judge by, only a time that is required is looked for.
        wanted = self._wanted._replace(times="required") if first.time else self._wanted
        try:
            header = header_of(titles, number, [], wanted)
        except InputError as error:
            raise FileError(str(error), self._lines.name, number) from None
        if new := [title for title in unique_titles(header) if title not in unique_titles(first)]:
            warn(f"line {number}: columns that the first header lacks are left out: {new[0]}")
        self._headings_changed = True
        self._headings.take_header(header)

    def _row_over_lines(self, lines: Sequence[str]) -> tuple[list[str] | None, int]:
        """The row whose quoted cell holds line ends, and how many more lines it takes.

        A stray quote must not swallow the rows below it, so the cell may hold no row of its own.
        """

        def is_a_row(line: str) -> bool:
            return self._is_whole_row(line.split(self._start.separator))

        separator = self._start.separator
        ended_lines = (line + "\n" for line in lines)
        reader = csv.reader(ended_lines, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            row = next(reader)
        except csv.Error:
            return None, 0
        first, *inner, last = lines[: reader.line_num]
        swallows = any(map(is_a_row, inner)) or (is_a_row(first) and is_a_row(last))
        if swallows or len(row) < self._headings.header.width:
            return None, 0
        return row, reader.line_num - 1

    def _split(self, line: str) -> list[str] | None:
        return split_row(line, self._start.separator, self._headings.header.width)

    def _needed_cells(self, row: Sequence[str]) -> list[str]:
        return [row[position] for position in self._headings.header.needed if position < len(row)]

    def _has_numbers(self, row: Sequence[str]) -> bool:
        """Whether a line is meant as a row, though it may be a broken one."""
        count = sum(map(cells.starts_as_number, self._needed_cells(row)))
        return count >= (1 if len(row) == self._headings.header.width else 2)

    def _is_whole_row(self, row: Sequence[str]) -> bool:
        needed = self._needed_cells(row)
        is_wide = len(row) >= self._headings.header.width
        return is_wide and all(cells.starts_as_number(cell.strip('"')) for cell in needed)

    def _is_other_header(self, row: Sequence[str]) -> bool:
        """Whether the cells that should hold numbers all hold different words."""
        words = {cell for cell in self._needed_cells(row) if re.match(r"\W*[^\W\d]", cell)}
        is_prose = self._start.separator == BLANKS and len(row) != self._headings.header.width
        return len(words) == len(self._headings.header.needed) > 1 and not is_prose

    def _is_ornament(self, line: str) -> bool:
        """Whether a line is a comment, a rule of dashes or the like, or Markdown's code fence."""
        is_rule = re.fullmatch(r"[-=_*+:|,;\s]*", line) and re.search(r"[-=_*]{3}", line)
        is_dashes_for_units = not self._last_row_line and set(filled(self._split(line) or [])) == {
            "-"
        }
        return is_comment(line) or bool(is_rule) or is_dashes_for_units or line.startswith("```")

    def _add_row(self, row: list[str], number: int, error: str = "") -> None:
        if self._headings_changed or not self._runs:
            self._runs.append(_Run(self._headings.frozen(), [], [], {}))
            self._headings_changed = False
        run = self._runs[-1]
        if error:
            run.errors[len(run.rows)] = error
        run.lines.append(number)
        run.rows.append(row)
        self._rows_reach(number)

    def _rows_reach(self, number: int) -> None:
        self._last_row_line, self._before_footer = number, None
        self._headings.rows_were_read(number)

    def _flush(self) -> Iterator[Block]:
        runs, self._runs = self._runs, []
        for run in runs:
            rows = rows_of(run.lines, run.rows, run.errors, run.headings.header.width)
            yield from self._maker.blocks(rows, run.headings)
