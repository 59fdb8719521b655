"""The four transcriptions of Betts, Practical Methods for Optimal Control (2001), for any ODE."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import casadi
import numpy as np

from legacy_tools.core.numeric import Real
from legacy_tools.departure.problem import Method

from .nlp import Element
from .path import Path, subdivided

Rate = Callable[[Real, Real, Real], Real]
"""The derivative of the state, from the state, the controls and the independent variable."""


class Interval(NamedTuple):
    """The states and controls at an interval's start, middle and end."""

    x: Sequence[Real]
    u: Sequence[Real]
    start: Real
    step: Real

    def rate_at(self, rate: Rate, point: int, state: Real = None) -> Real:
        state = self.x[point] if state is None else state
        return rate(state, self.u[point], self.start + point * self.step / 2)


def _trapezoidal(rate: Rate, i: Interval) -> list[Real]:
    return [i.x[2] - i.x[0] - i.step * (i.rate_at(rate, 0) + i.rate_at(rate, 2)) / 2]


def _hermite_simpson(rate: Rate, i: Interval) -> list[Real]:
    """Separated if the middle state is a variable, else compressed."""
    first, last = i.rate_at(rate, 0), i.rate_at(rate, 2)
    hermite = (i.x[0] + i.x[2]) / 2 + i.step * (first - last) / 8
    middle = i.rate_at(rate, 1, hermite if i.x[1] is None else i.x[1])
    simpson = i.x[2] - i.x[0] - i.step * (first + 4 * middle + last) / 6
    return [simpson] if i.x[1] is None else [simpson, i.x[1] - hermite]


def _runge_kutta(rate: Rate, i: Interval) -> list[Real]:
    k1 = i.rate_at(rate, 0)
    k2 = i.rate_at(rate, 1, i.x[0] + i.step * k1 / 2)
    k3 = i.rate_at(rate, 1, i.x[0] + i.step * k2 / 2)
    k4 = i.rate_at(rate, 2, i.x[0] + i.step * k3)
    return [i.x[2] - i.x[0] - i.step * (k1 + 2 * k2 + 2 * k3 + k4) / 6]


class Scheme(NamedTuple):
    """`order` is that of the solution, `estimate_order` that of `mesh.local_errors`."""

    method: Method
    title: str
    defects: Callable[[Rate, Interval], list[Real]]
    order: int
    estimate_order: int
    middle_state: bool
    middle_control: bool


TRAPEZOIDAL = Scheme("trapezoidal", "trapezoidal", _trapezoidal, 2, 3, False, False)
SEPARATED = Scheme(
    "separated-hermite-simpson", "separated Hermite-Simpson", _hermite_simpson, 4, 4, True, True
)
COMPRESSED = Scheme(
    "compressed-hermite-simpson", "compressed Hermite-Simpson", _hermite_simpson, 4, 4, False, True
)
RUNGE_KUTTA = Scheme("runge-kutta", "Runge-Kutta 4-stage", _runge_kutta, 4, 4, False, True)
SCHEMES = {scheme.method: scheme for scheme in (TRAPEZOIDAL, SEPARATED, COMPRESSED, RUNGE_KUTTA)}


class Ode(NamedTuple):
    """An ODE and its sizes. `rate` takes lists: the state, the controls, then the independent
    variable, the free parameters and the constants."""

    rate: Callable[[list[Real], list[Real], Real, list[Real], list[Real]], Sequence[Real]]
    states: int
    controls: int
    parameters: int
    constants: int


def defect_element(scheme: Scheme, ode: Ode) -> Element:
    """One interval's defects. Its variables are a row of `Grid.intervals` and the parameters;
    its constants are its start, its length and the ODE's."""
    x, u = casadi.SX.sym("x", ode.states), casadi.SX.sym("u", ode.controls)
    t, q, c = (
        casadi.SX.sym("t"),
        casadi.SX.sym("q", ode.parameters),
        casadi.SX.sym("c", ode.constants),
    )
    rates = ode.rate(x.elements(), u.elements(), t, q.elements(), c.elements())
    function = casadi.Function("rate", [x, u, t, q, c], [casadi.vertcat(*rates)])
    sizes = [ode.states, ode.states * scheme.middle_state, ode.states]
    sizes += [ode.controls, ode.controls * scheme.middle_control, ode.controls, ode.parameters]

    def defects(variables: list[Real], constants: list[Real]) -> list[Real]:
        parts = casadi.vertsplit(casadi.vertcat(*variables), np.cumsum([0, *sizes]).tolist())
        given = casadi.vertcat(*constants[2:])
        points = [part if part.numel() else None for part in parts[:6]]
        interval = Interval(points[:3], points[3:], constants[0], constants[1])
        return scheme.defects(lambda *point: function(*point, parts[6], given), interval)

    return Element(defects, sum(sizes), 2 + ode.constants)


class Grid:
    """Where a path's states and controls lie among a program's first `size` variables."""

    def __init__(self, scheme: Scheme, ode: Ode, intervals: int, steady: bool = False) -> None:
        """With `steady`, one set of controls serves every point."""
        self._state_step = 1 if scheme.middle_state else 2
        self._control_step = 1 if scheme.middle_control else 2
        state_points = 2 * intervals // self._state_step + 1
        control_points = 2 * intervals // self._control_step + 1
        self.states = np.arange(state_points * ode.states).reshape(state_points, -1)
        own = np.arange((1 if steady else control_points) * ode.controls) + self.states.size
        self.controls = np.broadcast_to(
            own.reshape(-1, ode.controls), (control_points, ode.controls)
        )
        self.size = self.states.size + own.size
        self.nodes = self.states[:: 2 // self._state_step]
        self.intervals = np.hstack(
            _by_interval(self.states, self._state_step)
            + _by_interval(self.controls, self._control_step)
        )

    def quadrature(self, mesh: Real) -> Real:
        """The weights of the control points in the scheme's own rule for an integral."""
        steps = np.diff(mesh)
        ends = np.append(steps, 0.0) + np.append(0.0, steps)
        if self._control_step == 2:
            return ends / 2
        return np.insert(ends / 6, np.arange(1, len(ends)), 2 * steps / 3)

    def pack(self, path: Path, mesh: Real) -> Real:
        """The variables for a path on this mesh, interpolated if it lies on another."""
        points = subdivided(mesh, 2)
        variables = np.empty(self.size)
        variables[self.states] = path.states_at(points[:: self._state_step])
        variables[self.controls] = path.controls_at(points[:: self._control_step])
        return variables

    def unpack(self, variables: Real) -> tuple[Real, Real]:
        """The states at the nodes, and the controls at the nodes and the middles."""
        controls = variables[self.controls]
        if self._control_step == 2:
            middles = (controls[:-1] + controls[1:]) / 2
            controls = np.insert(controls, np.arange(1, len(controls)), middles, axis=0)
        return variables[self.nodes], controls


def _by_interval(points: Real, step: int) -> list[Real]:
    return [points[:-1], points[1:]] if step == 2 else [points[:-1:2], points[1::2], points[2::2]]
