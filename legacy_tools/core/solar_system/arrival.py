"""The flight of a state to its periapsis at a planet or the Moon, and the B-plane there."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import cast

import numpy as np

from legacy_tools.core.errors import InputError, NoSolutionError, warn
from legacy_tools.core.numeric import (
    ARRAYS,
    FLOATS,
    Array,
    Namespace,
    Numbers,
    Real,
    broadcast,
    require_single,
)
from legacy_tools.core.orbits.flybys import Flyby, flyby
from legacy_tools.core.orbits.state import Orbit, State, checked_orbit, components
from legacy_tools.core.time.dates import DAY_S
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.timescales import to_utc

from .bodies import BODIES, EARTH, MOON, PLUTO, SUN, Body, body_named
from .cruise import Path, Step, coast
from .encounter import DESTINATIONS
from .ephemeris import DE421, Ephemeris, tdb_epoch, tdb_seconds

_REACH = 3.0
"""A pass within this many spheres of influence counts as an arrival."""
_SAMPLES_PER_STEP = 40


class ImpactError(InputError):
    """A path goes below the surface of a body."""


@dataclass(frozen=True)
class Arrival:
    """A periapsis, with the osculating hyperbola there.

    The altitude is over the equatorial radius, and the inclination is to the body's equator of
    date. With S along the incoming asymptote, T = S × pole lies in that equator, and R = S × T.
    """

    utc: Epoch[float]
    altitude_km: float
    inclination_rad: float
    v_infinity_km_s: float
    b_dot_t_km: float
    b_dot_r_km: float


@dataclass(frozen=True)
class Flight:
    """A coast in the full model from `start` to its arrival at `body`, which takes `duration_s`.

    `moon_distance_km` is its least distance from the Moon's centre.
    """

    body: str
    start: Epoch[float]
    duration_s: float
    arrival: Arrival
    moon_distance_km: float
    _path: Path = field(repr=False, compare=False)

    def sample_times_s(self) -> Array:
        """Seconds from the start to the arrival, close enough together to interpolate between."""
        start_s = self._path.steps[0].start_s
        edges_s = [step.start_s - start_s for step in self._path.steps]
        edges_s = [edge_s for edge_s in edges_s if edge_s < self.duration_s] + [self.duration_s]
        counts = [
            max(_SAMPLES_PER_STEP, step.duration_s / DAY_S) * (end_s - edge_s) / step.duration_s
            for step, edge_s, end_s in zip(self._path.steps, edges_s, edges_s[1:], strict=False)
        ]
        totals = np.cumsum([0.0, *counts])
        evenly = np.linspace(0, totals[-1], math.ceil(totals[-1]) + 1)
        return np.interp(evenly, totals, edges_s)

    def states(self, times_s: Numbers, about: str = "earth") -> State[Array]:
        """The J2000 states about a body, at some seconds of TDB from the start."""
        (times,) = broadcast(cast("Array", times_s))
        if not np.all((times > -1e-3) & (times < self.duration_s + 1e-3)):
            raise InputError(f"the flight runs from 0 to {self.duration_s:.3f} s")
        states = self._path.states(self._path.steps[0].start_s + times.ravel(), body_named(about))
        return State(*states.reshape(6, *times.shape))


def fly_to(
    body: str,
    state: State[float],
    epoch: Epoch[float],
    ephemeris: Ephemeris = DE421,
    *,
    max_days: float | None = None,
) -> Flight:
    """The flight of a geocentric J2000 state to its first periapsis at a planet or the Moon.

    A flight that hits a body is an `InputError`. One that has no periapsis within three spheres of
    influence is a `NoSolutionError`. It is followed for `max_days`, which by default is 60 for the
    Moon and 50 years for a planet, or to the end of the ephemeris.
    """
    destination = body_named(body, DESTINATIONS)
    require_single("fly_to", *components(state), epoch.seconds, max_days)
    checked_orbit(FLOATS, EARTH.mu_km3_s2, *components(state))
    if max_days is None:
        max_days = 60 if destination is MOON else 50 * 365.25
    if not max_days > 0:
        raise InputError(f"max_days must be above 0, not {max_days:g}")
    start_s = tdb_seconds(epoch)
    ephemeris.position_km(SUN, None, start_s + 1)  # refuses a start outside the kernel
    end_s = min(start_s + max_days * DAY_S, ephemeris.span_s(*BODIES)[1])

    steps: list[Step] = []
    for step in coast(np.array(components(state))[:, None], start_s, end_s, ephemeris):
        steps.append(step)
        refuse_impact(step, ephemeris)
        if has_passed(steps, destination):
            break
    path = Path(steps, ephemeris)
    if not has_passed(steps, destination):
        tdb_s, distance_km = path.closest(destination)
        raise NoSolutionError(
            f"the flight does not arrive at {destination.called} by {_day(end_s)}: "
            f"it is nearest on {_day(tdb_s)}, at {distance_km:,.0f} km"
        )
    arrival_s, _ = Path(steps[-2:], ephemeris).closest(destination)
    arrival = _arrival(destination, arrival_s, path.states(np.array([arrival_s]), destination))
    if destination is PLUTO:
        warn("the arrival is about the barycentre of Pluto and Charon, which lies outside Pluto")
    name = destination.name.lower()
    return Flight(name, epoch, arrival_s - start_s, arrival, path.closest(MOON)[1], path)


def has_passed(steps: Sequence[Step], body: Body) -> bool:
    """Whether the last two steps hold a periapsis that counts as an arrival."""
    distances_km = np.concatenate([step.distances_to(body) for step in steps[-2:]])
    before, at, after = distances_km[:-2], distances_km[1:-1], distances_km[2:]
    return bool(np.any((at <= before) & (at < after) & (at < _REACH * body.sphere_of_influence_km)))


def refuse_impact(step: Step, ephemeris: Ephemeris, bodies: tuple[Body, ...] = BODIES) -> None:
    """Refuse a step that goes below the surface of one of the bodies."""
    for body in bodies:
        if step.distances_to(body).min() < 1.02 * body.mean_radius_km:
            tdb_s, distance_km = Path([step], ephemeris).closest(body)
            if distance_km < body.mean_radius_km - 1:  # an altitude of 0 may be asked for
                raise ImpactError(f"the path passes through {body.called} on {_day(tdb_s)}")


def approach(body: Body, tdb_s: float, states: Array) -> Flyby[Array]:
    """The hyperbolas of J2000 states about a body, shaped (6, flights), on its equator of date."""
    pole = np.array(body.pole.at(tdb_s))
    node = np.array([-pole[1], pole[0], 0.0]) / math.hypot(pole[0], pole[1])
    axes = np.array([node, np.cross(pole, node), pole])
    return flyby(State(*axes @ states[:3], *axes @ states[3:]), body.system_mu_km3_s2)


def b_for_periapsis_km(
    xp: Namespace, body: Body, periapsis_km: float, v_infinity_km_s: Real
) -> Real:
    """The length of the B vector of the approach that has this periapsis radius."""
    focusing = 2 * body.system_mu_km3_s2 / (periapsis_km * v_infinity_km_s**2)
    return periapsis_km * xp.sqrt(1 + focusing)


def _inclination_rad(hyperbola: Flyby[Array]) -> float:
    """The inclination, from cos i = cos δ B·T / |B| for the asymptote's declination δ."""
    cosine = np.cos(hyperbola.incoming_dec_rad) * hyperbola.b_dot_t_km / hyperbola.b_magnitude_km
    return math.acos(cosine.clip(-1, 1).item())


def c3_about(body: Body, states: Array) -> Array:
    """Twice the specific energy in km²/s², of states about a body that are shaped (6, flights)."""
    orbit: Orbit[Array] = Orbit(ARRAYS, body.system_mu_km3_s2, tuple(states[:3]), tuple(states[3:]))
    return orbit.c3()


def _arrival(body: Body, tdb_s: float, states: Array) -> Arrival:
    c3 = c3_about(body, states).item()
    if c3 <= 0:
        raise NoSolutionError(
            f"at its periapsis on {_day(tdb_s)} the flight is bound to {body.called}, "
            "and so has no B-plane"
        )
    hyperbola = approach(body, tdb_s, states)
    return Arrival(
        to_utc(tdb_epoch(tdb_s)),
        hyperbola.periapsis_km.item() - body.equatorial_radius_km,
        _inclination_rad(hyperbola),
        math.sqrt(c3),
        hyperbola.b_dot_t_km.item(),
        hyperbola.b_dot_r_km.item(),
    )


def _day(tdb_s: float) -> str:
    return tdb_epoch(tdb_s).isoformat()[:10]
