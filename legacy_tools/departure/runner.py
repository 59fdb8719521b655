"""Run one departure's nonlinear programs, counted against the user's limits and logged."""

from __future__ import annotations

import signal
import threading
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass

from legacy_tools.core.errors import NoSolutionError
from legacy_tools.core.numeric import Array
from legacy_tools.optimal_control.iterates import SolverResult, Stopping

from .canonical import Canonical
from .log import DIAGNOSTIC, INTERPRETIVE, STANDARD, Log
from .phases import Plan
from .problem import SolverSettings
from .transcription import Task, Transcription

_NEWTON_ITERATIONS = 20
_PATIENT_NEWTON_ITERATIONS = 200
_IPOPT_ITERATIONS = 150
_COARSE_TOLERANCE = 1e-7


class LimitError(NoSolutionError):
    """One of the user's limits is used up, so no other start is worth trying."""


@dataclass
class _Progress:
    iterations: int = 0
    evaluations: int = 0
    is_interrupted: bool = False


class Runner:
    """Solves programs for one departure. In its `with` block, Ctrl-C waits for the solve in hand.

    CasADi would otherwise swallow the interrupt, and report a failed solve.
    """

    def __init__(self, problem: Canonical, settings: SolverSettings, log: Log | None) -> None:
        self.problem, self.settings = problem, settings
        self.log: Log = log or (lambda topic, level, line: None)
        self._progress = _Progress()
        self._defers_interrupts = (
            threading.current_thread() is threading.main_thread()
            and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        )

    @property
    def iterations(self) -> int:
        """The number of iterations so far, in all solves."""
        return self._progress.iterations

    def for_problem(self, problem: Canonical) -> Runner:
        """A runner for a related departure, which adds to this one's counts."""
        other = copy(self)
        other.problem = problem
        return other

    def __enter__(self) -> Runner:
        if self._defers_interrupts:
            signal.signal(signal.SIGINT, self._note_interrupt)
        return self

    def __exit__(self, *_: object) -> None:
        if self._defers_interrupts:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        self._raise_if_interrupted()

    def _note_interrupt(self, *_: object) -> None:
        self._progress.is_interrupted = True

    def _raise_if_interrupted(self) -> None:
        if self._progress.is_interrupted:
            raise KeyboardInterrupt

    def by_newton(
        self, task: Task, guess: Plan, meshes: Sequence[Array], *, coarse: bool = True
    ) -> Plan | None:
        """The optimum near the guess, or None. A `coarse` one is only the next guess."""
        program = Transcription(task, guess, meshes)
        stopping = self._stopping(_NEWTON_ITERATIONS, coarse)
        return self._result(program, program.nlp.solve_by_newton(stopping, guess.multipliers))

    def by_patient_newton(self, task: Task, guess: Plan, meshes: Sequence[Array]) -> Plan | None:
        """A coarse optimum that may be many steps from the guess, or None.

        With several burns, these short steps often arrive where IPOPT's long ones go astray.
        """
        program = Transcription(task, guess, meshes)
        stopping = self._stopping(_PATIENT_NEWTON_ITERATIONS, coarse=True)
        return self._result(program, program.nlp.solve_by_newton(stopping))

    def by_ipopt(
        self, task: Task, guess: Plan, meshes: Sequence[Array], *, coarse: bool = True
    ) -> Plan | None:
        """A local optimum, which may be far from the guess, or None."""
        program = Transcription(task, guess, meshes)
        stopping = self._stopping(_IPOPT_ITERATIONS, coarse)
        return self._result(program, program.nlp.solve_by_ipopt(stopping))

    def _stopping(self, iterations: int, coarse: bool) -> Stopping:
        # The objective's error goes as the square of the angles', and the report prints those too.
        tolerance = min(max(1e-4 * self.settings.objective_tolerance, 1e-12), 1e-6)
        limit = min(self.settings.max_iterations, iterations)
        if coarse:
            return Stopping(_COARSE_TOLERANCE, _COARSE_TOLERANCE, limit, leeway=100.0)
        return Stopping(tolerance, 1e-11, limit)

    def _result(self, program: Transcription, outcome: SolverResult) -> Plan | None:
        self._raise_if_interrupted()
        self._log_outcome(program, outcome)
        self._progress.iterations += outcome.iterations
        self._progress.evaluations += outcome.evaluations
        most_iterations, most_evaluations = (
            self.settings.max_iterations,
            self.settings.max_evaluations,
        )
        if self._progress.iterations + (not outcome.converged) > most_iterations:
            raise LimitError(f"not converged at the limit of {most_iterations} iterations")
        if self._progress.evaluations > most_evaluations:
            raise LimitError(
                f"not converged at the limit of {most_evaluations} function evaluations"
            )
        return program.plan(outcome) if outcome.converged else None

    def _log_outcome(self, program: Transcription, outcome: SolverResult) -> None:
        for number, (cost, violation, dual) in enumerate(outcome.history):
            line = f"    iteration {number}: objective {cost:.10f}, violation {violation:.1e}"
            self.log("nlp", INTERPRETIVE, f"{line}, dual infeasibility {dual:.1e}")
        intervals = sum(len(phase.collocation.mesh) - 1 for phase in program.phases)
        self.log(
            "nlp",
            STANDARD,
            f"  {outcome.solver}, {program.task.scheme.title} on {intervals} intervals: "
            f"{outcome.status} after {outcome.iterations} iterations",
        )
        sizes = f"{len(outcome.variables)} variables, {len(outcome.multipliers)} constraints"
        self.log("nlp", DIAGNOSTIC, f"    {sizes}, {outcome.evaluations} function evaluations")
