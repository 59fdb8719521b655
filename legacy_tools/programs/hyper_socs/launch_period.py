"""`hyper-socs --targets`: one input file's departure to each target of a table."""

from __future__ import annotations

import math
from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from legacy_tools.cli.batch import Batch, cause_of
from legacy_tools.cli.workers import Outcome, Workers, capture
from legacy_tools.core.errors import InputError, LegacyToolsError
from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.formats.records import Record, free_names
from legacy_tools.formats.safe_write import write_files
from legacy_tools.formats.tables.header import TARGET_COLUMNS
from legacy_tools.formats.tables.table import Table

from . import report as reports
from .departures import Case, Request, figure_path, logger
from .input_record import HyperSocsInput
from .period_report import period_table

_KEYS = [*reports.record(None), "error"]
_CHAIN_ROWS = 12
"""Each row starts from the one before, in chains of this length that workers can share out.
As the length is fixed, the last digits do not depend on --jobs."""


class Target(NamedTuple):
    """A row: its C3 in km²/s² and its RLA and DLA in degrees, or why it has none."""

    line: int
    values: list[float]
    error: str | None
    passed: dict[str, str]


class Period:
    """A table of targets, and the runs of input files over it."""

    def __init__(self, name: str) -> None:
        self._name = name
        with Table(name, TARGET_COLUMNS) as table:
            self._passed = free_names(table.other_names, ["file", *_KEYS])
            self._targets = [
                Target(
                    line, values, block.errors.get(n), dict(zip(self._passed, rest, strict=True))
                )
                for block in table.blocks()
                for n, (line, values, *rest) in enumerate(
                    zip(block.lines, block.values.tolist(), *block.others, strict=True)
                )
            ]
        self.columns = [*self._passed, *_KEYS]

    def run(self, request: Request, case: Case, jobs: int, batch: Batch, prefix: str) -> None:
        """`prefix` goes before each row's messages."""
        given = request.read(case.name)
        plot = figure_path(case, given, "launch_period", request.plot_format or "")
        if request.plot_format:
            request.guard.check([plot])
        rows = []
        with closing(self._outcomes(given, request.opportunity, jobs)) as outcomes:
            for target, outcome in zip(self._targets, outcomes, strict=True):
                with batch.messages.about(f"{prefix}{self._name}:{target.line}"):
                    rows.append(self._row(target, outcome, batch, prefix))
                    if batch.output.format != "report":
                        batch.output.row(case.name, rows[-1], batch.messages.warnings_text())
                batch.progress.show(len(rows), len(self._targets))
        if batch.output.format == "report":
            batch.output.report(case.name, period_table(self._passed, rows))
        if request.plot_format:
            from .plots import period_figure  # loads matplotlib

            write_files({plot: period_figure(self._passed, rows, request.plot_format)})

    def _outcomes(
        self, given: HyperSocsInput, opportunity: int | None, jobs: int
    ) -> Generator[Outcome[Record], None, None]:
        starts = range(0, len(self._targets), _CHAIN_ROWS)
        chains = [self._targets[start : start + _CHAIN_ROWS] for start in starts]
        with Workers(partial(_solve_chain, given, opportunity), chains, jobs) as workers:
            for index, chain in enumerate(chains):
                try:
                    yield from workers.result(index)
                except LegacyToolsError as error:  # its worker died
                    yield from [Outcome(error)] * len(chain)

    def _row(self, target: Target, outcome: Outcome[Record], batch: Batch, prefix: str) -> Record:
        """A row without a solution keeps its target, and gets its reason."""
        try:
            found = outcome.replay()
            batch.messages.enforce_strict()
        except LegacyToolsError as error:
            batch.fail(f"{prefix}{self._name}:{target.line}: {error}")
            stated = dict(zip(("c3_km2_s2", "rla_deg", "dla_deg"), target.values, strict=True))
            return {**target.passed, **reports.record(None), **stated, "error": cause_of(error)}
        return {**target.passed, **found, "error": None}


def _solve_chain(
    given: HyperSocsInput, opportunity: int | None, chain: Sequence[Target]
) -> list[Outcome[Record]]:
    from legacy_tools.departure.effort import TERSE
    from legacy_tools.departure.solver import Planner  # loads CasADi

    planner = Planner(given.settings, opportunity)
    # The table is the terse account of a period.
    levels = {topic: level * (level > TERSE) for topic, level in given.levels.items()}

    def solve(target: Target) -> Record:
        if target.error:
            raise InputError(target.error)
        c3, rla_deg, dla_deg = target.values
        if abs(dla_deg) > 90:
            raise InputError(f"dla: expected an angle from -90 to 90 degrees, found {dla_deg:.15g}")
        wanted = Asymptote(c3, math.radians(rla_deg % 360), math.radians(dla_deg))
        departure = replace(given.departure, target=wanted)
        return reports.record(planner.solve(departure, logger(levels)))

    return [capture(solve, target) for target in chain]
