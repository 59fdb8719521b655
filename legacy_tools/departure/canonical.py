"""The departure as the optimiser sees it: prograde, with RLA 0, in units where mu is 1.

An oblate Earth is symmetric about its axis and in any plane through it. So a turn about z takes
the RLA to 0, and a mirror makes a retrograde orbit prograde, away from the equinoctial
elements' singularity at 180°.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from legacy_tools.core.numeric import Array
from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.orbits.park_orbit import (
    ParkOrbit,
    greatest_declination_rad,
    is_circular,
    is_equatorial,
    safe_radius_km,
)
from legacy_tools.core.orbits.state import State

from .phases import Model
from .problem import Departure, j2_radius_squared


class Canonical:
    """A departure in canonical units, of which the length is the park orbit's semiparameter.

    `mirror` is -1 if the y axis is reversed, and otherwise 1. `park` and `target` hold canonical
    values, whatever units their fields' names have.
    """

    def __init__(self, departure: Departure) -> None:
        self.departure = departure
        park, target, earth = departure.park, departure.target, departure.constants
        self.length_km = park.semiparameter_km
        self.speed_km_s = math.sqrt(earth.mu_km3_s2 / self.length_km)
        self.time_s = self.length_km / self.speed_km_s
        self.mirror = 1 if park.inclination_rad <= math.pi / 2 else -1

        inclination = greatest_declination_rad(park)
        self.park = ParkOrbit(park.sma_km / self.length_km, park.eccentricity, inclination)
        self.target = Asymptote(target.c3_km2_s2 / self.speed_km_s**2, 0.0, target.dla_rad)
        self.safe_radius = safe_radius_km(park, earth.radius_km) / self.length_km
        acceleration_km_s2 = departure.thrust_n / departure.mass_kg / 1000
        self.model = Model(
            exhaust_velocity=departure.exhaust_km_s / self.speed_km_s,
            inverse_acceleration=self.speed_km_s / self.time_s / acceleration_km_s2,
            j2_radius_squared=j2_radius_squared(departure) / self.length_km**2,
        )

        self.held_argper = None if is_circular(park) else departure.held_argper_rad
        raan_rad = departure.held_raan_rad
        if raan_rad is None and is_equatorial(park) and self.held_argper is not None:
            raan_rad = 0.0  # with no node, the argument of perigee counts from the x axis
        self.held_raan = None if raan_rad is None else self.mirror * (raan_rad - target.rla_rad)

        cos, sin = math.cos(target.rla_rad), math.sin(target.rla_rad)
        axes = np.array([[cos, -sin * self.mirror, 0], [sin, cos * self.mirror, 0], [0, 0, 1]])
        self._to_user = np.zeros((6, 6))
        self._to_user[:3, :3] = axes * self.length_km
        self._to_user[3:, 3:] = axes * self.speed_km_s

    def radius_at(self, altitude_km: float) -> float:
        """The canonical radius of an altitude over the equatorial radius."""
        return (self.departure.constants.radius_km + altitude_km) / self.length_km

    def altitude_km(self, radius: float) -> float:
        """The altitude of a canonical radius over the equatorial radius."""
        return radius * self.length_km - self.departure.constants.radius_km

    def to_user(self, states: Array) -> Array:
        """Canonical Cartesian states, one in each column, in the user's frame, km and km/s."""
        return self._to_user @ states

    def from_user(self, states: Array) -> Array:
        """The inverse of `to_user`."""
        return np.linalg.solve(self._to_user, states).astype(float)

    def user_state(self, state: Sequence[float]) -> State[float]:
        """One canonical Cartesian state in the user's frame and units."""
        return State(*self.to_user(np.array(state)).tolist())
