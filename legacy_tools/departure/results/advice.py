"""What the user should know about a solution: the doubts as warnings, and the rest as notes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from legacy_tools.core.constants import FULL_MODEL
from legacy_tools.core.errors import NoSolutionError, note, warn
from legacy_tools.core.orbits.park_orbit import SAFE_ALTITUDE_KM, is_circular
from legacy_tools.departure.limits.duration import SHORTEST_BURN
from legacy_tools.departure.limits.floor import Floor
from legacy_tools.departure.log import silenced
from legacy_tools.departure.posing import DISTURBED_ALTITUDE_KM, pose
from legacy_tools.departure.problem import propellant_of
from legacy_tools.departure.solve.starts import opportunities
from legacy_tools.departure.solver import Solved, Solver
from legacy_tools.optimal_control.path import subdivided

_LARGE_LOSS = 0.05
"""The share of a burn's delta-v that it may lose against the impulse without a note."""

_LARGE_SAVING = 1e-3
"""The share of the delta-v that a rough solution must save to be better beyond its own error."""

_LARGE_GAIN = 0.02
"""The share of the final mass that apogee burns must add to be worth a note."""

_SAME_MASS = 1e-5
_LOW_PERIGEE_KM = 150.0


def advise(solved: Solved, solver: Solver) -> None:
    """Give the warnings and notes for a solution. Some take the solver a further trial."""
    solution, departure = solved.solution, solved.solution.departure
    if departure.model == "full":
        from .lunar_pass import check_lunar_pass  # loads the ephemeris

        check_lunar_pass(solution, solved.timeline)
    elif math.isclose(departure.constants.mu_km3_s2, FULL_MODEL.mu_km3_s2, rel_tol=0.01):
        _advise_on_the_legacy_model(solved)
    if solved.problem.origin.peril:
        warn(f"without the first burn, {solved.problem.origin.peril}")
    for failure in solved.failures:
        warn(f"only opportunity {solution.opportunity} has a solution; in the other, {failure}")
    saving_km_s = solution.delta_v_km_s - solved.lost_delta_v_km_s
    if saving_km_s > _LARGE_SAVING * solution.delta_v_km_s:
        warn(
            f"this may not be the best departure: a rough one needs {1000 * saving_km_s:.0f} m/s "
            "less, but the optimiser could not finish it"
        )
    _advise_on_durations(solved, solver)
    _advise_on_altitude(solved)
    _advise_on_the_wait(solved)
    _advise_on_apogee_burns(solved)
    if departure.held_argper_rad is not None and is_circular(departure.park):
        note("a circular park orbit has no perigee, so holding its argument changes nothing")
    loss_km_s, impulse_km_s = solution.finite_burn_loss_km_s, solution.impulsive_delta_v_km_s
    is_stretched = solution.thrust_duration_s < departure.min_duration_s * (1 + 1e-9)
    if departure.burns == 1 and loss_km_s > _LARGE_LOSS * impulse_km_s and not is_stretched:
        note(
            f"the burn needs {1000 * loss_km_s:.0f} m/s ({loss_km_s / impulse_km_s:.0%}) more than "
            "an impulse would; splitting it with --burns can save much of that"
        )


def _advise_on_the_legacy_model(solved: Solved) -> None:
    solution, scaling = solved.solution, solved.problem.scaling
    trajectory = solved.optimum.trajectory
    apogee_km = max(burn.apogee_km or 0.0 for burn in solution.burns)
    if apogee_km > DISTURBED_ALTITUDE_KM:
        warn(
            f"an apogee between the burns is {apogee_km:,.0f} km high, where the Sun and the Moon "
            "move the next perigee and its time: use --model full for a plan that flies"
        )
    lowest_km = scaling.altitude_km(trajectory.lowest_radius_after_first_burn)
    park_perigee_km = solution.departure.park.perigee_km - scaling.surface_km
    passes_a_perigee = len(solution.burns) > 1 or trajectory.ends_descending
    if passes_a_perigee and lowest_km < min(_LOW_PERIGEE_KM - 0.01, park_perigee_km - 1):
        warn(
            f"a later perigee is lowered to {lowest_km:.0f} km, which leaves no room for drag, the "
            "Sun or the Moon: use --model full, or --min-altitude"
        )


