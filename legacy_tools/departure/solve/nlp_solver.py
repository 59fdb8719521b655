"""Solve one departure's nonlinear programs, counted against the user's limits and logged."""

from __future__ import annotations

from collections.abc import Sequence

from legacy_tools.core.numeric import Array
from legacy_tools.departure.errors import EffortExhausted
from legacy_tools.departure.log import DIAGNOSTIC, INTERPRETIVE, STANDARD, Log
from legacy_tools.departure.model.trajectory import Trajectory
from legacy_tools.departure.model.transcription import Formulation, Transcription
from legacy_tools.departure.problem import SolverSettings
from legacy_tools.optimal_control.interrupts import raise_if_interrupted
from legacy_tools.optimal_control.iterates import SolverResult, Stopping

_NEWTON_ITERATIONS = 20
_PATIENT_NEWTON_ITERATIONS = 60
_IPOPT_ITERATIONS = 150
_COARSE_TOLERANCE = 1e-7


class NlpSolver:
    """Each solve gives an optimum on the meshes that it is asked for, or None.

    A `coarse` optimum is only the guess for another solve.
    """

    def __init__(self, settings: SolverSettings, log: Log | None) -> None:
        self.settings = settings
        self.log: Log = log or (lambda topic, level, line: None)
        self.iterations = self._evaluations = 0

    def by_newton(
        self,
        formulation: Formulation,
        guess: Trajectory,
        meshes: Sequence[Array],
        *,
        coarse: bool = True,
    ) -> Trajectory | None:
        """The optimum near the guess."""
        program = Transcription(formulation, guess, meshes)
        stopping = self._stopping(_NEWTON_ITERATIONS, coarse)
        return self._optimum(program, program.nlp.solve_by_newton(stopping, guess.multipliers))

    def by_patient_newton(
        self, formulation: Formulation, guess: Trajectory, meshes: Sequence[Array]
    ) -> Trajectory | None:
        """A coarse optimum that may be many steps from the guess.

        With several burns, these short steps often arrive where IPOPT's long ones go astray.
        """
        program = Transcription(formulation, guess, meshes)
        stopping = self._stopping(_PATIENT_NEWTON_ITERATIONS, coarse=True)
        return self._optimum(program, program.nlp.solve_by_newton(stopping))

    def by_ipopt(
        self,
        formulation: Formulation,
        guess: Trajectory,
        meshes: Sequence[Array],
        *,
        coarse: bool = True,
    ) -> Trajectory | None:
        """A local optimum, which may be far from the guess."""
        program = Transcription(formulation, guess, meshes)
        stopping = self._stopping(_IPOPT_ITERATIONS, coarse)
        return self._optimum(program, program.nlp.solve_by_ipopt(stopping))

    def _stopping(self, iterations: int, coarse: bool) -> Stopping:
        # The objective's error goes as the square of the angles', and the report prints those too.
        tolerance = min(max(1e-4 * self.settings.objective_tolerance, 1e-12), 1e-6)
        limit = min(self.settings.max_iterations, iterations)
        if coarse:
            return Stopping(_COARSE_TOLERANCE, _COARSE_TOLERANCE, limit, leeway=100.0)
        return Stopping(tolerance, 1e-11, limit)

    def _optimum(self, program: Transcription, result: SolverResult) -> Trajectory | None:
        raise_if_interrupted()
        self._log_result(program, result)
        self.iterations += result.iterations
        self._evaluations += result.evaluations
        settings = self.settings
        if self.iterations + (not result.converged) > settings.max_iterations:
            raise EffortExhausted(
                f"not converged at the limit of {settings.max_iterations} iterations"
            )
        if self._evaluations > settings.max_evaluations:
            raise EffortExhausted(
                f"not converged at the limit of {settings.max_evaluations} function evaluations"
            )
        return program.trajectory(result) if result.converged else None

    def _log_result(self, program: Transcription, result: SolverResult) -> None:
        for number, (cost, violation, dual) in enumerate(result.history):
            line = f"    iteration {number}: objective {cost:.10f}, violation {violation:.1e}"
            self.log("nlp", INTERPRETIVE, f"{line}, dual infeasibility {dual:.1e}")
        intervals = sum(len(phase.collocation.mesh) - 1 for phase in program.phases)
        self.log(
            "nlp",
            STANDARD,
            f"  {result.solver}, {program.formulation.scheme.title} on {intervals} intervals: "
            f"{result.status} after {result.iterations} iterations",
        )
        sizes = f"{len(result.variables)} variables, {len(result.multipliers)} constraints"
        self.log("nlp", DIAGNOSTIC, f"    {sizes}, {result.evaluations} function evaluations")
