"""The impulses from which the optimiser starts, for each opportunity. Units are canonical."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

from legacy_tools.core.numeric import centred
from legacy_tools.core.orbits.impulse_search import Impulse
from legacy_tools.core.orbits.impulsive import Opportunity, least_impulse, opportunities
from legacy_tools.core.orbits.park_orbit import departure_planes, is_equatorial

from .canonical import Canonical
from .feasibility import least_delta_v_km_s

MERGING_RAD = math.radians(5)
"""Where the two planes are this near to merging, J2 can leave an optimum on each side."""

_PROMISING = 1.3
"""A finite burn can reverse the order of two impulses whose sizes are within this ratio."""


class Starts(NamedTuple):
    """The impulses of one opportunity that are worth starting from, the least first."""

    opportunity: int
    impulses: list[Impulse]


def starting_impulses(problem: Canonical) -> tuple[list[Starts], float]:
    """The starts of each opportunity, and the least delta-v of any impulse."""
    found = opportunities(
        problem.park,
        problem.target,
        1.0,
        problem.held_raan,
        problem.held_argper,
        problem.safe_radius,
    )
    if problem.held_argper is None:
        least_delta_v = least_impulse(found[0]).delta_v_km_s  # two free planes cost the same
    else:
        least_delta_v = min(least_impulse(each).delta_v_km_s for each in found)
    if _planes_nearly_merge(problem):
        side = math.copysign(MERGING_RAD, problem.target.dla_rad)
        searches = [replace(found[0].search, raan=merging_raan(problem) + x) for x in (-side, side)]
        found = [Opportunity(n, search, search.minima()) for n, search in enumerate(searches, 1)]
    return [_promising(each) for each in found], least_delta_v


def merging_raan(problem: Canonical) -> float:
    """The RAAN at which the two planes merge, as the DLA reaches the inclination."""
    return -math.copysign(math.pi / 2, problem.target.dla_rad)


def has_free_plane(problem: Canonical) -> bool:
    """Whether the optimiser chooses both the park orbit's plane and its perigee."""
    is_held = problem.held_raan is not None or problem.held_argper is not None
    return not is_held and not is_equatorial(problem.park)


def is_nearly_in_plane(problem: Canonical, starts: Starts) -> bool:
    """Whether the best impulse is within 0.2% of one along the velocity at perigee."""
    least = least_delta_v_km_s(problem.departure) / problem.speed_km_s
    return starts.impulses[0].delta_v_km_s < 1.002 * least


def _planes_nearly_merge(problem: Canonical) -> bool:
    first_plane = departure_planes(problem.park, problem.target)[0]
    beyond = abs(problem.target.dla_rad) - problem.park.inclination_rad
    return (
        has_free_plane(problem)
        and beyond < math.radians(1)
        and abs(centred(first_plane - merging_raan(problem))) < MERGING_RAD
    )


def _promising(opportunity: Opportunity) -> Starts:
    number, search, minima = opportunity
    cheap = [each for each in minima if each.delta_v < _PROMISING * minima[0].delta_v]
    return Starts(number, [search.impulse(each, number) for each in cheap])