def _advise_on_durations(solved: Solved, solver: Solver) -> None:
    solution, departure = solved.solution, solved.solution.departure
    shortest_s = SHORTEST_BURN * departure.mass_kg / departure.flow_kg_s
    lower_s = max(departure.min_duration_s, shortest_s if departure.burns > 1 else 0.0)
    numbers = [n for n, x in enumerate(solution.burns, 1) if x.duration_s < lower_s * (1 + 1e-5)]
    if not numbers:
        return
    if departure.burns == 1:
        warn("the burn is held to the lower bound on its duration, and wastes propellant")
        return
    held = f"{_named(numbers)} held to the lower bound on the duration"
    if departure.min_duration_s < shortest_s:
        held = f"{_named(numbers)} next to nothing"
    fewer = max(departure.burns - len(numbers), 1)
    gain_kg = _final_mass_kg_with(fewer, solved, solver) - solution.final_mass_kg
    if gain_kg > _SAME_MASS * solution.final_mass_kg:
        warn(
            f"{held}: fewer burns could do better, as --burns {fewer} leaves {gain_kg:.3g} kg more"
        )
    elif gain_kg > -_SAME_MASS * solution.final_mass_kg:
        note(f"{held}: --burns {fewer} does as well")
    else:
        note(held)


def _final_mass_kg_with(burns: int, solved: Solved, solver: Solver) -> float:
    """What the same departure leaves with another number of burns, or 0 if that has no solution."""
    departure = replace(solved.problem.departure, burns=burns)
    try:
        with silenced():
            trial = Solver(solver.settings).solve(departure, solved.solution.opportunity)
    except NoSolutionError:
        return 0.0
    return trial.solution.final_mass_kg


def _named(numbers: Sequence[int]) -> str:
    if len(numbers) == 1:
        return f"burn {numbers[0]} is"
    return f"burns {', '.join(map(str, numbers[:-1]))} and {numbers[-1]} are"


def _advise_on_apogee_burns(solved: Solved) -> None:
    """The estimate is that of the search by impulses, with the same number of burns."""
    solution, departure = solved.solution, solved.problem.departure
    if departure.burns == 1 or departure.apogee_burns or not solved.problem.needs_search:
        return
    with silenced():
        anywhere = pose(replace(departure, apogee_burns=True))
    starts = [start for each in opportunities(anywhere) for start in each.starts]
    delta_v = min((start.estimated_delta_v for start in starts), default=math.inf)
    mass_kg = departure.mass_kg - propellant_of(departure, delta_v * anywhere.scaling.speed_km_s)
    gain_kg = mass_kg - solution.final_mass_kg
    if gain_kg > _LARGE_GAIN * solution.final_mass_kg:
        note(
            f"with --apogee-burns, a burn far out could leave about {gain_kg:.3g} kg "
            f"({gain_kg / solution.final_mass_kg:.0%}) more"
        )


def _advise_on_the_wait(solved: Solved) -> None:
    """No burn can lift the coast from a tracked state to the first ignition."""
    timeline, departure = solved.timeline, solved.solution.departure
    if timeline.start_s == 0:
        return
    times_s = subdivided(timeline.coasts.times_s, 8) - timeline.ignition_s
    positions_km = timeline.sample(times_s[times_s <= 0]).state.position_km
    lowest_km = np.linalg.norm(positions_km, axis=0).min() - departure.constants.radius_km
    if lowest_km < max(departure.min_altitude_km or 0, SAFE_ALTITUDE_KM):
        warn(f"before its first ignition, the spacecraft coasts down to {lowest_km:.0f} km")


def _advise_on_altitude(solved: Solved) -> None:
    solution, floor = solved.solution, solved.optimum.formulation.constraint(Floor)
    if floor and solution.is_lifted and solution.departure.min_altitude_km is None:
        _, radius = floor.worst_place(solved.optimum.trajectory)
        floor_km = solved.problem.scaling.altitude_km(radius)
        note(
            f"the best path would pass too low, so it is lifted to an altitude of {floor_km:.4g} km"
        )
    if solution.lowest_altitude_km < SAFE_ALTITUDE_KM - 1e-3:
        warn(f"the departure dips to an altitude of {solution.lowest_altitude_km:.1f} km")
