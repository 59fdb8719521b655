"""Newton's method on B·T, B·R and the time of periapsis, from one state near the Earth."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from legacy_tools.core.errors import InputError, NoSolutionError, NotHyperbolicError
from legacy_tools.core.numeric import ARRAYS, FLOATS, Array
from legacy_tools.core.orbits.asymptotes import asymptote_direction
from legacy_tools.core.orbits.state import Orbit, State, checked_orbit, components
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.vectors import Vector, unit

from .arrival import ImpactError, approach, b_for_periapsis_km, c3_about, has_passed, refuse_impact
from .bodies import EARTH, MOON, SUN
from .cruise import Path, Step, coast
from .encounter import Encounter
from .ephemeris import Ephemeris, tdb_seconds
from .transfers import ellipse_to_the_moon

_TOLERANCES = np.array([0.2, math.radians(0.002), 0.2])
"""The misses that count as none: in altitude (km), in inclination (rad) and in time (s)."""
_MOST_FLIGHTS = 30
_NUDGE = 1e-8  # in rad, and as a fraction of the speed
_LONGEST_STEP = np.array([0.02, 0.3, 0.3])


def way_out(orbit: Orbit[float]) -> Vector[float]:
    """The unit vector along the outgoing asymptote or, of an ellipse, towards the apogee."""
    return unit(FLOATS, asymptote_direction(orbit, math.sqrt(max(orbit.c3(), 0.0))))


class Shot(NamedTuple):
    """A flight from a changed state. `error` is its largest miss, in tolerances."""

    change: Array
    path: Path
    error: float = math.inf
    miss_km: float = math.inf
    newton_step: Array = np.zeros(3)
    b_km: float = 0.0
    least_inclination_rad: float = 0.0


class Shots:
    """Flights from one state, after a change of its speed and two turns across its way out.

    The state turns as a whole about the Earth's centre, as a departure does when its target moves.
    From a fixed position, a flight through 180° to the Moon could not be steered out of its plane.
    """

    def __init__(
        self, state: State[float], epoch: Epoch[float], encounter: Encounter, ephemeris: Ephemeris
    ) -> None:
        self._encounter, self._ephemeris = encounter, ephemeris
        self._body = encounter.destination
        self._start_s = tdb_seconds(epoch)
        self._arrival_s = tdb_seconds(encounter.arrival_after(epoch))
        ephemeris.position_km(SUN, None, self._arrival_s)  # refuses a date outside the kernel
        self._state = np.reshape(components(state), (2, 3))
        self._orbit = orbit = checked_orbit(FLOATS, EARTH.mu_km3_s2, *components(state))
        self._way_out = np.array(way_out(orbit))
        self._normal = np.array(unit(FLOATS, orbit.momentum))
        self._across = np.cross(self._normal, self._way_out)

    def corrected(self, first: Shot) -> State[float]:
        """The state that removes nearly all of the first shot's miss.

        The last step is not flown, since the flight of the next departure will test it.
        """
        best, share = first, 1.0
        if self._body is MOON and not first.miss_km < MOON.sphere_of_influence_km / 3:
            best = self.fire(self._lead_the_moon())
        start_km = best.miss_km
        for _ in range(_MOST_FLIGHTS):
            if math.isinf(best.miss_km):
                break
            if best.miss_km < max(best.b_km, start_km / 50):
                return State(*self._states(best.change + best.newton_step)[:, 0].tolist())
            size = np.max(abs(best.newton_step) / _LONGEST_STEP)
            trial = self._try(best, share * best.newton_step / max(size, 1))
            if trial.miss_km < best.miss_km:
                best, share = trial, min(2 * share, 1.0)
            else:
                share /= 3
        raise self.failure(best, first)

    def _try(self, best: Shot, step: Array) -> Shot:
        """The shot after a step. That it falls to the Earth says only that the step was bad."""
        with suppress(ImpactError, NoSolutionError):
            return self.fire(best.change + step)
        return best

    def _states(self, change: Array) -> Array:
        """The changed state, and beside it a nudge of each of the three changes."""
        faster, ahead, aside = change[:, None] + _NUDGE * np.eye(3, 4, 1)
        states: Array = self._state[:, None] * np.array([np.ones(4), 1 + faster])[..., None]
        for axis, angle in ((self._normal, ahead[:, None]), (self._across, aside[:, None])):
            along = (states @ axis)[..., None] * axis
            turned = np.cross(axis, states)
            states = along + (states - along) * np.cos(angle) + turned * np.sin(angle)
        return states.transpose(0, 2, 1).reshape(6, 4)

    def _lead_the_moon(self) -> Array:
        """The change that would take a conic about the Earth to the Moon's centre."""
        orbit = self._orbit
        moon = self._ephemeris.position_km(MOON, EARTH, self._arrival_s)
        distance_km = math.hypot(*moon)
        c3, anomaly_rad = ellipse_to_the_moon(
            distance_km, self._arrival_s - self._start_s, orbit.periapsis()
        )
        speed_km_s = math.sqrt(c3 + 2 * orbit.mu / orbit.radius)
        ahead = math.asin(moon @ self._across / distance_km) + math.pi - anomaly_rad
        aside = -math.atan2(moon @ self._normal, moon @ self._way_out)
        return np.array([speed_km_s / orbit.speed - 1, ahead, aside])

    def fire(self, change: Array) -> Shot:
        """Fly to the periapsis or the time of arrival, and judge by the hyperbola there."""
        steps: list[Step] = []
        for step in coast(self._states(change), self._start_s, self._arrival_s, self._ephemeris):
            steps.append(step)
            refuse_impact(step, self._ephemeris, (EARTH,))
            deep = step.distances_to(self._body)[-1] < self._encounter.periapsis_km / 2
            if deep or has_passed(steps, self._body):
                break
        path = Path(steps, self._ephemeris)
        center = np.concatenate(self._ephemeris.state(self._body, step.origin, step.end_s))
        states = np.concatenate(step.at_end())[..., 0] - center[:, None]
        try:
            hyperbolas = approach(self._body, self._arrival_s, states)
        except NotHyperbolicError:
            return Shot(change, path)

        v_infinity = np.sqrt(c3_about(self._body, states))
        periapsis_km = self._encounter.periapsis_km
        b_km = b_for_periapsis_km(ARRAYS, self._body, periapsis_km, v_infinity)
        least_rad = abs(hyperbolas.incoming_dec_rad)
        wanted_rad = np.clip(self._encounter.inclination_rad or 0.0, least_rad, math.pi - least_rad)
        b_angle = self._b_angle_rad(wanted_rad, least_rad)
        late_s = (step.end_s - self._arrival_s) - hyperbolas.time_from_periapsis_s
        misses_km = np.array(
            [
                hyperbolas.b_dot_t_km - b_km * np.cos(b_angle),
                hyperbolas.b_dot_r_km - b_km * np.sin(b_angle),
                late_s * v_infinity[0],
            ]
        )
        slopes = (misses_km[:, 1:] - misses_km[:, :1]) / _NUDGE
        errors = [
            hyperbolas.periapsis_km[0] - periapsis_km,
            math.hypot(*misses_km[:2, 0]) / b_km[0],  # which bounds that of the inclination
            late_s[0],
        ]
        return Shot(
            change,
            path,
            error=float(np.max(np.abs(errors) / _TOLERANCES)),
            miss_km=math.hypot(*misses_km[:, 0]),
            newton_step=-np.linalg.lstsq(slopes, misses_km[:, 0])[0],
            b_km=b_km[0],
            least_inclination_rad=least_rad[0],
        )

    def _b_angle_rad(self, inclination_rad: Array, least_rad: Array) -> Array:
        """The angle from T towards R at which B gives an inclination."""
        angle = np.arccos(np.clip(np.cos(inclination_rad) / np.cos(least_rad), -1, 1))
        if math.sin(angle[0]) < 0.05:  # at the end of its range, the arc cosine has no slope
            angle[1:] = angle[0]
        return -angle if self._encounter.side == "north" else angle

    def refuse_impossible_inclination(self, shot: Shot) -> None:
        """Refuse an inclination that lies outside the approach's range."""
        asked_rad = self._encounter.inclination_rad
        if asked_rad is None:
            return
        least_rad = shot.least_inclination_rad
        if min(asked_rad, math.pi - asked_rad) < least_rad - _TOLERANCES[1]:
            least_deg = math.ceil(100 * math.degrees(least_rad)) / 100
            raise InputError(
                f"the approach to {self._body.called} cannot have an inclination of "
                f"{math.degrees(asked_rad):g} degrees: on these dates it can have "
                f"{least_deg:.2f} to {180 - least_deg:.2f}"
            )

    def failure(self, best: Shot, *others: Shot) -> NoSolutionError:
        """Why the corrections did not converge, as far as that is known."""
        message = f"the aim at {self._body.called} did not converge"
        moon_km = min(shot.path.closest(MOON)[1] for shot in (best, *others))
        if self._body is not MOON and moon_km < MOON.mean_radius_km:
            message += ": the path passes through the Moon, so leave some hours earlier or later"
        elif self._body is not MOON and moon_km < MOON.sphere_of_influence_km:
            message += f": the path passes {moon_km:,.0f} km from the Moon, which bends it"
        elif self._body is not MOON and self._is_opposite():
            message += ": the transfer is too near 180 degrees, so move a date by some days"
        elif math.isinf(best.miss_km):
            message += ": the approach is too slow to be a hyperbola"
        else:
            message += f": the best flight misses by {best.miss_km:,.1f} km"
        return NoSolutionError(message)

    def _is_opposite(self) -> bool:
        """Whether the two ends lie nearly in line across the Sun, where no plane is firm."""
        start = self._ephemeris.position_km(EARTH, SUN, self._start_s)
        end = self._ephemeris.position_km(self._body, SUN, self._arrival_s)
        return bool(
            start @ end < math.cos(math.radians(174)) * math.hypot(*start) * math.hypot(*end)
        )
