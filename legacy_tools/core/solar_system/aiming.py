"""The target that meets an encounter: a first one from conics, and its correction."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from legacy_tools.core.numeric import FLOATS, Array
from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.orbits.state import State, checked_orbit, components
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.vectors import angles, direction

from .bodies import EARTH, MOON
from .encounter import Encounter
from .ephemeris import DE421, Ephemeris, tdb_seconds
from .shooting import Shots, way_out
from .transfers import ellipse_to_the_moon, transfer

_MOST_DEPARTURES = 20
_C3_SCALE_KM2_S2 = 5.0


def first_target(
    encounter: Encounter,
    departure: Epoch[float],
    perigee_km: float,
    ephemeris: Ephemeris = DE421,
) -> Asymptote[float]:
    """The target of a conic that reaches the body's centre in time.

    For a planet it is Lambert's. For the Moon it is an ellipse with that perigee radius. Its apogee
    points at the Moon, as the plane in which it should lie some degrees further on is not known.
    """
    arrival = encounter.arrival_after(departure)
    if encounter.destination is not MOON:
        return transfer(encounter.body, departure, arrival, ephemeris).target
    moon = ephemeris.position_km(MOON, EARTH, tdb_seconds(arrival)).tolist()
    flight_s = tdb_seconds(arrival) - tdb_seconds(departure)
    c3, _ = ellipse_to_the_moon(math.hypot(*moon), flight_s, perigee_km)
    return Asymptote(c3, *angles(FLOATS, tuple(moon)))


def aim(
    guess: Asymptote[float],
    depart: Callable[[Asymptote[float]], tuple[State[float], Epoch[float]]],
    encounter: Encounter,
    ephemeris: Ephemeris = DE421,
) -> Asymptote[float]:
    """The target whose departure meets the encounter, to 0.2 km, 0.002° and 0.2 s.

    `depart` gives the geocentric J2000 state with which a departure for a target ends, and its
    instant. Its last call is for the target that comes back. Up to a C3 of 0, a target's direction
    is that of the apogee.
    """
    target = guess
    points: list[Array] = []
    shifts: list[Array] = []
    for _ in range(_MOST_DEPARTURES):
        state, epoch = depart(target)
        shots = Shots(state, epoch, encounter, ephemeris)
        first = shots.fire(np.zeros(3))
        if first.error <= 1:
            shots.refuse_impossible_inclination(first)
            return target
        points.append(_point(target))
        shifts.append(_point(_target_of(shots.corrected(first))) - _point(_target_of(state)))
        c3, *towards = _next_point(points[-4:], shifts[-4:]).tolist()
        target = Asymptote(c3 * _C3_SCALE_KM2_S2, *angles(FLOATS, tuple(towards)))
    raise shots.failure(first)


def _target_of(state: State[float]) -> Asymptote[float]:
    orbit = checked_orbit(FLOATS, EARTH.mu_km3_s2, *components(state))
    return Asymptote(orbit.c3(), *angles(FLOATS, way_out(orbit)))


def _point(target: Asymptote[float]) -> Array:
    """A target as four numbers that each move the arrival by about as much."""
    unit = direction(FLOATS, target.rla_rad, target.dla_rad)
    return np.array([target.c3_km2_s2 / _C3_SCALE_KM2_S2, *unit])


def _next_point(points: list[Array], shifts: list[Array]) -> Array:
    """The last point with its shift or, where that gains little, Anderson's mixture of several.

    A shift takes no account of how the departure's plane swings as its target moves. That matters
    on the way to the Moon, and most where the declination is near the park orbit's inclination.
    """
    moved: Array = np.add(points, shifts)
    sizes = np.linalg.norm(shifts, axis=1)
    if len(points) == 1 or sizes[-1] < sizes[-2] / 30:
        last: Array = moved[-1]
        return last
    weights = np.linalg.lstsq(np.diff(shifts, axis=0).T, shifts[-1], rcond=1e-4)[0]
    mixture: Array = moved[-1] - weights @ np.diff(moved, axis=0)
    return mixture
