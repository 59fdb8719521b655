"""What holds for a table's rows: their units, frame, centre and time scale.

A column's own title or a row of units decides first, then a column of units, then the
declarations. Where these leave a doubt or contradict each other, no row is read.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from legacy_tools.core.errors import InputError
from legacy_tools.formats import units
from legacy_tools.formats.centers import EARTH
from legacy_tools.formats.frame_names import J2000
from legacy_tools.formats.text import plain
from legacy_tools.formats.time_zones import is_zone_or_scale
from legacy_tools.formats.units import METER, Unit

from .cells import filled, is_missing, starts_as_number, uncommented
from .columns import Column
from .declarations import Declared, Units, declared_in, unit_for, zone_or_scale
from .header import Header, NumberColumn
from .titles import words_of

_A_NAME = r"(?!Unit|Date|Time|Epoch|Name)[A-Z][a-z]"
_ADVICE = "give each column's unit after its name"


class Headings(NamedTuple):
    """All that is stated above a row. `line` is the last one that bears on the units.

    `own_units` are those of the titles and of a row of units, by key. `earlier_units` are those
    of a header before this one, and `unused_units` those declared since the last row.
    """

    header: Header
    line: int
    own_units: Mapping[str, Unit]
    declared: Declared
    earlier_units: Mapping[str, Unit]
    unused_units: Units

    @classmethod
    def under(cls, header: Header, earlier: Headings | None = None) -> Headings:
        """The headings under a header. What was declared above an earlier one still holds."""
        own = {each.held.key: each.title.unit for each in header.numbers if each.title.unit}
        if earlier is None:
            return cls(header, header.line, own, header.declared, {}, {})
        declared = earlier.declared.then(header.declared)
        return cls(header, header.line, own, declared, earlier.own_units, earlier.unused_units)

    def after(self, text: str, line: int, *, at_top: bool) -> Headings | None:
        """The headings after a row of units or a declaration. Any other line gives None."""
        header, bare = self.header, uncommented(plain(text))
        cells = header.split(bare) or []
        if line >= header.line and header.fits(cells) and self._holds_units(cells, at_top=at_top):
            return self._with_row_of_units(cells, line)
        declared = declared_in(bare, header.columns)
        return declared and self._with_declaration(declared, line)

    def _with_declaration(self, declared: Declared, line: int) -> Headings:
        """One above the header gives way to the titles."""
        header, given = self.header, dict(declared.units)
        for key in given.keys() & self.unused_units.keys():
            given[key] = given[key] & self.unused_units[key] or given[key] | self.unused_units[key]
        if line > header.line:
            self._refuse_contradiction(given)
        return self._replace(
            line=line if given else self.line,
            declared=self.declared.then(declared._replace(units=given)).then(header.declared),
            unused_units={**self.unused_units, **given},
        )

    def has(self, kind: str) -> bool:
        """Whether what a `Qualifier` of this kind states is settled. A GM stands for its centre."""
        declared = self.declared
        stated = {
            "frame": declared.frame,
            "center": declared.center or declared.mu_km3_s2,
            "time_scale": declared.time_scale,
            "hemisphere": any(each.title.sign < 0 for each in self.header.numbers),
        }
        return bool(stated[kind]) or any(each.kind == kind for each in self.header.qualifiers)

    def has_unit(self, column: Column) -> bool:
        """Whether a title, a row or column of units, or a declaration gives a column's unit."""
        in_cells = any(q.kind == "units" and column in q.columns for q in self.header.qualifiers)
        return in_cells or column.key in self.own_units or column.key in self.declared.units

    def _holds_units(self, cells: Sequence[str], *, at_top: bool) -> bool:
        """Whether a row is one of units. Words that repeat as units do are one, to be refused."""
        columns = [each for each in self.header.numbers if each.position in self.header.needed]
        texts = {each: cells[each.position].strip() for each in columns}
        texts = {each: text for each, text in texts.items() if words_of(text)}
        if not texts or any(starts_as_number(text) or is_missing(text) for text in texts.values()):
            return False
        is_labelled = 0 not in self.header.needed and re.match(_A_NAME, cells[0].strip())
        if is_labelled and len(texts) == 1 < len(columns) and not filled(cells[2:]):
            return False  # a label and its value, such as Canberra,AU
        known = sum(bool(unit_for(each.held, text, by_name=True)) for each, text in texts.items())
        kinds = len(set(texts.values()))
        repeats = 3 * kinds <= 2 * len(texts) and (at_top or kinds > 1)
        return 2 * known > len(texts) or (repeats and " " not in "".join(texts.values()))

    def _with_row_of_units(self, cells: Sequence[str], line: int) -> Headings:
        own, declared = dict(Headings.under(self.header).own_units), self.declared
        for column in self.header.numbers:
            if unit := self._unit_in_row(cells, column):
                own[column.held.key] = unit
        if time := self.header.time:
            name = cells[time.position].strip(" ()[]")
            if is_zone_or_scale(name):
                declared = declared._replace(time_scale=zone_or_scale(name))
        return self._replace(line=line, own_units=own, declared=declared, earlier_units={})

    def _unit_in_row(self, cells: Sequence[str], column: NumberColumn) -> Unit | None:
        text, dimension = cells[column.position].strip(), column.held.field.dimension
        if dimension is None or text == self.header.titles[column.position]:
            return None
        if not words_of(text):  # a spreadsheet saves "m" merged over x, y and z as "m,,"
            alike = [each for each in self.header.numbers if each.held.field.dimension is dimension]
            texts = [cells[position] for position in sorted(each.position for each in alike)]
            is_merged = len(texts) == 3 and filled(texts) == filled(texts[:1])
            return dimension.unit(texts[0]) if is_merged else None
        if (unit := dimension.unit(text)) is None:
            raise InputError(f'{column.held.name}: the unit "{text[:40]}" is not known')
        if (own := column.title.unit) and own.size != unit.size:
            cause = f'its title says "{own.symbol}", and this line "{unit.symbol}"'
            raise InputError(f"{column.held.name}: {cause}")
        return unit

    def units(self, of_row: Units | None = None) -> list[Unit]:
        """The unit of each of the header's columns of numbers, in a row that states `of_row`."""
        self._refuse_contradiction(of_row or {})
        stated = dict(self.own_units)
        for column in self.header.columns:
            choices = {**self.declared.units, **(of_row or {})}.get(column.key)
            if choices is not None and column.field.dimension and column.key not in stated:
                stated[column.key] = _the_one(choices, column)
        return [stated.get(each.key) or self._default(each, stated) for each in self.header.columns]

    def has_units_of(self, other: Headings) -> bool:
        """Whether a row would be read in the same units under both headings."""
        try:
            return self is other or self.units() == other.units()
        except InputError:
            return self.line == other.line

    def place(self) -> tuple[object, ...]:
        """The axes, GM and time scale that a row would be read with, and the doubt about them."""
        declared, time = self.declared, self.header.time
        mu_km3_s2 = declared.mu_km3_s2 or (declared.center or EARTH).mu_km3_s2
        scale = time and (time.clock.scale or declared.time_scale or "UTC").upper()
        return (declared.frame or J2000).axes, mu_km3_s2, scale, declared.doubt

    def _default(self, column: Column, stated: Mapping[str, Unit]) -> Unit:
        """A column with no unit has the usual one, unless one of its kind has another."""
        dimension = column.field.dimension
        for other in self.header.columns:
            unit = stated.get(other.key) or self.earlier_units.get(other.key)
            if not (unit and other.required) or unit.size == 1 or unit.symbol == "h":
                continue
            if dimension is units.GRAVITATIONAL_PARAMETER:
                if other.field.dimension is units.LENGTH:
                    return dimension.built_on(unit) or column.field.unit
            elif _are_of_a_kind(column, other):
                cause = f'this line names the unit "{unit.symbol}", and the column has none'
                raise InputError(f"{column.name}: {cause}: {_ADVICE}")
        return column.field.unit

    def _refuse_contradiction(self, given: Units) -> None:
        for column in self.header.columns:
            own, choices = self.own_units.get(column.key), given.get(column.key)
            if own and choices and own.size not in [unit.size for unit in choices]:
                other = min(choices).symbol
                cause = f'the column is in "{own.symbol}", and this line says "{other}"'
                raise InputError(f"{column.name}: {cause}")


def _are_of_a_kind(*columns: Column) -> bool:
    """Whether all are angles, or all have units that follow from a length."""
    dimensions = [column.field.dimension for column in columns]
    are_lengths = all(each and each.built_on(METER) for each in dimensions)
    return are_lengths or all(column.field.is_angle for column in columns)


def _the_one(choices: frozenset[Unit], column: Column) -> Unit:
    if len(choices) == 1:
        return min(choices)
    symbols = " or ".join(sorted(unit.symbol for unit in choices))
    cause = f"the unit could be {symbols}" if choices else "these units are not known"
    raise InputError(f"{column.name}: {cause}: {_ADVICE}")
