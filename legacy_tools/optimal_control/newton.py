"""Newton's method on the optimality conditions, for a guess that is near the optimum.

This is stabilised sequential quadratic programming (Wright, 1998) with an active set. It has no
merit function, so it gives up on a poor guess, which is left to IPOPT. On a good guess it takes
as few iterations as IPOPT does, each in a fraction of the time.
"""

from __future__ import annotations

import io
from contextlib import redirect_stderr
from typing import NamedTuple

import casadi
import numpy as np

from legacy_tools.core.numeric import Array

from .assembly import Assembly
from .iterates import FirstGuess, Iteration, SolverResult, Stopping
from .terms import Mask

_PENALTY = 1e8
"""The weight of the linearised constraints in a step's matrix, H + penalty JᵀJ. That matrix is
positive definite just where the step leads to a minimum."""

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

_MOST_EXCHANGES = 60


class _Point(NamedTuple):
    """The program, linearised at some variables and multipliers.

    Handing numbers to CasADi takes longer than computing with them, so what goes back to CasADi is
    kept in its own type: the `arguments` of the Hessian, and the `terms` of a step's equations.
    """

    cost: float
    constraints: Array
    multipliers: Array
    lagrangian_gradient: Array
    arguments: tuple[casadi.DM, ...]
    terms: _Linearisation


class _Linearisation(NamedTuple):
    gradient: casadi.DM
    jacobian: casadi.DM
    constraints: casadi.DM
    multipliers: casadi.DM


class _Step(NamedTuple):
    change: Array
    multipliers: Array
    shift: float
    matrix: casadi.DM


