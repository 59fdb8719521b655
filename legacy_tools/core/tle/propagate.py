"""The state that a TLE or an OMM gives at any time, by SGP4 with the WGS72 constants."""

from __future__ import annotations

from typing import overload

import numpy as np
from sgp4.api import WGS72, Satrec

from legacy_tools.core.errors import NoSolutionError
from legacy_tools.core.numeric import ARRAYS, TAU, Array, FloatOrArray, Value, broadcast, warn_where
from legacy_tools.core.orbits.state import Orbit, State, position_and_velocity
from legacy_tools.core.time.dates import DAY_S
from legacy_tools.core.time.epochs import Epoch, two_part_jd
from legacy_tools.core.time.leap_seconds import ERFA_LEAP_SECONDS, LeapSeconds
from legacy_tools.core.time.timescales import to_utc

from .lines import ElementSet, MeanElements, Tle, element_set_of

_SGP4_EPOCH_JD = 2433281.5  # 0 January 1950
_MINUTES_A_DAY = 1440
_USEFUL_DAYS = 30
_LONGEST_DAYS = 36525  # SGP4 integrates a resonant orbit step by step

_LOW_PERIGEE_KM = 60.0
"""An altitude from which an osculating perigee cannot reach the ground and return within a day."""
_FINE_STEP_MIN, _SHORTEST_STRIDE_MIN = 0.5, 60.0
_DECAYED = 6

_FAILURES = {
    1: "drag or the Moon and Sun have driven the mean eccentricity out of the range 0 to 1",
    2: "the mean motion has fallen to zero",
    3: "the Moon and Sun have driven the eccentricity out of the range 0 to 1",
    4: "the orbit is no longer an ellipse",
    _DECAYED: "the satellite has decayed",
}
"""The causes that SGP4's error codes stand for."""


def sgp4_model(elements: MeanElements, utc: Epoch[float], bstar: float) -> Satrec:
    """The sgp4 package's model of a satellite whose mean elements hold at `utc`."""
    model = Satrec()
    model.sgp4init(
        WGS72,
        "i",  # the improved mode, as in the package's own reading of a TLE
        0,  # the satellite number
        utc.julian_date - _SGP4_EPOCH_JD,
        bstar,
        0.0,  # the two derivatives of the mean motion, which SGP4 does not use
        0.0,
        elements.eccentricity,
        elements.argper_rad,
        elements.inclination_rad,
        elements.mean_anomaly_rad,
        elements.mean_motion_rev_day * (TAU / _MINUTES_A_DAY),
        elements.raan_rad,
    )
    return model


@overload
def tle_to_state(
    tle: Tle, epoch: None = None, leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS
) -> State[float]: ...
@overload
def tle_to_state(
    tle: Tle, epoch: Epoch[Value], leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS
) -> State[Value]: ...
def tle_to_state(
    tle: Tle,
    epoch: Epoch[FloatOrArray] | None = None,
    leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS,
) -> State:
    """The TEME state that a TLE's lines give, at its own epoch or at others.

    As is the custom with SGP4, the time since the TLE's epoch counts no leap seconds. A date
    more than 30 days from that epoch gets a warning.
    """
    utc = tle.epoch if epoch is None else to_utc(epoch, leap_seconds)
    return sgp4_state(element_set_of(tle), utc)


def sgp4_state(given: ElementSet, utc: Epoch[FloatOrArray]) -> State:
    """The TEME state at each instant. Once SGP4 has failed, it gives none at a later time."""
    start = given.epoch
    midnight, fraction = broadcast(*two_part_jd(utc))
    days = (midnight - start.midnight_jd) + (fraction - start.seconds / DAY_S)
    ARRAYS.require(
        np.abs(days) < _LONGEST_DAYS,
        "the date is {:.0f} years from the TLE's epoch, far outside SGP4's use",
        np.abs(days) / 365.25,
    )

    model = sgp4_model(given.elements, start, given.bstar)
    minutes = days.ravel() * _MINUTES_A_DAY
    codes, positions, velocities = _run(model, minutes)
    if failure := _first_failure(model, minutes.max(initial=0)):
        failed_at_min, code = failure
        codes[(minutes >= failed_at_min) & (codes != _DECAYED)] = code
    codes = codes.reshape(days.shape)
    ARRAYS.require(codes == 0, _failure, codes, days, error=NoSolutionError)
    warn_where(
        np.abs(days) > _USEFUL_DAYS,
        f"the date is more than {_USEFUL_DAYS} days from the TLE's epoch, "
        "where SGP4 may be off by hundreds of km",
    )
    shape = (*days.shape, 3)
    return State.from_vectors(positions.reshape(shape), velocities.reshape(shape))


def _run(model: Satrec, minutes: Array) -> tuple[Array, Array, Array]:
    """The error codes, positions and velocities at some minutes from the epoch."""
    # The model holds its epoch less precisely than the lines do, so time is counted from its own.
    whole_days = np.full_like(minutes, model.jdsatepoch)
    codes, positions, velocities = model.sgp4_array(
        whole_days, model.jdsatepochF + minutes / _MINUTES_A_DAY
    )
    return codes.astype(float), positions, velocities


def _first_failure(model: Satrec, last_min: float) -> tuple[float, int] | None:
    """The minute and the code of SGP4's first error after the epoch, if there is one.

    Its drag is a polynomial in time, which raises a decayed orbit again and gives no error then.
    The perigee is followed in strides that are too short to skip its time under the ground, and a
    stride that begins or ends low is searched finely.
    """
    if last_min <= 0:
        return None
    ends = [0.0]
    while ends[-1] < last_min:
        ends.append(ends[-1] + min(max(0.2 * ends[-1], _SHORTEST_STRIDE_MIN), _MINUTES_A_DAY))
    codes, positions, velocities = _run(model, np.array(ends))
    orbit = Orbit(ARRAYS, model.mu, *position_and_velocity([*positions.T, *velocities.T]))
    is_low = (codes != 0) | (orbit.periapsis() < model.radiusearthkm + _LOW_PERIGEE_KM)
    for stride in np.flatnonzero(is_low[:-1] | is_low[1:]):
        minutes = np.arange(ends[stride], ends[stride + 1] + _FINE_STEP_MIN, _FINE_STEP_MIN)
        codes, _, _ = _run(model, minutes)
        if (failed := np.flatnonzero(codes)).size:
            return float(minutes[failed[0]]), int(codes[failed[0]])
    return None


def _failure(code: float, days: float) -> str:
    cause = _FAILURES.get(int(code), f"its error code is {code:g}")
    return f"SGP4 gives no state {days:.6g} days from the TLE's epoch: {cause}"
