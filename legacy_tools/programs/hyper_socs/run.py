"""A run of `hyper-socs`: read the files, make their rows, solve them, and print and save in order.

Only this process writes files, so that stopping a worker leaves nothing half done.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from legacy_tools.cli.batch import Batch, cause_of
from legacy_tools.cli.interrupt import stop_if_interrupted
from legacy_tools.cli.messages import send
from legacy_tools.cli.workers import capture
from legacy_tools.core.errors import note
from legacy_tools.departure.log import TERSE

from .destinations import Case, Guard
from .request import Request
from .rows import Row
from .saving import OutputFile, save
from .solving import Solutions
from .table_output import Layout, ResultRow, note_jumps_of_liftoff, readable_table

_MOST_NAMES_LISTED = 20


class Run(NamedTuple):
    """What a run needs beside its request. `rows_of` reads a case's file, and makes its rows."""

    cases: Sequence[Case]
    rows_of: Callable[[Case], list[Row]]
    layout: Layout
    guard: Guard
    output_format: str | None
    jobs: int


def perform(run: Run, request: Request) -> None:
    """Solve every row of every case. One that fails is reported, and the others still run."""
    output_format = run.output_format or ("csv" if request.is_table else None)
    with Batch(output_format, run.layout.columns, headed=len(run.cases) > 1) as batch:
        batch.output.refuse_unknown_keys()
        readings = [capture(run.rows_of, case) for case in run.cases]
        rows = [row for each in readings if isinstance(each.result, list) for row in each.result]
        faulty = {(row.case, row.number) for row in rows if row.error}
        for row in rows:
            if row.error:  # told before any solve, so that the user can stop and mend it
                batch.fail(f"{row.label}: {row.error}")
        if request.has_windows or request.azimuth_deg:
            from .windows import with_liftoffs  # loads ERFA

            request, rows = with_liftoffs(request, rows, run.jobs)

        counts, first = Counter(row.case for row in rows), 0
        with Solutions(request, rows, run.jobs) as solutions:
            printer = _Printer(run, request, rows, solutions, batch, faulty)
            for case, reading in zip(run.cases, readings, strict=True):
                with batch.case(case.name):
                    reading.replay()
                    batch.messages.enforce_strict()
                    if request.is_table:
                        printer.print_table(range(first, first + counts[case]))
                    else:
                        printer.print_case(first)
                first += counts[case]


class _Printer(NamedTuple):
    """Prints and saves rows by their indices. The `faulty` ones have had their error printed."""

    run: Run
    request: Request
    rows: Sequence[Row]
    solutions: Solutions
    batch: Batch
    faulty: set[tuple[Case, int]]

    def print_case(self, index: int) -> None:
        row, output = self.rows[index], self.batch.output
        solved = self.solutions.result(index)
        self.batch.messages.enforce_strict()
        _tell_of_files(row, save(solved.files, self.run.guard))
        if output.format == "report":
            output.report(row.case.name, solved.report)
        else:
            for record in solved.records:
                output.record(row.case.name, record)

    def print_table(self, indices: range) -> None:
        messages, output, layout = self.batch.messages, self.batch.output, self.run.layout
        first = self.rows[indices[0]]
        results: list[ResultRow] = []
        written: list[Path] = []
        with messages.each_once(len(indices)):
            for number, index in enumerate(indices, 1):
                with messages.about(self.rows[index].label):
                    suffix = f"_{number:0{len(str(len(indices)))}}"
                    results.append(self._result(index, suffix, written))
                    if output.format != "report":
                        record = layout.record(results[-1])
                        output.row(first.case.name, record, messages.warnings_text())
        if output.format == "report":
            output.report(first.case.name, readable_table(results, layout.passed))
        note_jumps_of_liftoff(results, self.request)
        if self.request.plot_format:
            written += save(self._figures(first, results, self.request.plot_format), self.run.guard)
        _tell_of_files(first, written)

    def _result(self, index: int, suffix: str, written: list[Path]) -> ResultRow:
        """Solve a table's row and save its files. One that fails keeps its inputs."""
        row = self.rows[index]
        for message in row.messages:
            send(message)
        try:
            solved = self.solutions.result(index)
            self.batch.messages.enforce_strict()
            numbered = [
                file._replace(path=file.path.with_stem(file.path.stem + suffix))
                for file in solved.files
            ]
            written += save(numbered, self.run.guard)
        except OSError:  # of the output, as a file's own faults are FileErrors
            raise
        except Exception as error:
            stop_if_interrupted()
            if (row.case, row.number) not in self.faulty:
                self.batch.fail(f"{row.label}: {cause_of(error)}")
            return ResultRow(row, row.stated_values(self.request), cause_of(error))
        return ResultRow(row, row.stated_values(self.request) | solved.records[0], None)

    def _figures(self, first: Row, results: list[ResultRow], file_format: str) -> list[OutputFile]:
        from .plots.files import figure_file, table_figures  # loads matplotlib

        return [
            figure_file(figure, first.case.figure_path(first.record.csv_name, name, file_format))
            for name, figure in table_figures(results, self.request)
        ]


def _tell_of_files(row: Row, paths: Sequence[Path]) -> None:
    """List the files that were written, unless the input file asks for no output at all."""
    if not paths or max(row.record.levels.values()) < TERSE:
        return
    *others, last = map(str, paths)
    if len(others) > _MOST_NAMES_LISTED:
        others = [others[0], f"{len(others) - 1} more"]
    note(f"wrote {', '.join(others)} and {last}" if others else f"wrote {last}")
