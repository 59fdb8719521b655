"""A run without the menus: the instants of `--at`, then each file in its turn."""

from __future__ import annotations

from collections.abc import Sequence

from legacy_tools.cli.batch import Batch
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.formats.annotated.layout import Lines
from legacy_tools.formats.datetimes import instant
from legacy_tools.formats.sources.recognition import Source, Sources

from .annotated_files import default_calculation, read_values
from .calculation import AnyCalculation
from .calculations import DEFAULTS
from .inputs import InputValues
from .session import Session


class BatchRun:
    """The inputs of a run, and the calculation that the user named for them, if any.

    Each text of `cases_at` is a case of a time calculation. TLEs are taken to `tle_instants`.
    """

    def __init__(
        self,
        names: Sequence[str],
        calculation: AnyCalculation | None,
        cases_at: Sequence[str],
        tle_instants: Sequence[Epoch[float]],
    ) -> None:
        self._names, self._calculation = names, calculation
        self._cases_at, self._tle_instants = cases_at, tle_instants
        self._sources = Sources(names)
        self._tables = self._sources.tables

    def batch(self, output_format: str | None) -> Batch:
        """The output, which by default is CSV if any input has rows, and else the report."""
        is_headed = len(self._names) + len(self._cases_at) > 1 or bool(self._tables)
        return Batch(output_format or ("csv" if self._tables else None), self._keys(), is_headed)

    def work_through(self, session: Session) -> None:
        """Compute and write every case."""
        if self._tables:
            from .tables import TableRun  # spares a single file the load of the table readers

            tables = TableRun(
                self._tables, self._calculation, self._tle_instants, session, self._keys()
            )

        def convert(name: str) -> None:
            source = self._sources[name]
            if source.has_rows:
                tables.write(source)
            else:
                self._run_annotated_file(source, session)

        if self._calculation:
            self._run_instants(self._calculation, session)
        session.batch.run(self._names, convert)

    def _keys(self) -> list[str]:
        """The named calculation's keys, or all that an annotated file may turn out to have."""
        if self._calculation:
            return self._calculation.keys
        if len(self._tables) == len(set(self._names)):
            return []
        return list(dict.fromkeys(key for each in DEFAULTS for key in each.keys))

    def _run_instants(self, calculation: AnyCalculation, session: Session) -> None:
        scale, leap_seconds = calculation.takes.scale or "utc", session.settings.earth.leap_seconds
        for when in self._cases_at:
            with session.batch.case(when):
                values = InputValues(instant(when, scale, leap_seconds))
                session.write_case(when, None, calculation, values)

    def _run_annotated_file(self, source: Source, session: Session) -> None:
        def read(name: str, lines: Lines) -> tuple[AnyCalculation, InputValues]:
            calculation = self._calculation or default_calculation(name, lines)
            return calculation, read_values(name, lines, calculation, session.settings)

        session.write_case(source.name, source.name, *source.read_annotated(read))
