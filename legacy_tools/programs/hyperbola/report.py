"""The report and the record of hyperbola."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from legacy_tools.core.lengths import FOOT_KM
from legacy_tools.core.numeric import FLOATS
from legacy_tools.core.orbits.state import components
from legacy_tools.core.vectors import norm
from legacy_tools.formats.fortran_layout import (
    ANGLE_TITLES,
    SHAPE_TITLES,
    d_row,
    element_rows,
    heading,
    quantity,
)
from legacy_tools.formats.records import (
    ASYMPTOTE,
    DEGREES,
    ELEMENTS,
    FLYBY,
    STATE,
    Columns,
    Record,
    nested,
    record_of,
)

from .passages import Passage

if TYPE_CHECKING:
    from legacy_tools.core.orbits.flybys import Flyby

BANNER = """
*********************************
*       program hyperbola       *
*                               *
*  conversion of an ECI state   *
*  vector to C3, RLA and DLA    *
*                               *
*         March 1, 2007         *
*********************************

please input the name of a data file"""

_TITLE = heading("program hyperbola", "=") + heading(
    "conversion of an ECI state vector to C3, RLA and DLA"
)
COLUMNS: Columns[Passage] = {
    **nested(STATE, lambda case: case.state),
    **nested(ASYMPTOTE, lambda case: case.asymptote),
    **nested(ELEMENTS, lambda case: case.elements),
    **nested(FLYBY, lambda case: case.flyby),
    "mu_km3_s2": lambda case: case.mu_km3_s2,
    "time_of_flight_s": lambda case: case.time_of_flight_s,
}


def report(case: Passage[float], english: bool = False, stated: Sequence[float] = ()) -> str:
    """The legacy report. `stated` is mu and the state as the file gives them, for the echo."""
    if not stated or case.time_of_flight_s is not None:
        unit_km = FOOT_KM if english else 1.0
        mu = stated[0] if stated else case.mu_km3_s2
        stated = (mu, *(value / unit_km for value in components(case.state)))
    short, length = ("ft", "feet") if english else ("km", "kilometers")
    shape, angles = element_rows(case.elements)
    parts = [
        _TITLE,
        quantity("gravitational constant", stated[0], f"{short}**3/sec**2"),
        f"\neci position vector and magnitude ({length})\n",
        _vector("r", *stated[1:4]),
        f"\neci velocity vector and magnitude ({length}/second)\n",
        _vector("v", *stated[4:]),
        heading("asymptote coordinates and energy"),
        quantity("right ascension (RLA)", DEGREES * case.asymptote.rla_rad, "degrees"),
        quantity("declination (DLA)", DEGREES * case.asymptote.dla_rad, "degrees"),
        quantity("orbital energy (C3)", case.asymptote.c3_km2_s2, "(km/sec)**2"),
        heading("classical orbital elements"),
        d_row(SHAPE_TITLES, shape, 10),
        d_row(ANGLE_TITLES, angles, 10),
    ]
    if case.time_of_flight_s is not None:
        parts.append(quantity("time of flight", case.time_of_flight_s, "seconds"))
    return "".join(parts)


def _vector(letter: str, x: float, y: float, z: float) -> str:
    return (
        quantity(f"{letter}eci-x", x)
        + quantity(f"{letter}eci-y", y)
        + quantity(f"{letter}eci-z", z)
        + quantity(f"{letter}-magnitude", norm(FLOATS, (x, y, z)))
    )


def flyby_report(v_infinity_km_s: float, flyby: Flyby[float]) -> str:
    """What `--extended` adds for a hyperbola."""
    geometry = (
        ("v-infinity", v_infinity_km_s, "km/sec"),
        ("periapsis radius", flyby.periapsis_km, "kilometers"),
        ("true anomaly at infinity", DEGREES * flyby.true_anomaly_infinity_rad, "degrees"),
        ("turn angle", DEGREES * flyby.turn_angle_rad, "degrees"),
        ("hyperbolic anomaly (H)", flyby.hyperbolic_anomaly_rad, "radians"),
        ("gudermannian (zeta)", flyby.gudermannian_rad, "radians"),
        ("mean anomaly (N)", flyby.mean_anomaly_rad, "radians"),
        ("time from periapsis", flyby.time_from_periapsis_s, "seconds"),
    )
    arrival = (
        ("incoming right ascension", DEGREES * flyby.incoming_ra_rad, "degrees"),
        ("incoming declination", DEGREES * flyby.incoming_dec_rad, "degrees"),
        ("b-magnitude", flyby.b_magnitude_km, "kilometers"),
        ("b dot t", flyby.b_dot_t_km, "kilometers"),
        ("b dot r", flyby.b_dot_r_km, "kilometers"),
    )
    return "".join(
        heading(title) + "".join(quantity(*line) for line in lines)
        for title, lines in (
            ("flyby geometry", geometry),
            ("incoming asymptote and b-plane", arrival),
        )
    )


def record(case: Passage) -> Record:
    """The keys of one case, or arrays of them for an array of cases."""
    return record_of(COLUMNS, case)
