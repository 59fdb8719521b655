"""The library's call to the optimiser, which loads CasADi only when it is made."""

from __future__ import annotations

from .launch import solve_with_launch
from .problem import DEFAULT_SETTINGS, Departure, SolverSettings
from .solution import FiniteBurn


def finite_burn_injection(
    departure: Departure,
    settings: SolverSettings = DEFAULT_SETTINGS,
    *,
    opportunity: int | None = None,
) -> FiniteBurn:
    """The burn that leaves the most mass, in opportunity 1 or 2, or by default in the better.

    Raises `NoSolutionError` with the cause unless the burn converges and passes verification.
    Warns if it dips below 100 km. Not thread-safe: use processes to solve in parallel.
    """
    from .solver import Planner

    return solve_with_launch(Planner(settings, opportunity), departure)
