"""The local error of a path, and the mesh that should bring it within a tolerance."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from legacy_tools.core.numeric import Array

from .path import Path

MOST_INTERVALS = 2000
_SAFETY = 0.4
_MOST_GROWTH = 6
_SAMPLES = (np.arange(8) + 0.5) / 8
"""The fractions of an interval at which its error is sampled."""


def local_errors(path: Path, rates: Callable[[Array, Array, Array], Array]) -> Array:
    """Betts's relative local error of each interval.

    That is the integral of |slope of the interpolated state - rate there|, over 1 + the state's
    greatest size, for the worst state. `rates` takes rows of states and controls, and points.
    """
    points, states, slopes, controls = path.within_intervals(_SAMPLES)
    rows = points.size
    true_rates = rates(
        states.reshape(rows, -1), controls.reshape(rows, controls.shape[-1]), points.ravel()
    )
    misses = abs(slopes - true_rates.reshape(slopes.shape))
    return _relative(path, misses.mean(axis=0) * path.steps[:, None])


def trapezoidal_errors(path: Path) -> Array:
    """The local errors that the trapezoidal rule would have on the mesh of a more accurate path."""
    trapezoids = path.steps[:, None] * (path.rates[:-1] + path.rates[1:]) / 2
    return _relative(path, abs(np.diff(path.states, axis=0) - trapezoids))


def _relative(path: Path, errors: Array) -> Array:
    worst: Array = (errors / (1 + abs(path.states).max(axis=0))).max(axis=1)
    return np.where(np.isfinite(worst), worst, 1.0)


def _parts(errors: Array, tolerance: float, order: int) -> Array:
    """Into how many parts each interval should go, for errors that fall as step^order."""
    return np.maximum((errors / (_SAFETY * tolerance)) ** (1 / order), 0.5)


def intervals_needed(errors: Array, tolerance: float, order: int) -> int:
    """About how many intervals would bring each error within the tolerance."""
    return math.ceil(float(_parts(errors, tolerance, order).sum()))


def refined(mesh: Array, errors: Array, tolerance: float, order: int) -> Array:
    """A finer mesh that spreads the error evenly, or the same mesh if that is fine enough.

    The number of intervals is a multiple of 4, so that like problems share a program's structure.
    """
    if errors.max() <= tolerance:
        return mesh
    parts = np.minimum(_parts(errors, tolerance, order), _MOST_GROWTH)
    count = 4 * math.ceil(max(parts.sum(), len(errors) + 1) / 4)
    reached = np.append(0.0, np.cumsum(parts))
    return np.interp(np.linspace(0, reached[-1], count + 1), reached, mesh)
