"""Where the rows of a table lie along an x axis, and which of them one line joins."""

from __future__ import annotations

import datetime
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from legacy_tools.cli.messages import messages_to
from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import Array
from legacy_tools.core.time.dates import UNIX_ZERO_JD

from ..option_values import utc_instant
from ..overrides import name_of
from ..rows import brief
from ..table_output import ResultRow
from .style import literal


class RowAxis(NamedTuple):
    """A place for each row, or NaN. `names` label rows that are just evenly spaced."""

    label: str
    places: Array
    is_dates: bool = False
    names: Sequence[str] = ()


def axis_for(results: Sequence[ResultRow]) -> RowAxis:
    """The first column of numbers or dates that differ, else the first of any kind.

    A range of dates comes before the table's columns, and the lists of `--set` after them.
    """
    first = results[0].row
    varied = {
        name_of(key): [brief(each.row.varied.get(key)) for each in results]
        for key in reversed(first.varied)
    }
    passed = {title: [each.row.passed[title].strip() for each in results] for title in first.passed}
    ranges = {key: cells for key, cells in varied.items() if math.isfinite(_iso_day(cells[0]))}
    columns = {**ranges, **passed, **varied}
    for title, cells in columns.items():
        for place_of in (_number, _day_number):
            places = np.array([place_of(cell) for cell in cells])
            known = np.isfinite(places)
            is_whole = all(fits or each.error for fits, each in zip(known, results, strict=True))
            if is_whole and len(set(places[known])) >= min(len(results), 2):
                return RowAxis(title, np.where(known, places, np.nan), place_of is _day_number)
    numbers = np.arange(1.0, len(results) + 1)
    if title := next(iter(columns), ""):
        return RowAxis(title, numbers, names=columns[title])
    return RowAxis("row", numbers)


def series_of(results: Sequence[ResultRow], axis: RowAxis) -> dict[str, list[int]]:
    """The indices of the rows that differ only along the axis, in its order, by their other values.

    Where no two rows have those in common, all are one series, which has no name.
    """
    placed = [int(n) for n in np.argsort(axis.places, kind="stable") if np.isfinite(axis.places[n])]
    keys = [
        key
        for key in results[0].row.varied
        if name_of(key) != axis.label and len({brief(r.row.varied.get(key)) for r in results}) > 1
    ]
    series: dict[str, list[int]] = {}
    for index in placed:
        varied = results[index].row.varied
        name = ", ".join(f"{name_of(key)} {brief(varied.get(key))}" for key in keys)
        series.setdefault(name, []).append(index)
    return series if len(series) < len(placed) else {"": placed}


def _iso_day(cell: str) -> float:
    return _day_number(cell) if cell[4:5] == "-" else math.nan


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
    return epoch.julian_date - UNIX_ZERO_JD if is_drawable else math.nan


def label_axis(axes: Axes, axis: RowAxis) -> None:
    """Give a panel the axis's label and ticks."""
    places = axis.places[np.isfinite(axis.places)]
    axes.set_xlabel(literal(axis.label))
    if axis.is_dates:
        axes.xaxis_date()
        has_times = 0 < np.ptp(places) < 7 and np.ptp(places % 1) > 1e-6
        pattern = "%Y-%m-%d %H:%M" if has_times else "%Y-%m-%d"
        axes.xaxis.set_major_formatter(dates.DateFormatter(pattern))  # type: ignore[no-untyped-call]
        if np.ptp(places) < 100 and not has_times:
            axes.xaxis.set_major_locator(MaxNLocator(8, integer=True, min_n_ticks=1))
    elif (places % 1 == 0).all():
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    if axis.names:
        ticks = dict(zip(axis.places.tolist(), map(literal, axis.names), strict=True))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda place, _: ticks.get(place, "")))
    elif not axis.is_dates:
        axes.ticklabel_format(axis="x", style="plain", useOffset=False)
    if axis.is_dates or any(len(name) > 6 for name in axis.names):
        for label in axes.get_xticklabels():
            label.set(rotation=30, horizontalalignment="right")
