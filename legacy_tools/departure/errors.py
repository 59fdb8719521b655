"""The ways in which a solve can fail. The user sees each as a `NoSolutionError`."""

from __future__ import annotations

import math

from legacy_tools.core.errors import NoSolutionError


class StartFailed(NoSolutionError):
    """One first guess leads to no departure, but another one may."""


class InfeasibleError(StartFailed):
    """The optimum that a first guess leads to breaks the mass floor or a bound on the duration."""

    def __init__(self, message: str, delta_v_km_s: float = math.inf) -> None:
        super().__init__(message)
        self.delta_v_km_s = delta_v_km_s


class EffortExhausted(NoSolutionError):
    """The iterations or evaluations that the user allows are used up, for every first guess."""


def nearest_miss(failures: list[StartFailed]) -> StartFailed:
    """The failure that says most: that of the cheapest departure to break a limit, if any."""
    infeasible = [error for error in failures if isinstance(error, InfeasibleError)]
    return min(infeasible, key=lambda error: error.delta_v_km_s, default=failures[0])
