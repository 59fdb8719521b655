"""The table of `--targets`, whose columns replace an input file's values row by row."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from legacy_tools.cli.messages import Message, messages_to
from legacy_tools.cli.ranges import FLIGHT, MOST_SOLVES
from legacy_tools.core.errors import InputError, note, warn
from legacy_tools.formats.fields import Field
from legacy_tools.formats.records import ASYMPTOTE
from legacy_tools.formats.sources.recognition import Source
from legacy_tools.formats.tables.block import Block
from legacy_tools.formats.tables.columns import (
    TARGET_COLUMNS,
    Column,
    MissingColumnsError,
    Wanted,
    column_for,
)
from legacy_tools.formats.text import FileError
from legacy_tools.programs.references import asymptotes_on_an_equator

from . import input_file as fields
from .date_columns import LIFTOFF_TITLES, TextColumn, date_columns, title_among
from .options import Options
from .overrides import (
    ARRIVE,
    DEPART,
    SETTABLE,
    TARGET,
    Stated,
    lookalike_of,
    name_of,
    value_in,
    without_labels,
)
from .records import FINITE_BURN

_TARGET_COLUMNS = [
    column._replace(field=field) for column, field in zip(TARGET_COLUMNS, TARGET, strict=True)
]
_TRADES = {name: field for name, field in SETTABLE.items() if field not in TARGET}
_HELD = {"raan": fields.RAAN, "argper": fields.ARGUMENT_OF_PERIGEE}
_ANGLES = {fields.RLA.key, fields.DLA.key}

_RESULTS = FINITE_BURN.keys() - {*ASYMPTOTE, *SETTABLE}
_RESULTS_OF_OWN_OUTPUT = 3
"""A table that has so many of the program's results is its output."""


class TableRow(NamedTuple):
    """A row as it was read. A blank cell gives no value, and one that cannot be read gives NaN."""

    line: int
    values: dict[str, Stated]
    passed: dict[str, str]
    error: str | None
    messages: list[Message]


class Table(NamedTuple):
    """A table, read whole. `applied` has the keys that its columns state."""

    name: str
    rows: list[TableRow]
    passed_names: Sequence[str]
    applied: list[str]

    @property
    def traded(self) -> list[str]:
        """The applied keys that are neither the target nor a date."""
        return [key for key in self.applied if key in _TRADES]

    def blanks_in(self, key: str) -> int:
        """How many usable rows state no value for a key."""
        return sum(key not in row.values and not row.error for row in self.rows)


def read_table(name: str, options: Options) -> Table:
    """Read the table. A note tells of each column that seems meant to apply, and does not."""
    source = Source(name)
    wanted, titles = _header_of(source, options)
    is_own_output = len(_RESULTS.intersection(titles)) >= _RESULTS_OF_OWN_OUTPUT
    trades = {key: title for key in _TRADES if (title := title_among(titles, key))}
    if is_own_output and trades:
        note(
            f"this is hyper-socs's own output, so its columns {', '.join(trades)} only pass through"
        )
        trades = {}

    columns = [*wanted.columns, *_number_columns(trades, options.held)]
    texts = date_columns(name, titles, options)
    if title := trades.get(fields.STEERING.key):
        texts[fields.STEERING.key] = TextColumn(title, partial(value_in, field=fields.STEERING))
    reading = source.read(wanted._replace(columns=columns))
    rows: list[TableRow] = []
    applied = dict.fromkeys(texts)
    for block in map(asymptotes_on_an_equator, reading.blocks):
        _require_frame_of_run(block, options)
        applied |= dict.fromkeys(block.values)
        rows += [_row_of(block, index, texts, trades) for index in range(len(block))]
        if len(rows) > MOST_SOLVES:
            raise FileError(f"the table has over {MOST_SOLVES:,} rows, which is the limit", name)

    table = Table(name, rows, reading.passed_names, list(applied))
    if not applied:
        raise FileError("no column of this table applies to the run", name)
    _check_target_columns(table)
    _note_blank_angles(table, options.held)
    if not is_own_output:
        used = [*trades.values(), *(column.title for column in texts.values())]
        _note_lookalikes([title for title in titles if title not in used], table, options)
    return table


