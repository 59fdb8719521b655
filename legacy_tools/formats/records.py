"""Results as flat records, under the keys that JSON and CSV output have.

A result is laid out by its `Columns`, which name each key and say where its value comes from.
The keys are thus known before any result is, as the header of a CSV file needs.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeAlias, TypeVar

from legacy_tools.core.numeric import Array

if TYPE_CHECKING:
    from legacy_tools.core.orbits.asymptotes import Asymptote
    from legacy_tools.core.orbits.elements import Elements
    from legacy_tools.core.orbits.flybys import Flyby
    from legacy_tools.core.orbits.state import State

Result = TypeVar("Result")
Part = TypeVar("Part")

Value: TypeAlias = "float | str | Array | Sequence[str | None] | None"
"""One number or text, or a column of them with an entry per row of a table.

An undefined value is None, NaN or infinite. The writers turn those into null or an empty cell.
"""

Record: TypeAlias = dict[str, Value]

Columns: TypeAlias = dict[str, Callable[[Result], Value]]
"""The keys of a result in order, each with the function that gives its value."""

DEGREES = 180 / math.pi
"""Degrees per radian."""

LATER_KEYS = ("mean_anomaly_deg", "mean_mean_anomaly_deg")
"""Keys that follow all others but `warnings`, so that scripts find those at their usual places."""


def record_of(columns: Columns[Result], result: Result | None, prefix: str = "") -> Record:
    """The values of a result by key. Where there is no result, every value is None."""
    if result is None:
        return {prefix + key: None for key in columns}
    return {prefix + key: value_of(result) for key, value_of in columns.items()}


def nested(
    columns: Columns[Part], part_of: Callable[[Result], Part | None], prefix: str = ""
) -> Columns[Result]:
    """The columns of one part of a result, such as its state. A missing part gives None."""

    def through_part(value_of: Callable[[Part], Value]) -> Callable[[Result], Value]:
        def value_of_result(result: Result) -> Value:
            part = part_of(result)
            return None if part is None else value_of(part)

        return value_of_result

    return {prefix + key: through_part(value_of) for key, value_of in columns.items()}


STATE: Columns[State] = {
    "rx_km": lambda state: state.rx_km,
    "ry_km": lambda state: state.ry_km,
    "rz_km": lambda state: state.rz_km,
    "vx_km_s": lambda state: state.vx_km_s,
    "vy_km_s": lambda state: state.vy_km_s,
    "vz_km_s": lambda state: state.vz_km_s,
}
ELEMENTS: Columns[Elements] = {
    "sma_km": lambda elements: elements.sma_km,
    "eccentricity": lambda elements: elements.eccentricity,
    "inclination_deg": lambda elements: DEGREES * elements.inclination_rad,
    "argper_deg": lambda elements: DEGREES * elements.argper_rad,
    "raan_deg": lambda elements: DEGREES * elements.raan_rad,
    "true_anomaly_deg": lambda elements: DEGREES * elements.true_anomaly_rad,
    "arglat_deg": lambda elements: DEGREES * elements.arglat_rad,
}
ASYMPTOTE: Columns[Asymptote] = {
    "c3_km2_s2": lambda asymptote: asymptote.c3_km2_s2,
    "rla_deg": lambda asymptote: DEGREES * asymptote.rla_rad,
    "dla_deg": lambda asymptote: DEGREES * asymptote.dla_rad,
    "v_infinity_km_s": lambda asymptote: asymptote.v_infinity_km_s,
}
FLYBY: Columns[Flyby] = {
    "periapsis_km": lambda flyby: flyby.periapsis_km,
    "true_anomaly_infinity_deg": lambda flyby: DEGREES * flyby.true_anomaly_infinity_rad,
    "turn_angle_deg": lambda flyby: DEGREES * flyby.turn_angle_rad,
    "incoming_ra_deg": lambda flyby: DEGREES * flyby.incoming_ra_rad,
    "incoming_dec_deg": lambda flyby: DEGREES * flyby.incoming_dec_rad,
    "b_magnitude_km": lambda flyby: flyby.b_magnitude_km,
    "b_dot_t_km": lambda flyby: flyby.b_dot_t_km,
    "b_dot_r_km": lambda flyby: flyby.b_dot_r_km,
    "time_from_periapsis_s": lambda flyby: flyby.time_from_periapsis_s,
    "hyperbolic_anomaly_rad": lambda flyby: flyby.hyperbolic_anomaly_rad,
    "gudermannian_rad": lambda flyby: flyby.gudermannian_rad,
    "mean_anomaly_rad": lambda flyby: flyby.mean_anomaly_rad,
}


def free_names(names: list[str], taken: list[str]) -> list[str]:
    """Names for passed-through columns. One that is taken gets `input_` before it."""
    used, free = set(taken), []
    latest: dict[str, str] = {}  # spares a title that is repeated often the names already tried
    for title in names:
        name = latest.get(title, title)
        while name in used:
            name = "input_" + name
        latest[title] = name
        used.add(name)
        free.append(name)
    return free
