"""The equations of motion, on floats, arrays or symbols."""

from __future__ import annotations

from collections.abc import Sequence

from legacy_tools.core.numeric import Namespace, Real
from legacy_tools.core.vectors import Vector, add, dot, scale


def inverse_radius(xp: Namespace, p: Real, f: Real, g: Real, longitude: Real) -> Real:
    """1 / r from modified equinoctial elements, in the inverse of p's unit."""
    return (1 + f * xp.cos(longitude) + g * xp.sin(longitude)) / p


def inverse_radius_slope(xp: Namespace, p: Real, f: Real, g: Real, longitude: Real) -> Real:
    """The derivative of 1 / r in the true longitude, which is above 0 on the way down."""
    return (g * xp.cos(longitude) - f * xp.sin(longitude)) / p


def inverse_perigee(xp: Namespace, p: Real, f: Real, g: Real) -> Real:
    """1 / perigee radius from modified equinoctial elements, in the inverse of p's unit."""
    return (1 + xp.hypot(f, g)) / p


def equinoctial_rates(
    xp: Namespace,
    elements: Sequence[Real],
    thrust: Vector[Real] | None,
    j2_radius_squared: Real | float,
) -> list[Real]:
    """The rates in time of p, f, g, h, k and L, in units where mu is 1.

    `thrust` is an acceleration in the radial-tangential-normal frame, or None in a coast.
    """
    p, f, g, h, k, longitude = elements
    cos, sin = xp.cos(longitude), xp.sin(longitude)
    w, s2, root = 1 + f * cos + g * sin, 1 + h * h + k * k, xp.sqrt(p)
    z = h * sin - k * cos
    inverse_r2 = (w / p) ** 2
    # hyper_socs manual, "for J2 effects only"
    strength = j2_radius_squared * (inverse_r2 / s2) ** 2
    shape = (1.5 * (12 * z * z - s2 * s2), -12 * z * (h * cos + k * sin), -6 * (2 - s2) * z)
    oblateness = scale(strength, shape)
    radial, tangential, normal = oblateness if thrust is None else add(thrust, oblateness)
    # Walker, Ireland and Owens (1985)
    up, along, across = root * radial, root * tangential / w, root * normal / w
    node_drift = z * across
    return [
        2 * p * along,
        up * sin + ((w + 1) * cos + f) * along - g * node_drift,
        -up * cos + ((w + 1) * sin + g) * along + f * node_drift,
        s2 * across * cos / 2,
        s2 * across * sin / 2,
        root * inverse_r2 + node_drift,
    ]


def gravity(
    xp: Namespace, mu: Real | float, j2_radius_squared: Real | float, position: Vector[Real]
) -> Vector[Real]:
    """The Cartesian acceleration of a point mass with J2, in the units of mu."""
    x, y, z = position
    r2 = dot(position, position)
    central, oblate = -mu / (r2 * xp.sqrt(r2)), 1.5 * j2_radius_squared / r2
    equatorial = central * (1 + oblate * (1 - 5 * z * z / r2))
    return equatorial * x, equatorial * y, (equatorial + 2 * central * oblate) * z
