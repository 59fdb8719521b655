"""Contours at round values, with labels that keep clear of each other and of crowded lines."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np
from matplotlib import patheffects
from matplotlib.axes import Axes

from legacy_tools.core.numeric import Array

# Distances are fractions of the axes.
_LABELS_APART = 0.045
_FROM_THE_EDGE = 0.045
_LEAST_ROOM, _AMPLE_ROOM = 0.011, 0.05
_HALO = [patheffects.withStroke(linewidth=2.5, foreground="white")]


def round_levels(values: Array, highest: float, count: int) -> list[float]:
    """About `count` round values up to `highest`, which lie closest together near the least."""
    low = np.nanmin(values)
    high = max(min(highest, np.nanpercentile(values, 99.5)), low * (1 + 1e-9))
    wanted = low + (high - low) * np.linspace(0, 1, count + 1) ** 1.8
    levels = set()
    for level, gap in zip(wanted[1:], np.diff(wanted), strict=True):
        decade = 10.0 ** math.floor(math.log10(gap))
        unit = decade * max(each for each in (1, 2, 5) if each * decade <= gap * 1.001)
        levels.add(round(math.ceil(level / unit) * unit, 12))
    return sorted(levels)


class Contours:
    """Draws families of contours on axes whose limits are set. No label covers the point `star`."""

    def __init__(self, axes: Axes, x: Array, y: Array, star: tuple[Array, Array]) -> None:
        self._axes, self._x, self._y = axes, x, y
        self._taken = list(axes.transLimits.transform(np.column_stack(star)))

    def draw(
        self,
        values: Array,
        levels: Sequence[float],
        colour: str,
        style: str,
        text: Callable[[float], str] = "{:.8g}".format,
    ) -> None:
        """One family, with a label on each line that has room for one."""
        axes = self._axes
        family = axes.contour(
            self._x, self._y, values, levels, colors=colour, linewidths=0.8, linestyles=style
        )
        lines = [
            (level, axes.transLimits.transform(line))
            for level, of_level in enumerate(family.allsegs)
            for line in of_level
            if len(line) > 20
        ]
        places = []
        for level, line in lines:
            neighbours = [other[::2] for each, other in lines if abs(each - level) == 1]
            place = self._place_on(line[:: len(line) // 60 + 1], neighbours)
            if place is not None:
                self._taken.append(place)
                places.append(axes.transLimits.inverted().transform(place))
        if places:
            for label in axes.clabel(family, fmt=text, fontsize=8, inline=False, manual=places):
                label.set(path_effects=_HALO, zorder=5)

    def _place_on(self, points: Array, neighbours: list[Array]) -> Array | None:
        room = np.minimum(_distances(points, np.vstack([(9.0, 9.0), *neighbours])), _AMPLE_ROOM)
        apart = _distances(points, np.array(self._taken))
        inside = np.minimum(points, 1 - points).min(axis=1)
        allowed = (room > _LEAST_ROOM) & (apart > _LABELS_APART) & (inside > _FROM_THE_EDGE)
        if not allowed.any():
            return None
        merit = room + 0.1 * np.minimum(apart, 3 * _LABELS_APART)
        place: Array = points[allowed][merit[allowed].argmax()]
        return place


def _distances(points: Array, others: Array) -> Array:
    """From each point to the nearest of the others."""
    distances: Array = np.linalg.norm(points[:, None] - others, axis=-1).min(axis=1)
    return distances
