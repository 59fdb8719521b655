"""A departure as a nonlinear program: its phases one after another, its ends and its limits."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple, Protocol, TypeVar

import casadi
import numpy as np
from casadi import SX

from legacy_tools.core.numeric import Array
from legacy_tools.core.orbits.equinoctial import equinoctial_state
from legacy_tools.core.orbits.state import Orbit, position_and_velocity
from legacy_tools.optimal_control.collocation import Collocation
from legacy_tools.optimal_control.evaluation import RowFunction
from legacy_tools.optimal_control.iterates import SolverResult
from legacy_tools.optimal_control.nlp import Multipliers, Nlp
from legacy_tools.optimal_control.schemes import COMPRESSED, SEPARATED, Scheme
from legacy_tools.optimal_control.terms import Indices, Term

from .coast import coast_in_steps, step_constants, step_function
from .dynamics import CLOCK, CLOCK_UNIT_S, Dynamics
from .ends import Date, Origin, Target
from .force_model import Kinds, constant_count
from .phases import BurnPhase, Phase
from .trajectory import Trajectory

_IDLE_STEERING_WEIGHT = 3e-5
"""A burn that the optimum has no use for shrinks to almost nothing, and then its steering has
almost no effect. This small cost keeps it pointing forwards. It takes about 1e-9 of the mass."""


class Constraint(Protocol):
    """A condition on a departure. It carries its own parameters."""

    def impose(self, program: Transcription) -> None:
        """Add the condition to the program."""


_Constraint = TypeVar("_Constraint", bound=Constraint)


@dataclass(frozen=True)
class Formulation:
    """What one solve asks: the least delta-v from the origin to the target within constraints.

    The target is met after a final coast in steps of `coast_steps_s`.
    """

    scheme: Scheme
    dynamics: Dynamics
    origin: Origin
    target: Target
    date: Date
    fixed_attitude: bool
    constraints: tuple[Constraint, ...] = ()
    coast_steps_s: tuple[float, ...] = ()

    def with_constraint(self, constraint: Constraint) -> Formulation:
        """The same with a constraint added, in place of any that it has of the same class."""
        by_class = {type(each): each for each in (*self.constraints, constraint)}
        return replace(self, constraints=tuple(by_class.values()))

    def of_fourth_order(self) -> Formulation:
        """The same in the form of Hermite-Simpson that is quicker for its forces.

        The separated form has twice the variables, but simpler derivatives.
        """
        return replace(self, scheme=SEPARATED if self.dynamics.forces.is_dated else COMPRESSED)

    def constraint(self, kind: type[_Constraint]) -> _Constraint | None:
        """The constraint of this class, if there is one."""
        return next((each for each in self.constraints if isinstance(each, kind)), None)


class PhaseVariables(NamedTuple):
    """A phase's guess, and the indices of its variables in the program."""

    guess: Phase
    collocation: Collocation
    parameters: list[int]

    @property
    def nodes(self) -> Indices:
        return self.collocation.nodes


