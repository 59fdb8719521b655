"""TAI - UTC, from ERFA's table or from the user's."""

from __future__ import annotations

import math
from dataclasses import dataclass

import erfa
import numpy as np

from legacy_tools.core.errors import is_planning, note
from legacy_tools.core.numeric import Condition, FloatOrArray, require_plain, warn_where

from .dates import DAY_S, date_in_words

_UTC_BEGINS_JD = 2436934.5  # 1 January 1960


@dataclass(frozen=True)
class LeapSeconds:
    """A table of (Julian date, TAI - UTC in seconds from then on), in order of date.

    ERFA's table, which has the drifting UTC of 1960 to 1971, serves before the first entry,
    and so for every date when the table is empty. `expires_jd` is the Julian date from which the
    table's publisher no longer vouches for it.
    """

    steps: tuple[tuple[float, float], ...] = ()
    expires_jd: float | None = None

    def __post_init__(self) -> None:
        require_plain(self.steps, self.expires_jd)


ERFA_LEAP_SECONDS = LeapSeconds()


def _erfa_offset(
    midnight_jd: FloatOrArray, seconds: FloatOrArray
) -> tuple[FloatOrArray, Condition]:
    """ERFA's TAI - UTC in s, which is 0 before 1960, and whether its table lacks the date."""
    year, month, day, _, _ = erfa.ufunc.jd2cal(midnight_jd, 0.0)
    day_fraction = np.minimum(np.maximum(seconds / DAY_S, 0.0), 1.0)
    offset, status = erfa.ufunc.dat(year, month, day, day_fraction)
    return offset, status != 0


def tai_minus_utc_s(
    table: LeapSeconds, midnight_jd: FloatOrArray, seconds: FloatOrArray
) -> FloatOrArray:
    """TAI - UTC in s, at `seconds` into the UTC day that begins at `midnight_jd`."""
    offset, _ = _erfa_offset(midnight_jd, seconds)
    if not table.steps:
        return offset
    since_jd, offsets = np.transpose(table.steps)
    step = np.searchsorted(since_jd, midnight_jd, side="right") - 1
    return np.where(step >= 0, offsets[step], offset)


def utc_day_length_s(table: LeapSeconds, midnight_jd: FloatOrArray) -> FloatOrArray:
    """86400, or 86401 on a day that ends with a leap second."""
    leap = tai_minus_utc_s(table, midnight_jd + 1, 0.0) - tai_minus_utc_s(table, midnight_jd, DAY_S)
    return DAY_S + np.rint(leap * 1e9) / 1e9


def warn_if_doubtful(table: LeapSeconds, midnight_jd: FloatOrArray) -> None:
    """Warn where TAI - UTC is not known for a date, or the user's table is out of date.

    In a plan, a date beyond the table gets only a note.
    """
    known, unknown_to_erfa = _erfa_offset(midnight_jd, 0.0)
    if not table.steps and table.expires_jd is None and not np.any(unknown_to_erfa):
        return
    used = tai_minus_utc_s(table, midnight_jd, 0.0)
    day = np.asarray(midnight_jd)

    too_early = day < _UTC_BEGINS_JD
    warn_where(too_early, "UTC did not exist before 1960: TAI - UTC is taken as {:g} s", used)
    lacks_a_step = ~too_early & np.less(used, known)
    warn_where(
        lacks_a_step,
        "the leap-second table lacks a leap second before this date: it gives "
        "TAI - UTC = {:g} s, and the known value is {:g} s",
        used,
        known,
    )

    if table.expires_jd is None:
        last_step_jd = table.steps[-1][0] if table.steps else -math.inf
        too_late = unknown_to_erfa & (day >= last_step_jd)
        cause = "the date is past the reach of the leap-second table"
    else:
        too_late = day >= table.expires_jd
        cause = (
            f"the date is past the leap-second table's expiry, {date_in_words(table.expires_jd)}"
        )
    unknown, message = (
        too_late & ~too_early & ~lacks_a_step,
        cause + ": TAI - UTC is taken as {:g} s",
    )
    if not is_planning():
        warn_where(unknown, message, used)
    elif np.any(unknown):
        note(message.format(np.max(used)))
