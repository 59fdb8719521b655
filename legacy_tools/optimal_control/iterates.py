"""What a solver of nonlinear programs is given, and what it returns."""

from __future__ import annotations

from typing import NamedTuple

from legacy_tools.core.numeric import Array

from .terms import Mask


class FirstGuess(NamedTuple):
    """A program's constants and a first guess. The variables that are `fixed` keep their values."""

    variables: Array
    fixed: Mask
    constants: Array
    multipliers: Array | None


class Stopping(NamedTuple):
    """At a solution, `tolerance` bounds the gradient of the Lagrangian, and
    `constraint_tolerance` the violation of each constraint.

    A solution that only serves as a guess may miss both by the factor `leeway`, provided that the
    last step was short. After a long one, small errors may only mean that the cost is flat.
    """

    tolerance: float
    constraint_tolerance: float
    max_iterations: int
    leeway: float = 1.0

    def is_met(self, iteration: Iteration, step_length: float) -> bool:
        leeway = self.leeway if step_length < 0.01 else 1.0
        return (
            iteration.violation <= leeway * self.constraint_tolerance
            and iteration.dual_infeasibility <= leeway * self.tolerance
        )


class Iteration(NamedTuple):
    cost: float
    violation: float
    dual_infeasibility: float


class SolverResult(NamedTuple):
    """Where a solver ended. `history` has the first guess and each iteration after it."""

    solver: str
    converged: bool
    status: str
    variables: Array
    multipliers: Array
    evaluations: int
    history: list[Iteration]

    @property
    def iterations(self) -> int:
        return max(len(self.history) - 1, 0)
