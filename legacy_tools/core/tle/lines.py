"""The two 69-column lines of a TLE."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

from sgp4.alpha5 import to_alpha5

from legacy_tools.core.errors import InputError
from legacy_tools.core.time.dates import DAY_S, calendar_date, midnight_jd
from legacy_tools.core.time.epochs import Epoch

LARGEST_SATNUM = 339999


@dataclass(frozen=True)
class Tle:
    """A fitted TLE. The elements are SGP4's mean ones, before the lines round them.

    `miss_km` is the distance from the given position to the one that they give back.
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


def first_line(epoch: Epoch, satnum: int, designator: str, bstar: float) -> str:
    return _with_checksum(
        f"1 {_satnum_field(satnum)}U {_designator_field(designator)} {_epoch_field(epoch)} "
        f" .00000000  00000-0 {_bstar_field(bstar)} 0  999"
    )


def rounded(elements: tuple[float, ...]) -> tuple[float, ...]:
    """The six elements, in the order of `Tle`, as the second line can state them."""
    motion, eccentricity, *angles = elements
    turned = (math.radians(round(math.degrees(angle), 4) % 360) for angle in angles)
    return round(motion, 8), round(eccentricity, 7), *turned


def second_line(satnum: int, elements: tuple[float, ...]) -> str:
    motion, eccentricity, *angles = rounded(elements)
    inclination, argper, raan, anomaly = (f"{math.degrees(angle):8.4f}" for angle in angles)
    if eccentricity >= 1 or motion == 0:
        raise InputError("the orbit is too near a parabola, or too large, for a TLE's columns")
    return _with_checksum(
        f"2 {_satnum_field(satnum)} {inclination} {raan} {round(eccentricity * 1e7):07d} "
        f"{argper} {anomaly} {motion:11.8f}    0"
    )


def check_fields(satnum: int = 0, designator: str = "", bstar: float = 0.0) -> None:
    """Refuse what the lines cannot hold."""
    _satnum_field(satnum)
    _designator_field(designator)
    _bstar_field(bstar)


def _with_checksum(line: str) -> str:
    return f"{line}{(sum(int(c) for c in line if c.isdigit()) + line.count('-')) % 10}"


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


def _epoch_field(epoch: Epoch) -> str:
    days, fraction = divmod(round(epoch.seconds / DAY_S * 1e8), 10**8)
    midnight = epoch.midnight_jd + days
    year = calendar_date(midnight)[0]
    if not 1957 <= year <= 2056:
        raise InputError(
            f"a TLE's two-digit year runs from 1957 to 2056, and the date is in {year}"
        )
    return f"{year % 100:02d}{round(midnight - midnight_jd(year, 1, 1)) + 1:03d}.{fraction:08d}"
