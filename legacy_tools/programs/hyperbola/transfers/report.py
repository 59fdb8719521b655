"""The record and the report of transfers."""

from __future__ import annotations

import numpy as np

from legacy_tools.core.numeric import Array
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.formats.fortran_layout import heading, quantity, word
from legacy_tools.formats.records import DEGREES, Record

from .grid import Rows

_NUMBERS = {
    "flight_days": ("time of flight", "days"),
    "transfer_angle_deg": ("transfer angle", "degrees"),
    "c3_km2_s2": ("orbital energy (C3)", "(km/sec)**2"),
    "rla_deg": ("right ascension (RLA)", "degrees"),
    "dla_deg": ("declination (DLA)", "degrees"),
    "v_infinity_km_s": ("departure v-infinity", "km/sec"),
    "arrival_v_infinity_km_s": ("arrival v-infinity", "km/sec"),
}
KEYS = ("depart_utc", "arrive_utc", *_NUMBERS, "error")


def _numbers(rows: Rows) -> tuple[Array, ...]:
    return (
        rows.flight_days,
        DEGREES * rows.transfer_angle_rad,
        rows.c3_km2_s2,
        DEGREES * rows.rla_rad,
        DEGREES * rows.dla_rad,
        np.sqrt(rows.c3_km2_s2),
        rows.arrival_v_infinity_km_s,
    )


def record(depart: Epoch[Array], rows: Rows) -> Record:
    """The columns of some pairs. `depart` has the departures of their whole grid."""
    dates = depart[rows.departure].isoformat().tolist(), rows.arrive.isoformat().tolist()
    errors = rows.error.tolist() if rows.error.any() else None
    return dict(zip(KEYS, (*dates, *_numbers(rows), errors), strict=True))


def report(name: str, depart: Epoch[Array], rows: Rows) -> str:
    """The report of the first pair, which goes to the body of that name."""
    lines = [
        heading("program hyperbola", "="),
        heading(f"transfer from the Earth to {name}"),
        word("departure (UTC)", depart[rows.departure.item(0)].isoformat()),
        word("arrival (UTC)", rows.arrive[0].isoformat()),
    ]
    for (label, unit), column in zip(_NUMBERS.values(), _numbers(rows), strict=True):
        lines.append(quantity(label, column.item(0), unit))
    return "".join(lines)
