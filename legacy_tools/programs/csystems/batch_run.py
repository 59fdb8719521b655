"""A run without the menus: the instants of `--at`, then each file in its turn."""

from __future__ import annotations

from collections.abc import Sequence

from legacy_tools.cli.batch import Batch
from legacy_tools.cli.sources import Sources
from legacy_tools.formats.annotated.layout import Lines
from legacy_tools.formats.sources.recognition import Source

from .annotated_files import default_calculation, read_values
from .calculation import AnyCalculation, in_order
from .calculations import DEFAULTS
from .inputs import InputValues
from .instants import Instants
from .session import Session


class BatchRun:
    """The inputs of a run, the calculation that the user named for them, if any, and `--at`."""

    def __init__(
        self,
        names: Sequence[str],
        sources: Sources,
        calculation: AnyCalculation | None,
        instants: Instants,
    ) -> None:
        self._names, self._sources, self._tables = names, sources, sources.tables
        self._calculation, self._instants = calculation, instants

    def batch(self, output_format: str | None) -> Batch:
        """The output, which by default is CSV if any input has rows, and else the report."""
        has_rows = bool(self._tables) or self._instants.has_range
        is_headed = has_rows or len(self._names) + self._instants.count > 1
        return Batch(output_format or ("csv" if has_rows else None), self._keys(), is_headed)

    def work_through(self, session: Session) -> None:
        """Compute and write every case."""
        if self._instants.has_range:
            session.batch.output.set_columns([*self._keys(), "error"])
        if not self._instants.are_cases:
            session.tle_instants = self._instants.all()
        if self._tables:
            from .tables import TableRun  # spares a single file the load of the table readers

            tables = TableRun(self._tables, self._calculation, session, self._keys())

        def convert(name: str) -> None:
            source = self._sources[name]
            if source.has_rows:
                tables.write(source)
            else:
                self._run_annotated_file(source, session)

        if self._calculation and self._instants.are_cases:
            self._instants.run(self._calculation, session)
        session.batch.run(self._names, convert)

    def _keys(self) -> list[str]:
        """The named calculation's keys, or all that an annotated file may turn out to have."""
        if self._calculation:
            return self._calculation.keys
        if len(self._tables) == len(set(self._names)):
            return []
        return in_order(key for each in DEFAULTS for key in each.keys)

    def _run_annotated_file(self, source: Source, session: Session) -> None:
        def read(name: str, lines: Lines) -> tuple[AnyCalculation, InputValues]:
            calculation = self._calculation or default_calculation(name, lines)
            return calculation, read_values(name, lines, calculation, session.settings)

        session.write_case(source.name, source.name, *source.read_annotated(read))
