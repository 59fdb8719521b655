"""`csystems-batch` on tables and ephemerides: which calculation runs, and how on a block."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from legacy_tools.cli.tables import TableJob, Tables
from legacy_tools.core.errors import InputError, note
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.formats.records import Record, Value
from legacy_tools.formats.sources.recognition import Source
from legacy_tools.formats.tables.block import Block
from legacy_tools.formats.tables.columns import MU_COLUMN, MissingColumnsError, Wanted
from legacy_tools.formats.tables.outcomes import on_usable_rows
from legacy_tools.formats.text import FileError

from . import inputs
from .calculation import AnyCalculation, Outcome, Uses
from .calculations import TABLE_DEFAULTS
from .calculations.frames import TLE_ECI
from .doubts import absurd_values
from .session import Session
from .source_rows import RowsInput, input_of
from .table_columns import wanted_for

_OPTIONS_LIKE_COLUMNS = {
    "dut1": Uses.EARTH_ROTATION,
    "satnum": Uses.TLE_FIELDS,
    "designator": Uses.TLE_FIELDS,
    "bstar": Uses.TLE_FIELDS,
}
"""The options that a user may expect to set row by row, each with what it bears on."""


class TableRun:
    """The tables and ephemerides of one run. Making it gives the output their columns.

    `calculation` is the one that the user named, if any, and `instants` are those of `--at`.
    `other_keys` are the keys of the run's annotated files.
    """

    def __init__(
        self,
        sources: Sequence[Source],
        calculation: AnyCalculation | None,
        instants: Sequence[Epoch[float]],
        session: Session,
        other_keys: Sequence[str],
    ) -> None:
        self._session = session
        self._jobs: dict[Source, TableJob] = {}
        self._refusals: dict[Source, InputError] = {}
        keys = dict.fromkeys(other_keys)
        for source in sources:
            try:
                chosen = calculation or _default_calculation(source, session)
                self._jobs[source] = _SourceWork(source, chosen, instants, session).job()
                keys |= dict.fromkeys(chosen.keys)
            except InputError as error:
                self._refusals[source] = error  # to be reported in the source's turn
        self._tables = Tables(self._jobs.items(), list(keys))
        session.batch.output.set_columns(self._tables.columns)

    def write(self, source: Source) -> None:
        """Read, compute and write all the rows of one source."""
        if source in self._refusals:
            raise self._refusals[source]
        self._tables.write(source, self._jobs[source], self._session.batch)


def _default_calculation(source: Source, session: Session) -> AnyCalculation:
    """The first of the default calculations whose columns the source has."""
    refusals = []
    for calculation in TABLE_DEFAULTS:
        wanted = wanted_for(calculation, session.settings.earth.leap_seconds)
        try:
            source.read(wanted._replace(times="optional"))
        except MissingColumnsError as refusal:
            refusals.append(refusal)
        else:
            return calculation
    if not source.stream.start().strip():
        raise FileError("the file is empty", source.name)
    nearest = min(refusals, key=_count_of_lacking_columns)
    raise FileError(f"{nearest}; for other input, name the calculation with --calc")


def _count_of_lacking_columns(refusal: MissingColumnsError) -> float:
    """Infinite for a header that has none of the calculation's columns."""
    return len(str(refusal).partition("the header lacks")[2].split()) or math.inf


def _has_columns(source: Source, wanted: Wanted) -> bool:
    try:
        source.read(wanted)
    except MissingColumnsError:
        return False
    return True


