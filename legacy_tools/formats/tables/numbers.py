"""A column of cells as numbers: all at once where they are plain, else one by one."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import overload

import numpy as np
import orjson

from legacy_tools.core.errors import InputError, note
from legacy_tools.core.numeric import Array
from legacy_tools.formats.fields import ANY_NUMBER
from legacy_tools.formats.text import plain
from legacy_tools.formats.values import LARGEST, expected

from .block import Block
from .cells import UNSAVED_FORMULA
from .columns import Column

_OF_PLAIN_NUMBERS = b"0123456789+-.eE, "


class ParsedColumn(Sequence[str]):
    """A column whose numbers are known. A cell's text is cut from its line only if it is needed."""

    def __init__(self, lines: Sequence[str], position: int, values: Array) -> None:
        self._lines, self._position, self.values = lines, position, values

    def __len__(self) -> int:
        return len(self._lines)

    @overload
    def __getitem__(self, rows: int) -> str: ...
    @overload
    def __getitem__(self, rows: slice) -> ParsedColumn: ...
    def __getitem__(self, rows: int | slice) -> str | ParsedColumn:
        if isinstance(rows, slice):
            return ParsedColumn(self._lines[rows], self._position, self.values[rows])
        return self._lines[rows].split(",")[self._position]


def parsed_columns(lines: Sequence[str], width: int) -> list[Sequence[str]] | None:
    """The columns of lines that each have `width` cells between commas, if all are numbers."""
    values = _numbers_in(",".join(lines), len(lines) * width)
    if values is None:
        return None
    return [ParsedColumn(lines, position, values[position::width]) for position in range(width)]


def plain_numbers(cells: Sequence[str]) -> Array | None:
    """The values of cells that are all just numbers, correctly rounded, else None."""
    if isinstance(cells, ParsedColumn):
        return cells.values.copy()
    return _numbers_in(",".join(cells), len(cells))


def _numbers_in(text: str, count: int) -> Array | None:
    if not text.isascii() or (data := text.encode()).translate(None, _OF_PLAIN_NUMBERS):
        return None
    try:
        values = np.fromiter(orjson.loads(b"[" + data + b"]"), float)
    except orjson.JSONDecodeError:  # JSON has no .5, 5. or +5, which take thrice as long
        try:
            values = np.fromiter(map(float, text.split(",")), float)
        except ValueError:
            return None
    return values if len(values) == count and (abs(values) <= LARGEST).all() else None


def read_numbers(
    block: Block,
    cells: Sequence[str],
    column: Column,
    unit_size: float | Array = 1.0,
    *,
    decimal_comma: bool = False,
) -> Array:
    """A column's values in its usual unit, of which a bare number counts `unit_size`.

    That may differ from row to row, and is negative for an angle counted to the south or west.
    A cell that is unreadable gives NaN. It fails its row of the block, as one out of range does.
    """
    values = None
    if not decimal_comma:
        values = plain_numbers(cells)
    elif "." not in "".join(cells):
        values = plain_numbers([cell.replace(",", ".") for cell in cells])
    if values is None:
        values = _one_by_one(block, cells, column, unit_size, decimal_comma)
    else:
        values *= unit_size

    field = column.field
    for row in np.flatnonzero(~field.allowed.holds(values) & ~np.isnan(values)).tolist():
        refusal = expected(field.allowed.description, cells[row].strip())
        block.errors.setdefault(row, f"{column.name}: {refusal}")
    return values % 360 % 360 if field.wraps else values  # a tiny negative first rounds to 360


def _one_by_one(
    block: Block,
    cells: Sequence[str],
    column: Column,
    unit_size: float | Array,
    decimal_comma: bool,
) -> Array:
    field = column.field._replace(allowed=ANY_NUMBER, wraps=False)
    sizes = np.broadcast_to(unit_size, len(cells)).tolist()
    values = np.full(len(cells), math.nan)
    any_converted = False
    for row, cell in enumerate(cells):
        text, unit = plain(cell).strip("\x1a \t\r\n"), field.unit._replace(size=abs(sizes[row]))
        if not text and (row in block.errors or not column.required):
            continue
        try:
            if text == UNSAVED_FORMULA:
                raise InputError("the formula has no saved value: open the workbook and save it")
            if decimal_comma and re.fullmatch(r"[-+]?[1-9]\d{0,2}\.\d{3}", text):
                cause = f'the table has decimal commas, so "{text}" may have a thousands mark'
                raise InputError(cause)
            quantity = field.interpret(text, unit, decimal_comma=decimal_comma)
            if quantity.remark or quantity.doubt:
                field.parse(text, unit, decimal_comma=decimal_comma)  # words the refusal
        except InputError as error:
            block.errors.setdefault(row, f"{column.name}: {error}")
        else:
            values[row] = quantity.value * (unit.size if quantity.has_hemisphere else sizes[row])
            any_converted |= quantity.converted
    if any_converted:
        note(f"{column.name}: the unit or hemisphere beside a number is applied")
    return values
