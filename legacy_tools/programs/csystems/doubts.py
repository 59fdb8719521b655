"""The warning for input that is absurd for the central body, as when metres are taken for km."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from legacy_tools.core.absurd_states import are_absurd
from legacy_tools.core.constants import Constants
from legacy_tools.core.earth.geodetic import Geodetic
from legacy_tools.core.numeric import FloatOrArray
from legacy_tools.core.orbits.elements import Elements
from legacy_tools.core.orbits.flight_path import FlightPath
from legacy_tools.core.orbits.state import State
from legacy_tools.core.plausibility import doubt_state

from .inputs import Coordinates, InputKind, InputValues


class Doubt(NamedTuple):
    """The rows that are in doubt, and a warning that is worded for the first of them."""

    rows: list[int]
    text: str


def absurd_values(
    kind: InputKind[object],
    values: InputValues,
    constants: Constants,
    mu_km3_s2: FloatOrArray | None = None,
) -> Doubt | None:
    """The doubt about a distance or a speed that nothing near the body has, if there is one.

    `mu_km3_s2` replaces that of the constants, and may differ from row to row.
    """
    if kind.coordinates is None:
        return None
    distance_km, speed_km_s, mu = np.broadcast_arrays(
        *_distance_and_speed(kind.coordinates(*values.numbers), constants),
        constants.mu_km3_s2 if mu_km3_s2 is None else mu_km3_s2,
    )
    # A distance of 0 or less is no doubt but an error, which the calculation refuses.
    is_possible = (distance_km > 0) & np.isfinite(distance_km)
    rows = np.flatnonzero(is_possible & are_absurd(distance_km, speed_km_s, mu))
    if not rows.size:
        return None
    text = doubt_state(distance_km.flat[rows[0]], speed_km_s.flat[rows[0]], mu.flat[rows[0]])
    return Doubt(rows.tolist(), text) if text else None


def _distance_and_speed(
    given: Coordinates, constants: Constants
) -> tuple[FloatOrArray, FloatOrArray]:
    """The distance from the centre in km, and the speed in km/s, or 0 where none is stated."""
    if isinstance(given, State):
        return _length(*given.position_km), _length(*given.velocity_km_s)
    if isinstance(given, FlightPath):
        return given.radius_km, given.speed_km_s
    if isinstance(given, Geodetic):
        return constants.radius_km + given.altitude_km, 0.0
    if isinstance(given, Elements):
        e_cos_anomaly = given.eccentricity * np.cos(given.true_anomaly_rad)
    else:
        longitude = given.true_longitude_rad
        e_cos_anomaly = given.f * np.cos(longitude) + given.g * np.sin(longitude)
    return given.semiparameter_km / (1 + e_cos_anomaly), 0.0


def _length(x: FloatOrArray, y: FloatOrArray, z: FloatOrArray) -> FloatOrArray:
    length: FloatOrArray = np.sqrt(x * x + y * y + z * z)
    return length
