"""Coasting in Cartesian steps of order 8, which the optimiser can differentiate.

Units are those of the force model, but the departure's clock is always in seconds.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import casadi
import numpy as np
from casadi import SX

from legacy_tools.core.numeric import Array
from legacy_tools.core.orbits.state import position_and_velocity
from legacy_tools.core.vectors import dot
from legacy_tools.optimal_control.evaluation import RowFunction
from legacy_tools.optimal_control.integration import richardson_weights

from .force_model import ForceModel, Kinds, Place, constant_count, gravity, time_unit_s

_MOST_STEPS = 2000

_SUBSTEPS = (1, 2, 3, 4)
_WEIGHTS = richardson_weights(_SUBSTEPS)


class Arc(NamedTuple):
    """Times on the departure's clock, and a row of position and velocity for each."""

    times_s: Array
    states: Array


@cache
def step_function(kinds: Kinds) -> RowFunction:
    """The state one step later, by extrapolation of Verlet's method.

    A row has the state, and then a row of `step_constants`.
    """
    at, time_s = SX.sym("position", 3), SX.sym("time_s")
    given = SX.sym("constants", constant_count(kinds))
    x, y, z = at.elements()
    pull = casadi.vertcat(*gravity(kinds, Place((x, y, z), time_s), given.elements()))
    acceleration_at = casadi.Function("gravity", [at, time_s, given], [pull])

    def formula(row: SX) -> list[SX]:
        position, velocity = row[:3], row[3:6]
        start_s, length_s, constants = row[6], row[7], row[8:]
        first_acceleration = acceleration_at(position, start_s, constants)
        new_position, new_velocity = 0 * position, 0 * velocity
        for substeps, weight in zip(_SUBSTEPS, _WEIGHTS, strict=True):
            step_s = length_s / substeps
            step = step_s / time_unit_s(constants.elements())
            drift = velocity + first_acceleration * (step / 2)
            place = position + drift * step
            for number in range(1, substeps):
                drift = drift + acceleration_at(place, start_s + number * step_s, constants) * step
                place = place + drift * step
            last_acceleration = acceleration_at(place, start_s + length_s, constants)
            new_position = new_position + weight * place
            new_velocity = new_velocity + weight * (drift + last_acceleration * (step / 2))
        return [new_position, new_velocity]

    return RowFunction(formula, 8 + constant_count(kinds))


def step_constants(forces: ForceModel, times_s: Array, steps_s: Array) -> Array:
    """A row for each step: its start, its length and the constants of the forces."""
    return np.column_stack([times_s, steps_s, forces.constants_near(times_s)])


def joined(arcs: Sequence[Arc]) -> Arc:
    """Some arcs in order, as one."""
    return Arc(*(np.concatenate(column) for column in zip(*arcs, strict=True)))


def states_along(forces: ForceModel, arc: Arc, times_s: Array) -> Array:
    """A row of states for some times within a coast, each by one step from the node before it."""
    nodes = np.maximum(np.searchsorted(arc.times_s, times_s, "right") - 1, 0)
    constants = step_constants(forces, arc.times_s[nodes], times_s - arc.times_s[nodes])
    return step_function(forces.kinds)(np.hstack([arc.states[nodes], constants]))


def _after_step(
    forces: ForceModel, state: Sequence[float], time_s: float, step_s: float
) -> list[float]:
    row = [*state, time_s, step_s, *forces.constants_at(time_s)]
    return list(step_function(forces.kinds)(np.array([row]))[0].tolist())


def coast(
    forces: ForceModel,
    state: Sequence[float],
    time_s: float,
    duration_s: float,
    farthest: float = math.inf,
) -> Arc:
    """A coast in accurate steps. It ends early once it is beyond the radius `farthest`."""
    elapsed_s, states = [0.0], [state]
    while elapsed_s[-1] < duration_s and math.hypot(*states[-1][:3]) < farthest:
        if len(states) > _MOST_STEPS:
            raise ArithmeticError("the coast needs too many steps")
        now_s = time_s + elapsed_s[-1]
        longest_s = forces.longest_step(states[-1], now_s) * forces.time_unit_s
        elapsed_s.append(min(elapsed_s[-1] + longest_s, duration_s))
        states.append(_after_step(forces, states[-1], now_s, elapsed_s[-1] - elapsed_s[-2]))
    return Arc(time_s + np.array(elapsed_s), np.array(states))


def coast_in_steps(
    forces: ForceModel, state: Sequence[float], time_s: float, steps_s: Sequence[float]
) -> Arc:
    """A coast in steps of these lengths."""
    times_s, states = [time_s], [state]
    for step_s in steps_s:
        states.append(_after_step(forces, states[-1], times_s[-1], step_s))
        times_s.append(times_s[-1] + step_s)
    return Arc(np.array(times_s), np.array(states))


def lowest_coasting_radius(forces: ForceModel, state: Sequence[float], time_s: float) -> float:
    """The least scaled radius from here until the path next climbs.

    A descending state is flown to its perigee, by Newton's method on r·v.
    """
    for _ in range(_MOST_STEPS):
        position, velocity = position_and_velocity(state)
        radius, descent = math.hypot(*position), -dot(position, velocity)
        if not descent > 1e-6:
            break
        to_perigee = descent / abs(dot(velocity, velocity) - 1 / radius)
        step = 0.9 * min(to_perigee, forces.longest_step(state, time_s))  # never past it
        state = _after_step(forces, state, time_s, step * forces.time_unit_s)
        time_s += step * forces.time_unit_s
    return radius
