"""A calendar date as people write it."""

from __future__ import annotations

import re
from typing import NamedTuple

from legacy_tools.core.errors import InputError
from legacy_tools.core.time.dates import MONTHS, midnight_jd

from .fields import Rival
from .numbers import with_repeats_written_out
from .stated import Stated
from .text_fields import TextField
from .time_zones import zone_in
from .values import expected, shortened

_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_SPLIT = r"(?:\s*[,;]\s*|\s+)"
_WHOLE = r"(?:\.0*)?"
_WEEKDAY = r"(?:(?P<weekday>(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*)\.?,?\s+)?"
_DAY = r"(?P<d>[0-9]{1,2})(?:st|nd|rd|th|\.)?"
_MONTH = r"(?P<m>[a-z]{3,9})\.?"
_YEAR = r"(?P<y>-?[0-9]{4})"

_AS_DOCUMENTED = (
    rf"\+?(?P<m>[0-9]{{1,9}}){_WHOLE}{_SPLIT}\+?(?P<d>[0-9]{{1,9}}){_WHOLE}{_SPLIT}"
    rf"(?P<y>[-+]?[0-9]{{1,9}}){_WHOLE}"
)
_EXPLICIT_FORMS = (
    rf"{_YEAR}(?:[-/.]|\.?{_SPLIT})(?P<m>[0-9]{{1,2}})(?:[-/.]|\.?{_SPLIT})(?P<d>[0-9]{{1,2}})",
    rf"{_WEEKDAY}{_DAY}(?:[-/]|\s+of\s+|\s*){_MONTH}(?:[-/]|,?\s*){_YEAR}",
    rf"{_WEEKDAY}{_MONTH}(?:[-/]|,?\s*){_DAY}(?:[-/]|{_SPLIT}){_YEAR}",
    rf"{_YEAR}(?:[-/]|\s*){_MONTH}(?:[-/]|\s*)(?P<d>[0-9]{{1,2}})",
    r"(?P<m>[0-9]{1,2})(?P<unordered>[-/.])\s*(?P<d>[0-9]{1,2})(?P=unordered)\s*(?P<y>[0-9]{4})",
)


class Date(NamedTuple):
    """A date of the Julian calendar up to 4 October 1582, and of the Gregorian from the 15th."""

    year: int
    month: int
    day: int


def interpret_date(text: str) -> Stated[Date]:
    """`4, 25, 2013`, or any date whose order is certain, and then perhaps a remark."""
    written_out = with_repeats_written_out(shortened(text))
    match = re.match(_AS_DOCUMENTED, written_out)
    if match and len(match["m"]) < 4 and not _has_ordinal_points(match[0]):
        date, rest = _date_of(match, text), written_out[match.end() :]
        explicit = date.month == date.day
        doubt = f"the year is taken as {date.year}" if len(match["y"]) <= 2 and date.year else ""
    elif found := explicit_date(written_out):
        (date, rest), explicit, doubt = found, True, ""
    else:
        raise expected("a date as month, day, year", text)
    if rest:
        doubt = _check_remark(rest, text) or doubt
    return Stated(date, rest.lstrip(" \t,;/"), doubt=doubt, explicit=explicit)


def _has_ordinal_points(text: str) -> bool:
    """Whether three numbers are a date such as `1. 5. 2013`, and no Fortran reals."""
    return "." in text and re.fullmatch(r"[0-9]+\.\s+[0-9]+\.\s+[0-9]{4}", text) is not None


def _check_remark(rest: str, text: str) -> str:
    """Refuse what follows a date, if it is more of the date. Return any doubt about it."""
    is_time_or_number = re.match(r"[\s,;]*(?:at\s+)?[0-9]+:[0-9]|[\s,;]+[-+.,0-9\s]*[0-9]$", rest)
    if rest[0] not in " \t,;/" or is_time_or_number:
        raise expected("a date as month, day, year", text)
    if re.match(r"\s+B\.?C\.?E?\.?\s*$", rest):
        raise InputError("write a year before Christ with a sign: 1 BC is 0, and 2 BC is -1")
    zone = zone_in(rest)
    if zone.minutes or zone.scale not in (None, "utc"):
        return "a time zone or scale counts only after the time, and is not applied here"
    return ""


def explicit_date(text: str) -> tuple[Date, str] | None:
    """The date with which `text` begins, if its form tells the order, and the text after it."""
    for form in _EXPLICIT_FORMS:
        if match := re.match(form + "(?![0-9])", text, re.IGNORECASE):
            return _date_of(match, text), text[match.end() :]
    return None


def _date_of(match: re.Match[str], text: str) -> Date:
    """The date in a match, which must be one that the calendar has."""
    parts = match.groupdict()
    year, month, day = int(parts["y"]), _month(parts["m"], text), int(parts["d"])
    if "unordered" in parts:
        if month != day and max(month, day) <= 12:
            raise InputError(
                f'"{match[0]}" is ambiguous, as it could have the day or the month first: '
                "write YYYY-MM-DD"
            )
        month, day = sorted((month, day))
    weekday = _WEEKDAYS[round(midnight_jd(year, month, day) + 0.5) % 7]
    if parts.get("weekday") and not weekday.lower().startswith(parts["weekday"][:3].lower()):
        raise InputError(f"{day} {MONTHS[month - 1]} {year} is a {weekday}")
    return Date(year, month, day)


def _month(word: str, text: str) -> int:
    if word.isdigit():
        return int(word)
    for month, name in enumerate(MONTHS, 1):
        if name.lower().startswith(word.lower()):
            return month
    raise expected("an English month name", text)


_MONTH_FIRST = r"\b(months?|mon|mo|mm?)\W+(days?|dd?)\W+(years?|yr|y+)\b"
DATE = TextField(
    "date",
    interpret_date,
    r"\bdate\b",
    rivals=(
        Rival(
            "day, month, year",
            r"\b(days?|dd?)\W+(months?|mon|mo|mm?)\b|day first|\bdd?mm?y",
            _MONTH_FIRST,
        ),
        Rival(
            "year, month, day", r"\b(years?|yr|y+)\W+(months?|mon|mo|mm?)\b|\by+mm?d", _MONTH_FIRST
        ),
    ),
    first_words=r"(?i:[a-z]{3,9}\.?,?\s+)?(?i:[a-z]{3,9}[-/.,\s]*)[0-9]",
)
