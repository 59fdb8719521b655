"""Three-vectors as tuples of components, so that they hold floats, arrays or symbols."""

from __future__ import annotations

from typing import TypeAlias

from .numeric import Namespace, Real, constant, wrap

Vector: TypeAlias = tuple[Real, Real, Real]
"""The x, y and z components: `Vector[float]`, `Vector[Array]`, or `Vector[Real]` in a formula."""

Matrix: TypeAlias = tuple[Vector[Real], Vector[Real], Vector[Real]]
"""The three rows of a 3 × 3 matrix."""


def dot(a: Vector[Real], b: Vector[Real]) -> Real:
    """The scalar product a · b."""
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector[Real], b: Vector[Real]) -> Vector[Real]:
    """The vector product a × b."""
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def norm(xp: Namespace, a: Vector[Real]) -> Real:
    """The length of a vector, in the unit of its components."""
    return xp.sqrt(dot(a, a))


def scale(factor: Real | float, a: Vector[Real]) -> Vector[Real]:
    """The vector times a factor."""
    return a[0] * factor, a[1] * factor, a[2] * factor


def unit(xp: Namespace, a: Vector[Real]) -> Vector[Real]:
    """The unit vector along a."""
    return scale(1 / norm(xp, a), a)


def add(a: Vector[Real], b: Vector[Real]) -> Vector[Real]:
    """The sum a + b."""
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


def subtract(a: Vector[Real], b: Vector[Real]) -> Vector[Real]:
    """The difference a - b."""
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def combine(p: Real | float, a: Vector[Real], q: Real | float, b: Vector[Real]) -> Vector[Real]:
    """The linear combination p·a + q·b."""
    return a[0] * p + b[0] * q, a[1] * p + b[1] * q, a[2] * p + b[2] * q


def transform(matrix: Matrix[Real], a: Vector[Real]) -> Vector[Real]:
    """The product of a matrix and a vector."""
    return dot(matrix[0], a), dot(matrix[1], a), dot(matrix[2], a)


def direction(xp: Namespace, longitude_rad: Real, latitude_rad: Real) -> Vector[Real]:
    """The unit vector at a longitude (or right ascension) and latitude (or declination)."""
    across = xp.cos(latitude_rad)
    return across * xp.cos(longitude_rad), across * xp.sin(longitude_rad), xp.sin(latitude_rad)


def angles(xp: Namespace, a: Vector[Real]) -> tuple[Real, Real]:
    """A vector's longitude in [0, 2π) and latitude in [-π/2, π/2], in rad."""
    x, y, z = a
    return wrap(xp.atan2(y, x)), xp.atan2(z, xp.sqrt(x * x + y * y))


def east_and_north(
    xp: Namespace, longitude_rad: Real, latitude_rad: Real
) -> tuple[Vector[Real], Vector[Real]]:
    """The unit vectors that point east and north at a longitude and latitude."""
    east = (-xp.sin(longitude_rad), xp.cos(longitude_rad), constant(0.0, like=longitude_rad))
    return east, cross(direction(xp, longitude_rad, latitude_rad), east)


def angle_about(xp: Namespace, axis: Vector[Real], start: Vector[Real], end: Vector[Real]) -> Real:
    """The angle in rad from one vector to another, about an axis that is normal to the first."""
    return xp.atan2(dot(cross(start, end), axis) / norm(xp, axis), dot(start, end))


def orbit_axes(xp: Namespace, position: Vector[Real], velocity: Vector[Real]) -> Matrix[Real]:
    """The radial, tangential and normal unit vectors of a state."""
    radial = unit(xp, position)
    normal = unit(xp, cross(position, velocity))
    return radial, cross(normal, radial), normal
