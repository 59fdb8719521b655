"""Prose never changes a value. Where it gives the table's quantities another meaning, warn.

That is where a unit, frame, centre or zone is joined to the name of such a quantity by nothing but
small words, as in `state relative to Mars`. In `swath width in nmi` it is not.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from legacy_tools.core.solar_system.bodies import EARTH, body_with
from legacy_tools.formats.centers import center_if_named
from legacy_tools.formats.frame_names import frame_if_named
from legacy_tools.formats.time_zones import is_zone_or_scale
from legacy_tools.formats.units import dimension_of

from .columns import MU_COLUMN, Column, Wanted, columns_called
from .conventions import Headings
from .declarations import NAMES, declared_in, unit_for

_WORD = r"(?i)earth.fixed|(?:true|mean).of.date|nautical miles?|(?:utc|gmt)[-+][\d:]+|[\w°/^*]+"
_STATE = r"\b(states?|ephemeris|elements|asymptotes?|positions?( and)? velocit\w+)\b"
_ANY_COLUMN = r"\b(all|everything|values|data|units?|coordinates|vectors?|components)\b"
_TIMES = r"\b(time|epoch|date|timestamp)s?\b"
_QUANTITIES = r"\b(position|velocit|angle|distance|length|speed)\w*"
_ABOUT = r"\b(cent(er|re)(e?d)?|\w*centric|central|relative|respect|wrt|about|origin)\b"
_ABOVE_A_DATUM = r"(?i) (above|over)( the| mean| sea level| msl| wgs.?84| ellipsoid| geoid)+\b"
_AXES = "inertial|j2000|icrf|fixed"
_SYSTEMS = {"si": "SI", "mks": "SI", "english": "ft", "imperial": "ft", "canonical": "km"}
_SMALL_WORDS = "|".join([_STATE, _ANY_COLUMN, _TIMES, _QUANTITIES, _ABOUT, *_SYSTEMS]) + (
    r"|the|these|is|are|in|and|or|to|with|per|given|expressed|measured|note|below|above|table"
    r"|spacecraft|satellite|site|orbital|initial|cartesian|geodetic|eci|inertial|mean|reference|frame|axes"
    r"|plane|system|body|zone|scale|positive|west|flyby|hyperbola|trajectory|daylight|standard|summer"
)


def declarations_wanted(line: str, headings: Headings, wanted: Wanted) -> Iterator[str]:
    """What would apply each meaning that a line of prose gives, and that is not in force."""
    columns = headings.header.columns
    is_center_open = MU_COLUMN in wanted.columns and not headings.has("center")
    if is_center_open and (mu := _mu_in(line, columns)):
        yield f"# {mu}"
    for words, subject, is_whole in _phrases(line, columns):
        text = " ".join(words).lower()
        has_axes = {"rx", "rla", "raan"} & {column.name for column in subject}
        for word in words:
            frame, center = frame_if_named(word), center_if_named(word)
            is_other_frame = frame and wanted.axes not in (None, frame.axes)
            is_name = word.isupper() or len(word) > 4  # unlike "mod" or "toe"
            if has_axes and is_other_frame and is_name and not headings.has("frame"):
                yield f"# frame: {word}"
            is_other_center = (
                center and not center.is_earth and re.search(f"{_ABOUT}|{_AXES}", text)
            )
            if has_axes and is_other_center and is_center_open:
                yield f"# center: {word}"
        if re.search(rf"{_STATE}|{_ANY_COLUMN}|\bin\b", text) or subject != columns:
            yield from _units_wanted(words, subject, headings)
        if is_whole and re.search(_TIMES, text):
            yield from _zones_wanted(words, headings)
        is_west = "west" in text.split() and any(column.sign_of("west") for column in subject)
        if is_whole and is_west and not headings.has("hemisphere"):
            yield "longitude (W)"


def _phrases(line: str, columns: list[Column]) -> Iterator[tuple[list[str], list[Column], bool]]:
    """Each run of small words, the columns that it is about, and whether it is a whole clause.

    A run must open its clause unless it names a state: `cable length in m` is about no column.
    """

    def is_small(word: str) -> bool:
        is_name = dimension_of(word) or frame_if_named(word) or center_if_named(word)
        is_of_table = columns_called(word, columns) or is_zone_or_scale(word)
        return bool(is_name or is_of_table or re.fullmatch(_SMALL_WORDS, word.lower()))

    line = re.sub(_ABOVE_A_DATUM, "", line.replace("w.r.t.", "wrt"))
    # In "positions, km" or "errors (m, m/s)", a comma before a unit ends no clause.
    line = re.sub(r", ?([\w/]+)", lambda m: f" {m[1]}" if dimension_of(m[1]) else m[0], line)
    for clause in re.split(r"[,;|\t]|(?<=\w{3})\. (?=[A-Z])| - ", line):
        runs = [(small, [*run]) for small, run in groupby(re.findall(_WORD, clause), is_small)]
        for index, (small, words) in enumerate(runs):
            text, is_whole = " ".join(words).lower(), len(runs) == 1
            named = [column for word in words for column in columns_called(word, columns)]
            is_bare = is_whole and not re.search(f"{_TIMES}|{_QUANTITIES}", text)
            is_general = is_bare or re.search(f"{_STATE}|{_ANY_COLUMN}", text)
            if small and (index == 0 or re.search(_STATE, text)):
                yield words, named or (columns if is_general else []), is_whole


def _units_wanted(words: list[str], subject: list[Column], headings: Headings) -> Iterator[str]:
    for column in subject:
        if column is not MU_COLUMN and column.field.dimension and not headings.has_unit(column):
            for word in words:
                if (unit := unit_for(column, word)) and unit.size != 1:
                    yield f"# units: {unit.symbol}"
                elif word.lower() in _SYSTEMS and (word.isupper() or "units" in words):
                    yield f"# units: {_SYSTEMS[word.lower()]}"


def _zones_wanted(words: list[str], headings: Headings) -> Iterator[str]:
    time = headings.header.time
    if time and not (time.clock.scale or headings.has("time_scale")):
        for name in map(str.upper, filter(is_zone_or_scale, words)):
            if name in ("TAI", "GPS", "TT", "TDB"):
                yield f"# time system: {name}"
            elif name not in ("UTC", "GMT", "UT", "Z", "ZULU"):
                yield "# time zone: +HH:MM"


def _mu_in(line: str, columns: Sequence[Column]) -> str | None:
    """Another GM than the Earth's that opens a clause, unless the line is about a target."""
    clause = re.search(rf"(?i)(^|[,;(] ?)(?:{NAMES['mu']}) ?[:= ] *(?P<value>\d[\d.eE+]*)", line)
    if not clause or re.search("(?i)target|destination|third|perturb", line):
        return None
    text = f"mu = {clause['value']} {clause['unit'] or ''}".strip()
    declared = declared_in(text, columns)
    body = body_with(declared.mu_km3_s2) if declared and declared.mu_km3_s2 else EARTH
    return None if body is EARTH else text
