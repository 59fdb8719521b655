"""The rows of tables and ephemerides to standard output, a block at a time.

A row that fails keeps its place and gets its reason in `error`, and the rest go on.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from legacy_tools.core.errors import InputError, note
from legacy_tools.core.time.leap_seconds import ERFA_LEAP_SECONDS
from legacy_tools.formats.records import LATER_KEYS, Record, Value, free_names
from legacy_tools.formats.sources.recognition import Source
from legacy_tools.formats.tables.block import Block, SourceRows
from legacy_tools.formats.tables.columns import Wanted
from legacy_tools.formats.tables.writing import csv_rows, json_lines

from .batch import Batch
from .messages import StrictError
from .output import Output, added_key
from .row_work import on_usable_rows, utc_texts

_MOST_MESSAGES = 10


class TableJob(NamedTuple):
    """What a program does with the rows of a source.

    `record` gives the `keys` for a block of sound rows, each as an array or as one value for all.
    It may also give `utc`, `frame` or `center`, where the results' differ from the source's.
    `report` gives the report for a block of one row. With `keeps_input`, a row that fails still
    shows the numbers that it has under any of the keys. `expand` first turns each block that is
    read into others, for a job that gives several results for one row.
    """

    wanted: Wanted
    keys: Sequence[str]
    record: Callable[[Block], Record]
    report: Callable[[Block], str]
    keeps_input: bool = False
    expand: Callable[[Block], Iterable[Block]] = lambda block: [block]


class Tables:
    """The sources of one run, which share one CSV header: `columns`.

    That has every table's own columns, the run's `keys`, `error`, what describes the states, and
    any of the `LATER_KEYS`. It is not `complete` if a source cannot be read.
    """

    def __init__(self, jobs: Iterable[tuple[Source, TableJob]], keys: Sequence[str]) -> None:
        self._keys = [key for key in keys if key not in LATER_KEYS]
        passed: dict[str, None] = {}
        described: dict[str, None] = {}
        self.complete = True
        for source, job in jobs:
            try:
                reading = source.read(job.wanted)
            except InputError:  # it is reported in the source's turn
                self.complete = False
            else:
                passed |= dict.fromkeys(self._passed_names(reading, job).values())
                described |= dict.fromkeys(reading.described_by)
        added = [key for key in described if key not in keys]
        added += [key for key in keys if key in LATER_KEYS]
        self._added = {key: added_key(key, passed) for key in added}
        self.columns = [*passed, *self._keys, "error", *self._added.values()]

    def write(self, source: Source, job: TableJob, batch: Batch) -> None:
        """Read, compute and write all the rows of one source."""
        stream = source.stream
        for _ in self.write_blocks(source.name, source.name, source.read(job.wanted), job, batch):
            batch.progress.show(stream.bytes_read // 1000, stream.size() // 1000)

    def write_blocks(
        self, name: str, file: str | None, reading: SourceRows, job: TableJob, batch: Batch
    ) -> Iterator[Block]:
        """Compute, write and then yield each block. Messages go under `name`, rows under `file`."""
        _reuse_freed_memory()
        messages = _RowMessages(name, batch)
        try:
            for block in chain.from_iterable(map(job.expand, reading.blocks)):
                outcome = on_usable_rows(block, job.record)
                warnings = _warnings_of(block, batch)
                if batch.output.format == "report":
                    _write_reports(name, block, job, batch)
                else:
                    results = _spread(outcome.result or {}, outcome.rows, block)
                    record = {"file": file, **self._record(reading, block, job, results)}
                    record[batch.output.warnings_key] = warnings
                    write_records(record, len(block), batch.output)
                messages.tell(block)
                yield block
        finally:
            messages.sum_up()

    def _passed_names(self, reading: SourceRows, job: TableJob) -> dict[str, str]:
        """The output's name for each title. A time that is input and result at once stands once."""
        titles = list(reading.passed_names)
        if job.wanted.times == "required" and reading.time_title in job.keys:
            titles = [title for title in titles if title != reading.time_title]
        return dict(zip(titles, free_names(titles, ["file", *self._keys, "error"]), strict=True))

    def _record(self, reading: SourceRows, block: Block, job: TableJob, results: Record) -> Record:
        names = self._passed_names(reading, job)
        record: Record = {name: block.passed[title] for title, name in names.items()}
        given: Record = {**block.values} if job.keeps_input else {}
        if reading.time_title and reading.time_title not in names:
            given[reading.time_title] = block.passed[reading.time_title]
        described = [key for key in reading.described_by if key in self._added or key in job.keys]
        for key in described:
            if block.errors or key not in results:
                given[key] = _description(key, block, job.wanted)

        def column(key: str) -> Value:
            if key not in results:
                return given.get(key)
            return _with_failed_rows(results[key], given.get(key), block)

        record |= {key: column(key) for key in job.keys if key not in LATER_KEYS}
        record["error"] = [*map(block.errors.get, range(len(block)))] if block.errors else None
        added = [*described, *(key for key in job.keys if key in LATER_KEYS)]
        return record | {self._added[key]: column(key) for key in added if key in self._added}


