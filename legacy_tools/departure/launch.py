"""A departure from a launch site: the lift-off sets the park orbit's plane, or follows from it."""

from __future__ import annotations

from dataclasses import replace

from legacy_tools.core.earth.launch import liftoff_into, passes_over_site, raan_through_site
from legacy_tools.core.errors import InputError, note
from legacy_tools.core.orbits.elements import state_to_elements
from legacy_tools.core.orbits.park_orbit import departure_planes
from legacy_tools.core.time.epochs import Epoch

from .problem import Departure
from .solution import FiniteBurn


def from_orbit(departure: Departure) -> Departure:
    """The same departure without its launch. A lift-off at a given time becomes a held RAAN."""
    launch = departure.launch
    if launch is None or not isinstance(launch.when, Epoch):
        return replace(departure, launch=None)
    if departure.held_raan_rad is not None:
        raise InputError("a time of lift-off sets the RAAN, so the RAAN cannot be held as well")
    inclination = departure.park.inclination_rad
    raan = raan_through_site(launch, launch.when, inclination, departure.constants)
    return replace(departure, launch=None, held_raan_rad=raan)


def only_opportunity_from_site(departure: Departure) -> int | None:
    """The number of an opportunity, with a note, if its plane alone passes over the launch site.

    That happens when the site's latitude is close to the inclination: the equator of the date is
    tilted against that of the frame, which brings one plane nearer to the site than the other.
    """
    launch = departure.launch
    if launch is None or isinstance(launch.when, Epoch) or departure.held_raan_rad is not None:
        return None
    inclination = departure.park.inclination_rad
    reachable = [
        passes_over_site(launch, launch.when, inclination, raan, departure.constants)
        for raan in departure_planes(departure.park, departure.target)
    ]
    if all(reachable) or not any(reachable):
        return None
    number = reachable.index(True) + 1
    note(f"only the plane of opportunity {number} passes over the site")
    return number


def with_liftoff(solution: FiniteBurn) -> FiniteBurn:
    """The solution with its lift-off, if its departure has a launch."""
    departure = solution.departure
    if departure.launch is None:
        return solution
    ignition = state_to_elements(solution.ignition, departure.constants.mu_km3_s2)
    liftoff = liftoff_into(departure.launch, ignition, departure.constants)
    return replace(solution, liftoff=liftoff)
