"""From rows of two-line elements to rows of states."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby

import numpy as np

from legacy_tools.core.numeric import Array
from legacy_tools.core.orbits.state import State, components
from legacy_tools.core.time.dates import J2000_JD
from legacy_tools.core.time.epochs import Epoch, stack_epochs
from legacy_tools.core.time.leap_seconds import LeapSeconds
from legacy_tools.core.time.timescales import to_utc
from legacy_tools.core.tle.lines import parse_tle
from legacy_tools.core.tle.propagate import tle_to_state
from legacy_tools.formats.frame_names import Frame
from legacy_tools.formats.records import STATE
from legacy_tools.formats.tables.block import BLOCK_ROWS, Block
from legacy_tools.formats.tables.columns import TLE_TEXTS
from legacy_tools.formats.tables.outcomes import outcome_of

_TEME = Frame("TEME", "teme")


def blocks_of_states(
    block: Block, instants: Sequence[Epoch[float]], leap_seconds: LeapSeconds
) -> Iterator[Block]:
    """The TEME state of each TLE at each of the instants.

    Without instants, that is at the time that its row has in a table, or else at its own epoch.
    """
    if not instants:
        yield _propagated(block, leap_seconds)
        return
    epochs = stack_epochs(instants)
    count = len(block) * len(instants)
    for start in range(0, count, BLOCK_ROWS):
        rows, times = np.divmod(np.arange(start, min(start + BLOCK_ROWS, count)), len(instants))
        repeated = replace(block.take(rows.tolist()), epoch=epochs[times], undated=frozenset())
        yield _propagated(repeated, leap_seconds)


def _propagated(block: Block, leap_seconds: LeapSeconds) -> Block:
    """The block with the states in km and km/s, and their epochs. A row that has none fails."""
    states = np.full((len(STATE), len(block)), math.nan)
    own_epochs: dict[int, Epoch[float]] = {}
    lines = list(zip(*(block.texts[key] for key in TLE_TEXTS), strict=True))

    def states_of(line1: str, line2: str, rows: list[int]) -> State[Array]:
        tle = parse_tle(line1.strip(), line2.strip())
        if block.epoch is not None:
            return tle_to_state(tle, to_utc(block.epoch[rows], leap_seconds))
        own_epochs.update(dict.fromkeys(rows, tle.epoch))
        return tle_to_state(tle, stack_epochs([tle.epoch] * len(rows)))

    for pair, rows in groupby(block.usable_rows(), key=lines.__getitem__):
        outcome = outcome_of(partial(states_of, *pair), list(rows))
        block.errors |= outcome.errors
        for text, doubted_rows in outcome.warnings:
            block.warn(doubted_rows, text)
        if outcome.result is not None:
            states[:, outcome.rows] = components(outcome.result)

    if block.epoch is None:
        stand_in = Epoch.from_julian_date(J2000_JD)
        block.epoch = stack_epochs([own_epochs.get(row, stand_in) for row in range(len(block))])
        block.undated = frozenset(range(len(block))).difference(own_epochs)
    return replace(block, values=dict(zip(STATE, states, strict=True)), frame=_TEME)
