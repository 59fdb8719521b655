"""A spacecraft that is flown in Cartesian coordinates, in time, and in the user's frame and units.

It has the mass and the delta-v as states, an integrator of its own, and reads its forces afresh
for every few hours. So it shares only their formulas with the optimiser.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

import casadi
import numpy as np

from legacy_tools.core.numeric import FLOATS
from legacy_tools.core.orbits.state import State, position_and_velocity
from legacy_tools.core.vectors import (
    Vector,
    add,
    angle_about,
    combine,
    cross,
    dot,
    orbit_axes,
    scale,
)
from legacy_tools.departure.model.coast import Arc
from legacy_tools.departure.model.force_model import (
    LONGEST_DATED_STEP_S,
    ForceModel,
    Kinds,
    Place,
    constant_count,
    gravity,
)
from legacy_tools.departure.steering import thrust_direction, yawed
from legacy_tools.optimal_control.integration import Integrator
from legacy_tools.optimal_control.path import quadratic

_MOST_COAST_STEPS = 2000


class Segment(NamedTuple):
    """The engine and the steering over one interval of a burn's mesh.

    `controls` has each of the two at the interval's start, middle and end, in delta-v. `centre` is
    the cosine and the sine of the yaw when both are 0.
    """

    thrust_kn: float
    flow_kg_s: float
    first_delta_v_km_s: float
    last_delta_v_km_s: float
    centre: tuple[int, int]
    controls: Sequence[float]


COASTING = Segment(
    thrust_kn=0,
    flow_kg_s=0,
    first_delta_v_km_s=0,
    last_delta_v_km_s=1,
    centre=(1, 0),
    controls=(0,) * 6,
)


class Spacecraft:
    """`time_s` is on the departure's clock."""

    def __init__(
        self, forces: ForceModel, state: Sequence[float], time_s: float, mass_kg: float
    ) -> None:
        self._forces, self._integrator = forces, _integrator(forces.kinds)
        self._states = np.array([*state, mass_kg, 0.0, 0.0])
        self.time_s = time_s
        self._span_s = math.inf, -math.inf
        self._force_constants: list[float] = []

    @property
    def cartesian(self) -> list[float]:
        """The position in km and the velocity in km/s."""
        return list(self._states[:6].tolist())

    @property
    def state(self) -> State[float]:
        return State(*self.cartesian)

    @property
    def mass_kg(self) -> float:
        return float(self._states[6])

    @property
    def delta_v_km_s(self) -> float:
        return float(self._states[7])

    def advance(self, segment: Segment, seconds: float) -> None:
        earlier_s, later_s = sorted((self.time_s, self.time_s + seconds))
        if not self._span_s[0] <= earlier_s <= later_s <= self._span_s[1]:
            reach_s = LONGEST_DATED_STEP_S if self._forces.is_dated else math.inf
            self._span_s = earlier_s, max(later_s, earlier_s + reach_s)
            self._force_constants = self._forces.constants_over(*self._span_s).tolist()
        self._states[-1] = 0.0  # the time within this step
        constants = [
            self.time_s,
            *segment[:4],
            *segment.centre,
            *segment.controls,
            *self._force_constants,
        ]
        self._states = self._integrator.advance(self._states, constants, seconds)
        self.time_s += seconds

    def coast_until(self, end_s: float, surface_km: float = 0.0) -> Arc:
        """Coast to a time on the clock, or until the spacecraft is under a surface."""
        times_s, states = [self.time_s], [self.cartesian]
        while self.time_s < end_s and math.hypot(*states[-1][:3]) > surface_km:
            rest_s, longest_s = end_s - self.time_s, self._longest_step_s()
            self.advance(COASTING, min(rest_s, longest_s))
            if rest_s <= longest_s:
                self.time_s = end_s
            times_s.append(self.time_s)
            states.append(self.cartesian)
        return Arc(np.array(times_s), np.array(states))

    def coast_round_to(self, goal: Vector[float], sweep: float) -> Arc:
        """Coast through about this angle, to the direction of a position."""
        times_s, states = [self.time_s], [self.cartesian]
        for _ in range(_MOST_COAST_STEPS):
            position, velocity = position_and_velocity(self.cartesian)
            momentum = cross(position, velocity)
            # Of the angles to the goal that differ by whole turns, take the one still to go.
            angle = angle_about(FLOATS, momentum, position, goal)
            sweep = angle + math.tau * round((sweep - angle) / math.tau)
            if abs(sweep) < 1e-13:
                earlier = np.array(times_s) < self.time_s
                return Arc(
                    np.append(np.array(times_s)[earlier], self.time_s),
                    np.vstack([np.array(states)[earlier], self.cartesian]),
                )
            angular_rate = math.hypot(*momentum) / dot(position, position)
            self.advance(COASTING, min(sweep / angular_rate, self._longest_step_s()))
            if self.time_s > times_s[-1]:
                times_s.append(self.time_s)
                states.append(self.cartesian)
        raise ArithmeticError("the coast does not come round to the next burn")

    def _longest_step_s(self) -> float:
        return self._forces.longest_step(self.cartesian, self.time_s)


def _rates(kinds: Kinds, states: casadi.SX, constants: casadi.SX) -> casadi.SX:
    """The constants are the time at which the step starts, a `Segment`, and those of the forces."""
    *cartesian, mass, delta_v, elapsed_s = states.elements()
    start_s, thrust, flow, first_delta_v, last_delta_v, cosine, sine, *rest = constants.elements()
    first_control, second_control, force_constants = rest[:3], rest[3:6], rest[6:]
    position, velocity = position_and_velocity(cartesian)
    fraction = (delta_v - first_delta_v) / (last_delta_v - first_delta_v)
    controls = quadratic(fraction, *first_control), quadratic(fraction, *second_control)
    aim = yawed(thrust_direction(*controls), cosine, sine)
    radial, tangential, normal = orbit_axes(casadi, position, velocity)
    push = add(combine(aim[0], radial, aim[1], tangential), scale(aim[2], normal))
    pull = gravity(kinds, Place(position, start_s + elapsed_s), force_constants)
    return casadi.vertcat(
        *velocity, *combine(1, pull, thrust / mass, push), -flow, thrust / mass, 1
    )


@cache
def _integrator(kinds: Kinds) -> Integrator:
    return Integrator(partial(_rates, kinds), states=9, constants=13 + constant_count(kinds))
