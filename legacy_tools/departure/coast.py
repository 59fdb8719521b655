"""Coasting in Cartesian steps of order 8, which the optimiser can differentiate."""

from __future__ import annotations

import math
from collections.abc import Sequence

from legacy_tools.core.numeric import FLOATS, Namespace, Real
from legacy_tools.core.orbits.state import position_and_velocity
from legacy_tools.core.vectors import combine, dot
from legacy_tools.optimal_control.integration import richardson_weights

from .dynamics import gravity

_STEP = 0.15
"""A step's length, as a fraction of the time to cross the present radius."""

_MOST_STEPS = 400

_FAR = 1000.0
"""Past this many park-orbit radii, J2 changes C3 by under 1e-10 km²/s²: the rest is a conic."""

_SUBSTEPS = (1, 2, 3, 4)
_WEIGHTS = richardson_weights(_SUBSTEPS)


def coast_step(
    xp: Namespace, state: Sequence[Real], time: Real, mu: float, j2_radius_squared: Real | float
) -> list[Real]:
    """The state one step later, in the units of mu, by extrapolation of Verlet's method."""
    first_position, first_velocity = position_and_velocity(state)
    first_acceleration = gravity(xp, mu, j2_radius_squared, first_position)
    total = [0 * part for part in state]
    for substeps, weight in zip(_SUBSTEPS, _WEIGHTS, strict=True):
        position, velocity, acceleration = first_position, first_velocity, first_acceleration
        step = time / substeps
        for _ in range(substeps):
            velocity = combine(1, velocity, step / 2, acceleration)
            position = combine(1, position, step, velocity)
            acceleration = gravity(xp, mu, j2_radius_squared, position)
            velocity = combine(1, velocity, step / 2, acceleration)
        total = [so_far + weight * x for so_far, x in zip(total, position + velocity, strict=True)]
    return total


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
            state = coast_step(FLOATS, state, steps[-1], 1.0, j2_radius_squared)
        steps.append(min(longest_step(state, 1.0), duration))
        duration -= steps[-1]
    return tuple(steps)


def states_after(
    state: Sequence[float], steps: Sequence[float], j2_radius_squared: float
) -> list[Sequence[float]]:
    """A canonical state, and the one after each step."""
    states = [state]
    for step in steps:
        states.append(coast_step(FLOATS, states[-1], step, 1.0, j2_radius_squared))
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
        state = coast_step(FLOATS, state, 0.9 * step, 1.0, j2_radius_squared)  # never past it
    return radius
