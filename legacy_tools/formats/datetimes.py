"""Dates and times as people write them."""

from __future__ import annotations

import re

from legacy_tools.core.errors import InputError
from legacy_tools.core.time.dates import MONTHS, calendar_date, midnight_jd
from legacy_tools.core.time.epochs import Epoch, Scale, clock_seconds
from legacy_tools.core.time.leap_seconds import LeapSeconds

from .values import REMARK, expected, number

Date = tuple[int, int, int]
"""Year, month, day."""

Clock = tuple[float, float, float]

_SPLIT = r"(?:\s*[,;]\s*|\s+)"
_WHOLE = r"(?:\.0*)?"
_DATES = (
    rf"\+?(?P<m>[0-9]+){_WHOLE}{_SPLIT}\+?(?P<d>[0-9]+){_WHOLE}{_SPLIT}(?P<y>[-+]?[0-9]+){_WHOLE}",
    r"(?P<y>-?[0-9]{4})[-/](?P<m>[0-9]{1,2})[-/](?P<d>[0-9]{1,2})",
    r"(?P<d>[0-9]{1,2})[- ](?P<m>[A-Za-z]{3,9})[- ](?P<y>-?[0-9]{4})",
    r"(?P<m>[0-9]{1,2})(?P<unordered>[-/.])(?P<d>[0-9]{1,2})(?P=unordered)(?P<y>[0-9]{4})",
)
_PART = r"(\+?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[dDeE][-+]?[0-9]+)?)"
_CLOCKS = (
    rf"{_PART}\s*[,;]\s*{_PART}\s*[,;]\s*{_PART}",
    rf"{_PART}(?:\s*[,;])?\s+{_PART}(?:\s*[,;])?\s+{_PART}",
    r"([0-9]{1,2}):([0-9]{1,2})(?::([0-9]{1,2}(?:[.,][0-9]*)?))?Z?",
)


def date(text: str) -> Date:
    """`4, 25, 2013`, `2013-04-25` or `25-Apr-2013`; `25.04.2013` where the order is certain."""
    for pattern in _DATES:
        if len(text) < 200 and (match := re.fullmatch(pattern + REMARK, text)):
            break
    else:
        raise expected("a date as month, day, year", text)
    year, month, day = int(match["y"]), _month(match["m"], text), int(match["d"])
    if "unordered" in match.groupdict():
        if month != day and max(month, day) <= 12:
            raise InputError(f'"{text}" could have the day or the month first: write YYYY-MM-DD')
        month, day = sorted((month, day))
    midnight_jd(year, month, day)
    return year, month, day


def _month(word: str, text: str) -> int:
    if word.isdigit():
        return int(word)
    for month, name in enumerate(MONTHS, 1):
        if name.lower().startswith(word.lower()):
            return month
    raise expected("an English month name", text)


def clock(text: str) -> Clock:
    """`10, 20, 30`, `10 20 30` or `10:20:30`, on the 24-hour clock unless AM or PM follows."""
    for pattern in _CLOCKS:
        if match := re.fullmatch(pattern + REMARK, text):
            break
    else:
        raise expected("a time as hours, minutes, seconds", text)
    hour, minute, second = (number(part, decimal_comma=True) for part in match.groups("0")[:3])
    if half := re.match(r"([ap])\.?m\b", match["remark"] or "", re.IGNORECASE):
        if not 1 <= hour <= 12:
            raise expected("an hour from 1 to 12 before AM or PM", text)
        hour = hour % 12 + (12 if half[1] in "pP" else 0)
    clock_seconds(hour, minute, second)
    return hour, minute, second


def julian_date(text: str) -> tuple[float, float]:
    """A Julian date in two parts, so that all of its decimals count."""
    if match := re.fullmatch(r"\+?([0-9]{1,9})[.,]([0-9]{4,})", text):
        parts = float(match[1]), float(f"0.{match[2]}")
    else:
        parts = number(text), 0.0
    Epoch.from_julian_date(*parts, scale="tt")
    return parts


def _in_full(text: str) -> str:
    """ISO 8601's basic, ordinal and short forms, as a calendar date and a time with colons."""
    if match := re.match(r"(\d{4})(?:-(\d{3})(?=$|[Tt ])|(\d{3})(?=[Tt]))", text):
        year, days = int(match[1]), int(match[2] or match[3])
        found = calendar_date(midnight_jd(year, 1, 1) + days - 1)
        if found[0] != year:
            raise InputError(f"there is no day {days} in {year}")
        text = "{:04d}-{}-{}".format(*found) + text[match.end() :]
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)(?=$|[Tt])", r"\1-\2-\3", text)
    return re.sub(
        r"(?<=\d[Tt])(\d\d)(?:(\d\d)(\d\d(?:[.,]\d+)?)?)?(?![\d:.,])",
        lambda time: ":".join(time.groups("00")),
        text,
    )


def instant(text: str, scale: Scale, leap_seconds: LeapSeconds) -> Epoch:
    """ISO 8601 or a Julian date."""
    text = _in_full(text.strip())
    match = re.fullmatch(
        r"(-?[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}|[0-9]{1,2}-[A-Za-z]{3}-[0-9]{4})"
        r"(?:[Tt ]([0-9:.,]+)(?:[Zz]| ?UTC|([-+])([01][0-9])(?::?([0-5][0-9]))?)?)?",
        text,
    )
    if not match:
        if not re.fullmatch(r"\+?[0-9]*[.,]?[0-9]+\.?([dDeE]\+?[0-9]+)?", text):
            raise expected("a date such as 2013-04-25T10:20:30, or a Julian date", text)
        return Epoch.from_julian_date(*julian_date(text), scale=scale, leap_seconds=leap_seconds)
    day, (hour, minute, second) = date(match[1]), clock(match[2] or "0:0")
    if match[3]:
        zone_minutes = int(match[3] + "1") * (60 * int(match[4]) + int(match[5] or 0))
        days, minutes = divmod(60 * hour + minute - zone_minutes, 1440)
        day, (hour, minute) = calendar_date(midnight_jd(*day) + days), divmod(minutes, 60)
    return Epoch.from_calendar(*day, hour, minute, second, scale=scale, leap_seconds=leap_seconds)
