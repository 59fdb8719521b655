"""The final coast, in Cartesian steps that the optimiser can differentiate. Here mu is 1."""

from __future__ import annotations

import math
from collections.abc import Sequence

from legacy_tools.core.numeric import FLOATS, Namespace, Real
from legacy_tools.core.vectors import combine

from .dynamics import gravity

_STEP = 0.15
"""A step's length, as a fraction of the time to cross the present radius."""

_MOST_STEPS = 400

FAR = 1000.0
"""Past this many park-orbit radii, J2 changes C3 by under 1e-10 km²/s²: the rest is a conic."""

# Richardson's weights, which take Verlet's method with 1, 2, 3 and 4 substeps to order 8
_WEIGHTS = {
    n: math.prod(n * n / (n * n - m * m) for m in range(1, 5) if m != n) for n in range(1, 5)
}


def coast_step(
    xp: Namespace, state: Sequence[Real], time: Real, j2_radius_squared: Real
) -> list[Real]:
    start = (state[0], state[1], state[2]), (state[3], state[4], state[5])
    first_pull = gravity(xp, 1.0, j2_radius_squared, start[0])
    total: list[Real] = [0.0] * 6
    for substeps, weight in _WEIGHTS.items():
        (position, velocity), pull, step = start, first_pull, time / substeps
        for _ in range(substeps):
            velocity = combine(1, velocity, step / 2, pull)
            position = combine(1, position, step, velocity)
            pull = gravity(xp, 1.0, j2_radius_squared, position)
            velocity = combine(1, velocity, step / 2, pull)
        total = [sum_ + weight * x for sum_, x in zip(total, position + velocity, strict=True)]
    return total


def plan_steps(state: Sequence[float], duration: float, j2_radius_squared: float) -> list[float]:
    """Steps that fill the coast from this state, or that reach `FAR`."""
    steps: list[float] = []
    while duration > 0 and (radius := math.hypot(*state[:3])) < FAR and len(steps) < _MOST_STEPS:
        steps.append(min(_STEP * radius / math.hypot(*state[3:]), duration))
        state = coast_step(FLOATS, state, steps[-1], j2_radius_squared)
        duration -= steps[-1]
    return steps


def least_radius_ahead(state: Sequence[float], j2_radius_squared: float) -> float:
    """Coast on along a hyperbola to its perigee, by Newton's method on r·v, unless that is past."""
    for _ in range(_MOST_STEPS):
        radius, speed = math.hypot(*state[:3]), math.hypot(*state[3:])
        descent = -sum(r * v for r, v in zip(state[:3], state[3:], strict=True))
        if descent < 1e-6:
            break
        step = min(descent / abs(speed * speed - 1 / radius), _STEP * radius / speed)
        state = coast_step(FLOATS, state, 0.9 * step, j2_radius_squared)  # never past it
    return radius


def fly_steps(
    state: Sequence[float], steps: Sequence[float], j2_radius_squared: float
) -> list[Sequence[float]]:
    """The state, and the one after each step."""
    states = [state]
    for step in steps:
        states.append(coast_step(FLOATS, states[-1], step, j2_radius_squared))
    return states
