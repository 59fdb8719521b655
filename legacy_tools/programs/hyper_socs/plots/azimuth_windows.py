"""The figures of the windows of `--azimuth`: one day's in detail, or a period's against the day."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MultipleLocator

from ..records import WINDOW_KEY
from ..table_output import ResultRow
from .row_axis import axis_for, label_axis, series_of
from .style import FAILURE_COLOUR, finish, mark_failures, new_figure

_PANELS = {
    "final_mass_kg": "final mass (kg)",
    "launch_azimuth_deg": "azimuth (deg)",
    "ignition_inclination_deg": "inclination (deg)",
    "park_arc_deg": "park arc (deg)",
}
_NOISE_KG = 0.01
"""The scale of colours is wider by this, or the solver's noise on a constant would fill it."""


def day_figure(rows: Sequence[ResultRow]) -> Figure:
    """Mass, azimuth, inclination and park arc against the hour of lift-off, for each window."""
    figure = new_figure(f"Launch windows on {rows[0].utc('liftoff_utc')[:10]}", 8.5, 8.5)
    panels = list(figure.subplots(len(_PANELS), sharex=True, squeeze=False)[:, 0])
    for number, window in enumerate(_windows(rows), 1):
        hours = [row.liftoff_hour for row in window]
        opening, close = (row.utc("liftoff_utc")[11:] for row in (window[0], window[-1]))
        label = f"window {number}: {opening} to {close}"
        for panel, key in zip(panels, _PANELS, strict=True):
            style = ".-" if key in ("final_mass_kg", "ignition_inclination_deg") else "."
            panel.plot(hours, [row.number(key) for row in window], style, ms=3, label=label)
    mark_failures(panels, [row.liftoff_hour for row in rows if row.error])
    for panel, label in zip(panels, _PANELS.values(), strict=True):
        finish(panel, label)
    panels[-1].set_xlabel("lift-off (h UTC)")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure


def days_figure(days: Sequence[Sequence[ResultRow]]) -> Figure:
    """Each day's windows as bars from opening to close, coloured by the final mass."""
    firsts = [day[0]._replace(error=None if _windows(day) else day[0].error) for day in days]
    axis = axis_for(firsts)
    series = series_of(firsts, axis)
    figure = new_figure("Launch windows", 9, min(2 + 4 * len(series), 40))
    panels = list(figure.subplots(len(series), sharex=True, squeeze=False)[:, 0])
    for panel, (name, indices) in zip(panels, series.items(), strict=True):
        _draw_days(figure, panel, axis.places[indices].tolist(), [days[n] for n in indices])
        panel.set_title(name, fontsize=9)
    label_axis(panels[-1], axis)
    return figure


def _draw_days(
    figure: Figure, axes: Axes, places: list[float], days: Sequence[Sequence[ResultRow]]
) -> None:
    masses_kg = [row.number("final_mass_kg") for day in days for row in day if not row.error]
    scale = Normalize(min(masses_kg, default=0) - _NOISE_KG, max(masses_kg, default=0) + _NOISE_KG)
    half_width = 0.35 * min(np.diff(sorted(set(places))), default=1.0)
    bar = None
    for place, day in zip(places, days, strict=True):
        for window in _windows(day):
            hours = np.array([row.liftoff_hour for row in window])
            bounds = np.concatenate([hours[:1], (hours[1:] + hours[:-1]) / 2, hours[-1:]])
            colours = [[row.number("final_mass_kg")] for row in window]
            sides = [place - half_width, place + half_width]
            bar = axes.pcolormesh(sides, bounds, colours, norm=scale)
    failed = [
        (place, row.liftoff_hour)
        for place, day in zip(places, days, strict=True)
        for row in day
        if row.error and WINDOW_KEY in row.values
    ]
    if failed:
        axes.plot(*zip(*failed, strict=True), "x", color=FAILURE_COLOUR, ms=3, label="no solution")
    mark_failures([axes], [x for x, day in zip(places, days, strict=True) if not _windows(day)])
    if bar and masses_kg:
        figure.colorbar(bar, ax=axes, label="final mass (kg)").formatter.set_useOffset(False)  # type: ignore[attr-defined]
    if axes.get_legend_handles_labels()[0]:
        axes.legend(fontsize=9)
    axes.set_xlim(places[0] - 2 * half_width, places[-1] + 2 * half_width)
    axes.set_ylim(0, 24)
    finish(axes, "lift-off (h UTC)")
    axes.yaxis.set_major_locator(MultipleLocator(3))


def _windows(day: Sequence[ResultRow]) -> list[list[ResultRow]]:
    timed = [row for row in day if WINDOW_KEY in row.values]
    return [list(window) for _, window in groupby(timed, key=lambda row: row.values[WINDOW_KEY])]
