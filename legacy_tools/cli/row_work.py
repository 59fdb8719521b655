"""Work on the rows of a block, so that a row which is refused fails alone."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from legacy_tools.core.row_results import Result, RowResults, outcome_of
from legacy_tools.core.time.leap_seconds import LeapSeconds
from legacy_tools.core.time.timescales import to_utc
from legacy_tools.formats.tables.block import Block


def on_usable_rows(block: Block, work: Callable[[Block], Result]) -> RowResults[Result]:
    """Call `work` on a block of the rows that have no error.

    The block gets the errors and warnings that `work` raises, and those that it writes into the
    block that it is given.
    """

    def work_on(rows: list[int]) -> Result:
        if len(rows) == len(block):
            return work(block)
        part = block.take(rows)
        try:
            return work(part)
        finally:
            block.take_back(part, rows)

    outcome = outcome_of(work_on, block.usable_rows())
    block.errors |= outcome.errors
    for text, rows in outcome.warnings:
        block.warn(rows, text)
    return outcome


def utc_texts(block: Block, leap_seconds: LeapSeconds) -> Sequence[str | None] | None:
    """The time of each row as UTC in ISO 8601, with None for a row that has none."""
    if (epoch := block.epoch) is None:
        return None
    dated = [row for row in range(len(block)) if row not in block.undated]
    outcome = outcome_of(lambda rows: to_utc(epoch[rows], leap_seconds).isoformat(), dated)
    texts = np.full(len(block), None)
    texts[outcome.rows] = outcome.result
    return list(texts)
