"""The local error of a path, and the mesh that should bring it within a tolerance."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from legacy_tools.core.numeric import Real

from .path import Path

MOST_INTERVALS = 2000
_SAFETY = 0.4
_MOST_GROWTH = 6
_SAMPLES = 8


def local_errors(path: Path, rates: Callable[[Real, Real, Real], Real]) -> Real:
    """Betts's relative local error of each interval.

    That is the integral of |slope of the interpolated state - rate there|, over 1 + the state's
    greatest size, for the worst state. `rates` takes rows of states and controls, and points.
    """
    steps = np.diff(path.mesh)
    points = (
        path.mesh[:-1, None] + steps[:, None] * (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    ).ravel()
    misses = path.slopes_at(points) - rates(
        path.states_at(points), path.controls_at(points), points
    )
    integrals = abs(misses).reshape(len(steps), _SAMPLES, -1).mean(axis=1) * steps[:, None]
    errors = (integrals / (1 + abs(path.states).max(axis=0))).max(axis=1)
    return np.nan_to_num(errors, nan=1.0)


def _parts(errors: Real, tolerance: float, order: int) -> Real:
    """Into how many parts each interval should go, for errors that fall as step^order."""
    return np.maximum((errors / (_SAFETY * tolerance)) ** (1 / order), 0.5)


def intervals_needed(errors: Real, tolerance: float, order: int) -> int:
    return math.ceil(float(_parts(errors, tolerance, order).sum()))


def refined(mesh: Real, errors: Real, tolerance: float, order: int) -> Real:
    """A finer mesh that spreads the error evenly.

    Its size is a multiple of 4, so that like problems share a program.
    """
    parts = np.minimum(_parts(errors, tolerance, order), _MOST_GROWTH)
    count = 4 * math.ceil(max(parts.sum(), len(errors) + 1) / 4)
    reached = np.append(0.0, np.cumsum(parts))
    return np.interp(np.linspace(0, reached[-1], count + 1), reached, mesh)
