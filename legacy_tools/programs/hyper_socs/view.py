"""The 3-D view of a departure, in the colours of the original's hplot."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from legacy_tools.core.numeric import FLOATS, TAU, Real
from legacy_tools.core.orbits.elements import elements_to_state, state_to_elements
from legacy_tools.core.orbits.flybys import propagate_hyperbola, time_to_radius
from legacy_tools.core.vectors import angles, direction, orbit_axes
from legacy_tools.departure.solution import FiniteBurn

_POINTS = 720


def draw_departure(figure: Figure, burn: FiniteBurn) -> Any:
    """Add the axes to a figure, and return them. Lengths are in Earth radii."""
    radius_km = burn.departure.constants.radius_km
    park, thrusting, coasting = (np.transpose(each) / radius_km for each in _traces(burn))
    reach = np.linalg.norm(coasting[-1])
    outgoing = np.array(direction(FLOATS, burn.asymptote.rla_rad, burn.asymptote.dla_rad))
    ray = np.linspace(0, 1, _POINTS)[:, None]
    eye = _viewpoint(burn, thrusting[len(thrusting) // 2])

    axes: Any = figure.add_subplot(projection="3d", proj_type="ortho", computed_zorder=False)
    _draw_earth(axes, eye)
    for axis, name, colour in zip(np.eye(3), "xyz", ("red", "green", "blue"), strict=True):
        tip = max(1.8, reach / 2.5) * axis
        _draw_line(axes, eye, axis + ray * (tip - axis), color=colour, lw=1)
        axes.text(*1.07 * tip, name, color=colour, ha="center", va="center", zorder=5)
    _draw_line(axes, eye, park, color="red", lw=1.3, label="park orbit")
    _draw_line(axes, eye, thrusting, color="darkorange", lw=3.5, label="finite burn")
    _draw_line(axes, eye, coasting, color="black", lw=1.6, label="departure hyperbola")
    asymptote = outgoing * (1 + ray * (reach - 1))
    _draw_line(axes, eye, asymptote, color="magenta", lw=1.6, label="asymptote direction")
    axes.plot(*thrusting[:1].T, "o", color="darkorange", mec="black", label="ignition", zorder=5)

    shown = np.vstack([park, thrusting, coasting, asymptote, max(1.8, reach / 2.5) * np.eye(3)])
    low, high = np.minimum(shown.min(axis=0), -1) - 0.1, shown.max(axis=0) + 0.1
    for name, limits in zip("xyz", zip(low, high, strict=True), strict=True):
        axes.set(**{f"{name}lim": limits, f"{name}label": f"ECI {name} (Earth radii)"})
    axes.locator_params(nbins=5, integer=True)
    axes.set_box_aspect(high - low, zoom=0.95)
    azimuth, elevation = map(math.degrees, angles(FLOATS, tuple(eye)))
    axes.view_init(elevation, azimuth)
    figure.legend(loc="outside lower center", ncols=5, frameon=False, fontsize=9)
    return axes


def _traces(burn: FiniteBurn) -> list[Real]:
    """Positions in km along the park orbit, the burn, and the hyperbola after it."""
    mu = burn.departure.constants.mu_km3_s2
    around = np.linspace(0, TAU, _POINTS)
    park = replace(state_to_elements(burn.ignition, mu), true_anomaly_rad=around)
    burning = burn.sample(np.linspace(0, burn.thrust_duration_s, 4 * _POINTS)).state
    far_km = max(
        4.5 * burn.departure.constants.radius_km,
        1.5 * math.hypot(*burn.burnout.position_km),
        2 * park.sma_km,
    )
    times_s = np.linspace(0, time_to_radius(burn.burnout, far_km, mu), _POINTS)
    states = elements_to_state(park, mu), burning, propagate_hyperbola(burn.burnout, times_s, mu)
    return [state.position_km for state in states]


def _viewpoint(burn: FiniteBurn, mid_burn: Real) -> Real:
    """A unit vector on the burn's side of the Earth, from which the orbit's plane lies open."""
    normal = np.array(orbit_axes(FLOATS, burn.ignition.position_km, burn.ignition.velocity_km_s)[2])
    towards = math.copysign(1, normal[2]) * normal + 0.6 * mid_burn / np.linalg.norm(mid_burn)
    azimuth, elevation = angles(FLOATS, tuple(towards))
    # Square on to an axis, that axis's scale would collapse.
    quarter, within = divmod(math.degrees(azimuth), 90)
    azimuth = math.radians(90 * quarter + min(max(within, 25), 65))
    return np.array(direction(FLOATS, azimuth, min(max(elevation, 0.35), 0.7)))


def _draw_earth(axes: Any, eye: Real) -> None:
    grid = np.meshgrid(np.linspace(0, TAU, 73), np.linspace(-TAU / 4, TAU / 4, 37))
    x, y, z = direction(np, *grid)
    axes.plot_surface(x, y, z, color="#d3e6f5", shade=False, antialiased=False, lw=0, zorder=1)
    globe = np.stack([x, y, z], axis=-1)
    for line in (*globe[::6], *globe.swapaxes(0, 1)[::6]):
        facing = np.where((line @ eye > 0)[:, None], line, np.nan)
        axes.plot(*facing.T, color="#8fb3d1", lw=0.5, zorder=2)


def _draw_line(axes: Any, eye: Real, points: Real, **style: Any) -> None:
    """Faint where the Earth hides it, which matplotlib cannot work out."""
    depth = points @ eye
    hidden = (depth < 0) & ((points**2).sum(axis=1) - depth**2 < 1)
    axes.plot(*np.where(hidden[:, None], np.nan, points).T, zorder=4, **style)
    faint = style | {"label": None, "alpha": 0.25, "ls": ":"}
    axes.plot(*np.where(hidden[:, None], points, np.nan).T, zorder=3, **faint)
