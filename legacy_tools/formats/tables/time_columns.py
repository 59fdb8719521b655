"""Which of a table's columns hold its times: one, or a date with the time of day beside it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from .cells import filled, is_mostly_numbers
from .columns import Wanted
from .times import Clock, is_readable
from .titles import clock_for, words_of

_PARTS_OF_TIME = (r"h(h|rs?|ours?)?", r"m(m|in|inute)?s?", r"s(s|ec|econd)?s?")
_TIME_OF_DAY = r"(utc|time)?(clock|hms|hhmm(ss)?|hour|tod|timeofday)(time|utc)?"


class TimeColumn(NamedTuple):
    """Where the time is. Beside a date, `time_of_day` has a clock's column, or its parts'."""

    position: int
    clock: Clock
    time_of_day: tuple[int, ...] = ()
    is_bare_date: bool = False

    def texts(self, columns: Sequence[Sequence[str]]) -> Sequence[str]:
        """The time of each row, as one text."""
        if not self.time_of_day:
            return columns[self.position]
        rows = zip(*(columns[k] for k in (self.position, *self.time_of_day)), strict=True)
        return [f"{date.strip()} {_clock_text(parts)}" for date, *parts in rows]


def _clock_text(parts: Sequence[str]) -> str:
    return " ".join(parts).strip() if ":" in parts[0] else ", ".join([*parts, "0", "0"][:3])


def find_time_column(
    titles: Sequence[str], positions: Sequence[int], rows: Sequence[Sequence[str]], wanted: Wanted
) -> TimeColumn | None:
    """The best of the columns that are titled as times and, if any does, hold one at the top."""
    whole_rows = [row for row in rows[:20] if len(row) >= len(filled(titles))]
    top = ([*filter(is_mostly_numbers, whole_rows)] or whole_rows)[:3]
    cells = {k: [row[k] if k < len(row) else "" for row in top] for k in range(len(titles))}
    clocks = {position: clock for position in positions if (clock := clock_for(titles[position]))}
    time_of_day = _time_of_day({k: titles[k] for k in positions}, cells)
    columns = []
    for position, clock in clocks.items():
        is_date = clock.notation == "calendar" and all(map(_is_bare_date, filled(cells[position])))
        if is_date and time_of_day and position not in time_of_day:
            of_day = clocks.get(time_of_day[0], clock)
            columns.append(TimeColumn(position, of_day if of_day.scale else clock, time_of_day))
        elif position not in time_of_day:
            columns.append(TimeColumn(position, clock, is_bare_date=is_date))

    def rank(column: TimeColumn) -> tuple[bool, ...]:
        scale = column.clock.scale.lower()
        is_count = column.clock.notation != "calendar"
        return scale != wanted.preferred_scale, scale != "utc", not scale, is_count

    def holds_a_time(column: TimeColumn) -> bool:
        return any(is_readable(text, column.clock) for text in cells[column.position])

    likely = [column for column in columns if column.clock.scale or wanted.times == "required"]
    return min([*filter(holds_a_time, columns)] or likely, key=rank, default=None)


def _is_bare_date(cell: str) -> bool:
    return re.search(r":|\dT\d|^\d{7}([.,]\d*)?$", cell) is None


def _time_of_day(titles: dict[int, str], cells: dict[int, list[str]]) -> tuple[int, ...]:
    """The column that holds a clock's readings, or those of its hours, minutes and seconds."""
    for position, title in titles.items():
        is_titled = clock_for(title) or re.fullmatch(_TIME_OF_DAY, "".join(words_of(title)).lower())
        if is_titled and any(re.match(r"\s*\d\d?:\d\d", cell) for cell in cells[position]):
            halves = {cell.strip().upper() for cell in cells.get(position + 1, ())}
            return (position, position + 1) if halves & {"AM", "PM"} else (position,)
    for first in titles:
        names = [" ".join(words_of(titles.get(first + k, ""))).lower() for k in range(3)]
        names = [re.sub(r"^utc? | utc?$", "", name) for name in names]
        count = len([*takewhile(bool, map(re.fullmatch, _PARTS_OF_TIME, names))])
        if count > 1 or (count and names[0] in ("hh", "hr", "hour")):
            return tuple(range(first, first + count))
    return ()
