"""The equator and equinox of date, by the IAU 2006 precession and the IAU 2000A nutation."""

from __future__ import annotations

from typing import NamedTuple

import erfa
import numpy as np

from legacy_tools.core.numeric import Array, FloatOrArray
from legacy_tools.core.time.epochs import Epoch, two_part_jd
from legacy_tools.core.time.interpolation import evaluate_series


class TrueEquator(NamedTuple):
    """The true equator and equinox of a date, or of each of an array of dates.

    `from_j2000`, of shape (..., 3, 3), turns a vector from the axes of the ICRF to those of date.
    The equation of the origins is the Earth rotation angle less the apparent sidereal time.
    """

    from_j2000: Array
    equation_of_origins_rad: Array


def true_equator(tt: Epoch[FloatOrArray]) -> TrueEquator:
    """The true equator and equinox at instants in Terrestrial Time."""
    values = evaluate_series(_full_series, *two_part_jd(tt))
    return TrueEquator(values[..., :9].reshape(*values.shape[:-1], 3, 3), values[..., 9])


def _full_series(midnight_jd: FloatOrArray, fraction: FloatOrArray) -> Array:
    """The nine elements of the matrix, and the equation of the origins in rad."""
    matrix = erfa.pnm06a(midnight_jd, fraction)
    cio_locator = erfa.s06(midnight_jd, fraction, *erfa.bpn2xy(matrix))
    origins = np.expand_dims(erfa.eors(matrix, cio_locator), -1)
    return np.concatenate([matrix.reshape(*matrix.shape[:-2], 9), origins], axis=-1)


def mean_equator(tt: Epoch[FloatOrArray]) -> Array:
    """The rotation, of shape (..., 3, 3), from the ICRF to the mean equator and equinox of date."""
    matrix: Array = erfa.pmat06(*two_part_jd(tt))
    return matrix
