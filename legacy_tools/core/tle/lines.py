"""The two 69-column lines of a TLE: writing them, and reading them."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

from sgp4.alpha5 import from_alpha5, to_alpha5

from legacy_tools.core.errors import InputError, warn
from legacy_tools.core.time.dates import DAY_S, calendar_date, midnight_jd
from legacy_tools.core.time.epochs import Epoch, epoch_on

LARGEST_SATNUM = 339999
_FIRST_YEAR, _LAST_YEAR = 1957, 2056
_DEEP_SPACE_REV_DAY = 6.4  # a period of 225 minutes
_LENGTH = 69
_BLANK_COLUMNS = {1: (9, 18, 33, 44, 53, 62, 64), 2: (8, 17, 26, 34, 43, 52)}
_DECIMAL = r" *\d*\.\d+ *"


class MeanElements(NamedTuple):
    """SGP4's mean elements, in the order of `Tle`."""

    mean_motion_rev_day: float
    eccentricity: float
    inclination_rad: float
    argper_rad: float
    raan_rad: float
    mean_anomaly_rad: float


class ElementSet(NamedTuple):
    """All that SGP4 takes, from a TLE or an OMM: the epoch is in UTC, and B* per Earth radius."""

    elements: MeanElements
    epoch: Epoch[float]
    bstar: float


@dataclass(frozen=True)
class Tle:
    """A two-line element set. The elements are SGP4's mean ones.

    In a fitted TLE they are not yet rounded as in the lines, and `miss_km` is the distance from
    the given position to the one that they give back. In a TLE that was read it is 0.
    """

    line1: str
    line2: str
    mean_motion_rev_day: float
    eccentricity: float
    inclination_rad: float
    argper_rad: float
    raan_rad: float
    mean_anomaly_rad: float
    miss_km: float

    @property
    def satnum(self) -> int:
        """The satellite's catalogue number."""
        return _read_satnum(self.line1)

    @property
    def designator(self) -> str:
        """The international designator, such as 98067A. It may be empty."""
        return self.line1[9:17].strip()

    @property
    def epoch(self) -> Epoch[float]:
        """The instant of the elements, in UTC."""
        return read_epoch(self.line1)

    @property
    def bstar(self) -> float:
        """The drag term B*, per Earth radius."""
        return _read_bstar(self.line1)


def first_line(epoch: Epoch[float], satnum: int, designator: str, bstar: float) -> str:
    """Line 1 for an epoch in UTC. The derivatives of the mean motion, unused by SGP4, are 0."""
    line = (
        f"1 {_satnum_field(satnum)}U {_designator_field(designator)} {_epoch_field(epoch)} "
        f" .00000000  00000-0 {_bstar_field(bstar)} 0  999"
    )
    return line + _checksum(line)


def rounded(elements: MeanElements) -> MeanElements:
    """The elements as the second line can state them."""
    motion, eccentricity, *angles = elements
    angles = [math.radians(round(math.degrees(angle), 4) % 360) for angle in angles]
    return MeanElements(round(motion, 8), round(eccentricity, 7), *angles)


def second_line(satnum: int, elements: MeanElements) -> str:
    """Line 2, with a revolution number of 0."""
    motion, eccentricity, *angles = rounded(elements)
    inclination, argper, raan, anomaly = (f"{math.degrees(angle):8.4f}" for angle in angles)
    if eccentricity >= 1 or motion == 0:
        raise InputError("the orbit is too near a parabola, or too large, for a TLE's columns")
    line = (
        f"2 {_satnum_field(satnum)} {inclination} {raan} {round(eccentricity * 1e7):07d} "
        f"{argper} {anomaly} {motion:11.8f}    0"
    )
    return line + _checksum(line)


def check_fields(satnum: int = 0, designator: str = "", bstar: float = 0.0) -> None:
    """Refuse what the lines cannot hold."""
    _satnum_field(satnum)
    _designator_field(designator)
    _bstar_field(bstar)


