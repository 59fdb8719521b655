"""Figures as files, and the list of those that a departure gets."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

from matplotlib.figure import Figure

from legacy_tools.cli.figures import figure_bytes
from legacy_tools.departure.solution import FiniteBurn

from ..azimuths import first_of_the_heaviest
from ..records import OFFSET_KEY, WINDOW_KEY
from ..request import Request
from ..saving import OutputFile
from ..table_output import ResultRow
from .azimuth_windows import day_figure, days_figure
from .histories import HISTORIES, history_figure
from .launch_period import is_trade, period_figure
from .summary import summary_figure
from .view import view_figure
from .window import window_figure

_MAKER = "legacy_tools hyper-socs"
_SIGNATURE = re.compile(_MAKER.encode())


def departure_figures(solution: FiniteBurn) -> Iterator[tuple[str, Figure]]:
    """Each figure of a departure, with the name that ends its file's name."""
    yield "summary", summary_figure(solution)
    for name, plot in HISTORIES.items():
        yield name, history_figure(solution, plot)
    yield "3d", view_figure(solution)
    if solution.cruise:
        from .arrival import b_plane_figure, cruise_figure  # loads the ephemeris

        yield "cruise", cruise_figure(solution, solution.cruise)
        yield "b_plane", b_plane_figure(solution.cruise)


def table_figures(results: Sequence[ResultRow], request: Request) -> Iterator[tuple[str, Figure]]:
    """Each figure of a table, with its name. A period shows a window's centre, or its best row."""
    days = [list(day) for _, day in groupby(results, key=lambda each: each.row.number)]
    if len(days) > 1 or not request.has_windows:
        chosen = [
            _best_of(day) if request.has_azimuth_windows else day[len(day) // 2] for day in days
        ]
        yield "trade" if is_trade(chosen) else "launch_period", period_figure(chosen)
    if any(OFFSET_KEY in each.values for each in results):
        yield "window", window_figure(results)
    if any(WINDOW_KEY in each.values for each in results):
        yield "window", days_figure(days) if len(days) > 1 else day_figure(results)


def _best_of(day: Sequence[ResultRow]) -> ResultRow:
    """The row that leaves the most mass. Of equals it is the first, so that noise picks none."""
    masses_kg = [0.0 if each.error else each.number("final_mass_kg") for each in day]
    return day[first_of_the_heaviest(masses_kg)]


def figure_file(figure: Figure, path: Path) -> OutputFile:
    """A figure in the format of its path's ending. Its metadata name the program."""
    return OutputFile(path, _SIGNATURE, [figure_bytes(figure, path, _MAKER)])
