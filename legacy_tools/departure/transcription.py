"""The departure as a nonlinear program: park orbit, burn, coast and target."""

from __future__ import annotations

from functools import cache, lru_cache
from typing import NamedTuple

import casadi
import numpy as np

from legacy_tools.core.numeric import FLOATS, ROUNDOFF, Namespace, Real
from legacy_tools.core.orbits.asymptotes import asymptote_direction
from legacy_tools.core.orbits.equinoctial import equinoctial_state, shape_and_tilt
from legacy_tools.core.orbits.state import Orbit
from legacy_tools.core.vectors import dot, east_and_north
from legacy_tools.optimal_control.collocation import Grid, Ode, Scheme, defect_element
from legacy_tools.optimal_control.mesh import local_errors
from legacy_tools.optimal_control.nlp import Block, Element, Outcome, Program
from legacy_tools.optimal_control.path import Path

from .canonical import Canonical, Engine, burn_rates
from .coast import coast_step, fly_steps
from .dynamics import inverse_radius, thrust_direction

_BURN = Ode(lambda x, u, t, q, c: burn_rates(casadi, x, u, t, q[0], Engine(*c)), 6, 2, 1, 3)


class Burn(NamedTuple):
    """A guess or a solution, in canonical units. `multipliers` suit the program that found it."""

    path: Path
    delta_v: float
    perigee_longitude: float
    raan: float
    engine: Engine
    multipliers: Real = None
    shape: Shape | None = None

    def rates(self, states: Real, controls: Real, points: Real) -> Real:
        with np.errstate(all="ignore"):
            return np.transpose(
                burn_rates(np, states.T, controls.T, points, self.delta_v, self.engine)
            )

    def errors(self) -> Real:
        return local_errors(self.path, self.rates)

    def with_nodes(self, mesh: Real, states: Real, controls: Real) -> Burn:
        return self._replace(
            path=Path(mesh, states, self.rates(states, controls[::2], mesh), controls)
        )

    def burnout(self) -> tuple[float, ...]:
        return equinoctial_state(FLOATS, 1.0, *self.path.states[-1].tolist())

    def ends_descending(self) -> bool:
        x, y, z, *velocity = self.burnout()
        return bool(np.dot((x, y, z), velocity) < 0)

    def lowest_radius(self) -> float:
        """At the nodes, and at a perigee that is still to come."""
        ahead = self.ends_descending() * _inverse_perigee(np, self.path.states[-1])
        return float(1 / max(inverse_radius(np, self.path.states.T).max(), ahead))


def _inverse_perigee(xp: Namespace, elements: Real) -> Real:
    return (1 + xp.hypot(elements[1], elements[2])) / elements[0]


class Task(NamedTuple):
    """What one solve asks beyond the departure itself.

    `floor` is the least radius at ignition and at the later nodes. `delta_v` pins the burn's
    length, and `waste` weighs a pull of the thrust towards the zenith: see `guess.lengthened`.
    """

    scheme: Scheme
    engine: Engine
    coast_steps: tuple[float, ...] = ()
    floor: tuple[float, float] | None = None
    delta_v: float | None = None
    waste: float = 0.0


class Shape(NamedTuple):
    """All that a program's structure depends on."""

    scheme: Scheme
    intervals: int
    steady: bool
    coast_steps: int
    floored: bool


def _cost(x: list[Real], c: list[Real]) -> list[Real]:
    (a, b, delta_v), (share, waste) = x, c
    return [share * (delta_v + waste * ((a - 1) ** 2 + b * b))]


def _on_park_orbit(x: list[Real], c: list[Real]) -> list[Real]:
    wanted = (1.0, *shape_and_tilt(casadi, c[0], c[1], x[5], x[6]))
    return [element - value for element, value in zip(x, wanted, strict=False)]


def _to_cartesian(x: list[Real], _: list[Real]) -> list[Real]:
    return [a - b for a, b in zip(x[6:], equinoctial_state(casadi, 1.0, *x[:6]), strict=True)]


def _coasting(x: list[Real], c: list[Real]) -> list[Real]:
    return [a - b for a, b in zip(x[6:], coast_step(casadi, x[:6], *c), strict=True)]


def _on_target(x: list[Real], c: list[Real]) -> list[Real]:
    orbit, (v_infinity, dla) = Orbit(casadi, 1.0, (x[0], x[1], x[2]), (x[3], x[4], x[5])), c
    outgoing = asymptote_direction(orbit, v_infinity)
    across = [dot(outgoing, axis) for axis in east_and_north(casadi, 0.0, dla)]
    return [orbit.c3() - v_infinity**2, *across]


def _above_floor(x: list[Real], c: list[Real]) -> list[Real]:
    return [1 - c[0] * inverse_radius(casadi, x)]


def _leaves_above_floor(x: list[Real], c: list[Real]) -> list[Real]:
    """Lifting the nodes cannot stop a dip just after an ignition on the floor. This does: it holds
    up the Bézier point before the second node, of the cubic of 1/r in true longitude."""
    *node, first_longitude = x
    p, f, g, _, _, longitude = node
    slope = (g * casadi.cos(longitude) - f * casadi.sin(longitude)) / p
    return [1 - c[0] * (inverse_radius(casadi, node) - (longitude - first_longitude) * slope / 3)]


def _perigee_above_floor(x: list[Real], c: list[Real]) -> list[Real]:
    return [1 - c[0] * _inverse_perigee(casadi, x)]


