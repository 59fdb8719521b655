"""Whole columns of results as CSV rows or JSON lines.

Printing floats is most of the time that a large table takes. orjson does it in compiled code, with
the shortest digits that read back as the same number.
"""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Sequence
from itertools import groupby, repeat

import numpy as np
import orjson

from legacy_tools.core.numeric import Array
from legacy_tools.formats.csv_text import cell, text_cells
from legacy_tools.formats.records import Record, Value


def csv_rows(columns: Sequence[Value], count: int) -> str:
    """`count` lines of CSV. A column that is a single value has it in every row."""
    pieces: list[Iterable[str]] = []
    for are_numbers, run in groupby(map(_simplified, columns), key=_holds_numbers):
        if are_numbers:
            pieces.append(_number_rows(np.column_stack([np.asarray(each) for each in run])))
        else:
            pieces += [_text_column(column, count) for column in run]
    return "\n".join([*map(",".join, zip(*pieces, strict=True)), ""])


def json_lines(record: Record, count: int) -> str:
    """`count` lines with one JSON object each, laid out as `json.dumps` would."""
    template = ", ".join(json.dumps(key).replace("%", "%%") + ": %s" for key in record)
    template = "{" + template + "}\n"
    columns = [_json_column(column, count) for column in record.values()]
    return "".join([template % values for values in zip(*columns, strict=True)])


def _holds_numbers(column: Value) -> bool:
    return isinstance(column, np.ndarray) and column.dtype.kind == "f"


def _simplified(column: Value) -> Value:
    """None for a column of numbers that has no defined one, which saves printing it."""
    if isinstance(column, np.ndarray) and _holds_numbers(column) and np.isnan(column).all():
        return None
    return column


def _printed(numbers: Array) -> str:
    """An array in JSON's notation, in which NaN and infinity are null. -0.0 becomes 0.0."""
    return orjson.dumps(numbers + 0.0, option=orjson.OPT_SERIALIZE_NUMPY).decode()


def _number_rows(numbers: Array) -> list[str]:
    """The cells of each row of a matrix, joined by commas."""
    text = _printed(np.ascontiguousarray(numbers))
    if not np.isfinite(numbers).all():
        text = text.replace("null", "")
    rows = text.split("],[")
    rows[0] = rows[0].removeprefix("[[")
    rows[-1] = rows[-1].removesuffix("]]")
    return rows


def _text_column(column: Value, count: int) -> Iterable[str]:
    if column is None or isinstance(column, (str, float, int)):
        return repeat(cell(column), count)
    texts = column.tolist() if isinstance(column, np.ndarray) else column
    return text_cells(["" if text is None else str(text) for text in texts])


def _json_column(column: Value, count: int) -> Iterable[str]:
    if isinstance(column, float):
        return repeat(json.dumps(column + 0.0 if math.isfinite(column) else None), count)
    if column is None or isinstance(column, (str, int)):
        return repeat(json.dumps(column), count)
    if isinstance(column, np.ndarray) and _holds_numbers(column):
        return _printed(column)[1:-1].split(",")
    return map(json.dumps, column.tolist() if isinstance(column, np.ndarray) else column)
