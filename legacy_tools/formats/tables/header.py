"""A table's header: which cell of a row holds what."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from legacy_tools.core.errors import InputError
from legacy_tools.formats.centers import Center
from legacy_tools.formats.frame_names import NamedFrame
from legacy_tools.formats.units import Unit

from .columns import Column, Wanted
from .times import Clock, is_readable
from .titles import Title, clock_for, title_for, words_of

_SETTING_TITLES = {
    "frame": r"(ref(erence)? ?)?frame|coord(inate)? ?sys(tem)?",
    "center": r"cent(er|re)( name| body)?|central ?body",
    "time_scale": r"time ?(system|scale|zone)|tz",
    "units": r"((pos(ition)?|vel(ocity)?|dist(ance)?|length|speed|angle|state|[rv]) ?)?units?",
}
"""The titles of columns whose cells say, row by row, how the numbers are meant."""


class NumberColumn(NamedTuple):
    """Where a wanted column is. `held` is that column, or the substitute that stands for it."""

    wanted: Column
    held: Column
    position: int
    unit: Unit | None = None


class TimeColumn(NamedTuple):
    """Where the time is: in one cell, or in two if the date and the time of day are apart."""

    positions: tuple[int, ...]
    clock: Clock


@dataclass
class Header:
    """The positions of a table's columns, counted from 0, and what their titles state."""

    titles: Sequence[str]
    line: int
    numbers: list[NumberColumn]
    texts: dict[str, int] = field(default_factory=dict)
    time: TimeColumn | None = None
    passed: list[int] = field(default_factory=list)
    settings: list[tuple[str, int]] = field(default_factory=list)
    frame: NamedFrame | None = None
    center: Center | None = None

    def __post_init__(self) -> None:
        self.needed = [each.position for each in self.numbers if each.wanted.required]
        self.needed = self.needed or [*self.texts.values()]
        self.needed = self.needed or [*(self.time.positions if self.time else ())]
        self.width = max([*self.needed, *self.passed]) + 1

    def passed_titles(self) -> list[str]:
        """The titles of the columns that pass through. One without a title gets its number."""
        return [self.titles[position] or f"column_{position + 1}" for position in self.passed]


def lacking(titles: Sequence[str], wanted: Wanted) -> list[str]:
    """The names of the needed columns that no title names. A time is needed if nothing else is."""
    names = [column.name for column in wanted.required_columns if not _candidates(column, titles)]
    names += [key for key in wanted.texts if _text_position(key, titles) is None]
    if not (wanted.required_columns or wanted.texts or any(map(clock_for, titles))):
        names.append("utc")
    return names


def headerless(wanted: Wanted, line: int) -> Header:
    """The header of a table that has just the required columns, in their order."""
    columns = wanted.required_columns
    numbers = [NumberColumn(column, column, position) for position, column in enumerate(columns)]
    return Header([column.name for column in columns], line, numbers)


def header_of(
    titles: Sequence[str], line: int, rows: Sequence[Sequence[str]], wanted: Wanted
) -> Header:
    """The header whose titles lack nothing. `rows` are the first of those below it."""
    found = [each for column in wanted.columns if (each := _find(column, titles))]
    numbers = [column for column, _ in found]
    texts = {key: p for key in wanted.texts if (p := _text_position(key, titles)) is not None}
    taken = {*texts.values(), *(each.position for each in numbers if each.wanted.required)}
    others = [position for position in range(len(titles)) if position not in taken]
    passed = [p for p in others if titles[p] or any(p < len(row) and row[p] for row in rows)]
    settings = [
        (setting, position)
        for position in others
        for setting, pattern in _SETTING_TITLES.items()
        if re.fullmatch(f"(output )*({pattern})", " ".join(words_of(titles[position])).lower())
    ]
    if "ty" in map(str.lower, titles):  # then `tz` is a component of a vector, and no time zone
        settings = [each for each in settings if titles[each[1]].lower() != "tz"]
    # In our own output, `output_frame` is that of the numbers, and `frame` the source's.
    settings.sort(key=lambda each: -titles[each[1]].count("output"))
    time = None if wanted.times == "ignored" else _time_column(titles, others, rows, wanted)
    frame, center = _common_frame([title for column, title in found if column.wanted.required])
    return Header(titles, line, numbers, texts, time, passed, settings, frame, center)


