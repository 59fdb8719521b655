"""The departure as the optimiser sees it: prograde, with RLA 0, in units where mu is 1.

An oblate Earth is symmetric about its axis and in any plane through it. So a turn about z takes
the RLA to 0, and a mirror makes a retrograde orbit prograde, away from the equinoctial
elements' singularity at 180°.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from legacy_tools.core.numeric import Namespace, Real
from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.orbits.impulsive import ParkOrbit, reach_rad
from legacy_tools.core.orbits.state import State
from legacy_tools.core.vectors import scale

from .dynamics import equinoctial_rates, thrust_direction
from .problem import Departure, j2_radius_squared


class Engine(NamedTuple):
    """The constants of the burn's ODE. `slowness` is the inverse of the initial acceleration."""

    exhaust: Real
    slowness: Real
    j2_radius_squared: Real


def burn_rates(
    xp: Namespace, x: Sequence[Real], u: Sequence[Real], spent: Real, delta_v: Real, engine: Engine
) -> list[Real]:
    """The rates of the elements with respect to `spent`, the fraction of the delta-v so far.

    In that variable the mass needs no state, a burn at infinite thrust is a regular limit, and
    an even mesh stays fine where the acceleration peaks.
    """
    slowness = engine.slowness * xp.exp(-spent * delta_v / engine.exhaust)
    thrust = scale(1 / slowness, thrust_direction(u[0], u[1]))
    rates = equinoctial_rates(xp, x, thrust, engine.j2_radius_squared)
    return [delta_v * slowness * rate for rate in rates]


class Canonical:
    """The unit of length is the park orbit's semiparameter."""

    def __init__(self, departure: Departure) -> None:
        self.departure, park, target = departure, departure.park, departure.target
        self.length_km = park.semiparameter_km
        self.speed_km_s = math.sqrt(departure.constants.mu_km3_s2 / self.length_km)
        self.time_s = self.length_km / self.speed_km_s
        self.sense = 1 if park.inclination_rad <= math.pi / 2 else -1
        self.park = ParkOrbit(park.sma_km / self.length_km, park.eccentricity, reach_rad(park))
        self.target = Asymptote(target.c3_km2_s2 / self.speed_km_s**2, 0.0, target.dla_rad)
        acceleration_km_s2 = departure.thrust_n / departure.mass_kg / 1000
        self.engine = Engine(
            departure.exhaust_km_s / self.speed_km_s,
            self.speed_km_s / self.time_s / acceleration_km_s2,
            j2_radius_squared(departure) / self.length_km**2,
        )

    def user_state(self, state: Sequence[Real]) -> State:
        """Six canonical components in the user's frame and units."""
        cos, sin = math.cos(self.departure.target.rla_rad), math.sin(self.departure.target.rla_rad)
        components: list[Real] = []
        for unit, (x, y, z) in ((self.length_km, state[:3]), (self.speed_km_s, state[3:])):
            y = self.sense * y
            components += scale(unit, (cos * x - sin * y, sin * x + cos * y, z))
        return State(*components)
