"""Coasting in Cartesian steps of order 8, which the optimiser can differentiate."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np

from legacy_tools.core.numeric import ARRAYS, Array, Real
from legacy_tools.core.orbits.state import position_and_velocity
from legacy_tools.core.vectors import dot
from legacy_tools.optimal_control.integration import richardson_weights

from .dynamics import gravity

_STEP = 0.15
"""A step's length, as a fraction of the time to cross the present radius."""

_MOST_STEPS = 400

_FAR = 1000.0
"""Past this many park-orbit radii, J2 changes C3 by under 1e-10 km²/s²: the rest is a conic."""

_SUBSTEPS = (1, 2, 3, 4)
_WEIGHTS = richardson_weights(_SUBSTEPS)


def verlet_step(
    acceleration_at: Callable[[Real], Real], position: Real, velocity: Real, time: Real | float
) -> tuple[Real, Real]:
    """The position and the velocity one step later, by extrapolation of Verlet's method.

    Each is a whole vector, as an array or as a column of symbols.
    """
    first_acceleration = acceleration_at(position)
    new_position, new_velocity = 0 * position, 0 * velocity
    for substeps, weight in zip(_SUBSTEPS, _WEIGHTS, strict=True):
        step = time / substeps
        drift = velocity + first_acceleration * (step / 2)
        place = position + drift * step
        for _ in range(substeps - 1):
            drift = drift + acceleration_at(place) * step
            place = place + drift * step
        new_position = new_position + weight * place
        new_velocity = new_velocity + weight * (drift + acceleration_at(place) * (step / 2))
    return new_position, new_velocity


def coast_step(state: Array, time: Array | float, mu: float, j2_radius_squared: float) -> Array:
    """A Cartesian state, or one in each column, a step later. The units are those of mu."""

    def acceleration_at(position: Array) -> Array:
        x, y, z = position
        return np.array(gravity(ARRAYS, mu, j2_radius_squared, (x, y, z)))

    return np.concatenate(verlet_step(acceleration_at, state[:3], state[3:], time))


def _canonical_step(state: Sequence[float], time: float, j2_radius_squared: float) -> list[float]:
    return list(coast_step(np.array(state), time, 1.0, j2_radius_squared).tolist())


def longest_step(state: Sequence[float], mu: float) -> float:
    """The longest accurate step from a state, in the units of mu."""
    radius = math.hypot(*state[:3])
    return _STEP * radius / max(math.hypot(*state[3:6]), math.sqrt(mu / radius))


def final_coast_steps(
    state: Sequence[float], duration: float, j2_radius_squared: float
) -> tuple[float, ...]:
    """Canonical steps that fill the final coast, or reach to where J2 no longer counts."""
    steps: list[float] = []
    while duration > 0 and math.hypot(*state[:3]) < _FAR and len(steps) < _MOST_STEPS:
        if steps:
            state = _canonical_step(state, steps[-1], j2_radius_squared)
        steps.append(min(longest_step(state, 1.0), duration))
        duration -= steps[-1]
    return tuple(steps)


def states_after(
    state: Sequence[float], steps: Sequence[float], j2_radius_squared: float
) -> list[Sequence[float]]:
    """A canonical state, and the one after each step."""
    states = [state]
    for step in steps:
        states.append(_canonical_step(states[-1], step, j2_radius_squared))
    return states


def lowest_coasting_radius(state: Sequence[float], j2_radius_squared: float) -> float:
    """The least canonical radius from here on along a hyperbola, with J2.

    A descending state is flown to its perigee, by Newton's method on r·v.
    """
    for _ in range(_MOST_STEPS):
        position, velocity = position_and_velocity(state)
        radius, descent = math.hypot(*position), -dot(position, velocity)
        if descent < 1e-6:
            break
        step = min(descent / abs(dot(velocity, velocity) - 1 / radius), longest_step(state, 1.0))
        state = _canonical_step(state, 0.9 * step, j2_radius_squared)  # never past it
    return radius
