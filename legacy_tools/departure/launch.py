"""A departure from a launch site: the lift-off sets the park orbit's plane, or follows from it."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from legacy_tools.core.earth.launch import liftoff_into, raan_through_site
from legacy_tools.core.errors import InputError
from legacy_tools.core.orbits.elements import state_to_elements
from legacy_tools.core.time.epochs import Epoch

from .problem import Departure
from .solution import FiniteBurn

if TYPE_CHECKING:
    from .log import Log
    from .solver import Planner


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


def solve_with_launch(planner: Planner, departure: Departure, log: Log | None = None) -> FiniteBurn:
    """The planner's solution, with its lift-off if the departure has a launch."""
    if departure.launch is None:
        return planner.solve(departure, log)
    solution = planner.solve(from_orbit(departure), log)
    ignition = state_to_elements(solution.ignition, departure.constants.mu_km3_s2)
    liftoff = liftoff_into(departure.launch, ignition, departure.constants)
    return replace(solution, departure=departure, liftoff=liftoff)
