"""Greenwich apparent sidereal time: the IAU's, and the original csystems's."""

from __future__ import annotations

import math

import erfa

from legacy_tools.core.errors import warn
from legacy_tools.core.numeric import wrap_any
from legacy_tools.core.time.epochs import J2000_JD, Epoch, two_part_jd
from legacy_tools.core.time.leap_seconds import (
    ERFA_LEAP_SECONDS,
    LeapSeconds,
    tai_minus_utc_s,
    warn_if_doubtful,
)
from legacy_tools.core.time.timescales import to_tt, to_utc

_STUCK_NUTATION_ARCSEC = (1.39451584, 0.11283059, -0.0212426, -0.00298619, 0.00041507)
_FITTED_JD = (2433282.5, 2470172.5)  # 1950 to 2050


def sidereal_time(
    epoch: Epoch, *, dut1_s: float = 0.0, leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS
) -> float:
    """IAU 2006/2000A apparent sidereal time in rad, in [0, 2π). `dut1_s` is UT1 - UTC."""
    ut1 = two_part_jd(to_utc(epoch, leap_seconds), dut1_s)
    return float(erfa.gst06a(*ut1, *two_part_jd(to_tt(epoch, leap_seconds))))


def legacy_sidereal_time(epoch: Epoch, *, leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS) -> float:
    """The original's sidereal time in rad, faults included: -8" to +27" from the IAU's.

    It adds TT - UTC to the date as days, and its nutation is stuck in 4713 BC. A polynomial
    stands in for that nutation, to 5e-6" from 1950 to 2050.
    """
    utc = to_utc(epoch, leap_seconds)
    warn_if_doubtful(leap_seconds, utc.midnight_jd)
    minutes, second = divmod(utc.seconds, 60)
    # The documented digits depend on the rounding of this very sum: one bit is 1.7e-7 degrees.
    jd = utc.midnight_jd + minutes // 60 / 24 + minutes % 60 / 1440 + second / 86400
    if not _FITTED_JD[0] <= jd <= _FITTED_JD[1]:
        warn("the legacy sidereal time holds only from 1950 to 2050: use the IAU model")
    late = jd + 32.174 + tai_minus_utc_s(leap_seconds, utc.midnight_jd, utc.seconds)
    centuries = (late - J2000_JD) / 36525
    stuck = sum(term * centuries**power for power, term in enumerate(_STUCK_NUTATION_ARCSEC))
    mean = erfa.gmst06(math.floor(jd), jd - math.floor(jd), late, 0.0)
    return float(wrap_any(mean + erfa.eect00(late, 0.0) + stuck * erfa.DAS2R))
