"""The pieces that the Fortran programs' reports are made of."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache

from legacy_tools.core.orbits.elements import Elements
from legacy_tools.core.orbits.state import State

from .fortran import d_format, list_directed
from .records import DEGREES

SHAPE_TITLES = ("sma (km)", "eccentricity", "inclination (deg)", "argper (deg)")
ANGLE_TITLES = ("raan (deg)", "true anomaly (deg)", "arglat (deg)", "period (min)")
POSITION_TITLES = ("rx (km)", "ry (km)", "rz (km)", "rmag (km)")
VELOCITY_TITLES = ("vx (kps)", "vy (kps)", "vz (kps)", "vmag (kps)")


def heading(title: str, rule: str = "-") -> str:
    """An underlined title, after a blank line."""
    return f"\n{title}\n{rule * len(title)}\n"


def boxed(title: str) -> str:
    """A heading that is ruled above and below."""
    return f"\n{'-' * len(title)}{heading(title)}"


def quantity(label: str, value: float, unit: str = "", width: int = 24) -> str:
    """A labelled, list-directed value, after a blank line."""
    return f"\n{label:<{width}}{list_directed(value)} {unit}".rstrip() + "\n"


def word(label: str, value: object) -> str:
    """A line whose value is no measured number."""
    return f"\n{label:26}{value}\n"


@cache
def _titles(titles: tuple[str, ...], width: int) -> str:
    return "".join(title.center(width + 4) for title in titles).rstrip()


def d_row(titles: tuple[str, ...], values: Sequence[float], digits: int) -> str:
    """Values in D format under their titles, after a blank line."""
    row = "    ".join([d_format(value, digits) for value in values])
    return f"\n{_titles(titles[: len(values)], digits + 6)}\n  {row}\n"


def element_rows(elements: Elements) -> tuple[list[float], list[float]]:
    """The values under `SHAPE_TITLES` and `ANGLE_TITLES`, less the period."""
    inclination_deg, argper_deg = DEGREES * elements.inclination_rad, DEGREES * elements.argper_rad
    shape = (elements.sma_km, elements.eccentricity, inclination_deg, argper_deg)
    angles_rad = (elements.raan_rad, elements.true_anomaly_rad, elements.arglat_rad)
    return [float(value) for value in shape], [DEGREES * float(angle) for angle in angles_rad]


def orbit_block(elements: Elements, state: State, period_min: float, digits: int) -> str:
    """The four rows of elements, position and velocity."""
    shape, angles = element_rows(elements)
    position = [float(component) for component in state.position_km]
    velocity = [float(component) for component in state.velocity_km_s]
    return (
        d_row(SHAPE_TITLES, shape, digits)
        + d_row(ANGLE_TITLES, [*angles, period_min], digits)
        + d_row(POSITION_TITLES, [*position, math.hypot(*position)], digits)
        + d_row(VELOCITY_TITLES, [*velocity, math.hypot(*velocity)], digits)
    )
