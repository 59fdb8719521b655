"""Fly a solution's controls from the first ignition to the target, and see where they lead.

The flight is independent of the solve: it is Cartesian, in time and in the user's frame, and has
the mass and the delta-v as states. It also times the coasts between burns. Each lasts until the
flight reaches the next burn's point of ignition. A time taken from the collocation would do less
well, since the period of a high ellipse magnifies the least error in the burn before it.
"""

from __future__ import annotations

import math
from functools import cache
from typing import NamedTuple

import casadi
import numpy as np

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import FLOATS, Array
from legacy_tools.core.orbits.asymptotes import Asymptote, asymptote
from legacy_tools.core.orbits.state import State, components, position_and_velocity
from legacy_tools.core.vectors import Vector, add, combine, cross, direction, dot, orbit_axes, scale
from legacy_tools.optimal_control.integration import Integrator
from legacy_tools.optimal_control.path import quadratic

from .canonical import Canonical
from .coast import longest_step
from .dynamics import gravity
from .phases import BurnPhase, Phase, Plan
from .problem import duration_of, j2_radius_squared
from .solution import Verification
from .steering import thrust_direction

_DIRECTION_LIMIT_RAD = math.radians(1e-5)
_MOST_COAST_STEPS = 2000
_NO_THRUST = (0.0, 0.0, 0.0, 1.0, *[0.0] * 6)


class Leg(NamedTuple):
    """One phase as it was flown: its times, and a row of position and velocity for each."""

    times_s: Array
    states: Array


class Flight(NamedTuple):
    """A leg for each phase of the plan, and where the flight ends."""

    legs: list[Leg]
    verification: Verification


def fly(problem: Canonical, plan: Plan, final_coast_s: float) -> Flight | None:
    """The flight of a plan, or None if it does not end on a hyperbola."""
    spacecraft = _Spacecraft(problem, problem.user_state(plan.phases[0].cartesian_at_node(0)))
    try:
        legs = [
            spacecraft.burn(phase) if isinstance(phase, BurnPhase) else spacecraft.coast(phase)
            for phase in plan.phases
        ]
        spacecraft.coast_for(final_coast_s)
        *state, mass_kg, delta_v_km_s = spacecraft.state.tolist()
        reached = asymptote(State(*state), problem.departure.constants.mu_km3_s2)
    except (ArithmeticError, InputError):
        return None
    return Flight(legs, Verification(reached, mass_kg, delta_v_km_s))


def misses(reached: Asymptote[float], target: Asymptote[float]) -> tuple[float, float]:
    """The miss in C3 (km²/s²) and in direction (rad)."""
    ends = (direction(FLOATS, each.rla_rad, each.dla_rad) for each in (reached, target))
    return abs(reached.c3_km2_s2 - target.c3_km2_s2), 2 * math.asin(min(math.dist(*ends) / 2, 1))


def miss_ratio(reached: Asymptote[float], target: Asymptote[float]) -> float:
    """The miss over what is allowed: 1e-5° and 1e-5 km²/s², or a millionth of a C3 above 10."""
    c3_miss, angle = misses(reached, target)
    c3_limit = min(max(1e-5, 1e-6 * target.c3_km2_s2), 1e-2 * target.c3_km2_s2)
    return max(c3_miss / c3_limit, angle / _DIRECTION_LIMIT_RAD)


