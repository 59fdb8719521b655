"""Results as flat records, under the names that JSON and CSV output have.

A section maps each key to its getter. An undefined value is None, NaN or infinite here; the
writers turn those into null or an empty cell.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from operator import attrgetter
from typing import Any

Record = dict[str, Any]
Section = dict[str, Callable[[Any], Any]]

DEGREES = 180 / math.pi


def section(*attributes: str, **renamed: str) -> Section:
    """Keys for attributes. One in rad gives degrees, unless its key says otherwise."""
    keys = {re.sub("_rad$", "_deg", name): name for name in attributes} | renamed
    return {key: _getter(name, key) for key, name in keys.items()}


def _getter(attribute: str, key: str) -> Callable[[Any], Any]:
    get = attrgetter(attribute)
    factor = DEGREES if key.endswith("_deg") else 1000 if key.endswith("_m_s") else None
    if factor is None:
        return get
    return lambda source: None if (value := get(source)) is None else value * factor


def fields(keys: Section, source: object, prefix: str = "") -> Record:
    """A section's values. With no source they are all None, which also lists the keys."""
    return {prefix + key: None if source is None else get(source) for key, get in keys.items()}


STATE = section("rx_km", "ry_km", "rz_km", "vx_km_s", "vy_km_s", "vz_km_s")
ELEMENTS = section(
    *("sma_km", "eccentricity", "inclination_rad", "argper_rad", "raan_rad"),
    *("true_anomaly_rad", "arglat_rad"),
)
ASYMPTOTE = section("c3_km2_s2", "rla_rad", "dla_rad", "v_infinity_km_s")
FLYBY = section(
    *("periapsis_km", "true_anomaly_infinity_rad", "turn_angle_rad"),
    *("incoming_ra_rad", "incoming_dec_rad", "b_magnitude_km", "b_dot_t_km", "b_dot_r_km"),
    "time_from_periapsis_s",
    hyperbolic_anomaly_rad="hyperbolic_anomaly_rad",
    gudermannian_rad="gudermannian_rad",
    mean_anomaly_rad="mean_anomaly_rad",
)


def free_names(names: list[str], taken: list[str]) -> list[str]:
    """Names for passed-through columns. One that is taken gets `input_` before it."""
    used, free = set(taken), []
    for name in names:
        while name in used:
            name = "input_" + name
        used.add(name)
        free.append(name)
    return free
