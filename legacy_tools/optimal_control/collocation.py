"""Direct collocation: one phase of a trajectory, as variables and defects of a program."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import casadi
import numpy as np
from numpy.typing import ArrayLike

from legacy_tools.core.numeric import Array

from .evaluation import RowFunction
from .nlp import Nlp
from .path import Path, subdivided
from .schemes import Interval, Scheme
from .terms import Indices, Term

_TIED_NODES = 4


class Ode(NamedTuple):
    """An ODE, and how many states, controls, free parameters and constants it has.

    `rates` takes a list of each, with the independent variable after the controls.
    """

    rates: Callable[..., Sequence[casadi.SX]]
    states: int
    controls: int
    parameters: int
    constants: int

    def rates_at(
        self,
        states: Array,
        controls: Array,
        points: Array,
        parameters: Sequence[float],
        constants: ArrayLike,
    ) -> Array:
        """A row of rates for each point. The constants are one row, or a row for each point."""
        first_parameter = self.states + self.controls + 1
        first_constant = first_parameter + self.parameters
        table = np.empty((len(points), first_constant + self.constants))
        table[:, : self.states] = states
        table[:, self.states : first_parameter - 1] = controls
        table[:, first_parameter - 1] = points
        table[:, first_parameter:first_constant] = parameters
        table[:, first_constant:] = constants
        return _rate_function(self)(table)


class Collocation:
    """Adds a phase to a program, and knows where its variables are.

    `nodes` has a row of state variables for each node of the mesh. `controls` has a row for each
    node and, if the scheme uses them, each middle.
    """

    def __init__(
        self,
        nlp: Nlp,
        scheme: Scheme,
        guess: Path,
        mesh: Array,
        *,
        first_state: Indices | None = None,
        constant_controls: bool = False,
    ) -> None:
        """`first_state` names variables that the phase shares with the one before it."""
        self._nlp, self._scheme, self.mesh = nlp, scheme, mesh
        with_middles = subdivided(mesh, 2)
        states = guess.states_at(with_middles if scheme.has_middle_state else mesh)
        if first_state is None:
            first_state = nlp.add_variables(states[0])
        self._states = np.vstack([first_state, nlp.add_variables(states[1:])])
        self.nodes = self._states[::2] if scheme.has_middle_state else self._states

        controls = guess.controls_at(with_middles if scheme.has_middle_control else mesh)
        if constant_controls:
            self.controls = np.tile(nlp.add_variables(controls.mean(axis=0)), (len(controls), 1))
        else:
            self.controls = nlp.add_variables(controls)

    def smooth_controls(self) -> None:
        """Put each middle control on the polynomial through the controls at the nearest nodes.

        A free middle control zigzags against those at the nodes, and then a smooth curve through
        the nodes alone does not steer as the solution does. The cost keeps its order. The states
        in the intervals at either end lose one.
        """
        if not self._scheme.has_middle_control:
            return
        count = min(_TIED_NODES, len(self.mesh))
        first = np.clip(np.arange(len(self.mesh) - 1) - (count // 2 - 1), 0, len(self.mesh) - count)
        neighbours = first[:, None] + np.arange(count)
        weights = lagrange_weights(self.mesh[neighbours], (self.mesh[:-1] + self.mesh[1:]) / 2)
        for control in self.controls.T:
            variables = np.column_stack([control[1::2], control[2 * neighbours]])
            self._nlp.add_equalities(_interpolation(count), variables, weights)

    def follow(self, ode: Ode, parameters: Sequence[int], constants: ArrayLike) -> None:
        """Require the states to follow an ODE. `parameters` are variables of the program.

        The constants are one row, or a row for each interval.
        """
        count = len(self.mesh) - 1
        variables = [
            *_by_interval(self._states, self._scheme.has_middle_state),
            *_by_interval(self.controls, self._scheme.has_middle_control),
            np.full((count, len(parameters)), parameters, dtype=np.intp),
        ]
        table = np.empty((count, 2 + ode.constants))
        table[:, 0], table[:, 1], table[:, 2:] = self.mesh[:-1], np.diff(self.mesh), constants
        self._nlp.add_equalities(_defects(self._scheme, ode), np.hstack(variables), table)

    def quadrature_weights(self) -> Array:
        """The weight of each row of `controls` in the scheme's own rule for an integral."""
        steps = np.diff(self.mesh)
        beside_nodes: Array = np.append(steps, 0.0) + np.append(0.0, steps)
        if not self._scheme.has_middle_control:
            return beside_nodes / 2
        return np.insert(beside_nodes, np.arange(1, len(beside_nodes)), 4 * steps) / 6

    def solution(self, variables: Array) -> tuple[Array, Array]:
        """The states at the nodes, and the controls at the nodes and the middles."""
        controls = variables[self.controls]
        if not self._scheme.has_middle_control:
            middles = (controls[:-1] + controls[1:]) / 2
            controls = np.insert(controls, np.arange(1, len(controls)), middles, axis=0)
        return variables[self.nodes], controls


