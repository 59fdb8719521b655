"""How the numbers of a table are meant: their units, frame, centre and time scale.

A column's own title or a row of units decides first, then a column of units, then the titles and
comments. Where these leave a doubt or contradict each other, no row is read.
"""

from __future__ import annotations

import copy
from collections.abc import Sequence
from typing import NamedTuple

from legacy_tools.core.errors import InputError
from legacy_tools.formats import units
from legacy_tools.formats.centers import EARTH, Center, center_if_named
from legacy_tools.formats.frame_names import J2000, NamedFrame
from legacy_tools.formats.time_zones import is_zone_or_scale
from legacy_tools.formats.units import Dimension, Unit, known_unit

from .cells import filled, is_unit, starts_as_number
from .header import Header, NumberColumn
from .statements import BUILT_ON_LENGTH, Statement, frame_statement, statement_in, zone_or_scale
from .titles import words_of

_NO_NUMBER = {"nan", "na", "inf", "null", "none"}
_MOST_STATEMENTS = 200
_ADVICE = "give each column's unit after its name"


class UnitError(InputError):
    """Units that are unknown or in doubt, with the line that states them."""

    def __init__(self, message: str, line: int) -> None:
        super().__init__(message)
        self.line = line


class Conventions(NamedTuple):
    """What holds for some rows. `units` has one for each of the header's columns of numbers.

    `stated_on` is the line of the title or comment that gave a unit, if one did.
    """

    units: tuple[Unit, ...]
    frame: NamedFrame | None = None
    center: Center | None = None
    time_scale: str = ""
    stated_on: int | None = None
    doubts: tuple[str, ...] = ()
    mu_km3_s2: float | None = None


