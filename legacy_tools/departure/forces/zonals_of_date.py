"""The central body's zonal harmonics J2 to J4, about its pole of date."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import casadi
from casadi import SX

from legacy_tools.core.forces import zonal_acceleration
from legacy_tools.core.numeric import Array
from legacy_tools.core.vectors import Vector
from legacy_tools.departure.model.force_model import Force, Place
from legacy_tools.departure.model.scaling import Scaling

from .oblateness import scaled_harmonics


@dataclass(frozen=True)
class ZonalsOfDate(Force):
    """J2, J3 and J4, about the pole as it stands at the first ignition.

    `pole_at` gives the pole in the user's frame, at a time on the departure's clock.
    """

    harmonics: tuple[float, float, float]
    mu_km3_s2: float
    scaling: Scaling
    pole_at: Callable[[float], Array]
    first_ignition_s: float = 0.0

    constant_count = 7

    @staticmethod
    def acceleration(place: Place, constants: Sequence[SX]) -> Vector[SX]:
        x, y, z, mu, *strengths = constants
        pole = place.along_axes((x, y, z))
        return zonal_acceleration(casadi, mu, strengths, place.position, pole)

    def constants_over(self, start_s: float, end_s: float) -> Sequence[float]:
        return self._constants

    def igniting_at(self, first_ignition_s: float) -> Force:
        return replace(self, first_ignition_s=first_ignition_s)

    @cached_property
    def _constants(self) -> list[float]:
        pole = self.scaling.axes @ self.pole_at(self.first_ignition_s)
        return [*pole, *scaled_harmonics(self.harmonics, self.mu_km3_s2, self.scaling)]
