"""The direction of the thrust: as the optimiser's two controls, and as pitch and yaw."""

from __future__ import annotations

from legacy_tools.core.numeric import Namespace, Real
from legacy_tools.core.vectors import Vector


def thrust_direction(a: Real, b: Real) -> Vector[Real]:
    """The radial, tangential and normal parts of the unit thrust, from the two controls.

    The controls are stereographic coordinates about the tangential direction. Unlike pitch and
    yaw they never wrap, and their only singular direction is straight backwards.
    """
    size = 1 + a * a + b * b
    return 2 * a / size, (2 - size) / size, 2 * b / size


def controls_for(radial: Real, tangential: Real, normal: Real) -> tuple[Real, Real]:
    """The two controls that give a unit thrust: the inverse of `thrust_direction`."""
    return radial / (1 + tangential), normal / (1 + tangential)


def yawed(direction: Vector[Real], cosine: Real | float, sine: Real | float) -> Vector[Real]:
    """A direction with more yaw, by the angle that has this cosine and sine."""
    radial, tangential, normal = direction
    return radial, tangential * cosine - normal * sine, normal * cosine + tangential * sine


def pitch_and_yaw(xp: Namespace, direction: Vector[Real]) -> tuple[Real, Real]:
    """Pitch above the local horizontal, and yaw towards the angular momentum, in rad."""
    radial, tangential, normal = direction
    return xp.atan2(radial, xp.hypot(tangential, normal)), xp.atan2(normal, tangential)