def _checksum(line: str) -> str:
    """The last digit of the sum of a line's digits, in which a minus sign counts as 1."""
    total = sum(int(character) for character in line if character in "0123456789")
    return str((total + line.count("-")) % 10)


def _satnum_field(satnum: int) -> str:
    if not 0 <= satnum <= LARGEST_SATNUM:
        raise InputError(f"the satellite number must be from 0 to {LARGEST_SATNUM}, not {satnum}")
    return str(to_alpha5(satnum))


def _designator_field(designator: str) -> str:
    """From `98067A` or `1998-067A`, or blank."""
    match = re.fullmatch(r"(?:(?:19|20)?(\d\d)-?(\d{3}[A-Z]{1,3}))?", designator.upper(), re.ASCII)
    if not match:
        raise InputError(f'expected a designator such as 98067A or 1998-067A, found "{designator}"')
    return "".join(match.groups("")).ljust(8)


def _bstar_field(bstar: float) -> str:
    """Five digits after an implied point, and a one-digit exponent."""
    if not abs(bstar) < 1e8:
        raise InputError(f"B* must be smaller than 1e8 in size, not {bstar:.15g}")
    mantissa, exponent = f"{abs(bstar):.4e}".split("e")
    digits, power = int(mantissa.replace(".", "")), int(exponent) + 1
    if power < -9:
        digits, power = round(abs(bstar) * 1e14), -9
    if digits == 0:
        return " 00000-0"
    return f"{'-' if bstar < 0 else ' '}{digits:05d}{'+' if power > 0 else '-'}{abs(power)}"


def _epoch_field(epoch: Epoch[float]) -> str:
    days, fraction = divmod(round(epoch.seconds / DAY_S * 1e8), 10**8)
    midnight = epoch.midnight_jd + days
    year = calendar_date(midnight)[0]
    if not _FIRST_YEAR <= year <= _LAST_YEAR:
        raise InputError(
            f"a TLE's two-digit year runs from 1957 to 2056, and the date is in {year}"
        )
    return f"{year % 100:02d}{round(midnight - midnight_jd(year, 1, 1)) + 1:03d}.{fraction:08d}"


def parse_tle(line1: str, line2: str) -> Tle:
    """The TLE that two lines hold. A wrong checksum, or a field out of its columns, is refused.

    A line that stops short of its checksum is read, with a warning.
    """
    line1, line2 = _checked_line(line1, 1), _checked_line(line2, 2)
    satnums = _read_satnum(line1), _read_satnum(line2)
    if satnums[0] != satnums[1]:
        raise InputError(
            f"line 1 of the TLE is of satellite {satnums[0]}, and line 2 of {satnums[1]}"
        )
    read_epoch(line1)
    _read_bstar(line1)
    elements = read_elements(line2)
    check_ephemeris_type(line1[62], elements.mean_motion_rev_day)
    return Tle(line1, line2, *elements, miss_km=0.0)


def check_ephemeris_type(code: str, mean_motion_rev_day: float) -> None:
    """Refuse or doubt elements that were fitted with another model. Published ones have type 0."""
    stated = f"the elements are of ephemeris type {code[:10]}"
    if code == "4":
        raise InputError(f"{stated}: they are for SGP4-XP, not SGP4")
    if code == "2":
        if mean_motion_rev_day <= _DEEP_SPACE_REV_DAY:
            warn(f"{stated}, which may mean a fit without the deep-space terms that SGP4 adds here")
    elif code.strip() not in ("", "0"):
        warn(f"{stated}, which may mean a fit with another model than SGP4")


def element_set_of(tle: Tle) -> ElementSet:
    """What the lines state, which in a fitted TLE is rounded."""
    return ElementSet(read_elements(tle.line2), tle.epoch, tle.bstar)


