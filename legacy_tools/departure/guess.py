"""A first guess with no help from the user: an impulse, spread out into one or more burns."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from legacy_tools.core.numeric import ARRAYS, FLOATS, TAU, Array, centred
from legacy_tools.core.orbits.elements import state_to_elements
from legacy_tools.core.orbits.equinoctial import elements_to_equinoctial
from legacy_tools.core.orbits.impulse_search import Impulse
from legacy_tools.core.orbits.state import Orbit, State
from legacy_tools.core.vectors import Vector, combine, cross, dot, norm, orbit_axes, scale
from legacy_tools.optimal_control.path import subdivided

from .canonical import Canonical
from .phases import LONGITUDE, BurnPhase, CoastPhase, Model, Phase, Plan
from .problem import Departure
from .steering import controls_for

SHORTEST_BURN = 1e-5
"""The least fraction of the initial mass that one of several burns uses. A burn of no length
would leave its steering and its place undecided."""

_NEGLIGIBLE_BURN = 2e-3
_BURN_MESH = np.linspace(0, 1, 5)
_COAST_MESH = np.linspace(0, 1, 9)


def shortest_burn(departure: Departure) -> float:
    """The least fraction of the initial mass for each of several burns, in the first solves.

    That is the user's bound if it is small. A larger one is brought in later, by continuation.
    """
    stated = departure.min_duration_s * departure.flow_kg_s / departure.mass_kg
    return min(max(stated, SHORTEST_BURN), _NEGLIGIBLE_BURN)


class SpreadImpulse:
    """An impulse in canonical units, shared among the departure's burns.

    The burns last equally long, unless that would take an orbit between them too high or too low.
    """

    def __init__(self, problem: Canonical, impulse: Impulse) -> None:
        self._problem, self._impulse = problem, impulse
        self._exhaust_velocity = problem.model.exhaust_velocity
        self._delta_v = impulse.delta_v_km_s
        count = problem.departure.burns
        self._delta_vs = [0.0, self._delta_v]
        if count > 1:
            early = min(self._burnt(self._delta_v) * (count - 1) / count, self._most_burnt_early())
            burnt = np.linspace(0, max(early, count * shortest_burn(problem.departure)), count)
            self._delta_vs = [*(-self._exhaust_velocity * np.log1p(-burnt)).tolist(), self._delta_v]

    def longest_arc(self) -> float:
        """About how far round the Earth the longest burn goes at the real thrust, in rad."""
        return max(self._arc(*each, self._problem.model) for each in pairwise(self._delta_vs))

    def plan(self, model: Model) -> Plan:
        """The guess at the thrust of `model`. Each burn is centred on the impulse's place."""
        phases: list[Phase] = []
        longitude = None
        for before, after in pairwise(self._delta_vs):
            burn, longitude = self._burn(before, after, model, longitude)
            if phases:
                phases.append(_coast_between(phases[-1], burn))
            phases.append(burn)
        return Plan(tuple(phases), self._impulse.park.raan_rad, self._impulse.park.argper_rad)

    def _burn(
        self, before: float, after: float, model: Model, earlier_longitude: float | None
    ) -> tuple[BurnPhase, float]:
        """A burn a revolution after the earlier one, and the impulse's true longitude after it."""
        position = self._position(like=_BURN_MESH)
        velocity = self._velocity_after(before + (after - before) * _BURN_MESH)
        states = equinoctial_rows(np.transpose([*position, *velocity]))
        longitudes = states[0, LONGITUDE] + centred(states[:, LONGITUDE] - states[0, LONGITUDE])
        if earlier_longitude is not None:
            longitudes += earlier_longitude + TAU - longitudes[0]
        states[:, LONGITUDE] = longitudes + self._arc(before, after, model) * (_BURN_MESH - 0.55)

        x, y, z = scale(1 / self._delta_v, self._impulse.delta_v_vector_km_s)
        aim = [
            x * axis[0] + y * axis[1] + z * axis[2]
            for axis in orbit_axes(ARRAYS, position, velocity)
        ]
        points = subdivided(_BURN_MESH, 2)
        controls = np.transpose(
            [np.interp(points, _BURN_MESH, each) for each in controls_for(*aim)]
        )
        burn = BurnPhase.through(_BURN_MESH, states, controls, (before, after), model)
        return burn, float(longitudes[-1])

    def _position(self, like: Array) -> Vector[Array]:
        x, y, z = (np.full(len(like), part) for part in self._impulse.before.position_km)
        return x, y, z

    def _velocity_after(self, delta_v: Array) -> Vector[Array]:
        share = delta_v / self._delta_v
        before, change = self._impulse.before.velocity_km_s, self._impulse.delta_v_vector_km_s
        x, y, z = (start + share * rise for start, rise in zip(before, change, strict=True))
        return x, y, z

    def _burnt(self, delta_v: float) -> float:
        """The fraction of the initial mass that a delta-v uses."""
        return -math.expm1(-delta_v / self._exhaust_velocity)

    def _arc(self, before: float, after: float, model: Model) -> float:
        position, share = self._impulse.before.position_km, (before + after) / 2 / self._delta_v
        velocity = combine(
            1, self._impulse.before.velocity_km_s, share, self._impulse.delta_v_vector_km_s
        )
        angular_rate = norm(FLOATS, cross(position, velocity)) / dot(position, position)
        burnt = self._burnt(after) - self._burnt(before)
        return angular_rate * burnt * self._exhaust_velocity * model.inverse_acceleration

    def _most_burnt_early(self) -> float:
        """The fraction of the mass up to which the orbit stays between the floor and the limit."""
        delta_vs = np.linspace(0, self._delta_v, 200)
        orbit = Orbit(ARRAYS, 1.0, self._position(like=delta_vs), self._velocity_after(delta_vs))
        eccentricity = norm(ARRAYS, orbit.eccentricity_vector())
        greatest_apogee = self._problem.radius_at(self._problem.departure.max_apogee_km)
        too_high = orbit.semiparameter > greatest_apogee * (1 - eccentricity)
        too_low = orbit.semiparameter < 0.98 * self._problem.safe_radius * (1 + eccentricity)
        first_outside = int((too_high | too_low).argmax())  # the last is a hyperbola, so too high
        return self._burnt(delta_vs[max(first_outside - 1, 0)])


