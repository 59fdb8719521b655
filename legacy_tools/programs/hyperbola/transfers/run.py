"""One run of `hyperbola --to`: choose the rows, write them, and draw the plot."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import click
import numpy as np

from legacy_tools.cli.batch import Batch
from legacy_tools.cli.figures import require_matplotlib
from legacy_tools.cli.ranges import DateRange
from legacy_tools.core.errors import InputError, NoSolutionError, note
from legacy_tools.core.solar_system.ephemeris import Ephemeris
from legacy_tools.core.time.dates import DAY_S
from legacy_tools.formats.records import DEGREES

from . import report as reports
from .destinations import Destination, destination_named
from .grid import Grid, Rows, joined
from .request import Request

_MOST_MESSAGES = 10
_MOST_MARKS = 1000


def run(request: Request, output_format: str | None) -> None:
    """Print a report for one pair of dates, and else a table."""
    if request.plot_format:
        require_matplotlib("hyperbola")
    try:
        destination = destination_named(request.to)
        grid = _grid(request, destination)
    except InputError as error:
        raise click.UsageError(str(error)) from None
    is_single = grid.shape == (1, 1)
    output_format = output_format or ("report" if is_single else "csv")
    with Batch(output_format, reports.KEYS, not is_single) as batch, batch.case(request.to):
        batch.messages.enforce_strict()
        writer = _Writer(batch, destination, grid)
        marks = _Marks(request)
        for rows in _chosen(request, grid, batch):
            writer.write(rows)
            marks.add(rows)
        writer.sum_up()
        if request.plot_format:
            from .porkchop import save_porkchop  # loads matplotlib

            path = Path(f"porkchop.{request.plot_format}")
            save_porkchop(path, request, destination.name, grid, marks.best, marks.line)


def _grid(request: Request, destination: Destination) -> Grid:
    step_s, ends = request.step_s, request.ends
    grid = Grid(
        destination.body,
        Ephemeris(request.ephemeris),
        request.depart.instants(step_s),
        ends.instants(step_s) if isinstance(ends, DateRange) else ends.values(step_s / DAY_S),
    )
    if not grid.corners().size:
        raise InputError(
            "the arrival must come after the departure, and "
            + ("it does not" if grid.shape == (1, 1) else "in no pair of these dates it does")
        )
    return grid


def _chosen(request: Request, grid: Grid, batch: Batch) -> Iterator[Rows]:
    """The rows that `--max-dla` and then `--best` leave, in parts that are not empty."""
    limit_deg = 90.0 if request.max_dla_deg is None else request.max_dla_deg
    least_dla_deg, count, at_an_end = 90.0, 0, 0

    def within_limit(rows: Rows) -> Rows:
        nonlocal least_dla_deg
        dla_deg = DEGREES * abs(rows.dla_rad)
        least_dla_deg = np.fmin.reduce(dla_deg, initial=least_dla_deg)
        batch.progress.show(rows.departure.max(initial=0), grid.shape[0])
        return rows.take(~(dla_deg > limit_deg))  # a failed row keeps its place

    for band in grid.bands():
        parts: Iterator[Rows] = map(within_limit, band)
        if best := request.best:
            candidates = joined([rows.best_of_each_departure(best) for rows in parts])
            parts = iter([candidates.best_of_each_departure(best)])
        for rows in parts:
            count += rows.size
            at_an_end += np.isin(rows.arrival, (0, grid.shape[1] - 1)).sum()
            if rows.size:
                yield rows
    if not count:
        raise NoSolutionError(
            f"--max-dla {limit_deg:g} leaves no transfer: "
            f"the nearest to the equator has a DLA of {least_dla_deg:.2f} degrees"
        )
    if request.best and request.max_dla_deg is not None and count < grid.shape[0]:
        note(f"{grid.shape[0] - count} of the {grid.shape[0]} departures have no transfer left")
    if request.best and at_an_end and grid.shape[1] > 2:
        option = "--arrive" if isinstance(request.ends, DateRange) else "--flight"
        note(
            f"for {at_an_end} of {count} departures the best is at an end of {option}, "
            "so a wider range may hold a better one"
        )


class _Writer:
    """Writes rows, and tells standard error of the first few that failed."""

    def __init__(self, batch: Batch, destination: Destination, grid: Grid) -> None:
        self._batch, self._destination, self._depart = batch, destination, grid.depart
        self._failures = 0

    def write(self, rows: Rows) -> None:
        output, failed = self._batch.output, np.isnan(rows.c3_km2_s2)
        if output.format == "report":
            for row in np.flatnonzero(~failed).tolist():
                pair = rows.take(np.array([row]))
                text = reports.report(self._destination.name, self._depart, pair)
                output.report(self._label(rows, row), text)
        else:
            from legacy_tools.cli.tables import write_records

            record = {"file": self._destination.file, **reports.record(self._depart, rows)}
            record[output.warnings_key] = self._batch.messages.warnings_text()
            write_records(record, rows.size, output)
        for row in np.flatnonzero(failed).tolist():
            self._failures += 1
            if self._failures <= _MOST_MESSAGES:
                self._batch.fail(f"{self._label(rows, row)}: {rows.error[row]}")

    def _label(self, rows: Rows, row: int) -> str:
        depart, arrive = self._depart[rows.departure.item(row)], rows.take(np.array([row])).arrive
        return f"{depart.isoformat()[:19]} to {arrive[0].isoformat()[:19]}"

    def sum_up(self) -> None:
        if self._failures > _MOST_MESSAGES:
            self._batch.fail(f"{self._failures} rows failed in all")


class _Marks:
    """What the plot shows of the rows: the best of all, and enough of a `--best` line to draw."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._spacing = -(-request.shape[0] // _MOST_MARKS)
        self._best: list[Rows] = []
        self._line: list[Rows] = []

    def add(self, rows: Rows) -> None:
        if self._request.plot_format:
            self._best = [self._least(joined([*self._best, self._least(rows)]))]
            if self._request.best:
                self._line.append(rows.take(rows.departure % self._spacing == 0))

    def _least(self, rows: Rows) -> Rows:
        return rows.take(np.array([rows.cost(self._request.best or "c3").argmin()]))

    @property
    def best(self) -> Rows:
        return self._best[0]

    @property
    def line(self) -> Rows | None:
        return joined(self._line) if self._line else None
