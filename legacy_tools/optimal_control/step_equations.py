"""The sparse linear equations of one step of Newton's method."""

from __future__ import annotations

import io
from contextlib import redirect_stderr

import casadi
import numpy as np

from legacy_tools.core.numeric import Array

from .assembly import Assembly
from .evaluation import ArrayFunction
from .terms import Mask

PENALTY = 1e8
"""The weight of the linearised constraints in a step's matrix, H + penalty JᵀJ. That matrix is
positive definite just where the step leads to a minimum."""


class StepEquations:
    """The equations for the programs of one structure. A matrix is given by its nonzero entries."""

    def __init__(self, program: Assembly) -> None:
        count = len(program.is_equality)
        hessian = casadi.MX.sym("hessian", program.hessian.sparsity())
        jacobian = casadi.MX.sym("jacobian", program.jacobian.sparsity())
        gradient, diagonal, change = (casadi.MX.sym("by_variable", program.size) for _ in range(3))
        constraints, multipliers, active = (casadi.MX.sym("by_constraint", count) for _ in range(3))
        penalty = jacobian.T @ (casadi.diag(PENALTY * active) @ jacobian)
        matrix = hessian + casadi.diag(diagonal) + penalty
        downhill = -(gradient + jacobian.T @ (active * (multipliers + PENALTY * constraints)))
        given = [hessian, gradient, jacobian, constraints, multipliers, diagonal, active]
        self._equations = ArrayFunction(casadi.Function("equations", given, [matrix, downhill]))
        self._product = ArrayFunction(
            casadi.Function("product", [jacobian, change], [casadi.densify(jacobian @ change)])
        )
        self._sparsity = matrix.sparsity()
        self._factors = casadi.Linsol("factors", "ldl", self._sparsity)
        self._matrix = casadi.DM()

    def solution(
        self,
        hessian: Array,
        gradient: Array,
        jacobian: Array,
        constraints: Array,
        multipliers: Array,
        diagonal: Array,
        active: Mask,
    ) -> Array | None:
        """The step that holds the active constraints, or None if it leads to no minimum."""
        entries, downhill = self._equations(
            hessian, gradient, jacobian, constraints, multipliers, diagonal, active
        )
        if not np.isfinite(entries.sum()):
            return None
        self._matrix = casadi.DM(self._sparsity, entries.tolist())  # a list converts soonest
        with redirect_stderr(io.StringIO()):  # CasADi prints a warning for a singular matrix
            self._factors.nfact(self._matrix)
            if self._factors.neig(self._matrix):
                return None
            change = self._solved(downhill)
        return change if np.isfinite(change.sum()) else None

    def times_jacobian(self, jacobian: Array, change: Array) -> Array:
        """What a step changes in the linearised constraints."""
        return self._product(jacobian, change)[0]

    def most_concave_direction(self) -> Array:
        """The way down from a saddle point, by inverse iteration on the last step's matrix."""
        direction = np.cos(np.arange(self._sparsity.size1()))  # any vector that has no symmetry
        for _ in range(10):
            direction = self._solved(direction)
            direction /= abs(direction).max()
        return direction

    def _solved(self, right_side: Array) -> Array:
        return np.array(self._factors.solve(self._matrix, right_side.tolist()).elements())
