"""Cases to standard output, as reports, JSON lines or CSV rows."""

from __future__ import annotations

import io
import math
import sys
from collections.abc import Callable, Collection, Mapping, Sequence

from .columns import chosen_keys, refuse_unknown
from .messages import Messages


def added_key(key: str, taken: Collection[str]) -> str:
    """The name for a result that gives way to a table's own column: it gets `output_` before it."""
    while key in taken:
        key = "output_" + key
    return key


class Output:
    """Writes results in the format that the user chose.

    `columns` are the CSV's, between `file` and `warnings`. `headed` puts a name above each report.
    If the user gave `--columns`, only those keys are written.
    """

    def __init__(
        self, output_format: str | None, columns: Sequence[str], headed: bool, messages: Messages
    ) -> None:
        self.format = output_format or "report"
        self.headed = headed
        self.chosen = chosen_keys()
        self.set_columns(columns)
        self._messages = messages
        self._header_due = self.format == "csv"
        if self.format == "csv" and isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")

    def set_columns(self, columns: Sequence[str], *, complete: bool = True) -> None:
        """Name the run's keys, at any time before the first row is written.

        They are not `complete` if an input could not be read, and so has not added its own.
        """
        self.warnings_key = added_key("warnings", columns)
        self._known = ["file", *columns, self.warnings_key]
        self._complete = complete
        self.columns = self.chosen or self._known

    def refuse_unknown_keys(self) -> None:
        """Refuse a key of `--columns` before any work, unless an input's fault may be the cause."""
        if self.chosen and self._complete:
            refuse_unknown(self.chosen, self._known)

    def write(self, text: str) -> None:
        """Write finished text, after the CSV's header if that is due. `--strict` is not applied."""
        if self.chosen:
            refuse_unknown(self.chosen, self._known)
        self._messages.progress.make_way_for_output()
        if self._header_due:
            from legacy_tools.formats.csv_text import row

            self._header_due = False
            sys.stdout.write(row(self.columns))
        sys.stdout.write(text)

    def report(self, name: str, text: str) -> None:
        """Write the present case's report, unless `--strict` fails the case."""
        self._messages.enforce_strict()
        self.write(f"\n==> {name} <==\n{text}" if self.headed else text)

    def record(self, name: str | None, record: Mapping[str, object]) -> None:
        """Write the present case's record with its warnings, unless `--strict` fails the case."""
        self._messages.enforce_strict()
        self.row(name, record, self._messages.warnings_text())

    def row(self, name: str | None, record: Mapping[str, object], warnings: str | None) -> None:
        """Write a table's row, which may be a failed one, with the warnings given for it."""
        record = {"file": name, **record, self.warnings_key: warnings}
        if self.format == "csv":
            from legacy_tools.formats.csv_text import row

            self.write(row(map(record.get, self.columns)))
        else:
            import json

            if self.chosen:
                record = {key: record.get(key) for key in self.chosen}
            self.write(json.dumps({key: _defined(value) for key, value in record.items()}) + "\n")

    def case(
        self, name: str, report: Callable[[], str], record: Callable[[], Mapping[str, object]]
    ) -> None:
        """Make and write whichever of the two the format asks for."""
        if self.format == "report":
            self.report(name, report())
        else:
            self.record(name, record())


def _defined(value: object) -> object:
    """A value as JSON can hold it: NaN and infinity become null, and -0.0 becomes 0.0."""
    if isinstance(value, float):
        return value + 0.0 if math.isfinite(value) else None
    return value
