"""`--at`: the cases of a time calculation, or the times that TLEs are taken to."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import click
import numpy as np

from legacy_tools.cli.messages import current_messages
from legacy_tools.cli.ranges import DateRange, date_range, refuse_idle_step, refuse_too_many_rows
from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import Array
from legacy_tools.core.time.epochs import Epoch, epoch_on
from legacy_tools.core.time.leap_seconds import LeapSeconds
from legacy_tools.formats.datetimes import instant

from .calculation import AnyCalculation
from .inputs import InputValues
from .session import Session

if TYPE_CHECKING:
    from legacy_tools.formats.records import Record
    from legacy_tools.formats.tables.block import Block


class Instants:
    """The dates and ranges of `--at`. For a time calculation they `are_cases`.

    A case that is one date is read in its turn, so that a bad one fails alone.
    """

    def __init__(
        self,
        texts: Sequence[str],
        step_s: float | None,
        calculation: AnyCalculation | None,
        leap_seconds: LeapSeconds,
    ) -> None:
        self.are_cases = bool(texts and calculation and calculation.takes.coordinates is None)
        self._texts, self._step_s, self._leap_seconds = texts, step_s, leap_seconds
        self._scale = (calculation and calculation.takes.scale) or "utc"
        self._ranges = {
            text: self._range(text) for text in texts if ".." in text or not self.are_cases
        }
        refuse_idle_step(step_s, *self._ranges.values())
        self.has_range = any(each.is_range for each in self._ranges.values())
        self.count = sum(
            self._ranges[text].size(step_s) if text in self._ranges else 1 for text in texts
        )
        refuse_too_many_rows(self.count)

    def _range(self, text: str) -> DateRange:
        try:
            with current_messages().about("--at", lasting=True):
                return date_range(text, self._scale, self._leap_seconds)
        except InputError as error:
            raise click.UsageError(f"--at: {error}") from None

    def all(self) -> Epoch[Array] | None:
        """Every instant in the order given, or None if there is none."""
        if not self._texts:
            return None
        parts = [self._ranges[text].instants(self._step_s) for text in self._texts]
        midnights = np.concatenate([part.midnight_jd for part in parts])
        seconds = np.concatenate([part.seconds for part in parts])
        return epoch_on(self._scale, midnights, seconds, self._leap_seconds)

    def run(self, calculation: AnyCalculation, session: Session) -> None:
        """Compute and write a time calculation's cases: one for a date, and rows for a range."""
        for text in self._texts:
            with session.batch.case(text):
                if text in self._ranges:
                    _run_rows(text, self._ranges[text].instants(self._step_s), calculation, session)
                else:
                    values = InputValues(instant(text, self._scale, self._leap_seconds))
                    session.write_case(text, None, calculation, values)


def _run_rows(
    name: str, epochs: Epoch[Array], calculation: AnyCalculation, session: Session
) -> None:
    """Write a range as a table whose lines are numbered from 1."""
    from legacy_tools.cli.tables import TableJob, Tables  # spares a single date their load
    from legacy_tools.formats.tables.block import BLOCK_ROWS, Block, SourceRows
    from legacy_tools.formats.tables.columns import Wanted

    def record(block: Block) -> Record:
        return session.compute(calculation, InputValues(block.epoch), session.settings).record()

    def report(block: Block) -> str:
        result = session.compute(calculation, InputValues(block.epoch).first(), session.settings)
        return calculation.heading + session.report_body(result)

    lines = range(1, len(epochs.seconds) + 1)
    parts = (slice(start, start + BLOCK_ROWS) for start in range(0, len(lines), BLOCK_ROWS))
    reading = SourceRows(Block(lines[part], epoch=epochs[part]) for part in parts)
    job, batch = TableJob(Wanted(), calculation.keys, record, report), session.batch
    for block in Tables([], job.keys).write_blocks(name, None, reading, job, batch):
        batch.progress.show(block.lines[-1], len(lines))
