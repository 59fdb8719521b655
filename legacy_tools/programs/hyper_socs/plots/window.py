"""The figure of a launch window: what it costs to lift off early or late."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from matplotlib import colormaps
from matplotlib.figure import Figure

from ..overrides import DATE_KEYS, name_of
from ..records import OFFSET_KEY
from ..rows import brief
from ..table_output import ResultRow
from .style import finish, mark_failures, new_figure

_PANELS = {
    "final_mass_kg": "final mass (kg)",
    "delta_v_m_s": "delta-v (m/s)",
    "park_arc_deg": "park arc (deg)",
}
_MOST_IN_LEGEND = 12


def window_figure(rows: Sequence[ResultRow]) -> Figure:
    """Mass, delta-v and park arc against the time of lift-off, with a line for each target."""
    figure = new_figure("Launch window", 8.5, 7.5)
    panels = list(figure.subplots(len(_PANELS), sharex=True, squeeze=False)[:, 0])
    timed = [row for row in rows if OFFSET_KEY in row.values]
    windows = [list(window) for _, window in groupby(timed, key=lambda each: each.row.number)]
    for index, window in enumerate(windows):
        offsets_min = [row.number(OFFSET_KEY) for row in window]
        centre = window[len(window) // 2].utc("liftoff_utc").replace("T", " ")
        varied = {key: value for key, value in window[0].row.varied.items() if key not in DATE_KEYS}
        centre += "".join(f"\n{name_of(key)} {brief(value)}" for key, value in varied.items())
        colour = colormaps["viridis"](0.85 * index / (len(windows) - 1)) if windows[1:] else "C0"
        in_legend = index % (1 + (len(windows) - 1) // _MOST_IN_LEGEND) == 0
        for panel, key in zip(panels, _PANELS, strict=True):
            values = [row.number(key) for row in window]
            style = "." if key == "park_arc_deg" else ".-"  # the arc jumps at a full turn
            panel.plot(offsets_min, values, style, color=colour, label=centre if in_legend else "")

    mark_failures(panels, sorted({row.number(OFFSET_KEY) for row in timed if row.error}))
    for panel, label in zip(panels, _PANELS.values(), strict=True):
        finish(panel, label)
    panels[-1].set_xlabel("lift-off, in minutes after the centre of the window")
    if windows:
        handles, labels = panels[0].get_legend_handles_labels()
        figure.legend(
            handles, labels, title="centre (UTC)", loc="outside lower center", ncols=4, fontsize=9
        )
    return figure
