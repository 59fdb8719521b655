"""The IERS's table of Earth orientation `finals2000A`, as `.all`, `.data` or `.daily`.

Each line holds one day in fixed columns. The final values of Bulletin B are used where a line has
them, and else the rapid or predicted ones of Bulletin A.
"""

from __future__ import annotations

import math
import os
from typing import NamedTuple

import numpy as np

from legacy_tools.core.earth.orientation import EarthOrientation
from legacy_tools.core.errors import InputError

from .stream import Stream
from .text import FileError

_LARGEST_BYTES = 30_000_000  # the whole table grows by 69 kB a year, and had 3.8 MB in 2026
_RAD_PER_ARCSEC = math.radians(1 / 3600)

_MJD = slice(7, 15)
_POLE_FLAG, _UT1_FLAG = slice(16, 17), slice(57, 58)
_BULLETIN_A = (slice(58, 68), slice(18, 27), slice(37, 46))  # UT1 - UTC, x and y
_BULLETIN_B = (slice(154, 165), slice(134, 144), slice(144, 154))


class _Day(NamedTuple):
    mjd: float
    is_measured: bool
    dut1_s: float
    pole_x_arcsec: float
    pole_y_arcsec: float


def read_eop(name: str | os.PathLike[str] | None = None) -> EarthOrientation:
    """The table in a `finals2000A` file; by default, the one that astropy-iers-data ships."""
    if name is None:
        # Few runs need this package, and it loads pathlib.
        from astropy_iers_data import IERS_A_FILE  # type: ignore[import-untyped]

        name = str(IERS_A_FILE)
    name = os.fspath(name)

    days: list[_Day] = []
    text = "".join(Stream(name).pieces(_LARGEST_BYTES, "a finals2000A table"))
    for number, line in enumerate(text.splitlines(), 1):
        try:
            day = _day(line)
            if day and days and day.mjd != days[-1].mjd + 1:
                raise InputError(f"expected MJD {days[-1].mjd + 1:g} next, found {day.mjd:g}")
        except InputError as error:
            raise FileError(f"Earth orientation: {error}", name, number) from None
        if day:
            days.append(day)
    if len(days) < 2:
        raise FileError("expected a finals2000A table of two days or more", name)

    mjd, is_measured, dut1_s, x_arcsec, y_arcsec = np.array(days, dtype=float).T.copy()
    return EarthOrientation(
        first_mjd=int(mjd[0]),
        last_measured_mjd=int(mjd[is_measured > 0].max(initial=mjd[0] - 1)),
        dut1_s=dut1_s,
        pole_x_rad=x_arcsec * _RAD_PER_ARCSEC,
        pole_y_rad=y_arcsec * _RAD_PER_ARCSEC,
    )


def _day(line: str) -> _Day | None:
    """A line's values. None for a comment, and for the dates without values at a table's end."""
    line = line.rstrip()
    if not line or line.startswith("#"):
        return None
    flags = line[_POLE_FLAG] + line[_UT1_FLAG]
    try:
        mjd = float(line[_MJD])
        if len(line) == _MJD.stop:
            return None
        columns = _BULLETIN_B if len(line) >= _BULLETIN_B[0].stop else _BULLETIN_A
        dut1_s, x_arcsec, y_arcsec = (float(line[each]) for each in columns)
    except ValueError:
        raise _not_finals(line) from None
    is_whole = len(line) >= _BULLETIN_A[0].stop
    if not (is_whole and flags in ("II", "IP", "PI", "PP") and mjd.is_integer() and 0 < mjd < 1e5):
        raise _not_finals(line)
    if not (abs(dut1_s) <= 1 and abs(x_arcsec) <= 2 and abs(y_arcsec) <= 2):
        raise InputError(
            f"UT1 - UTC is within 1 s and the pole within 2 arcsec, but the line has {dut1_s:g} s "
            f"and {x_arcsec:g}, {y_arcsec:g} arcsec"
        )
    return _Day(mjd, flags == "II", dut1_s, x_arcsec, y_arcsec)


def _not_finals(line: str) -> InputError:
    return InputError(
        "expected a line in the columns of the IERS's finals2000A (other tables, such as "
        f"EOP C04 or a CSV, are not read), found {line[:40]!r}"
    )
