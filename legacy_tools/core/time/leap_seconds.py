"""TAI - UTC, from ERFA's table or from the user's."""

from __future__ import annotations

from dataclasses import dataclass

import erfa

from legacy_tools.core.errors import warn

from .dates import DAY_S

_UTC_BEGINS_JD = 2436934.5  # 1 January 1960


@dataclass(frozen=True)
class LeapSeconds:
    """A table of (Julian date, TAI - UTC in seconds from then on), in order of date.

    ERFA's table, which has the drifting UTC of 1960 to 1971, serves before the first entry,
    and so for every date when the table is empty.
    """

    steps: tuple[tuple[float, float], ...] = ()


ERFA_LEAP_SECONDS = LeapSeconds()


def _erfa_offset(midnight_jd: float, seconds: float) -> tuple[float, bool]:
    """ERFA's TAI - UTC, and whether the date is within its table's reach."""
    if midnight_jd < _UTC_BEGINS_JD:
        return 0.0, False
    year, month, day, _, _ = erfa.ufunc.jd2cal(midnight_jd, 0.0)
    offset, status = erfa.ufunc.dat(year, month, day, min(max(seconds / DAY_S, 0.0), 1.0))
    return float(offset), status == 0


def tai_minus_utc_s(table: LeapSeconds, midnight_jd: float, seconds: float) -> float:
    for since_jd, offset in reversed(table.steps):
        if since_jd <= midnight_jd:
            return offset
    return _erfa_offset(midnight_jd, seconds)[0]


def utc_day_length_s(table: LeapSeconds, midnight_jd: float) -> float:
    """86400, or 86401 on a day that ends with a leap second."""
    leap = tai_minus_utc_s(table, midnight_jd + 1, 0.0) - tai_minus_utc_s(table, midnight_jd, DAY_S)
    return DAY_S + round(leap, 9)


def warn_if_doubtful(table: LeapSeconds, midnight_jd: float) -> None:
    """Warn where TAI - UTC is not known for a date, or the user's table is out of date."""
    known, in_reach = _erfa_offset(midnight_jd, 0.0)
    used = tai_minus_utc_s(table, midnight_jd, 0.0)
    if midnight_jd < _UTC_BEGINS_JD:
        warn(f"UTC did not exist before 1960: TAI - UTC is taken as {used:g} s")
    elif used < known:
        warn(
            f"the leap-second table lacks a leap second before this date: it gives "
            f"TAI - UTC = {used:g} s, and the known value is {known:g} s"
        )
    elif not in_reach and not (table.steps and table.steps[-1][0] > midnight_jd):
        warn(
            f"the date is past the reach of the leap-second table: TAI - UTC is taken as {used:g} s"
        )
