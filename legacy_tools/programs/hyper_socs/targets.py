"""The table of `--targets`: each row changes an input file's target, and what else it states."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from typing import NamedTuple

from legacy_tools.cli.messages import Message, messages_to
from legacy_tools.core.earth.frames import ecliptic_to_j2000
from legacy_tools.core.errors import InputError, note, warn
from legacy_tools.core.numeric import FLOATS, Array
from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.orbits.state import State
from legacy_tools.core.vectors import angles, direction
from legacy_tools.departure.problem import Departure
from legacy_tools.formats.common_fields import ARGUMENT_OF_PERIGEE, C3, DLA, RAAN, RLA
from legacy_tools.formats.plausibility import doubt_c3
from legacy_tools.formats.sources.recognition import Source
from legacy_tools.formats.tables.block import Block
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
        for block in map(self._on_the_equator, table.blocks):
            for index, line in enumerate(block.lines):
                values = {key: float(column[index]) for key, column in block.values.items()}
                passed = {title: block.passed[title][index] for title in self.passed_names}
                error, warnings = block.errors.get(index), block.warnings.get(index, [])
                self._rows.append(_TableRow(line, values, passed, error, warnings))
        self._liftoff_title = self._find_liftoff_title() if request.site else None
        self._note_unused_columns()
        self._note_missing_angles()

    def _on_the_equator(self, block: Block) -> Block:
        """The rows with their RLA and DLA in the frame of the run, if the table names its own."""
        frame, site = block.frame, self._request.site
        if block.center and not block.center.is_earth:
            doubt = f"the table's centre is {block.center.name}, and departures are from the Earth"
            block.warn(block.usable_rows(), doubt)
        if frame is None:
            return block
        axes = frame.axes
        if axes == "ecliptic":
            block.values[RLA.key], block.values[DLA.key] = _from_the_ecliptic(block)
            note(f"the asymptotes are turned from {frame.name} to the J2000 equator")
            axes = "j2000"
        cause = None
        if axes == "fixed":
            cause = f"RLA and DLA are inertial angles, and {frame.name} turns with the Earth"
        elif site and axes != site.frame:
            cause = f"the table is in {frame.name}, which differs from the --frame of the launch"
        elif axes is None:
            block.warn(block.usable_rows(), f"{frame.name} is taken to have the Earth's equator")
        if cause:
            block.errors = dict.fromkeys(range(len(block)), cause) | block.errors
        return block

    def _note_unused_columns(self) -> None:
        for title in self.passed_names:
            name = title.strip().lower()
            if name in _HELD_FIELDS and name not in self._request.held:
                note(f"the column {title} only passes through; --hold {name} would use it")
            if re.fullmatch(_LIFTOFF_TITLE, name) and not self._request.site:
                note(f"the column {title} only passes through; --site would use it")

    def _note_missing_angles(self) -> None:
        for angle in sorted(self._request.held):
            key = _HELD_FIELDS[angle].key
            usable = [row for row in self._rows if not row.error]
            if count := sum(math.isnan(row.values.get(key, math.nan)) for row in usable):
                note(f"with no {angle} in {count} of {len(usable)} rows, the input file's is held")

    def _find_liftoff_title(self) -> str | None:
        titles = [t for t in self.passed_names if re.fullmatch(_LIFTOFF_TITLE, t.strip().lower())]
        if not titles and self._request.liftoff is None:
            raise FileError("--site needs a liftoff column in this table, or --liftoff", self._name)
        if not titles and self.passed_names:
            note("the table has no column named liftoff, so --liftoff applies to every row")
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
        c3, rla_deg, dla_deg = row.values[C3.key], row.values[RLA.key], row.values[DLA.key]
        if doubt := doubt_c3(c3):
            warn(doubt)
        target = Asymptote(c3, math.radians(rla_deg % 360), math.radians(dla_deg))
        departure = replace(departure, target=target)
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


def _from_the_ecliptic(block: Block) -> tuple[Array, Array]:
    """The RLA and DLA, in degrees, of rows that hold ecliptic longitudes and latitudes."""
    rla_deg, dla_deg = block.values[RLA.key].copy(), block.values[DLA.key].copy()
    for row in block.usable_rows():
        outgoing = direction(FLOATS, math.radians(rla_deg[row]), math.radians(dla_deg[row]))
        rla_rad, dla_rad = angles(FLOATS, ecliptic_to_j2000(State(*outgoing, 0, 0, 0)).position_km)
        rla_deg[row], dla_deg[row] = math.degrees(rla_rad) % 360, math.degrees(dla_rad)
    return rla_deg, dla_deg
