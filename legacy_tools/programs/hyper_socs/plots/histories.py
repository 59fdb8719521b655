"""The manual's nine figures, each of a quantity over the time of the burns."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from legacy_tools.core.constants import STANDARD_GRAVITY_KM_S2
from legacy_tools.core.numeric import Array
from legacy_tools.departure.solution import FiniteBurn

from .burn_panels import burn_history, figure_width_in, label_time_axes
from .style import caption, finish, new_figure

_Series = Callable[[dict[str, Array]], Array]


class HistoryPlot(NamedTuple):
    """A figure. Each of its named `series` is taken from the columns of the solution file."""

    title: str
    axis_label: str
    series: dict[str, _Series]


HISTORIES = {
    "pitch": HistoryPlot(
        "Pitch and flight path angles",
        "angle (deg)",
        {
            "pitch": lambda columns: columns["pitch (deg)"],
            "flight path angle": lambda columns: columns["fpa (deg)"],
        },
    ),
    "yaw": HistoryPlot("Yaw angle", "yaw (deg)", {"yaw": lambda columns: columns["yaw (deg)"]}),
    "true_longitude": HistoryPlot(
        "True longitude",
        "true longitude (deg)",
        {"true longitude": lambda columns: np.unwrap(columns["true longitude (deg)"], period=360)},
    ),
    "energy": HistoryPlot(
        "Specific orbital energy",
        "C3, twice the energy (km²/s²)",
        {"C3": lambda columns: columns["c33 (km/sec)**2"]},
    ),
    "inclination": HistoryPlot(
        "Orbital inclination",
        "inclination (deg)",
        {"inclination": lambda columns: columns["inclination (deg)"]},
    ),
    "eccentricity": HistoryPlot(
        "Orbital eccentricity",
        "eccentricity (non-dimensional)",
        {"eccentricity": lambda columns: columns["eccentricity"]},
    ),
    "thrust_to_weight": HistoryPlot(
        "Thrust-to-weight",
        "thrust / weight at g₀ (non-dimensional)",
        {"T/W": lambda columns: columns["thracc (m/s**2)"] / (1000 * STANDARD_GRAVITY_KM_S2)},
    ),
    "distance": HistoryPlot(
        "Distance from the centre",
        "distance (km)",
        {"distance": lambda columns: columns["rmag (km)"]},
    ),
    "mass": HistoryPlot(
        "Spacecraft mass", "mass (kg)", {"mass": lambda columns: columns["mass (kg)"]}
    ),
}
"""The figures, by the names that end their files' names."""


def history_figure(solution: FiniteBurn, plot: HistoryPlot) -> Figure:
    """One of `HISTORIES`, with a panel for each burn."""
    figure = new_figure(plot.title, figure_width_in(solution), 4.8)
    figure.supxlabel(caption(solution), fontsize=9)
    panels = list(figure.subplots(1, len(solution.burns), sharey=True, squeeze=False)[0])
    for panel, burn in zip(panels, solution.burns, strict=True):
        columns = burn_history(solution, burn)
        for (name, series), style in zip(plot.series.items(), ("-", "--"), strict=False):
            panel.plot(columns["time (sec)"], series(columns), style, label=name)
        panel.set_xlim(0, burn.duration_s)
        panel.grid(alpha=0.3)
    if len(plot.series) > 1:
        panels[0].legend()
    label_time_axes(panels, solution)
    finish(panels[0], plot.axis_label)
    return figure
