"""An instant as a day and the seconds into it, which is exact through a leap second."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import require_single

from . import dates
from .dates import DAY_S
from .leap_seconds import ERFA_LEAP_SECONDS, LeapSeconds, utc_day_length_s

Scale = Literal["utc", "tt", "tdb"]
J2000_JD = 2451545.0
_LAST_JD = 5373484.5  # the end of the year 9999


class Calendar(NamedTuple):
    """A calendar date and a clock reading."""

    year: int
    month: int
    day: int
    hour: int
    minute: int
    second: float


@dataclass(frozen=True)
class Epoch:
    """An instant on one time scale. Make one with `from_calendar` or `from_julian_date`."""

    scale: Scale
    midnight_jd: float
    seconds: float
    day_length_s: float = DAY_S

    @classmethod
    def from_calendar(
        cls,
        year: int,
        month: int,
        day: int,
        hour: float = 0,
        minute: float = 0,
        second: float = 0,
        *,
        scale: Scale = "utc",
        leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS,
    ) -> Epoch:
        """Hour 24 and minute or second 60 carry over, unless 23:59:60.x is a leap second."""
        require_single("an epoch", year, month, day, hour, minute, second)
        midnight, seconds = dates.midnight_jd(year, month, day), clock_seconds(hour, minute, second)
        as_read = epoch_on(scale, midnight, seconds, leap_seconds)
        if second >= 60 and (hour, minute) == (23, 59) and seconds < as_read.day_length_s:
            return as_read
        days, seconds = divmod(seconds, DAY_S)
        return epoch_on(scale, midnight + days, seconds, leap_seconds) if days else as_read

    @classmethod
    def from_julian_date(
        cls,
        julian_date: float,
        fraction: float = 0.0,
        *,
        scale: Scale = "utc",
        leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS,
    ) -> Epoch:
        """From a Julian date in one part or, to keep microseconds, two. Days have 86400 s."""
        require_single("an epoch", julian_date, fraction)
        if not -0.5 <= julian_date + fraction < _LAST_JD:
            raise InputError(
                f"the Julian date must be from -0.5 to {_LAST_JD}, "
                f"not {julian_date + fraction:.15g}"
            )
        midnight = math.floor(julian_date + 0.5) - 0.5
        days, seconds = divmod((julian_date - midnight + fraction) * DAY_S, DAY_S)
        return epoch_on(scale, midnight + days, seconds, leap_seconds)

    @property
    def julian_date(self) -> float:
        """The Julian date in one float, which resolves 40 µs. Every day counts 86400 s."""
        return self.midnight_jd + self.seconds / DAY_S

    def calendar(self, decimals: int = 6) -> Calendar:
        """The date and clock, rounded to decimals of a second. Only a leap second reads 60."""
        per_second = 10**decimals
        midnight, ticks = self.midnight_jd, round(self.seconds * per_second)
        if ticks >= round(self.day_length_s * per_second):
            midnight, ticks = midnight + 1, 0
        minutes = min(ticks // (60 * per_second), 1439)
        second = (ticks - minutes * 60 * per_second) / per_second
        return Calendar(*dates.calendar_date(midnight), minutes // 60, minutes % 60, second)

    def isoformat(self) -> str:
        """ISO 8601, to the microsecond."""
        year, month, day, hour, minute, second = self.calendar()
        sign = "-" if year < 0 else ""
        return f"{sign}{abs(year):04d}-{month:02d}-{day:02d}T{hour:02d}:{minute:02d}:{second:09.6f}"


def clock_seconds(hour: float, minute: float, second: float) -> float:
    """Seconds after midnight. A reading that no clock shows is refused."""
    if not (0 <= hour <= 24 and 0 <= minute <= 60 and 0 <= second < 61):
        raise InputError(
            f"there is no time {hour:g}:{minute:g}:{second:g}: hours run from 0 to 24, "
            "minutes and seconds from 0 to 60"
        )
    return 3600.0 * hour + 60.0 * minute + second


def epoch_on(scale: Scale, midnight_jd: float, seconds: float, table: LeapSeconds) -> Epoch:
    if scale not in ("utc", "tt", "tdb"):
        raise InputError(f"the time scale must be utc, tt or tdb, not {scale!r}")
    length = utc_day_length_s(table, midnight_jd) if scale == "utc" else DAY_S
    return Epoch(scale, midnight_jd, seconds, length)


def two_part_jd(epoch: Epoch, offset_s: float = 0.0) -> tuple[float, float]:
    """The date as ERFA takes it."""
    return epoch.midnight_jd, (epoch.seconds + offset_s) / DAY_S
