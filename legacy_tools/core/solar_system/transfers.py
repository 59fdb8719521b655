"""The conic from the Earth at one date to another body at a later one."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, cast

import numpy as np

from legacy_tools.core.earth.frames import ECLIPTIC_POLE
from legacy_tools.core.errors import InputError, LegacyToolsError
from legacy_tools.core.numeric import (
    FLOATS,
    Array,
    FloatOrArray,
    Namespace,
    Value,
    evaluate,
    float_or_array,
    is_single,
)
from legacy_tools.core.orbits.anomalies import elliptic_mean_anomaly
from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.orbits.state import position_and_velocity
from legacy_tools.core.time.dates import DAY_S
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.vectors import angles, dot, norm, subtract

from .bodies import EARTH, OTHER_PLANETS, SUN, Body, body_named
from .ephemeris import DE421, Ephemeris, tdb_seconds
from .lambert import lambert
from .small_bodies import SmallBody


@dataclass(frozen=True)
class Transfer(Generic[Value]):
    """A conic about the Sun, and the excess velocities at its ends. Angles are in J2000."""

    transfer_angle_rad: Value
    c3_km2_s2: Value
    rla_rad: Value
    dla_rad: Value
    arrival_v_infinity_km_s: Value

    @property
    def target(self) -> Asymptote[Value]:
        """The asymptote on which it leaves the Earth."""
        return Asymptote(self.c3_km2_s2, self.rla_rad, self.dla_rad)


class Places(NamedTuple):
    """Where a body is at some times. The six rows of `states` are about the Sun, in J2000."""

    tdb_s: Array
    states: Array


def places(body: Body | SmallBody, epoch: Epoch[FloatOrArray], ephemeris: Ephemeris) -> Places:
    """A body's states at an instant, or at an array of them."""
    tdb_s = np.asarray(tdb_seconds(epoch))
    if isinstance(body, SmallBody):
        return Places(tdb_s, np.concatenate(body.state_at(tdb_s)))
    return Places(tdb_s, np.concatenate(ephemeris.state(body, SUN, tdb_s)))


def transfer(
    to: str | Body | SmallBody,
    depart: Epoch[Value],
    arrive: Epoch[Value],
    ephemeris: Ephemeris = DE421,
) -> Transfer[Value]:
    """Lambert's conic from the Earth's centre to a planet's system, a comet or an asteroid.

    It is prograde about the ecliptic's pole, and under one revolution. Arrays of instants
    broadcast, so a column of departures and a row of arrivals give a porkchop's grid.
    """
    body = to if isinstance(to, SmallBody) else body_named(to, OTHER_PLANETS)
    ends = places(EARTH, depart, ephemeris), places(body, arrive, ephemeris)
    return cast("Transfer[Value]", transfer_between(*ends))


def transfer_between(earth: Places, body: Places) -> Transfer[FloatOrArray]:
    """The transfers from the Earth's places to a body's."""
    try:
        values = evaluate(_formula, earth.tdb_s, body.tdb_s, *earth.states, *body.states)
    except LegacyToolsError as error:
        if error.reasons and is_single(earth.tdb_s, body.tdb_s):
            raise type(error)(error.reasons[0]) from None  # a single pair has no index
        raise
    return Transfer(*map(float_or_array, values))


def _formula(xp: Namespace, depart_s: Array, arrive_s: Array, *states: Array) -> Sequence[Array]:
    xp.require(arrive_s > depart_s, "the arrival must come after the departure")
    start, earth_velocity = position_and_velocity(states[:6])
    end, body_velocity = position_and_velocity(states[6:])
    arc = lambert(xp, SUN.mu_km3_s2, start, end, arrive_s - depart_s, ECLIPTIC_POLE)
    leaving = subtract(arc.start_velocity, earth_velocity)
    arriving = subtract(arc.end_velocity, body_velocity)
    return arc.angle_rad, dot(leaving, leaving), *angles(xp, leaving), norm(xp, arriving)


def ellipse_to_the_moon(
    radius_km: float, flight_s: float, perigee_km: float
) -> tuple[float, float]:
    """The C3 of the ellipse that has a radius so long after perigee, and the true anomaly there."""
    if not perigee_km < radius_km / 2:
        raise InputError(f"a perigee radius of {perigee_km:,.0f} km is too high to aim at the Moon")

    def c3_and_time(anomaly_rad: float) -> tuple[float, float]:
        eccentricity = (radius_km - perigee_km) / (perigee_km - radius_km * math.cos(anomaly_rad))
        c3 = EARTH.mu_km3_s2 * (eccentricity - 1) / perigee_km
        mean_rad = elliptic_mean_anomaly(FLOATS, anomaly_rad, eccentricity) % math.tau
        return c3, mean_rad * EARTH.mu_km3_s2 / (-c3) ** 1.5

    early = math.acos(2 * perigee_km / radius_km - 1) + 1e-6  # all but a parabola
    late = math.tau - early
    shortest_s = c3_and_time(early)[1]
    if flight_s < shortest_s:
        raise InputError(
            f"a flight of {flight_s / DAY_S:.3g} days is too short to reach the Moon: on that "
            f"date, an orbit about the Earth takes at least {shortest_s / DAY_S + 0.005:.2f} days"
        )
    for _ in range(40):
        middle = (early + late) / 2
        c3, time_s = c3_and_time(middle)
        early, late = (middle, late) if time_s < flight_s else (early, middle)
    return c3, middle
