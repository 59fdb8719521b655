"""Gravity in Cartesian form, on floats, arrays or symbols. Any consistent units serve."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from .numeric import Namespace, Real
from .vectors import Vector, add, dot, scale, subtract

Pole: TypeAlias = tuple[Real | float, Real | float, Real | float]
"""The unit vector along a body's axis."""


def point_mass_acceleration(
    xp: Namespace, mu: Real | float, position: Vector[Real]
) -> Vector[Real]:
    """The pull of a point mass at the origin."""
    radius_squared = dot(position, position)
    return scale(-mu / (radius_squared * xp.sqrt(radius_squared)), position)


def third_body_acceleration(
    xp: Namespace, mu: Real | float, position: Vector[Real], body: Vector[Real]
) -> Vector[Real]:
    """The pull of a point mass at `body`, less its pull on the central body at the origin."""
    direct = point_mass_acceleration(xp, mu, subtract(position, body))
    return add(direct, point_mass_acceleration(xp, mu, body))


def zonal_acceleration(
    xp: Namespace,
    mu: Real | float,
    strengths: Sequence[Real | float],
    position: Vector[Real],
    pole: Pole[Real] = (0.0, 0.0, 1.0),
) -> Vector[Real]:
    """What the zonal harmonics add to the pull of a point mass at the origin.

    `strengths` are J2 R², J3 R³ and so on, for the equatorial radius R.
    """
    x, y, z = position
    inverse_radius = 1 / xp.sqrt(dot(position, position))
    sine = (x * pole[0] + y * pole[1] + z * pole[2]) * inverse_radius  # of the latitude
    # Degree n adds μ Jn Rⁿ / rⁿ⁺² (P'ₙ₊₁ r / |r| - P'ₙ pole), with Legendre's polynomials P.
    earlier_slope, slope = 0 * sine + 1, 3 * sine
    size = mu * inverse_radius**3
    outwards = northwards = 0 * sine
    for degree, strength in enumerate(strengths, 2):
        next_slope = ((2 * degree + 1) * sine * slope - (degree + 1) * earlier_slope) / degree
        size = size * inverse_radius
        outwards = outwards + strength * size * next_slope
        northwards = northwards - strength * size * slope
        earlier_slope, slope = slope, next_slope
    along_pole = northwards * pole[0], northwards * pole[1], northwards * pole[2]
    return add(scale(outwards * inverse_radius, position), along_pole)


def zonal_strengths(harmonics: Sequence[float], radius: float) -> tuple[float, ...]:
    """J2 R², J3 R³ and so on, from J2, J3 and so on and the equatorial radius R."""
    return tuple(harmonic * radius**degree for degree, harmonic in enumerate(harmonics, 2))
