"""The porkchop plot: C3, the arrival speed and the flight time against the two dates."""

# matplotlib.dates has no types.
# mypy: disable-error-code="no-untyped-call"

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib import colormaps, dates, ticker
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from legacy_tools.cli.figures import figure_bytes
from legacy_tools.core.errors import NoSolutionError, note
from legacy_tools.core.numeric import Array
from legacy_tools.core.time.dates import DAY_S, UNIX_ZERO_JD
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.formats.records import DEGREES
from legacy_tools.formats.safe_write import write_files

from .contours import Contours, round_levels
from .grid import Grid, Rows, joined
from .request import Request

_MAKER = "legacy_tools hyperbola"
_POINTS = 320
_RANGE_KM_S = 3.2
"""Contours reach this far above the least excess speed, so that no ridge takes up the scale."""

_C3, _SPEED = "C3 (km²/s²)", "arrival v∞ (km/s)"
_LEAST = {"c3": "least C3", "arrival": "least arrival v∞", "sum": "least sum of the two v∞"}
_C3_COLOUR, _SPEED_COLOUR, _TIME_COLOUR, _BEST_COLOUR = "#12355b", "#c1272d", "0.35", "darkorange"


class _Surface(NamedTuple):
    """Values by arrival and departure. `y` is the date of arrival, or the days of flight."""

    x: Array
    y: Array
    y_is_date: bool
    c3: Array
    speed: Array
    dla_deg: Array


def save_porkchop(
    path: Path, request: Request, name: str, grid: Grid, best: Rows, line: Rows | None
) -> None:
    """Write the plot. A file in its way that is no earlier porkchop is kept as a backup."""
    content = figure_bytes(porkchop_figure(request, name, grid, best, line), path, _MAKER)
    write_files({path: [content]}, back_up=[path] if _is_foreign(path) else [])
    note(f"wrote {path}")


def _is_foreign(path: Path) -> bool:
    try:
        return path.is_file() and _MAKER.encode() not in path.read_bytes()
    except OSError:
        return True


def porkchop_figure(
    request: Request, name: str, grid: Grid, best: Rows, line: Rows | None
) -> Figure:
    """The contours, or two curves if only one of the dates varies.

    `best` is the table's best row, and `line` has the rows of `--best`.
    """
    if np.isnan(best.c3_km2_s2).all():
        raise NoSolutionError("there is no transfer to plot")
    surface = _surface(grid)
    figure = Figure(figsize=(10, 7.5), layout="constrained")
    figure.suptitle(f"From the Earth to {name}", fontweight="bold", parse_math=False)
    least = _LEAST[request.best or "c3"]
    if 1 in grid.shape:
        top, legend = _draw_curves(figure, surface, _place(grid, best), best, request.max_dla_deg)
    else:
        top = figure.add_subplot()
        legend = _draw_contours(top, surface, _place(grid, best), best, request.max_dla_deg)
        if line is not None:
            legend.append(_draw_line(top, grid, line, f"{least} of each departure"))
        _star(top, *_place(grid, best))
    legend.append(Line2D([], [], ls="", marker="*", ms=13, c="gold", mec="black", label=least))
    top.set_title(f"{least[0].upper()}{least[1:]}: {_in_words(grid, best)}", fontsize=9.5)
    figure.legend(handles=legend, loc="outside lower center", ncols=3, frameon=False, fontsize=9)
    return figure


def _surface(grid: Grid) -> _Surface:
    """The grid's ranges at the plot's own spacing, which is smooth however coarse the table is."""

    def spread(values: Array) -> Array:
        return np.linspace(values[0], values[-1], _POINTS if len(values) > 1 else 1)

    def instants(days: Array) -> Epoch[Array]:
        return Epoch.from_julian_date(UNIX_ZERO_JD, days)

    y_is_date = isinstance(grid.ends, Epoch)
    x = spread(_days(grid.depart))
    y = spread(_days(grid.ends) if isinstance(grid.ends, Epoch) else grid.ends)
    fine = grid._replace(depart=instants(x), ends=instants(y) if y_is_date else y)
    rows = joined([tile for band in fine.bands() for tile in band])
    values = np.full((3, len(y), len(x)), np.nan)
    columns = rows.c3_km2_s2, rows.arrival_v_infinity_km_s, DEGREES * rows.dla_rad
    values[:, rows.arrival, rows.departure] = columns
    return _Surface(x, y, y_is_date, *values)


