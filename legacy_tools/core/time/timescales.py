"""UTC, TT and TDB. TDB is that of the geocentre, from ERFA's `dtdb` (good to nanoseconds)."""

from __future__ import annotations

import erfa

from .dates import DAY_S
from .epochs import Epoch, Scale, epoch_on, two_part_jd
from .leap_seconds import ERFA_LEAP_SECONDS, LeapSeconds, tai_minus_utc_s, warn_if_doubtful

TT_MINUS_TAI_S = 32.184


def to_tt(epoch: Epoch, leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS) -> Epoch:
    """The same instant in Terrestrial Time. Warns where TAI - UTC is not known."""
    if epoch.scale == "tt":
        return epoch
    if epoch.scale == "tdb":
        return shifted(epoch, -_tdb_minus_tt_s(epoch), "tt")
    warn_if_doubtful(leap_seconds, epoch.midnight_jd)
    leap = tai_minus_utc_s(leap_seconds, epoch.midnight_jd, epoch.seconds)
    return shifted(epoch, leap + TT_MINUS_TAI_S, "tt")


def to_tdb(epoch: Epoch, leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS) -> Epoch:
    """The same instant in Barycentric Dynamical Time."""
    if epoch.scale == "tdb":
        return epoch
    tt = to_tt(epoch, leap_seconds)
    return shifted(tt, _tdb_minus_tt_s(tt), "tdb")


def to_utc(epoch: Epoch, leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS) -> Epoch:
    """The same instant in UTC, which reads 23:59:60.x within a leap second."""
    if epoch.scale == "utc":
        return epoch
    tt = to_tt(epoch)
    for days_back in (0, 1):
        midnight = tt.midnight_jd - days_back
        seconds = tai = tt.seconds + days_back * DAY_S - TT_MINUS_TAI_S
        for _ in range(2):  # before 1972, TAI - UTC drifts within a day
            seconds = tai - tai_minus_utc_s(leap_seconds, midnight, seconds)
        if seconds > -1e-9:
            break
    warn_if_doubtful(leap_seconds, midnight)
    return epoch_on("utc", midnight, max(seconds, 0.0), leap_seconds)


def shifted(epoch: Epoch, seconds: float, scale: Scale) -> Epoch:
    """The reading `seconds` later, on a scale without leap seconds."""
    days, into_day = divmod(epoch.seconds + seconds, DAY_S)
    return Epoch(scale, epoch.midnight_jd + days, into_day)


def _tdb_minus_tt_s(epoch: Epoch) -> float:
    return float(erfa.dtdb(*two_part_jd(epoch), 0.0, 0.0, 0.0, 0.0))
