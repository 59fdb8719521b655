"""The Earth's measured orientation: UT1 - UTC and polar motion, from a table of the IERS."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import ARRAYS, Array, FloatOrArray, float_or_array, warn_where
from legacy_tools.core.time.dates import MJD_ZERO_JD, date_in_words
from legacy_tools.core.time.epochs import Epoch


class OrientationParameters(NamedTuple):
    """UT1 - UTC, and the place of the pole: x towards Greenwich, y towards 90° west."""

    dut1_s: FloatOrArray
    pole_x_rad: FloatOrArray
    pole_y_rad: FloatOrArray


@dataclass(frozen=True, eq=False)
class EarthOrientation:
    """A table of Earth orientation parameters (EOP), with a row for 0h UTC of each day.

    The rows begin at the modified Julian date `first_mjd`. Those after `last_measured_mjd` are
    predictions.
    """

    first_mjd: int
    last_measured_mjd: int
    dut1_s: Array = field(repr=False)
    pole_x_rad: Array = field(repr=False)
    pole_y_rad: Array = field(repr=False)

    def __post_init__(self) -> None:
        if not len(self.dut1_s) == len(self.pole_x_rad) == len(self.pole_y_rad) >= 2:
            raise InputError("an Earth orientation table needs all its values for two days or more")

    def at(self, utc: Epoch[FloatOrArray]) -> OrientationParameters:
        """The parameters at instants in UTC, interpolated linearly between the days.

        A date outside the table is refused, and one among the predictions gets a warning.
        """
        if utc.scale != "utc":
            raise InputError(f"Earth orientation is tabulated in utc, not in {utc.scale}")
        day = utc.midnight_jd - MJD_ZERO_JD - self.first_mjd
        fraction = utc.seconds / utc.day_length_s
        last_row = len(self.dut1_s) - 1
        ARRAYS.require(
            (day >= 0) & (day + fraction <= last_row),
            f"the date is outside the Earth orientation table, which runs from "
            f"{_date(self.first_mjd)} to {_date(self.first_mjd + last_row)}",
        )
        warn_where(
            day + fraction > self.last_measured_mjd - self.first_mjd,
            f"the Earth's orientation after {_date(self.last_measured_mjd)} is a prediction, "
            "whose error grows to some 10 m at a low orbit within a year",
        )

        row = np.asarray(day).astype(int)
        next_row = np.minimum(row + 1, last_row)
        # UT1 is smooth, so a leap second at the end of a day is no part of that day's change.
        dut1_change = self.dut1_s[next_row] - self.dut1_s[row]
        dut1_change = dut1_change - np.rint(dut1_change)
        x, y = self.pole_x_rad, self.pole_y_rad
        return OrientationParameters(
            float_or_array(self.dut1_s[row] + fraction * dut1_change),
            float_or_array(x[row] + fraction * (x[next_row] - x[row])),
            float_or_array(y[row] + fraction * (y[next_row] - y[row])),
        )


def _date(mjd: int) -> str:
    return date_in_words(mjd + MJD_ZERO_JD)
