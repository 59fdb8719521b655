"""The orbit that a departure starts from, and the planes in which it holds an asymptote."""

from __future__ import annotations

import math
from dataclasses import dataclass

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import ROUNDOFF, centred, require_single, wrap_any

from .asymptotes import Asymptote

SAFE_ALTITUDE_KM = 100.0
"""The altitude to which a path that would pass too low is lifted."""


@dataclass(frozen=True)
class ParkOrbit:
    """The size, shape and inclination of the orbit that a departure starts from."""

    sma_km: float
    eccentricity: float
    inclination_rad: float

    def __post_init__(self) -> None:
        require_single("a park orbit", self.sma_km, self.eccentricity, self.inclination_rad)
        if not (0 < self.sma_km < math.inf and 0 <= self.eccentricity < 1):
            raise InputError(
                f"a park orbit has a > 0 and 0 <= e < 1, not a = {self.sma_km:.15g} km "
                f"and e = {self.eccentricity:.15g}"
            )
        if not 0 <= self.inclination_rad <= math.pi:
            raise InputError(
                f"the inclination must be from 0 to π, not {self.inclination_rad:.15g}"
            )

    @property
    def semiparameter_km(self) -> float:
        """a (1 - e²), the radius a quarter of a turn from perigee."""
        return self.sma_km * (1 - self.eccentricity**2)

    @property
    def perigee_km(self) -> float:
        """The perigee's distance from the centre of the Earth."""
        return self.sma_km * (1 - self.eccentricity)


def is_circular(park: ParkOrbit) -> bool:
    """Whether the orbit has no perigee."""
    return park.eccentricity < ROUNDOFF


def is_equatorial(park: ParkOrbit) -> bool:
    """Whether the orbit has no node."""
    return greatest_declination_rad(park) < ROUNDOFF


def greatest_declination_rad(park: ParkOrbit) -> float:
    """The greatest declination of a direction in the park orbit's plane."""
    return min(park.inclination_rad, math.pi - park.inclination_rad)


def safe_radius_km(
    park: ParkOrbit, earth_radius_km: float, altitude_km: float = SAFE_ALTITUDE_KM
) -> float:
    """The radius to which a low path is lifted: an altitude, or a park perigee that is lower.

    A perigee underground, as a tracked spacecraft may have, does not count.
    """
    perigee_km = park.perigee_km if park.perigee_km >= earth_radius_km else math.inf
    return min(earth_radius_km + altitude_km, perigee_km)


def require_perigee_above(park: ParkOrbit, radius_km: float) -> None:
    """Refuse a park orbit whose perigee is inside a body of this radius."""
    if park.perigee_km < radius_km:
        raise InputError(
            f"the park orbit's perigee is {radius_km - park.perigee_km:.6g} km below the "
            "surface: the semimajor axis counts from the centre"
        )


def require_below_target(park: ParkOrbit, target: Asymptote[float], mu_km3_s2: float) -> None:
    """Refuse a target that has no more energy than the park orbit."""
    if target.c3_km2_s2 <= -mu_km3_s2 / park.sma_km:
        raise InputError(
            f"the target's C3, {target.c3_km2_s2:.6g} km^2/s^2, must be above that of the orbit "
            f"that the departure starts from, {-mu_km3_s2 / park.sma_km:.6g}"
        )


def departure_planes(park: ParkOrbit, target: Asymptote[float]) -> tuple[float, ...]:
    """The RAAN in rad of each of the two planes that hold the asymptote, or of the nearest one.

    The asymptote lies on the southbound half of the first, and the northbound half of the second.
    """
    if is_equatorial(park):
        return (0.0,)
    # hyperbola manual: sin(RLA - Ω) = tan DLA / tan i
    sine = math.tan(target.dla_rad) / math.tan(park.inclination_rad)
    if abs(target.dla_rad) > greatest_declination_rad(park) + ROUNDOFF:
        return (wrap_any(target.rla_rad - math.copysign(math.pi / 2, sine)),)
    offset = math.asin(min(max(sine, -1.0), 1.0))
    return wrap_any(target.rla_rad + math.pi + offset), wrap_any(target.rla_rad - offset)


def opportunity_of(park: ParkOrbit, target: Asymptote[float], raan_rad: float) -> int:
    """The number, 1 or 2, of the departure plane that is nearest to a RAAN."""
    planes = departure_planes(park, target)
    distances = [round(abs(centred(raan_rad - plane)), 6) for plane in planes]
    return distances.index(min(distances)) + 1
