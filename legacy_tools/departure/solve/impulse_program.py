"""A departure by a given number of impulses, as a small nonlinear program.

The variables are the origin's angles, then three for each impulse, with the angle of each coast
between them. An impulse is told by the conic after it: the root of its semiparameter, its e sin θ,
and the turn of the plane about the radius. Those are all of about the same size and effect, at
perigee and at apogee alike, where the parts of the delta-v are not.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple

import casadi
import numpy as np
from casadi import SX

from legacy_tools.core.numeric import FLOATS, Array, Namespace, Real
from legacy_tools.core.orbits.state import Orbit, position_and_velocity
from legacy_tools.core.vectors import Matrix, Vector, combine, dot, orbit_axes, scale, subtract
from legacy_tools.departure.model.impulses import (
    MOST_INCLINATION_RAD,
    Conic,
    ImpulsivePlan,
    VelocityChange,
)
from legacy_tools.optimal_control.evaluation import ArrayFunction, RowFunction

from .scaled_problem import ScaledProblem
from .splitting import with_loss

_SMALLEST_IMPULSE = 3e-4
"""An impulse's size is rounded off at about this, so that it has a derivative at 0."""


@dataclass(frozen=True)
class Waypoint(Generic[Real]):
    """A point on a conic, with its radial, tangential and normal axes."""

    conic: Conic[Real]
    axes: Matrix[Real]

    @classmethod
    def at(cls, xp: Namespace, state: Sequence[Real]) -> Waypoint[Real]:
        position, velocity = position_and_velocity(state)
        return cls(Conic.through(xp, position, velocity), orbit_axes(xp, position, velocity))

    @property
    def position(self) -> Vector[Real]:
        return scale(self.conic.radius, self.axes[0])

    @property
    def velocity(self) -> Vector[Real]:
        momentum = self.conic.xp.sqrt(self.conic.semiparameter)
        radial, tangential, _ = self.axes
        return combine(
            self.conic.e_sin / momentum, radial, momentum / self.conic.radius, tangential
        )

    def after_impulse(self, momentum: Real, e_sin: Real, turn: Real) -> Waypoint[Real]:
        xp, (radial, tangential, normal) = self.conic.xp, self.axes
        conic = Conic(xp, momentum**2, momentum**2 / self.conic.radius - 1, e_sin)
        return Waypoint(conic, (radial, *_turned(xp, tangential, normal, turn)))

    def after_coast(self, sweep: Real) -> Waypoint[Real]:
        radial, tangential, normal = self.axes
        turned = _turned(self.conic.xp, radial, tangential, sweep)
        return Waypoint(self.conic.after(sweep), (*turned, normal))


def _turned(
    xp: Namespace, first: Vector[Real], second: Vector[Real], angle: Real
) -> tuple[Vector[Real], Vector[Real]]:
    """Two axes, turned from the first towards the second."""
    cos, sin = xp.cos(angle), xp.sin(angle)
    return combine(cos, first, sin, second), combine(cos, second, -sin, first)


class Values(NamedTuple):
    """The cost, the target's conditions, and the limits' clearances. Or their gradients."""

    cost: Array
    conditions: Array
    clearances: Array


class ImpulseProgram:
    """The cost is the delta-v and its estimated loss, with all spare burns on the first impulse."""

    def __init__(self, problem: ScaledProblem, count: int) -> None:
        self.problem, self.count = problem, count
        self._angle_count = len(problem.origin.angle_ranges)
        size = self._angle_count + 4 * count - 1
        self._condition_count = 0
        self._values = RowFunction(lambda row: self._formula(row.elements()), size)
        row = SX.sym("variables", size)
        jacobian = casadi.densify(casadi.jacobian(self._values.symbolic(row), row).T)
        self._gradients = ArrayFunction(casadi.Function("gradients", [row], [jacobian]))

    @property
    def bounds(self) -> list[tuple[float, float]]:
        """Those of each variable. They only keep a search from straying."""
        free = -np.inf, np.inf
        angles = [x if x[1] - x[0] < 6.28 else free for x in self.problem.origin.angle_ranges]
        return angles + ([(0.1, 20.0), (-20.0, 20.0), free, free] * self.count)[:-1]

    def values(self, rows: Array) -> Values:
        """A row of values for each row of variables."""
        return self._in_parts(self._values(rows).T)

    def gradients(self, variables: Array) -> Values:
        """A row of derivatives for each value."""
        return self._in_parts(self._gradients(variables)[0].reshape(-1, len(variables)))

    def _in_parts(self, rows: Array) -> Values:
        return Values(
            rows[0], rows[1 : 1 + self._condition_count], rows[1 + self._condition_count :]
        )

    def plan(self, variables: Array) -> ImpulsivePlan:
        values = variables.tolist()
        impulses = [
            VelocityChange(before.position, before.velocity, after.velocity)
            for before, after in self._waypoints(FLOATS, values)
        ]
        orientation = self.problem.origin.orientation_at(values[: self._angle_count])
        return ImpulsivePlan(*orientation, tuple(impulses), tuple(self._sweeps(values)))

    def _sweeps(self, variables: Sequence[Real]) -> Sequence[Real]:
        return variables[self._angle_count + 3 :: 4]

    def _waypoints(
        self, xp: Namespace, variables: Sequence[Real]
    ) -> list[tuple[Waypoint[Real], Waypoint[Real]]]:
        """The points before and after each impulse."""
        before = Waypoint.at(xp, self.problem.origin.state_at(xp, variables[: self._angle_count]))
        pairs = []
        for first in range(self._angle_count, len(variables), 4):
            momentum, e_sin, turn, *sweep = variables[first : first + 4]
            after = before.after_impulse(momentum, e_sin, turn)
            pairs.append((before, after))
            if sweep:
                before = after.after_coast(sweep[0])
        return pairs

    def _formula(self, variables: Sequence[SX]) -> list[SX]:
        problem, pairs = self.problem, self._waypoints(casadi, variables)
        last = pairs[-1][1]
        orbit = Orbit(casadi, 1.0, last.position, last.velocity)
        constants = [SX(each) for each in problem.target.constants]
        conditions = problem.target.conditions(orbit, SX(0), constants)
        self._condition_count = len(conditions)

        clearances = [after.axes[2][2] - math.cos(MOST_INCLINATION_RAD) for _, after in pairs]
        for limit in problem.limits:
            for before, after in pairs:
                clearances += limit.at_impulse(before.conic, after.conic)
            for (_, after), sweep in zip(pairs, self._sweeps(variables), strict=False):
                clearances += limit.between_impulses(after.conic, sweep)
            clearances += limit.after_impulses(last.conic)
        return [self._cost(pairs), *conditions, *clearances]

    def _cost(self, pairs: list[tuple[Waypoint[SX], Waypoint[SX]]]) -> SX:
        cost, so_far = SX(0), SX(0)
        parts = [self.problem.departure.burns - self.count + 1] + [1] * (self.count - 1)
        for (before, after), burns in zip(pairs, parts, strict=True):
            change = subtract(after.velocity, before.velocity)
            delta_v = casadi.sqrt(dot(change, change) + _SMALLEST_IMPULSE**2)
            duration = self.problem.dynamics.burn_time(so_far, so_far + delta_v, casadi)
            cost += with_loss(delta_v, duration / burns, before.conic.radius)
            so_far += delta_v
        return cost