def lagrange_weights(nodes: Array, points: Array) -> Array:
    """For each row of nodes, the weights of their values in the polynomial at that row's point."""
    own = np.eye(nodes.shape[1], dtype=bool)
    spans = np.where(own, 1.0, nodes[:, :, None] - nodes[:, None, :])
    offsets = np.where(own, 1.0, (points[:, None] - nodes)[:, None, :])
    weights: Array = (offsets / spans).prod(axis=2)
    return weights


def _by_interval(points: Indices, has_middles: bool) -> list[Indices]:
    if has_middles:
        return [points[:-1:2], points[1::2], points[2::2]]
    return [points[:-1], points[1:]]


@cache
def _interpolation(count: int) -> Term:
    """A value less the weighted sum of `count` others. The weights are the constants."""

    def formula(value: casadi.SX, *rest: casadi.SX) -> list[casadi.SX]:
        others, weights = casadi.vertcat(*rest[:count]), casadi.vertcat(*rest[count:])
        return [value - casadi.dot(others, weights)]

    return Term(formula, variables=count + 1, constants=count)


@cache
def _rate_function(ode: Ode) -> RowFunction:
    """The rates, from the states, controls, independent variable, parameters and constants."""
    offsets = np.cumsum([0, ode.states, ode.controls, 1, ode.parameters, ode.constants]).tolist()

    def formula(row: casadi.SX) -> Sequence[casadi.SX]:
        parts = (each.elements() for each in casadi.vertsplit(row, offsets))
        states, controls, (point,), parameters, constants = parts
        return ode.rates(states, controls, point, parameters, constants)

    return RowFunction(formula, offsets[-1])


@cache
def _defects(scheme: Scheme, ode: Ode) -> Term:
    """One interval's defects. The variables are its states, its controls and the parameters.
    The constants are its start, its length and the ODE's constants."""
    function = _rate_function(ode).symbolic
    state_sizes = [ode.states, ode.states * scheme.has_middle_state, ode.states]
    control_sizes = [ode.controls, ode.controls * scheme.has_middle_control, ode.controls]
    variable_sizes = [*state_sizes, *control_sizes, ode.parameters]
    inner = ode.states * scheme.eliminates_middle_state
    offsets = np.cumsum([0, *variable_sizes, inner, 1, 1, ode.constants]).tolist()

    def formula(*arguments: casadi.SX) -> list[casadi.SX]:
        parts = casadi.vertsplit(casadi.vertcat(*arguments), offsets)
        *points, parameters, middle_state, start, step, constants = parts
        if inner:
            points[1] = middle_state

        def rate(state: casadi.SX, control: casadi.SX, point: casadi.SX) -> casadi.SX:
            return function(casadi.vertcat(state, control, point, parameters, constants))

        return scheme.defects(rate, Interval._make([*points, start, step]))

    return Term(formula, sum(variable_sizes), 2 + ode.constants, inner)
