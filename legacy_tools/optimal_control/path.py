"""A solution between its nodes: cubic states and quadratic controls on each interval."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from legacy_tools.core.numeric import Array, Real

from .elements import Indices


def quadratic(fraction: Real, first: Real, middle: Real, last: Real) -> Real:
    """The value of the parabola through three values at the fractions 0, 1/2 and 1."""
    ends = (fraction - 1) * first + fraction * last
    return (2 * fraction - 1) * ends + 4 * fraction * (1 - fraction) * middle


@dataclass(frozen=True)
class Path:
    """States and controls against an independent variable, whose nodes are `mesh`.

    `states` and `rates` have a row for each node. `controls` has one for each node and for the
    middle of each interval. Each method returns a row for each point that it is given.
    """

    mesh: Array
    states: Array
    rates: Array
    controls: Array

    @cached_property
    def steps(self) -> Array:
        """The length of each interval."""
        return self.mesh[1:] - self.mesh[:-1]

    @cached_property
    def _cubics(self) -> Array:
        """The coefficients of Hermite's cubic in the fraction of each interval, lowest first."""
        rise = self.states[1:] - self.states[:-1]
        first, last = self.steps[:, None] * self.rates[:-1], self.steps[:, None] * self.rates[1:]
        return np.array(
            [self.states[:-1], first, 3 * rise - 2 * first - last, first + last - 2 * rise]
        )

    def _locate(self, points: Array) -> tuple[Indices, Array]:
        """The interval of each point, and a column with the fraction of the way through it."""
        interval = self.mesh[1:-1].searchsorted(points, "right")
        return interval, ((points - self.mesh[interval]) / self.steps[interval])[:, None]

    def states_at(self, points: Array) -> Array:
        interval, fraction = self._locate(points)
        c0, c1, c2, c3 = self._cubics[:, interval]
        states: Array = c0 + fraction * (c1 + fraction * (c2 + fraction * c3))
        return states

    def slopes_at(self, points: Array) -> Array:
        """The derivative of the interpolated states."""
        interval, fraction = self._locate(points)
        _, c1, c2, c3 = self._cubics[:, interval]
        slopes: Array = (c1 + fraction * (2 * c2 + 3 * fraction * c3)) / self.steps[interval, None]
        return slopes

    def controls_at(self, points: Array) -> Array:
        interval, fraction = self._locate(points)
        first, middle, last = (self.controls[2 * interval + offset] for offset in range(3))
        return quadratic(fraction, first, middle, last)


def subdivided(mesh: Array, parts: int) -> Array:
    """The mesh with each interval cut into equal parts."""
    return np.interp(np.arange(parts * (len(mesh) - 1) + 1) / parts, np.arange(len(mesh)), mesh)