def with_a_burn_before(plan: Plan, burnt: float) -> Plan:
    """The plan with a short forward burn added, a revolution before its first one.

    The new burn uses the fraction `burnt` of the initial mass.
    """
    first = plan.phases[0]
    delta_v = -first.model.exhaust_velocity * math.log1p(-burnt)
    states = np.tile(first.path.states[0], (len(_BURN_MESH), 1))
    ignition, burnout = first.path.states[[0, -1], LONGITUDE]
    states[:, LONGITUDE] = min((ignition + burnout) / 2 - TAU, ignition - 1)
    controls = np.zeros((2 * len(_BURN_MESH) - 1, 2))
    burn = BurnPhase.through(_BURN_MESH, states, controls, (0.0, delta_v), first.model)
    later = [
        replace(phase, parameters=tuple(each + delta_v for each in phase.parameters))
        if isinstance(phase, BurnPhase)
        else phase
        for phase in plan.phases
    ]
    return Plan((burn, _coast_between(burn, first), *later), plan.raan, plan.argper)


def equinoctial_rows(states: Array) -> Array:
    """A row of p, f, g, h, k and L for each row of canonical position and velocity."""
    rows = []
    for state in states.tolist():  # for so few states, floats are quicker than arrays
        x = elements_to_equinoctial(state_to_elements(State(*state), 1.0))
        rows.append([x.semiparameter_km, x.f, x.g, x.h, x.k, x.true_longitude_rad])
    return np.array(rows)


def _coast_between(burn: Phase, next_burn: Phase) -> CoastPhase:
    first, last = burn.path.states[-1], next_burn.path.states[0]
    states = first + np.outer(_COAST_MESH, last - first)
    no_controls = np.empty((2 * len(_COAST_MESH) - 1, 0))
    sweep = float(last[LONGITUDE] - first[LONGITUDE])
    return CoastPhase.through(_COAST_MESH, states, no_controls, (sweep,), burn.model)
