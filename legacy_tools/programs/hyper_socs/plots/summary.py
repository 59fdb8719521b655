"""The summary sheet of a departure: altitude, C3, steering and mass, with the burns marked."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from legacy_tools.core.numeric import Array
from legacy_tools.core.orbits.park_orbit import SAFE_ALTITUDE_KM
from legacy_tools.departure.solution import Burn, FiniteBurn

from ..history import history
from ..legs import legs_of
from .burn_panels import burn_history, figure_width_in, label_time_axes
from .style import BURN_COLOUR, FAILURE_COLOUR, caption, finish, new_figure

_LABELS = ("altitude (km)", "C3 (km²/s²)", "steering (deg)", "mass (kg)")
_MARGIN = 0.2
"""How much of the coast is shown beside a burn, as a fraction of the burn's duration."""


def summary_figure(solution: FiniteBurn) -> Figure:
    """A column of panels for each burn. Several burns get a panel of the whole flight above."""
    burns = solution.burns
    figure = new_figure("Departure summary", figure_width_in(solution) + 1, 9 + (len(burns) > 1))
    figure.supxlabel(caption(solution), fontsize=9)
    if len(burns) > 1:
        above, below = figure.subfigures(2, 1, squeeze=False, height_ratios=[1, 4])[:, 0]
        _draw_whole_flight(above.add_subplot(), solution)
    else:
        below = figure
    grid = below.subplots(len(_LABELS), len(burns), sharex="col", sharey="row", squeeze=False)
    for column, burn in enumerate(burns):
        _draw_burn(list(grid[:, column]), solution, burn)
    for panel, label in zip(grid[:, 0], _LABELS, strict=True):
        finish(panel, label)
    _use_log_scale(list(grid[0]))
    for panel in grid[:, -1]:
        panel.legend(fontsize=8, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    label_time_axes(list(grid[-1]), solution)
    return figure


def _draw_burn(panels: Sequence[Axes], solution: FiniteBurn, burn: Burn) -> None:
    """One burn and a little of the coasts beside it, against the time since its ignition."""
    altitude, c3, steering, mass = panels
    departure, lowest_km = solution.departure, solution.lowest_altitude_km
    first_s = max(burn.start_s - _MARGIN * burn.duration_s, 0.0)
    last_s = min(
        burn.start_s + (1 + _MARGIN) * burn.duration_s, solution.elapsed_s + departure.coast_s
    )
    flight = history(solution, np.union1d(np.linspace(first_s, last_s, 500), burn.mesh_times_s))
    times_s = flight["time (sec)"] - burn.start_s
    thrusting = burn_history(solution, burn)

    altitude.plot(times_s, _altitude_km(solution, flight), label="altitude")
    altitude.axhline(lowest_km, color=FAILURE_COLOUR, ls=":", label=f"lowest, {lowest_km:.1f} km")
    if lowest_km < 1.5 * SAFE_ALTITUDE_KM:
        altitude.axhline(SAFE_ALTITUDE_KM, color="grey", lw=0.8, label=f"{SAFE_ALTITUDE_KM:g} km")
    target_c3 = departure.target.c3_km2_s2
    c3.plot(times_s, flight["c33 (km/sec)**2"], label="C3")
    c3.axhline(target_c3, color="black", ls="--", lw=1, label=f"target, {target_c3:.4g}")
    steering.plot(thrusting["time (sec)"], thrusting["pitch (deg)"], label="pitch")
    steering.plot(thrusting["time (sec)"], thrusting["yaw (deg)"], "--", color="C2", label="yaw")
    mass.plot(times_s, flight["mass (kg)"], label="mass")
    for panel in panels:
        label = "burn" if panel is mass else None
        panel.axvspan(0, burn.duration_s, color=BURN_COLOUR, alpha=0.15, lw=0, label=label)
        panel.set_xlim(times_s[0], times_s[-1])
        panel.grid(alpha=0.3)


def _draw_whole_flight(axes: Axes, solution: FiniteBurn) -> None:
    """The altitude from the first ignition to the last burnout."""
    for leg in legs_of(solution)[: 2 * len(solution.burns) - 1]:
        altitude_km = _altitude_km(solution, history(solution, leg.times_s))
        colour, width = (BURN_COLOUR, 3.0) if leg.is_burn else ("C0", 1.5)
        # A dot at its ignition shows a burn that is too short to see.
        dot = {"marker": "o", "markevery": [0], "ms": 5, "zorder": 3} if leg.is_burn else {}
        (line,) = axes.plot(leg.times_s / 3600, altitude_km, color=colour, lw=width, label=leg.name)
        line.set(**dot)
    axes.set(xlabel="time since the first ignition (h)", ylabel="altitude (km)")
    _use_log_scale([axes])
    axes.grid(alpha=0.3)
    axes.legend(
        axes.lines[:2],
        ["burn", "coast"],
        fontsize=8,
        loc="upper left",
        bbox_to_anchor=(1, 1),
        frameon=False,
    )


def _use_log_scale(panels: Sequence[Axes]) -> None:
    """Spread out the low altitudes of panels that share their axis, so that a small dip shows."""
    axes = panels[0]
    low_km = min(panel.dataLim.ymin for panel in panels)
    high_km = max(panel.dataLim.ymax for panel in panels)
    if low_km > 0 and high_km > 10 * low_km:
        axes.set_yscale("log")
        axes.set_ylim(0.7 * low_km, 1.5 * high_km)
        steps = (1, 2, 5) if high_km < 1000 * low_km else (1,)
        axes.yaxis.set_major_locator(LogLocator(subs=steps, numticks=20))
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axes.yaxis.set_minor_formatter(NullFormatter())


def _altitude_km(solution: FiniteBurn, columns: dict[str, Array]) -> Array:
    return columns["rmag (km)"] - solution.departure.constants.radius_km
