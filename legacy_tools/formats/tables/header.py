"""A table's header: which cell of a row holds what."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from legacy_tools.core.errors import InputError
from legacy_tools.formats.records import free_names

from . import cells
from .cells import BLANKS, filled, has_word, starts_as_number
from .columns import Column, Wanted
from .declarations import Declared
from .time_columns import TimeColumn, find_time_column
from .titles import Title, clock_for, title_for, words_of


class NumberColumn(NamedTuple):
    """Where a wanted column is. `held` is that column, or the substitute that stands for it."""

    wanted: Column
    held: Column
    position: int
    title: Title


class Qualifier(NamedTuple):
    """A column that states each row's `frame`, `center`, `time_scale`, `units` or `hemisphere`."""

    kind: str
    position: int
    title: str
    columns: Sequence[Column] = ()


@dataclass
class Header:
    """The positions of a table's columns, counted from 0, and what their titles state.

    `needed` are the positions that make a line a row, and `others` those that are no input. A
    table that has no header has its `line` at 0.
    """

    titles: Sequence[str]
    line: int
    separator: str
    numbers: list[NumberColumn]
    texts: dict[str, int] = field(default_factory=dict)
    time: TimeColumn | None = None
    passed: list[int] = field(default_factory=list)
    declared: Declared = field(default_factory=Declared)
    qualifiers: Sequence[Qualifier] = ()
    doubts: Sequence[str] = ()
    time_doubts: Sequence[str] = ()
    takes_any_row: bool = False
    form_of_dates: str = ""
    """That of the first row's first cell, if it is a date."""

    def __post_init__(self) -> None:
        of_time = [self.time.position, *self.time.time_of_day] if self.time else []
        of_numbers = [each.position for each in self.numbers]
        required = [each.position for each in self.numbers if each.wanted.required]
        self.needed = required or [*self.texts.values()] or of_time[:1] or of_numbers or self.passed
        self.others = [k for k in self.passed if k not in of_numbers and k not in of_time]
        self.columns = [each.held for each in self.numbers]
        self.width = max([*self.needed, *self.passed]) + 1

    def passed_titles(self) -> list[str]:
        """The titles that pass through, no two alike. A column without one gets its number."""
        return free_names([self.titles[k] or f"column_{k + 1}" for k in self.passed], [])

    def split(self, line: str) -> list[str] | None:
        """The cells of a line, or None if a quote is open or misplaced."""
        return cells.split_row(line, self.separator, self.width)

    def fits(self, row: Sequence[str]) -> bool:
        """Whether a line has a cell for each column, and nothing beyond them."""
        return len(row) >= self.width and not filled(row[self.width :])

    def has_numbers(self, row: Sequence[str]) -> bool:
        """Whether a line has numbers enough to be meant as a row, though a broken one."""
        needed = [row[position] for position in self.needed if position < len(row)]
        count = sum(starts_as_number(cell) or cells.is_missing(cell) for cell in needed)
        is_sentence = self.separator == BLANKS and cells.is_sentence(needed)
        if is_sentence or (len(self.needed) > 1 and len(row) < 5 and cells.form_of_date(row)):
            return False
        if self.fits(row):
            return 2 * count > len(needed)
        return count >= 2 and (count == len(self.needed) or cells.is_mostly_numbers(row))

    def is_row(self, row: Sequence[str]) -> bool:
        """Whether a line is a row, as it may be without numbers: `b,,,,failed` or `b,TBD,TBD`.

        Prose has words where the numbers belong, or is a label with a value or two after it, or
        is a date alone unlike those with which the rows begin.
        """
        if not self.has_numbers(row) and (form := cells.form_of_date(row)):
            return self.takes_any_row or form == self.form_of_dates
        if self.has_numbers(row) or not (self.fits(row) and filled(row)):
            return self.has_numbers(row)
        texts, needed = filled(row), [row[position].strip() for position in self.needed]
        if self.takes_any_row or self.separator == BLANKS:
            return self.takes_any_row
        if all(needed):
            return " " not in "".join(needed) and not cells.is_unit(needed[-1])
        has_gap = texts != [cell.strip() for cell in row[: len(texts)]]
        return not any(map(has_word, needed)) and (has_gap or not has_word(texts[0]))

    def is_caption(self, row: Sequence[str]) -> bool:
        """Whether a line that is no row is just a few words, which may head the rows below it."""
        if self.separator == BLANKS:
            return len(row) > 1 and (sum(map(starts_as_number, row)) < 2 or cells.is_sentence(row))
        return len(filled(row)) == 1 and " " in filled(row)[0]