def read_elements(line2: str) -> MeanElements:
    """The mean elements that the second line states."""
    motion = float(_field(line2, 53, 63, _DECIMAL, "the mean motion"))
    if motion == 0:
        raise InputError("the TLE's mean motion is 0")
    eccentricity_digits = _field(line2, 27, 33, r" *\d+", "the eccentricity's seven digits")
    return MeanElements(
        mean_motion_rev_day=motion,
        eccentricity=int(eccentricity_digits) / 1e7,
        inclination_rad=_read_angle(line2, 9, "the inclination", largest_deg=180),
        argper_rad=_read_angle(line2, 35, "the argument of perigee"),
        raan_rad=_read_angle(line2, 18, "the right ascension of the node"),
        mean_anomaly_rad=_read_angle(line2, 44, "the mean anomaly"),
    )


def _checked_line(text: str, number: int) -> str:
    """The line's 69 columns. What follows them after a blank is a remark."""
    line = text.strip()
    if not line.startswith(f"{number} "):
        raise InputError(f'line {number} of a TLE begins with "{number} ", not with "{line[:2]}"')
    if line[_LENGTH : _LENGTH + 1].isspace():
        line = line[:_LENGTH].rstrip()
    blanks_in_place = all(line[column - 1 : column] == " " for column in _BLANK_COLUMNS[number])
    if len(line) == _LENGTH - 1 and blanks_in_place:
        warn(f"line {number} of the TLE has no checksum, so damage to it would not show")
        return line
    if len(line) != _LENGTH:
        raise InputError(
            f"line {number} of the TLE has {len(line)} columns, not {_LENGTH}: each field has "
            "its own columns, so every blank counts"
        )
    if not blanks_in_place:
        raise InputError(f"the fields of line {number} of the TLE are not in their columns")
    if line[-1] != _checksum(line[:-1]):
        raise InputError(
            f"line {number} of the TLE ends in the checksum {line[-1]}, but its digits give "
            f"{_checksum(line[:-1])}: the line was damaged or edited"
        )
    return line


def _field(line: str, first: int, last: int, pattern: str, name: str) -> str:
    """The text in some columns, which are counted from 1 as in the format's definition."""
    text = line[first - 1 : last]
    if not re.fullmatch(pattern, text, re.ASCII):
        raise InputError(
            f"expected {name} in columns {first} to {last} of line {line[0]} of the TLE, "
            f'found "{text}"'
        )
    return text


def _read_satnum(line: str) -> int:
    text = _field(line, 3, 7, r" *\d+|[A-HJ-NP-Z]\d{4}", "the satellite number")
    return int(from_alpha5(text.strip()))


def read_epoch(line1: str) -> Epoch[float]:
    """The instant in UTC that the first line states."""
    two_digits = int(_field(line1, 19, 20, r"[ \d]\d", "the epoch's year"))
    year = _FIRST_YEAR + (two_digits - _FIRST_YEAR) % 100
    day, decimals = _field(line1, 21, 32, r" *\d+\.\d+ *", "the epoch's day").split(".")
    midnight = midnight_jd(year, 1, 1) + int(day) - 1
    # Day 0, and the day after the year's last, occur in published TLEs.
    if midnight > midnight_jd(year + 1, 1, 1):
        raise InputError(f"the TLE's epoch is day {int(day)} of {year}, and there is no such day")
    return epoch_on("utc", midnight, float(f"0.{decimals}") * DAY_S)


def _read_bstar(line1: str) -> float:
    text = _field(line1, 54, 61, r"[-+ ] *\d+[-+ 0]\d| +", "B*, as in -11606-4,")
    digits = text[1:6].replace(" ", "0")
    exponent = text[6:].replace(" ", "0")
    return float(f"{text[0]}0.{digits}e{exponent}")


def _read_angle(line2: str, first_column: int, name: str, largest_deg: float = 360) -> float:
    """An angle in rad, from its eight columns of degrees."""
    degrees = float(_field(line2, first_column, first_column + 7, _DECIMAL, name))
    if degrees > largest_deg:
        raise InputError(f"{name} of a TLE is from 0 to {largest_deg:g} degrees, not {degrees:g}")
    return math.radians(degrees)
