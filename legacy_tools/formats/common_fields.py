"""The fields that more than one program takes, in files, tables or options."""

from __future__ import annotations

from . import units
from .fields import NOT_NEGATIVE, NOT_ZERO, POSITIVE, Field, Rival, degrees_between
from .values import EAST_WEST, NORTH_SOUTH

MU = Field(
    "gravitational constant",
    key="mu_km3_s2",
    dimension=units.GRAVITATIONAL_PARAMETER,
    allowed=POSITIVE,
    labels="gravitational",
)

_OTHER_FRAMES = (
    Rival("an Earth-fixed vector", r"\bece?f\b|earth.fixed|\bitr[fs]", r"\beci\b|inertial"),
    Rival("a vector in ecliptic axes", "ecliptic", unless="equator"),
)
POSITION = tuple(
    Field(
        f"{axis} position",
        key=f"r{axis}_km",
        dimension=units.LENGTH,
        labels=rf"\b{axis}\b.{{0,100}}position",
        rivals=_OTHER_FRAMES,
    )
    for axis in "xyz"
)
VELOCITY = tuple(
    Field(
        f"{axis} velocity",
        key=f"v{axis}_km_s",
        dimension=units.SPEED,
        labels=rf"\b{axis}\b.{{0,100}}velocity",
        rivals=_OTHER_FRAMES,
    )
    for axis in "xyz"
)

SEMIMAJOR_AXIS = Field(
    "semimajor axis",
    key="sma_km",
    dimension=units.LENGTH,
    allowed=NOT_ZERO,
    labels=r"semi-?major|\bsma\b",
    rivals=(
        Rival("an altitude", r"altitude|height"),
        Rival("the perigee radius", r"peri(gee|apsis) (radius|distance)|radius of peri"),
        Rival("the apogee radius", r"apo(gee|apsis) (radius|distance)|radius of apo"),
        Rival("the semiparameter", r"semi-?parameter|latus"),
        Rival("the period", r"\bperiod\b"),
        Rival("the mean motion", r"mean motion"),
    ),
)
ECCENTRICITY = Field(
    "eccentricity",
    key="eccentricity",
    allowed=NOT_NEGATIVE,
    labels=r"eccentricity|\becc\b",
    rivals=(
        Rival("an altitude or radius", r"altitude|radius"),
        Rival("a percentage", r"percent|\(%\)"),
    ),
)
INCLINATION = Field(
    "inclination",
    key="inclination_deg",
    dimension=units.ANGLE,
    allowed=degrees_between(0, 180),
    labels="inclination",
    rivals=(Rival("an azimuth", "azimuth"),),
)
ARGUMENT_OF_PERIGEE = Field(
    "argument of perigee",
    key="argper_deg",
    dimension=units.ANGLE,
    labels=r"arg\w*\.? of peri|argper",
    rivals=(
        Rival("the longitude of perigee", r"long\w*\.? of peri"),
        Rival("the argument of latitude", r"arg\w*\.? of lat"),
    ),
    wraps=True,
)
RAAN = Field(
    "RAAN",
    key="raan_deg",
    dimension=units.RIGHT_ASCENSION,
    labels=r"ascending node|raan",
    rivals=(
        Rival("the descending node", "descending node"),
        Rival(
            "the node's Earth-fixed longitude",
            r"(east|geographic) long\w* of( the)? ascending node",
        ),
        Rival("the node's local time", r"\bm?ltan\b|local time of( the)? ascending node"),
    ),
    wraps=True,
)
TRUE_ANOMALY = Field(
    "true anomaly",
    key="true_anomaly_deg",
    dimension=units.ANGLE,
    labels="true anomaly",
    rivals=(
        Rival("the mean anomaly", r"mean anom"),
        Rival("the eccentric anomaly", r"(eccentric|hyperbolic) anom"),
        Rival("the argument of latitude", r"arg\w*\.? of lat"),
        Rival("a longitude", r"(true|mean) longitude"),
        Rival("the time from perigee", r"time (since|from|past|after|of) peri"),
    ),
    wraps=True,
)

LATITUDE = Field(
    "latitude",
    key="latitude_deg",
    dimension=units.ANGLE,
    allowed=degrees_between(-90, 90),
    labels=r"latitude|\blat\b",
    rivals=(
        Rival("the geocentric latitude", "geocentric", unless="geodetic"),
        Rival("the colatitude", r"co-?latitude"),
    ),
    hemispheres=NORTH_SOUTH,
)
EAST_LONGITUDE = Field(
    "east longitude",
    key="east_longitude_deg",
    dimension=units.ANGLE,
    labels=r"(?<!true )longitude|\blon\b",
    rivals=(Rival("a right ascension", "right ascension"),),
    hemispheres=EAST_WEST,
    wraps=True,
)

C3 = Field(
    "C3",
    key="c3_km2_s2",
    dimension=units.C3,
    allowed=POSITIVE,
    labels=r"\bc3\b",
    rivals=(
        Rival(
            "v-infinity",
            r"\bv[-_ ]?(inf|∞)|excess (speed|velocity)|\bvhp\b",
            unless=r"\bc3\b|square|(\^|\*\*) ?2|²|km2|energy",
        ),
    ),
)
RLA = Field(
    "RLA",
    key="rla_deg",
    dimension=units.RIGHT_ASCENSION,
    labels=r"\brla\b|right ascension of (the )?(\w+ )?asymptote",
    rivals=(Rival("a declination", "declination", unless="rla|ascension"),),
    wraps=True,
)
DLA = Field(
    "DLA",
    key="dla_deg",
    dimension=units.ANGLE,
    allowed=degrees_between(-90, 90),
    labels=r"\bdla\b|declination of (the )?(\w+ )?asymptote",
    rivals=(Rival("a right ascension", "right ascension", unless="dla|declination"),),
    hemispheres=NORTH_SOUTH,
)
