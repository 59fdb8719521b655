"""The pull of a distant body, whose path is a polynomial through positions from the ephemeris."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import casadi
import numpy as np
from casadi import SX

from legacy_tools.core.forces import third_body_acceleration
from legacy_tools.core.numeric import Real
from legacy_tools.core.solar_system.bodies import Body
from legacy_tools.core.solar_system.ephemeris import Ephemeris
from legacy_tools.core.vectors import Vector, combine
from legacy_tools.departure.model.force_model import Force, Place
from legacy_tools.departure.model.scaling import Scaling

_TERMS = 6
"""Over two days, a polynomial with this many terms places the Moon to 20 m."""

_NODES = np.polynomial.chebyshev.chebpts1(_TERMS)
_COEFFICIENTS_FROM_VALUES = np.linalg.inv(np.vander(_NODES))


@dataclass(frozen=True)
class ThirdBody(Force):
    """A point mass. The departure's clock reads 0 at `zero_tdb_s`, in seconds from J2000."""

    body: Body
    central_body: Body
    ephemeris: Ephemeris
    zero_tdb_s: float
    scaling: Scaling

    constant_count = 3 + 3 * _TERMS
    fades_in = True

    @staticmethod
    def acceleration(place: Place, constants: Sequence[SX]) -> Vector[SX]:
        body = place.along_axes(_position(place.time_s, constants))
        return third_body_acceleration(casadi, constants[0], place.position, body)

    def constants_over(self, start_s: float, end_s: float) -> Sequence[float]:
        middle_s, reach_s = (start_s + end_s) / 2, (end_s - start_s) / 2
        times_s = self.zero_tdb_s + middle_s + reach_s * _NODES
        positions_km = self.ephemeris.position_km(self.body, self.central_body, times_s)
        positions = self.scaling.axes @ positions_km / self.scaling.length_km
        coefficients = _COEFFICIENTS_FROM_VALUES @ positions.T
        mu = self.scaling.mu(self.body.system_mu_km3_s2)
        return [mu, middle_s, reach_s, *coefficients.ravel().tolist()]

    def time_to_change(
        self, state: Sequence[float], time_s: float, constants: Sequence[float]
    ) -> float:
        """The least time in which the spacecraft and the body could meet."""
        now, next_second = (_position(time_s + each, constants) for each in (0.0, 1.0))
        body_speed = math.dist(now, next_second) * self.scaling.time_s
        return math.dist(state[:3], now) / (math.hypot(*state[3:6]) + body_speed)


def _position(time_s: Real, constants: Sequence[Real]) -> Vector[Real]:
    """The body's position, by Horner's rule."""
    _, middle_s, reach_s, x, y, z, *lower = constants
    fraction, position = (time_s - middle_s) / reach_s, (x, y, z)
    for coefficient in zip(lower[::3], lower[1::3], lower[2::3], strict=True):
        position = combine(fraction, position, 1, coefficient)
    return position
