"""The figure of a launch period: what each day's target is, and what it costs."""

from __future__ import annotations

import datetime
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from legacy_tools.cli.messages import messages_to
from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import Array
from legacy_tools.core.orbits.park_orbit import greatest_declination_rad
from legacy_tools.departure.problem import Departure
from legacy_tools.formats.records import DEGREES

from ..options import utc_instant
from ..sweep_report import Row
from .style import FAILURE_COLOUR, finish, literal, new_figure

_UNIX_EPOCH_JD = 2440587.5
"""The Julian date from which matplotlib counts its days."""


class _Axis(NamedTuple):
    """Where each row lies along the x axis. `names` label rows that are just evenly spaced."""

    label: str
    places: Array
    is_dates: bool = False
    names: Sequence[str] = ()


def period_figure(rows: Sequence[Row], departure: Departure) -> Figure:
    """The mass of both opportunities, the delta-v, the target, and the lift-off if there is one."""
    axis = _axis_for(rows)
    order = [row for row in np.argsort(axis.places, kind="stable") if np.isfinite(axis.places[row])]
    places, rows = axis.places[order], [rows[index] for index in order]
    has_liftoff = any(row.liftoff_utc for row in rows)
    figure = new_figure("Launch period", 8, 9 + 1.5 * has_liftoff)
    panels = list(figure.subplots(4 + has_liftoff, sharex=True, squeeze=False)[:, 0])
    mass, delta_v, c3, dla = panels[:4]

    for number, style in ((1, "o-"), (2, "x--")):
        masses_kg = [_opportunity_mass_kg(row, number) for row in rows]
        if not np.isnan(masses_kg).all():
            label, colour = f"opportunity {number}", f"C{number - 1}"
            mass.plot(places, masses_kg, style, color=colour, mfc="none", ms=5, label=label)
    finish(mass, "final mass (kg)")
    for panel, key, label in (
        (delta_v, "delta_v_m_s", "delta-v (m/s)"),
        (c3, "c3_km2_s2", "C3 (km²/s²)"),
        (dla, "dla_deg", "DLA (deg)"),
    ):
        panel.plot(places, [row.number(key) for row in rows], ".-", color="black", lw=1)
        finish(panel, label)
    _mark_reach(dla, DEGREES * greatest_declination_rad(departure.park))
    if has_liftoff:
        hours = [_hour_of_day(row.liftoff_utc) for row in rows]
        panels[-1].plot(places, hours, ".", color="black")
        finish(panels[-1], "lift-off (h UTC)")

    failed = [place for place, row in zip(places, rows, strict=True) if row.error]
    for panel in panels:
        for place in failed:
            legend = "no solution" if place == failed[0] else None
            panel.axvline(place, color=FAILURE_COLOUR, alpha=0.25, lw=6, label=legend)
    mass.legend(fontsize=9)
    _label_axis(panels[-1], axis._replace(places=places))
    return figure


def _opportunity_mass_kg(row: Row, number: int) -> float:
    is_chosen = row.number("opportunity") == number
    return row.number("final_mass_kg" if is_chosen else "other_final_mass_kg")


def _mark_reach(axes: Axes, reach_deg: float) -> None:
    """Show the greatest DLA in the park orbit's plane, where the period comes to it."""
    low, high = axes.get_ylim()
    for limit_deg in {reach_deg, -reach_deg}:
        if low <= limit_deg <= high:
            line = axes.axhline(limit_deg, color="grey", ls=":")
            axes.legend([line], ["the park orbit's reach"], fontsize=9)


def _hour_of_day(utc: str) -> float:
    return utc_instant(utc).seconds / 3600 if utc else math.nan


def _axis_for(rows: Sequence[Row]) -> _Axis:
    """The table's first column of numbers or dates that differ, else its first of any kind.

    A failed row's cell may be neither. Its place is then NaN.
    """
    for title in rows[0].passed:
        for place_of in (_number, _day_number):
            places = np.array([place_of(row.passed[title].strip()) for row in rows])
            known = np.isfinite(places)
            is_whole = all(is_known or row.error for is_known, row in zip(known, rows, strict=True))
            if is_whole and len(set(places[known])) >= min(len(rows), 2):
                return _Axis(title, np.where(known, places, np.nan), place_of is _day_number)
    numbers = np.arange(1.0, len(rows) + 1)
    if title := next(iter(rows[0].passed), ""):
        return _Axis(title, numbers, names=[row.passed[title] for row in rows])
    return _Axis("row", numbers)


def _number(cell: str) -> float:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return math.nan


def _day_number(cell: str) -> float:
    """A date as matplotlib counts it, or NaN."""
    try:
        with messages_to(lambda _: None):  # a doubt about a label is none about a result
            epoch = utc_instant(cell)
    except InputError:
        return math.nan
    is_drawable = datetime.MINYEAR < epoch.calendar().year < datetime.MAXYEAR
    return epoch.julian_date - _UNIX_EPOCH_JD if is_drawable else math.nan


def _label_axis(axes: Axes, axis: _Axis) -> None:
    axes.set_xlabel(literal(axis.label))
    if axis.is_dates:
        axes.xaxis_date()
        axes.xaxis.set_major_formatter(dates.DateFormatter("%Y-%m-%d"))  # type: ignore[no-untyped-call]
        if np.ptp(axis.places) < 7:
            axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    elif (axis.places % 1 == 0).all():
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    if axis.names:
        ticks = dict(zip(axis.places.tolist(), map(literal, axis.names), strict=True))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda place, _: ticks.get(place, "")))
    elif not axis.is_dates:
        axes.ticklabel_format(axis="x", style="plain", useOffset=False)
    if axis.is_dates or any(len(name) > 6 for name in axis.names):
        axes.tick_params(axis="x", labelrotation=30)
