"""Where a spacecraft is: the last dated state of any source, for a flight to begin from."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from legacy_tools.cli.row_work import on_usable_rows
from legacy_tools.core.earth.frames import Earth, Frame
from legacy_tools.core.errors import LegacyToolsError, note, warn
from legacy_tools.core.orbits.state import State, components
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.leap_seconds import ERFA_LEAP_SECONDS
from legacy_tools.core.time.timescales import to_utc
from legacy_tools.formats.annotated.layout import Lines
from legacy_tools.formats.centers import EARTH, Center
from legacy_tools.formats.datetimes import epoch_at
from legacy_tools.formats.sources.recognition import Source
from legacy_tools.formats.tables.block import Block
from legacy_tools.formats.tables.columns import (
    STATE_COLUMNS,
    TLE_TEXTS,
    MissingColumnsError,
    Wanted,
)
from legacy_tools.formats.text import FileError

from . import kinds
from .csystems import input_files
from .csystems.tle_rows import blocks_of_states
from .references import states_in


class LastState(NamedTuple):
    """A state in km and km/s about `center`. `object_name` is empty if the source has none."""

    state: State[float]
    utc: Epoch[float]
    center: Center
    object_name: str = ""


def last_state(name: str, frame: Frame = "j2000") -> LastState:
    """The last state in a file, turned to `frame`. A TLE or an OMM gives that of its epoch.

    A file that names no frame is taken to be in `frame`, and one that names no centre about the
    Earth. If the last state cannot be used, no earlier one stands in for it.
    """
    source = Source(name)
    if not source.has_rows:
        return source.read_annotated(lambda name, lines: _of_data_file(name, lines, frame))
    row = _last_row(source)

    def dated_state(block: Block) -> tuple[State, Epoch[float]]:
        return states_in(block, Earth(frame=frame)), to_utc(block.needed_epoch())[0]

    found = on_usable_rows(row, dated_state).result
    if found is None:
        raise FileError(row.errors[0], name, row.lines[0])
    for text in row.warnings.get(0, ()):
        warn(text)
    if row.frame is None:
        _note_frame(frame)
    state = State(*(np.asarray(each).item() for each in components(found[0])))
    return LastState(state, found[1], row.center or EARTH, (row.object_names or [""])[0])


def _last_row(source: Source) -> Block:
    """A block of one state, with a warning if it may not be the one that was meant."""
    try:
        rows = source.read(Wanted(STATE_COLUMNS, times="required"))
    except MissingColumnsError as lack_of_states:
        try:
            rows = source.read(Wanted(texts=TLE_TEXTS))
        except LegacyToolsError:
            raise lack_of_states from None
    last, objects, latest_jd = None, set[str](), -np.inf
    for read in filter(len, rows.blocks):
        block = next(blocks_of_states(read, None, ERFA_LEAP_SECONDS)) if read.texts else read
        objects.update(block.object_names or ())
        if block.epoch is not None:
            latest_jd = block.epoch.julian_date[block.usable_rows()].max(initial=latest_jd)
        last = block.take([len(block) - 1])
    if last is None:
        raise FileError("the file holds no state", source.name)
    if len(objects) > 1 and last.object_names:
        taken = last.object_names[0]
        last.warn([0], f"the file has {len(objects)} objects, and the last is taken: {taken}")
    elif last.epoch is not None and last.epoch.julian_date[0] < latest_jd - 1e-3:
        last.warn([0], "the last state in the file is taken, though it is not the latest")
    return last


def _of_data_file(name: str, lines: Lines, frame: Frame) -> LastState:
    """The state in a state vector file of csystems."""
    kind = input_files.state_in(frame)
    reading = kinds.read_as(name, lines, kind)
    utc = epoch_at(reading[input_files.DATE], reading[input_files.TIME], "utc", ERFA_LEAP_SECONDS)
    _note_frame(frame)
    return LastState(State(*(reading[field] for field in kind.number_fields)), utc, EARTH)


def _note_frame(frame: Frame) -> None:
    note(f"the file names no frame, so its state is taken to be in {frame.upper()}")
