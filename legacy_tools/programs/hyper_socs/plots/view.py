"""The 3-D view of a departure, in the colours of the original's hplot."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from legacy_tools.core.numeric import ARRAYS, FLOATS, TAU, Array, centred
from legacy_tools.core.orbits.elements import Elements, elements_to_state, state_to_elements
from legacy_tools.core.orbits.state import State
from legacy_tools.core.vectors import angles, direction, orbit_axes
from legacy_tools.departure.solution import FiniteBurn

from ..legs import legs_of
from ..wording import axes_name, body_name, target_words
from .style import BURN_COLOUR, caption, new_figure

_POINTS = 720


class _Traces(NamedTuple):
    """The parts of a departure, each with a row of x, y and z for every point, in body radii."""

    park: Array
    burns: list[Array]
    coasts: list[Array]
    outbound: Array


class _Scene:
    """A 3-D panel around the body, seen from far along the unit vector `eye`."""

    def __init__(self, figure: Figure, eye: Array) -> None:
        # matplotlib's 3-D axes have no type annotations.
        self.axes: Any = figure.add_subplot(
            projection="3d", proj_type="ortho", computed_zorder=False
        )
        self._eye = eye
        self._shown = [-np.eye(3), np.eye(3)]
        azimuth, elevation = angles(FLOATS, (eye[0], eye[1], eye[2]))
        self.axes.view_init(math.degrees(elevation), math.degrees(azimuth))

    def draw_globe(self) -> None:
        """The globe, with the parallels and meridians that face the eye."""
        grid = np.meshgrid(np.linspace(0, TAU, 73), np.linspace(-TAU / 4, TAU / 4, 37))
        x, y, z = direction(ARRAYS, grid[0], grid[1])
        self.axes.plot_surface(
            x, y, z, color="#d3e6f5", shade=False, antialiased=False, lw=0, zorder=1
        )
        globe = np.stack([x, y, z], axis=-1)
        for line in (*globe[::6], *globe.swapaxes(0, 1)[::6]):
            facing = np.where((line @ self._eye > 0)[:, None], line, np.nan)
            self.axes.plot(*facing.T, color="#8fb3d1", lw=0.5, zorder=2)

    def draw_line(self, points: Array, colour: str, width: float, label: str | None = None) -> None:
        """A line that is faint where the globe hides it, which matplotlib cannot work out."""
        depth = points @ self._eye
        hidden = ((depth < 0) & ((points**2).sum(axis=1) - depth**2 < 1))[:, None]
        in_front, behind = np.where(hidden, np.nan, points), np.where(hidden, points, np.nan)
        self.axes.plot(*in_front.T, color=colour, lw=width, label=label, zorder=4)
        self.axes.plot(*behind.T, color=colour, lw=width, alpha=0.25, ls=":", zorder=3)
        self._shown.append(points)

    def draw_ray(self, towards: Array, length: float, colour: str, label: str | None) -> None:
        """A straight line outwards from the surface, along a unit vector."""
        self.draw_line(np.linspace(1, length, _POINTS)[:, None] * towards, colour, 1.2, label)

    def number(self, points: Array) -> None:
        """Number some points from 1. Those that the eye cannot tell apart share a label."""
        seen = points - np.outer(points @ self._eye, self._eye)
        near = 0.05 * np.ptp(np.vstack(self._shown), axis=0).max()
        labels: dict[int, list[str]] = {}
        for index, place in enumerate(seen):
            first = next((n for n in labels if np.linalg.norm(place - seen[n]) < near), index)
            labels.setdefault(first, []).append(str(index + 1))
        for index, numbers in labels.items():
            self.axes.text(
                *points[index],
                "  " + ", ".join(numbers),
                va="top",
                zorder=6,
                path_effects=[withStroke(linewidth=3, foreground="white")],
            )

    def fit_limits(self, label: str) -> None:
        """Show all that was drawn, to one scale. `label` has a place for each axis's name."""
        shown = np.vstack(self._shown)
        low, high = shown.min(axis=0) - 0.1, shown.max(axis=0) + 0.1
        padding = np.maximum((high - low).max() / 4 - (high - low), 0) / 2  # room for a scale
        low, high = low - padding, high + padding
        for name, limits in zip("xyz", zip(low, high, strict=True), strict=True):
            self.axes.set(**{f"{name}lim": limits, f"{name}label": label.format(name)})
        for axis in (self.axes.xaxis, self.axes.yaxis):
            axis.labelpad = 12
        self.axes.locator_params(nbins=5, integer=True)
        self.axes.set_box_aspect(high - low, zoom=0.92)


