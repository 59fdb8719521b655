"""The table of `--targets`: each row changes an input file's target, and what else it states."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from typing import NamedTuple

from legacy_tools.cli.messages import Message, messages_to
from legacy_tools.core.errors import InputError, warn
from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.departure.problem import Departure
from legacy_tools.formats.common_fields import ARGUMENT_OF_PERIGEE, C3, DLA, RAAN, RLA
from legacy_tools.formats.sources.recognition import Source
from legacy_tools.formats.tables.columns import TARGET_COLUMNS, Wanted, column_for
from legacy_tools.formats.text import FileError

from .options import day_or_instant
from .request import Request
from .sweeps import Point

_HELD_FIELDS = {"raan": RAAN, "argper": ARGUMENT_OF_PERIGEE}
_LIFTOFF_TITLE = r"lift[-_ ]?off([-_ ]*[(\[]?utc[)\]]?)?"


class _TableRow(NamedTuple):
    """A row as it was read. Its `values` are by key, in degrees, and NaN where there are none."""

    line: int
    values: dict[str, float]
    passed: dict[str, str]
    error: str | None
    warnings: list[str]


class Targets:
    """A table of targets, read whole. `passed_names` are the titles of its own columns."""

    def __init__(self, name: str, request: Request) -> None:
        self._name = name
        self._request = request
        self._rows: list[_TableRow] = []
        held = [column_for(_HELD_FIELDS[angle], required=False) for angle in request.held]
        table = Source(name).read(Wanted([*TARGET_COLUMNS, *held], headerless=True))
        self.passed_names = list(table.passed_names)
        for block in table.blocks:
            for index, line in enumerate(block.lines):
                values = {key: float(column[index]) for key, column in block.values.items()}
                passed = {title: block.passed[title][index] for title in self.passed_names}
                error, warnings = block.errors.get(index), block.warnings.get(index, [])
                self._rows.append(_TableRow(line, values, passed, error, warnings))
        self._liftoff_title = self._find_liftoff_title() if request.site else None

    def _find_liftoff_title(self) -> str | None:
        titles = [t for t in self.passed_names if re.fullmatch(_LIFTOFF_TITLE, t.strip().lower())]
        if not titles and self._request.liftoff is None:
            raise FileError("--site needs a liftoff column in this table, or --liftoff", self._name)
        return min(titles, key=len, default=None)  # `liftoff` before a result's `liftoff_utc`

    def points(self, departure: Departure, prefix: str) -> list[Point]:
        """An input file's departure as each row changes it. `prefix` goes before each label."""
        points = []
        for index, row in enumerate(self._rows):
            messages: list[Message] = []
            changed: Departure | InputError
            with messages_to(messages.append):
                try:
                    changed = self._departure_of(row, departure)
                except InputError as error:
                    changed = error
            label = f"{prefix}{self._name}:{row.line}"
            stated = {field.key: row.values[field.key] for field in (C3, RLA, DLA)}
            points.append(Point(label, index, changed, row.passed, {**stated}, messages))
        return points

    def _departure_of(self, row: _TableRow, departure: Departure) -> Departure:
        """A blank cell for a held angle or a lift-off leaves the file's or the option's value."""
        for warning in row.warnings:
            warn(warning)
        if row.error:
            raise InputError(row.error)
        rla_rad, dla_rad = (
            math.radians(row.values[RLA.key] % 360),
            math.radians(row.values[DLA.key]),
        )
        departure = replace(departure, target=Asymptote(row.values[C3.key], rla_rad, dla_rad))
        if not math.isnan(raan_deg := row.values.get(RAAN.key, math.nan)):
            departure = replace(departure, held_raan_rad=math.radians(raan_deg))
        if not math.isnan(argper_deg := row.values.get(ARGUMENT_OF_PERIGEE.key, math.nan)):
            departure = replace(departure, held_argper_rad=math.radians(argper_deg))
        return self._with_liftoff(row, departure)

    def _with_liftoff(self, row: _TableRow, departure: Departure) -> Departure:
        site, title = self._request.site, self._liftoff_title
        if site is None or title is None or (departure.launch and not row.passed[title].strip()):
            return departure
        try:
            return replace(departure, launch=site.launch(day_or_instant(row.passed[title].strip())))
        except InputError as error:
            raise InputError(f"{title}: {error}") from None