class _Spacecraft:
    """`state` has the position (km), velocity (km/s), mass (kg) and delta-v so far (km/s)."""

    def __init__(self, problem: Canonical, ignition: State[float]) -> None:
        self._problem, self._departure = problem, problem.departure
        self._mu = self._departure.constants.mu_km3_s2
        self._earth = self._mu, j2_radius_squared(self._departure)
        self.state = np.array([*components(ignition), self._departure.mass_kg, 0.0])
        self._time_s = 0.0

    def burn(self, phase: BurnPhase) -> Leg:
        departure, path = self._departure, phase.path
        engine = departure.thrust_n / 1000, departure.flow_kg_s
        delta_vs = (phase.parameters[0] + path.mesh * phase.delta_v) * self._problem.speed_km_s
        burnt_s = np.array([duration_of(departure, each) for each in delta_vs.tolist()])
        controls = path.controls * (1, self._problem.mirror)
        states = [self.state]
        for k, seconds in enumerate(np.diff(burnt_s).tolist()):
            steering = controls[2 * k : 2 * k + 3].T.ravel().tolist()
            constants = (*self._earth, *engine, delta_vs[k], delta_vs[k + 1], *steering)
            self.state = _integrator().advance(self.state, constants, seconds)
            states.append(self.state)
        times_s = self._time_s + (burnt_s - burnt_s[0])
        self._time_s = float(times_s[-1])
        return Leg(times_s, np.array(states)[:, :6])

    def coast(self, phase: Phase) -> Leg:
        """Coast round to the direction in which the phase ends."""
        (sweep,) = phase.parameters
        goal = self._problem.user_state(phase.cartesian_at_node(-1)).position_km
        times_s, states = [self._time_s], [self.state]
        for _ in range(_MOST_COAST_STEPS):
            state = self.state[:6].tolist()
            position, velocity = position_and_velocity(state)
            momentum = cross(position, velocity)
            # Of the angles to the goal that differ by whole turns, take the one still to go.
            angle = _angle_about(momentum, position, goal)
            sweep = angle + math.tau * round((sweep - angle) / math.tau)
            if abs(sweep) < 1e-13:
                earlier = np.array(times_s) < self._time_s
                return Leg(
                    np.append(np.array(times_s)[earlier], self._time_s),
                    np.vstack([np.array(states)[earlier], self.state])[:, :6],
                )
            angular_rate = math.hypot(*momentum) / dot(position, position)
            seconds = min(sweep / angular_rate, longest_step(state, self._mu))
            self._drift(seconds)
            if self._time_s > times_s[-1]:
                times_s.append(self._time_s)
                states.append(self.state)
        raise ArithmeticError("the coast does not come round to the next burn")

    def coast_for(self, duration_s: float) -> None:
        while duration_s > 0:
            seconds = min(duration_s, longest_step(self.state.tolist(), self._mu))
            self._drift(seconds)
            duration_s -= seconds

    def _drift(self, seconds: float) -> None:
        self.state = _integrator().advance(self.state, (*self._earth, *_NO_THRUST), seconds)
        self._time_s += seconds


def _angle_about(axis: Vector[float], start: Vector[float], end: Vector[float]) -> float:
    """The angle in rad from one vector to another, about an axis that is normal to the first."""
    return math.atan2(dot(cross(start, end), axis) / math.hypot(*axis), dot(start, end))


def _rates(state: casadi.SX, constants: casadi.SX) -> casadi.SX:
    """The constants are the Earth's, the engine's, the delta-v at both ends of a mesh interval,
    and each control at that interval's start, middle and end."""
    *cartesian, mass, delta_v = state.elements()
    mu, j2, thrust, flow, first_delta_v, last_delta_v, *controls = constants.elements()
    position, velocity = position_and_velocity(cartesian)
    fraction = (delta_v - first_delta_v) / (last_delta_v - first_delta_v)
    aim = thrust_direction(quadratic(fraction, *controls[:3]), quadratic(fraction, *controls[3:]))
    radial, tangential, normal = orbit_axes(casadi, position, velocity)
    push = add(combine(aim[0], radial, aim[1], tangential), scale(aim[2], normal))
    acceleration = combine(1, gravity(casadi, mu, j2, position), thrust / mass, push)
    return casadi.vertcat(*velocity, *acceleration, -flow, thrust / mass)


@cache
def _integrator() -> Integrator:
    return Integrator(_rates, states=8, constants=12)