class Transcription:
    """The program for a formulation on some meshes, which starts from the trajectory `guess`.

    Without dates, the forces are symmetric about z. A free node can then be turned against the
    target by turning the target instead, and the solution is turned back afterwards.
    """

    def __init__(
        self, formulation: Formulation, guess: Trajectory, meshes: Sequence[Array]
    ) -> None:
        self.formulation, self.guess = formulation, guess
        self.dynamics, origin = formulation.dynamics, formulation.origin
        if is_dated := self.dynamics.forces.is_dated:
            forces = self.dynamics.forces.igniting_at(guess.first_ignition_s)
            self.dynamics = self.dynamics._replace(forces=forces)
        turns_target = origin.is_better_turned_by_target and not is_dated

        self.nlp = Nlp()
        self.raan = self._add_angle(guess.raan, guess.raan if turns_target else origin.fixed_raan)
        self._target_turn = self.nlp.add_variable(0.0, fixed=not turns_target)
        self.argper = self._add_angle(guess.argper, origin.fixed_argper)
        self._delta_v_so_far = self.nlp.add_variable(0.0, fixed=True)
        self.phases: list[PhaseVariables] = []
        for phase, mesh in zip(guess.phases, meshes, strict=True):
            self._add_phase(phase, mesh)
        self.burns = [each for each in self.phases if isinstance(each.guess, BurnPhase)]
        self.from_ignition = self.phases[-len(guess.from_ignition) :]

        origin.impose(self.nlp, self.phases[0].nodes[0], self.raan, self.argper, guess)
        self._add_target()
        if is_dated:
            number, time_s = formulation.date.anchor(guess)
            self.nlp.fix([self.phases[number].nodes[0, CLOCK]], [time_s / CLOCK_UNIT_S])
        for constraint in formulation.constraints:
            constraint.impose(self)
        self.nlp.add_cost(_DELTA_V, [self._delta_v_so_far])
        if len(self.burns) > 1:
            self.add_steering_cost(_OFF_TANGENT, _IDLE_STEERING_WEIGHT)

    def _add_angle(self, guessed: float, fixed: float | None) -> int:
        return self.nlp.add_variable(guessed if fixed is None else fixed, fixed=fixed is not None)

    def _add_phase(self, phase: Phase, mesh: Array) -> None:
        """A phase starts at the last node of the one before, and a burn at the delta-v so far."""
        parameters = [self.nlp.add_variable(phase.parameters[-1])]
        if isinstance(phase, BurnPhase):
            parameters.insert(0, self._delta_v_so_far)
            self._delta_v_so_far = parameters[-1]
        collocation = Collocation(
            self.nlp,
            self.formulation.scheme,
            phase.path,
            mesh,
            first_state=self.phases[-1].nodes[-1] if self.phases else None,
            constant_controls=self.formulation.fixed_attitude,
        )
        if not self.formulation.fixed_attitude:
            collocation.smooth_controls()
        middles = phase.path.states_at((mesh[:-1] + mesh[1:]) / 2)
        ode = phase.ode(self.dynamics.forces.kinds)
        collocation.follow(ode, parameters, self.dynamics.constants_at(middles))
        self.phases.append(PhaseVariables(phase, collocation, parameters))

    def _add_target(self) -> None:
        """The final coast is flown in Cartesian steps, which begin at the guess's time."""
        nlp, forces, guess = self.nlp, self.dynamics.forces, self.guess
        target, steps_s = self.formulation.target, self.formulation.coast_steps_s
        last = self.phases[-1].nodes[-1, :CLOCK]
        if steps_s:
            arc = coast_in_steps(forces, guess.burnout, guess.burnout_s, steps_s)
            states = nlp.add_variables(arc.states)
            nlp.add_equalities(_SAME_STATE, [*last, *states[0]])
            constants = step_constants(forces, arc.times_s[:-1], np.array(steps_s))
            pairs = np.hstack([states[1:], states[:-1]])
            nlp.add_equalities(_coast_step(forces.kinds), pairs, constants)
            last = states[-1]
        term = _on_target(type(target), len(target.constants), is_cartesian=bool(steps_s))
        nlp.add_equalities(term, [*last, self._target_turn], target.constants)

    def add_steering_cost(self, term: Term, weight: float) -> None:
        """Add the integral over each burn of a term in the two controls and a weight."""
        for burn in self.burns:
            weights = weight * burn.collocation.quadrature_weights()
            self.nlp.add_cost(term, burn.collocation.controls, weights[:, np.newaxis])

    def trajectory(self, result: SolverResult) -> Trajectory:
        """The trajectory at which a solver ended."""
        values = result.variables
        phases = [
            guess.through(
                collocation.mesh,
                *collocation.solution(values),
                values[parameters].tolist(),
                self.dynamics,
            )
            for guess, collocation, parameters in self.phases
        ]
        multipliers = Multipliers(self.nlp.structure(), result.multipliers)
        raan, argper, turn = values[[self.raan, self.argper, self._target_turn]].tolist()
        if turn:
            phases = [phase.turned(-turn, -turn) for phase in phases]
        return Trajectory(tuple(phases), raan - turn, argper, multipliers)


@cache
def _cartesian_state() -> casadi.Function:
    """The position and the velocity of a column of elements."""
    return RowFunction(lambda row: equinoctial_state(casadi, 1.0, *row.elements()), 6).symbolic


@cache
def _conditions(kind: type[Target], constants: int) -> casadi.Function:
    """A target's conditions, from a column with a Cartesian state, the turn and the constants."""

    def formula(row: SX) -> Sequence[SX]:
        *state, turn = row[:7].elements()
        orbit = Orbit(casadi, 1.0, *position_and_velocity(state))
        return kind.conditions(orbit, turn, row[7:].elements())

    return RowFunction(formula, 7 + constants).symbolic


@cache
def _on_target(kind: type[Target], constants: int, is_cartesian: bool) -> Term:
    """A target's conditions on a Cartesian or an equinoctial state."""

    def formula(*arguments: SX) -> list[SX]:
        state = casadi.vertcat(*arguments[:6])
        cartesian = state if is_cartesian else _cartesian_state()(state)
        return [_conditions(kind, constants)(casadi.vertcat(cartesian, *arguments[6:]))]

    return Term(formula, variables=7, constants=constants)


@cache
def _coast_step(kinds: Kinds) -> Term:
    def formula(*arguments: SX) -> list[SX]:
        after, before_and_constants = casadi.vertcat(*arguments[:6]), casadi.vertcat(*arguments[6:])
        return [after - step_function(kinds).symbolic(before_and_constants)]

    return Term(formula, variables=12, constants=2 + constant_count(kinds))


def _same_state(*arguments: SX) -> list[SX]:
    elements, cartesian = casadi.vertcat(*arguments[:6]), casadi.vertcat(*arguments[6:])
    return [cartesian - _cartesian_state()(elements)]


_SAME_STATE = Term(_same_state, variables=12)
_DELTA_V = Term(lambda delta_v: [delta_v], variables=1)
_OFF_TANGENT = Term(lambda a, b, weight: [weight * (a * a + b * b)], variables=2, constants=1)
