"""The five data files of csystems, and the fields that only csystems takes."""

from __future__ import annotations

from typing import TYPE_CHECKING

from legacy_tools.formats import units
from legacy_tools.formats.annotated.layout import Item, Kind
from legacy_tools.formats.calendar_dates import DATE as DATE
from legacy_tools.formats.clock_times import TIME as TIME
from legacy_tools.formats.clock_times import time_field
from legacy_tools.formats.common_fields import (
    ARGUMENT_OF_PERIGEE,
    EAST_LONGITUDE,
    ECCENTRICITY,
    INCLINATION,
    LATITUDE,
    POSITION,
    RAAN,
    SEMIMAJOR_AXIS,
    TRUE_ANOMALY,
    VELOCITY,
)
from legacy_tools.formats.fields import NOT_NEGATIVE, POSITIVE, Field, Rival, degrees_between
from legacy_tools.formats.units import ANGLE, LENGTH
from legacy_tools.formats.values import NORTH_SOUTH

if TYPE_CHECKING:
    from legacy_tools.core.earth.frames import Frame

_PROGRAM = "csystems-batch"
_INERTIAL = Rival("inertial, and not relative to the turning Earth", "inertial", unless="relative")

DECLINATION = Field(
    "declination",
    key="declination_deg",
    dimension=ANGLE,
    allowed=degrees_between(-90, 90),
    labels="declination",
    rivals=(Rival("the geodetic latitude", "geodetic", unless="geocentric"),),
    hemispheres=NORTH_SOUTH,
)
FLIGHT_PATH_ANGLE = Field(
    "flight path angle",
    key="flight_path_angle_deg",
    dimension=ANGLE,
    allowed=degrees_between(-90, 90),
    labels=r"path angle|\bfpa\b",
    rivals=(
        _INERTIAL,
        Rival("the angle from the vertical", "zenith|from (the )?vertical", "horiz"),
    ),
)
AZIMUTH = Field(
    "azimuth", key="azimuth_deg", dimension=ANGLE, labels="azimuth", rivals=(_INERTIAL,), wraps=True
)
RADIUS = Field(
    "position magnitude",
    key="radius_km",
    dimension=LENGTH,
    allowed=POSITIVE,
    labels="position magnitude",
    rivals=(Rival("an altitude", "altitude|height", unless="magnitude|radius"),),
)
SPEED = Field(
    "velocity magnitude",
    key="speed_km_s",
    dimension=units.SPEED,
    allowed=NOT_NEGATIVE,
    labels="velocity magnitude",
    rivals=(_INERTIAL,),
)
ALTITUDE = Field(
    "altitude",
    key="altitude_km",
    dimension=LENGTH,
    labels="altitude",
    rivals=(Rival("a radius", "radius|geocentric distance", unless="altitude|height|above"),),
)
SEMIPARAMETER = Field(
    "semiparameter",
    key="semiparameter_km",
    dimension=LENGTH,
    allowed=POSITIVE,
    labels=r"semi-?parameter|latus",
    rivals=(Rival("the semimajor axis", SEMIMAJOR_AXIS.labels),),
)
MEE_F = Field("f element", key="mee_f", labels=r"\bf\b")
MEE_G = Field("g element", key="mee_g", labels=r"\bg\b")
MEE_H = Field("h element", key="mee_h", labels=r"\bh\b")
MEE_K = Field("k element", key="mee_k", labels=r"\bk\b")
TRUE_LONGITUDE = Field(
    "true longitude",
    key="true_longitude_deg",
    dimension=ANGLE,
    labels="true longitude",
    rivals=(
        Rival("the mean or eccentric longitude", "(mean|eccentric) longitude"),
        Rival("an anomaly", "anomaly"),
    ),
    wraps=True,
)

_DATE_ITEM = Item(DATE, 6, "4, 25, 2013", annotation="UTC date (month, day, year)")
_TIME_ITEM = Item(TIME, 9, "10, 20, 30", annotation="UTC time (hours, minutes, seconds)")
_OTHER_ORDER = Rival("z, y and x", r"\bv?z\W+(and )?v?[xy]\b", unless=r"\bv?x\W+v?y\b")


def _state_kind(frame: str, key_prefix: str, other_frames: tuple[Rival, ...]) -> Kind:
    """A date, a time, and two vectors. Each vector has one annotation for its three lines."""
    items = [_DATE_ITEM, _TIME_ITEM]
    for vector, fields, first_line, examples in (
        ("position", POSITION, 13, ("3871.56734351188", "6365.21709672617", "-2670.28756008413")),
        ("velocity", VELOCITY, 19, ("-5.20544460471574", "4.25847877360187", "2.38188428278297")),
    ):
        heading = f"{frame} {vector}: x, y and z on a line each ({fields[0].unit.symbol})\n\n"
        for index, (field, example) in enumerate(zip(fields, examples, strict=True)):
            component = field._replace(
                key=key_prefix + field.key,
                labels=rf"{vector}(?! magnitude)",
                rivals=(*other_frames, _OTHER_ORDER),
            )
            annotation = heading if index == 0 else ""
            items.append(Item(component, first_line + index, example, annotation=annotation))
    return Kind("state vector", _PROGRAM, tuple(items), (POSITION[0].name, VELOCITY[0].name))