class Headings:
    """All that has been stated above the present row."""

    def __init__(self, header: Header) -> None:
        self.header = header
        self._own_units = [column.unit for column in header.numbers]
        self._own_units_line = header.line
        self._statements: list[Statement] = []
        self._earlier_units: list[Statement] = []
        self._last_row_line = 0

    def frozen(self) -> Headings:
        """A copy that later statements do not change."""
        frozen = copy.copy(self)
        frozen._statements = list(self._statements)
        return frozen

    def rows_were_read(self, line: int) -> None:
        """What is stated after this line replaces what was stated before it."""
        self._last_row_line = line

    def take_statement(self, statement: Statement) -> None:
        """A title or a comment. Its units replace those of the same kind for earlier rows."""
        if not statement.says_anything:
            return
        kinds = {dimension in BUILT_ON_LENGTH for dimension in statement.units}
        for index, old in enumerate(self._statements):
            if old.line <= self._last_row_line and (kinds or statement.unclear):
                kept = {d: u for d, u in old.units.items() if (d in BUILT_ON_LENGTH) not in kinds}
                is_system = old.is_system and units.LENGTH in kept
                self._statements[index] = old._replace(units=kept, is_system=is_system)
        self._statements = [each for each in self._statements if each.says_anything]
        self._statements = [*self._statements[-_MOST_STATEMENTS:], statement]

    def take_header(self, header: Header) -> None:
        """A second header, which differs from the one before."""
        self._earlier_units = self._statements_of_own_units()
        self.header = header
        self._own_units = [column.unit for column in header.numbers]
        self._own_units_line = header.line

    def holds_units(self, cells: Sequence[str]) -> bool:
        """Whether a row holds the columns' units."""
        required = [column for column in self.header.numbers if column.wanted.required]
        return _is_row_of_units(_cells_of(required, cells), required, not self._last_row_line)

    def take_row_of_units(self, cells: Sequence[str], line: int) -> None:
        """A row of which `holds_units` is true."""
        columns = self.header.numbers
        texts = _cells_of(columns, cells)
        stated = [_unit_in_cell(*pair, line) for pair in zip(texts, columns, strict=True)]
        stated = _spread_over_merged_cells(stated, columns)
        self._own_units = [unit or c.unit for unit, c in zip(stated, columns, strict=True)]
        self._own_units_line = line
        self._earlier_units = []
        for position in self.header.time.positions if self.header.time else ():
            name = "".join(cells[position : position + 1]).strip(" ()[]")
            if is_zone_or_scale(name):
                self.take_statement(Statement(line, {}, time_scale=zone_or_scale(name)))

    def conventions(self, settings: Sequence[str] = (), line: int = 0) -> Conventions:
        """What holds for a row on `line`, which has these cells in its columns of settings."""
        of_row = [
            setting_stated(setting, self.header.titles[position], cell.strip(), line)
            for (setting, position), cell in zip(self.header.settings, settings, strict=False)
        ]
        column_units, stated_on = [], None
        for column, own in zip(self.header.numbers, self._own_units, strict=True):
            unit, statement = self._unit_of(column, own, of_row)
            column_units.append(unit)
            if statement and unit.size != 1:
                stated_on = statement.line
        latest_first = [*of_row, *reversed(self._statements)]
        frames = (each.frame for each in latest_first if each.frame)
        centers = (each.center for each in latest_first if each.center)
        return Conventions(
            tuple(column_units),
            self.header.frame or next(frames, None),
            self.header.center or next(centers, None),
            next((each.time_scale for each in latest_first if each.time_scale), ""),
            stated_on,
            tuple(each.doubt for each in latest_first if each.doubt),
            next((each.mu_km3_s2 for each in latest_first if each.mu_km3_s2), None),
        )

    def stated(self) -> set[str]:
        """Which of `frame` and `center` are stated so far. A GM stands for its centre."""
        header, statements = self.header, self._statements
        keys = {setting for setting, _ in header.settings}
        if header.frame or any(each.frame for each in statements):
            keys.add("frame")
        if header.center or any(each.center or each.mu_km3_s2 for each in statements):
            keys.add("center")
        return keys

    def has_units_of(self, other: Headings) -> bool:
        """Whether a row would be read in the same units under both headings."""
        return self._units() == other._units()

    def has_place_of(self, other: Headings) -> bool:
        """Whether a row would have the same axes, GM and time scale under both headings."""
        return self._place() == other._place()

    def _units(self) -> tuple[Unit, ...] | None:
        try:
            return self.conventions().units
        except UnitError:
            return None

    def _place(self) -> tuple[object, ...] | None:
        if self._units() is None:
            return None
        found = self.conventions()
        mu_km3_s2 = found.mu_km3_s2 or (found.center or EARTH).mu_km3_s2
        time = self.header.time
        scale = (time.clock.scale or found.time_scale or "UTC").upper() if time else None
        return (found.frame or J2000).axes, mu_km3_s2, scale, found.doubts

    def _statements_of_own_units(self) -> list[Statement]:
        return [
            Statement(self._own_units_line, {column.held.field.dimension: [unit]})
            for column, unit in zip(self.header.numbers, self._own_units, strict=True)
            if unit and column.held.field.dimension and column.wanted.required
        ]

    def _unit_of(
        self, column: NumberColumn, own: Unit | None, of_row: Sequence[Statement]
    ) -> tuple[Unit, Statement | None]:
        """A column's unit, and the statement that gave it."""
        dimension, statements = column.held.field.dimension, self._statements
        if dimension is None:
            return column.held.field.unit, None
        if own:
            later = [each for each in statements if each.line > self._own_units_line]
            _refuse_contradiction(column, own, [*of_row, *later])
            return own, None
        for group in (of_row, statements):
            if found := _stated_unit(column, dimension, group):
                return found
        neighbours = [*self._statements_of_own_units(), *self._earlier_units]
        doubts = [*of_row, *statements, *neighbours]
        if dimension is units.GRAVITATIONAL_PARAMETER:
            lengths = [unit for each in doubts for unit in each.units.get(units.LENGTH, [])]
            return _built_on(lengths[0], dimension) if lengths else dimension.usual, None
        _refuse_doubt(column, dimension, doubts)
        return dimension.usual, None


def _cells_of(columns: Sequence[NumberColumn], cells: Sequence[str]) -> list[str]:
    return [cells[each.position].strip() if each.position < len(cells) else "" for each in columns]


def _is_row_of_units(texts: Sequence[str], columns: Sequence[NumberColumn], at_top: bool) -> bool:
    """Right under the header, any row of words is one, so that an unknown unit is refused."""
    if not filled(texts) or any(map(starts_as_number, texts)):
        return False
    for text, column in zip(texts, columns, strict=True):
        if column.held.field.dimension and column.held.field.dimension.unit(text):
            return True
    words = ["".join(words_of(text)).lower() for text in texts]
    repeats = len(set(words)) < len(words)  # as units do, and the titles of another table do not
    is_likely = at_top or (repeats and (len(set(words)) > 1 or any(map(is_unit, texts))))
    return is_likely and all(words) and not _NO_NUMBER & set(words)


