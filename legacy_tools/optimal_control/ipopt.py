"""IPOPT (Wächter and Biegler, 2006), for a guess from which Newton's method fails."""

from __future__ import annotations

import casadi
import numpy as np

from .assembly import Assembly
from .iterates import FirstGuess, Iteration, SolverResult, Stopping

_OPTIONS = {
    "print_time": False,
    "show_eval_warnings": False,
    "calc_lam_p": False,
    "no_nlp_grad": True,
    "ipopt.print_level": 0,
    "ipopt.sb": "yes",
    "ipopt.option_file_name": "",  # an ipopt.opt in the user's folder is not ours
    "ipopt.acceptable_iter": 4,
    "ipopt.bound_relax_factor": 1e-12,
    "ipopt.mu_init": 1e-6,
    "ipopt.bound_push": 1e-6,
    "ipopt.slack_bound_push": 1e-6,
    "ipopt.bound_mult_init_method": "mu-based",
    "ipopt.mumps_mem_percent": 100,
    "ipopt.mumps_pivot_order": 0,
    "ipopt.mumps_permuting_scaling": 0,
    "ipopt.mumps_scaling": 0,
}


class IpoptSolver:
    """IPOPT for the programs of one structure, with exact sparse derivatives."""

    def __init__(self, program: Assembly, stopping: Stopping) -> None:
        self._is_equality = program.is_equality
        point = [program.x, program.constants]
        weights = [program.cost_weight, program.multipliers]
        options = {
            "grad_f": casadi.Function("nlp_grad_f", point, [program.cost, program.gradient]),
            "jac_g": casadi.Function("nlp_jac_g", point, [program.constraints, program.jacobian]),
            "hess_lag": casadi.Function(
                "nlp_hess_l", [*point, *weights], [casadi.triu(program.hessian)]
            ),
            "ipopt.tol": stopping.tolerance,
            "ipopt.acceptable_tol": 100 * stopping.tolerance,
            "ipopt.constr_viol_tol": stopping.constraint_tolerance,
            "ipopt.acceptable_constr_viol_tol": 10 * stopping.constraint_tolerance,
            "ipopt.max_iter": stopping.max_iterations,
        }
        problem = {
            "x": program.x,
            "p": program.constants,
            "f": program.cost,
            "g": program.constraints,
        }
        self._solver = casadi.nlpsol("program", "ipopt", problem, _OPTIONS | options)

    def solve(self, start: FirstGuess) -> SolverResult:
        """A local optimum, or IPOPT's reason for giving up."""
        found = self._solver(
            x0=start.variables,
            p=start.constants,
            lbx=np.where(start.fixed, start.variables, -np.inf),
            ubx=np.where(start.fixed, start.variables, np.inf),
            lbg=0.0,
            ubg=np.where(self._is_equality, 0.0, np.inf),
        )
        statistics = self._solver.stats()
        steps = statistics.get("iterations", {})
        columns = [steps.get(key, ()) for key in ("obj", "inf_pr", "inf_du")]
        # The barrier leaves a trace of a multiplier on each inequality that is not active.
        active = self._is_equality | (found["g"].full().ravel() < 1e-6)
        return SolverResult(
            solver="IPOPT",
            converged=statistics["success"],
            status=statistics["return_status"].replace("_", " ").lower(),
            variables=found["x"].full().ravel(),
            multipliers=active * found["lam_g"].full().ravel(),
            evaluations=statistics["n_call_nlp_g"],
            history=[Iteration(*row) for row in zip(*columns, strict=True)],
        )
