"""`hyper-socs` on input files: from a file's name to its report, record and solution files."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from legacy_tools.cli.batch import Batch
from legacy_tools.cli.messages import Message, send
from legacy_tools.cli.workers import Workers
from legacy_tools.core.constants import Constants
from legacy_tools.core.orbits.impulsive import impulsive_injection, selected
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.departure.solution import FiniteBurn
from legacy_tools.formats.oem import oem_text
from legacy_tools.formats.records import Record
from legacy_tools.formats.safe_write import write_files
from legacy_tools.formats.text import STDIN, read_bytes, split_lines

from . import impulsive_report as impulsive
from . import report as reports
from . import solution_files
from .destinations import Guard, stem_of
from .input_record import HyperSocsInput, read_hyper_socs

if TYPE_CHECKING:
    from legacy_tools.departure.effort import Log


_Output = tuple[Path, Callable[[FiniteBurn], str | bytes]]
"""A file that a case writes, and what makes its content."""


class Ephemeris(NamedTuple):
    """With `per_case`, the last part of `path` goes into each case's folder."""

    path: Path
    ignition: Epoch
    frame: str
    per_case: bool


class Case(NamedTuple):
    name: str
    folder: Path


class Result(NamedTuple):
    report: str
    records: list[Record]
    files: dict[Path, str | bytes]


@dataclass(frozen=True)
class Request:
    """What is asked of every file of a run. `piped` is standard input, which no worker has."""

    constants: Constants
    min_altitude_km: float | None
    opportunity: int | None
    extended: bool
    plot_format: str | None
    ephemeris: Ephemeris | None
    guard: Guard
    piped: bytes

    def read(self, name: str) -> HyperSocsInput:
        lines = split_lines(self.piped if name == STDIN else read_bytes(name), name)
        return read_hyper_socs(name, lines, self.constants, self.min_altitude_km)


def logger(levels: dict[str, int]) -> Log:
    return lambda topic, level, line: send(Message("log", line)) if levels[topic] >= level else None


def solve_impulse(request: Request, case: Case) -> Result:
    departure = request.read(case.name).departure
    circular = replace(departure.park, eccentricity=0.0)
    found = impulsive_injection(circular, departure.target, request.constants.mu_km3_s2)
    impulses = selected(found, request.opportunity)
    records = [impulsive.record(departure, impulse) for impulse in impulses]
    return Result(impulsive.report(departure, impulses, request.extended), records, {})


def solve_burn(request: Request, case: Case) -> Result:
    given = request.read(case.name)
    outputs = _outputs(request, case, given)
    request.guard.check([path for path, _ in outputs])
    from legacy_tools.departure.solver import Planner  # loads CasADi

    planner = Planner(given.settings, request.opportunity)
    burn = planner.solve(given.departure, logger(given.levels))
    report = reports.report(burn) + (reports.extended_report(burn) if request.extended else "")
    return Result(report, [reports.record(burn)], {path: make(burn) for path, make in outputs})


def _outputs(request: Request, case: Case, given: HyperSocsInput) -> list[_Output]:
    outputs: list[_Output] = [
        (case.folder / given.csv_name, partial(solution_files.solution_csv, rows=given.rows)),
        (case.folder / "hyper_socs.dat", solution_files.hyper_socs_dat),
    ]
    if oem := request.ephemeris:
        message = partial(oem_text, stem_of(case.name), oem.frame, oem.ignition)
        path = case.folder / oem.path.name if oem.per_case else oem.path
        outputs.append((path, lambda burn: message(solution_files.ephemeris(burn))))
    if file_format := request.plot_format:
        from .plots import FIGURES, burn_figure  # loads matplotlib

        for name in FIGURES:
            draw = partial(burn_figure, name=name, file_format=file_format)
            outputs.append((figure_path(case, given, name, file_format), draw))
    return outputs


def figure_path(case: Case, given: HyperSocsInput, name: str, file_format: str) -> Path:
    return case.folder / f"{Path(given.csv_name).stem}_{name}.{file_format}"


def run(solve: Callable[[Case], Result], cases: Sequence[Case], jobs: int, batch: Batch) -> None:
    """Only this process writes, so that stopping a worker leaves nothing half done."""

    with Workers(solve, cases, jobs) as workers:
        for index, case in enumerate(cases):
            with batch.case(case.name):
                result = workers.result(index)
                batch.messages.enforce_strict()
                write_files(result.files)
                if batch.output.format == "report":
                    batch.output.report(case.name, result.report)
                else:
                    for record in result.records:
                        batch.output.record(case.name, record)
            batch.progress.show(index + 1, len(cases))
