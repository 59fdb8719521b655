"""Spare a long series in time, such as nutation, its evaluation at each of many close dates.

The series is evaluated on a fixed grid and interpolated by Lagrange's formula. Nutation and
TDB - TT have no term of any size with a period under three days, so eight points six hours apart
give them to the rounding of a float: 1e-14 rad, or 0.1 µm at a low orbit.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from legacy_tools.core.numeric import BLOCK, Array, FloatOrArray, broadcast

from .dates import J2000_JD

Series: TypeAlias = Callable[[FloatOrArray, FloatOrArray], Array]
"""A function of a Julian date in two parts. Its result's last axis runs over its quantities."""

_STEP_DAYS = 0.25
_NODES = np.arange(-3, 5)
"""The grid points that serve a date, counted from the last one at or before it."""


def evaluate_series(series: Series, midnight_jd: FloatOrArray, fraction: FloatOrArray) -> Array:
    """The series at each date: interpolated if that takes fewer evaluations, and else in full."""
    if np.size(fraction) <= len(_NODES):
        return series(midnight_jd, fraction)
    midnights, fractions = broadcast(midnight_jd, fraction)
    steps = ((midnights - J2000_JD + fractions) / _STEP_DAYS).ravel()
    last_point = np.floor(steps)
    grid = np.unique(np.unique(last_point)[:, np.newaxis] + _NODES)
    if len(grid) >= len(steps):
        return series(midnight_jd, fraction)

    on_grid = series(J2000_JD, grid * _STEP_DAYS)
    result = np.empty((len(steps), on_grid.shape[-1]))
    for start in range(0, len(steps), BLOCK):
        rows = slice(start, start + BLOCK)
        points = np.searchsorted(grid, last_point[rows])[:, np.newaxis] + _NODES
        weights = _lagrange_weights(steps[rows] - last_point[rows])
        result[rows] = np.matmul(weights[:, np.newaxis, :], on_grid[points])[:, 0]
    return result.reshape(*midnights.shape, -1)


def _lagrange_weights(x: Array) -> Array:
    """The weight of each of the nodes, in columns, at each x from 0 to 1."""
    nodes = _NODES.tolist()
    distance = {node: x - node for node in nodes}
    weights = np.empty((len(x), len(nodes)))
    for column, node in enumerate(nodes):
        others = [other for other in nodes if other != node]
        numerator = math.prod(distance[other] for other in others)
        weights[:, column] = numerator / math.prod(node - other for other in others)
    return weights