STATE = _state_kind("ECI", "", POSITION[0].rivals)
EARTH_FIXED_STATE = _state_kind(
    "ECF", "ecf_", (Rival("an inertial vector", r"\beci\b|inertial", r"\bece?f\b|fixed"),)
)
"""A state vector file, for the calculation that takes it to be Earth-fixed."""

ELEMENTS = Kind(
    "classical elements",
    _PROGRAM,
    (
        Item(SEMIMAJOR_AXIS, 7, "8000", hint="; negative for a hyperbola"),
        Item(ECCENTRICITY, 11, "0.015"),
        Item(INCLINATION, 15, "28.5"),
        Item(ARGUMENT_OF_PERIGEE, 19, "270"),
        Item(RAAN, 23, "100"),
        Item(TRUE_ANOMALY, 27, "45"),
    ),
)
FLIGHT_PATH = Kind(
    "flight path",
    _PROGRAM,
    (
        _DATE_ITEM,
        _TIME_ITEM,
        Item(EAST_LONGITUDE, 13, "188.17547382"),
        Item(DECLINATION, 17, "-19.38148629", hint=", geocentric"),
        Item(FLIGHT_PATH_ANGLE, 21, "-6.2", hint=", relative"),
        Item(AZIMUTH, 25, "38.98298719", hint=", relative"),
        Item(RADIUS, 28, "6497.6909512"),
        Item(SPEED, 31, "10.71074956", hint=", relative"),
    ),
)
EQUINOCTIAL = Kind(
    "modified equinoctial elements",
    _PROGRAM,
    (
        Item(SEMIPARAMETER, 7, "7998.2"),
        Item(MEE_F, 10, "0.01477212"),
        Item(MEE_G, 13, "0.00260472"),
        Item(MEE_H, 16, "-0.04410102"),
        Item(MEE_K, 19, "0.25010931"),
        Item(TRUE_LONGITUDE, 23, "55"),
    ),
)
GEODETIC = Kind(
    "geodetic coordinates",
    _PROGRAM,
    (
        _DATE_ITEM,
        _TIME_ITEM,
        Item(LATITUDE, 13, "30", hint=", geodetic"),
        Item(EAST_LONGITUDE, 17, "120"),
        Item(ALTITUDE, 21, "300", hint=", geodetic"),
    ),
)
KINDS = (STATE, ELEMENTS, FLIGHT_PATH, EQUINOCTIAL, GEODETIC)

_TDB_DATE_ITEM = Item(DATE, 6, "4, 25, 2013", annotation="TDB date (month, day, year)")
_TDB_TIME = time_field("tdb")
_TDB_TIME.rivals += (Rival("UTC", r"\b(utc?|gmt|universal)\b", unless=r"\btdb\b|barycentric"),)
_TDB_TIME_ITEM = Item(_TDB_TIME, 9, "10, 20, 30", annotation="TDB time (hours, minutes, seconds)")

_FRAME_LABELS: dict[Frame, str] = {
    "ecliptic": "ecliptic",
    "j2000": r"\b(m?j|eme) ?(2000|2k)|\b[ig]cr[fs]\b",
    "teme": r"\bteme\b",
    "mod": r"\bmod\b|mean.of.date",
    "tod": r"\btod\b|true.of.date",
}


def on_tdb(kind: Kind) -> Kind:
    """A kind of file that has a date, for the calculation that takes this to be in TDB."""
    return kind._replace(items=(_TDB_DATE_ITEM, _TDB_TIME_ITEM, *kind.items[2:]))


def state_in(frame: Frame) -> Kind:
    """A state vector file that is read in `frame`. An annotation that names another is doubted."""
    own = _FRAME_LABELS[frame]
    rivals = [rival for rival in POSITION[0].rivals if rival.labels != _FRAME_LABELS["ecliptic"]]
    for other, labels in _FRAME_LABELS.items():
        if other != frame:
            name = (
                f"a vector in {other} axes, and is taken in {frame} axes: "
                f"to apply the annotation, give --frame {other}"
            )
            rivals.append(Rival(name, labels, "equator" if other == "ecliptic" else own))
    return _state_kind("ECI", "", tuple(rivals))
