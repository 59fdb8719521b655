"""A comet or an asteroid, which follows the conic of one state about the Sun."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from legacy_tools.core.numeric import FLOATS, Array, require_single
from legacy_tools.core.orbits.state import Orbit, State, checked_orbit, components
from legacy_tools.core.time.epochs import Epoch

from .bodies import SUN
from .ephemeris import tdb_seconds


@dataclass(frozen=True)
class SmallBody:
    """A comet or an asteroid, by its J2000 state about the Sun at one instant."""

    state: State[float]
    epoch: Epoch[float]

    def __post_init__(self) -> None:
        require_single("SmallBody", *components(self.state), self.epoch.seconds)
        self._orbit()

    def _orbit(self) -> Orbit[float]:
        return checked_orbit(FLOATS, SUN.mu_km3_s2, *components(self.state))

    def state_at(self, tdb_s: Array) -> tuple[Array, Array]:
        """The positions in km and the velocities in km/s, each of the shape (3, ...)."""
        return _along_conic(self._orbit(), tdb_s - tdb_seconds(self.epoch))


def _along_conic(orbit: Orbit[float], seconds: Array) -> tuple[Array, Array]:
    """Kepler's problem in Stumpff's universal anomaly s, for which dt = r ds."""
    mu, beta, periapsis = orbit.mu, -orbit.c3(), orbit.periapsis()

    # Time grows with s, at no less than the periapsis radius, so bisection cannot fail.
    low, high = np.minimum(seconds, 0) / periapsis, np.maximum(seconds, 0) / periapsis
    with np.errstate(all="ignore"):  # a hyperbola overflows at the far end of that range
        for _ in range(80):
            middle = (low + high) / 2
            g1, g2, g3 = _stumpff(beta, middle)
            time = orbit.radius * g1 + orbit.r_dot_v * g2 + mu * g3
            too_late = np.where(np.isfinite(time), time > seconds, middle > 0)
            low, high = np.where(too_late, low, middle), np.where(too_late, middle, high)
    radius = orbit.radius * (1 - beta * g2) + orbit.r_dot_v * g1 + mu * g2

    def lagrange(f: Array, g: Array) -> Array:
        return np.multiply.outer(orbit.position, f) + np.multiply.outer(orbit.velocity, g)

    return (
        lagrange(1 - mu * g2 / orbit.radius, orbit.radius * g1 + orbit.r_dot_v * g2),
        lagrange(-mu * g1 / (radius * orbit.radius), 1 - mu * g2 / radius),
    )


def _stumpff(beta: float, s: Array) -> tuple[Array, Array, Array]:
    """The functions sⁿ cₙ(β s²), for n from 1 to 3."""
    z = beta * s * s
    angle = np.sqrt(abs(z))
    sine = np.sin if beta > 0 else np.sinh
    small = abs(z) < 0.1
    c2, c3 = (
        np.where(small, sum((-z) ** k / math.factorial(2 * k + n) for k in range(7)), closed)
        for n, closed in (
            (2, 2 * sine(angle / 2) ** 2 / abs(z)),
            (3, (1 - sine(angle) / angle) / z),
        )
    )
    return s * (1 - z * c3), s * s * c2, s * s * s * c3
