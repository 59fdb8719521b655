"""The rows of a launch period or a window, and the table of them that is meant for reading."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from legacy_tools.formats.records import Record

_NUMBER_COLUMNS = (
    ("c3_km2_s2", "c3 (km/sec)**2", 4),
    ("rla_deg", "rla (deg)", 4),
    ("dla_deg", "dla (deg)", 4),
    ("final_mass_kg", "final mass (kg)", 4),
    ("propellant_mass_kg", "propellant (kg)", 4),
    ("thrust_duration_s", "duration (sec)", 4),
    ("delta_v_m_s", "delta-v (mps)", 3),
    ("ignition_raan_deg", "raan (deg)", 4),
    ("ignition_argper_deg", "argper (deg)", 4),
    ("ignition_true_anomaly_deg", "true anomaly (deg)", 4),
    ("opportunity", "opportunity", 0),
)
_OPTIONAL_NUMBER_COLUMNS = (
    ("launch_azimuth_deg", "azimuth (deg)", 4),
    ("park_arc_deg", "park arc (deg)", 4),
    ("elapsed_s", "elapsed (sec)", 1),
)
"""The key, the title and the decimals of the columns that only some options fill."""


class Row(NamedTuple):
    """One solve of a sweep. `target` counts the table's rows, and `passed` has its own cells."""

    target: int
    passed: dict[str, str]
    values: Record
    error: str | None

    def number(self, key: str) -> float:
        """A value in the unit of its key, or NaN if the row has none."""
        value = self.values.get(key)
        return value if isinstance(value, int | float) else math.nan

    @property
    def liftoff_utc(self) -> str:
        """The time of lift-off in ISO 8601, to the second, or nothing if the row has none."""
        return str(self.values.get("liftoff_utc") or "").partition(".")[0]


def sweep_table(rows: Sequence[Row], passed_titles: Sequence[str]) -> str:
    """The rows in aligned columns, with their own cells first. An error follows the last number."""
    columns = [
        [title, *(" ".join(row.passed[name].split()) for row in rows)]
        for title, name in zip(passed_titles, rows[0].passed, strict=True)
    ]
    if any(row.liftoff_utc for row in rows):
        columns.append(["lift-off (UTC)", *(row.liftoff_utc for row in rows)])
    filled = [each for each in _OPTIONAL_NUMBER_COLUMNS if any(each[0] in r.values for r in rows)]
    for key, title, decimals in (*_NUMBER_COLUMNS, *filled):
        columns.append([title, *(_cell(row.number(key), decimals) for row in rows)])
    widths = [max(map(len, column)) for column in columns]
    lines = ["  ".join(map(str.rjust, cells, widths)) for cells in zip(*columns, strict=True)]
    errors = ["", *(row.error or "" for row in rows)]
    return "".join(
        f"{line.rstrip()}  {error}".rstrip() + "\n"
        for line, error in zip(lines, errors, strict=True)
    )


def _cell(value: float, decimals: int) -> str:
    return "" if math.isnan(value) else f"{value:.{decimals}f}"