class _SourceWork:
    """One calculation on the rows of one source."""

    def __init__(
        self,
        source: Source,
        calculation: AnyCalculation,
        instants: Sequence[Epoch[float]],
        session: Session,
    ) -> None:
        self._source, self._calculation = source, calculation
        self._instants, self._session = instants, session
        self._absurdity = ""

    def job(self) -> TableJob:
        """The work in the form that the shared writer of tables takes."""
        calculation, wanted = self._calculation, self._wanted()
        return TableJob(
            wanted,
            calculation.keys,
            self._record if calculation.takes_arrays else self._record_row_by_row,
            self._report,
            # A change of frame has its results under the keys of its input.
            keeps_input=Uses.TO_FRAME not in calculation.uses
            or calculation.takes is inputs.EARTH_FIXED_STATE,
            expand=self._states_of_tles if wanted.texts else _runs_of_one_mu,
        )

    def _wanted(self) -> Wanted:
        """The calculation's columns. A source that has TLEs in place of states gives those."""
        leap_seconds = self._session.settings.earth.leap_seconds
        wanted, tles = (
            wanted_for(self._calculation, leap_seconds),
            wanted_for(TLE_ECI, leap_seconds),
        )
        source, takes_states = self._source, self._calculation.takes is inputs.STATE
        if takes_states and not _has_columns(source, wanted) and _has_columns(source, tles):
            wanted = tles
        if wanted.texts and not self._instants and source.read(wanted).time_title:
            return wanted._replace(times="required")
        return wanted

    def _states_of_tles(self, block: Block) -> Iterator[Block]:
        from .tle_rows import blocks_of_states  # loads sgp4

        return blocks_of_states(block, self._instants, self._session.settings.earth.leap_seconds)

    def _record(self, block: Block) -> Record:
        """The results of a block's rows: arrays, or single values if it has to go row by row."""
        given = input_of(block, self._calculation, self._session.settings)
        values = given.values if self._calculation.takes_arrays else given.values.first()
        record = self._session.compute(self._calculation, values, given.settings).record()
        self._mark_absurd_rows(block, given)
        self._note_columns_named_as_options(block)
        if block.frame and block.frame.axes == "fixed" and given.turned_to:
            self._session.record_use(Uses.EARTH)
        if given.turned_to:
            record.setdefault("frame", given.turned_to.upper())
        return record

    def _mark_absurd_rows(self, block: Block, given: RowsInput) -> None:
        """All of a source's absurd rows share one warning, so that it is told once."""
        calculation = self._calculation
        if block.center and not block.center.is_earth and Uses.MU not in calculation.uses:
            return  # the settings have the Earth's GM, whose limits do not hold
        if doubt := absurd_values(calculation.takes, given.values, given.settings.earth.constants):
            first_line = block.lines[doubt.rows[0]]
            self._absurdity = self._absurdity or f"{doubt.text} (first on line {first_line})"
            block.warn(doubt.rows, self._absurdity)

    def _note_columns_named_as_options(self, block: Block) -> None:
        for title in block.passed:
            option = title.lower().removesuffix("_s")
            if _OPTIONS_LIKE_COLUMNS.get(option, Uses.NOTHING) & self._calculation.uses:
                note(f"the column {title} only passes through: to apply a value, give --{option}")

    def _record_row_by_row(self, block: Block) -> Record:
        """A row that fails is marked in the block, so that the others are not computed again."""
        records = []
        for row in range(len(block)):
            one_row = block.take([row])
            records.append(on_usable_rows(one_row, self._record).result or {})
            for text in one_row.warnings.get(0, ()):
                block.warn([row], text)
            if one_row.errors:
                block.errors[row] = one_row.errors[0]
        keys = dict.fromkeys(key for record in records for key in record)
        return {key: _column([record.get(key) for record in records]) for key in keys}

    def _report(self, block: Block) -> str:
        return self._calculation.heading + self._session.report_body(self._single_outcome(block))

    def _single_outcome(self, block: Block) -> Outcome:
        given = input_of(block, self._calculation, self._session.settings)
        return self._session.compute(self._calculation, given.values.first(), given.settings)


def _column(values: Sequence[Value]) -> Value:
    """Single values as a column of texts, or as an array of numbers with NaN for None."""
    if any(isinstance(value, str) for value in values):
        return [value if isinstance(value, str) else None for value in values]
    return np.array([math.nan if value is None else value for value in values], dtype=float)


def _runs_of_one_mu(block: Block) -> Iterator[Block]:
    """A block for each run of rows that agree in the table's column of GM, if it has one."""
    if MU_COLUMN.key not in block.values:
        yield block
        return
    stated = np.nan_to_num(block.values[MU_COLUMN.key]).tolist()
    for mu, rows in groupby(range(len(block)), key=stated.__getitem__):
        yield replace(block.take(list(rows)), mu_km3_s2=mu or block.mu_km3_s2)
