"""`hyper-socs` on input files: from a file's name to its report, record and solution files."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from legacy_tools.cli.batch import Batch
from legacy_tools.cli.workers import Workers
from legacy_tools.departure.injection import DepartureSolver
from legacy_tools.departure.solution import FiniteBurn
from legacy_tools.formats.records import Record, record_of

from .destinations import Case
from .impulses import injections
from .impulsive_report import impulsive_report
from .input_record import HyperSocsInput
from .records import finite_burn_columns, impulse_columns, result_keys
from .report import extended_report, report
from .request import Request, logger
from .saving import DAT_NAME, OutputFile, save
from .solution_files import CSV_SIGNATURE, DAT_SIGNATURE, SolutionCsv, hyper_socs_dat


class Result(NamedTuple):
    """All that a case prints and writes."""

    report: str
    records: list[Record]
    files: list[OutputFile]


def run_departures(
    request: Request, cases: Sequence[Case], jobs: int, output_format: str | None
) -> None:
    """Solve each input file, and print and save its results in the order given.

    Only this process writes files, so that stopping a worker leaves nothing half done.
    """
    solve = partial(_solve_impulse if request.impulsive else _solve_burn, request)
    with (
        Batch(output_format, result_keys(request), headed=len(cases) > 1) as batch,
        Workers(solve, cases, jobs) as workers,
    ):
        for index, case in enumerate(cases):
            with batch.case(case.name):
                result = workers.result(index)
                batch.messages.enforce_strict()
                save(case, result.files)
                if batch.output.format == "report":
                    batch.output.report(case.name, result.report)
                else:
                    for record in result.records:
                        batch.output.record(case.name, record)
            batch.progress.show(index + 1, len(cases))


def _solve_impulse(request: Request, case: Case) -> Result:
    found = injections(request.read(case.name).departure, request.opportunity)
    records = [record_of(impulse_columns(request), injection) for injection in found]
    return Result(impulsive_report(found, request.extended), records, files=[])


def _solve_burn(request: Request, case: Case) -> Result:
    given = request.read(case.name)
    series = DepartureSolver(given.settings, request.opportunity)
    solution = series.solve(given.departure, logger(given.levels))
    files = _output_files(request, case, given, solution)
    request.guard.check([file.path for file in files])
    text = report(solution) + (extended_report(solution) if request.extended else "")
    return Result(text, [record_of(finite_burn_columns(request), solution)], files)


def _output_files(
    request: Request, case: Case, given: HyperSocsInput, solution: FiniteBurn
) -> list[OutputFile]:
    files = [
        OutputFile(case.folder / given.csv_name, CSV_SIGNATURE, SolutionCsv(solution, given.rows)),
        OutputFile(case.folder / DAT_NAME, DAT_SIGNATURE, [hyper_socs_dat(solution)]),
    ]
    if wanted := request.ephemeris:
        from .ephemeris import ephemeris_file  # loads ERFA

        files.append(ephemeris_file(solution, case, wanted))
    if request.plot_format:
        from .plots.files import departure_figures, figure_file  # loads matplotlib

        for name, figure in departure_figures(solution):
            path = case.figure_path(given.csv_name, name, request.plot_format)
            files.append(figure_file(figure, path, case))
    return files