def lacking(titles: Sequence[str], wanted: Wanted) -> list[str]:
    """The names of the needed columns that no title names. A time is needed if nothing else is."""
    names = [column.name for column in wanted.required_columns if not _candidates(column, titles)]
    names += [key for key in wanted.texts if _text_position(key, titles) is None]
    if wanted.any_title:
        is_named = {*map(_bare, titles)} & {*map(_bare, wanted.any_title)}
        if not (is_named or any(_find(column, titles) for column in wanted.columns)):
            names.append(wanted.any_title[0])
    elif not (wanted.required_columns or wanted.texts or any(map(clock_for, titles))):
        names.append("utc")
    return names


def headerless(wanted: Wanted, separator: str) -> Header:
    """The header of a table that has just the required columns, in their order."""
    columns = wanted.required_columns
    numbers = [NumberColumn(column, column, k, Title()) for k, column in enumerate(columns)]
    return Header([column.name for column in columns], 0, separator, numbers)


def header_of(
    titles: Sequence[str], line: int, separator: str, rows: Sequence[Sequence[str]], wanted: Wanted
) -> Header:
    """The header whose titles lack nothing. `rows` are the first of those below it."""
    numbers = [each for column in wanted.columns if (each := _find(column, titles))]
    texts = {key: p for key in wanted.texts if (p := _text_position(key, titles)) is not None}
    taken = {*texts.values(), *(each.position for each in numbers if each.wanted.required)}
    others = [position for position in range(len(titles)) if position not in taken]
    passed = [p for p in others if titles[p] or any(p < len(row) and row[p] for row in rows)]
    time = None if wanted.times == "ignored" else find_time_column(titles, others, rows, wanted)
    placed = [each.title for each in numbers if each.wanted.required or wanted.any_title]
    declared = _common_frame(placed)
    header = Header(titles, line, separator, numbers, texts, time, passed, declared)
    header.takes_any_row = bool(wanted.any_title)
    header.form_of_dates = cells.form_of_date(next(filter(header.has_numbers, rows), [])[:1])
    return header


def _candidates(column: Column, titles: Sequence[str]) -> list[NumberColumn]:
    """The titles that name a column, or else its substitute, with the best first."""
    found = [
        NumberColumn(column, held, position, title)
        for held in ([column, column.substitute.column] if column.substitute else [column])
        for position, text in enumerate(titles)
        if (title := title_for(held, text))
    ]
    return sorted(found, key=_rank)


def _rank(column: NumberColumn) -> tuple[int, ...]:
    return bool(column.title.unknown), column.held is not column.wanted, *column.title.rank


def _find(column: Column, titles: Sequence[str]) -> NumberColumn | None:
    """Of `rx_km` and `rx_sigma`, the first is the column. Of `rx_km` and `rx_m`, neither is."""
    candidates = iter(_candidates(column, titles))
    best, second = next(candidates, None), next(candidates, None)
    if best is None or (best.title.unknown and not column.required):
        return None
    if best.title.unknown:
        raise InputError(f'{column.name}: the unit "{best.title.unknown}" is not known')
    if second and _rank(second) == _rank(best):
        both = f'"{titles[best.position]}" and "{titles[second.position]}"'
        raise InputError(f"{column.name}: two columns have this name, {both}: keep one")
    return best


def _text_position(key: str, titles: Sequence[str]) -> int | None:
    """A column of text is named by its key, such as `tle_line1`, or by the key's last part."""
    names = (key.replace("_", ""), key.rpartition("_")[2])
    bare_titles = [_bare(title) for title in titles]
    return next((bare_titles.index(name) for name in names if name in bare_titles), None)


def _bare(title: str) -> str:
    return "".join(words_of(title)).lower()


def _common_frame(titles: Sequence[Title]) -> Declared:
    frames = {title.frame.axes or title.frame.name: title.frame for title in titles if title.frame}
    centers = {title.center for title in titles if title.center}
    for named in (list(frames.values()), list(centers)):
        if len(named) > 1:
            names = " and ".join(sorted(each.name for each in named))
            raise InputError(f"the columns are in different frames: {names}")
    return Declared(frame=next(iter(frames.values()), None), center=next(iter(centers), None))
