"""The values of hyper-socs's options, and which options go together."""

from __future__ import annotations

import datetime
import math
import re
from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING

import click

from legacy_tools.core.errors import InputError, note, warn
from legacy_tools.formats import units
from legacy_tools.formats.common_fields import EAST_LONGITUDE, LATITUDE
from legacy_tools.formats.fields import NOT_NEGATIVE, POSITIVE, Field, Range
from legacy_tools.formats.text import STDIN
from legacy_tools.formats.values import expected

if TYPE_CHECKING:
    from legacy_tools.core.earth.frames import Frame
    from legacy_tools.core.time.epochs import Epoch

MIN_ALTITUDE = Field("least altitude", dimension=units.LENGTH, allowed=NOT_NEGATIVE)
MAX_APOGEE = Field("greatest apogee altitude", dimension=units.LENGTH, allowed=POSITIVE)
_WINDOW = Field("window", dimension=units.TIME, allowed=Range("0 to 1440 minutes", 0, 1440))

_SPHERE_OF_INFLUENCE_KM = 925_000

_DAY_OR_INSTANT = "a UTC day such as 2013-11-18, or a date and time"
_TIME_AFTER_DATE = r"([Tt]|,?\s+(at\s+)?)\d"
_COMPACT_DATE = r"\d{8}|\d{4}-\d{3}"

DEFAULT_FRAME_NAME = "EME2000"
_OEM_FRAMES: dict[str, Frame] = {
    "EME2000": "j2000",
    "J2000": "j2000",
    "GCRF": "j2000",
    "ICRF": "j2000",
    "TOD": "tod",
    "TEME": "teme",
}
"""The inertial frames that readers of an OEM know, with their axes."""

_SITE_FRAMES: dict[str, Frame] = {**_OEM_FRAMES, "MOD": "mod"}

_EARTH_FIXED = r"ITR[FS].*|GRC|TDR|GTOD|EFG|ECE?F|PEF|TIRS|WGS-?84|.*FIXED.*"
_ORBIT_FIXED = r"(RTN|RSW|RIC|QSW|TNW|NTW|VNC|VNB|UVW|LVLH|VVLH)(_.*)?"

_NEEDS_ONE_OF = {
    "oem": ("epoch", "site"),
    "epoch": ("oem",),
    "oem-version": ("oem",),
    "frame": ("oem", "site"),
    "site": ("liftoff", "targets"),
    "liftoff": ("site",),
    "heading": ("site",),
    "window": ("site",),
    "max-apogee": ("burns",),
}
_EXCLUDES = {
    "impulsive": ("min-altitude", "oem", "plot", "plot-format", "targets", "burns"),
    "targets": ("oem",),
    "window": ("oem",),
}


def check_combination(given: Collection[str]) -> None:
    """Refuse an option that would have no effect. `given` has their names, without the dashes."""
    for option, partners in _NEEDS_ONE_OF.items():
        if option in given and not any(partner in given for partner in partners):
            raise click.UsageError(f"--{option} needs --{' or --'.join(partners)}")
    for option, rivals in _EXCLUDES.items():
        for rival in rivals:
            if option in given and rival in given:
                raise click.UsageError(f"--{rival} does not go with --{option}")


def check_max_apogee(altitude_km: float, burns: int) -> None:
    """Tell the user of a limit that has no effect, or that seems to be in another unit."""
    if burns == 1:
        note("--max-apogee has no effect on a single burn, which has no orbit between burns")
    elif altitude_km > _SPHERE_OF_INFLUENCE_KM:
        warn(
            f"--max-apogee, {altitude_km:.6g} km, is beyond the Earth's sphere of influence, and "
            "the Sun and the Moon are not modelled: is it in metres (m)?"
        )


def file_name(_context: click.Context, _option: click.Parameter, name: str | None) -> str | None:
    """An option's value, if it can be the name of a file."""
    if name is not None and (name == STDIN or Path(name).name in ("", "..")):
        raise click.BadParameter(f'expected the name of a file, found "{name}"')
    return name


def held_angles(text: str) -> frozenset[str]:
    """The angles that `--hold` names."""
    names = frozenset(name.strip() for name in text.lower().split(","))
    if not names <= {"raan", "argper"}:
        raise expected("raan, argper or raan,argper", text)
    return names


def site_angles(text: str) -> tuple[float, float]:
    """The geodetic latitude and the east longitude of `--site`, in rad."""
    if text.count(",") != 1:
        raise expected("a latitude and a longitude with one comma, such as 28.58,-80.58", text)
    latitude, longitude = text.split(",")
    latitude_deg = LATITUDE.parse(latitude.strip())
    if abs(latitude_deg) == 90:
        raise expected("a site off the poles", text)
    return math.radians(latitude_deg), math.radians(EAST_LONGITUDE.parse(longitude.strip()))


def utc_instant(text: str) -> Epoch:
    """A date and time, or a Julian date, in UTC."""
    from legacy_tools.core.time.leap_seconds import ERFA_LEAP_SECONDS  # loads ERFA
    from legacy_tools.formats.datetimes import instant

    return instant(text, "utc", ERFA_LEAP_SECONDS)


def day_or_instant(text: str) -> datetime.date | Epoch:
    """A lift-off: the UTC day if the text is a date alone, and else the instant."""
    from legacy_tools.formats.calendar_dates import explicit_date

    epoch = utc_instant(text)
    year, month, day, *_ = epoch.calendar()
    if not datetime.MINYEAR <= year <= datetime.MAXYEAR:
        raise expected(_DAY_OR_INSTANT, text)
    written = explicit_date(text.strip())
    if written and not re.match(_TIME_AFTER_DATE, written[1]):
        if written[1].strip().upper() not in ("", "Z", "UTC"):
            raise expected(_DAY_OR_INSTANT, text)
        return datetime.date(year, month, day)
    if re.fullmatch(_COMPACT_DATE, text.strip()):
        return datetime.date(year, month, day)
    if epoch.seconds == 0:
        note("the lift-off is held at midnight; a date without a time would find the best one")
    return epoch


def window_minutes(text: str) -> float:
    """The length of `--window`, in minutes."""
    return _WINDOW.parse(text, units.known_unit(units.TIME, "min"))


def frame_name(text: str) -> str:
    """The name of an inertial frame, in capitals."""
    name = text.upper()
    if not re.fullmatch(r"[A-Z][\w-]{0,39}", name, re.ASCII):
        raise expected("a frame's name, such as EME2000, GCRF or TOD", text)
    if re.fullmatch(_EARTH_FIXED, name):
        raise InputError(f"the states are inertial, and {text} turns with the Earth")
    if re.fullmatch(_ORBIT_FIXED, name):
        raise InputError(f"the states are inertial, and {text} turns with the spacecraft")
    return name


def axes_of(name: str) -> Frame:
    """The axes of a named frame, which a launch needs in order to place its site."""
    if name not in _SITE_FRAMES:
        raise click.UsageError(
            f"with --site, --frame must be one of {', '.join(_SITE_FRAMES)}, and not {name}"
        )
    return _SITE_FRAMES[name]


def warn_if_unknown_frame(name: str) -> None:
    """Warn of a frame that other programs may refuse in an OEM."""
    if name not in _OEM_FRAMES:
        warn(
            f"the frame {name} is none of {', '.join(_OEM_FRAMES)}, "
            "so other programs may refuse the ephemeris"
        )
