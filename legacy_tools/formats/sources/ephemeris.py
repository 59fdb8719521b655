"""What the readers of ephemeris files share.

Such a reader only finds the text of each state and says what holds for it. Turning that text into
blocks of numbers and epochs is done here, in the same way as for a table.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple, TypeVar

from legacy_tools.formats.centers import Center
from legacy_tools.formats.frame_names import NamedFrame
from legacy_tools.formats.stream import Stream
from legacy_tools.formats.tables.block import BLOCK_ROWS, Block, SourceRows
from legacy_tools.formats.tables.columns import Column, MissingColumnsError, Wanted
from legacy_tools.formats.tables.numbers import read_numbers
from legacy_tools.formats.tables.times import Clock, read_times
from legacy_tools.formats.text import FileError

COMPONENTS = ("rx", "ry", "rz", "vx", "vy", "vz")

Row = TypeVar("Row")

NumberedLines = Iterator[tuple[int, str]]
"""A file's lines, each after its number."""


class Segment(NamedTuple):
    """What holds for a run of states. `length_km` and `speed_km_s` are the sizes of its units.

    In place of a `clock` stands the reason why the states cannot be dated. A `warning` is a doubt
    about each of them.
    """

    frame: NamedFrame
    center: Center
    clock: Clock | str
    object_name: str = ""
    length_km: float = 1.0
    speed_km_s: float = 1.0
    mu_km3_s2: float | None = None
    warning: str = ""


class StateText(NamedTuple):
    """One state as the file spells it: a time and six cells, or the reason why it is broken."""

    segment: Segment
    line: int
    time: str
    cells: Sequence[str]
    error: str = ""
    warning: str = ""


def broken_state(segment: Segment, line: int, error: str) -> StateText:
    """A row that keeps its place in the output, with a reason in place of its numbers."""
    return StateText(segment, line, "", [""] * len(COMPONENTS), error)


def reading_of(
    states: Iterator[StateText], what: str, stream: Stream, wanted: Wanted
) -> SourceRows:
    """The states of a file as blocks. `what` names its format in a refusal."""
    needed = [column for column in wanted.columns if column.required]
    lacking = [column.name for column in needed if column.name not in COMPONENTS]
    if lacking or wanted.texts:
        raise MissingColumnsError(
            f"this is {what}: it holds positions and velocities, and the calculation needs "
            + " ".join([*lacking, *wanted.texts]),
            stream.name,
        )

    blocks = (
        _block(segment, list(rows), needed, wanted)
        for batch in in_batches(states, stream.name, f"this is {what}, but it holds no state")
        for segment, rows in groupby(batch, attrgetter("segment"))
    )
    return SourceRows(blocks, described_by=("utc", "frame", "center", "object"))


def in_batches(rows: Iterator[Row], name: str, if_empty: str) -> Iterator[list[Row]]:
    """A file's rows, a block's worth at a time. A fault is raised after the rows before it."""
    batch: list[Row] = []
    try:
        for row in rows:
            if len(batch) == BLOCK_ROWS:
                yield batch
                batch = []
            batch.append(row)
    except FileError:
        if batch:
            yield batch
        raise
    if not batch:
        raise FileError(if_empty, name)
    yield batch


def _block(
    segment: Segment, rows: Sequence[StateText], columns: Sequence[Column], wanted: Wanted
) -> Block:
    block = Block(
        [row.line for row in rows],
        errors={index: row.error for index, row in enumerate(rows) if row.error},
        warnings={index: [row.warning] for index, row in enumerate(rows) if row.warning},
        frame=segment.frame,
        center=segment.center,
        mu_km3_s2=segment.mu_km3_s2,
        object_names=[segment.object_name] * len(rows),
    )
    cells = dict(zip(COMPONENTS, zip(*(row.cells for row in rows), strict=True), strict=True))
    for column in columns:
        size = segment.length_km if column.name.startswith("r") else segment.speed_km_s
        block.values[column.key] = read_numbers(block, cells[column.name], column, size)
    if isinstance(segment.clock, Clock):
        read_times(block, [row.time for row in rows], segment.clock, wanted.leap_seconds)
    else:
        block.why_no_epoch = segment.clock
    if segment.warning:
        block.warn(range(len(rows)), segment.warning)
    return block
