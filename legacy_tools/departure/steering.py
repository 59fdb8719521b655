"""The direction of the thrust: as the optimiser's two controls, and as pitch and yaw."""

from __future__ import annotations

from legacy_tools.core.numeric import Namespace, Real
from legacy_tools.core.vectors import Vector


def thrust_direction(a: Real, b: Real, sense: Real | float = 1) -> Vector[Real]:
    """The radial, tangential and normal parts of the unit thrust, from the two controls.

    The controls are stereographic coordinates about the tangential direction. Unlike pitch and
    yaw they never wrap, and their only singular direction is straight backwards. With a `sense`
    of -1, forwards and backwards change places.
    """
    size = 1 + a * a + b * b
    return 2 * a / size, (2 - size) / size * sense, 2 * b / size


def controls_for(
    radial: Real, tangential: Real, normal: Real, sense: float = 1
) -> tuple[Real, Real]:
    """The two controls that give a unit thrust: the inverse of `thrust_direction`."""
    return radial / (1 + sense * tangential), normal / (1 + sense * tangential)


def pitch_and_yaw(xp: Namespace, direction: Vector[Real]) -> tuple[Real, Real]:
    """Pitch above the local horizontal, and yaw towards the angular momentum, in rad."""
    radial, tangential, normal = direction
    return xp.atan2(radial, xp.hypot(tangential, normal)), xp.atan2(normal, tangential)
