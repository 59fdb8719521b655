"""The equations of motion, on floats, arrays or symbols. They know nothing of the schemes."""

from __future__ import annotations

from collections.abc import Sequence

from legacy_tools.core.numeric import Namespace, Real
from legacy_tools.core.vectors import Vector, add, dot, scale


def thrust_direction(a: Real, b: Real) -> Vector:
    """The radial, tangential and normal parts of the unit thrust, from the two controls.

    The controls are stereographic coordinates about the tangential direction. Unlike pitch and
    yaw they never wrap, and their only singular direction is straight backwards.
    """
    size = 1 + a * a + b * b
    return 2 * a / size, (2 - size) / size, 2 * b / size


def controls_for(radial: Real, tangential: Real, normal: Real) -> tuple[Real, Real]:
    """The inverse of `thrust_direction`."""
    return radial / (1 + tangential), normal / (1 + tangential)


def pitch_and_yaw(xp: Namespace, direction: Vector) -> tuple[Real, Real]:
    """Pitch above the local horizontal, and yaw towards the angular momentum, in rad."""
    radial, tangential, normal = direction
    return xp.atan2(radial, xp.hypot(tangential, normal)), xp.atan2(normal, tangential)


def inverse_radius(xp: Namespace, elements: Sequence[Real]) -> Real:
    p, f, g, _, _, longitude = elements
    return (1 + f * xp.cos(longitude) + g * xp.sin(longitude)) / p


def equinoctial_rates(
    xp: Namespace, elements: Sequence[Real], thrust: Vector, j2_radius_squared: Real
) -> list[Real]:
    """The rates of p, f, g, h, k and L, in units where mu is 1.

    `thrust` is an acceleration in the radial-tangential-normal frame.
    """
    p, f, g, h, k, longitude = elements
    cos, sin = xp.cos(longitude), xp.sin(longitude)
    w, s2, root = 1 + f * cos + g * sin, 1 + h * h + k * k, xp.sqrt(p)
    z = h * sin - k * cos
    # hyper_socs manual, "for J2 effects only"
    pull = j2_radius_squared * (w / p) ** 4 / (s2 * s2)
    oblateness = (1.5 * (12 * z * z - s2 * s2), -12 * z * (h * cos + k * sin), -6 * (2 - s2) * z)
    radial, tangential, normal = add(thrust, scale(pull, oblateness))
    # Walker, Ireland and Owens (1985)
    along, across = root * tangential / w, root * normal / w
    return [
        2 * p * along,
        root * radial * sin + ((w + 1) * cos + f) * along - z * g * across,
        -root * radial * cos + ((w + 1) * sin + g) * along + z * f * across,
        s2 * across * cos / 2,
        s2 * across * sin / 2,
        root * (w / p) ** 2 + z * across,
    ]


def gravity(xp: Namespace, mu: Real, j2_radius_squared: Real, position: Vector) -> Vector:
    """The Cartesian acceleration of a point mass with J2."""
    x, y, z = position
    r2 = dot(position, position)
    central, oblate = -mu / (r2 * xp.sqrt(r2)), 1.5 * j2_radius_squared / r2
    across = central * (1 + oblate * (1 - 5 * z * z / r2))
    return across * x, across * y, (across + 2 * central * oblate) * z
