"""Pose a departure for the optimiser: pick its origin, target, date, forces and limits.

A new one is a file in its folder, and a line here or, for the full model, in `full_model.py`.
What a single undated burn does not need is imported where it is used, so that it starts sooner.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

from legacy_tools.core.orbits.park_orbit import ParkOrbit, greatest_declination_rad, safe_radius_km

from .ends.apogee import LEAST_HYPERBOLIC_C3_KM2_S2, ApogeeTarget
from .ends.asymptote import AsymptoteTarget
from .ends.dates import AtStart
from .ends.park_orbit import ParkOrigin
from .feasibility import least_delta_v_km_s
from .forces.oblateness import Oblateness
from .limits.altitude import AltitudeLimit
from .limits.attitude import ForwardThrust
from .limits.duration import DurationLimit, PropellantLimit, first_lower_bound
from .limits.floor import Floor
from .model.dynamics import Dynamics
from .model.ends import Date, Origin, Target
from .model.force_model import Force, ForceModel
from .model.limit import Limit
from .model.scaling import Scaling
from .problem import Departure, Model
from .solve.scaled_problem import ScaledProblem
from .tracked_orbit import TrackedOrbit
from .verify.flight import FlightModel

if TYPE_CHECKING:
    from .tracking import Outlook

CLEAR_ALTITUDE_KM = 200.0
"""The floor after the first burnout, in the full model and with apogee burns."""

DISTURBED_ALTITUDE_KM = 100_000.0
"""Above this, the Sun and the Moon change an orbit too much to be left out."""

_NEAR_PERIGEE_RATIO = 4.0
"""A burn may be this many perigee radii out, or as far out as a single burn could be."""


def pose(departure: Departure) -> ScaledProblem:
    """The optimiser's problem. A tracked spacecraft is first followed until it may ignite."""
    earth, park = departure.constants, departure.park
    users_units = Scaling(earth.radius_km)
    flight_model = FlightModel(departure, users_units, _forces(departure, users_units))
    ahead = None
    if isinstance(park, TrackedOrbit):
        from .tracking import outlook

        ahead = outlook(park, flight_model.forces, earth.radius_km)
        flight_model = flight_model._replace(known_state=(-ahead.wait_s, park.state))
        park = TrackedOrbit.from_state(ahead.state, park.earliest_ignition)

    scaling = Scaling(
        earth.radius_km,
        length_km=park.semiparameter_km,
        speed_km_s=math.sqrt(earth.mu_km3_s2 / park.semiparameter_km),
        turn_rad=departure.target.rla_rad,
        mirror=1 if park.inclination_rad <= math.pi / 2 else -1,
    )
    origin = _origin(departure, ahead, scaling)
    acceleration_km_s2 = departure.thrust_n / departure.mass_kg / 1000
    return ScaledProblem(
        departure,
        scaling,
        origin,
        _target(departure, scaling),
        _date(departure, scaling),
        Dynamics(
            exhaust_velocity=departure.exhaust_km_s / scaling.speed_km_s,
            inverse_acceleration=scaling.speed_km_s / scaling.time_s / acceleration_km_s2,
            forces=_forces(departure, scaling, model="legacy"),
        ),
        _forces(departure, scaling),
        _limits(departure, park, ahead, scaling),
        flight_model._replace(scaling=scaling),
        shortest_burn=first_lower_bound(departure),
        needs_search=bool(origin.peril) or _may_gain_by_impulses(departure, origin, scaling),
    )


def are_neighbours(problem: ScaledProblem, last: Departure) -> bool:
    """Whether the last departure's optimum is on the branch that a fresh start would find.

    That is so for a small change of a target that the free plane holds. Near and beyond the
    inclination, optima merge and split, and only a fresh start gives what a single run gives.
    """
    departure = problem.departure
    now, then = departure.target, last.target
    inside = 0.9 * greatest_declination_rad(departure.park) - math.radians(1)
    return (
        problem.origin.fixed_raan is None
        and departure.held_argper_rad is None
        and departure.burns == 1
        and replace(last, target=now, launch=departure.launch) == departure
        and max(abs(now.dla_rad), abs(then.dla_rad)) < inside
        and abs(now.dla_rad - then.dla_rad) < 0.1 * inside
        and abs(now.c3_km2_s2 - then.c3_km2_s2) < 0.1 * problem.scaling.speed_km_s**2
    )


