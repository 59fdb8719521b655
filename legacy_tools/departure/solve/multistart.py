"""The global stage: the best departures by two to four impulses, from many seeded starts.

Each start is the best of a group of random departures that meet the target exactly. SciPy's
sequential quadratic programming then takes it to a local optimum.
"""

from __future__ import annotations

import math
import warnings
from functools import lru_cache

import numpy as np

from legacy_tools.core.numeric import ARRAYS, TAU, Array
from legacy_tools.core.vectors import dot
from legacy_tools.departure.model.impulses import Conic, ImpulsivePlan
from legacy_tools.optimal_control.interrupts import raise_if_interrupted
from legacy_tools.optimal_control.terms import Mask

from .impulse_program import ImpulseProgram, Values, Waypoint
from .scaled_problem import ScaledProblem

_SEED = 2013
_STARTS = {1: 6, 2: 24, 3: 40, 4: 20}
"""The number of starts, by the number of impulses."""

_GROUP = 600
_SIDEWAYS = 0.12
"""The usual size of the part of a random impulse that is out of plane."""

_MOST_ITERATIONS = 100
_TOLERANCE = 1e-5


def searched_plans(problem: ScaledProblem, fewest_impulses: int) -> list[ImpulsivePlan]:
    """The local optima that the starts lead to. Many are the same one."""
    plans, departure = [], problem.departure
    # A fourth impulse has only ever helped where the burns must keep near perigee.
    most_impulses = min(departure.burns, 3 if departure.apogee_burns else 4)
    for count in range(fewest_impulses, most_impulses + 1):
        program = ImpulseProgram(problem, count)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)  # a start that fails is left out
            for start in _starts(program, np.random.default_rng(_SEED)):
                raise_if_interrupted()
                if (optimum := _local_optimum(program, start)) is not None:
                    plans.append(program.plan(optimum))
    return plans


def _starts(program: ImpulseProgram, random: np.random.Generator) -> Array:
    """The best row of each group. The groups share out the places of the first impulse."""
    groups = _STARTS[program.count]
    rows = _random_rows(program, random, groups * _GROUP)
    cost, _, clearances = program.values(rows)
    merit = np.nan_to_num(cost - np.minimum(clearances, 0).sum(axis=0), nan=np.inf)
    best = merit.reshape(groups, _GROUP).argmin(axis=1) + _GROUP * np.arange(groups)
    starts: Array = rows[best[np.isfinite(merit[best])]]
    return starts


def _random_rows(program: ImpulseProgram, random: np.random.Generator, size: int) -> Array:
    """Rows of variables: random impulses and coasts, and then the impulse that meets the target."""
    problem = program.problem
    columns = [random.uniform(*each, size) for each in problem.origin.angle_ranges]
    point = Waypoint.at(ARRAYS, problem.origin.state_at(ARRAYS, columns))
    order = np.argsort(np.arctan2(point.axes[0][1], point.axes[0][0]) + np.zeros(size))
    for number in range(program.count - 1):
        momentum, e_sin, turn = _random_impulse(random, point.conic, size, 0.3 if number else 0.8)
        if number == program.count - 2:  # the last impulse is cheap if it need not turn the plane
            *_, into_plane = _to_target(problem, point, long_way=random.random(size) < 0.5)
            turn = np.where(random.random(size) < (0.6 if number else 0.3), into_plane, turn)
        point = point.after_impulse(momentum, e_sin, turn)
        sweep = _random_sweep(problem, random, point.conic, size)
        point = point.after_coast(sweep)
        columns += [momentum, e_sin, turn, sweep]

    *_, turn = _to_target(problem, point, long_way=np.full(size, False))
    columns += _to_target(problem, point, long_way=np.cos(turn) < 0)
    return np.column_stack(columns)[order]


def _to_target(
    problem: ScaledProblem, point: Waypoint[Array], long_way: Mask
) -> tuple[Array, Array, Array]:
    """The three variables of the impulse that meets the target from each of some points."""
    short, long = (
        problem.target.velocity_from(point.position, point.velocity, way) for way in (False, True)
    )
    x, y, z = np.where(long_way, long, short)
    radial, tangential, normal = (dot((x, y, z), axis) for axis in point.axes)
    momentum = point.conic.radius * np.hypot(tangential, normal)
    return momentum, momentum * radial, np.arctan2(normal, tangential)


