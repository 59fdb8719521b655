"""The calculations of csystems. To add one, declare it in a module here and list it below."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import earth_fixed, frames, orbits, times, tles

if TYPE_CHECKING:
    from ..calculation import AnyCalculation

CALCULATIONS: tuple[AnyCalculation, ...] = (
    times.JULIAN_DATE,
    times.CALENDAR_DATE,
    times.GAST,
    times.UTC_TT,
    times.UTC_TDB,
    times.TDB_UTC,
    earth_fixed.GEODETIC_ECI,
    earth_fixed.ECI_ECF,
    orbits.ECI_ELEMENTS,
    orbits.ELEMENTS_ECI,
    earth_fixed.FPC_ECI,
    earth_fixed.ECI_FPC,
    orbits.ELEMENTS_MEE,
    orbits.MEE_ELEMENTS,
    orbits.MEAN_ELEMENTS,
    tles.TLE,
    orbits.DEMOSVOE,
    frames.ECF_ECI,
    frames.ECI_ECI,
    frames.TLE_ECI,
    earth_fixed.GROUND_TRACK,
)
"""Every calculation, in the order of the menus and of `--help`."""

DEFAULTS: tuple[AnyCalculation, ...] = (
    earth_fixed.GEODETIC_ECI,
    orbits.ECI_ELEMENTS,
    orbits.ELEMENTS_ECI,
    earth_fixed.FPC_ECI,
    orbits.MEE_ELEMENTS,
)
"""What runs on an annotated file of each kind when no calculation is named."""

TABLE_DEFAULTS: tuple[AnyCalculation, ...] = (
    orbits.ECI_ELEMENTS,
    frames.TLE_ECI,
    orbits.ELEMENTS_ECI,
    orbits.MEE_ELEMENTS,
    earth_fixed.FPC_ECI,
    earth_fixed.GEODETIC_ECI,
)
"""When no calculation is named, the first of these whose columns a source has runs on it."""
