"""Instants: from a date and a time of day, from one text, or from a Julian date."""

from __future__ import annotations

import re
from functools import lru_cache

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
_JULIAN_DATE = r"(m?jd[\s=:]*)?\+?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([de]\+?[0-9]+)?(\s+[a-z]+){0,2}"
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


def julian_date(
    text: str, scale: Scale, leap_seconds: LeapSeconds, *, may_have_remark: bool = False
) -> Epoch:
    """The instant, on `scale`, of a Julian date or of `MJD 60310.5`. All of its decimals count."""
    before = re.match(r"(m?jd)[\s=:]*", text, re.IGNORECASE)
    days, fraction, rest = _days_and_fraction(shortened(text[before.end() :] if before else text))
    after = re.match(r"\s+[(\[]?(m?jd)\b[)\]]?", rest, re.IGNORECASE)
    zone, label = zone_in(rest[after.end() :] if after else rest), before or after
    is_more_of_it = re.match(r"[^\s,/]|\W*[0-9]", rest)
    if is_more_of_it or zone.doubt or zone.minutes or (zone.rest and not may_have_remark):
        raise expected("a Julian date" if may_have_remark else _EXPECTED, text)
    if label and label[1].lower() == "mjd":
        days += MJD_ZERO_JD
    stated_scale = _scale_to_read_on(zone.scale, scale)
    epoch = Epoch.from_julian_date(days, fraction, scale=stated_scale, leap_seconds=leap_seconds)
    if not label:
        _doubt_early_date(days + fraction)
    return epoch if stated_scale == scale else to_scale(epoch, scale, leap_seconds)


def _days_and_fraction(text: str) -> tuple[float, float, str]:
    """A count of days in two parts, as one float resolves only 40 µs, and the text after it."""
    if match := re.match(r"\+?([0-9]{1,9})[.,]([0-9]{4,})(?=\s|$)", text):
        return float(match[1]), float(f"0.{match[2]}"), text[match.end() :]
    number = leading_number(text)
    return number.value, 0.0, number.rest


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
        if not re.fullmatch(_JULIAN_DATE, text, re.IGNORECASE):
            raise expected(_EXPECTED, text)
        return julian_date(text, scale, leap_seconds)
    day, rest = found
    separator = re.match(r"[Tt]|,?\s+(at\s+)?|$", rest)
    if not separator:
        raise expected(_EXPECTED, text)
    time_text = rest[separator.end() :]
    time = interpret_clock(time_text if time_text[:1].isdigit() else f"0:0 {time_text}".strip())
    if time.remark or time.doubt or rest in ("T", "t"):
        raise expected(_EXPECTED, text)
    return epoch_at(day, time.value, scale, leap_seconds)


@lru_cache(maxsize=16)
def date_of_ordinal(year_and_day: str) -> str:
    """`2020-032` as `2020-02-01`. Any other text is kept."""
    if not (match := re.fullmatch(r"([0-9]{4})-?([0-9]{3})", year_and_day)):
        return year_and_day
    year, days = map(int, match.groups())
    found = calendar_date(midnight_jd(year, 1, 1) + days - 1)
    if found[0] != year:
        raise InputError(f"there is no day {days} in {year}")
    return "{:04d}-{:02d}-{:02d}".format(*found)


def _in_full(text: str) -> str:
    """ISO 8601's basic, ordinal and short forms, as a calendar date and a time with colons."""
    ordinal = r"^\d{4}(-\d{3}(?=$|[Tt ])|\d{3}(?=[Tt]))"
    text = re.sub(ordinal, lambda match: date_of_ordinal(match[0]), text)
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)(?=$|[Tt])", r"\1-\2-\3", text)
    return re.sub(
        r"(?<=\d[Tt])(\d\d)(?:(\d\d)(\d\d(?:[.,]\d+)?)?)?(?![\d:.,])",
        lambda time: ":".join(time.groups("00")),
        text,
    )