class NewtonSolver:
    """Newton's method for the programs of one structure."""

    def __init__(self, program: Assembly) -> None:
        self._is_equality = program.is_equality
        point = [program.x, program.constants, program.multipliers]
        lagrangian_gradient = program.gradient + program.jacobian.T @ program.multipliers
        values = casadi.vertcat(program.cost, program.constraints, lagrangian_gradient)
        terms = [program.gradient, program.jacobian, program.constraints]
        self._linearise = casadi.Function("linearise", point, [casadi.densify(values), *terms])
        self._hessian = casadi.Function("hessian", [*point, program.cost_weight], [program.hessian])
        self._no_hessian = casadi.DM.zeros(program.hessian.sparsity())
        self._system = _step_equations(program)
        self._factors = casadi.Linsol("factors", "ldl", self._system.sparsity_out(0))
        self._equalities = _column(program.is_equality.astype(float))

    def solve(self, start: FirstGuess, stopping: Stopping) -> SolverResult:
        """The optimum near the start, or the reason for giving up."""
        x, constants = start.variables, _column(start.constants)
        diagonal = _column(np.where(start.fixed, _IMMOVABLE, 0.0))
        if start.multipliers is None:
            point = self._linearised(x, constants, np.zeros(len(self._is_equality)))
            point = self._with_estimated_multipliers(point, diagonal)
        else:
            point = self._linearised(x, constants, start.multipliers)

        history = [self._progress(point, start.fixed)]
        status, step_length, hessian = "too many iterations", np.inf, self._no_hessian
        for _ in range(stopping.max_iterations):
            if not history[-1].violation < 1 + 10 * history[0].violation:
                status = "diverged"
                break
            if step_length > _SHORT_STEP:
                hessian = self._hessian(*point.arguments, 1.0)
            step = self._step(hessian, point, diagonal)
            if step is None:
                status = "found no step"
                break
            step_length = abs(step.change).max()
            x, point = self._advanced(x, point, step, start.fixed, history[-1].violation)
            history.append(self._progress(point, start.fixed))
            if stopping.is_met(history[-1], step_length):
                if step.shift <= _FLAT:
                    status = "converged"
                    break
                x = np.where(start.fixed, x, x + _ESCAPE * self._most_concave_direction(step))
                point, step_length = self._linearised(x, constants, point.multipliers), _ESCAPE
        converged = status == "converged"
        return SolverResult(
            "Newton", converged, status, x, point.multipliers, len(history), history
        )

    def _advanced(
        self, x: Array, point: _Point, step: _Step, fixed: Mask, violation: float
    ) -> tuple[Array, _Point]:
        """The variables after a step, which is cut short if it breaks the constraints badly."""
        share = _LONGEST_STEP / max(abs(step.change).max(), _LONGEST_STEP)
        for _ in range(_MOST_CUTS + 1):
            new_x = np.where(fixed, x, x + share * step.change)
            multipliers = point.multipliers + share * (step.multipliers - point.multipliers)
            new_point = self._linearised(new_x, point.arguments[1], multipliers)
            if self._progress(new_point, fixed).violation < max(2 * violation, _BAD):
                break
            share /= 3
        return new_x, new_point

    def _most_concave_direction(self, step: _Step) -> Array:
        """The way down from a saddle point, by inverse iteration on the last step's matrix."""
        direction = np.cos(np.arange(len(step.change)))  # any vector that has no symmetry
        for _ in range(10):
            direction = _array(self._factors.solve(step.matrix, _column(direction)))
            direction /= abs(direction).max()
        return direction

    def _linearised(self, x: Array, constants: casadi.DM, multipliers: Array) -> _Point:
        arguments = _column(x), constants, _column(multipliers)
        values, gradient, jacobian, constraints = self._linearise(*arguments)
        numbers, count = _array(values), len(multipliers)
        return _Point(
            cost=float(numbers[0]),
            constraints=numbers[1 : count + 1],
            multipliers=multipliers,
            lagrangian_gradient=numbers[count + 1 :],
            arguments=arguments,
            terms=_Linearisation(gradient, jacobian, constraints, arguments[-1]),
        )

    def _progress(self, point: _Point, fixed: Mask) -> Iteration:
        """An inequality with a multiplier must hold as an equality."""
        binding = self._is_equality | (point.multipliers < 0)
        violations = np.where(binding, abs(point.constraints), -point.constraints)
        dual_infeasibility = abs(point.lagrangian_gradient[~fixed]).max()
        return Iteration(point.cost, float(violations.max()), float(dual_infeasibility))

    def _with_estimated_multipliers(self, point: _Point, diagonal: casadi.DM) -> _Point:
        """By least squares, which near the optimum gives them to the accuracy of the guess."""
        slack = np.where(self._is_equality, 0.0, np.maximum(point.constraints, 0.0))
        terms = point.terms._replace(constraints=_column(slack))
        feasible = point._replace(constraints=slack, terms=terms)
        step = self._step(self._no_hessian, feasible, diagonal + 1)
        if step is None:
            return point
        found = _column(step.multipliers)
        return point._replace(
            multipliers=step.multipliers,
            arguments=(*point.arguments[:-1], found),
            terms=point.terms._replace(multipliers=found),
        )

    def _step(self, hessian: casadi.DM, point: _Point, diagonal: casadi.DM) -> _Step | None:
        """The minimum of the quadratic model, by exchanging one active inequality at a time.

        Where the model is not convex, an inequality could leave and return for ever. So one that
        has returned stays for this step.
        """
        active = self._is_equality | (point.multipliers < 0)
        has_left, stays = np.zeros_like(active), self._is_equality.copy()
        shift = 0
        for _ in range(_MOST_EXCHANGES):
            matrix, downhill = self._equations(hessian, point, diagonal, _SHIFTS[shift], active)
            change = self._solution(matrix, downhill)
            if change is None:
                shift += 1
                if shift == len(_SHIFTS):
                    break
                continue
            predicted = point.constraints + _array(point.terms.jacobian @ change)
            found = active * (point.multipliers + _PENALTY * predicted)
            pulling = np.where(stays, 0.0, found)
            broken = np.where(active, 0.0, predicted)
            if pulling.max() > 0:
                active[pulling.argmax()], has_left[pulling.argmax()] = False, True
            elif broken.min() < -1e-12:
                worst = broken.argmin()
                active[worst], stays[worst], shift = True, has_left[worst], 0
            else:
                multipliers = np.where(self._is_equality, found, found.clip(max=0))
                return _Step(_array(change), multipliers, _SHIFTS[shift], matrix)
        return None

    def _equations(
        self, hessian: casadi.DM, point: _Point, diagonal: casadi.DM, shift: float, active: Mask
    ) -> tuple[casadi.DM, casadi.DM]:
        """The matrix and the right side of the step for one active set."""
        is_usual = np.array_equal(active, self._is_equality)
        switches = self._equalities if is_usual else _column(active.astype(float))
        matrix, downhill = self._system(hessian, *point.terms, diagonal, shift, switches)
        return matrix, downhill

    def _solution(self, matrix: casadi.DM, downhill: casadi.DM) -> casadi.DM | None:
        """The step, or None if its matrix is not positive definite."""
        if not matrix.is_regular():
            return None
        with redirect_stderr(io.StringIO()):  # CasADi prints a warning for a singular matrix
            self._factors.nfact(matrix)
            if self._factors.neig(matrix):
                return None
            change = self._factors.solve(matrix, downhill)
        return change if change.is_regular() else None


def _step_equations(program: Assembly) -> casadi.Function:
    """The matrix and the right side for a step. `active` is 1 for a constraint that is to hold."""
    count = len(program.is_equality)
    hessian = casadi.MX.sym("hessian", program.hessian.sparsity())
    gradient = casadi.MX.sym("gradient", program.size)
    jacobian = casadi.MX.sym("jacobian", program.jacobian.sparsity())
    constraints = casadi.MX.sym("constraints", count)
    multipliers = casadi.MX.sym("multipliers", count)
    diagonal, shift = casadi.MX.sym("diagonal", program.size), casadi.MX.sym("shift")
    active = casadi.MX.sym("active", count)
    penalty = jacobian.T @ (casadi.diag(_PENALTY * active) @ jacobian)
    forces = active * (multipliers + _PENALTY * constraints)
    return casadi.Function(
        "step_equations",
        [hessian, gradient, jacobian, constraints, multipliers, diagonal, shift, active],
        [hessian + casadi.diag(diagonal + shift) + penalty, -(gradient + jacobian.T @ forces)],
    )


def _column(values: Array) -> casadi.DM:
    """CasADi takes a list in less time than an array."""
    return casadi.DM(values.tolist())


def _array(column: casadi.DM) -> Array:
    return np.array(column.elements())
