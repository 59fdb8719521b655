"""The figure of a launch window: what it costs to lift off early or late."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from matplotlib import colormaps
from matplotlib.figure import Figure

from ..sweep_report import Row
from ..sweeps import OFFSET_KEY
from .style import FAILURE_COLOUR, finish, new_figure

_PANELS = {
    "final_mass_kg": "final mass (kg)",
    "delta_v_m_s": "delta-v (m/s)",
    "park_arc_deg": "park arc (deg)",
}
_MOST_IN_LEGEND = 12


def window_figure(rows: Sequence[Row]) -> Figure:
    """Mass, delta-v and park arc against the time of lift-off, with a line for each target."""
    figure = new_figure("Launch window", 8.5, 7.5)
    panels = list(figure.subplots(len(_PANELS), sharex=True, squeeze=False)[:, 0])
    timed = [row for row in rows if OFFSET_KEY in row.values]
    windows = [list(window) for _, window in groupby(timed, key=lambda row: row.target)]
    for index, window in enumerate(windows):
        offsets_min = [row.number(OFFSET_KEY) for row in window]
        centre = window[len(window) // 2].liftoff_utc.replace("T", " ")
        colour = colormaps["viridis"](0.85 * index / (len(windows) - 1)) if windows[1:] else "C0"
        in_legend = index % (1 + (len(windows) - 1) // _MOST_IN_LEGEND) == 0
        for panel, key in zip(panels, _PANELS, strict=True):
            values = [row.number(key) for row in window]
            style = "." if key == "park_arc_deg" else ".-"  # the arc jumps at a full turn
            panel.plot(offsets_min, values, style, color=colour, label=centre if in_legend else "")

    failed_min = sorted({row.number(OFFSET_KEY) for row in timed if row.error})
    for panel, label in zip(panels, _PANELS.values(), strict=True):
        for offset_min in failed_min:
            legend = "no solution" if offset_min == failed_min[0] else None
            panel.axvline(offset_min, color=FAILURE_COLOUR, alpha=0.25, lw=6, label=legend)
        finish(panel, label)
    panels[-1].set_xlabel("lift-off, in minutes after the centre of the window")
    if windows:
        handles, labels = panels[0].get_legend_handles_labels()
        figure.legend(
            handles, labels, title="centre (UTC)", loc="outside lower center", ncols=4, fontsize=9
        )
    return figure
