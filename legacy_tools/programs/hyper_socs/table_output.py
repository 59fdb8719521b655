"""The results of a table of solves: their columns in CSV and JSON, and a table to read."""

from __future__ import annotations

import datetime
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from legacy_tools.cli.output import added_key
from legacy_tools.core.errors import note
from legacy_tools.formats.records import Record, free_names

from .input_file import INITIAL_MASS
from .overrides import LIFTOFF
from .records import FINITE_BURN, IMPULSE, WINDOW_KEY, result_keys
from .request import Request
from .rows import Row, brief

if TYPE_CHECKING:
    from .targets import Table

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
    ("arrival_v_infinity_km_s", "arrival v-inf (km/sec)", 4),
    (WINDOW_KEY, "window", 0),
)
"""The key, the title and the decimals of the columns that only some options fill."""

_TIME_COLUMNS = {"liftoff_utc": "lift-off (UTC)", "ignition_utc": "ignition (UTC)"}

_LARGE_JUMP_H = 1.0


class ResultRow(NamedTuple):
    """A row of a table with its values by key, or with its inputs and the reason why it failed."""

    row: Row
    values: Record
    error: str | None

    def number(self, key: str) -> float:
        """A value in the unit of its key, or NaN if the row has none."""
        value = self.values.get(key)
        return value if isinstance(value, int | float) else math.nan

    def utc(self, key: str) -> str:
        """A time in ISO 8601, to the second, or nothing if the row has none."""
        return str(self.values.get(key) or "").partition(".")[0]

    @property
    def liftoff_hour(self) -> float:
        """The UTC hour of the day at lift-off, or NaN."""
        clock = self.utc("liftoff_utc")[11:].split(":")
        return sum(int(part) / 60**n for n, part in enumerate(clock)) if clock[0] else math.nan


class Layout:
    """The columns of the output. A table has its own, the usual results, `error`, and the others.

    A table's column gives way to a result of the same name, and gets `input_` before it. But the
    results of a launch and of several burns give way to it, and get `output_` before them. A column
    that sets the vehicle is itself the result of its name.
    """

    def __init__(self, request: Request, table: Table | None, varied: Sequence[str]) -> None:
        passed_names, applied = (table.passed_names, table.applied) if table else ([], [])
        keys = result_keys(request)
        usual = [*(IMPULSE if request.impulsive else FINITE_BURN), "error"]
        others = [key for key in dict.fromkeys([*keys, *varied]) if key not in usual]
        self._merged = [
            key for key in applied if key in keys and key not in usual and key in passed_names
        ]
        later = [key for key in keys[keys.index(INITIAL_MASS.key) :] if key not in self._merged]
        self.passed = free_names(list(passed_names), ["file", *usual, *later])
        self._titles = {key: key for key in usual}
        self._titles |= {k: added_key(k, self.passed) for k in others if k not in self._merged}
        self.columns = [*self.passed, *self._titles.values()] if request.is_table else keys

    def record(self, result: ResultRow) -> Record:
        """A table's row under the columns' names."""
        values = {**result.values, "error": result.error}
        record: Record = dict(zip(self.passed, result.row.passed.values(), strict=True))
        record |= {key: values[key] for key in self._merged if not math.isnan(result.number(key))}
        return record | {title: values.get(key) for key, title in self._titles.items()}


def readable_table(results: Sequence[ResultRow], passed_titles: Sequence[str]) -> str:
    """The rows in aligned columns, with their own cells first. An error follows the last number."""
    first = results[0].row
    columns = [
        [title, *(" ".join(each.row.passed[name].split()) for each in results)]
        for title, name in zip(passed_titles, first.passed, strict=True)
    ]
    shown = {*first.passed, LIFTOFF, *(key for key, _, _ in _NUMBER_COLUMNS)}
    for key in first.varied:
        if key not in shown:
            columns.append([key, *(brief(each.row.varied.get(key)) for each in results)])
    for key, title in _TIME_COLUMNS.items():
        if any(each.utc(key) for each in results):
            columns.append([title, *(each.utc(key) for each in results)])
    filled = [c for c in _OPTIONAL_NUMBER_COLUMNS if any(c[0] in each.values for each in results)]
    for key, title, decimals in (*_NUMBER_COLUMNS, *filled):
        columns.append([title, *(_cell(each.number(key), decimals) for each in results)])
    widths = [max(map(len, column)) for column in columns]
    lines = ["  ".join(map(str.rjust, cells, widths)) for cells in zip(*columns, strict=True)]
    errors = ["", *(each.error or "" for each in results)]
    return "".join(
        f"{line.rstrip()}  {error}".rstrip() + "\n"
        for line, error in zip(lines, errors, strict=True)
    )


def _cell(value: float, decimals: int) -> str:
    return "" if math.isnan(value) else f"{value:.{decimals}f}"


def note_jumps_of_liftoff(results: Sequence[ResultRow], request: Request) -> None:
    """Say where a launch period changes its opportunity, and with that its time of day."""
    if request.opportunity or request.has_azimuth_windows:
        return
    days = [each for each in results if _found_its_liftoff(each)]
    jumps = []
    for before, day in pairwise(days):
        hours = abs((day.liftoff_hour - before.liftoff_hour + 12) % 24 - 12)
        is_later = day.utc("liftoff_utc")[:10] > before.utc("liftoff_utc")[:10]
        is_other = day.number("opportunity") != before.number("opportunity")
        if is_later and is_other and hours > _LARGE_JUMP_H:
            jumps.append(f"by {hours:.1f} h on {day.utc('liftoff_utc')[:10]}")
    if jumps:
        more = f", and {len(jumps) - 1} more times" if len(jumps) > 1 else ""
        note(
            f"the better opportunity changes, so the lift-off jumps {jumps[0]}{more}; "
            "--opportunity 1 or 2 keeps to one"
        )


def _found_its_liftoff(result: ResultRow) -> bool:
    """Whether a row was solved for a day, as the centre of a window is, and not for an instant."""
    row = result.row
    is_for_a_day = isinstance(row.overrides.get(LIFTOFF), datetime.date) or row.outcome is not None
    return is_for_a_day and not result.error
