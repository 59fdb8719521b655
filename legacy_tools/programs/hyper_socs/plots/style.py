"""What the figures have in common."""

from __future__ import annotations

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.timescales import after
from legacy_tools.departure.solution import FiniteBurn
from legacy_tools.formats.records import DEGREES

BURN_COLOUR = "darkorange"
FAILURE_COLOUR = "tab:red"


def new_figure(title: str, width_in: float, height_in: float) -> Figure:
    """An empty figure under its title."""
    figure = Figure(figsize=(width_in, height_in), layout="constrained")
    figure.suptitle(title, fontweight="bold")
    return figure


def nearest_second(utc: Epoch) -> str:
    """A time for a label, as in 2029-09-15 00:00:00."""
    return after(utc, 0.5).isoformat()[:19].replace("T", " ")


def caption(solution: FiniteBurn) -> str:
    """A line or two that tell a departure from others."""
    target = solution.departure.target
    ignition = solution.ignition_utc
    date = f"\nfirst ignition at {nearest_second(ignition)} UTC" if ignition else ""
    return (
        f"C3 {target.c3_km2_s2:.4g} km²/s², RLA {DEGREES * target.rla_rad:.2f}°, "
        f"DLA {DEGREES * target.dla_rad:.2f}°, {solution.departure.steering} attitude, "
        f"final mass {solution.final_mass_kg:.6g} kg{date}"
    )


def finish(axes: Axes, label: str) -> None:
    """Label the y axis of a panel that has been drawn, and give it plain numbers and a grid."""
    low, high = axes.get_ylim()
    if high - low < 0.01:  # or the solver's noise on a constant would fill the panel
        axes.set_ylim(low - 0.01, high + 0.01)
    axes.set_ylabel(label)
    axes.locator_params(axis="y", min_n_ticks=3)
    axes.ticklabel_format(axis="y", style="plain", useOffset=False)
    axes.grid(alpha=0.3)


def mark_failures(panels: Sequence[Axes], places: Sequence[float]) -> None:
    """Shade the places along the x axis at which a row has no solution."""
    for panel in panels:
        for place in places:
            legend = "no solution" if place == places[0] else None
            panel.axvline(place, color=FAILURE_COLOUR, alpha=0.25, lw=6, label=legend)


def literal(text: str) -> str:
    """A user's text as a label, in which a dollar sign begins no formula."""
    return " ".join(text.split())[:30].replace("$", r"\$")
