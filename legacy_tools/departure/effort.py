"""One departure's work: its solves, counted against the user's limits and logged."""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable
from typing import Literal

from legacy_tools.core.errors import NoSolutionError
from legacy_tools.core.numeric import Real

from .canonical import Canonical
from .problem import SolverSettings
from .transcription import Burn, Task, solve_on_mesh

Topic = Literal["nlp", "control", "ode"]
Log = Callable[[Topic, int, str], None]
"""Takes a topic, the least output level at which the line shows, and the line."""

TERSE, STANDARD, INTERPRETIVE, DIAGNOSTIC = 2, 3, 4, 5

_ITERATIONS_PER_SOLVE = 40
"""From a good start IPOPT needs under 20. Past this, a shorter step is the quicker way."""


class LimitError(NoSolutionError):
    """One of the user's limits is used up, so no other start is worth trying."""


class Effort:
    """Within its `with` block, Ctrl-C waits for the solve in hand.

    CasADi would otherwise swallow it, and report a failed solve.
    """

    def __init__(self, problem: Canonical, settings: SolverSettings, log: Log | None) -> None:
        self.problem, self.settings = problem, settings
        self.log: Log = log or (lambda *_: None)
        self.iterations = self.evaluations = 0
        self._interrupted = False
        self._defers = threading.current_thread() is threading.main_thread() and (
            signal.getsignal(signal.SIGINT) is signal.default_int_handler
        )

    def __enter__(self) -> Effort:
        if self._defers:
            signal.signal(signal.SIGINT, lambda *_: setattr(self, "_interrupted", True))
        return self

    def __exit__(self, *_: object) -> None:
        if self._defers:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        self._heed_interrupt()

    def _heed_interrupt(self) -> None:
        if self._interrupted:
            raise KeyboardInterrupt

    def solve(self, task: Task, start: Burn, mesh: Real) -> Burn | None:
        """The optimum on one mesh, or None if IPOPT does not reach it."""
        settings = self.settings
        # The objective's error goes as the square of the angles', and the report prints those too.
        tolerance = min(max(1e-4 * settings.objective_tolerance, 1e-12), 1e-6)
        limit = min(settings.max_iterations, _ITERATIONS_PER_SOLVE)
        burn, outcome = solve_on_mesh(self.problem, task, start, mesh, tolerance, limit)
        self._heed_interrupt()
        for number, (cost, violation, dual) in enumerate(outcome.history):
            line = f"    iteration {number}: objective {cost:.10f}, violation {violation:.1e}"
            self.log("nlp", INTERPRETIVE, f"{line}, dual infeasibility {dual:.1e}")
        self.log(
            "nlp",
            STANDARD,
            f"  IPOPT, {task.scheme.title} on {len(mesh) - 1} intervals: {outcome.status} "
            f"in {outcome.iterations} iterations",
        )
        sizes = f"{len(outcome.variables)} variables, {len(outcome.multipliers)} constraints"
        self.log("nlp", DIAGNOSTIC, f"    {sizes}, {outcome.evaluations} function evaluations")
        self.iterations += outcome.iterations
        self.evaluations += outcome.evaluations
        if self.iterations + (not outcome.converged) > settings.max_iterations:
            raise LimitError(f"not converged at the limit of {settings.max_iterations} iterations")
        if self.evaluations > settings.max_evaluations:
            raise LimitError(
                f"not converged at the limit of {settings.max_evaluations} function evaluations"
            )
        return burn if outcome.converged else None
