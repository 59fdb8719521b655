"""The five data files of csystems."""

from __future__ import annotations

from typing import Any

from legacy_tools.formats.annotated.layout import Item, Kind, named
from legacy_tools.formats.values import (
    angle,
    degrees_between,
    latitude,
    limited,
    not_negative,
    number,
    positive,
)


def _date(text: str) -> Any:
    from legacy_tools.formats.datetimes import (
        date,  # loads ERFA, which hyperbola must not pay for to name this kind
    )

    return date(text)


def _clock(text: str) -> Any:
    from legacy_tools.formats.datetimes import clock

    return clock(text)


def _vector(name: str, line: int, unit: str, examples: str) -> list[Item]:
    annotations = (f"ECI {name}: x, y and z on a line each ({unit})\n\n", "", "")
    return [
        Item(f"{axis} {name}", line + index, number, rf"{name}(?! magnitude)", annotation, example)
        for index, (axis, annotation, example) in enumerate(
            zip("xyz", annotations, examples.split(), strict=True)
        )
    ]


SMA_CUE, ECCENTRICITY_CUE = r"semi-?major|\bsma\b", r"eccentricity|\becc\b"
ARGPER_CUE, RAAN_CUE = r"arg\w*\.? of peri|argper", r"ascending node|raan"

DATE = Item("date", 6, _date, r"\bdate\b", "UTC date (month, day, year)", "4, 25, 2013")
TIME = Item("time", 9, _clock, r"\btime\b", "UTC time (hours, minutes, seconds)", "10, 20, 30")
_LONGITUDE_CUE = r"(?<!true )longitude"

STATE = Kind(
    "state vector",
    "csystems-batch",
    (
        DATE,
        TIME,
        *_vector("position", 13, "km", "3871.56734351188 6365.21709672617 -2670.28756008413"),
        *_vector("velocity", 19, "km/s", "-5.20544460471574 4.25847877360187 2.38188428278297"),
    ),
)
ELEMENTS = Kind(
    "classical elements",
    "csystems-batch",
    (
        named(
            "semimajor axis",
            7,
            limited("a number other than 0", bool),
            SMA_CUE,
            "km; negative for a hyperbola",
            "8000",
        ),
        named("eccentricity", 11, not_negative, ECCENTRICITY_CUE, "", "0.015"),
        named("inclination", 15, degrees_between(0, 180), "inclination", "degrees", "28.5"),
        named("argument of perigee", 19, angle, ARGPER_CUE, "degrees", "270"),
        named("RAAN", 23, angle, RAAN_CUE, "degrees", "100"),
        named("true anomaly", 27, angle, "true anomaly", "degrees", "45"),
    ),
)
FLIGHT_PATH = Kind(
    "flight path",
    "csystems-batch",
    (
        DATE,
        TIME,
        named("east longitude", 13, angle, _LONGITUDE_CUE, "degrees", "188.17547382"),
        named("declination", 17, latitude, "declination", "degrees, geocentric", "-19.38148629"),
        named(
            "flight path angle", 21, latitude, r"path angle|\bfpa\b", "degrees, relative", "-6.2"
        ),
        named("azimuth", 25, angle, "azimuth", "degrees, relative", "38.98298719"),
        named("position magnitude", 28, positive, "position magnitude", "km", "6497.6909512"),
        named(
            "velocity magnitude",
            31,
            not_negative,
            "velocity magnitude",
            "km/s, relative",
            "10.71074956",
        ),
    ),
)
EQUINOCTIAL = Kind(
    "modified equinoctial elements",
    "csystems-batch",
    (
        named("semiparameter", 7, positive, r"semi-?parameter|latus", "km", "7998.2"),
        named("f element", 10, number, r"\bf\b", "", "0.01477212"),
        named("g element", 13, number, r"\bg\b", "", "0.00260472"),
        named("h element", 16, number, r"\bh\b", "", "-0.04410102"),
        named("k element", 19, number, r"\bk\b", "", "0.25010931"),
        named("true longitude", 23, angle, "true longitude", "degrees", "55"),
    ),
)
GEODETIC = Kind(
    "geodetic coordinates",
    "csystems-batch",
    (
        DATE,
        TIME,
        named("latitude", 13, latitude, "latitude", "degrees, geodetic", "30"),
        named("east longitude", 17, angle, _LONGITUDE_CUE, "degrees", "120"),
        named("altitude", 21, number, "altitude", "km, geodetic", "300"),
    ),
)
KINDS = (STATE, ELEMENTS, FLIGHT_PATH, EQUINOCTIAL, GEODETIC)
ELEMENT_KINDS = (ELEMENTS, EQUINOCTIAL)
