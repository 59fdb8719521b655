"""A table of leap seconds, in any of four layouts. Each line is a date and TAI - UTC from then on.

    2457754.5, 37.0                                  the `tai-utc.dat` of csystems
    2017 JAN  1 =JD 2457754.5  TAI-UTC=  37.0 ...    the US Naval Observatory's `tai-utc.dat`
    57754.0    1  1 2017       37                    the IERS's `Leap_Second.dat`
    3692217600  37  # 1 Jan 2017                     the IETF's `leap-seconds.list`

The last two state in a comment when they expire.
"""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from legacy_tools.core.errors import InputError
from legacy_tools.core.time.dates import DAY_S, MJD_ZERO_JD, midnight_jd
from legacy_tools.core.time.leap_seconds import LeapSeconds
from legacy_tools.formats.annotated.layout import is_value_like

from .calendar_dates import explicit_date
from .fields import Field
from .stream import Stream
from .text import FileError
from .units import TIME
from .values import expected

_USNO = r".*=\s*JD\s+(\S+)\s+TAI-UTC=\s*(\S+).*"
_IERS = r"(\d{5}(?:\.\d*)?)\s+(\d{1,2})\s+(\d{1,2})\s+(\d{4})\s+(\S.*)"
_IETF = r"(\d{10,11})\s+([^\s#]+)\s*(?:#.*)?"
_CSYSTEMS = r"([^\s,;]+)\s*[\s,;]\s*(\S.*)"

_WHAT_WE_READ = "the formats that we read are tai-utc.dat, Leap_Second.dat and leap-seconds.list"

_JULIAN_DATE = Field("Julian date")
_OFFSET = Field("TAI - UTC", dimension=TIME)

_NTP_ZERO_JD = 2415020.5  # the IETF's table counts seconds from 1 January 1900
_WHOLE_SECONDS_SINCE_JD = 2441317.5  # 1972; ERFA has the drifting offsets before it


class _Leap(NamedTuple):
    since_jd: float
    tai_minus_utc_s: float


def read_leap_seconds(name: str | os.PathLike[str]) -> LeapSeconds:
    """The table in a file, whose layout is told from its lines."""
    name = os.fspath(name)
    steps: list[_Leap] = []
    expires_jd = None
    for line, text in enumerate(Stream(name).lines(), 1):
        try:
            if text.startswith("#"):
                expires_jd = _stated_expiry_jd(text) or expires_jd
            elif is_value_like(text):
                step = _step(text)
                _check_step(step, steps[-1] if steps else None, text)
                if step.since_jd >= _WHOLE_SECONDS_SINCE_JD:
                    steps.append(step)
        except InputError as error:
            remedy = "" if steps else f"; {_WHAT_WE_READ}"
            raise FileError(f"leap second: {error}{remedy}", name, line) from None
    if not steps:
        raise FileError(
            f"expected lines such as `2457754.5, 37.0`, and found none; {_WHAT_WE_READ}", name
        )
    return LeapSeconds(tuple(steps), expires_jd)


def _stated_expiry_jd(comment: str) -> float | None:
    """The Julian date in a comment such as `#@ 4000000000` or `# File expires on 28 June 2027`."""
    if comment.startswith("#@"):
        if not re.fullmatch(r"\s*\d{10,11}", comment[2:], re.ASCII):
            raise expected("the expiry in seconds since 1900", comment)
        return _NTP_ZERO_JD + int(comment[2:]) // DAY_S
    if match := re.search(r"(?i)expires on:?\s+(\d.*)", comment):
        found = explicit_date(match[1])
        return found and midnight_jd(*found[0])
    return None


def _step(text: str) -> _Leap:
    if match := re.fullmatch(_IERS, text):
        since_jd = MJD_ZERO_JD + float(match[1])
        if since_jd != midnight_jd(int(match[4]), int(match[3]), int(match[2])):
            raise expected("a modified Julian date and the same day as day, month, year", text)
        return _Leap(since_jd, _OFFSET.read(match[5]))
    if match := re.fullmatch(_IETF, text):
        return _Leap(_NTP_ZERO_JD + int(match[1]) / DAY_S, _OFFSET.read(match[2]))
    if match := re.fullmatch(_USNO, text) or re.fullmatch(_CSYSTEMS, text):
        return _Leap(_JULIAN_DATE.parse(match[1]), _OFFSET.read(match[2]))
    raise expected("a Julian date and TAI - UTC", text)


def _check_step(step: _Leap, last: _Leap | None, text: str) -> None:
    since_jd, offset_s = step
    if since_jd % 1 != 0.5 or not 2.4e6 < since_jd < 5e6:
        raise expected("the Julian date of a midnight, such as 2457754.5", text)
    if last and not (since_jd > last.since_jd and abs(offset_s - last.tai_minus_utc_s) <= 1):
        raise expected(
            f"a date after {last.since_jd}, and an offset within 1 s of {last.tai_minus_utc_s:g}",
            text,
        )
    if not 0 <= offset_s < 1000:
        raise expected("TAI - UTC in seconds", text)
