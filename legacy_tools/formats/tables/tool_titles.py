"""The titles of GMAT's and STK's reports, which are otherwise tables like any other.

GMAT's are a spacecraft's name and a parameter, as in `Sat.UTCGregorian`, perhaps with a coordinate
system or a body between them, as in `Sat.EarthMJ2000Eq.X`. Its units are km, km/s and degrees.
STK names the frame in the report's title, or in a column's, as in `X(Mars(J2000)) (km)`.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from legacy_tools.formats.centers import EARTH, Center, center_if_named, center_named
from legacy_tools.formats.frame_names import NamedFrame, frame_if_named, frame_named

from .times import Clock

_DEFAULT_SYSTEM = "EarthMJ2000Eq"
_AXES = r"MJ2000Eq|MJ2000Ec|ICRF|Fixed|TODEq|MODEq|TEME"
_STK_REPORTS = (
    r"(Position,?( &| and)? Velocity( (& )?Acceleration)?|(Classical|Keplerian) (Orbit )?Elements)"
)
_OUR_NAMES = {"ECC": "eccentricity", "INC": "inclination", "AOP": "argper", "TA": "true_anomaly"}
_OUR_NAMES |= {"OutgoingC3Energy": "c3", "OutgoingRHA": "rla", "OutgoingDHA": "dla"}
_IN_NO_SYSTEM = r"SMA|ECC|TA|MA|(Outgoing)?C3Energy|Latitude|Longitude|Altitude"
"""Parameters that depend on a central body, and on no axes."""


class Parameter(NamedTuple):
    """What a title reports, and in which coordinate system."""

    name: str
    frame: NamedFrame | None
    center: Center | None


def parameter_in(title: str) -> Parameter | None:
    """The parameter of a title of GMAT's or STK's form, else None."""
    if stk := re.fullmatch(r"([\w ]+)\((\w+)\(([\w ]+)\)\)(.*)", title):
        origin = center_named(stk[2])
        return Parameter(f"{stk[1]} {stk[4]}", frame_about(origin, stk[3]), origin)
    match = re.fullmatch(r"[A-Za-z]\w+\.(?:([A-Za-z]\w*)\.)?([A-Za-z][A-Za-z0-9]*)", title)
    if not match or not (match[1] or match[2][0].isupper()):  # `state.x` is not GMAT's
        return None
    if match[2][0].islower() and not re.search(f"(?i)({_AXES})$", match[1]):
        return None
    system, name = match[1] or _DEFAULT_SYSTEM, _OUR_NAMES.get(match[2], match[2])
    if re.fullmatch(_IN_NO_SYSTEM, match[2]):
        return Parameter(name, None, center_if_named(match[1] or "Earth"))
    # A script defines its own coordinate systems, of which a report keeps only the name. GMAT's
    # own are named by origin and axes, and any that follows their pattern is taken at its word.
    named = re.fullmatch(rf"([A-Za-z]+?)_?({_AXES})", system, re.IGNORECASE)
    center = center_if_named(named[1]) if named else None
    if named is None or center is None:
        return Parameter(name, NamedFrame(system, None), Center(f"the origin of {system}"))
    return Parameter(name, frame_about(center, named[2])._replace(name=system), center)


def frame_of_report(line: str) -> NamedFrame | None:
    """The frame in the title of an STK report: `Satellite-Demo:  J2000 Position & Velocity`."""
    title = re.fullmatch(rf"[\w/-]+: +(?P<axes>[\w ]+?)( ECI)? {_STK_REPORTS}", line)
    if title and (title["axes"] in ("Fixed", "Inertial") or frame_if_named(title["axes"])):
        return frame_about(EARTH, title["axes"])
    return None


def frame_about(center: Center, name: str) -> NamedFrame:
    """Each body has its own `Fixed` and `Inertial` axes, of which we know the Earth's."""
    of_the_earth = {"fixed": "ECF", "inertial": "J2000"} if center.is_earth else {}
    return NamedFrame(name, frame_named(of_the_earth.get(name.lower(), name)).axes)


def clock_in(title: str) -> Clock | None:
    """The clock of a title such as `Sat.TAIModJulian`, whose days count from 5 January 1941."""
    match = re.fullmatch(r"(?:\w+\.)?(A1|TAI|UTC|TT|TDB)(GREGORIAN|MODJULIAN)", title.upper())
    if not match:
        return None
    return Clock(match[1], "calendar" if match[2] == "GREGORIAN" else "gmat_mjd")
