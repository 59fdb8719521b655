"""The library's call to the optimiser. CasADi, ERFA and the ephemeris load only when needed."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import legacy_tools
from legacy_tools.core.constants import FULL_MODEL
from legacy_tools.core.errors import InputError
from legacy_tools.optimal_control.interrupts import interrupts_kept

from .log import Log, Progress
from .problem import DEFAULT_SETTINGS, Departure, SolverSettings
from .solution import FiniteBurn
from .tracked_orbit import TrackedOrbit

if TYPE_CHECKING:
    from .solver import Solver


class DepartureSolver:
    """Solves departures one after another, each with its lift-off, its dates and its advice.

    Each solution is the first guess for the next, where the two departures are alike.
    """

    def __init__(self, settings: SolverSettings, opportunity: int | None) -> None:
        if opportunity not in (None, 1, 2):
            raise InputError(f"the opportunity must be 1, 2 or None, not {opportunity!r}")
        self._settings, self._opportunity = settings, opportunity
        self._solver: Solver | None = None

    def solve(
        self,
        departure: Departure,
        log: Log | None = None,
        encounter: legacy_tools.Encounter | None = None,
        progress: Progress | None = None,
    ) -> FiniteBurn:
        """The verified departure that leaves the most mass, or `NoSolutionError` with the cause."""
        from .results.advice import advise
        from .solver import Solver

        solver = self._solver = self._solver or Solver(self._settings)
        if encounter or departure.model == "full" or isinstance(departure.park, TrackedOrbit):
            departure = replace(departure, model="full")  # refuses constants of the user's own
            departure = replace(departure, constants=FULL_MODEL, oblate=True)
        with interrupts_kept():
            if encounter:
                from .arrival import aimed

                solved = aimed(solver, departure, encounter, self._opportunity, log, progress)
            else:
                solved = solver.solve(departure, self._opportunity, log, progress)
            advise(solved, solver)
        if not departure.is_dated:
            return solved.solution
        from .dates import with_dates

        return with_dates(solved.solution)


def finite_burn_injection(
    departure: Departure,
    settings: SolverSettings = DEFAULT_SETTINGS,
    *,
    opportunity: int | None = None,
    encounter: legacy_tools.Encounter | None = None,
) -> FiniteBurn:
    """The burns that leave the most mass, in opportunity 1 or 2, or by default in the better.

    An `encounter` replaces the departure's target by the one that arrives there in the full model.
    Raises `NoSolutionError` with the cause unless the burns converge and pass verification.
    Warns if the path dips below 100 km. Not thread-safe: use processes to solve in parallel.
    """
    return DepartureSolver(settings, opportunity).solve(departure, encounter=encounter)