def _forwards(x: list[Real], _: list[Real]) -> list[Real]:
    """The manual's bounds of ±90° on a fixed pitch and yaw."""
    return [thrust_direction(*x)[1]]


_element = cache(Element)
_defects = cache(defect_element)


class _Transcription:
    """After the grid's variables come delta-v, the perigee's longitude, the RAAN and the coast."""

    def __init__(self, shape: Shape, tolerance: float, limit: int) -> None:
        self.grid = grid = Grid(shape.scheme, _BURN, shape.intervals, shape.steady)
        delta_v, angles = grid.size, [grid.size + 1, grid.size + 2]
        coast = grid.size + 3 + np.arange(6 * (shape.coast_steps + 1)).reshape(-1, 6)

        def beside(rows: Real) -> Real:
            return np.column_stack([rows, np.full(len(rows), delta_v)])

        blocks = [
            Block(_element(_on_park_orbit, 7, 2), [[*grid.nodes[0, :5], *angles]]),
            Block(_defects(shape.scheme, _BURN), beside(grid.intervals)),
            Block(_element(_to_cartesian, 12), [[*grid.nodes[-1], *coast[0]]]),
            Block(_element(_on_target, 6, 2), coast[-1:]),
        ]
        if shape.coast_steps:
            blocks.append(Block(_element(_coasting, 12, 2), np.hstack([coast[:-1], coast[1:]])))
        if shape.floored:
            blocks.append(Block(_element(_above_floor, 6, 1), grid.nodes, equality=False))
            first = [[*grid.nodes[1], grid.nodes[0, 5]]]
            blocks.append(Block(_element(_leaves_above_floor, 7, 1), first, equality=False))
            last = grid.nodes[-1:, :3]
            blocks.append(Block(_element(_perigee_above_floor, 3, 1), last, equality=False))
        if shape.steady:
            blocks.append(Block(_element(_forwards, 2), grid.controls[:1], equality=False))
        cost = Block(_element(_cost, 3, 2), beside(grid.controls))
        self.program = Program(coast.max() + 1, cost, blocks, tolerance, limit)


_transcription = lru_cache(maxsize=12)(_Transcription)


def solve_on_mesh(
    problem: Canonical, task: Task, start: Burn, mesh: Real, tolerance: float, limit: int
) -> tuple[Burn, Outcome]:
    """One run of IPOPT, of at most `limit` iterations."""
    steady = problem.departure.steering == "fixed"
    shape = Shape(task.scheme, len(mesh) - 1, steady, len(task.coast_steps), task.floor is not None)
    built = _transcription(shape, tolerance, limit)
    grid = built.grid
    coast = fly_steps(start.burnout(), task.coast_steps, task.engine.j2_radius_squared)
    parameters = [task.delta_v or start.delta_v, start.perigee_longitude, start.raan]
    variables = np.concatenate([grid.pack(start.path, mesh), parameters, *coast])
    outcome = built.program.solve(
        variables,
        _constants(problem, task, mesh, grid.quadrature(mesh))
        + _floors(problem, task, start, mesh)
        + [()] * steady,
        _bounds(problem, task, variables, grid.size),
        start.multipliers if start.shape == shape else None,
    )
    delta_v, perigee_longitude, raan = outcome.variables[grid.size :][:3].tolist()
    burn = Burn(
        start.path, delta_v, perigee_longitude, raan, task.engine, outcome.multipliers, shape
    )
    return burn.with_nodes(mesh, *grid.unpack(outcome.variables)), outcome


def _constants(problem: Canonical, task: Task, mesh: Real, shares: Real) -> list[Real]:
    """In the order of `_Transcription`'s blocks, the objective first."""
    constants: list[Real] = [
        [(share, task.waste) for share in shares],
        (problem.park.eccentricity, problem.park.inclination_rad),
        [(start, step, *task.engine) for start, step in zip(mesh, np.diff(mesh), strict=False)],
        (),
        (problem.target.v_infinity_km_s, problem.target.dla_rad),
    ]
    if task.coast_steps:
        constants.append([(step, task.engine.j2_radius_squared) for step in task.coast_steps])
    return constants


def _floors(problem: Canonical, task: Task, start: Burn, mesh: Real) -> list[Real]:
    """The constants of the three blocks that hold the floor. A floor of 0 asks nothing."""
    if not task.floor:
        return []
    floor, lifted = task.floor
    # A floor that touches the park orbit would repeat an equality, on which IPOPT stalls.
    at_ignition = floor if floor > problem.park.perigee_km + 1e-11 else 0.0
    nodes = [(at_ignition,)] + [(lifted,)] * (len(mesh) - 1)
    return [nodes, (floor,), (lifted * start.ends_descending(),)]


def _bounds(problem: Canonical, task: Task, variables: Real, first: int) -> tuple[Real, Real]:
    """Delta-v is positive. An angle that the park orbit does not have stays where it starts."""
    lower, upper = np.full(len(variables), -np.inf), np.full(len(variables), np.inf)
    lower[first] = 0.0
    pinned = (
        task.delta_v is not None,
        problem.park.eccentricity < ROUNDOFF,
        problem.park.inclination_rad < ROUNDOFF,
    )
    for index in first + np.flatnonzero(pinned):
        lower[index] = upper[index] = variables[index]
    return lower, upper
