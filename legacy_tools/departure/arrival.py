"""Correct a departure's target until its flight in the full model has the periapsis asked for."""

from __future__ import annotations

from dataclasses import replace

from legacy_tools.core.errors import NoSolutionError
from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.orbits.state import State
from legacy_tools.core.solar_system.aiming import aim, first_target
from legacy_tools.core.solar_system.arrival import fly_to
from legacy_tools.core.solar_system.encounter import Encounter
from legacy_tools.core.solar_system.ephemeris import DE421
from legacy_tools.core.time.dates import DAY_S
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.timescales import seconds_between

from .dates import with_dates
from .log import Log, Progress, silenced
from .problem import Departure
from .solver import Solved, Solver

_MOST_ROUNDS = 5
_STALE_S = 6 * 3600.0
"""A first target that was made for a time this far from the last ignition is made again."""

_FLIGHT_TOLERANCE_S = 0.5


def aimed(
    solver: Solver,
    departure: Departure,
    encounter: Encounter,
    opportunity: int | None,
    log: Log | None,
    progress: Progress | None,
) -> Solved:
    """The departure that arrives, with its cruise. Days of flight count from the last ignition."""
    ephemeris = departure.ephemeris or DE421

    def conic_target(leaving: Epoch[float]) -> Asymptote[float]:
        return first_target(encounter.dated(leaving), leaving, departure.park.perigee_km, ephemeris)

    # Only a solution shows when the last ignition is, which may be days after the given date.
    leaving = departure.dated_instant()
    for _ in range(_MOST_ROUNDS):
        guessed, conic = leaving, replace(departure, target=conic_target(leaving))
        solved = solver.solve(conic, opportunity, log, progress)
        leaving = _utc_at(solved, solved.solution.burns[-1].start_s)
        if abs(seconds_between(guessed, leaving)) < _STALE_S:
            break

    def depart(target: Asymptote[float]) -> tuple[State[float], Epoch[float]]:
        nonlocal solved
        if target != solved.problem.departure.target:
            solved = solver.retargeted(solved, target, log)
        return solved.solution.final, _utc_at(solved, solved.timeline.end_s)

    # The cruise begins at the final state, which the aim moves a little against the last ignition.
    for _ in range(_MOST_ROUNDS):
        head_start_s = _last_ignition_to_end_s(solved)
        from_end = encounter
        if encounter.flight_days:
            from_end = replace(encounter, flight_days=encounter.flight_days - head_start_s / DAY_S)
        aim(solved.problem.departure.target, depart, from_end, ephemeris)
        moved_s = abs(_last_ignition_to_end_s(solved) - head_start_s)
        if encounter.arrival or moved_s < _FLIGHT_TOLERANCE_S:
            break
    else:
        raise NoSolutionError("the aim does not settle on the days of flight that are asked for")

    final, final_utc = depart(solved.problem.departure.target)
    cruise = fly_to(encounter.body, final, final_utc, ephemeris)
    solution = replace(solved.solution, other_final_mass_kg=None, cruise=cruise)
    return solved._replace(solution=solution)


def _last_ignition_to_end_s(solved: Solved) -> float:
    return solved.timeline.end_s - solved.solution.burns[-1].start_s


def _utc_at(solved: Solved, time_s: float) -> Epoch[float]:
    with silenced():  # the solution that arrives has the last word on its lift-off
        return with_dates(solved.solution).utc_at(time_s)
