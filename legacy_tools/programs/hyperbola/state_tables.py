"""`hyperbola` on CSV tables of states, a block of rows at a time."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import repeat
from typing import TYPE_CHECKING

import numpy as np

from legacy_tools.cli.batch import Batch, cause_of
from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import Real, refused_indices
from legacy_tools.core.orbits.state import State
from legacy_tools.formats.csv_text import cell, text_cell
from legacy_tools.formats.records import STATE, free_names
from legacy_tools.formats.tables.header import STATE_COLUMNS
from legacy_tools.formats.tables.table import Block, Table

from . import report as reports

if TYPE_CHECKING:
    from .command import Request

_KEYS = list(reports.record(None))
_MOST_MESSAGES = 10


def _passed_names(table: Table) -> list[str]:
    return free_names(table.other_names, ["file", *_KEYS, "error"])


def columns_for(tables: Sequence[str], keys: list[str]) -> list[str]:
    """The one header of a run: every table's own columns, then the results, then `error`."""
    passed: dict[str, None] = {}
    for name in tables:
        with suppress(InputError), Table(name, STATE_COLUMNS) as table:  # reported in its turn
            passed |= dict.fromkeys(_passed_names(table))
    return [*passed, *keys, "error"]


def convert(name: str, mu_km3_s2: float, request: Request, batch: Batch) -> None:
    rows = failures = 0
    with Table(name, STATE_COLUMNS) as table:
        for block in table.blocks():
            results = _compute(block, mu_km3_s2, request)
            passed = dict(zip(_passed_names(table), block.others, strict=True))
            if batch.output.format == "report":
                _write_reports(name, block, mu_km3_s2, request, batch)
            elif batch.output.format == "json":
                _write_json(name, block, passed, results, batch)
            else:
                batch.output.write(_csv_rows(name, block, passed, results, batch.output.columns))
            for index in sorted(block.errors)[: max(_MOST_MESSAGES - failures, 0)]:
                batch.fail(f"{name}:{block.lines[index]}: {block.errors[index]}")
            rows, failures = rows + len(block.lines), failures + len(block.errors)
            batch.progress.show(*table.progress())
    if failures > _MOST_MESSAGES:
        batch.fail(f"{name}: {failures} of {rows} rows failed in all")


def _compute(block: Block, mu_km3_s2: float, request: Request) -> dict[str, Real]:
    """A column per key. A row that is refused keeps its state, and gets its reason."""
    usable = np.setdiff1d(np.arange(len(block.lines)), list(block.errors)).astype(int)
    while True:
        try:
            found = reports.record(request.compute(State(*block.values[usable].T), mu_km3_s2))
            break
        except InputError as error:
            refused = refused_indices(error)
            for index in usable[refused].tolist():
                block.errors[index] = _reason(block.values[index], mu_km3_s2, request) or str(error)
            usable = np.delete(usable, refused)
    results = {key: np.full(len(block.lines), np.nan) for key in _KEYS}
    for key, given in zip(STATE, block.values.T, strict=True):
        results[key][:] = given
    for key, values in found.items():
        results[key][usable] = np.nan if values is None else values + 0.0
    return results


def _reason(state: Real, mu_km3_s2: float, request: Request) -> str:
    try:
        request.compute(State(*state.tolist()), mu_km3_s2)
    except (InputError, ArithmeticError) as error:
        return cause_of(error)
    return ""


def _write_reports(name: str, block: Block, mu: float, request: Request, batch: Batch) -> None:
    for index, (line, state) in enumerate(zip(block.lines, block.values.tolist(), strict=True)):
        if index not in block.errors:
            batch.output.report(
                f"{name}:{line}", request.report(request.compute(State(*state), mu))
            )


def _write_json(
    name: str,
    block: Block,
    passed: dict[str, Sequence[str]],
    results: dict[str, Real],
    batch: Batch,
) -> None:
    columns = {**passed, **{key: values.tolist() for key, values in results.items()}}
    for index, values in enumerate(zip(*columns.values(), strict=True)):
        record = dict(zip(columns, values, strict=True))
        batch.output.record(name, {**record, "error": block.errors.get(index)})


def _csv_rows(
    name: str,
    block: Block,
    passed: dict[str, Sequence[str]],
    results: dict[str, Real],
    columns: list[str],
) -> str:
    """Column by column, since turning floats into text is most of the run's time."""
    count = len(block.lines)
    cells: dict[str, Iterable[str]] = {
        "file": repeat(text_cell(name), count),
        "error": [cell(block.errors.get(index)) for index in range(count)],
        **{key: map(text_cell, texts) for key, texts in passed.items()},
        **{key: _number_cells(values) for key, values in results.items()},
    }
    rows = zip(*(cells.get(key, repeat("", count)) for key in columns), strict=True)
    return "\n".join(map(",".join, rows)) + "\n"


def _number_cells(values: Real) -> list[str]:
    undefined = ~np.isfinite(values)
    if undefined.all() or (values == values[0]).all():
        return [cell(values[0])] * len(values)
    cells = list(map(repr, values.tolist()))
    for index in np.flatnonzero(undefined).tolist():
        cells[index] = ""
    return cells
