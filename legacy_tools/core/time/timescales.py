"""UTC, TAI, GPS time, TT and TDB. Each function takes one instant or an array of them.

TDB is that of the geocentre, from ERFA's `dtdb`, which is good to nanoseconds.
"""

from __future__ import annotations

from typing import cast

import erfa
import numpy as np

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import ARRAYS, Array, FloatOrArray, Number, Value, float_or_array

from .dates import DAY_S
from .epochs import Epoch, Scale, epoch_on, split_days, two_part_jd
from .interpolation import evaluate_series
from .leap_seconds import ERFA_LEAP_SECONDS, LeapSeconds, tai_minus_utc_s, warn_if_doubtful

TT_MINUS_TAI_S = 32.184
TAI_MINUS_GPS_S = 19.0


def to_tai(epoch: Epoch[Value], leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS) -> Epoch[Value]:
    """The same instant in International Atomic Time. Warns where TAI - UTC is not known."""
    if epoch.scale == "tdb":
        epoch = to_tt(epoch)
    return shifted(epoch, _tai_minus_reading_s(epoch, leap_seconds), "tai")


def to_gps(epoch: Epoch[Value], leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS) -> Epoch[Value]:
    """The same instant in GPS time, which runs 19 s behind TAI."""
    if epoch.scale == "gps":
        return epoch
    return shifted(to_tai(epoch, leap_seconds), -TAI_MINUS_GPS_S, "gps")


def to_tt(epoch: Epoch[Value], leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS) -> Epoch[Value]:
    """The same instant in Terrestrial Time. Warns where TAI - UTC is not known."""
    if epoch.scale == "tt":
        return epoch
    if epoch.scale == "tdb":
        return shifted(epoch, -_tdb_minus_tt_s(epoch), "tt")
    return shifted(epoch, _tai_minus_reading_s(epoch, leap_seconds) + TT_MINUS_TAI_S, "tt")


def to_tdb(epoch: Epoch[Value], leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS) -> Epoch[Value]:
    """The same instant in Barycentric Dynamical Time."""
    if epoch.scale == "tdb":
        return epoch
    tt = to_tt(epoch, leap_seconds)
    return shifted(tt, _tdb_minus_tt_s(tt), "tdb")


def to_utc(epoch: Epoch[Value], leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS) -> Epoch[Value]:
    """The same instant in UTC, which reads 23:59:60.x within a leap second."""
    if epoch.scale == "utc":
        return epoch
    tai = to_tai(epoch)
    midnight: FloatOrArray = tai.midnight_jd
    seconds = _utc_seconds(midnight, tai.seconds, leap_seconds)
    still_yesterday = seconds <= -1e-9
    if np.any(still_yesterday):
        days_back = np.where(still_yesterday, 1.0, 0.0)
        midnight = midnight - days_back
        seconds = _utc_seconds(midnight, tai.seconds + DAY_S * days_back, leap_seconds)
    warn_if_doubtful(leap_seconds, midnight)
    return cast("Epoch[Value]", epoch_on("utc", midnight, np.maximum(seconds, 0.0), leap_seconds))


def to_scale(
    epoch: Epoch[Value], scale: Scale, leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS
) -> Epoch[Value]:
    """The same instant on the named time scale."""
    conversions = {"utc": to_utc, "tai": to_tai, "gps": to_gps, "tt": to_tt, "tdb": to_tdb}
    if scale not in conversions:
        raise InputError(f"the time scale must be utc, tai, gps, tt or tdb, not {scale!r}")
    return conversions[scale](epoch, leap_seconds)


def after(
    epoch: Epoch[Number], seconds: Number, leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS
) -> Epoch[Number]:
    """The instant that many seconds later, on the same scale. A leap second counts as one."""
    ARRAYS.require(np.abs(seconds) < 1e12, "{:.15g} s is no time that a date can have", seconds)
    if epoch.scale != "utc":
        return shifted(epoch, seconds, epoch.scale)
    return to_utc(shifted(to_tai(epoch, leap_seconds), seconds, "tai"), leap_seconds)


def seconds_between(
    start: Epoch[Value], end: Epoch[Value], leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS
) -> Value:
    """The seconds of TAI that pass from `start` to `end`; negative if `end` comes first."""
    first: Epoch[FloatOrArray] = to_tai(start, leap_seconds)
    last: Epoch[FloatOrArray] = to_tai(end, leap_seconds)
    days = last.midnight_jd - first.midnight_jd
    return cast("Value", days * DAY_S + (last.seconds - first.seconds))


def shifted(epoch: Epoch[Value], seconds: FloatOrArray, scale: Scale) -> Epoch[Value]:
    """The clock reading `seconds` later, as an instant on a scale without leap seconds."""
    days, into_day = split_days(epoch.seconds + seconds)
    return cast("Epoch[Value]", epoch_on(scale, epoch.midnight_jd + days, into_day))


def _tai_minus_reading_s(epoch: Epoch[FloatOrArray], leap_seconds: LeapSeconds) -> FloatOrArray:
    """The seconds by which TAI is ahead of the epoch's own scale, which is not TDB."""
    if epoch.scale != "utc":
        return {"tai": 0.0, "gps": TAI_MINUS_GPS_S, "tt": -TT_MINUS_TAI_S}[epoch.scale]
    warn_if_doubtful(leap_seconds, epoch.midnight_jd)
    return tai_minus_utc_s(leap_seconds, epoch.midnight_jd, epoch.seconds)


def _utc_seconds(
    midnight_jd: FloatOrArray, tai_seconds: FloatOrArray, leap_seconds: LeapSeconds
) -> FloatOrArray:
    """The seconds into a UTC day, from the seconds into the TAI day of the same date."""
    seconds = tai_seconds
    for _ in range(2):  # before 1972, TAI - UTC drifts within a day
        seconds = tai_seconds - tai_minus_utc_s(leap_seconds, midnight_jd, seconds)
    return seconds


def _tdb_minus_tt_s(epoch: Epoch[FloatOrArray]) -> FloatOrArray:
    """TDB - TT in s. It changes so slowly that the epoch may be on either scale."""

    def series(midnight_jd: FloatOrArray, fraction: FloatOrArray) -> Array:
        return np.expand_dims(erfa.dtdb(midnight_jd, fraction, 0.0, 0.0, 0.0, 0.0), -1)

    return float_or_array(evaluate_series(series, *two_part_jd(epoch))[..., 0])
