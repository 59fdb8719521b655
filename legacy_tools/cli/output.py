"""Cases to standard output, as reports, JSON lines or CSV rows."""

from __future__ import annotations

import io
import math
import sys
from collections.abc import Callable, Sequence

from legacy_tools.formats.records import Record


class Output:
    """`columns` are the CSV's, after `file`. `headed` puts a name above each report."""

    def __init__(
        self,
        output_format: str | None,
        columns: Sequence[str],
        headed: bool,
        before_write: Callable[[], None],
    ) -> None:
        self.format = output_format or "report"
        self.columns = ["file", *columns]
        self._headed, self._before_write = headed, before_write
        self._header_due = self.format == "csv"
        if self.format == "csv" and isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")

    def write(self, text: str) -> None:
        self._before_write()
        if self._header_due:
            from legacy_tools.formats.csv_text import row

            self._header_due = False
            sys.stdout.write(row(self.columns))
        sys.stdout.write(text)

    def report(self, name: str, text: str) -> None:
        self.write(f"\n==> {name} <==\n{text}" if self._headed else text)

    def record(self, name: str | None, record: Record) -> None:
        record = {"file": name, **record}
        if self.format == "csv":
            from legacy_tools.formats.csv_text import row

            self.write(row(map(record.get, self.columns)))
        else:
            import json

            self.write(json.dumps({key: _defined(value) for key, value in record.items()}) + "\n")

    def case(self, name: str, report: Callable[[], str], record: Callable[[], Record]) -> None:
        """Write whichever of the two the format asks for."""
        if self.format == "report":
            self.report(name, report())
        else:
            self.record(name, record())


def _defined(value: object) -> object:
    if isinstance(value, float):
        return value + 0.0 if math.isfinite(value) else None
    return value