def _days(epoch: Epoch[Array]) -> Array:
    return epoch.midnight_jd - UNIX_ZERO_JD + epoch.seconds / DAY_S


def _place(grid: Grid, rows: Rows) -> tuple[Array, Array]:
    y = _days(rows.arrive) if isinstance(grid.ends, Epoch) else rows.flight_days
    return _days(grid.depart[rows.departure]), y


def _in_words(grid: Grid, best: Rows) -> str:
    depart, arrive = (
        each[0].isoformat()[:16].replace("T", " ").removesuffix(" 00:00")
        for each in (grid.depart[best.departure], best.arrive)
    )
    return (
        f"leave {depart}, arrive {arrive}, {best.flight_days[0]:.5g} days\n"
        f"C3 {best.c3_km2_s2[0]:.2f} km²/s², RLA {DEGREES * best.rla_rad[0]:.1f}°, "
        f"DLA {DEGREES * best.dla_rad[0]:.1f}°, "
        f"arrival v∞ {best.arrival_v_infinity_km_s[0]:.2f} km/s"
    )


def _highest_c3(surface: _Surface, best: Rows) -> float:
    """Where the scale ends. The table's best row is always within it, and a tenth of the plot."""
    speed = max(np.nanmin(surface.c3) ** 0.5 + _RANGE_KM_S, best.c3_km2_s2[0] ** 0.5 + 1)
    return float(max(speed**2, np.nanpercentile(surface.c3, 10)))


def _draw_contours(
    axes: Axes, surface: _Surface, star: tuple[Array, Array], best: Rows, max_dla_deg: float | None
) -> list[Artist]:
    x, y, y_is_date, c3, speed, dla_deg = surface
    axes.set(xlim=x[[0, -1]], ylim=y[[0, -1]], facecolor="0.96")
    _label_axis(axes.xaxis, "departure (UTC)", is_date=True)
    _label_axis(axes.yaxis, *_y_label(y_is_date))

    levels = round_levels(c3, _highest_c3(surface, best), 10)
    bounds = [np.nanmin(c3), *levels]
    colours = ListedColormap(colormaps["YlGnBu"](np.linspace(0.55, 0.03, len(levels))))
    filled = axes.contourf(x, y, c3, bounds, cmap=colours, norm=BoundaryNorm(bounds, len(levels)))
    axes.figure.colorbar(filled, label=_C3, ticks=levels, format="%.8g", aspect=35, pad=0.015)

    contours = Contours(axes, x, y, star)
    contours.draw(c3, levels, _C3_COLOUR, "solid")
    speed = np.where(c3 <= levels[-1], speed, np.nan)
    speeds = round_levels(speed, np.nanmin(speed) + 2 * _RANGE_KM_S, 6)
    contours.draw(speed, speeds, _SPEED_COLOUR, "dashed")
    if y_is_date:
        days = np.where(y[:, None] > x, y[:, None] - x, np.nan)
        locator = ticker.MaxNLocator(9, steps=[1, 2, 5, 10])
        ticks = [*locator.tick_values(np.nanmin(days), np.nanmax(days))]
        contours.draw(days, ticks, _TIME_COLOUR, "dotted", "{:g} days".format)
    else:
        arrivals = y[:, None] + x
        ticks, text = _date_ticks(arrivals.min(), arrivals.max())
        contours.draw(arrivals, ticks, _TIME_COLOUR, "dotted", text)

    time = "flight time" if y_is_date else "arrival (UTC)"
    legend: list[Artist] = [
        Line2D([], [], lw=1, c=_C3_COLOUR, label=f"{_C3}, grey above {levels[-1]:.8g}"),
        Line2D([], [], lw=1, c=_SPEED_COLOUR, ls="dashed", label=_SPEED),
        Line2D([], [], lw=1, c=_TIME_COLOUR, ls="dotted", label=time),
    ]
    if max_dla_deg is not None:
        beyond = axes.contourf(x, y, abs(dla_deg), [max_dla_deg, 91], colors="none", hatches=["//"])
        beyond.set(edgecolor="0.45", facecolor=(1, 1, 1, 0.45), linewidth=0.6)
        legend.append(_dla_key(max_dla_deg))
    return legend


