"""Greenwich apparent sidereal time: the IAU's, and the original csystems's."""

from __future__ import annotations

from typing import cast

import erfa
import numpy as np

from legacy_tools.core.numeric import (
    FloatOrArray,
    Value,
    float_or_array,
    require_plain,
    warn_where,
    wrap_any,
)
from legacy_tools.core.time.dates import J2000_JD
from legacy_tools.core.time.epochs import Epoch, two_part_jd
from legacy_tools.core.time.leap_seconds import (
    ERFA_LEAP_SECONDS,
    LeapSeconds,
    tai_minus_utc_s,
    warn_if_doubtful,
)
from legacy_tools.core.time.timescales import to_tt, to_utc

from .precession import TrueEquator, true_equator

_LEGACY_NUTATION_ARCSEC = (1.39451584, 0.11283059, -0.0212426, -0.00298619, 0.00041507)
"""The original's nutation term, as a polynomial in Julian centuries from J2000."""

_FIRST_FITTED_JD, _LAST_FITTED_JD = 2433282.5, 2470172.5  # 1950 to 2050


def sidereal_time(
    epoch: Epoch[Value],
    *,
    dut1_s: Value | float = 0.0,
    leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS,
) -> Value:
    """IAU 2006/2000A apparent sidereal time in rad, in [0, 2π). `dut1_s` is UT1 - UTC."""
    require_plain(dut1_s)
    ut1 = two_part_jd(to_utc(epoch, leap_seconds), dut1_s)
    return cast("Value", apparent_sidereal_time(ut1, true_equator(to_tt(epoch, leap_seconds))))


def apparent_sidereal_time(
    ut1: tuple[FloatOrArray, FloatOrArray], equator: TrueEquator
) -> FloatOrArray:
    """The sidereal time in rad, in [0, 2π), at a two-part Julian date in UT1."""
    return float_or_array(erfa.anp(erfa.era00(*ut1) - equator.equation_of_origins_rad))


def legacy_sidereal_time(
    epoch: Epoch[Value], *, leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS
) -> Value:
    """The original's sidereal time in rad, faults included: -8" to +27" from the IAU's.

    It adds TT - UTC to the date as days, and its nutation is stuck in 4713 BC. A polynomial
    stands in for that nutation, to 5e-6" from 1950 to 2050.
    """
    utc = to_utc(epoch, leap_seconds)
    warn_if_doubtful(leap_seconds, utc.midnight_jd)
    minutes, second = utc.seconds // 60, utc.seconds % 60
    # The documented digits depend on the rounding of this very sum: one bit is 1.7e-7 degrees.
    jd = utc.midnight_jd + minutes // 60 / 24 + minutes % 60 / 1440 + second / 86400
    warn_where(
        (jd < _FIRST_FITTED_JD) | (jd > _LAST_FITTED_JD),
        "the legacy sidereal time holds only from 1950 to 2050: use the IAU model",
    )
    legacy_tt_jd = jd + 32.174 + tai_minus_utc_s(leap_seconds, utc.midnight_jd, utc.seconds)
    centuries = (legacy_tt_jd - J2000_JD) / 36525
    nutation_arcsec = sum(
        coefficient * centuries**power for power, coefficient in enumerate(_LEGACY_NUTATION_ARCSEC)
    )
    mean = erfa.gmst06(np.floor(jd), jd - np.floor(jd), legacy_tt_jd, 0.0)
    apparent = mean + erfa.eect00(legacy_tt_jd, 0.0) + nutation_arcsec * erfa.DAS2R
    return cast("Value", float_or_array(wrap_any(apparent)))