def _unit_in_cell(text: str, column: NumberColumn, line: int) -> Unit | None:
    dimension = column.held.field.dimension
    if dimension is None or not words_of(text):
        return None
    unit = dimension.unit(text)
    if unit is None:
        raise UnitError(f'{column.held.name}: the unit "{text[:40]}" is not known', line)
    if column.unit and column.unit.size != unit.size:
        cause = f'its title says "{column.unit.symbol}", and this line "{unit.symbol}"'
        raise UnitError(f"{column.held.name}: {cause}", line)
    return unit


def _spread_over_merged_cells(
    stated: Sequence[Unit | None], columns: Sequence[NumberColumn]
) -> list[Unit | None]:
    """A spreadsheet saves `m` merged over x, y and z as `m,,`."""
    spread = list(stated)
    for dimension in (units.LENGTH, units.SPEED):
        vector = [k for k, each in enumerate(columns) if each.held.field.dimension is dimension]
        vector.sort(key=lambda k: columns[k].position)
        given = [unit for k in vector if (unit := stated[k])]
        if len(vector) == 3 and len(given) == 1 and stated[vector[0]]:
            for k in vector:
                spread[k] = given[0]
    return spread


def setting_stated(setting: str, title: str, cell: str, line: int) -> Statement:
    """What a cell in a column of units, frames, centres or time scales states."""
    if setting == "frame":
        return frame_statement(cell, line)
    if setting == "center":
        center = center_if_named(cell)
        is_unknown = not center and cell[:1].isalpha()
        doubt = f'the centre "{cell[:40]}" is not known, and is not applied' if is_unknown else ""
        return Statement(line, {}, center=center, doubt=doubt)
    if setting == "time_scale":
        return Statement(line, {}, time_scale=zone_or_scale(cell) if "z" in title.lower() else cell)
    name = title.lower().strip()
    statement = statement_in(f"units: {cell}", line)
    if name == "unit":  # which may as well be a flight unit
        return statement._replace(unclear="")
    return statement if name == "units" else statement._replace(is_system=False)


def _built_on(length: Unit, dimension: Dimension) -> Unit:
    return known_unit(dimension, BUILT_ON_LENGTH[dimension].format(length.symbol))


def _stated_unit(
    column: NumberColumn, dimension: Dimension, statements: Sequence[Statement]
) -> tuple[Unit, Statement] | None:
    """The one unit that some statements give a dimension, and the last of them that does."""
    named = [(unit, each) for each in statements for unit in each.units.get(dimension, [])]
    if not named and dimension in BUILT_ON_LENGTH:
        systems = [each for each in statements if each.is_system]
        named = [(_built_on(each.units[units.LENGTH][0], dimension), each) for each in systems]
    symbols = list(dict.fromkeys(unit.symbol for unit, _ in named))
    if len(symbols) > 1:
        cause = f"the unit could be {' or '.join(symbols)}: {_ADVICE}"
        raise UnitError(f"{column.held.name}: {cause}", named[-1][1].line)
    return named[-1] if named else None


def _refuse_contradiction(column: NumberColumn, own: Unit, later: Sequence[Statement]) -> None:
    dimension = column.held.field.dimension
    assert dimension  # as the column has a unit
    found = _stated_unit(column, dimension, [each for each in later if each.is_explicit])
    if found and found[0].size != own.size:
        cause = f'the column is in "{own.symbol}", and this line says "{found[0].symbol}"'
        raise UnitError(f"{column.held.name}: {cause}", found[1].line)


def _refuse_doubt(
    column: NumberColumn, dimension: Dimension, statements: Sequence[Statement]
) -> None:
    """A column with no unit has the usual one, unless one of its kind is said to have another."""
    for statement in statements:
        related = [
            unit.symbol
            for other, named in statement.units.items()
            if (other in BUILT_ON_LENGTH) == (dimension in BUILT_ON_LENGTH)
            for unit in named
            if unit.size != 1 and unit.symbol != "h"  # only a right ascension is in hours
        ]
        if statement.unclear:
            cause = f'the units "{statement.unclear[:40]}" are not known: {_ADVICE}'
            raise UnitError(cause, statement.line)
        if related:
            cause = f'this line names the unit "{related[0]}", and the column has none: {_ADVICE}'
            raise UnitError(f"{column.held.name}: {cause}", statement.line)
