"""`--azimuth`: a departure whose park orbit lies in the plane through the site and the target."""

from __future__ import annotations

import datetime
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from legacy_tools.cli.workers import capture
from legacy_tools.core.earth.launch_azimuth import Ascent, AzimuthGeometry
from legacy_tools.core.errors import NoSolutionError, warn
from legacy_tools.core.numeric import FLOATS
from legacy_tools.core.orbits.park_orbit import opportunity_of
from legacy_tools.core.vectors import direction, dot, orbit_axes
from legacy_tools.departure.problem import Departure
from legacy_tools.departure.solution import MASS_TIE, FiniteBurn

_MOST_AIMS = 8
_IN_PLANE_RAD = math.radians(0.005)


class Aim(NamedTuple):
    """How a row finds its plane.

    If the azimuth `is_exact`, the lift-off is found for it, on the row's day or near its instant.
    Otherwise the row's instant is exact, and the azimuth tells which way round the plane is flown.
    """

    azimuth_rad: float
    is_exact: bool


def geometry_of(departure: Departure) -> AzimuthGeometry:
    """The lift-offs from a departure's site towards its target."""
    assert departure.launch  # as --azimuth needs a site
    return AzimuthGeometry(departure.launch, departure.target, departure.constants)


def opportunity_at(departure: Departure, ascent: Ascent) -> int:
    """The number of the opportunity that an ascent enters."""
    park = replace(departure.park, inclination_rad=ascent.inclination_rad)
    return opportunity_of(park, departure.target, ascent.raan_rad)


def aimed_departures(departure: Departure, aim: Aim, opportunity: int | None) -> list[Departure]:
    """The departure with its inclination and its instant of lift-off.

    A day gives one for each opportunity, or for the one that was asked for.
    """
    assert departure.launch  # as --azimuth needs a site
    geometry, when = geometry_of(departure), departure.launch.when
    if isinstance(when, datetime.date):
        firsts: dict[int, Ascent] = {}
        for utc in geometry.liftoffs_on(when, aim.azimuth_rad):
            ascent = geometry.ascent(utc, aim.azimuth_rad)
            firsts.setdefault(opportunity_at(departure, ascent), ascent)
        numbers = [opportunity] if opportunity and opportunity in firsts else sorted(firsts)
        ascents = [firsts[number] for number in numbers]
    elif aim.is_exact:
        ascents = [geometry.ascent(geometry.liftoff_near(when, aim.azimuth_rad), aim.azimuth_rad)]
    else:
        ascents = [geometry.ascent(when, geometry.azimuth_at(when, aim.azimuth_rad))]
    return [
        replace(
            departure,
            park=replace(departure.park, inclination_rad=ascent.inclination_rad),
            launch=ascent.launch,
        )
        for ascent in ascents
    ]


def best_at_azimuth(
    departure: Departure,
    aim: Aim,
    opportunity: int | None,
    optimise: Callable[[Departure], FiniteBurn],
) -> FiniteBurn:
    """The solution of `aimed_departures` that leaves the most mass, or the first of equals."""
    solve = partial(_in_plane_of_own_target, aim=aim, optimise=optimise)
    outcomes = [capture(solve, each) for each in aimed_departures(departure, aim, opportunity)]
    masses_kg = [
        each.result.final_mass_kg if isinstance(each.result, FiniteBurn) else 0.0
        for each in outcomes
    ]
    best = outcomes.pop(first_of_the_heaviest(masses_kg)).replay()
    if not outcomes:
        return best
    other = outcomes[0].result
    if isinstance(other, FiniteBurn):
        return replace(best, other_final_mass_kg=other.final_mass_kg)
    warn(f"only opportunity {best.opportunity} has a solution; in the other, {other}")
    return best


def first_of_the_heaviest(masses_kg: Sequence[float]) -> int:
    """The index of the greatest final mass, or of the first that ties with it."""
    least_kg = max(masses_kg) * (1 - MASS_TIE)
    return next(index for index, mass_kg in enumerate(masses_kg) if mass_kg >= least_kg)


def _in_plane_of_own_target(
    departure: Departure, aim: Aim, optimise: Callable[[Departure], FiniteBurn]
) -> FiniteBurn:
    """Solve an aimed departure. As an arrival corrects its target, the plane must then follow."""
    for _ in range(_MOST_AIMS):
        outcome = capture(optimise, departure)
        if not isinstance(outcome.result, FiniteBurn) or _holds_target(outcome.result):
            return outcome.replay()
        corrected = replace(departure, target=outcome.result.departure.target)
        (departure,) = aimed_departures(corrected, aim, None)
    raise NoSolutionError("the plane through the site did not settle on the corrected target")


def _holds_target(solution: FiniteBurn) -> bool:
    ignition, target = solution.ignition, solution.departure.target
    normal = orbit_axes(FLOATS, ignition.position_km, ignition.velocity_km_s)[2]
    return abs(dot(normal, direction(FLOATS, target.rla_rad, target.dla_rad))) < _IN_PLANE_RAD