def _header_of(source: Source, options: Options) -> tuple[Wanted, Sequence[str]]:
    """How to find the header and the target's columns, and the titles of the other columns."""
    held = [title for angle in options.held for title in (angle, f"{angle}_deg")]
    keys = [*_TRADES, *held, *LIFTOFF_TITLES, DEPART, ARRIVE, FLIGHT.key]
    optional = [column._replace(required=False) for column in _TARGET_COLUMNS]
    tries = [Wanted(_TARGET_COLUMNS), Wanted(optional, any_title=keys)]
    if options.to:  # which makes its own target, so that the table's only passes through
        tries.insert(0, Wanted(any_title=keys))
    for wanted in tries:
        with suppress(MissingColumnsError):
            return wanted, source.read(wanted).passed_names
    first_line = next(iter(source.stream.first_lines(1)), "")
    if advice := _lookalike_advice(re.split(r"[,;\t]", first_line)):
        raise FileError(f"no column has the name of a key: {advice}", source.name)
    headerless = Wanted(_TARGET_COLUMNS, headerless=True)
    try:
        return headerless, source.read(headerless).passed_names
    except MissingColumnsError:
        cause = (
            "expected a header with c3, rla and dla or other keys of --set, such as thrust_n, "
            "or 3 columns of numbers and no header"
        )
        raise FileError(cause, source.name) from None


def _number_columns(trades: Collection[str], held: Collection[str]) -> list[Column]:
    """A held angle may also come from a column that is just named `raan` or `argper`."""
    numbers: list[Field] = [_TRADES[key] for key in trades if key != fields.STEERING.key]
    columns = [column_for(without_labels(field), required=False) for field in numbers]
    angles = [angle for angle in sorted(held) if _HELD[angle].key not in trades]
    return columns + [Column(_HELD[angle], (angle,), required=False) for angle in angles]


def _require_frame_of_run(block: Block, options: Options) -> None:
    frame = block.frame
    if frame and frame.axes in ("ecliptic", "fixed") and not _ANGLES.isdisjoint(block.values):
        block.fail(range(len(block)), f"an rla or a dla alone cannot be turned from {frame.name}")
    if frame and (options.site or options.full_model_option) and frame.axes != options.frame.axes:
        cause = f"the table is in {frame.name}, which differs from the --frame of the run"
        block.fail(range(len(block)), cause)


def _row_of(
    block: Block, index: int, texts: dict[str, TextColumn], trades: dict[str, str]
) -> TableRow:
    passed = {title: cells[index] for title, cells in block.passed.items()}
    error = block.errors.get(index)
    if error:
        error = _fault_of_a_trade(passed, trades) or error
    values: dict[str, Stated] = {
        key: float(column[index])
        for key, column in block.values.items()
        if error or not math.isnan(column[index])
    }
    messages: list[Message] = []
    with messages_to(messages.append):
        for warning in block.warnings.get(index, []):
            warn(warning)
        for key, (title, parse) in texts.items():
            try:
                if cell := passed[title].strip():
                    values[key] = parse(cell)
            except InputError as refusal:
                error = error or f"{title}: {refusal}"
    return TableRow(block.lines[index], values, passed, error, messages)


def _fault_of_a_trade(cells: dict[str, str], trades: dict[str, str]) -> str | None:
    """What `--set` would say of a row's cells, which names the key and the nearest unit."""
    for key, title in trades.items():
        try:
            if cell := cells[title].strip():
                value_in(cell, _TRADES[key])
        except InputError as refusal:
            return f"{key}: {refusal}"
    return None


def _check_target_columns(table: Table) -> None:
    """Say which of the target is the file's. C3 and RLA alone are a table that has lost its DLA."""
    lacking = [name_of(field.key) for field in TARGET if field.key not in table.applied]
    if lacking == ["dla"]:
        raise FileError("the header has c3 and rla, and lacks dla", table.name)
    if 0 < len(lacking) < len(TARGET):
        note(f"the table has no column {' or '.join(lacking)}, so that is the same in every row")


def _note_blank_angles(table: Table, held: Collection[str]) -> None:
    usable = sum(not row.error for row in table.rows)
    for angle in sorted(held):
        if (key := _HELD[angle].key) in table.applied and (count := table.blanks_in(key)):
            note(f"with no {angle} in {count} of {usable} rows, the input file's is held")


def _note_lookalikes(titles: Sequence[str], table: Table, options: Options) -> None:
    """One note for all the columns that resemble a key which has no column of its own."""
    idle = []
    for title in titles:
        name = lookalike_of(title)
        if name is None or SETTABLE[name].key in table.applied:
            continue
        if options.to and SETTABLE[name] in TARGET:
            if not {ARRIVE, FLIGHT.key} & {*table.applied}:
                note("--to makes its own target, so the table's only passes through")
        elif (angle := title.strip().lower()) in _HELD:
            note(f"the column {title} only passes through; --hold {angle} would use it")
        else:
            idle.append(title)
    if idle:
        note(f"a column is applied only under the name of a key: {_lookalike_advice(idle)}")


def _lookalike_advice(titles: Sequence[str]) -> str:
    pairs = [(title.strip(), name) for title in titles if (name := lookalike_of(title))]
    return ", ".join(f"{title} would be {name}" for title, name in pairs if title != name)
