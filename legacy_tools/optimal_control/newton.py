"""Newton's method on the optimality conditions, for a guess that is near the optimum.

This is stabilised sequential quadratic programming (Wright, 1998) with an active set. It has no
line search, so it gives up on a poor guess, which is then left to IPOPT. On a good guess it takes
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
from .elements import Mask
from .iterates import Iteration, Outcome, Start, Stopping

_PENALTY = 1e8
"""The weight of the linearised constraints in a step's matrix, H + penalty JᵀJ. That matrix is
positive definite just where the step leads to a minimum."""

_IMMOVABLE = 1e30
"""The diagonal term that keeps a fixed variable in its place."""

_LONGEST_STEP = 0.5
_SHORT_STEP = 2e-3
"""After a step this short, the last Hessian is still good."""

_SHIFTS = (0.0, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1.0, 10.0)
"""What is added to a Hessian's diagonal, in turn, until the step leads to a minimum."""

_MOST_EXCHANGES = 60


class _Linearisation(NamedTuple):
    cost: float
    constraints: Array
    lagrangian_gradient: Array
    gradient: casadi.DM
    jacobian: casadi.DM


class _Step(NamedTuple):
    change: Array
    multipliers: Array


class NewtonSolver:
    """Newton's method for the programs of one structure."""

    def __init__(self, program: Assembly) -> None:
        self._is_equality = program.is_equality
        point = [program.x, program.constants, program.multipliers]
        lagrangian_gradient = program.gradient + program.jacobian.T @ program.multipliers
        values = casadi.vertcat(program.cost, program.constraints, lagrangian_gradient)
        self._linearise = casadi.Function(
            "linearise", point, [casadi.densify(values), program.gradient, program.jacobian]
        )
        self._hessian = casadi.Function("hessian", [*point, program.cost_weight], [program.hessian])
        self._no_hessian = casadi.DM.zeros(program.hessian.sparsity())

        hessian = casadi.MX.sym("hessian", program.hessian.sparsity())
        jacobian = casadi.MX.sym("jacobian", program.jacobian.sparsity())
        gradient = casadi.MX.sym("gradient", program.size)
        diagonal = casadi.MX.sym("diagonal", program.size)
        weights = casadi.MX.sym("weights", len(program.is_equality))
        forces = casadi.MX.sym("forces", len(program.is_equality))
        matrix = hessian + casadi.diag(diagonal) + jacobian.T @ (casadi.diag(weights) @ jacobian)
        self._system = casadi.Function(
            "system",
            [hessian, jacobian, gradient, casadi.vertcat(diagonal, weights, forces)],
            [matrix, -(gradient + jacobian.T @ forces)],
        )
        self._factors = casadi.Linsol("factors", "ldl", matrix.sparsity())

    def solve(self, start: Start, stopping: Stopping) -> Outcome:
        """The optimum near the start, or the reason for giving up."""
        x, constants = start.variables, _column(start.constants)
        diagonal = np.where(start.fixed, _IMMOVABLE, 0.0)
        unknown = np.zeros(len(self._is_equality))
        multipliers = unknown if start.multipliers is None else start.multipliers
        point = self._linearised(x, constants, multipliers)
        if start.multipliers is None:
            multipliers = self._estimated_multipliers(point, diagonal)

        history = [self._progress(point, multipliers, start.fixed)]
        status, step_length, hessian = "too many iterations", np.inf, None
        for _ in range(stopping.max_iterations):
            if not history[-1].violation < 1 + 10 * history[0].violation:
                status = "diverged"
                break
            if step_length > _SHORT_STEP:
                hessian = self._hessian(_column(x), constants, _column(multipliers), 1.0)
            step = self._step(hessian, point, multipliers, diagonal)
            if step is None:
                status = "found no step"
                break
            step_length = abs(step.change).max()
            share = _LONGEST_STEP / max(step_length, _LONGEST_STEP)
            x = np.where(start.fixed, x, x + share * step.change)
            multipliers = multipliers + share * (step.multipliers - multipliers)
            point = self._linearised(x, constants, multipliers)
            history.append(self._progress(point, multipliers, start.fixed))
            if (
                history[-1].violation <= stopping.constraint_tolerance
                and history[-1].dual_infeasibility <= stopping.tolerance
            ):
                status = "converged"
                break
        converged = status == "converged"
        return Outcome("Newton", converged, status, x, multipliers, len(history), history)

    def _linearised(self, x: Array, constants: casadi.DM, multipliers: Array) -> _Linearisation:
        values, gradient, jacobian = self._linearise(_column(x), constants, _column(multipliers))
        numbers, count = _array(values), len(multipliers)
        return _Linearisation(
            float(numbers[0]), numbers[1 : count + 1], numbers[count + 1 :], gradient, jacobian
        )

    def _progress(self, point: _Linearisation, multipliers: Array, fixed: Mask) -> Iteration:
        """An inequality with a multiplier must hold as an equality."""
        binding = self._is_equality | (multipliers < 0)
        violations = np.where(binding, abs(point.constraints), -point.constraints)
        dual_infeasibility = abs(point.lagrangian_gradient[~fixed]).max()
        return Iteration(point.cost, float(violations.max()), float(dual_infeasibility))

    def _estimated_multipliers(self, point: _Linearisation, diagonal: Array) -> Array:
        """By least squares, which near the optimum gives them to the accuracy of the guess."""
        slack = np.where(self._is_equality, 0.0, np.maximum(point.constraints, 0.0))
        none = np.zeros(len(slack))
        step = self._step(self._no_hessian, point._replace(constraints=slack), none, diagonal + 1)
        return none if step is None else step.multipliers

    def _step(
        self, hessian: casadi.DM, point: _Linearisation, multipliers: Array, diagonal: Array
    ) -> _Step | None:
        """The minimum of the quadratic model, by exchanging one active inequality at a time.

        Where the model is not convex, an inequality could leave and return for ever. So one that
        has returned stays for this step.
        """
        active = self._is_equality | (multipliers < 0)
        has_left, stays = np.zeros_like(active), self._is_equality.copy()
        shift = 0
        for _ in range(_MOST_EXCHANGES):
            forces = active * (multipliers + _PENALTY * point.constraints)
            shifted = diagonal + _SHIFTS[shift]
            change = self._solution(hessian, point, shifted, _PENALTY * active, forces)
            if change is None:
                shift += 1
                if shift == len(_SHIFTS):
                    break
                continue
            predicted = point.constraints + _array(point.jacobian @ change)
            found = active * (multipliers + _PENALTY * predicted)
            pulling = np.where(stays, 0.0, found)
            broken = np.where(active, 0.0, predicted)
            if pulling.max() > 0:
                active[pulling.argmax()], has_left[pulling.argmax()] = False, True
            elif broken.min() < -1e-12:
                worst = broken.argmin()
                active[worst], stays[worst], shift = True, has_left[worst], 0
            else:
                return _Step(_array(change), np.where(self._is_equality, found, found.clip(max=0)))
        return None

    def _solution(
        self,
        hessian: casadi.DM,
        point: _Linearisation,
        diagonal: Array,
        weights: Array,
        forces: Array,
    ) -> casadi.DM | None:
        """The step for one active set, or None if its matrix is not positive definite."""
        vectors = _column(np.concatenate([diagonal, weights, forces]))
        matrix, downhill = self._system(hessian, point.jacobian, point.gradient, vectors)
        if not matrix.is_regular():
            return None
        with redirect_stderr(io.StringIO()):  # CasADi prints a warning for a singular matrix
            self._factors.nfact(matrix)
            if self._factors.neig(matrix):
                return None
            change = self._factors.solve(matrix, downhill)
        return change if change.is_regular() else None


def _column(values: Array) -> casadi.DM:
    """CasADi takes a list in less time than an array."""
    return casadi.DM(values.tolist())


def _array(column: casadi.DM) -> Array:
    return np.array(column.elements())
