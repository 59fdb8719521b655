"""The central body's oblateness, J2, about the z axis."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import casadi
from casadi import SX

from legacy_tools.core.forces import zonal_acceleration, zonal_strengths
from legacy_tools.core.vectors import Vector
from legacy_tools.departure.model.force_model import Force, Place
from legacy_tools.departure.model.scaling import Scaling


def scaled_harmonics(harmonics: Sequence[float], mu_km3_s2: float, scaling: Scaling) -> list[float]:
    """Mu, and the strength of each harmonic."""
    return [scaling.mu(mu_km3_s2), *zonal_strengths(harmonics, scaling.radius_at(0.0))]


@dataclass(frozen=True)
class Oblateness(Force):
    """J2, about the z axis of the frame."""

    j2: float
    mu_km3_s2: float
    scaling: Scaling

    constant_count = 2
    is_dated = False

    @staticmethod
    def acceleration(place: Place, constants: Sequence[SX]) -> Vector[SX]:
        mu, *strengths = constants
        pole = place.along_axes((SX(0), SX(0), SX(1)))
        return zonal_acceleration(casadi, mu, strengths, place.position, pole)

    def constants_over(self, start_s: float, end_s: float) -> Sequence[float]:
        return scaled_harmonics([self.j2], self.mu_km3_s2, self.scaling)
