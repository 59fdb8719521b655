"""The readers of the values of hyper-socs's options."""

from __future__ import annotations

import datetime
import math
import re
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import click

from legacy_tools.cli.ranges import DateRange, NumberRange, date_range, ends_of, number_range
from legacy_tools.core.errors import note
from legacy_tools.core.solar_system.bodies import body_named
from legacy_tools.formats import units
from legacy_tools.formats.common_fields import EAST_LONGITUDE, LATITUDE
from legacy_tools.formats.fields import NOT_NEGATIVE, POSITIVE, Field, Range, degrees_between
from legacy_tools.formats.frame_names import NamedFrame, inertial_frame
from legacy_tools.formats.text import STDIN
from legacy_tools.formats.values import expected

if TYPE_CHECKING:
    from legacy_tools.core.time.epochs import Epoch

MIN_ALTITUDE = Field("least altitude", dimension=units.LENGTH, allowed=NOT_NEGATIVE)
MAX_APOGEE = Field("greatest apogee altitude", dimension=units.LENGTH, allowed=POSITIVE)
ARRIVAL_ALTITUDE = Field("arrival altitude", dimension=units.LENGTH, allowed=NOT_NEGATIVE)
ARRIVAL_INCLINATION = Field(
    "arrival inclination", dimension=units.ANGLE, allowed=degrees_between(0, 180)
)
_WINDOW = Field("window", dimension=units.TIME, allowed=Range("0 to 1440 minutes", 0, 1440))
_AZIMUTH = Field("azimuth", dimension=units.ANGLE, allowed=degrees_between(-180, 360))

_DAY_OR_INSTANT = "a UTC day such as 2013-11-18, or a date and time"
_TIME_AFTER_DATE = r"([Tt]|,?\s+(at\s+)?)\d"
_COMPACT_DATE = r"\d{8}|\d{4}-\d{3}"


class Liftoffs(NamedTuple):
    """The value of `--liftoff`: days on which to find the lift-off, or its instants."""

    dates: DateRange
    are_days: bool

    @property
    def is_range(self) -> bool:
        """Whether it was given as `A..B`."""
        return self.dates.is_range


def file_name(_context: click.Context, _option: click.Parameter, name: str | None) -> str | None:
    """An option's value, if it can be the name of a file."""
    if name is not None and Path(name).name in ("", ".."):
        raise click.BadParameter(f'expected the name of a file, found "{name}"')
    return name


def output_name(context: click.Context, option: click.Parameter, name: str | None) -> str | None:
    """The name of a file to write, which standard output cannot be."""
    if name == STDIN:
        raise click.BadParameter(f'expected the name of a file, found "{name}"')
    return file_name(context, option, name)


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
    day = day_of(epoch)
    written = explicit_date(text.strip())
    if written and not re.match(_TIME_AFTER_DATE, written[1]):
        if written[1].strip().upper() not in ("", "Z", "UTC"):
            raise expected(_DAY_OR_INSTANT, text)
        return day
    if re.fullmatch(_COMPACT_DATE, text.strip()):
        return day
    if epoch.seconds == 0:
        note("the lift-off is held at midnight; a date without a time would find the best one")
    return epoch


def liftoffs(text: str) -> Liftoffs:
    """A day or an instant, or a range of either."""
    kinds = {isinstance(day_or_instant(end), datetime.date) for end in ends_of(text)}
    if len(kinds) > 1:
        raise expected("a range of two days, or of two dates with their times", text)
    return Liftoffs(date_range(text), are_days=kinds.pop())


def day_of(utc: Epoch) -> datetime.date:
    """The UTC day of an instant."""
    year, month, day, *_ = utc.calendar()
    if not datetime.MINYEAR <= year <= datetime.MAXYEAR:
        raise expected(_DAY_OR_INSTANT, utc.isoformat())
    return datetime.date(year, month, day)


def azimuths(text: str) -> NumberRange:
    """The value of `--azimuth`, in degrees. A range through north begins below 0."""
    found = number_range(text, _AZIMUTH)
    if found.is_range and not 0 < found.last - found.first < 180:
        raise expected("a range of azimuths that is over 0 and under 180 degrees wide", text)
    return found


def destination(text: str) -> str:
    """The name of the planet or the Moon that `--to` names."""
    from legacy_tools.core.solar_system.encounter import DESTINATIONS  # loads ERFA

    return body_named(text, DESTINATIONS).name.lower()


def window_minutes(text: str) -> float:
    """The length of `--window`, in minutes."""
    return _WINDOW.parse(text, units.known_unit(units.TIME, "min"))


def frame_of_target(text: str) -> NamedFrame:
    """An inertial frame. One that we do not know must have a name that an OEM can hold."""
    frame = inertial_frame(text.upper())
    if frame.axes is None and not re.fullmatch(r"[A-Z][\w-]{0,39}", frame.name, re.ASCII):
        raise expected("a frame's name, such as EME2000, GCRF or TOD", text)
    return frame
