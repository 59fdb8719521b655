"""The few forms in which a whole line of a table says how its numbers are meant.

They are `name: value`, the same in two cells, a list of units, and the title of an STK report. A
line that has any other word is prose, and states nothing.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from legacy_tools.core.errors import InputError
from legacy_tools.core.solar_system.bodies import body_with
from legacy_tools.formats import units
from legacy_tools.formats.centers import Center, center_if_named, center_named
from legacy_tools.formats.common_fields import MU
from legacy_tools.formats.frame_names import NamedFrame, frame_if_named, is_strange_frame
from legacy_tools.formats.numbers import plain_number
from legacy_tools.formats.time_zones import is_zone_or_scale
from legacy_tools.formats.units import Unit, known_unit

from .columns import Column, columns_called
from .tool_titles import frame_of_report

NAMES = {
    "frame": r"(ref(erence)?[ _]?)?frame|coord(inate)?[ _]?sys(tem)?",
    "center": r"cent(er|re)([ _]?body)?([ _]?name)?|central[ _]?body",
    "time_scale": r"time[ _]?(system|scale|zone)|tz|(utc|gmt|tz|(time[ _]?)?zone)[ _]?offset",
    "units": r"units",
    "mu": r"(mu|gm|\u03bc|gravitational (parameter|constant))( ?[(\[](?P<unit>[^)\]]*)[)\]])?",
}
"""The names of what can be declared, before a value or as the title of a column."""

UNCLEAR_GM = 'the GM in a title or comment is not applied: write it as "mu = NUMBER km^3/s^2"'

_CELL_ENDS = " ,;|\t"
_TIMES_ARE = r"(all )?(times|epochs|dates)( are)?( in)? (?P<value>\S+)"
_QUANTITY_IN_UNIT = r"(?:all )?(?P<name>\w+)(?: are)?(?: in |: ?| ?[(\[])(?P<unit>.+)"
_OF_ANYTHING = r"(distance|length|speed|height)s?"
"""These may as well be those of a cable or of the wind."""

Units = Mapping[str, frozenset[Unit]]
"""By a column's key, the units that it may be in. Only a single one settles the matter."""


class Declared(NamedTuple):
    """What a line, or a cell of a row, declares. `doubt` warns of what cannot be applied."""

    units: Units = MappingProxyType({})
    frame: NamedFrame | None = None
    center: Center | None = None
    mu_km3_s2: float | None = None
    time_scale: str = ""
    doubt: str = ""
    signs: Mapping[str, int] = MappingProxyType({})
    """By key, -1 for a column that is counted to the south or the west."""

    def then(self, later: Declared) -> Declared:
        """What holds after a further declaration, which replaces what it names."""
        return Declared(
            {**self.units, **later.units},
            later.frame or self.frame,
            later.center or self.center,
            later.mu_km3_s2 or self.mu_km3_s2,
            later.time_scale or self.time_scale,
            later.doubt or self.doubt,
            {**self.signs, **later.signs},
        )


def declared_in(line: str, columns: Sequence[Column]) -> Declared | None:
    """What a line declares for a table with these columns, or None if it is prose."""
    text = line[:500].replace('"', "").strip(_CELL_ENDS + ".")
    if frame := frame_of_report(text):
        return Declared(frame=frame)
    declared = Declared()
    for clause in re.split(r"(?i)[,;|\t]+ *(?=[a-z][a-z _]*[:=] *[^ ,;|\t])", text):
        if (found := _clause(clause, columns)) is None:
            return None
        declared = declared.then(found)
    return declared


def _clause(text: str, columns: Sequence[Column]) -> Declared | None:
    for kind, name in NAMES.items():
        form = rf"(?P<name>{name}) *[:=,;|\t][{_CELL_ENDS}]*(?P<value>.+)"
        if match := re.fullmatch(form, text, re.IGNORECASE):
            unit = match.groupdict().get("unit") or ""
            whole, without_remark = match["value"], re.sub(r"(?<=\S) +\(.*\)$", "", match["value"])
            if kind == "time_scale":
                return time_declared(without_remark, match["name"])
            found = declared_as(kind, f"{whole} {unit}".strip(), columns)
            if found is None or found.doubt:
                found = declared_as(kind, f"{without_remark} {unit}".strip(), columns)
            if found or kind != "center" or re.search("[,=:]", whole):
                return found
            if re.search("(?i)body|name", match["name"]):
                return Declared(center=center_named(whole))
            return unknown_center(whole) if match["name"].islower() else None  # "Center: Goddard"
    times = re.fullmatch(_TIMES_ARE, text, re.IGNORECASE)
    if times and is_zone_or_scale(times["value"]):
        return Declared(time_scale=zone_or_scale(times["value"]))
    return None if units.dimension_of(text) else _units(text, columns)  # "M" may be anything


