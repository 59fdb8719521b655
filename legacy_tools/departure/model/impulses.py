"""A departure by impulses between conics, from which the finite burns start. Units are scaled."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Generic, NamedTuple

from legacy_tools.core.numeric import FLOATS, TAU, Namespace, Real
from legacy_tools.core.orbits.state import Orbit
from legacy_tools.core.vectors import Vector, combine, cross, dot, subtract

LEAST_MOMENTUM = 0.35
MOST_INCLINATION_RAD = math.radians(160)
"""Several burns may turn an orbit round, but keep this far from its elements' singularities."""

_NEARLY_PARABOLIC = 1e-3
"""The least 1 + e cos θ, which keeps a radius finite when a search strays past an asymptote."""


@dataclass(frozen=True)
class Conic(Generic[Real]):
    """A point on a conic, by the semiparameter, e cos θ and e sin θ. θ is the true anomaly."""

    xp: Namespace
    semiparameter: Real
    e_cos: Real
    e_sin: Real

    @classmethod
    def through(cls, xp: Namespace, position: Vector[Real], velocity: Vector[Real]) -> Conic[Real]:
        orbit = Orbit(xp, 1.0, position, velocity)
        p = orbit.semiparameter
        return cls(xp, p, p / orbit.radius - 1, xp.sqrt(p) * orbit.r_dot_v / orbit.radius)

    @property
    def eccentricity(self) -> Real:
        """It is kept from 0, where it would have no derivative."""
        return self.xp.sqrt(self.e_cos**2 + self.e_sin**2 + 1e-16)

    @property
    def radius(self) -> Real:
        return self.semiparameter / self._at_least(1 + self.e_cos, _NEARLY_PARABOLIC)

    @property
    def perigee(self) -> Real:
        return self.semiparameter / (1 + self.eccentricity)

    @property
    def anomaly(self) -> Real:
        """The true anomaly, from 0 to 2π."""
        return math.pi - self.xp.atan2(self.e_sin, 1e-9 - self.e_cos)

    def after(self, sweep: Real | float) -> Conic[Real]:
        """The point that lies this angle further on."""
        angle = 0 * self.e_cos + sweep
        cos, sin = self.xp.cos(angle), self.xp.sin(angle)
        e_cos, e_sin = self.e_cos * cos - self.e_sin * sin, self.e_sin * cos + self.e_cos * sin
        return Conic(self.xp, self.semiparameter, e_cos, e_sin)

    def lowest_radius_within(self, sweep: Real | float) -> Real:
        """The least radius over this angle ahead."""
        short_of_perigee = self._at_least(TAU - self.anomaly - sweep, 0.0)
        return self._radius_at(self.xp.fmin(self.anomaly, short_of_perigee))

    @property
    def lowest_radius_ahead(self) -> Real:
        """The perigee radius on the way down, and otherwise the point's own radius."""
        return self._radius_at(self._at_least(self.xp.atan2(self.e_sin, self.e_cos + 1e-9), 0.0))

    def _radius_at(self, anomaly: Real) -> Real:
        nearness = 1 + self.eccentricity * self.xp.cos(anomaly)
        return self.semiparameter / self._at_least(nearness, _NEARLY_PARABOLIC)

    def _at_least(self, value: Real, least: float) -> Real:
        return -self.xp.fmin(-value, -least)


class VelocityChange(NamedTuple):
    """One impulse: its position, and the velocities before and after it."""

    position: Vector[float]
    before: Vector[float]
    after: Vector[float]

    @property
    def vector(self) -> Vector[float]:
        return subtract(self.after, self.before)

    @property
    def delta_v(self) -> float:
        return math.hypot(*self.vector)

    @property
    def radius(self) -> float:
        return math.hypot(*self.position)

    @property
    def turn(self) -> float:
        """The angle by which the plane turns about the radius, from 0 to π."""
        before, after = (cross(self.position, each) for each in (self.before, self.after))
        return math.atan2(math.hypot(*cross(before, after)), dot(before, after))

    def velocity_at(self, share: Real) -> Vector[Real]:
        """The velocity when this share of the impulse is done."""
        (x, y, z), (dx, dy, dz) = self.before, self.vector
        return x + share * dx, y + share * dy, z + share * dz

    def part(self, first_share: float, last_share: float) -> VelocityChange:
        """The impulse between two shares of this one."""
        ends = (combine(1, self.before, share, self.vector) for share in (first_share, last_share))
        return VelocityChange(self.position, *ends)


class ImpulsivePlan(NamedTuple):
    """Impulses in order, from an orbit with this orientation, and the angle of each coast."""

    raan: float
    argper: float
    impulses: tuple[VelocityChange, ...]
    sweeps: tuple[float, ...] = ()

    @property
    def delta_v(self) -> float:
        return sum(impulse.delta_v for impulse in self.impulses)

    @property
    def lowest_radius(self) -> float:
        """The least radius from the first impulse on."""
        *coasts, final = (Conic.through(FLOATS, x.position, x.after) for x in self.impulses)
        lowest = [
            x.lowest_radius_within(sweep) for x, sweep in zip(coasts, self.sweeps, strict=True)
        ]
        return min([*lowest, final.lowest_radius_ahead])

    @property
    def dives(self) -> bool:
        """Whether the path comes down from where it has an impulse."""
        return self.lowest_radius < 0.98 * max(impulse.radius for impulse in self.impulses)
