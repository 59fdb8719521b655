"""The states of any source, for the library."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from legacy_tools.core.absurd_states import AbsurdStates
from legacy_tools.core.errors import warn
from legacy_tools.core.numeric import Array
from legacy_tools.core.orbits.state import State
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.leap_seconds import ERFA_LEAP_SECONDS, LeapSeconds
from legacy_tools.formats.centers import EARTH
from legacy_tools.formats.frame_names import Axes
from legacy_tools.formats.sources.recognition import Source
from legacy_tools.formats.tables.block import Block
from legacy_tools.formats.tables.columns import MU_COLUMN, STATE_COLUMNS, Wanted
from legacy_tools.formats.text import FileError


@dataclass(frozen=True)
class States:
    """Consecutive states of a file that share a frame, a centre and a time scale.

    `state` is in km and km/s, in the file's own frame, and `epoch` is on its own time scale.
    `frame` and `center` are the file's names. `axes` is our name for the frame: one that `Earth`
    takes, or `fixed` for the Earth-fixed one. `mu_km3_s2` is the file's GM, else its centre's.
    Whatever the file does not state, or we do not know, is None. `lines` has the line of each
    state, and `columns` the other columns of a table, as text by title.
    """

    state: State[Array]
    epoch: Epoch[Array] | None
    frame: str | None
    axes: Axes | None
    center: str | None
    mu_km3_s2: float | None
    object_name: str | None
    lines: Sequence[int]
    columns: Mapping[str, Sequence[str]]


def read_states(
    path: str | os.PathLike[str], leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS
) -> Iterator[States]:
    """The states of a table or an ephemeris file, at most a few thousand at a time.

    The format is recognised by the content. A row that cannot be read raises `InputError`.
    """
    name = os.fspath(path)
    columns = (*STATE_COLUMNS, MU_COLUMN)
    wanted = Wanted(columns, times="wherever given", leap_seconds=leap_seconds, headerless=True)
    absurd_states = AbsurdStates()
    told: set[str] = set()
    for block in Source(name).read(wanted).blocks:
        if block.errors:
            row = min(block.errors)
            raise FileError(block.errors[row], name, block.lines[row])
        for part in _parts_with_one_gm(block):
            states = _states_of(part, name)
            if mu_km3_s2 := states.mu_km3_s2 or (part.center or EARTH).mu_km3_s2:
                part.warn(*absurd_states.among(states.state, mu_km3_s2, part.lines))
            for row, texts in part.warnings.items():
                for text in sorted(set(texts) - told):
                    told.add(text)
                    warn(f"{name}:{part.lines[row]}: {text}")
            yield states


def _parts_with_one_gm(block: Block) -> Iterator[Block]:
    """A table may have a column of GM. Each run of one value becomes a block that states it."""
    if MU_COLUMN.key not in block.values:
        yield block
        return
    stated = np.nan_to_num(block.values[MU_COLUMN.key])
    for rows in np.split(np.arange(len(block)), np.flatnonzero(np.diff(stated)) + 1):
        part = block.take(rows.tolist())
        part.mu_km3_s2 = stated.item(rows[0]) or None
        yield part


def _states_of(block: Block, name: str) -> States:
    if block.undated:
        raise FileError("the time cannot be read", name, block.lines[min(block.undated)])
    frame, center = block.frame, block.center
    return States(
        block.state(),
        block.epoch,
        frame.name if frame else None,
        frame.axes if frame else None,
        center.name if center else None,
        block.mu_km3_s2 or (center.mu_km3_s2 if center else None),
        (block.object_names[0] or None) if block.object_names else None,
        block.lines,
        block.passed,
    )
