"""The figure of a launch period or a trade: what each row's target is, and what it costs."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..overrides import DATE_KEYS, TARGET
from ..table_output import ResultRow
from .row_axis import axis_for, label_axis, series_of
from .style import finish, mark_failures, new_figure

_OF_A_PERIOD = {
    "final_mass_kg": "final mass (kg)",
    "delta_v_m_s": "delta-v (m/s)",
    "c3_km2_s2": "C3 (km²/s²)",
    "dla_deg": "DLA (deg)",
}
_OF_A_TRADE = {
    "final_mass_kg": "final mass (kg)",
    "delta_v_m_s": "delta-v (m/s)",
    "thrust_duration_s": "thrust duration (s)",
}
_OF_AN_ARRIVAL = {"arrival_v_infinity_km_s": "arrival v∞ (km/s)"}
_MOST_IN_LEGEND = 24
_MARKERS = "osD^v"


def is_trade(results: Sequence[ResultRow]) -> bool:
    """Whether the rows differ in their vehicle or park orbit, and in neither target nor date."""
    keys = [*(field.key for field in TARGET), *DATE_KEYS]
    traded = results[0].row.varied.keys() - keys
    stated = {tuple(each.row.as_stated(key) for key in keys) for each in results}
    return bool(traded) and len(stated) == 1


def period_figure(results: Sequence[ResultRow]) -> Figure:
    """The mass, the delta-v and the target of each row, and its lift-off if it has one.

    Several series get a line each. A single one shows the mass of both opportunities.
    """
    axis = axis_for(results)
    series = series_of(results, axis)
    title, labels = ("Trade", _OF_A_TRADE) if is_trade(results) else ("Launch period", _OF_A_PERIOD)
    labels = labels | _OF_AN_ARRIVAL
    labels = {
        key: label
        for key, label in labels.items()
        if key in _OF_A_PERIOD or any(key in each.values for each in results)
    }
    has_liftoff = any(each.utc("liftoff_utc") for each in results)
    count = len(labels) + has_liftoff
    figure = new_figure(title, 8, 2 + 1.75 * count)
    panels = list(figure.subplots(count, sharex=True, squeeze=False)[:, 0])

    for number, (name, indices) in enumerate(series.items()):
        places, rows = axis.places[indices], [results[index] for index in indices]
        colour = f"C{number}" if name else "black"
        marker = _MARKERS[number // 10 % len(_MARKERS)]
        for panel, key in zip(panels, labels, strict=False):
            if panel is panels[0] and not name:
                _draw_opportunities(panel, places.tolist(), rows)
            else:
                values = [row.number(key) for row in rows]
                panel.plot(places, values, marker=marker, ms=3, lw=1, color=colour, label=name)
        if has_liftoff:
            panels[-1].plot(places, [row.liftoff_hour for row in rows], ".", color=colour)
    for panel, label in zip(panels, [*labels.values(), "lift-off (h UTC)"], strict=False):
        finish(panel, label)
    if "dla_deg" in labels:
        _mark_reach(panels[list(labels).index("dla_deg")], results)

    failed = [place for place, each in zip(axis.places, results, strict=True) if each.error]
    mark_failures(panels, sorted(set(filter(np.isfinite, failed))))
    handles, names = panels[0].get_legend_handles_labels()
    if len(series) > 1:
        figure.legend(
            handles[:_MOST_IN_LEGEND],
            names[:_MOST_IN_LEGEND],
            loc="outside lower center",
            ncols=2,
            fontsize=8,
        )
    elif handles:
        panels[0].legend(fontsize=9)
    label_axis(panels[-1], axis)
    return figure


def _draw_opportunities(axes: Axes, places: list[float], rows: Sequence[ResultRow]) -> None:
    for number, style in ((1, "o-"), (2, "x--")):
        masses_kg = [
            row.number(
                "final_mass_kg" if row.number("opportunity") == number else "other_final_mass_kg"
            )
            for row in rows
        ]
        if not np.isnan(masses_kg).all():
            label, colour = f"opportunity {number}", f"C{number - 1}"
            axes.plot(places, masses_kg, style, color=colour, mfc="none", ms=5, label=label)


def _mark_reach(axes: Axes, results: Sequence[ResultRow]) -> None:
    """Show the greatest DLA in the park orbit's plane, if the rows share it and come to it."""
    inclinations = {
        round(each.number("ignition_inclination_deg"), 3) for each in results if not each.error
    }
    if len(inclinations) != 1:
        return
    inclination_deg = inclinations.pop()
    reach_deg = min(inclination_deg, 180 - inclination_deg)
    low, high = axes.get_ylim()
    for limit_deg in {reach_deg, -reach_deg}:
        if low <= limit_deg <= high:
            line = axes.axhline(limit_deg, color="grey", ls=":")
            axes.legend([line], ["the park orbit's reach"], fontsize=9)