def _reuse_freed_memory() -> None:
    """Keep the C library from handing each block's memory back to the system, and asking again.

    That takes a quarter of a large table's time. glibc keeps up to twice the largest allocation
    that it has seen freed. This one is never touched, and so costs nothing.
    """
    np.empty(30_000_000, dtype=np.uint8)


def _description(key: str, block: Block, wanted: Wanted) -> Value:
    if key == "utc":
        if block.epoch is None and not (block.errors or block.warnings):
            note(f"utc is left empty: {block.why_no_epoch}")
        return utc_texts(block, wanted.leap_seconds or ERFA_LEAP_SECONDS)
    if key == "object":
        return block.object_names and [name or None for name in block.object_names]
    return block.name_of(key)


def _warnings_of(block: Block, batch: Batch) -> Value:
    """The source's warnings with each row's own. With `--strict`, they fail their rows."""
    common = batch.messages.warnings_text()
    if batch.messages.strict:
        for row in range(len(block)) if common else block.warnings:
            block.errors.setdefault(row, str(StrictError()))
    if not block.warnings:
        return common
    first = [common] if common else []
    return ["; ".join(first + block.warnings.get(row, [])) or None for row in range(len(block))]


def _spread(results: Record, rows: list[int], block: Block) -> Record:
    """The results of some rows as columns for all, with nothing in the other rows."""
    if not block.errors:
        return results
    spread: Record = {}
    for key, values in results.items():
        column = np.asarray(values)
        if column.dtype.kind == "f":
            spread[key] = numbers = np.full(len(block), math.nan)
            numbers[rows] = column
        elif values is not None:
            cells = np.full(len(block), None)
            cells[rows] = column
            spread[key] = cells.tolist()
    return spread


def _with_failed_rows(results: Value, given: Value, block: Block) -> Value:
    """A column from `_spread`, in which each failed row has what the source gave, or nothing."""
    if not block.errors:
        return results
    failed = np.zeros(len(block), dtype=bool)
    failed[list(block.errors)] = True
    if isinstance(results, np.ndarray):
        return np.where(failed, given if isinstance(given, np.ndarray) else math.nan, results)
    cells = np.where(failed, np.asarray(given, dtype=object), np.asarray(results, dtype=object))
    texts: list[str | None] = cells.tolist()
    return texts


def write_records(record: Record, count: int, output: Output) -> None:
    """Write `count` rows of CSV or JSON. Each key has a column of values, or one for all rows."""
    if output.format == "csv":
        output.write(csv_rows([record.get(key) for key in output.columns], count))
    else:
        output.write(json_lines({key: record.get(key) for key in output.chosen or record}, count))


def _write_reports(name: str, block: Block, job: TableJob, batch: Batch) -> None:
    for row in block.usable_rows():
        # The row's warnings are known from its record, so they are not given again.
        if report := on_usable_rows(block.take([row]), job.report).result:
            batch.output.report(f"{name}:{block.lines[row]}", report)


class _RowMessages:
    """Tells standard error of a source's first failed rows, and once of each of its doubts."""

    def __init__(self, name: str, batch: Batch) -> None:
        self._name, self._batch = name, batch
        self._rows = self._failures = 0
        self._told: set[str] = set()

    def tell(self, block: Block) -> None:
        for row in sorted({*block.errors, *block.warnings}):
            place = f"{self._name}:{block.lines[row]}"
            for text in block.warnings.get(row, ()):
                if text not in self._told and len(self._told) < _MOST_MESSAGES:
                    self._told.add(text)
                    self._batch.note(f"{place}: warning: {text}")
            if row in block.errors:
                self._failures += 1
                if self._failures <= _MOST_MESSAGES:
                    self._batch.fail(f"{place}: {block.errors[row]}")
        self._rows += len(block)

    def sum_up(self) -> None:
        if self._failures > _MOST_MESSAGES:
            self._batch.fail(f"{self._name}: {self._failures} of {self._rows} rows failed in all")
