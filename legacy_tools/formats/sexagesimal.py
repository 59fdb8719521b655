"""Angles and durations in parts of sixty: `28°30'15"`, `23h 18m 43.2s`, `9 min 10 s`."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from legacy_tools.core.errors import InputError

from .units import ANGLE, RIGHT_ASCENSION, TIME, Dimension

_PART = r"([0-9]{1,9}(?:[.,][0-9]+|\.)?)"
_END = r"(?![^\W\d_])\.?"
_PRIME = "['\u2032\u2019\xb4]"
_MARKS = {
    "days": rf"(?:days?|d){_END}",
    "degrees": rf"[°º˚]|(?:degrees?|degs?|d){_END}",
    "hours": rf"(?:hours?|hrs?|h|\u02b0){_END}",
    "minutes": rf"{_PRIME}(?!{_PRIME})|(?:(?:arc ?)?min(?:ute)?s?|m|\u1d50){_END}",
    "seconds": rf"[\"\u2033\u201d]|{_PRIME}{{2}}|(?:(?:arc ?)?sec(?:ond)?s?|s|\u02e2){_END}",
}
_DEGREES = {"degrees": 1.0, "minutes": 1 / 60, "seconds": 1 / 3600}
_HOURS_OF_ANGLE = {"hours": 15.0, "minutes": 15 / 60, "seconds": 15 / 3600}
_DURATION = {"days": 86400.0, "hours": 3600.0, "minutes": 60.0, "seconds": 1.0}

_HEMISPHERE = r"\s*(?:[NSEW]|(?i:north|south|east|west))\b"
_LAST = r"([0-9]{1,2}(?:\.[0-9]*)?)"
_ANGLE_FORM = (
    rf"([0-9]{{1,3}})(?::(?:([0-9]{{1,3}}):)?{_LAST}(?![\d:])"
    rf"|(?:\s+|-)(?:([0-9]{{1,3}})(?:\s+|-))?{_LAST}(?={_HEMISPHERE}))"
)
"""`28:30:15`; or `28 30 15 S` and `28-30-15 S`, where the hemisphere shows what is meant."""

_CLOCK_FORM = r"([0-9]{1,6}):([0-9]{2}):([0-9]{2}(?:\.[0-9]*)?)(?![\d:])"
"""`1:30:00`. Two parts alone could be hours and minutes, or minutes and seconds."""


class Parts(NamedTuple):
    """The sum of the parts, in degrees or seconds, and the text after them."""

    value: float
    rest: str


def in_parts(text: str, dimension: Dimension | None) -> Parts | None:
    """The angle or duration in two or more parts with which `text` begins, if it does."""
    unsigned = text[1:] if text.startswith(("+", "-")) else text
    if dimension is TIME:
        if re.match(rf"{_PART}{_PRIME}", unsigned):
            return None  # in a time, as in 4'50.0, that is likelier a slip than minutes
        parts = _marked(unsigned, _DURATION) or _unmarked(
            unsigned, _CLOCK_FORM, (3600.0, 60.0, 1.0)
        )
    elif dimension in (ANGLE, RIGHT_ASCENSION):
        # In 28 30' 15", the mark of the minutes shows what the first number is.
        unsigned = re.sub(rf"^([0-9]+)(?=\s+{_PART}{_PRIME})", r"\1°", unsigned)
        parts = _marked(unsigned, _DEGREES) or _marked(unsigned, _HOURS_OF_ANGLE)
        if dimension is RIGHT_ASCENSION and (match := re.match(_ANGLE_FORM, unsigned)):
            advice = "mark the parts, as in 23h 18m 43.2s"
            raise InputError(f'"{match[0]}" could be hours or degrees: {advice}')
        parts = parts or _unmarked(unsigned, _ANGLE_FORM, _DEGREES.values())
    else:
        return None
    return parts and Parts(-parts.value if text.startswith("-") else parts.value, parts.rest)


def _marked(text: str, sizes: dict[str, float]) -> Parts | None:
    """Parts that each have their mark. After a symbol such as °, the last may go without."""
    found: list[tuple[str, float]] = []
    rest, last_mark = text, ""
    for name, size in sizes.items():
        if found and not found[-1][0].isdigit():
            break  # a part with decimals is the last
        match = re.match(rf"\s*{_PART}\s*({_MARKS[name]})", rest, re.IGNORECASE)
        if match and not (match[2] == "S" and not last_mark.isupper()):  # that S is south
            found.append((match[1], size))
            rest, last_mark = rest[match.end() :], match[2]
        elif found and (bare := _last_part_without_mark(rest, last_mark)):
            found.append((bare[1], size))
            rest = rest[bare.end() :]
            break
        elif not found and sizes is not _DURATION:
            return None
    return Parts(_sum(found, text), rest) if len(found) > 1 else None


def _last_part_without_mark(rest: str, last_mark: str) -> re.Match[str] | None:
    is_day = last_mark.lower().startswith("day")  # as in the remark "day 2"
    ending = _HEMISPHERE if is_day else rf"\s*$|\s+[!#%(]|{_HEMISPHERE}"
    return re.match(rf"\s*{_PART}(?={ending})", rest)


def _unmarked(text: str, form: str, sizes: Iterable[float]) -> Parts | None:
    if not (match := re.match(form, text)):
        return None
    parts = zip(filter(None, match.groups()), sizes, strict=False)
    return Parts(_sum(parts, text), text[match.end() :])


def _sum(parts: Iterable[tuple[str, float]], text: str) -> float:
    total, larger_size = 0.0, float("inf")
    for digits, size in parts:
        number = float(digits.replace(",", "."))
        if number > larger_size / size * (1 - 1e-14):
            limit = round(larger_size / size)
            raise InputError(f'the part {digits} of "{text[:60]}" must be below {limit}')
        total, larger_size = total + number * size, size
    return total
