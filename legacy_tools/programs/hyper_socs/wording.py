"""What reports, files and figures call a departure's body, its axes and its target."""

from __future__ import annotations

from typing import NamedTuple

from legacy_tools.core.constants import Constants
from legacy_tools.core.solar_system.bodies import EARTH, body_with
from legacy_tools.departure.problem import Departure


class TargetWords(NamedTuple):
    """The kind of orbit that a departure ends on, and what its RLA and DLA point to."""

    conic: str
    direction: str


def target_words(departure: Departure) -> TargetWords:
    """The words for a departure's target, by the sign of its C3."""
    c3_km2_s2 = departure.target.c3_km2_s2
    if c3_km2_s2 < 0:
        return TargetWords("ellipse", "apogee" if is_earth(departure.constants) else "apoapsis")
    return TargetWords("hyperbola" if c3_km2_s2 else "parabola", "asymptote")


def body_name(constants: Constants) -> str:
    """The name of the body that has this GM, or `body` if none is known to."""
    body = body_with(constants.mu_km3_s2)
    return body.name if body else "body"


def is_earth(constants: Constants) -> bool:
    """Whether the GM is the Earth's."""
    return body_with(constants.mu_km3_s2) is EARTH


def axes_name(constants: Constants) -> str:
    """What the inertial axes are called in a label."""
    return "ECI" if is_earth(constants) else f"{body_name(constants)}-centred"
