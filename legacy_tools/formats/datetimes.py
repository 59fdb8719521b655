"""Instants: from a date and a time of day, from one text, or from a Julian date."""

from __future__ import annotations

import re

from legacy_tools.core.errors import InputError, warn
from legacy_tools.core.time.dates import MJD_ZERO_JD, calendar_date, midnight_jd
from legacy_tools.core.time.epochs import Epoch, Scale
from legacy_tools.core.time.leap_seconds import LeapSeconds
from legacy_tools.core.time.timescales import to_scale

from .calendar_dates import Date, explicit_date
from .clock_times import Clock, interpret_clock
from .numbers import leading_number
from .time_zones import zone_in
from .values import expected, shortened

_EXPECTED = "a date such as 2013-04-25T10:20:30, or a Julian date"
_MODIFIED_JULIAN_DATES = (10_000, 100_000)  # the years 1886 to 2132


def epoch_at(day: Date, time: Clock, scale: Scale, leap_seconds: LeapSeconds) -> Epoch:
    """The instant, on `scale`, of a date and a time. The time's own zone or scale is applied."""
    hour, minute = time.hour, time.minute
    if time.zone_minutes:
        days, minutes = divmod(60 * hour + minute - time.zone_minutes, 1440)
        day = Date(*calendar_date(midnight_jd(*day) + days))
        hour, minute = divmod(minutes, 60)
    stated_scale = _scale_to_read_on(time.scale, scale)
    epoch = Epoch.from_calendar(
        *day, hour, minute, time.second, scale=stated_scale, leap_seconds=leap_seconds
    )
    return epoch if stated_scale == scale else to_scale(epoch, scale, leap_seconds)


def _scale_to_read_on(stated: Scale | None, wanted: Scale) -> Scale:
    """A Z is written out of habit on any scale, so where no UTC is wanted it may be either."""
    if stated == "utc" and wanted != "utc":
        warn(f"the time is marked as UTC, but is read as {wanted.upper()}, which is wanted here")
        return wanted
    return stated or wanted


def julian_date(text: str) -> tuple[float, float]:
    """A Julian date in two parts, so that all of its decimals count. `MJD 60310.5` is converted."""
    parts, rest = _julian_date_and_rest(shortened(text))
    zone = zone_in(rest)
    if zone.doubt or zone.minutes or zone.scale not in (None, "utc"):
        raise expected("a Julian date in UTC", text)
    return parts


def _julian_date_and_rest(text: str) -> tuple[tuple[float, float], str]:
    before = re.match(r"(m?jd)[\s=:]*", text, re.IGNORECASE)
    digits = text[before.end() :] if before else text
    if match := re.match(r"\+?([0-9]{1,9})[.,]([0-9]{4,})(?=\s|$)", digits):
        whole, fraction, rest = float(match[1]), float(f"0.{match[2]}"), digits[match.end() :]
    else:
        (whole, rest, _), fraction = leading_number(digits), 0.0
    if re.match(r"[^\s,/]|\W*[0-9]", rest):
        raise expected("a number", text)
    after = re.match(r"\s+[(\[]?(m?jd)\b[)\]]?", rest, re.IGNORECASE)
    label = before or after
    if label and label[1].lower() == "mjd":
        whole += MJD_ZERO_JD
    Epoch.from_julian_date(whole, fraction, scale="tt")  # refuses what is out of range
    if not label:
        _doubt_early_date(whole + fraction)
    return (whole, fraction), rest[after.end() :] if after else rest


def _doubt_early_date(number: float) -> None:
    """Warn of a Julian date in the 48th century BC that is a likelier date in another count."""
    year = calendar_date(number)[0]
    reading = f"{number:.12g} is read as a Julian date, in the year {year}"
    low, high = _MODIFIED_JULIAN_DATES
    if low <= number < high:
        meant = "{:04d}-{:02d}-{:02d}".format(*calendar_date(number // 1 + MJD_ZERO_JD))
        warn(
            f"{reading}, but looks like a modified Julian date: "
            f'for {meant}, write "MJD {number:.12g}"'
        )
    elif 1900 <= number < 2200:
        warn(f"{reading}, but looks like a year")


def instant(text: str, scale: Scale, leap_seconds: LeapSeconds) -> Epoch:
    """The instant, on `scale`, of an option or a cell: a date with or without a time, or a JD."""
    text = shortened(text.strip())
    found = explicit_date(_in_full(text))
    if found is None:
        return _instant_of_julian_date(text, scale, leap_seconds)
    day, rest = found
    separator = re.match(r"[Tt]|,?\s+(at\s+)?|$", rest)
    if not separator:
        raise expected(_EXPECTED, text)
    time_text = rest[separator.end() :]
    time = interpret_clock(time_text if time_text[:1].isdigit() else f"0:0 {time_text}".strip())
    if time.remark or time.doubt or rest in ("T", "t"):
        raise expected(_EXPECTED, text)
    return epoch_at(day, time.value, scale, leap_seconds)


def _instant_of_julian_date(text: str, scale: Scale, leap_seconds: LeapSeconds) -> Epoch:
    number = r"\+?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[de]\+?[0-9]+)?"
    if not re.fullmatch(rf"(?:m?jd[\s=:]*)?{number}(?:\s+[a-z]+){{0,2}}", text, re.IGNORECASE):
        raise expected(_EXPECTED, text)
    parts, rest = _julian_date_and_rest(text)
    zone = zone_in(rest)
    if zone.rest:
        raise expected(_EXPECTED, text)
    stated_scale = _scale_to_read_on(zone.scale, scale)
    epoch = Epoch.from_julian_date(*parts, scale=stated_scale, leap_seconds=leap_seconds)
    return epoch if stated_scale == scale else to_scale(epoch, scale, leap_seconds)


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
