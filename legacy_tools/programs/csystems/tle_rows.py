"""From rows of TLEs or OMMs to rows of states."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby

import numpy as np

from legacy_tools.cli.ranges import refuse_too_many_rows
from legacy_tools.core.numeric import Array
from legacy_tools.core.orbits.state import State, components
from legacy_tools.core.row_results import outcome_of
from legacy_tools.core.time.dates import J2000_JD
from legacy_tools.core.time.epochs import Epoch, stack_epochs
from legacy_tools.core.time.leap_seconds import LeapSeconds
from legacy_tools.core.time.timescales import to_utc
from legacy_tools.core.tle.lines import ElementSet, element_set_of, parse_tle
from legacy_tools.core.tle.propagate import sgp4_state
from legacy_tools.formats.frame_names import frame_named
from legacy_tools.formats.records import STATE
from legacy_tools.formats.tables.block import BLOCK_ROWS, Block
from legacy_tools.formats.tables.columns import TLE_TEXTS


def blocks_of_states(
    block: Block, instants: Epoch[Array] | None, leap_seconds: LeapSeconds
) -> Iterator[Block]:
    """The TEME state of each TLE at each of the instants.

    Without instants, that is at the time that its row has in a table, or else at its own epoch.
    """
    if instants is None:
        yield _propagated(block, leap_seconds)
        return
    per_row = len(instants.seconds)
    count = len(block) * per_row
    refuse_too_many_rows(count)
    for start in range(0, count, BLOCK_ROWS):
        rows, times = np.divmod(np.arange(start, min(start + BLOCK_ROWS, count)), per_row)
        repeated = replace(block.take(rows.tolist()), epoch=instants[times], undated=frozenset())
        yield _propagated(repeated, leap_seconds)


def _element_set(texts: Mapping[str, str], leap_seconds: LeapSeconds) -> ElementSet:
    if TLE_TEXTS[0] in texts:
        return element_set_of(parse_tle(*(texts[key] for key in TLE_TEXTS)))
    from legacy_tools.formats.sources import omm  # spares a TLE the load of the CCSDS readers

    return omm.element_set(texts, leap_seconds)


def _propagated(block: Block, leap_seconds: LeapSeconds) -> Block:
    """The block with the states in km and km/s, and their epochs. A row that has none fails."""
    states = np.full((len(STATE), len(block)), math.nan)
    own_epochs: dict[int, Epoch[float]] = {}
    set_texts = list(zip(*block.texts.values(), strict=True))

    def states_of(texts: Sequence[str], rows: list[int]) -> State:
        given = _element_set(dict(zip(block.texts, texts, strict=True)), leap_seconds)
        if block.epoch is not None:
            return sgp4_state(given, to_utc(block.epoch[rows], leap_seconds))
        own_epochs.update(dict.fromkeys(rows, given.epoch))
        return sgp4_state(given, stack_epochs([given.epoch] * len(rows)))

    for texts, rows in groupby(block.usable_rows(), key=set_texts.__getitem__):
        outcome = outcome_of(partial(states_of, texts), list(rows))
        block.errors |= outcome.errors
        for text, doubted_rows in outcome.warnings:
            block.warn(doubted_rows, text)
        if outcome.result is not None:
            states[:, outcome.rows] = components(outcome.result)

    if block.epoch is None:
        stand_in = Epoch.from_julian_date(J2000_JD)
        block.epoch = stack_epochs([own_epochs.get(row, stand_in) for row in range(len(block))])
        block.undated = frozenset(range(len(block))).difference(own_epochs)
    return replace(block, values=dict(zip(STATE, states, strict=True)), frame=frame_named("TEME"))