def view_figure(solution: FiniteBurn) -> Figure:
    """The park orbit, every burn and revolution, and the orbit of departure."""
    conic, pointed_to = target_words(solution.departure)
    figure = new_figure(f"Park orbit and departure {conic}", 8, 7.5)
    traces = _traces(solution)
    last_burn = traces.burns[-1]
    scene = _Scene(figure, _viewpoint(solution, last_burn[len(last_burn) // 2]))
    scene.axes.set_title(caption(solution), fontsize=9)
    scene.draw_globe()

    reach = float(np.linalg.norm(traces.outbound[-1]))
    axis_length = max(1.8, reach / 2.5)
    for axis, name, colour in zip(np.eye(3), "xyz", ("red", "green", "blue"), strict=True):
        scene.draw_ray(axis, axis_length, colour, None)
        tip = 1.07 * axis_length * axis
        scene.axes.text(*tip, name, color=colour, ha="center", va="center", zorder=5)
    scene.draw_line(traces.park, "red", 1.3, "park orbit")
    for index, coast in enumerate(traces.coasts):
        scene.draw_line(coast, "tab:blue", 1.1, None if index else "coast")
    for index, burn in enumerate(traces.burns):
        scene.draw_line(burn, BURN_COLOUR, 3, None if index else "finite burn")
    scene.draw_line(traces.outbound, "black", 1.6, f"departure {conic}")
    outgoing = direction(FLOATS, solution.asymptote.rla_rad, solution.asymptote.dla_rad)
    scene.draw_ray(np.array(outgoing), reach, "magenta", f"{pointed_to} direction")
    ignitions = np.array([burn[0] for burn in traces.burns])
    scene.axes.plot(*ignitions.T, "o", color=BURN_COLOUR, mec="black", label="ignition", zorder=5)
    if len(ignitions) > 1:
        scene.number(ignitions)

    constants = solution.departure.constants
    scene.fit_limits(f"{axes_name(constants)} {{}} ({body_name(constants)} radii)")
    figure.legend(loc="outside lower center", ncols=3, frameon=False, fontsize=9)
    return figure


def _traces(solution: FiniteBurn) -> _Traces:
    constants = solution.departure.constants
    mu, radius_km = constants.mu_km3_s2, constants.radius_km

    def points(state: State) -> Array:
        return np.column_stack([part / radius_km for part in state.position_km])

    burns, coasts = [], []
    for leg in legs_of(solution)[: 2 * len(solution.burns) - 1]:
        if leg.is_burn:
            times_s = np.linspace(leg.times_s[0], leg.times_s[-1], 4 * _POINTS)
            burns.append(points(solution.sample(times_s).state))
        else:
            coasts.append(points(solution.sample(leg.times_s).state))
    around = np.linspace(0, TAU, _POINTS)
    ignition: Elements = state_to_elements(solution.ignition, mu)
    park = points(elements_to_state(replace(ignition, true_anomaly_rad=around), mu))

    farthest = max(np.linalg.norm(trace, axis=1).max() for trace in [park, *coasts])
    end_km = radius_km * max(4.5, farthest, 1.5 * float(np.linalg.norm(burns[-1][-1])))
    return _Traces(park, burns, coasts, points(_conic_out_to(solution.burnout, end_km, mu)))


def _conic_out_to(start: State[float], end_km: float, mu_km3_s2: float) -> State:
    """The conic from a state out to a radius, or to its apoapsis if that is nearer."""
    elements: Elements = state_to_elements(start, mu_km3_s2)
    cosine = (elements.semiparameter_km / end_km - 1) / elements.eccentricity
    first, last = centred(elements.true_anomaly_rad), math.acos(max(cosine, -1.0))
    anomalies = np.linspace(first, last, _POINTS)
    return elements_to_state(replace(elements, true_anomaly_rad=anomalies), mu_km3_s2)


def _viewpoint(solution: FiniteBurn, mid_burn: Array) -> Array:
    """A unit vector on the burn's side of the body, from which the orbit's plane lies open."""
    ignition = solution.ignition
    normal = np.array(orbit_axes(FLOATS, ignition.position_km, ignition.velocity_km_s)[2])
    x, y, z = math.copysign(1, normal[2]) * normal + 0.6 * mid_burn / np.linalg.norm(mid_burn)
    azimuth, elevation = angles(FLOATS, (x, y, z))
    # Square on to an axis, that axis's scale would collapse.
    quarter, within = divmod(math.degrees(azimuth), 90)
    azimuth = math.radians(90 * quarter + min(max(within, 25), 65))
    return np.array(direction(FLOATS, azimuth, min(max(elevation, 0.35), 0.7)))
