"""The one loop that solves rows, in this process or in workers, and what each solve leaves."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from legacy_tools.cli.messages import Message, current_messages, send
from legacy_tools.cli.workers import Captured, Workers, capture
from legacy_tools.core.errors import InputError, LegacyToolsError
from legacy_tools.departure.injection import DepartureSolver
from legacy_tools.departure.log import TERSE, Log
from legacy_tools.departure.problem import Departure
from legacy_tools.departure.solution import FiniteBurn
from legacy_tools.formats.records import record_of

from .departures import departure_of, encounter_of
from .impulses import Injection, injections, least_of
from .impulsive_report import impulsive_report
from .output_files import files_of
from .records import finite_burn_columns, impulse_columns
from .report import extended_report, report
from .request import Request
from .rows import Row, Solved

_CHAIN_LENGTH = 12
"""Each row's solution is the first guess for the next, in chains that workers can share out.
As their length is fixed, the last digits do not depend on --jobs."""


class Solutions:
    """The results of rows, to be asked for in order. Leaving the `with` block stops the work."""

    def __init__(self, request: Request, rows: Sequence[Row], jobs: int) -> None:
        self._request, self._rows = request, rows
        self._chains: list[list[Row]] = []
        self._places: list[tuple[int, int]] = []
        for row in rows:
            last = self._chains[-1] if self._chains else []
            if not last or len(last) == _CHAIN_LENGTH or last[0].case != row.case:
                self._chains.append([])
            self._places.append((len(self._chains) - 1, len(self._chains[-1])))
            self._chains[-1].append(row)
        self._is_parallel = min(jobs, len(self._chains)) > 1
        self._workers = Workers(partial(_solve_chain, request), self._chains, jobs)
        self._solvers: dict[int, _ChainSolver] = {}
        self._finished: dict[int, list[Captured[Solved]]] = {}

    def __enter__(self) -> Solutions:
        self._workers.__enter__()
        return self

    def __exit__(self, *details: object) -> None:
        self._workers.__exit__(*details)

    def result(self, index: int) -> Solved:
        """Give a row's messages, and then return its results or raise its error."""
        chain, place = self._places[index]
        current_messages().progress.show(index, len(self._rows))
        if not self._is_parallel:
            if chain not in self._solvers:
                bar = current_messages().progress.show if len(self._rows) == 1 else None
                self._solvers = {chain: _ChainSolver(self._request, self._chains[chain][0], bar)}
            return self._solvers[chain].solve(self._rows[index])
        if chain not in self._finished:
            try:
                self._finished = {chain: self._workers.result(chain)}
            except LegacyToolsError as error:  # its worker died
                self._finished = {chain: [Captured(error) for _ in self._chains[chain]]}
        return self._finished[chain][place].replay()


def solved_ahead(request: Request, rows: Sequence[Row], jobs: int) -> list[Row]:
    """The rows with their outcomes, of which nothing has been printed."""
    with Solutions(request, rows, jobs) as solutions:
        return [
            replace(row, outcome=capture(solutions.result, index)) for index, row in enumerate(rows)
        ]


def _solve_chain(request: Request, chain: Sequence[Row]) -> list[Captured[Solved]]:
    solver = _ChainSolver(request, chain[0])
    return [capture(solver.solve, row) for row in chain]


class _ChainSolver:
    """Solves rows of one input file, each from the solution of the last."""

    def __init__(
        self, request: Request, first: Row, progress: Callable[[int, int], None] | None = None
    ) -> None:
        self._request, self._progress = request, progress
        # An azimuth sets the plane, so its opportunity is chosen before the optimiser is called.
        opportunity = None if request.azimuth_deg else request.opportunity
        self._solver = DepartureSolver(first.record.settings, opportunity)
        self._log = _logger(first.record.levels, request.is_table)

    def solve(self, row: Row) -> Solved:
        if row.outcome:
            return row.outcome.replay()
        if row.error:
            raise InputError(row.error)
        departure = departure_of(row.inputs, self._request)
        if self._request.impulsive:
            return self._impulses(row, departure)
        return self._finite_burn(row, departure)

    def _finite_burn(self, row: Row, departure: Departure) -> Solved:
        request = self._request

        def optimise(departure: Departure) -> FiniteBurn:
            encounter = encounter_of(row.inputs, request)
            solution = self._solver.solve(departure, self._log, encounter, self._progress)
            if departure.launch and departure.epoch:
                from .ignition_time import require_after_liftoff  # loads ERFA

                require_after_liftoff(departure.epoch, solution)
            return solution

        if row.aim:
            from .azimuths import best_at_azimuth  # loads ERFA

            solution = best_at_azimuth(departure, row.aim, request.opportunity, optimise)
        else:
            solution = optimise(departure)
        text = "" if request.is_table else report(solution)
        if request.extended and not request.is_table:
            text += extended_report(solution)
        records = [record_of(finite_burn_columns(request), solution)]
        liftoff = solution.liftoff.utc if solution.liftoff else None
        return Solved(text, records, files_of(solution, row, request), liftoff)

    def _impulses(self, row: Row, departure: Departure) -> Solved:
        request = self._request
        found: list[Injection]
        if row.aim:
            from .azimuths import aimed_departures  # loads ERFA

            aimed = aimed_departures(departure, row.aim, request.opportunity)
            found = [injection for each in aimed for injection in injections(each, None)]
        else:
            found = injections(departure, request.opportunity)
        if request.is_table:
            found = [least_of(found)]
        text = "" if request.is_table else impulsive_report(found, request.extended)
        records = [record_of(impulse_columns(request), injection) for injection in found]
        return Solved(text, records, [], found[0].liftoff.utc if found[0].liftoff else None)


def _logger(levels: dict[str, int], is_table: bool) -> Log:
    """A log of the lines that a file's output levels ask for. A table is its own terse account."""

    def log(topic: str, level: int, line: str) -> None:
        if levels[topic] >= level and not (is_table and levels[topic] <= TERSE):
            send(Message("log", line))

    return log
