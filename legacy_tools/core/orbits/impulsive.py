"""Impulsive injection: the least single impulse from a park orbit to a departure orbit."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, Protocol, TypeVar

from legacy_tools.core.constants import HYPER_SOCS
from legacy_tools.core.errors import InputError, note, warn
from legacy_tools.core.numeric import FLOATS, require_single

from .asymptotes import Asymptote
from .impulse_search import Impulse, ImpulseSearch, Minimum, lowest_radius_ahead
from .park_orbit import (
    ParkOrbit,
    departure_planes,
    is_circular,
    is_equatorial,
    opportunity_of,
    require_below_target,
    require_perigee_above,
    safe_radius_km,
)
from .state import Orbit, require_mu


class Opportunity(NamedTuple):
    """One of a departure's one or two opportunities: its number, and where its impulses are."""

    opportunity: int
    search: ImpulseSearch
    minima: list[Minimum]


class _Numbered(Protocol):
    @property
    def opportunity(self) -> int: ...


_Each = TypeVar("_Each", bound=_Numbered)


def impulsive_injection(
    park: ParkOrbit,
    target: Asymptote[float],
    mu_km3_s2: float = HYPER_SOCS.mu_km3_s2,
    *,
    radius_km: float = HYPER_SOCS.radius_km,
    raan_rad: float | None = None,
    argper_rad: float | None = None,
    lift: bool = False,
) -> tuple[Impulse, ...]:
    """The least impulse for each opportunity. For a C3 up to 0, the direction is the apogee's.

    Two planes hold an asymptote whose declination is within the inclination, and the impulse is
    then tangential, at perigee. Otherwise there is one opportunity. `raan_rad` and `argper_rad`
    hold those angles of the park orbit, and a held RAAN leaves one opportunity.

    Out of plane, the cheapest path may descend to a perigee inside the Earth's `radius_km`. The
    next cheapest is then taken. With `lift`, the result is the cheapest of all the paths that stay
    100 km up, or above a park perigee that is lower.
    """
    require_single("an injection", mu_km3_s2, radius_km)
    require_mu(FLOATS, mu_km3_s2)
    check_target(target)
    is_the_earth = math.isclose(mu_km3_s2, HYPER_SOCS.mu_km3_s2, rel_tol=0.01)
    if is_the_earth or radius_km != HYPER_SOCS.radius_km:  # or the body's radius is not known
        require_perigee_above(park, min(radius_km, HYPER_SOCS.radius_km))
    require_below_target(park, target, mu_km3_s2)
    check_held_angles(raan_rad, argper_rad)
    floor_km = safe_radius_km(park, radius_km)
    impulses = []
    for each in opportunities(park, target, mu_km3_s2, raan_rad, argper_rad, floor_km * lift):
        if lift:
            impulse = least_impulse(each)
            if _descends_to(impulse, mu_km3_s2) < floor_km * (1 + 1e-9):
                note(f"the path is lifted to an altitude of {floor_km - radius_km:.4g} km")
        else:
            impulse = _least_outside_the_earth(each, radius_km)
        impulses.append(impulse)
    return tuple(impulses)


def opportunities(
    park: ParkOrbit,
    target: Asymptote[float],
    mu: float,
    raan: float | None,
    argper: float | None,
    floor: float,
) -> list[Opportunity]:
    """The opportunities that the held angles leave, with impulses that stay above `floor`."""
    if is_circular(park):
        argper = None
    search = ImpulseSearch(park, target, mu, raan, argper, floor)
    if raan is not None:
        return [Opportunity(opportunity_of(park, target, raan), search, search.minima())]
    if argper is None or is_equatorial(park):
        searches = [replace(search, raan=plane) for plane in departure_planes(park, target)]
        return [Opportunity(number, each, each.minima()) for number, each in enumerate(searches, 1)]
    by_plane: dict[int, list[Minimum]] = {}
    for minimum in search.minima():
        _, searched_raan = minimum.angles
        by_plane.setdefault(opportunity_of(park, target, searched_raan), []).append(minimum)
    return [Opportunity(number, search, by_plane[number]) for number in sorted(by_plane)]


def least_impulse(opportunity: Opportunity) -> Impulse:
    """The exact least impulse."""
    number, search, _ = opportunity
    return search.impulse(min(map(search.refined, contenders(opportunity))), number)


def contenders(opportunity: Opportunity) -> list[Minimum]:
    """The grid's minima that could be the least impulse."""
    minima = opportunity.minima
    return [each for each in minima if each.delta_v < 1.1 * minima[0].delta_v]


def _least_outside_the_earth(opportunity: Opportunity, radius_km: float) -> Impulse:
    number, search, minima = opportunity
    for minimum in sorted(map(search.refined, minima)):
        impulse = search.impulse(minimum, number)
        if _descends_to(impulse, search.mu) >= radius_km:
            return impulse
    lifted = replace(search, floor=safe_radius_km(search.park, radius_km))
    return least_impulse(Opportunity(number, lifted, lifted.minima()))


def _descends_to(impulse: Impulse, mu: float) -> float:
    """The radius of the perigee after the impulse. Infinite if the path does not descend."""
    orbit = Orbit(FLOATS, mu, impulse.after.position_km, impulse.after.velocity_km_s)
    lowest = lowest_radius_ahead(FLOATS, orbit)
    return lowest if lowest < orbit.radius * (1 - 1e-9) else math.inf


def check_target(target: Asymptote[float]) -> None:
    """Refuse a target that is not one C3 and one direction."""
    require_single("an injection", target.c3_km2_s2, target.rla_rad, target.dla_rad)
    if not math.isfinite(target.c3_km2_s2):
        raise InputError(f"the C3 must be a finite number, not {target.c3_km2_s2}")
    if not (math.isfinite(target.rla_rad) and abs(target.dla_rad) <= math.pi / 2):
        raise InputError("the RLA must be a finite number, and the DLA lie within ±π/2")


def check_held_angles(*angles_rad: float | None) -> None:
    """Refuse a held angle that is not one finite number."""
    require_single("a held angle", *angles_rad)
    if not all(angle is None or math.isfinite(angle) for angle in angles_rad):
        raise InputError("a held RAAN or argument of perigee must be a finite number")


def selected(candidates: Sequence[_Each], number: int | None) -> Sequence[_Each]:
    """The opportunity that was asked for or, if none was or it does not exist, all of them."""
    wanted = [each for each in candidates if number in (None, each.opportunity)]
    if not wanted:
        warn(
            f"this departure has one opportunity only, which is number {candidates[0].opportunity}"
        )
    return wanted or candidates
