"""Newton's method on the optimality conditions, for a guess that is near the optimum.

This is stabilised sequential quadratic programming (Wright, 1998) with an active set. It has no
merit function, so it gives up on a poor guess, which is left to IPOPT. On a good guess it takes
as few iterations as IPOPT does, each in a fraction of the time.
"""

from __future__ import annotations

from typing import NamedTuple

import casadi
import numpy as np

from legacy_tools.core.numeric import Array

from .assembly import Assembly
from .evaluation import ArrayFunction
from .iterates import FirstGuess, Iteration, SolverResult, Stopping
from .step_equations import PENALTY, StepEquations
from .terms import Mask

_IMMOVABLE = 1e30
"""The diagonal term that keeps a fixed variable in its place."""

_LONGEST_STEP = 0.5
_MOST_CUTS = 3
_BAD = 0.1
"""A step may raise the violation of the constraints to this, or to twice what it was."""

_SHORT_STEP = 2e-3
"""After a step this short, the last Hessian is still good."""

_SHIFTS = (0.0, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1.0, 10.0)
"""What is added to a Hessian's diagonal, in turn, until the step leads to a minimum."""

_FLAT = 1e-5
"""A point that needs no greater shift than this is a minimum, within the error of the matrix."""

_ESCAPE = 0.1
"""The length of the step off a saddle point."""

_MOST_EXCHANGES = 30


class _Point(NamedTuple):
    """The program, linearised at some variables and multipliers.

    `jacobian` has the nonzero entries of the constraints' Jacobian.
    """

    variables: Array
    multipliers: Array
    cost: float
    constraints: Array
    gradient: Array
    jacobian: Array
    lagrangian_gradient: Array


class _Step(NamedTuple):
    change: Array
    multipliers: Array
    shift: float


class NewtonSolver:
    """Newton's method for the programs of one structure."""

    def __init__(self, program: Assembly) -> None:
        self._is_equality = program.is_equality
        point = [program.x, program.constants, program.multipliers]
        lagrangian_gradient = program.gradient + program.jacobian.T @ program.multipliers
        values = [program.cost, program.constraints, program.gradient, program.jacobian]
        self._linearise = ArrayFunction(
            casadi.Function("linearise", point, [*values, casadi.densify(lagrangian_gradient)])
        )
        self._hessian = ArrayFunction(
            casadi.Function("hessian", [*point, program.cost_weight], [program.hessian])
        )
        self._no_hessian = np.zeros(program.hessian.nnz())
        self._equations = StepEquations(program)

    def solve(self, start: FirstGuess, stopping: Stopping) -> SolverResult:
        """The optimum near the start, or the reason for giving up."""
        diagonal = np.where(start.fixed, _IMMOVABLE, 0.0)
        if start.multipliers is None:
            point = self._linearised(start, start.variables, np.zeros(len(self._is_equality)))
            point = self._with_estimated_multipliers(point, diagonal)
        else:
            point = self._linearised(start, start.variables, start.multipliers)

        history = [self._progress(point, start.fixed)]
        status, step_length, hessian = "too many iterations", np.inf, self._no_hessian
        for _ in range(stopping.max_iterations):
            if not history[-1].violation < 1 + 10 * history[0].violation:
                status = "diverged"
                break
            if step_length > _SHORT_STEP:
                (hessian,) = self._hessian(point.variables, start.constants, point.multipliers, 1.0)
            step = self._step(hessian, point, diagonal)
            if step is None:
                status = "found no step"
                break
            step_length = abs(step.change).max()
            point, progress = self._advanced(start, point, step, history[-1].violation)
            history.append(progress)
            if stopping.is_met(progress, step_length):
                if step.shift <= _FLAT:
                    status = "converged"
                    break
                way_down = _ESCAPE * self._equations.most_concave_direction()
                point = self._linearised(start, point.variables + way_down, point.multipliers)
                step_length = _ESCAPE
        solution = point.variables, point.multipliers
        return SolverResult(
            "Newton", status == "converged", status, *solution, len(history), history
        )

    def _advanced(
        self, start: FirstGuess, point: _Point, step: _Step, violation: float
    ) -> tuple[_Point, Iteration]:
        """The point after a step, which is cut short if it breaks the constraints badly."""
        share = _LONGEST_STEP / max(abs(step.change).max(), _LONGEST_STEP)
        for _ in range(_MOST_CUTS + 1):
            multipliers = point.multipliers + share * (step.multipliers - point.multipliers)
            reached = self._linearised(start, point.variables + share * step.change, multipliers)
            progress = self._progress(reached, start.fixed)
            if progress.violation < max(2 * violation, _BAD):
                break
            share /= 3
        return reached, progress

    def _linearised(self, start: FirstGuess, variables: Array, multipliers: Array) -> _Point:
        variables = np.where(start.fixed, start.variables, variables)
        (cost,), *derivatives = self._linearise(variables, start.constants, multipliers)
        return _Point(variables, multipliers, float(cost), *derivatives)

    def _progress(self, point: _Point, fixed: Mask) -> Iteration:
        """An inequality with a multiplier must hold as an equality."""
        binding = self._is_equality | (point.multipliers < 0)
        violations = np.where(binding, abs(point.constraints), -point.constraints)
        dual_infeasibility = abs(point.lagrangian_gradient[~fixed]).max()
        return Iteration(point.cost, float(violations.max()), float(dual_infeasibility))

    def _with_estimated_multipliers(self, point: _Point, diagonal: Array) -> _Point:
        """By least squares, which near the optimum gives them to the accuracy of the guess."""
        slack = np.where(self._is_equality, 0.0, np.maximum(point.constraints, 0.0))
        step = self._step(self._no_hessian, point._replace(constraints=slack), diagonal + 1)
        return point if step is None else point._replace(multipliers=step.multipliers)

    def _step(self, hessian: Array, point: _Point, diagonal: Array) -> _Step | None:
        """The minimum of the quadratic model, by exchanging one active inequality at a time.

        Where the model is not convex, an inequality could leave and return for ever. So one that
        has returned stays for this step. If the exchanges do not end, the last step serves.
        """
        active = self._is_equality | (point.multipliers < 0)
        has_left, stays = np.zeros_like(active), self._is_equality.copy()
        model = hessian, point.gradient, point.jacobian, point.constraints, point.multipliers
        shift, step = 0, None
        for _ in range(_MOST_EXCHANGES):
            change = self._equations.solution(*model, diagonal + _SHIFTS[shift], active)
            if change is None:
                shift += 1
                if shift == len(_SHIFTS):
                    break
                continue
            predicted = point.constraints + self._equations.times_jacobian(point.jacobian, change)
            found = active * (point.multipliers + PENALTY * predicted)
            pulling = np.where(stays, 0.0, found)
            broken = np.where(active, 0.0, predicted)
            multipliers = np.where(self._is_equality, found, found.clip(max=0))
            step = _Step(change, multipliers, _SHIFTS[shift])
            if pulling.max() > 0:
                active[pulling.argmax()], has_left[pulling.argmax()] = False, True
            elif broken.min() < -1e-12:
                worst = broken.argmin()
                active[worst], stays[worst], shift = True, has_left[worst], max(shift - 1, 0)
            else:
                break
        return step
