"""The manual's nine figures of a burn, and a launch period's. None needs a display."""

from __future__ import annotations

import io
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from legacy_tools.core.constants import STANDARD_GRAVITY_KM_S2
from legacy_tools.departure.solution import FiniteBurn
from legacy_tools.formats.records import DEGREES, Record

from .history import history
from .view import draw_departure

# By name: the title, the axis label, and the columns of `history` with their legends
_HISTORIES = {
    "pitch": (
        "Pitch and flight path angles",
        "angle (deg)",
        {"pitch (deg)": "pitch", "fpa (deg)": "flight path angle"},
    ),
    "yaw": ("Yaw angle", "yaw (deg)", {"yaw (deg)": ""}),
    "true_longitude": ("True longitude", "true longitude (deg)", {"true longitude (deg)": ""}),
    "energy": ("Specific orbital energy", "C3, twice the energy (km²/s²)", {"c33 (km/sec)**2": ""}),
    "inclination": ("Orbital inclination", "inclination (deg)", {"inclination (deg)": ""}),
    "eccentricity": (
        "Orbital eccentricity",
        "eccentricity (non-dimensional)",
        {"eccentricity": ""},
    ),
    "thrust_to_weight": (
        "Thrust-to-weight",
        "thrust / weight at g₀ (non-dimensional)",
        {"t/w": ""},
    ),
    "distance": ("Geocentric distance", "distance (km)", {"rmag (km)": ""}),
    "mass": ("Spacecraft mass", "mass (kg)", {"mass (kg)": ""}),
}
FIGURES = (*_HISTORIES, "3d")


def burn_figure(burn: FiniteBurn, name: str, file_format: str) -> bytes:
    """One of `FIGURES`, as the content of a file."""
    if name == "3d":
        figure = Figure(figsize=(8, 7.5), layout="constrained")
        axes = draw_departure(figure, burn)
        title = "Park orbit and departure hyperbola"
    else:
        figure = Figure(figsize=(7.5, 4.8), layout="constrained")
        axes = figure.add_subplot()
        title, label, legends = _HISTORIES[name]
        _draw_history(axes, burn, label, legends)
    target = burn.departure.target
    figure.suptitle(title, fontweight="bold")
    axes.set_title(
        f"C3 {target.c3_km2_s2:.4g} km²/s², RLA {DEGREES * target.rla_rad:.2f}°, "
        f"DLA {DEGREES * target.dla_rad:.2f}°, {burn.departure.steering} attitude, "
        f"final mass {burn.final_mass_kg:.6g} kg",
        fontsize=9,
    )
    return _saved(figure, file_format)


def _draw_history(axes: Any, burn: FiniteBurn, label: str, legends: dict[str, str]) -> None:
    times_s = np.union1d(np.linspace(0, burn.thrust_duration_s, 400), burn.mesh_times_s)
    if legends.keys() & {"pitch (deg)", "yaw (deg)"}:  # between nodes they ripple by 1e-4°
        times_s = np.array(burn.mesh_times_s)
    columns = history(burn, times_s)
    columns["t/w"] = columns["thracc (m/s**2)"] / (1000 * STANDARD_GRAVITY_KM_S2)
    for title in ("true longitude (deg)", "yaw (deg)"):
        columns[title] = np.unwrap(columns[title], period=360)
    for (title, legend), style in zip(legends.items(), ("-", "--"), strict=False):
        axes.plot(times_s, columns[title], style, label=legend)
    if len(legends) > 1:
        axes.legend()
    axes.set(xlabel="time since ignition (s)", xlim=(0, burn.thrust_duration_s))
    _finish(axes, label)


def _finish(axes: Any, label: str) -> None:
    low, high = axes.get_ylim()
    if high - low < 0.01:  # or the solver's noise on a constant would fill the figure
        axes.set_ylim(low - 0.01, high + 0.01)
    axes.set_ylabel(label)
    axes.ticklabel_format(axis="y", style="plain", useOffset=False)
    axes.grid(alpha=0.3)


def period_figure(passed: Sequence[str], rows: Sequence[Record], file_format: str) -> bytes:
    """Mass and delta-v by row, labelled with the table's first column of its own."""
    figure = Figure(figsize=(8, 6.5), layout="constrained")
    figure.suptitle("Final mass and delta-v over the launch period", fontweight="bold")
    upper, lower = figure.subplots(2, sharex=True)
    failed = [index for index, row in enumerate(rows) if row["error"]]
    for axes, key, label in (
        (upper, "final_mass_kg", "final mass (kg)"),
        (lower, "delta_v_m_s", "delta-v (m/s)"),
    ):
        axes.plot([math.nan if row["error"] else row[key] for row in rows], ".-")
        for index in failed:
            legend = "no solution" if index == failed[0] else None
            axes.axvspan(index - 0.5, index + 0.5, color="tab:red", alpha=0.15, lw=0, label=legend)
        _finish(axes, label)
    if failed:
        upper.legend()
    names = [row[passed[0]] if passed else str(number) for number, row in enumerate(rows, 1)]
    ticks = {index: _literal(name) for index, name in enumerate(names)}
    lower.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    lower.xaxis.set_major_formatter(FuncFormatter(lambda x, _: ticks.get(x, "")))
    lower.set(xlabel=_literal(passed[0]) if passed else "row", xlim=(-0.5, len(rows) - 0.5))
    if max(map(len, names)) > 6:
        figure.autofmt_xdate()
    return _saved(figure, file_format)


def _literal(text: str) -> str:
    """A user's text as a label, in which a dollar sign begins no formula."""
    return " ".join(text.split())[:30].replace("$", r"\$")


def _saved(figure: Figure, file_format: str) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format=file_format, dpi=130)
    return content.getvalue()
