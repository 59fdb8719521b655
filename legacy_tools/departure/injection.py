"""The library's call to the optimiser, which loads CasADi only when it is made."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .log import Log
from .problem import DEFAULT_SETTINGS, Departure, SolverSettings
from .solution import FiniteBurn

if TYPE_CHECKING:
    from .solver import Planner


class DepartureSolver:
    """Solves departures one after another, each with its lift-off if it has a launch.

    Each solution is the first guess for the next, where the two departures are alike.
    """

    def __init__(self, settings: SolverSettings, opportunity: int | None) -> None:
        self._settings, self._opportunity = settings, opportunity
        self._planners: dict[int | None, Planner] = {}

    def solve(self, departure: Departure, log: Log | None = None) -> FiniteBurn:
        """The verified departure that leaves the most mass, or `NoSolutionError` with the cause."""
        if departure.launch is None:
            return self._planner(self._opportunity).solve(departure, log)
        from .launch import from_orbit, only_opportunity_from_site, with_liftoff  # loads ERFA

        opportunity = self._opportunity
        if opportunity is None:
            opportunity = only_opportunity_from_site(departure)
        return with_liftoff(self._planner(opportunity).solve(from_orbit(departure), log), departure)

    def _planner(self, opportunity: int | None) -> Planner:
        from .solver import Planner  # loads CasADi

        if opportunity not in self._planners:
            self._planners[opportunity] = Planner(self._settings, opportunity)
        return self._planners[opportunity]


def finite_burn_injection(
    departure: Departure,
    settings: SolverSettings = DEFAULT_SETTINGS,
    *,
    opportunity: int | None = None,
) -> FiniteBurn:
    """The burns that leave the most mass, in opportunity 1 or 2, or by default in the better.

    Raises `NoSolutionError` with the cause unless they converge and pass verification.
    Warns if the path dips below 100 km. Not thread-safe: use processes to solve in parallel.
    """
    return DepartureSolver(settings, opportunity).solve(departure)
