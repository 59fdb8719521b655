"""The velocity that leads from a given point to a given asymptote.

The formulas are those of lecture 11 of MIT's 16.346 Astrodynamics (2008).
"""

from __future__ import annotations

import math

from legacy_tools.core.numeric import ROUNDOFF, FloatOrArray, Namespace, Real, evaluate
from legacy_tools.core.vectors import (
    Vector,
    add,
    combine,
    cross,
    direction,
    dot,
    norm,
    subtract,
    unit,
)

from .asymptotes import Asymptote
from .state import VectorsLike, require_mu, split_vectors


def injection_velocity(
    position_km: VectorsLike, target: Asymptote, mu_km3_s2: float, *, long_way: bool = False
) -> Vector[FloatOrArray]:
    """The velocity (x, y, z) in km/s at a position, on a hyperbola that leaves along `target`.

    Two hyperbolas do. One turns through less than 180° from the position to the asymptote. The
    other goes the `long_way`, down through a perigee, which may lie inside the Earth.
    A position straight opposite the asymptote is refused, as it leaves the plane undecided.
    """

    def formula(xp: Namespace, c3: Real, rla: Real, dla: Real, mu: Real, *r: Real) -> Vector[Real]:
        position = (r[0], r[1], r[2])
        require_mu(xp, mu)
        xp.require((c3 > 0) & (c3 < math.inf), "a hyperbola has a C3 above 0, not {:.15g}", c3)
        xp.require(xp.isfinite(rla) & (abs(dla) <= math.pi / 2), _BAD_ANGLES)
        radius = norm(xp, position)
        xp.require((radius > 0) & (radius < math.inf), "the position must be finite and not zero")
        outgoing = direction(xp, rla, dla)
        xp.require(
            norm(xp, add(unit(xp, position), outgoing)) > ROUNDOFF,
            "the position is opposite the asymptote, so no one plane holds both",
        )
        return velocity_towards(xp, mu, position, xp.sqrt(c3), outgoing, long_way)

    angles = target.rla_rad, target.dla_rad
    x, y, z = evaluate(formula, target.c3_km2_s2, *angles, mu_km3_s2, *split_vectors(position_km))
    return x, y, z


_BAD_ANGLES = "the RLA must be a finite number, and the DLA lie within ±π/2"


def velocity_towards(
    xp: Namespace,
    mu: Real | float,
    position: Vector[Real],
    v_infinity: Real | float,
    outgoing: Vector[Real],
    long_way: bool,
) -> Vector[Real]:
    """The velocity that leads to the unit vector `outgoing` at infinity, in the units of mu."""
    radial = unit(xp, position)
    # v = (D + v∞/2) i∞ + (D - v∞/2) ir, with D² = v₀² / (1 + cos θ) + v∞² / 4
    bisector = add(radial, outgoing)  # its square is 2 (1 + cos θ), free of cancellation
    d = xp.sqrt(2 * mu / (norm(xp, position) * dot(bisector, bisector)) + v_infinity**2 / 4)
    return combine(-d if long_way else d, bisector, v_infinity / 2, subtract(outgoing, radial))


def velocity_towards_apogee(
    xp: Namespace,
    mu: Real | float,
    position: Vector[Real],
    velocity: Vector[Real],
    c3: Real | float,
    apogee: Vector[Real],
    long_way: bool,
) -> Vector[Real]:
    """The velocity on the conic with this C3, of 0 or less, whose apogee lies along a unit vector.

    Straight opposite the apogee, every plane holds both, and that of `velocity` is kept.
    A position that no such conic passes gives NaN.
    """
    radius, radial = norm(xp, position), unit(xp, position)
    cosine, depth = dot(radial, apogee), -c3 * radius / mu  # the depth is r / a
    # r = a (1 - e²) / (1 - e cos θ), with θ the angle to the apogee, solved for e
    discriminant = (depth * cosine / 2) ** 2 + 1 - depth
    e = depth * cosine / 2 + xp.sqrt(xp.where(discriminant >= 0, discriminant, math.nan))
    momentum = xp.sqrt(xp.where(e * cosine < 1, mu * radius * (1 - e * cosine), math.nan))
    across = combine(1, apogee, -cosine, radial)
    sine, way = norm(xp, across), -1 if long_way else 1
    ahead = combine(way, velocity, -way * dot(velocity, radial), radial)
    x, y, z = (xp.where(sine > 1e-9, own, kept) for own, kept in zip(across, ahead, strict=True))
    return combine(
        way * mu * e * sine / momentum, radial, way * momentum / radius, unit(xp, (x, y, z))
    )


def perigee_direction(
    mu: float, perigee: float, v_infinity: float, outgoing: Vector[float], normal: Vector[float]
) -> Vector[float]:
    """The unit vector to the perigee of the hyperbola that has this radius and plane."""
    # cos θ = -v₀² / (v₀² + v∞²), and the asymptote is turned back through θ
    ratio = v_infinity**2 * perigee / mu
    cosine, sine = -1 / (1 + ratio), math.sqrt(ratio * (2 + ratio)) / (1 + ratio)
    return combine(cosine, outgoing, -sine, cross(normal, outgoing))
