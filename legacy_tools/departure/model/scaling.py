"""The optimiser's units and axes, and the way from them to the user's.

In scaled units mu is 1, and so is the semiparameter of the orbit that the departure starts from.
The axes are turned about z until the target's RLA is 0, so that like departures have like
solutions. A retrograde orbit is mirrored, away from the equinoctial elements' singularity at 180°.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from legacy_tools.core.numeric import Array
from legacy_tools.core.orbits.state import State


@dataclass(frozen=True)
class Scaling:
    """Units and axes about a body of radius `surface_km`. The defaults are the user's own.

    `mirror` is -1 if the y axis is reversed, and otherwise 1.
    """

    surface_km: float
    length_km: float = 1.0
    speed_km_s: float = 1.0
    turn_rad: float = 0.0
    mirror: int = 1

    @property
    def time_s(self) -> float:
        """The unit of time."""
        return self.length_km / self.speed_km_s

    @property
    def mu_km3_s2(self) -> float:
        """The unit of a gravitational parameter."""
        return self.length_km * self.speed_km_s**2

    def mu(self, mu_km3_s2: float) -> float:
        """A gravitational parameter in these units."""
        return mu_km3_s2 / self.mu_km3_s2

    def radius_at(self, altitude_km: float) -> float:
        """The scaled radius of an altitude over the equatorial radius."""
        return (self.surface_km + altitude_km) / self.length_km

    def altitude_km(self, radius: float) -> float:
        """The altitude of a scaled radius over the equatorial radius."""
        return radius * self.length_km - self.surface_km

    def right_ascension(self, users_rad: float) -> float:
        """One of the user's right ascensions on these axes."""
        return self.mirror * (users_rad - self.turn_rad)

    @cached_property
    def axes(self) -> Array:
        """A row for each axis, in the user's frame. It turns the user's vectors to these axes."""
        cos, sin = math.cos(self.turn_rad), math.sin(self.turn_rad)
        return np.array([[cos, sin, 0], [-sin * self.mirror, cos * self.mirror, 0], [0, 0, 1]])

    def to_user(self, states: Array) -> Array:
        """A scaled Cartesian state, or a row for each, in the user's frame, km and km/s."""
        position, velocity = states[..., :3] @ self.axes, states[..., 3:] @ self.axes
        return np.concatenate([position * self.length_km, velocity * self.speed_km_s], axis=-1)

    def from_user(self, states: Array) -> Array:
        """The inverse of `to_user`."""
        position, velocity = states[..., :3] @ self.axes.T, states[..., 3:] @ self.axes.T
        return np.concatenate([position / self.length_km, velocity / self.speed_km_s], axis=-1)

    def user_state(self, state: Sequence[float]) -> State[float]:
        """One scaled Cartesian state in the user's frame and units."""
        return State(*self.to_user(np.array(state)).tolist())
