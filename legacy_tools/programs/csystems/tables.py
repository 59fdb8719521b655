"""`csystems-batch` on tables and ephemerides: which calculation runs, and how on a block."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from itertools import zip_longest

from legacy_tools.cli.tables import TableJob, Tables
from legacy_tools.core.errors import InputError, note
from legacy_tools.core.solar_system.bodies import EARTH, body_with
from legacy_tools.formats.records import Record
from legacy_tools.formats.sources.recognition import Source
from legacy_tools.formats.tables.block import Block
from legacy_tools.formats.tables.columns import MU_COLUMN, MissingColumnsError, Wanted
from legacy_tools.formats.tables.titles import clock_for
from legacy_tools.formats.text import FileError
from legacy_tools.programs.references import in_groups

from . import inputs
from .calculation import AnyCalculation, Uses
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

    `calculation` is the one that the user named, if any.
    `other_keys` are the keys of the run's annotated files.
    """

    def __init__(
        self,
        sources: Sequence[Source],
        calculation: AnyCalculation | None,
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
                self._jobs[source] = _SourceWork(source, chosen, session).job()
                keys |= dict.fromkeys(chosen.keys)
            except InputError as error:
                self._refusals[source] = error  # to be reported in the source's turn
        self._tables = Tables(self._jobs.items(), list(keys))
        session.batch.output.set_columns(
            self._tables.columns, complete=self._tables.complete and not self._refusals
        )

    def write(self, source: Source) -> None:
        """Read, compute and write all the rows of one source."""
        if source in self._refusals:
            raise self._refusals[source]
        self._tables.write(source, self._jobs[source], self._session.batch)


def _default_calculation(source: Source, session: Session) -> AnyCalculation:
    """The first of the default calculations whose columns the source has."""
    refusals = []
    for calculation in TABLE_DEFAULTS if session.tle_instants is None else [TLE_ECI]:
        wanted = wanted_for(calculation, session.settings)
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


def _lacks_time(source: Source, wanted: Wanted) -> bool:
    try:
        rows = source.read(wanted._replace(times="wherever given"))
    except MissingColumnsError:
        return False
    return not rows.time_title and "utc" not in rows.described_by


class _SourceWork:
    """One calculation on the rows of one source."""

    def __init__(
        self,
        source: Source,
        calculation: AnyCalculation,
        session: Session,
    ) -> None:
        self._source, self._calculation = source, calculation
        self._session = session
        self._absurdity = ""
        self._wanted = self._wanted_of_source()
        self._may_lack_time = calculation.time_is_optional and (
            self._wanted.times != "required" or Uses.TO_FRAME in calculation.uses
        )

    def job(self) -> TableJob:
        """The work in the form that the shared writer of tables takes."""
        calculation, wanted = self._calculation, self._wanted
        return TableJob(
            wanted,
            calculation.keys,
            self._record,
            self._report,
            # A change of frame has its results under the keys of its input.
            keeps_input=Uses.TO_FRAME not in calculation.uses
            or calculation.takes is inputs.EARTH_FIXED_STATE,
            expand=self._states_of_tles if wanted.texts else lambda block: [block],
        )

    def _wanted_of_source(self) -> Wanted:
        """The calculation's columns. TLEs stand in for states, and with `--at` come before them."""
        source, calculation, session = self._source, self._calculation, self._session
        wanted = wanted_for(calculation, session.settings)
        if calculation.time_is_optional and _lacks_time(source, wanted):
            wanted = wanted._replace(times="optional")
        tles, has_instants = wanted_for(TLE_ECI, session.settings), session.tle_instants is not None
        if calculation.takes is inputs.STATE and (has_instants or not _has_columns(source, wanted)):
            wanted = tles if _has_columns(source, tles) else wanted
        if wanted.texts and not has_instants and source.read(wanted).time_title:
            return wanted._replace(times="required")
        return wanted

    def _states_of_tles(self, block: Block) -> Iterator[Block]:
        from .tle_rows import blocks_of_states  # loads sgp4

        session = self._session
        return blocks_of_states(block, session.tle_instants, session.settings.earth.leap_seconds)

    def _record(self, block: Block) -> Record:
        return in_groups(block, self._group_keys(block), self._record_of_group)

    def _group_keys(self, block: Block) -> Sequence[Hashable]:
        """A key for each row, which those share that can be computed in one call."""
        if not self._calculation.takes_arrays:
            return range(len(block))
        if MU_COLUMN.key not in block.values:
            return block.references
        by_mu = block.values[MU_COLUMN.key].tolist()
        if Uses.EQUATOR not in self._calculation.uses:  # whose constants hold a single GM
            by_mu = [body_with(mu) is EARTH for mu in by_mu]
        return list(zip_longest(by_mu, block.references))

    def _input_of(self, block: Block) -> RowsInput:
        settings = self._session.settings
        return input_of(block, self._calculation, settings, may_lack_time=self._may_lack_time)

    def _record_of_group(self, block: Block) -> Record:
        """The results of a block's rows: arrays, or single values if it has to go row by row."""
        given = self._input_of(block)
        values = given.values if self._calculation.takes_arrays else given.values.first()
        record = self._session.compute(self._calculation, values, given.settings).record()
        self._mark_absurd_rows(block, given)
        self._note_unused_columns(block)
        if block.frame and block.frame.axes == "fixed" and given.turned_to:
            self._session.record_use(Uses.EARTH)
        if block.frame:
            record.setdefault(
                "frame", given.turned_to.upper() if given.turned_to else block.frame.name
            )
        return record

    def _mark_absurd_rows(self, block: Block, given: RowsInput) -> None:
        """All of a source's absurd rows share one warning, so that it is told once."""
        calculation = self._calculation
        if block.center and not block.center.is_earth and Uses.MU not in calculation.uses:
            return  # the settings have the Earth's GM, whose limits do not hold
        constants, mu_km3_s2 = given.settings.earth.constants, given.settings.mu_km3_s2
        if doubt := absurd_values(calculation.takes, given.values, constants, mu_km3_s2):
            first_line = block.lines[doubt.rows[0]]
            self._absurdity = self._absurdity or f"{doubt.text} (first on line {first_line})"
            block.warn(doubt.rows, self._absurdity)

    def _note_unused_columns(self, block: Block) -> None:
        for title in block.passed:
            option = title.lower().removesuffix("_s")
            if _OPTIONS_LIKE_COLUMNS.get(option, Uses.NOTHING) & self._calculation.uses:
                note(f"the column {title} only passes through: to apply a value, give --{option}")
            if self._may_lack_time and block.epoch is None and clock_for(title):
                note(f"the column {title} holds no dates that we read, so the rows have no time")

    def _report(self, block: Block) -> str:
        given = self._input_of(block)
        computed = self._session.compute(self._calculation, given.values.first(), given.settings)
        return self._calculation.heading + self._session.report_body(computed)
