"""A sparse nonlinear program made of small repeated elements, solved by IPOPT.

Each element is differentiated once, exactly. A program only says where its copies go, so a
new mesh costs milliseconds where differentiating the whole program would cost seconds.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import casadi
import numpy as np

from legacy_tools.core.numeric import Real

_OPTIONS = {
    "print_time": False,
    "show_eval_warnings": False,
    "calc_lam_p": False,
    "no_nlp_grad": True,
    "ipopt.print_level": 0,
    "ipopt.sb": "yes",
    "ipopt.option_file_name": "",  # an ipopt.opt in the user's folder is not ours
    "ipopt.constr_viol_tol": 1e-11,
    "ipopt.acceptable_constr_viol_tol": 1e-10,
    "ipopt.acceptable_iter": 4,
    "ipopt.bound_relax_factor": 1e-10,
    "ipopt.mu_init": 1e-7,
    "ipopt.warm_start_init_point": "yes",
    "ipopt.warm_start_bound_push": 1e-6,
    "ipopt.warm_start_slack_bound_push": 1e-6,
    "ipopt.warm_start_mult_bound_push": 1e-6,
    "ipopt.mumps_mem_percent": 100,
    "ipopt.mumps_pivot_order": 0,
    "ipopt.mumps_permuting_scaling": 0,
    "ipopt.mumps_scaling": 0,
    "ipopt.fast_step_computation": "yes",
}


class Element:
    """A function of a few variables and constants, with its exact first and second derivatives."""

    def __init__(
        self,
        formula: Callable[[list[Real], list[Real]], Sequence[Real]],
        variables: int,
        constants: int = 0,
    ) -> None:
        x, c = casadi.SX.sym("x", variables), casadi.SX.sym("c", constants)
        value = casadi.densify(casadi.vertcat(*formula(x.elements(), c.elements())))
        weights = casadi.SX.sym("w", value.numel())
        jacobian = casadi.jacobian(value, x)
        hessian = casadi.hessian(casadi.dot(weights, value), x)[0]
        self.size, self.constants = value.numel(), constants
        self.jacobian_places = np.array(jacobian.sparsity().get_triplet(), dtype=int)
        self.hessian_places = np.array(hessian.sparsity().get_triplet(), dtype=int)
        self.value = casadi.Function("value", [x, c], [value])
        self.jacobian = casadi.Function("jacobian", [x, c], [_nonzeros(jacobian)])
        self.hessian = casadi.Function("hessian", [x, c, weights], [_nonzeros(hessian)])


def _nonzeros(matrix: Real) -> Real:
    return casadi.sparsity_cast(matrix, casadi.Sparsity.dense(matrix.nnz(), 1))


class Block(NamedTuple):
    """Copies of an element: a row of variable indices for each. Its values must be 0 or, if not
    `equality`, 0 or more."""

    element: Element
    variables: Real
    equality: bool = True


class Outcome(NamedTuple):
    """`history` has the objective, constraint violation and dual infeasibility by iteration."""

    converged: bool
    status: str
    variables: Real
    multipliers: Real
    iterations: int
    evaluations: int
    history: list[tuple[float, float, float]]


class Program:
    """Minimise the sum of the `objective` block's values, subject to the other blocks."""

    def __init__(
        self,
        size: int,
        objective: Block,
        constraints: Sequence[Block],
        tolerance: float,
        limit: int,
    ) -> None:
        self._blocks = [objective, *constraints]
        self._is_equality = np.concatenate(
            [np.full(len(b.variables) * b.element.size, b.equality) for b in constraints]
        )
        x, p = casadi.MX.sym("x", size), casadi.MX.sym("p", sum(map(_constant_count, self._blocks)))
        weight, multipliers = casadi.MX.sym("w"), casadi.MX.sym("m", len(self._is_equality))
        weights = casadi.vertcat(casadi.repmat(weight, len(objective.variables)), multipliers)
        values, jacobians, hessians = zip(*self._expressions(x, p, weights), strict=True)
        f, g = casadi.sum1(values[0]), casadi.vertcat(*values[1:])

        _, columns, terms = jacobians[0]
        gradient = casadi.densify(_summed([(columns, 0 * columns, terms)], size, 1))
        jacobian = _summed(jacobians[1:], g.numel(), size)
        hessian = _summed(hessians, size, size, upper=True)
        self._gradient = casadi.Function("nlp_grad_f", [x, p], [f, gradient])
        self._jacobian = casadi.Function("nlp_jac_g", [x, p], [g, jacobian])
        options = {
            "grad_f": self._gradient,
            "jac_g": self._jacobian,
            "hess_lag": casadi.Function("nlp_hess_l", [x, p, weight, multipliers], [hessian]),
            "ipopt.tol": tolerance,
            "ipopt.acceptable_tol": 100 * tolerance,
            "ipopt.max_iter": limit,
        }
        problem = {"x": x, "p": p, "f": f, "g": g}
        self._solver = casadi.nlpsol("program", "ipopt", problem, _OPTIONS | options)

    def _expressions(self, x: Real, p: Real, weights: Real) -> list[tuple[Real, Any, Any]]:
        """For each block: its values, and the rows, columns and terms of its two derivatives."""
        expressions, constant, row = [], 0, 0
        for block in self._blocks:
            element, index = block.element, np.asarray(block.variables)
            count, rows = len(index), len(index) * element.size
            local = casadi.reshape(x[index.ravel().tolist()], -1, count)
            given = p[constant : constant + _constant_count(block)] if element.constants else []
            given = casadi.reshape(given, -1, count) if element.constants else casadi.MX(0, count)
            weighted = casadi.reshape(weights[row : row + rows], -1, count)
            first_rows = row - len(self._blocks[0].variables) + element.size * np.arange(count)
            (j_row, j_column), (h_row, h_column) = element.jacobian_places, element.hessian_places
            first = element.jacobian.map(count)(local, given)
            second = element.hessian.map(count)(local, given, weighted)
            expressions.append(
                (
                    casadi.vec(element.value.map(count)(local, given)),
                    ((first_rows[:, None] + j_row).ravel(), index[:, j_column].ravel(), first),
                    (index[:, h_row].ravel(), index[:, h_column].ravel(), second),
                )
            )
            constant, row = constant + _constant_count(block), row + rows
        return expressions

    def solve(
        self,
        start: Real,
        constants: Sequence[Real],
        bounds: tuple[Real, Real],
        multipliers: Real | None = None,
    ) -> Outcome:
        """`constants` has, for each block, a row per copy or one row for all."""
        p = np.concatenate(
            [
                np.broadcast_to(given, (len(b.variables), b.element.constants)).ravel()
                for b, given in zip(self._blocks, constants, strict=True)
            ]
        )
        if multipliers is None:
            multipliers = self._estimate_multipliers(start, p, free=bounds[0] < bounds[1])
        upper = np.where(self._is_equality, 0.0, np.inf)
        found = self._solver(
            x0=start, p=p, lbx=bounds[0], ubx=bounds[1], lbg=0.0, ubg=upper, lam_g0=multipliers
        )
        stats = self._solver.stats()
        steps = stats.get("iterations", {})
        return Outcome(
            stats["success"],
            stats["return_status"].replace("_", " ").lower(),
            found["x"].full().ravel(),
            found["lam_g"].full().ravel(),
            max(stats["iter_count"], 0),
            stats["n_call_nlp_g"],
            list(zip(*(steps.get(key, ()) for key in ("obj", "inf_pr", "inf_du")), strict=True)),
        )

    def _estimate_multipliers(self, x: Real, p: Real, free: Real) -> Real:
        """By least squares, which near a solution gives them to the accuracy of the start."""
        rows, columns = np.flatnonzero(self._is_equality).tolist(), np.flatnonzero(free).tolist()
        jacobian = self._jacobian(x, p)[1][rows, columns]
        normal = jacobian @ jacobian.T + 1e-12 * casadi.DM.eye(len(rows))
        multipliers = np.zeros(len(self._is_equality))
        if normal.is_regular():
            downhill = -jacobian @ self._gradient(x, p)[1][columns]
            multipliers[rows] = casadi.solve(normal, downhill, "ldl").full().ravel()
        return np.nan_to_num(multipliers, posinf=0.0, neginf=0.0)


def _constant_count(block: Block) -> int:
    return len(block.variables) * block.element.constants


def _summed(parts: Sequence[Any], height: int, width: int, upper: bool = False) -> Real:
    """The sparse matrix of (rows, columns, terms) parts. Terms in one place add up."""
    rows, columns = (np.concatenate([part[axis] for part in parts]) for axis in (0, 1))
    terms = casadi.vertcat(*(casadi.vec(part[2]) for part in parts))
    kept = np.flatnonzero(rows <= columns) if upper else np.arange(len(rows))
    places, slots = np.unique(columns[kept] * height + rows[kept], return_inverse=True)
    pattern = casadi.Sparsity.triplet(
        height, width, (places % height).tolist(), (places // height).tolist()
    )
    adder = casadi.Sparsity.triplet(len(places), len(rows), slots.tolist(), kept.tolist())
    return casadi.sparsity_cast(casadi.densify(casadi.DM.ones(adder) @ terms), pattern)
