"""What hyper-socs writes of a burn: the solution CSV, hyper_socs.dat and the ephemeris."""

from __future__ import annotations

import math

import numpy as np

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import Real
from legacy_tools.departure.solution import FiniteBurn
from legacy_tools.formats.csv_text import row
from legacy_tools.formats.oem import Segment
from legacy_tools.formats.records import DEGREES
from legacy_tools.optimal_control.path import subdivided

from .history import history
from .input_record import MOST_ROWS, Rows

_COAST_STEP = 0.02
"""An ephemeris step in the coast, as a fraction of the time to cross the present radius."""


def solution_csv(burn: FiniteBurn, rows: Rows) -> str:
    """The burn's history, from ignition to burnout."""
    columns = history(burn, _row_times(burn, rows))
    table = np.transpose(list(columns.values()))
    return row(columns) + "".join(row(values.tolist()) for values in table)


def _row_times(burn: FiniteBurn, rows: Rows) -> Real:
    duration_s = burn.thrust_duration_s
    if rows.points:
        return np.linspace(0, duration_s, rows.points)
    if not rows.step_s:
        return burn.mesh_times_s
    if duration_s > MOST_ROWS * rows.step_s:
        raise InputError(
            f"a time step of {rows.step_s:g} s would give the solution file over {MOST_ROWS} "
            f"rows, as the burn lasts {duration_s:.0f} s"
        )
    steps = max(math.ceil(duration_s / rows.step_s - 1e-6), 1)
    return np.append(rows.step_s * np.arange(steps), duration_s)


def hyper_socs_dat(burn: FiniteBurn) -> str:
    """Fourteen numbers, a line each, between comments that MATLAB's `load` skips."""
    groups = {
        "park orbit at ignition: ECI position (km)": burn.ignition.position_km,
        "park orbit at ignition: ECI velocity (km/s)": burn.ignition.velocity_km_s,
        "hyperbola at the end of the coast: ECI position (km)": burn.final.position_km,
        "hyperbola at the end of the coast: ECI velocity (km/s)": burn.final.velocity_km_s,
        "right ascension of the outgoing asymptote (deg)": [DEGREES * burn.asymptote.rla_rad],
        "declination of the outgoing asymptote (deg)": [DEGREES * burn.asymptote.dla_rad],
    }
    return "% hyper_socs.dat, format 1\n" + "".join(
        f"% {title}\n" + "".join(row([value]) for value in values)
        for title, values in groups.items()
    )


def ephemeris(burn: FiniteBurn) -> list[Segment]:
    """The burn and the coast apart, since nothing may interpolate across the burnout."""
    crossing_s = math.hypot(*burn.burnout.position_km) / math.hypot(*burn.burnout.velocity_km_s)
    growth = math.log1p(burn.departure.coast_s / crossing_s)
    coast_s = crossing_s * np.expm1(np.linspace(0, growth, 16 + int(growth / _COAST_STEP)))
    coast_s[-1] = burn.departure.coast_s
    segments = []
    for comment, times_s in (
        ("finite burn", subdivided(np.array(burn.mesh_times_s), 4)),
        ("final coast", burn.thrust_duration_s + coast_s),
    ):
        stamped_s = np.unique(np.floor(times_s * 1e6)) / 1e6  # as the message can state them
        if len(stamped_s) > 1:
            segments.append(Segment(comment, stamped_s.tolist(), burn.sample(stamped_s).state))
    return segments
