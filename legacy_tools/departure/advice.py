"""What the user should know about a solution: the doubts as warnings, and the rest as notes."""

from __future__ import annotations

import math
from collections.abc import Sequence

from legacy_tools.core.errors import NoSolutionError, note, warn
from legacy_tools.core.orbits.park_orbit import SAFE_ALTITUDE_KM, is_circular, safe_radius_km

from .feasibility import least_delta_v_km_s
from .guess import SHORTEST_BURN
from .solution import FiniteBurn

_LARGE_LOSS = 0.05
"""The share of a burn's delta-v that it may lose against the impulse without a note."""

_LARGE_SAVING = 1e-3
"""The share of the delta-v that a rough solution must save to be better beyond its own error."""

_LARGE_TURN = 1.1
"""An impulse that is this many times the one in plane has a plane change worth looking after."""

_FAR_FROM_PERIGEE = 3.0
"""In radii of the park orbit's perigee."""


def advise(
    solution: FiniteBurn, failures: Sequence[NoSolutionError], lost_delta_v_km_s: float
) -> None:
    """Give the warnings and notes for a solution.

    `failures` are those of the other opportunity. `lost_delta_v_km_s` is that of the best rough
    solution that could not be finished, or infinity.
    """
    departure = solution.departure
    for failure in failures:
        warn(f"only opportunity {solution.opportunity} has a solution; in the other, {failure}")
    saving_km_s = solution.delta_v_km_s - lost_delta_v_km_s
    if saving_km_s > _LARGE_SAVING * solution.delta_v_km_s:
        warn(
            f"this may not be the best departure: a rough one needs {1000 * saving_km_s:.0f} m/s "
            "less, but the optimiser could not finish it"
        )
    _advise_on_durations(solution)
    _advise_on_altitude(solution)
    _advise_on_turning_the_plane(solution)
    if departure.held_argper_rad is not None and is_circular(departure.park):
        note("a circular park orbit has no perigee, so holding its argument changes nothing")
    loss_km_s, impulse_km_s = solution.finite_burn_loss_km_s, solution.impulsive_delta_v_km_s
    is_stretched = solution.thrust_duration_s < departure.min_duration_s * (1 + 1e-9)
    if departure.burns == 1 and loss_km_s > _LARGE_LOSS * impulse_km_s and not is_stretched:
        note(
            f"the burn needs {1000 * loss_km_s:.0f} m/s ({loss_km_s / impulse_km_s:.0%}) more than "
            "an impulse would; splitting it with --burns can save much of that"
        )


def _advise_on_durations(solution: FiniteBurn) -> None:
    departure = solution.departure
    shortest_s = SHORTEST_BURN * departure.mass_kg / departure.flow_kg_s
    lower_s = max(departure.min_duration_s, shortest_s if departure.burns > 1 else 0.0)
    numbers = [n for n, x in enumerate(solution.burns, 1) if x.duration_s < lower_s * (1 + 1e-5)]
    if not numbers:
        return
    if departure.burns == 1:
        warn("the burn is held to the lower bound on its duration, and wastes propellant")
    elif departure.min_duration_s < shortest_s:
        note(f"{_named(numbers)} next to nothing: fewer burns would do as well")
    else:
        warn(
            f"{_named(numbers)} held to the lower bound on the duration, which may waste "
            "propellant: fewer burns could do better"
        )


def _named(numbers: Sequence[int]) -> str:
    if len(numbers) == 1:
        return f"burn {numbers[0]} is"
    return f"burns {', '.join(map(str, numbers[:-1]))} and {numbers[-1]} are"


def _advise_on_turning_the_plane(solution: FiniteBurn) -> None:
    departure = solution.departure
    in_plane_km_s = least_delta_v_km_s(departure)
    if departure.burns == 1 or solution.impulsive_delta_v_km_s < _LARGE_TURN * in_plane_km_s:
        return
    doubt = "several burns that turn the plane have many optima, so a better one may exist"
    far_km = _FAR_FROM_PERIGEE * departure.park.perigee_km
    numbers = [
        number
        for number, burn in enumerate(solution.burns, 1)
        if min(math.hypot(*end.position_km) for end in (burn.ignition, burn.burnout)) > far_km
    ]
    note(
        f"{_named(numbers)} far from perigee, where turning is cheap; {doubt}" if numbers else doubt
    )


def _advise_on_altitude(solution: FiniteBurn) -> None:
    departure, lowest_km = solution.departure, solution.lowest_altitude_km
    radius_km = departure.constants.radius_km
    safe_km = safe_radius_km(departure.park, radius_km) - radius_km
    if departure.min_altitude_km is None and solution.is_lifted:
        note(
            f"the best path would pass too low, so it is lifted to an altitude of {safe_km:.4g} km"
        )
    if lowest_km < SAFE_ALTITUDE_KM - 1e-3:
        warn(f"the departure dips to an altitude of {lowest_km:.1f} km")