def _dla_key(max_dla_deg: float) -> Patch:
    return Patch(fc="white", ec="0.45", hatch="//", label=f"DLA beyond ±{max_dla_deg:g}°")


def _draw_line(axes: Axes, grid: Grid, line: Rows, label: str) -> Artist:
    """The rows of `--best`. They are not joined where they jump, as from one lobe to another."""
    x, y = _place(grid, line)
    jumps = abs(np.diff(line.arrival)) > max(grid.shape[1] / 15, 2)
    gaps = np.diff(line.departure) > np.diff(line.departure).min(initial=grid.shape[0])
    breaks = np.flatnonzero(jumps | gaps) + 1
    x, y = np.insert(x, breaks, np.nan), np.insert(y, breaks, np.nan)
    (drawn,) = axes.plot(x, y, ".-", c=_BEST_COLOUR, lw=2, ms=4, label=label, clip_on=False)
    return drawn


def _draw_curves(
    figure: Figure,
    surface: _Surface,
    star: tuple[Array, Array],
    best: Rows,
    max_dla_deg: float | None,
) -> tuple[Axes, list[Artist]]:
    by_departure = len(surface.x) > 1
    along, best_at = (surface.x, star[0]) if by_departure else (surface.y, star[1])
    top, bottom = figure.subplots(2, sharex=True)
    c3, speed = surface.c3.ravel(), surface.speed.ravel()
    highest_c3 = _highest_c3(surface, best)
    highest_speed = speed[c3 <= highest_c3].max()
    for axes, values, at_best, highest, label, colour in (
        (top, c3, best.c3_km2_s2, highest_c3, _C3, _C3_COLOUR),
        (bottom, speed, best.arrival_v_infinity_km_s, highest_speed, _SPEED, _SPEED_COLOUR),
    ):
        axes.plot(along, values, c=colour)
        _star(axes, best_at, at_best)
        low, high = np.nanmin(values), min(np.nanmax(values), highest)
        margin = 0.06 * (high - low) + 1e-9
        axes.set(ylabel=label, xlim=along[[0, -1]], ylim=(low - margin, high + margin))
        axes.ticklabel_format(axis="y", useOffset=False)
        axes.grid(alpha=0.3)
        if max_dla_deg is not None:
            beyond = abs(surface.dla_deg.ravel()) > max_dla_deg
            span = axes.get_xaxis_transform()
            axes.fill_between(along, 0, 1, beyond, transform=span, fc="none", ec="0.45", hatch="//")
    label, is_date = ("departure (UTC)", True) if by_departure else _y_label(surface.y_is_date)
    _label_axis(bottom.xaxis, label, is_date)
    return top, [] if max_dla_deg is None else [_dla_key(max_dla_deg)]


def _star(axes: Axes, x: Array, y: Array) -> None:
    axes.plot(x, y, "*", ms=16, c="gold", mec="black", zorder=10, clip_on=False)


def _y_label(is_date: bool) -> tuple[str, bool]:
    return "arrival (UTC)" if is_date else "flight time (days)", is_date


def _label_axis(axis: Axis, label: str, is_date: bool) -> None:
    axis.set_label_text(label)
    if is_date:
        ticks, text = _date_ticks(*axis.get_view_interval())
        axis.set_ticks(ticks, [text(tick) for tick in ticks])


def _date_ticks(first: float, last: float) -> tuple[list[float], Callable[[float], str]]:
    """Round dates between two of matplotlib's days, and what writes one in full."""
    span = last - first
    pattern = "%Y-%m-%d" if span > 5 else "%Y-%m-%d\n%H:%M" + (":%S" if span < 0.01 else "")
    locator = dates.AutoDateLocator(minticks=4, maxticks=9)
    ticks = np.asarray(locator.tick_values(*dates.num2date([first, last])))
    gaps = np.diff(ticks, append=np.inf)  # the 29th of a month may stand right beside the 1st
    ticks = ticks[(gaps > 0.8 * np.median(gaps[:-1])) & (first <= ticks) & (ticks <= last)]
    return ticks.tolist(), dates.DateFormatter(pattern)
