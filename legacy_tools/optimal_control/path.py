"""A solution between its nodes: cubic states and quadratic controls on each interval."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from legacy_tools.core.numeric import Array, Real

from .terms import Indices


def quadratic(fraction: Real, first: Real, middle: Real, last: Real) -> Real:
    """The value of the parabola through three values at the fractions 0, 1/2 and 1."""
    ends = (fraction - 1) * first + fraction * last
    return (2 * fraction - 1) * ends + 4 * fraction * (1 - fraction) * middle


class IntervalSamples(NamedTuple):
    """Some points of a path. The first index is the fraction, and the second the interval."""

    points: Array
    states: Array
    slopes: Array
    controls: Array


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

    @cached_property
    def _parabolas(self) -> Array:
        """The controls at the start, the middle and the end of each interval."""
        return np.array([self.controls[:-1:2], self.controls[1::2], self.controls[2::2]])

    def _locate(self, points: Array) -> tuple[Indices, Array]:
        """The interval of each point, and a column with the fraction of the way through it."""
        interval = self.mesh[1:-1].searchsorted(points, "right")
        return interval, ((points - self.mesh[interval]) / self.steps[interval])[:, None]

    def states_at(self, points: Array) -> Array:
        interval, fraction = self._locate(points)
        c0, c1, c2, c3 = self._cubics.take(interval, axis=1)
        states: Array = c0 + fraction * (c1 + fraction * (c2 + fraction * c3))
        return states

    def slopes_at(self, points: Array) -> Array:
        """The derivative of the interpolated states."""
        interval, fraction = self._locate(points)
        _, c1, c2, c3 = self._cubics.take(interval, axis=1)
        slopes: Array = (c1 + fraction * (2 * c2 + 3 * fraction * c3)) / self.steps[interval, None]
        return slopes

    def controls_at(self, points: Array) -> Array:
        interval, fraction = self._locate(points)
        return quadratic(fraction, *self._parabolas.take(interval, axis=1))

    def within_intervals(self, fractions: Array) -> IntervalSamples:
        """The path at the same fractions of every interval, in less time than point by point."""
        powers = fractions[:, None] ** np.arange(4)
        derivatives = np.arange(1, 4) * powers[:, :3]
        cubics = self._cubics.reshape(4, -1)
        shape = len(fractions), *self._cubics.shape[1:]
        return IntervalSamples(
            points=self.mesh[:-1] + fractions[:, None] * self.steps,
            states=(powers @ cubics).reshape(shape),
            slopes=(derivatives @ cubics[1:]).reshape(shape) / self.steps[:, None],
            controls=quadratic(fractions[:, None, None], *self._parabolas),
        )


def subdivided(mesh: Array, parts: int) -> Array:
    """The mesh with each interval cut into equal parts."""
    return np.interp(np.arange(parts * (len(mesh) - 1) + 1) / parts, np.arange(len(mesh)), mesh)
