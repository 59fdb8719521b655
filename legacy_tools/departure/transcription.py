"""A departure as a nonlinear program: its phases one after another, and named constraints."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, Protocol, TypeVar

import casadi
import numpy as np

from legacy_tools.core.numeric import Array
from legacy_tools.optimal_control.collocation import Collocation
from legacy_tools.optimal_control.iterates import SolverResult
from legacy_tools.optimal_control.nlp import Multipliers, Nlp
from legacy_tools.optimal_control.schemes import Scheme
from legacy_tools.optimal_control.terms import Indices, Term

from .phases import BurnPhase, Model, Phase, Plan

_IDLE_STEERING_WEIGHT = 3e-5
"""A burn that the optimum has no use for shrinks to almost nothing, and then its steering has
almost no effect. This small cost keeps it pointing forwards. It takes about 1e-9 of the mass."""


class Constraint(Protocol):
    """A condition on a departure. It carries its own parameters."""

    def impose(self, program: Transcription) -> None:
        """Add the condition to the program."""


_Constraint = TypeVar("_Constraint", bound=Constraint)


@dataclass(frozen=True)
class Task:
    """What one solve asks: the least delta-v that meets the constraints.

    A free plane can be turned against the target by its own RAAN, or by the target's RLA. Near the
    pole that turn hardly changes the cost, and the solvers converge better if it moves one variable
    than if it moves every state. Either way the solution has an RLA of 0.

    `steering_penalty` adds a cost for thrusting away from the zenith. It chooses among the burns
    that a lower bound on the duration makes equally costly.
    """

    scheme: Scheme
    model: Model
    constraints: tuple[Constraint, ...]
    fixed_attitude: bool
    free_angle: Literal["raan", "rla"] | None
    argper_is_free: bool
    steering_penalty: float = 0.0

    def with_constraint(self, constraint: Constraint) -> Task:
        """This task with a constraint added, in place of any that it has of the same class."""
        by_class = {type(each): each for each in (*self.constraints, constraint)}
        return replace(self, constraints=tuple(by_class.values()))

    def constraint(self, kind: type[_Constraint]) -> _Constraint | None:
        """The task's constraint of this class, if it has one."""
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
    """The program for a task on some meshes, which starts from the plan `guess`."""

    def __init__(self, task: Task, guess: Plan, meshes: Sequence[Array]) -> None:
        self.task, self.guess = task, guess
        self.nlp = Nlp()
        self.raan = self.nlp.add_variable(guess.raan, fixed=task.free_angle != "raan")
        self.rla = self.nlp.add_variable(0.0, fixed=task.free_angle != "rla")
        self.argper = self.nlp.add_variable(guess.argper, fixed=not task.argper_is_free)
        self._delta_v_so_far = self.nlp.add_variable(0.0, fixed=True)
        self.phases: list[PhaseVariables] = []
        for phase, mesh in zip(guess.phases, meshes, strict=True):
            self._add_phase(phase, mesh)
        self.burns = [each for each in self.phases if isinstance(each.guess, BurnPhase)]
        for constraint in task.constraints:
            constraint.impose(self)
        self._add_cost()

    def _add_phase(self, phase: Phase, mesh: Array) -> None:
        """A phase starts at the last node of the one before, and a burn at the delta-v so far."""
        parameters = [self.nlp.add_variable(phase.parameters[-1])]
        if isinstance(phase, BurnPhase):
            parameters.insert(0, self._delta_v_so_far)
            self._delta_v_so_far = parameters[-1]
        collocation = Collocation(
            self.nlp,
            self.task.scheme,
            phase.path,
            mesh,
            first_state=self.phases[-1].nodes[-1] if self.phases else None,
            constant_controls=self.task.fixed_attitude,
        )
        if not self.task.fixed_attitude:
            collocation.smooth_controls()
        collocation.follow(phase.ode(), parameters, self.task.model)
        self.phases.append(PhaseVariables(phase, collocation, parameters))

    def _add_cost(self) -> None:
        self.nlp.add_cost(_DELTA_V, [self._delta_v_so_far])
        if self.task.steering_penalty:
            self._add_steering_cost(_OFF_ZENITH, self.task.steering_penalty)
        if len(self.burns) > 1:
            self._add_steering_cost(_OFF_TANGENT, _IDLE_STEERING_WEIGHT)

    def _add_steering_cost(self, element: Term, weight: float) -> None:
        for burn in self.burns:
            weights = weight * burn.collocation.quadrature_weights()
            self.nlp.add_cost(element, burn.collocation.controls, weights[:, np.newaxis])

    def plan(self, outcome: SolverResult) -> Plan:
        """The plan at which a solver ended."""
        values = outcome.variables
        phases = [
            guess.through(
                collocation.mesh,
                *collocation.solution(values),
                values[parameters].tolist(),
                self.task.model,
            )
            for guess, collocation, parameters in self.phases
        ]
        multipliers = Multipliers(self.nlp.structure(), outcome.multipliers)
        raan, argper, rla = values[[self.raan, self.argper, self.rla]].tolist()
        if rla:
            phases = [phase.turned(-rla, -rla) for phase in phases]
        return Plan(tuple(phases), raan - rla, argper, multipliers)


def _off_zenith(a: casadi.SX, b: casadi.SX, weight: casadi.SX) -> list[casadi.SX]:
    """The controls of the zenith are a = 1 and b = 0."""
    return [weight * ((a - 1) ** 2 + b * b)]


def _off_tangent(a: casadi.SX, b: casadi.SX, weight: casadi.SX) -> list[casadi.SX]:
    return [weight * (a * a + b * b)]


_DELTA_V = Term(lambda delta_v: [delta_v], variables=1)
_OFF_ZENITH = Term(_off_zenith, variables=2, constants=1)
_OFF_TANGENT = Term(_off_tangent, variables=2, constants=1)
