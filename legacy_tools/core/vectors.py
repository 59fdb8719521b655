"""Three-vectors as tuples of components, so that they hold floats, arrays or symbols."""

from __future__ import annotations

from typing import TypeAlias

from .numeric import Namespace, Real, wrap

Vector: TypeAlias = tuple[Real, Real, Real]


def dot(a: Vector, b: Vector) -> Real:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def norm(xp: Namespace, a: Vector) -> Real:
    return xp.sqrt(dot(a, a))


def scale(factor: Real, a: Vector) -> Vector:
    return factor * a[0], factor * a[1], factor * a[2]


def unit(xp: Namespace, a: Vector) -> Vector:
    return scale(1 / norm(xp, a), a)


def add(a: Vector, b: Vector) -> Vector:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


def subtract(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def combine(p: Real, a: Vector, q: Real, b: Vector) -> Vector:
    """p·a + q·b."""
    return p * a[0] + q * b[0], p * a[1] + q * b[1], p * a[2] + q * b[2]


def direction(xp: Namespace, longitude_rad: Real, latitude_rad: Real) -> Vector:
    """The unit vector at a longitude (or right ascension) and latitude (or declination)."""
    across = xp.cos(latitude_rad)
    return across * xp.cos(longitude_rad), across * xp.sin(longitude_rad), xp.sin(latitude_rad)


def angles(xp: Namespace, a: Vector) -> tuple[Real, Real]:
    """A vector's longitude in [0, 2π) and latitude in [-π/2, π/2]."""
    return wrap(xp.atan2(a[1], a[0])), xp.atan2(a[2], xp.sqrt(a[0] * a[0] + a[1] * a[1]))


def east_and_north(xp: Namespace, longitude_rad: Real, latitude_rad: Real) -> tuple[Vector, Vector]:
    """The two unit vectors across `direction`."""
    east = (-xp.sin(longitude_rad), xp.cos(longitude_rad), 0.0)
    return east, cross(direction(xp, longitude_rad, latitude_rad), east)


def orbit_axes(xp: Namespace, position: Vector, velocity: Vector) -> tuple[Vector, Vector, Vector]:
    """The radial, tangential and normal unit vectors."""
    radial, normal = unit(xp, position), unit(xp, cross(position, velocity))
    return radial, cross(normal, radial), normal
