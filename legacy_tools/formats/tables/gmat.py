"""The titles of a GMAT report, which is otherwise a table like any other.

A title is a spacecraft's name and a parameter, as in `Sat.UTCGregorian`, perhaps with a coordinate
system or a body between them, as in `Sat.EarthMJ2000Eq.X`. Its units are km, km/s and degrees.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from legacy_tools.formats.centers import Center, center_if_named
from legacy_tools.formats.frame_names import NamedFrame, frame_named

from .times import Clock

_DEFAULT_SYSTEM = "EarthMJ2000Eq"
_AXES = r"MJ2000Eq|MJ2000Ec|ICRF|Fixed|TODEq|MODEq|TEME"
_OUR_NAMES = {"ECC": "eccentricity", "INC": "inclination", "AOP": "argper", "TA": "true_anomaly"}
_IN_NO_SYSTEM = ("SMA", "ECC", "TA", "C3Energy")
"""Parameters that depend on a central body, and on no axes."""


class Parameter(NamedTuple):
    """What a title reports, and in which coordinate system."""

    name: str
    frame: NamedFrame | None
    center: Center | None


def parameter_in(title: str) -> Parameter | None:
    """The parameter of a title of GMAT's form, else None."""
    match = re.fullmatch(r"[A-Za-z]\w+\.(?:([A-Za-z]\w*)\.)?([A-Za-z][A-Za-z0-9]*)", title)
    if not match or not (match[1] or match[2][0].isupper()):  # `state.x` is not GMAT's
        return None
    if match[2][0].islower() and not re.search(f"(?i)({_AXES})$", match[1]):
        return None
    system, name = match[1] or _DEFAULT_SYSTEM, _OUR_NAMES.get(match[2], match[2])
    if match[2] in _IN_NO_SYSTEM:
        return Parameter(name, None, center_if_named(match[1] or "Earth"))
    # A script defines its own coordinate systems, of which a report keeps only the name. GMAT's
    # own are named by origin and axes, and any that follows their pattern is taken at its word.
    named = re.fullmatch(rf"([A-Za-z]+?)_?({_AXES})", system, re.IGNORECASE)
    center = center_if_named(named[1]) if named else None
    if named is None or center is None:
        return Parameter(name, NamedFrame(system, None), Center(f"the origin of {system}"))
    if named[2].lower() == "fixed":
        return Parameter(name, NamedFrame(system, "fixed" if center.is_earth else None), center)
    return Parameter(name, NamedFrame(system, frame_named(named[2]).axes), center)


def clock_in(title: str) -> Clock | None:
    """The clock of a title such as `Sat.TAIModJulian`, whose days count from 5 January 1941."""
    match = re.fullmatch(r"(?:\w+\.)?(A1|TAI|UTC|TT|TDB)(GREGORIAN|MODJULIAN)", title.upper())
    if not match:
        return None
    return Clock(match[1], "calendar" if match[2] == "GREGORIAN" else "gmat_mjd")