def _random_impulse(
    random: np.random.Generator, before: Conic[Array], size: int, raising: float
) -> tuple[Array, Array, Array]:
    """The share `raising` change the energy, mostly upwards. The others mainly turn the plane."""
    radius, momentum = before.radius, np.sqrt(before.semiparameter)
    boldness = random.uniform(0, 2, size)
    across = momentum / radius
    upwards = before.e_sin / momentum + boldness * random.normal(0, _SIDEWAYS / 4, size)
    trimmed = across * random.lognormal(0, boldness * np.minimum(_SIDEWAYS / 8 / across, 0.3))
    escape_share = (
        np.where(random.random(size) < 0.9, 0.99, 0.5) * random.uniform(0.5, 1, size) ** 0.5
    )
    stretch = np.sqrt(2 / radius * escape_share) / np.hypot(upwards, trimmed)
    stretch[random.random(size) > raising] = 1
    new_momentum = radius * stretch * trimmed
    turn = random.normal(0, boldness * np.minimum(_SIDEWAYS / across, 2))
    return new_momentum, new_momentum * stretch * upwards, turn


def _random_sweep(
    problem: ScaledProblem, random: np.random.Generator, start: Conic[Array], size: int
) -> Array:
    """To a point that is even in angle, near perigee or even in distance, as the limits allow."""
    e, angle = np.minimum(start.eccentricity, 0.999), random.uniform(-math.pi, math.pi, size)
    far_out = 2 * np.arctan(np.sqrt((1 + e) / (1 - e)) * np.tan(angle / 2))
    anomaly = np.choose(random.integers(0, 3, size), [angle, angle / 4, far_out])
    sweeps = (anomaly - start.anomaly) % TAU + TAU * np.arange(2)[:, np.newaxis]
    excesses = sum(
        np.minimum(clearance, 0)
        for limit in problem.limits
        for clearance in limit.between_impulses(start, sweeps)
    )
    shorter, longer = np.broadcast_to(excesses, sweeps.shape)
    sweep: Array = np.where(longer > shorter, sweeps[1], sweeps[0])
    return sweep


def _local_optimum(program: ImpulseProgram, start: Array) -> Array | None:
    """The variables at which the optimiser ends, if they meet the target and the limits."""
    from scipy.optimize import minimize  # takes longer to load than an in-plane run lasts

    @lru_cache(maxsize=1)
    def values(variables: bytes) -> Values:
        cost, conditions, clearances = program.values(np.frombuffer(variables)[np.newaxis])
        return Values(cost[0], conditions.ravel(), clearances.ravel())

    @lru_cache(maxsize=1)
    def gradients(variables: bytes) -> Values:
        return program.gradients(np.frombuffer(variables))

    found = minimize(  # type: ignore[call-overload, unused-ignore]
        lambda x: values(x.tobytes()).cost,
        start,
        method="SLSQP",
        jac=lambda x: gradients(x.tobytes()).cost,
        bounds=program.bounds,
        constraints=[
            {
                "type": "eq",
                "fun": lambda x: values(x.tobytes()).conditions,
                "jac": lambda x: gradients(x.tobytes()).conditions,
            },
            {
                "type": "ineq",
                "fun": lambda x: values(x.tobytes()).clearances,
                "jac": lambda x: gradients(x.tobytes()).clearances,
            },
        ],
        options={"maxiter": _MOST_ITERATIONS, "ftol": 1e-8},
    )
    _, conditions, clearances = values(found.x.tobytes())
    is_feasible = abs(conditions).max() < _TOLERANCE and clearances.min() > -_TOLERANCE
    return found.x if is_feasible and _is_on_target(program, found.x) else None


def _is_on_target(program: ImpulseProgram, variables: Array) -> bool:
    """Whether the last impulse leads to the target itself, and not to its opposite."""
    last = program.plan(variables).impulses[-1]
    problem = program.problem
    return (
        problem.target.miss(problem.scaling.user_state([*last.position, *last.after])).ratio
        < np.inf
    )
