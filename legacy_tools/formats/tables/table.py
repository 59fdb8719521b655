"""CSV tables as spreadsheets save them, streamed in blocks of rows."""

from __future__ import annotations

import csv
import io
import math
import os
import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from legacy_tools.core.errors import InputError, warn
from legacy_tools.core.numeric import Real
from legacy_tools.formats.text import (
    LENIENT,
    FileError,
    encoding_of,
    is_foreign,
    plain,
    require_text,
    unreadable,
)
from legacy_tools.formats.values import LARGEST, expected, number

from .header import SAMPLE_LINES, Column, find_header

BLOCK_ROWS = 2048


class Block(NamedTuple):
    """Some rows: `values` has a row of NaN, and `errors` an entry, for each that is unusable."""

    lines: Sequence[int]
    values: Real
    errors: dict[int, str]
    others: list[Sequence[str]]


class Table:
    """An open table. `values` come in the columns' own units, whatever the header's are."""

    def __init__(self, name: str, columns: Sequence[Column]) -> None:
        self.name, self._columns = name, columns
        try:
            raw = open(name, "rb")  # noqa: SIM115 (closed by __exit__)
            encoding = encoding_of(raw.peek(512)[:512])
        except (OSError, ValueError) as error:
            raise unreadable(name, error) from None
        self._start = raw.peek(8192)[:8192] if encoding == "utf-8-sig" else b""
        self._file = io.TextIOWrapper(raw, encoding, LENIENT, newline="")
        try:
            sample = list(islice(iter(lambda: self._file.readline(1_000_000), ""), SAMPLE_LINES))
            require_text("".join(sample), name)
            self._header = find_header(name, sample, columns)
        except InputError:
            self._file.close()
            raise
        data = chain(sample[self._header.lines :], self._file)
        self._reader = csv.reader(
            data, delimiter=self._header.delimiter, skipinitialspace=True, strict=True
        )
        self.other_names = [title for _, title in self._header.others]

    def __enter__(self) -> Table:
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def progress(self) -> tuple[int, int]:
        """Kilobytes read, and in all."""
        size = os.fstat(self._file.fileno()).st_size
        return (self._file.buffer.tell() if size else 0) // 1000, size // 1000

    def blocks(self) -> Iterator[Block]:
        """The rows that hold anything, in order. A table with none is refused."""
        if self.other_names and is_foreign(self._start):
            warn("the table's text is read as Windows-1252, and looks garbled: save it as UTF-8")
        lines: list[int] = []
        rows: list[list[str]] = []
        line, fault, empty = self._header.lines + 1, None, True
        try:
            for row in self._reader:
                if "".join(row).strip("\x1a \t\xa0"):
                    lines.append(line)
                    rows.append(row)
                    empty = False
                line = self._header.lines + self._reader.line_num + 1
                if len(rows) == BLOCK_ROWS:
                    yield self._block(lines, rows)
                    lines, rows = [], []
        except csv.Error as error:
            fault = FileError(
                f"a quote is open or misplaced, so reading stops ({error})", self.name, line
            )
        if rows:
            yield self._block(lines, rows)
        if fault:
            raise fault
        if empty:
            raise FileError("the table has no rows", self.name)

    def _block(self, lines: list[int], rows: list[list[str]]) -> Block:
        width, errors = self._header.width, {}
        for index, row in enumerate(rows):
            if len(row) != width:
                if len(row) < width or "".join(row[width:]).strip():
                    errors[index] = f"expected {width} cells, found {len(row)}"
                rows[index] = (row + [""] * width)[:width]
        cells = list(zip(*rows, strict=True))
        values = np.empty((len(rows), len(self._columns)))
        for k, (position, factor) in enumerate(self._header.wanted):
            values[:, k] = self._numbers(cells[position], self._columns[k].name, errors)
            values[:, k] *= factor
        values[list(errors)] = math.nan
        others = [self._passed(cells[position]) for position, _ in self._header.others]
        return Block(lines, values, errors, others)

    def _numbers(self, cells: Sequence[str], name: str, errors: dict[int, str]) -> Real:
        """A column's numbers: all at once where they are plain, else cell by cell."""
        joined = "\n".join(cells)
        comma = self._header.decimal_comma
        if joined.isascii() and "_" not in joined and not (comma and "." in joined):
            try:
                quick = np.array([float(c.replace(",", ".") if comma else c) for c in cells])
                if (abs(quick) <= LARGEST).all():
                    return quick
            except ValueError:
                pass
        values = np.full(len(cells), math.nan)
        for index, cell in enumerate(cells):
            try:
                values[index] = self._number(plain(cell).strip("\x1a \t\r\n"))
            except InputError as error:
                errors.setdefault(index, f"{name}: {error}")
        return values

    def _number(self, cell: str) -> float:
        if len(cell.split()) > 1:  # in a table, what follows a number may well be its unit
            raise expected("a number alone", cell)
        if self._header.decimal_comma and re.fullmatch(r"[-+]?[1-9]\d{0,2}\.\d{3}", cell):
            raise InputError(f'the table has decimal commas, so "{cell}" may have a thousands mark')
        return number(cell, decimal_comma=self._header.decimal_comma)

    def _passed(self, cells: Sequence[str]) -> Sequence[str]:
        """Cells to pass through. Numbers get the decimal point that all output has."""
        if not self._header.decimal_comma:
            return cells
        numeric = re.compile(r"[-+]?\d+,\d+([eE][-+]?\d+)?")
        return [cell.replace(",", ".") if numeric.fullmatch(cell) else cell for cell in cells]
