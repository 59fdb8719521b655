"""The equations of motion in modified equinoctial elements, in scaled units."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import casadi
import numpy as np
from casadi import SX

from legacy_tools.core.numeric import ARRAYS, Array, Namespace, Real
from legacy_tools.core.orbits.elements import state_to_elements
from legacy_tools.core.orbits.equinoctial import elements_to_equinoctial, equinoctial_axes
from legacy_tools.core.orbits.state import State
from legacy_tools.core.vectors import Vector, add

from .force_model import ForceModel, Kinds, Place, is_dated, perturbation, time_unit_s

P, F, G, H, K, LONGITUDE, CLOCK = range(7)
"""The places of the states. Only a phase under dated forces has a clock."""

SHAPE_ELEMENTS = [P, F, G]
RADIUS_ELEMENTS = [P, F, G, LONGITUDE]
"""The places of the states that give the shape of the orbit, and of those that give the radius."""

CLOCK_UNIT_S = 1e6
"""In this unit, a departure's clock changes about as much as its other states."""


class Dynamics(NamedTuple):
    """The engine and the forces. The acceleration is that at the first ignition."""

    exhaust_velocity: float
    inverse_acceleration: float
    forces: ForceModel

    def with_thrust_divided(self, divisor: float) -> Dynamics:
        """The same with another thrust, which is infinite for a divisor of 0."""
        return self._replace(inverse_acceleration=divisor * self.inverse_acceleration)

    def burn_time(self, before: Real | float, after: Real, xp: Namespace = ARRAYS) -> Real:
        """The time that the engine takes from one delta-v of the whole departure to another."""
        speed = self.exhaust_velocity
        burnt = xp.exp(0 * after - before / speed) - xp.exp(-after / speed)
        return burnt * speed * self.inverse_acceleration

    def constants_at(self, states: Array) -> Array:
        """A row of the ODE's constants for each row of states: the engine's, then the forces'."""
        clocks = states[:, CLOCK] if self.forces.is_dated else np.zeros(1)
        of_forces = self.forces.constants_near(clocks * CLOCK_UNIT_S)
        table = np.empty((len(of_forces), 2 + of_forces.shape[1]))
        table[:, 0], table[:, 1] = self.exhaust_velocity, self.inverse_acceleration
        table[:, 2:] = of_forces
        return table


def inverse_radius(xp: Namespace, p: Real, f: Real, g: Real, longitude: Real) -> Real:
    """1 / r from modified equinoctial elements, in the inverse of p's unit."""
    return (1 + f * xp.cos(longitude) + g * xp.sin(longitude)) / p


def inverse_radius_slope(xp: Namespace, p: Real, f: Real, g: Real, longitude: Real) -> Real:
    """The derivative of 1 / r in the true longitude, which is above 0 on the way down."""
    return (g * xp.cos(longitude) - f * xp.sin(longitude)) / p


def inverse_perigee(xp: Namespace, p: Real, f: Real, g: Real) -> Real:
    """1 / perigee radius from modified equinoctial elements, in the inverse of p's unit."""
    return (1 + xp.hypot(f, g)) / p


def equinoctial_rows(states: Array) -> Array:
    """A row of p, f, g, h, k and L for each row of scaled position and velocity."""
    rows = []
    for state in states.tolist():  # for so few states, floats are quicker than arrays
        x = elements_to_equinoctial(state_to_elements(State(*state), 1.0))
        rows.append([x.semiparameter_km, x.f, x.g, x.h, x.k, x.true_longitude_rad])
    return np.array(rows)


def rates_in_time(
    kinds: Kinds, states: Sequence[SX], thrust: Vector[SX], force_constants: Sequence[SX]
) -> list[SX]:
    """The rates of the states. `thrust` is a radial, tangential and normal acceleration."""
    p, f, g, h, k, longitude = states[:CLOCK]
    cos, sin = casadi.cos(longitude), casadi.sin(longitude)
    w, s2, root = 1 + f * cos + g * sin, 1 + h * h + k * k, casadi.sqrt(p)
    time_s = states[CLOCK] * CLOCK_UNIT_S if is_dated(kinds) else SX(0)
    place = Place((p / w, SX(0), SX(0)), time_s, equinoctial_axes(h, k, cos, sin))
    radial, tangential, normal = add(thrust, perturbation(kinds, place, force_constants))
    # Walker, Ireland and Owens (1985)
    up, along, across = root * radial, root * tangential / w, root * normal / w
    node_drift = (h * sin - k * cos) * across
    rates = [
        2 * p * along,
        up * sin + ((w + 1) * cos + f) * along - g * node_drift,
        -up * cos + ((w + 1) * sin + g) * along + f * node_drift,
        s2 * across * cos / 2,
        s2 * across * sin / 2,
        root * (w / p) ** 2 + node_drift,
    ]
    if is_dated(kinds):
        rates.append(time_unit_s(force_constants) / CLOCK_UNIT_S)
    return rates
