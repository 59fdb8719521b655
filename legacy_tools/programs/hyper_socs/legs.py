"""A departure as its burns and coasts, each with times close enough to draw or interpolate it."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from legacy_tools.core.numeric import ARRAYS, Array
from legacy_tools.core.vectors import norm
from legacy_tools.departure.solution import Burn, FiniteBurn

_STEPS_PER_MESH_INTERVAL = 4
_TRIAL_STEP_S, _MOST_TRIALS = 120.0, 50_000
_LEAST_COAST_STEPS = 16
_COAST_STEP = 0.02
"""How far the spacecraft moves in a step of a coast, as a fraction of its radius."""


class Leg(NamedTuple):
    """A burn or a coast. Its times count from the first ignition, and include both of its ends."""

    name: str
    is_burn: bool
    times_s: Array


def legs_of(solution: FiniteBurn) -> list[Leg]:
    """The legs in the order flown. The last is the final coast, if there is one."""
    burns, legs = solution.burns, []
    for number, burn in enumerate(burns, 1):
        name = f"finite burn {number}" if len(burns) > 1 else "finite burn"
        legs.append(Leg(name, True, _burn_times_s(burn)))
        if number < len(burns):
            name, end_s = f"coast after burn {number}", burns[number].start_s
        else:
            name, end_s = "final coast", solution.elapsed_s + solution.departure.coast_s
        if end_s > burn.mesh_times_s[-1] + 1e-6:
            legs.append(Leg(name, False, _coast_times_s(solution, burn.mesh_times_s[-1], end_s)))
    return legs


def wait_of(solution: FiniteBurn) -> list[Leg]:
    """The coast from a tracked state to the first ignition, if there is one."""
    if solution.start_s > -1e-6:
        return []
    return [
        Leg("coast from the tracked state", False, _coast_times_s(solution, solution.start_s, 0))
    ]


def _burn_times_s(burn: Burn) -> Array:
    nodes = len(burn.mesh_times_s)
    places = np.linspace(0, nodes - 1, _STEPS_PER_MESH_INTERVAL * (nodes - 1) + 1)
    return np.interp(places, np.arange(nodes), burn.mesh_times_s)


def _coast_times_s(solution: FiniteBurn, start_s: float, end_s: float) -> Array:
    """Times that are close together near the Earth, and far apart where little happens."""
    # A trial grid, fine at both ends, shows how fast the spacecraft moves for its radius.
    half = np.geomspace(1e-9, 0.5, 1000)
    evenly = np.linspace(0, 1, min(1000 + int((end_s - start_s) / _TRIAL_STEP_S), _MOST_TRIALS))
    fractions = np.unique(np.concatenate([half, 1 - half, evenly]))
    trial_s = np.interp(fractions, [0, 1], [start_s, end_s])
    state = solution.sample(trial_s).state
    radius_km = norm(ARRAYS, state.position_km)
    circular_km_s = np.sqrt(solution.departure.constants.mu_km3_s2 / radius_km)
    rate = np.maximum(norm(ARRAYS, state.velocity_km_s), circular_km_s) / radius_km
    progress = np.append(0.0, np.cumsum(np.diff(trial_s) * (rate[1:] + rate[:-1]) / 2))
    steps = max(math.ceil(progress[-1] / _COAST_STEP), _LEAST_COAST_STEPS)
    return np.asarray(np.interp(np.linspace(0, progress[-1], steps + 1), progress, trial_s))