def _candidates(column: Column, titles: Sequence[str]) -> list[tuple[NumberColumn, Title]]:
    """The titles that name a column, or else its substitute, with the best first."""
    found = [
        (NumberColumn(column, held, position, title.unit), title)
        for held in ([column, column.substitute.column] if column.substitute else [column])
        for position, text in enumerate(titles)
        if (title := title_for(held, text))
    ]
    return sorted(found, key=_rank)


def _rank(candidate: tuple[NumberColumn, Title]) -> tuple[int, ...]:
    column, title = candidate
    return bool(title.unknown), column.held is not column.wanted, *title.rank


def _find(column: Column, titles: Sequence[str]) -> tuple[NumberColumn, Title] | None:
    """Of `rx_km` and `rx_sigma`, the first is the column. Of `rx_km` and `rx_m`, neither is."""
    candidates = _candidates(column, titles)
    if not candidates or (candidates[0][1].unknown and not column.required):
        return None
    best, title = candidates[0]
    if title.unknown:
        raise InputError(f'{column.name}: the unit "{title.unknown}" is not known')
    if len(candidates) > 1 and _rank(candidates[1]) == _rank(candidates[0]):
        both = f'"{titles[best.position]}" and "{titles[candidates[1][0].position]}"'
        raise InputError(f"{column.name}: two columns have this name, {both}: keep one")
    return best, title


def _text_position(key: str, titles: Sequence[str]) -> int | None:
    """A column of text is named by its key, such as `tle_line1`, or by the key's last part."""
    names = (key.replace("_", ""), key.rpartition("_")[2])
    bare_titles = ["".join(words_of(title)).lower() for title in titles]
    return next((bare_titles.index(name) for name in names if name in bare_titles), None)


def _common_frame(titles: Sequence[Title]) -> tuple[NamedFrame | None, Center | None]:
    frames = {title.frame.axes or title.frame.name: title.frame for title in titles if title.frame}
    centers = {title.center for title in titles if title.center}
    for named in (list(frames.values()), list(centers)):
        if len(named) > 1:
            names = " and ".join(sorted(each.name for each in named))
            raise InputError(f"the columns are in different frames: {names}")
    return next(iter(frames.values()), None), next(iter(centers), None)


def _time_column(
    titles: Sequence[str], positions: Sequence[int], rows: Sequence[Sequence[str]], wanted: Wanted
) -> TimeColumn | None:
    """The best of the columns that are titled as times and, if any does, hold one at the top."""
    clocks = {position: clock for position in positions if (clock := clock_for(titles[position]))}
    top = [row for row in rows if len(row) > max(clocks, default=0)][:3]
    columns = [TimeColumn((position,), clock) for position, clock in clocks.items()]
    for column in columns[:]:
        (position,) = column.positions
        if any(re.match(r"\s*\d\d?:\d\d", row[position]) for row in top):  # a time of day
            columns = [_with_time_of_day(each, column, top) for each in columns if each != column]

    def holds_a_time(column: TimeColumn) -> bool:
        return any(is_readable(time_text(row, column), column.clock) for row in top)

    def rank(column: TimeColumn) -> tuple[bool, ...]:
        scale = column.clock.scale.lower()
        is_count = column.clock.notation != "calendar"
        return scale != wanted.preferred_scale, scale != "utc", not scale, is_count

    readable = [column for column in columns if holds_a_time(column)]
    likely = [column for column in columns if column.clock.scale or wanted.times == "required"]
    return min(readable or likely, key=rank, default=None)


def _with_time_of_day(
    date: TimeColumn, time_of_day: TimeColumn, rows: Sequence[Sequence[str]]
) -> TimeColumn:
    """A column of dates with that of the times of day. One that has its own times is kept."""
    if date.clock.notation != "calendar" or any(":" in time_text(row, date) for row in rows):
        return date
    clock = time_of_day.clock if time_of_day.clock.scale else date.clock
    return TimeColumn(date.positions + time_of_day.positions, clock)


def time_text(row: Sequence[str], column: TimeColumn) -> str:
    """The time in a row, as one text."""
    return " ".join(row[position].strip() for position in column.positions)