def _origin(departure: Departure, ahead: Outlook | None, scaling: Scaling) -> Origin:
    if ahead:
        from .ends.tracked_state import TrackedOrigin

        return TrackedOrigin(ahead.state, ahead.reach, ahead.fall, departure.target, scaling)
    if departure.launch:
        from .launch import from_orbit

        departure = from_orbit(departure)
    held = departure.held_raan_rad, departure.held_argper_rad
    return ParkOrigin(departure.park, departure.target, scaling, *held)


def _target(departure: Departure, scaling: Scaling) -> Target:
    is_hyperbola = departure.target.c3_km2_s2 >= LEAST_HYPERBOLIC_C3_KM2_S2
    kind = AsymptoteTarget if is_hyperbola else ApogeeTarget
    return kind(departure.target, departure.constants.mu_km3_s2, scaling)


def _date(departure: Departure, scaling: Scaling) -> Date:
    if departure.model == "legacy":
        return AtStart()
    from . import full_model

    return full_model.date(departure, scaling)


def _forces(departure: Departure, scaling: Scaling, model: Model | None = None) -> ForceModel:
    """The forces of the departure's own model, unless another is named."""
    earth = departure.constants
    forces: tuple[Force, ...] = ()
    if (model or departure.model) == "full":
        from . import full_model

        forces = full_model.forces(departure, scaling)
    elif departure.oblate:
        forces = (Oblateness(earth.j2, earth.mu_km3_s2, scaling),)
    return ForceModel(scaling.mu(earth.mu_km3_s2), scaling.time_s, forces)


def _limits(
    departure: Departure, park: ParkOrbit, ahead: Outlook | None, scaling: Scaling
) -> tuple[Limit, ...]:
    """Their remedies are applied in this order."""
    limits: list[Limit] = [PropellantLimit(departure, scaling)]
    if ahead:
        from .limits.first_ignition import IgnitionWindow

        limits.append(IgnitionWindow(ahead.reach))
    limits += [_altitude_limit(departure, park, scaling), DurationLimit(departure, scaling)]
    if departure.steering == "fixed":
        limits.append(ForwardThrust())
    if departure.burns > 1:
        limits += _limits_of_several_burns(departure, park, scaling)
    return tuple(limits)


def _limits_of_several_burns(
    departure: Departure, park: ParkOrbit, scaling: Scaling
) -> list[Limit]:
    from .limits.apogee import ApogeeLimit
    from .limits.regularity import RegularElements
    from .limits.spacing import ANYWHERE, ONE_IN_EACH_REVOLUTION, NearPerigee

    radii = map(scaling.radius_at, (departure.max_apogee_km, DISTURBED_ALTITUDE_KM))
    limits = [ApogeeLimit(*radii), RegularElements()]
    if departure.apogee_burns:
        return [*limits, ANYWHERE]
    park_ratio = (1 + park.eccentricity) / (1 - park.eccentricity)
    return [
        *limits,
        ONE_IN_EACH_REVOLUTION,
        NearPerigee(max(_NEAR_PERIGEE_RATIO, 1.05 * park_ratio)),
    ]


def _altitude_limit(departure: Departure, park: ParkOrbit, scaling: Scaling) -> AltitudeLimit:
    """Without a floor from the user, the first burn may dip as long as it stays off the ground.

    So may the later ones, unless the path must stay clear.
    """
    perigee, ground = park.perigee_km / scaling.length_km, scaling.radius_at(0.0)
    safe = safe_radius_km(park, scaling.surface_km) / scaling.length_km
    if departure.min_altitude_km is not None:
        radius = scaling.radius_at(departure.min_altitude_km)
        floor, dips = Floor(radius, perigee), (radius, radius)
    elif departure.model == "full" or departure.apogee_burns:
        clear = safe_radius_km(park, scaling.surface_km, CLEAR_ALTITUDE_KM) / scaling.length_km
        floor, dips = Floor(clear, perigee, first_burn_allowance=clear - safe), (ground, clear)
    else:
        floor, dips = Floor(safe, perigee), (ground, ground)
    return AltitudeLimit(floor, *dips, scaling, is_disturbed=departure.model == "full")


def _may_gain_by_impulses(departure: Departure, origin: Origin, scaling: Scaling) -> bool:
    """From a low perigee, nothing beats an impulse along the velocity there, where one serves."""
    if departure.burns == 1:
        return False
    is_low = departure.park.perigee_km < 1.5 * scaling.surface_km
    is_in_plane = origin.least_impulse * scaling.speed_km_s < 1.002 * least_delta_v_km_s(departure)
    return departure.apogee_burns or not (is_low and is_in_plane)
