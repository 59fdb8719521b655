"""Columns whose cells say, row by row, how another column is meant.

The cells tell what such a column is: all hemispheres, all units, all zones. It is applied if its
title or its place also tells which column it is for, and else it gets a warning.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from legacy_tools.core.errors import InputError
from legacy_tools.formats.centers import center_if_named
from legacy_tools.formats.frame_names import frame_if_named
from legacy_tools.formats.time_zones import PLACES, is_zone_or_scale

from .cells import is_missing, is_numeric, is_unit
from .columns import Column, columns_called
from .declarations import NAMES, Declared, declared_as, time_declared, unit_for, unknown_center
from .header import Header, Qualifier
from .time_columns import TimeColumn
from .titles import words_of

_ZONE_TITLE = rf"({NAMES['time_scale']}|offset (from |to )?(utc|gmt))( h\w*)?"
_UNIT_WORD = r"\b(units?|uom)\b"


def with_qualifiers(header: Header, rows: Sequence[Sequence[str]]) -> Header:
    """The header with its qualifying columns, which are judged by the first rows."""
    if not header.others:
        return header
    whole_rows = [row for row in rows if header.is_row(row) and len(row) >= header.width]
    found: dict[tuple[object, ...], Qualifier] = {}
    doubts, time_doubts = [], []
    # Of two alike the later counts, and in our own output `output_frame` is that of the numbers.
    for position in header.others:
        column = _OtherColumn(header, position, whole_rows)
        doubt = f'the column "{column.name}" is not applied: if it bears on another,'
        if qualifier := column.setting() or column.hemispheres() or column.units():
            found[qualifier.kind, tuple(qualifier.columns)] = qualifier
        elif column.title.startswith("input ") or not column.cells:
            continue
        elif advice := column.advice_on_numbers():
            doubts.append(f"{doubt} {advice}")
        elif header.time and (advice := column.advice_on_time(header.time)):
            time_doubts.append(f"{doubt} {advice}")
    return replace(header, qualifiers=[*found.values()], doubts=doubts, time_doubts=time_doubts)


def declared_by(qualifier: Qualifier, cell: str) -> Declared:
    """What a cell of a qualifying column declares. An empty or an error cell is refused."""
    kind, title = qualifier.kind, qualifier.title
    if not words_of(cell) or is_missing(cell):
        raise InputError(f"{title}: the cell holds {cell or 'nothing'}, and each row needs its own")
    if kind == "time_scale":
        return time_declared(cell, title) or Declared(time_scale=cell)
    if kind == "hemisphere":
        (column,) = qualifier.columns
        if not (sign := column.sign_of(cell)):
            raise InputError(
                f'{title}: "{cell[:40]}" is not {" or ".join(column.field.hemispheres)}'
            )
        return Declared(signs={column.key: sign})
    found = declared_as(kind, cell, qualifier.columns)
    return found or (unknown_center(cell) if kind == "center" else Declared())


class _OtherColumn:
    """A column that is not wanted for its own sake, with the distinct cells of its first rows."""

    def __init__(self, header: Header, position: int, rows: Sequence[Sequence[str]]) -> None:
        self._header, self._position = header, position
        self.name = header.titles[position] or f"column_{position + 1}"
        self.title = " ".join(words_of(header.titles[position])).lower()
        self.cells = {row[position].strip() for row in rows if not is_missing(row[position])} - {""}
        words = self.title.split()
        self._named = [each for word in words for each in columns_called(word, header.columns)]
        held = {each.position: each.held for each in header.numbers}
        self._before = [held[k] for k in takewhile(held.__contains__, range(position - 1, -1, -1))]
        self._follows_other_numbers = position - 1 in header.others and any(
            is_numeric(row[position - 1]) for row in rows
        )

    def _as(self, kind: str, columns: Sequence[Column] = ()) -> Qualifier:
        return Qualifier(kind, self._position, self.name, columns)

    def setting(self) -> Qualifier | None:
        """A column of frames, centres or time scales, which its title names."""
        for kind in ("frame", "center"):
            if re.fullmatch(f"(output )*({NAMES[kind]})", self.title):
                return self._as(kind)
        time, titles = self._header.time, self._header.titles
        is_component = self.title == "tz" and "ty" in map(str.lower, titles)
        is_titled = bool(re.fullmatch(_ZONE_TITLE, self.title))
        is_titled = is_titled or (self.title in ("zone", "offset", "scale") and self._are_zones())
        if time and time.clock.scale in ("", "LOCAL") and is_titled and not is_component:
            return self._as("time_scale")
        return None

    def _are_zones(self) -> bool:
        return all(is_zone_or_scale(cell) and not is_numeric(cell) for cell in self.cells or [""])

    def hemispheres(self) -> Qualifier | None:
        """A column of N and S, or of E and W, that names its angle or follows it."""
        is_titled = re.search(r"hem|\b(n ?s|e ?w)\b", self.title)
        for column in self._angles_that_fit():
            if is_titled or column in (*self._named, *self._before[:1]):
                return self._as("hemisphere", [column])
        return None

    def _angles_that_fit(self) -> list[Column]:
        columns = self._header.columns if self.cells else []
        return [column for column in columns if all(map(column.sign_of, self.cells))]

    def units(self) -> Qualifier | None:
        """A column of units: for those that it names, for all, or for those right before it."""
        has_units = any(is_unit(cell) or cell == "SI" for cell in self.cells)
        if not (self.title == "units" or (has_units and re.search(f"{_UNIT_WORD}|^$", self.title))):
            return None
        columns = self._named
        if re.fullmatch(f"((state )?{_UNIT_WORD})?", self.title):
            is_only = self._header.titles.count(self._header.titles[self._position]) == 1
            is_for_all = is_only and (self.title == "units" or not self._follows_other_numbers)
            columns = self._header.columns if is_for_all else self._before
        return self._as("units", columns) if columns else None

    def advice_on_numbers(self) -> str | None:
        """What to do with cells that would change a row's numbers under another title."""
        header, cells, is_free = self._header, self.cells, not self._follows_other_numbers
        for column in self._angles_that_fit():
            if is_free and any(column.sign_of(cell) < 0 for cell in cells):
                return f'give it the title "{column.name} hemisphere"'
        are_codes = all(re.fullmatch("(?!FT|KM)[A-Z].", cell) for cell in cells)  # such as AU
        for each in header.numbers:
            found = {unit_for(each.held, cell) for cell in cells}
            are_others = all(found) and found != {each.held.field.unit}
            if is_free and are_others and not (are_codes or each.title.unit):
                return f'give it the title "{each.held.name} unit"'
        if self._before[:1] == self._named != [] and re.search(r"\b(arc)?min", self.title):
            return "write the parts in one cell, as in 28:30:15"
        if {"rx", "rla", "raan"} & {column.name for column in header.columns}:
            frames, centers = [*map(frame_if_named, cells)], [*map(center_if_named, cells)]
            if all(frames) and any(each and each.axes not in (None, "j2000") for each in frames):
                return 'give it the title "frame"'
            if self.title in ("origin", "body") and any(c and not c.is_earth for c in centers):
                return 'give it the title "center"'
        return None

    def advice_on_time(self, time: TimeColumn) -> str | None:
        """What to do with cells that look like times of day beside a bare date, or like zones."""
        cells, is_beside = self.cells, self._position == time.position + 1
        are_hours = all(re.fullmatch(r"([01]?\d|2[0-4])([.,]\d*)?", cell) for cell in cells)
        is_titled = re.match(r"(h|hh\w*|h(ou)?rs?|sec\w*|sod|tod|t|time|utc?)\b", self.title)
        are_clocks = all(re.match(r"\d\d?:\d\d", cell) for cell in cells)
        if time.is_bare_date and (are_clocks or is_titled or (are_hours and is_beside)):
            return 'write it as 12:30:00, and give it the title "time"'
        are_offsets = all(re.fullmatch(r"[-+]\d\d?(\.(5|75))?", cell) for cell in cells)
        is_titled = re.search(r"offset|\b(dst|zone|tz\w*|gmt|utc)\b", self.title)
        are_places = all(re.match(PLACES, cell) for cell in cells)
        are_zones = are_places or (self._are_zones() and cells - {"UTC", "Z", "GPS"})
        is_likely = are_zones or sum(map(bool, (are_offsets, is_beside, is_titled))) >= 2
        return 'give it the title "time zone"' if is_likely and not time.clock.scale else None