def declared_as(kind: str, value: str, columns: Sequence[Column]) -> Declared | None:
    """What a value declares as a frame, centre, GM or units, or None if it is no such value."""
    if kind == "frame":
        if is_strange_frame(value):
            return Declared(doubt=f'the frame "{value[:40]}" is not known, and is not applied')
        return Declared(frame=frame_if_named(value))
    if kind == "center":
        center = center_if_named(value)
        return center and Declared(center=center)
    if kind == "mu":
        return _mu(re.sub(r"[,;|\t]+ *(?=[a-z])", " ", value))
    if found := _units(value, columns):
        return found
    if value.lower() in ("metric", "default", "standard") or not value.isalpha():
        return None
    return Declared({column.key: frozenset() for column in columns})


def time_declared(value: str, name: str) -> Declared | None:
    """What a value declares under the name of a time scale, or of a zone or its offset."""
    if re.search("(?i)z|offset", name):
        return Declared(time_scale=zone_or_scale(f"+{value}" if value[0].isdigit() else value))
    return Declared(time_scale=value) if is_zone_or_scale(value) or value[0].isupper() else None


def unknown_center(name: str) -> Declared:
    """A centre that may be no body at all, and so only gets a warning."""
    return Declared(doubt=f'the centre "{name[:40]}" is not known, and is not applied')


def zone_or_scale(name: str) -> str:
    """A name that may be either, as `Declared.time_scale`. ET and CT are then in doubt."""
    return f"{name} (a time zone?)" if name.upper() in ("ET", "CT") else name


def _mu(value: str) -> Declared | None:
    """A bare number counts only if it is a known body's, in km or m: `mu` is also a mean."""
    try:
        mu_km3_s2 = MU.parse(value)
    except InputError:
        return None
    if plain_number(value) is None:
        return Declared(mu_km3_s2=mu_km3_s2)
    for candidate in (mu_km3_s2, mu_km3_s2 / 1e9):
        if body_with(candidate):
            return Declared(mu_km3_s2=candidate)
    return Declared(doubt=UNCLEAR_GM)


def _units(text: str, columns: Sequence[Column]) -> Declared | None:
    """What a list such as `m, m/s`, `SI` or `positions in km, velocities in m/s` declares."""
    named: dict[str, frozenset[Unit]] = {}
    implied: dict[str, frozenset[Unit]] = {}
    parts = [part.strip() for part in re.split(r"[,;|\t]| and | or ", text) if part.strip()]
    in_seconds = all(units.TIME.unit(part) in (None, units.TIME.usual) for part in parts)
    for part in parts:
        words, called = part, columns
        if re.fullmatch(r"(?i)(SI|MKS)( units)?", part):
            # The SI unit of angle is the radian, but tables "in SI" as often have degrees.
            either = frozenset([units.ANGLE.usual, known_unit(units.ANGLE, "rad")])
            implied |= {column.key: either for column in columns if column.field.is_angle}
            words = "m"
        elif match := re.fullmatch(_QUANTITY_IN_UNIT, part, re.IGNORECASE):
            words, called = match["unit"], columns_called(match["name"], columns)
            if re.fullmatch(_OF_ANYTHING, match["name"].lower()):
                return None
        if not (called and units.dimension_of(words)):
            return None
        for column in called:
            if unit := unit_for(column, words, by_name=len(called) == 1):
                named[column.key] = named.get(column.key, frozenset()) | {unit}
        if called is columns and in_seconds:
            implied |= _built_on(words, columns)
    return Declared(implied | named) if parts else None


def unit_for(column: Column, words: str, *, by_name: bool = False) -> Unit | None:
    """The unit that words give a column. Hours are an angle only if the column is named."""
    dimension = column.field.dimension
    if dimension is units.RIGHT_ASCENSION and not by_name:
        dimension = units.ANGLE
    return dimension.unit(words) if dimension else None


def _built_on(words: str, columns: Sequence[Column]) -> dict[str, frozenset[Unit]]:
    """The units that follow from a lone `m`, `km` or `ft`."""
    length = units.LENGTH.unit(words)
    if length is None or length.symbol not in ("m", "km", "ft"):
        return {}
    return {
        column.key: frozenset([unit])
        for column in columns
        if column.field.dimension and (unit := column.field.dimension.built_on(length))
    }
