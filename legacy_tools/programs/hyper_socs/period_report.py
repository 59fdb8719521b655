"""A launch period's records as a table to read."""

from __future__ import annotations

import math
from collections.abc import Sequence

from legacy_tools.formats.records import Record

_COLUMNS = (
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


def period_table(passed: Sequence[str], rows: Sequence[Record]) -> str:
    """`passed` names the table's own columns. A row's error follows its last number."""
    columns = [[name, *(" ".join(row[name].split()) for row in rows)] for name in passed]
    for key, title, decimals in _COLUMNS:
        columns.append([title, *(_number(row[key], decimals) for row in rows)])
    widths = [max(map(len, column)) for column in columns]
    lines = ["  ".join(map(str.rjust, cells, widths)) for cells in zip(*columns, strict=True)]
    errors = ["", *(row["error"] or "" for row in rows)]
    return "".join(
        f"{line.rstrip()}  {error}".rstrip() + "\n"
        for line, error in zip(lines, errors, strict=True)
    )


def _number(value: float | None, decimals: int) -> str:
    return "" if value is None or math.isnan(value) else f"{value:.{decimals}f}"
