"""Panels side by side, one for each burn, since the coasts between are far longer than burns."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from legacy_tools.core.numeric import Array
from legacy_tools.departure.solution import Burn, FiniteBurn

from ..history import history

_POINTS = 400


def figure_width_in(solution: FiniteBurn) -> float:
    """A width that leaves each burn's panel room for its numbers."""
    return max(7.5, 1.5 + 1.5 * len(solution.burns))


def burn_history(solution: FiniteBurn, burn: Burn) -> dict[str, Array]:
    """The solution file's columns over one burn, with the time counted from its own ignition."""
    evenly_s = np.linspace(burn.mesh_times_s[0], burn.mesh_times_s[-1], _POINTS)
    columns = history(solution, np.union1d(evenly_s, burn.mesh_times_s))
    columns["time (sec)"] = columns["time (sec)"] - burn.start_s
    return columns


def label_time_axes(panels: Sequence[Axes], solution: FiniteBurn) -> None:
    """Label the time axes of a row of panels."""
    if len(panels) == 1:
        panels[0].set_xlabel("time since ignition (s)")
        return
    for number, (panel, burn) in enumerate(zip(panels, solution.burns, strict=True), 1):
        panel.set_xlabel(f"time in burn {number} (s)\nfrom {burn.start_s / 3600:.2f} h")
        panel.locator_params(axis="x", nbins=3)
