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
from legacy_tools.formats.time_zones import is_zone_or_scale

from .cells import is_missing, is_numeric, is_unit
from .columns import Column, columns_called
from .declarations import NAMES, Declared, declared_as, time_declared, unit_for, unknown_center
from .header import Header, Qualifier
from .titles import words_of

_ZONE_TITLE = rf"({NAMES['time_scale']}|offset (from |to )?(utc|gmt))( h\w*)?"
_UNIT_WORD = r"\b(units?|uom)\b"


def with_qualifiers(header: Header, rows: Sequence[Sequence[str]]) -> Header:
    """The header with its qualifying columns, which are judged by the first rows."""
    whole_rows = [row for row in rows if header.is_row(row) and len(row) >= header.width]
    found: dict[tuple[object, ...], Qualifier] = {}
    doubts = []
    # Of two alike the later counts, and in our own output `output_frame` is that of the numbers.
    for position in header.others:
        column = _OtherColumn(header, position, whole_rows)
        if qualifier := column.setting() or column.hemispheres() or column.units():
            found[qualifier.kind, tuple(qualifier.columns)] = qualifier
        elif title := column.title_that_would_apply():
            cause = f'the column "{header.titles[position]}" is not applied'
            doubts.append(f'{cause}: if it bears on the numbers, give it the title "{title}"')
    return replace(header, qualifiers=list(found.values()), doubts=doubts)


def declared_by(qualifier: Qualifier, cell: str) -> Declared:
    """What a cell of a qualifying column declares. An empty or an error cell is refused."""
    kind, title = qualifier.kind, qualifier.title
    if not cell or is_missing(cell):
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
    if found is None and kind == "center" and cell[0].isalpha():
        return unknown_center(cell)
    return found or Declared()


class _OtherColumn:
    """A column that is not wanted for its own sake, with the distinct cells of its first rows."""

    def __init__(self, header: Header, position: int, rows: Sequence[Sequence[str]]) -> None:
        self._header, self._position = header, position
        self._title = " ".join(words_of(header.titles[position])).lower()
        self._cells = {row[position].strip() for row in rows if not is_missing(row[position])} - {
            ""
        }
        words = self._title.split()
        self._named = [each for word in words for each in columns_called(word, header.columns)]
        held = {each.position: each.held for each in header.numbers}
        self._before = [held[k] for k in takewhile(held.__contains__, range(position - 1, -1, -1))]
        self._follows_other_numbers = position - 1 in header.others and any(
            is_numeric(row[position - 1]) for row in rows
        )

    def _as(self, kind: str, columns: Sequence[Column] = ()) -> Qualifier:
        title = self._header.titles[self._position] or f"column {self._position + 1}"
        return Qualifier(kind, self._position, title, columns)

    def setting(self) -> Qualifier | None:
        """A column of frames, centres or time scales, which its title names."""
        for kind in ("frame", "center"):
            if re.fullmatch(f"(output )*({NAMES[kind]})", self._title):
                return self._as(kind)
        time, titles = self._header.time, self._header.titles
        is_component = self._title == "tz" and "ty" in map(str.lower, titles)
        is_titled = bool(re.fullmatch(_ZONE_TITLE, self._title))
        is_titled = is_titled or (self._title in ("zone", "offset", "scale") and self._are_zones())
        if time and time.clock.scale in ("", "LOCAL") and is_titled and not is_component:
            return self._as("time_scale")
        return None

    def _are_zones(self) -> bool:
        return all(is_zone_or_scale(cell) and not is_numeric(cell) for cell in self._cells or [""])

    def hemispheres(self) -> Qualifier | None:
        """A column of N and S, or of E and W, that names its angle or follows it."""
        is_titled = re.search(r"hem|\b(n ?s|e ?w)\b", self._title)
        for column in self._angles_that_fit():
            if is_titled or column in (*self._named, *self._before[:1]):
                return self._as("hemisphere", [column])
        return None

    def _angles_that_fit(self) -> list[Column]:
        columns = self._header.columns if self._cells else []
        return [column for column in columns if all(map(column.sign_of, self._cells))]

    def units(self) -> Qualifier | None:
        """A column of units: for those that it names, for all, or for those right before it."""
        has_units = any(is_unit(cell) or cell == "SI" for cell in self._cells)
        if not (self._title == "units" or (has_units and re.search(_UNIT_WORD, self._title))):
            return None
        columns = self._named
        if re.fullmatch(f"(state )?{_UNIT_WORD}", self._title):
            is_only = self._header.titles.count(self._header.titles[self._position]) == 1
            is_for_all = is_only and (self._title == "units" or not self._follows_other_numbers)
            columns = self._header.columns if is_for_all else self._before
        return self._as("units", columns) if columns else None

    def title_that_would_apply(self) -> str | None:
        """For cells that would change a row's meaning under another title: that title."""
        header, title, cells = self._header, self._title, self._cells
        if not cells or title.startswith("input "):
            return None
        for column in self._angles_that_fit():
            if any(column.sign_of(cell) < 0 for cell in cells) and not self._follows_other_numbers:
                return f"{column.name} hemisphere"
        for each in header.numbers:
            found = [unit_for(each.held, cell) if cell.islower() else None for cell in cells]
            is_open = each.unit is None and not self._follows_other_numbers
            if is_open and all(found) and any(unit and unit.size != 1 for unit in found):
                return f"{each.held.name} unit"
        if {"rx", "rla", "raan"} & {column.name for column in header.columns}:
            frames, centers = [*map(frame_if_named, cells)], [*map(center_if_named, cells)]
            if all(frames) and any(frame and frame.axes not in (None, "j2000") for frame in frames):
                return "frame"
            if title in ("origin", "body") and any(each and not each.is_earth for each in centers):
                return "center"
        return self._title_for_time() if header.time else None

    def _title_for_time(self) -> str | None:
        time, title, cells = self._header.time, self._title, self._cells
        assert time
        is_beside = abs(self._position - time.position) == 1
        if time.is_bare_date and (
            all(re.match(r"\d\d?:\d\d", cell) for cell in cells)
            or re.match(r"(h|hh\w*|hours?|sec\w*|sod|tod|time|ut|utc)\b", title)
        ):
            return "time"
        is_offset = re.search(r"offset|\b(dst|zone)\b", title) and (is_beside or "utc" in title)
        is_other = is_offset or (self._are_zones() and cells - {"UTC", "Z", "GPS"})
        return "time zone" if is_other and not time.clock.scale else None
