"""A solution between its nodes: cubic states and quadratic controls on each interval."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from legacy_tools.core.numeric import Real


def quadratic(s: Real, first: Real, middle: Real, last: Real) -> Real:
    """The parabola through three values at s = 0, 1/2 and 1."""
    return (2 * s - 1) * ((s - 1) * first + s * last) + 4 * s * (1 - s) * middle


class Path(NamedTuple):
    """`states` and `rates` have a row per node of `mesh`; `controls` one per node and middle."""

    mesh: Real
    states: Real
    rates: Real
    controls: Real

    def _locate(self, points: Real) -> tuple[Real, Real, Real]:
        """For each point: its interval, the fraction of the way through, and the length."""
        index = np.clip(np.searchsorted(self.mesh, points, "right") - 1, 0, len(self.mesh) - 2)
        step = np.diff(self.mesh)[index]
        return index, ((points - self.mesh[index]) / step)[:, None], step[:, None]

    def _cubic(self, index: Real, step: Real) -> tuple[Real, Real, Real]:
        rise = self.states[index + 1] - self.states[index]
        first, last = step * self.rates[index], step * self.rates[index + 1]
        return first, 3 * rise - 2 * first - last, first + last - 2 * rise

    def states_at(self, points: Real) -> Real:
        index, s, step = self._locate(points)
        c1, c2, c3 = self._cubic(index, step)
        return self.states[index] + s * (c1 + s * (c2 + s * c3))

    def slopes_at(self, points: Real) -> Real:
        index, s, step = self._locate(points)
        c1, c2, c3 = self._cubic(index, step)
        return (c1 + s * (2 * c2 + 3 * s * c3)) / step

    def controls_at(self, points: Real) -> Real:
        index, s, _ = self._locate(points)
        return quadratic(s, *(self.controls[2 * index + offset] for offset in range(3)))


def subdivided(mesh: Real, parts: int) -> Real:
    """The mesh with each interval cut into equal parts."""
    return np.interp(np.arange(parts * (len(mesh) - 1) + 1) / parts, np.arange(len(mesh)), mesh)
