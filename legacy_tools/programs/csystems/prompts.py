"""The original's prompts for user input, by the field that each asks for."""

from __future__ import annotations

from legacy_tools.formats import common_fields as common
from legacy_tools.formats.fields import Field
from legacy_tools.formats.text_fields import TextField

from . import input_files as own

DATE = "please input the calendar date\n(1 <= month <= 12, 1 <= day <= 31, year = all digits!)"
JULIAN_DATE = "please input the UTC Julian date"

_CLOCK_RANGE = "(0 <= hours <= 24, 0 <= minutes <= 60, 0 <= seconds <= 60)"
TIME = {
    "utc": f"please input the Universal Coordinated Time (UTC)\n{_CLOCK_RANGE}",
    "tdb": f"please input the Barycentric Dynamical Time (TDB)\n{_CLOCK_RANGE}",
}

_ASKED_FOR = {
    common.LATITUDE: "the geodetic latitude (degrees)\n(-90 <= latitude <= +90)",
    common.EAST_LONGITUDE: "the east longitude (degrees)\n(0 <= east longitude <= 360)",
    own.ALTITUDE: "the geodetic altitude (kilometers)\n(altitude > 0)",
    common.POSITION[0]: "the position vector x-component (kilometers)",
    common.POSITION[1]: "the position vector y-component (kilometers)",
    common.POSITION[2]: "the position vector z-component (kilometers)",
    common.VELOCITY[0]: "the velocity vector x-component (km/sec)",
    common.VELOCITY[1]: "the velocity vector y-component (km/sec)",
    common.VELOCITY[2]: "the velocity vector z-component (km/sec)",
    common.SEMIMAJOR_AXIS: "the semimajor axis (kilometers)\n(semimajor axis > 0)",
    common.ECCENTRICITY: "the orbital eccentricity (non-dimensional)\n(0 <= eccentricity < 1)",
    common.INCLINATION: "the orbital inclination (degrees)\n(0 <= inclination <= 180)",
    common.ARGUMENT_OF_PERIGEE: (
        "the argument of perigee (degrees)\n(0 <= argument of perigee <= 360)"
    ),
    common.RAAN: "the right ascension of the ascending node (degrees)\n(0 <= raan <= 360)",
    common.TRUE_ANOMALY: "the true anomaly (degrees)\n(0 <= true anomaly <= 360)",
    own.DECLINATION: "the geocentric declination (degrees)\n(-90 <= declination <= +90)",
    own.FLIGHT_PATH_ANGLE: (
        "the relative flight path angle (degrees)\n(-90 <= flight path angle <= +90)"
    ),
    own.AZIMUTH: "the relative azimuth angle (degrees)\n(0 <= azimuth <= 360)",
    own.RADIUS: "the position magnitude (kilometers)",
    own.SPEED: "the relative velocity magnitude (kilometers/second)",
    own.SEMIPARAMETER: "the semiparameter (kilometers)",
    own.MEE_F: "the f element",
    own.MEE_G: "the g element",
    own.MEE_H: "h",
    own.MEE_K: "k",
    own.TRUE_LONGITUDE: "the true longitude (degrees)",
}
_BY_NAME = {field.name: f"please input {asked}" for field, asked in _ASKED_FOR.items()}
_BY_NAME |= {own.DATE.name: DATE, own.TIME.name: TIME["utc"]}

SKIPPED_WHEN_ZERO = {
    common.ARGUMENT_OF_PERIGEE: common.ECCENTRICITY,
    common.RAAN: common.INCLINATION,
}
"""An angle that is undefined, and so not asked for, when the other field is zero."""


def prompt_for(field: Field | TextField[object]) -> str:
    """The original's words. A blank line sets the velocity apart from the position."""
    gap = "\n" if field.name == common.VELOCITY[0].name else ""
    return gap + _BY_NAME[field.name]
