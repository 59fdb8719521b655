"""`hyper-socs --targets` and `--window`: a row for each solve, as a table and as plots."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace

from legacy_tools.cli.batch import Batch, failure_message
from legacy_tools.cli.messages import current_messages, send
from legacy_tools.cli.output import added_key
from legacy_tools.cli.workers import Outcome
from legacy_tools.core.errors import InputError, LegacyToolsError
from legacy_tools.departure.problem import Departure
from legacy_tools.formats.records import ASYMPTOTE, Record, free_names

from .destinations import Case
from .input_record import HyperSocsInput
from .records import FINITE_BURN, IMPULSE, result_keys
from .request import Request
from .saving import save
from .sweep_report import Row, sweep_table
from .sweeps import OFFSET_KEY, Point, Solved, solve_points, window_points
from .targets import Targets


def run_sweeps(
    request: Request, cases: Sequence[Case], table: str | None, jobs: int, output_format: str
) -> None:
    """Run each input file over the table of targets, over the window, or over both."""
    targets = None
    if table is not None:
        try:
            with current_messages().about(table, lasting=True):
                targets = Targets(table, request)
        except InputError as error:
            sys.exit(failure_message(table, error))
    layout = _Layout(request, targets.passed_names if targets else [])
    with Batch(output_format, layout.columns, headed=len(cases) > 1) as batch:
        for case in cases:
            with batch.case(case.name):
                given = request.read(case.name)
                batch.messages.enforce_strict()
                if targets:
                    points = targets.points(given.departure, f"{case.name}: " * (len(cases) > 1))
                else:
                    points = [_file_point(case, given.departure)]
                rows = _solve_and_print(request, case, given, points, jobs, layout, batch)
                if request.plot_format:
                    _plot(request, case, given, rows, has_targets=targets is not None)


class _Layout:
    """The columns of the output: the table's own, the usual results, `error`, and the others.

    A table's column gives way to a usual result of the same name, and gets `input_` before it.
    The other results give way to the table's columns, and get `output_` before them.
    """

    def __init__(self, request: Request, passed_names: list[str]) -> None:
        usual = [*(IMPULSE if request.impulsive else FINITE_BURN), "error"]
        others = [key for key in result_keys(request) if key not in usual]
        if request.window_min is not None:
            others.append(OFFSET_KEY)
        self.passed = free_names(passed_names, ["file", *usual])
        self._titles = {key: key for key in usual}
        self._titles |= {key: added_key(key, self.passed) for key in others}
        self.columns = [*self.passed, *self._titles.values()]

    def record(self, row: Row) -> Record:
        """A row's values under the columns' names."""
        values = {**row.values, "error": row.error}
        return {
            **dict(zip(self.passed, row.passed.values(), strict=True)),
            **{title: values.get(key) for key, title in self._titles.items()},
        }


def _file_point(case: Case, departure: Departure) -> Point:
    stated = {key: value_of(departure.target) for key, value_of in ASYMPTOTE.items()}
    return Point(case.name, 0, departure, {}, stated)


def _solve_and_print(
    request: Request,
    case: Case,
    given: HyperSocsInput,
    points: Sequence[Point],
    jobs: int,
    layout: _Layout,
    batch: Batch,
) -> list[Row]:
    if request.window_min is not None:
        points = window_points(request, given, points, jobs)
        request = replace(request, opportunity=None)  # each time of lift-off has one plane only
    rows: list[Row] = []
    with closing(solve_points(request, given, points, jobs)) as outcomes:
        for point, outcome in zip(points, outcomes, strict=True):
            with batch.messages.about(point.label):
                rows.append(_row(point, outcome, batch))
                if batch.output.format != "report":
                    warnings = batch.messages.warnings_text()
                    batch.output.row(case.name, layout.record(rows[-1]), warnings)
            batch.progress.show(len(rows), len(points))
    if batch.output.format == "report":
        batch.output.report(case.name, sweep_table(rows, layout.passed))
    return rows


def _row(point: Point, outcome: Outcome[Solved], batch: Batch) -> Row:
    """Give a point's messages. If it has no solution, its row keeps its target and the reason."""
    for message in point.messages:
        send(message)
    try:
        solved = outcome.replay()
        batch.messages.enforce_strict()
    except LegacyToolsError as error:
        batch.fail(f"{point.label}: {error}")
        return Row(point.target, point.passed, point.stated, str(error))
    return Row(point.target, point.passed, point.stated | solved.record, None)


def _plot(
    request: Request, case: Case, given: HyperSocsInput, rows: Sequence[Row], has_targets: bool
) -> None:
    from .plots.files import figure_file  # loads matplotlib
    from .plots.launch_period import period_figure
    from .plots.window import window_figure

    figures = {}
    if has_targets:
        days = [row for row in rows if not row.values.get(OFFSET_KEY)]
        figures["launch_period"] = period_figure(days, given.departure)
    if any(OFFSET_KEY in row.values for row in rows):
        figures["window"] = window_figure(rows)
    files = [
        figure_file(figure, case.figure_path(given.csv_name, name, str(request.plot_format)), case)
        for name, figure in figures.items()
    ]
    request.guard.check([file.path for file in files])
    save(case, files)
