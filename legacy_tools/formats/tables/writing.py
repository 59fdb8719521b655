"""Whole columns of results as CSV rows or JSON lines.

Printing floats is most of the time that a large table takes. orjson does it in compiled code, with
the shortest digits that read back as the same number.
"""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Sequence
from itertools import chain, groupby, islice, repeat
from typing import cast

import numpy as np
import orjson

from legacy_tools.core.numeric import Array
from legacy_tools.formats.csv_text import cell, row, text_cells
from legacy_tools.formats.records import Record, Value

_ROW_END = "]"


def csv_rows(columns: Sequence[Value], count: int) -> str:
    """`count` lines of CSV. A column that is a single value has it in every row."""
    # A line is made of parts, each of which brings the comma before it. Between the parts that
    # vary from row to row stands text that does not.
    first, *others = columns
    if not others:
        cells = repeat(first, count) if _is_one_value(first) else np.asarray(first, object).tolist()
        return "".join(row([each]) for each in cells)
    fixed = [cell(first)] if _is_one_value(first) else ["", ""]
    varying: list[str | Sequence[str]] = []
    if _holds_numbers(first):
        varying.append(_number_rows(np.column_stack([np.asarray(first)])).replace(",", ""))
    elif not _is_one_value(first):
        varying.append(_text_cells(first))
    for are_numbers, run in groupby(map(_simplified, others), key=_holds_numbers):
        if are_numbers:
            varying.append(_number_rows(np.column_stack([np.asarray(each) for each in run])))
            fixed.append("")
            continue
        for column in run:
            if _is_one_value(column):
                fixed[-1] += "," + cell(column)
            else:
                fixed[-1] += ","
                varying.append(_text_cells(column))
                fixed.append("")
    fixed[-1] += "\n"
    if len(varying) == 1 and isinstance(varying[0], str):  # no row needs a string of its own
        return "".join([fixed[0], varying[0].replace(_ROW_END, fixed[1] + fixed[0]), fixed[1]])
    parts: list[Iterable[str]] = [repeat(fixed[0])]
    for rows, text in zip(varying, fixed[1:], strict=True):
        parts += [rows.split(_ROW_END) if isinstance(rows, str) else rows, repeat(text)]
    return "".join(chain.from_iterable(islice(zip(*parts, strict=False), count)))


def json_lines(record: Record, count: int) -> str:
    """`count` lines with one JSON object each, laid out as `json.dumps` would."""
    template = ", ".join(json.dumps(key).replace("%", "%%") + ": %s" for key in record)
    template = "{" + template + "}\n"
    columns = [_json_column(column, count) for column in record.values()]
    return "".join([template % values for values in zip(*columns, strict=True)])


def _is_one_value(column: Value) -> bool:
    return column is None or isinstance(column, (str, float, int))


def _holds_numbers(column: Value) -> bool:
    return isinstance(column, np.ndarray) and column.dtype.kind == "f"


def _simplified(column: Value) -> Value:
    """None for a column of numbers that has no defined one, which saves printing it."""
    if isinstance(column, np.ndarray) and _holds_numbers(column) and np.isnan(column).all():
        return None
    return column


def _printed(numbers: Array) -> bytes:
    """An array in JSON's notation, in which NaN and infinity are null. -0.0 becomes 0.0."""
    return orjson.dumps(np.add(numbers, 0.0, order="C"), option=orjson.OPT_SERIALIZE_NUMPY)


def _number_rows(numbers: Array) -> str:
    """The rows of a matrix with a comma before each cell: `[[1,2],[3,4]]` becomes `,1,2],3,4`.

    Single characters are replaced, as that is twenty times quicker than replacing `],[`.
    """
    printed = _printed(numbers)
    if not np.isfinite(numbers).all():
        printed = printed.translate(None, b"null")
    printed = printed.replace(b"[", b",", 1).replace(b"[", b"")
    return str(memoryview(printed)[:-2], "ascii")


def _text_cells(column: Value) -> Sequence[str]:
    texts = column.tolist() if isinstance(column, np.ndarray) else cast("list[str | None]", column)
    return text_cells(["" if text is None else str(text) for text in texts])


def _json_column(column: Value, count: int) -> Iterable[str]:
    if isinstance(column, float):
        return repeat(json.dumps(column + 0.0 if math.isfinite(column) else None), count)
    if column is None or isinstance(column, (str, int)):
        return repeat(json.dumps(column), count)
    if isinstance(column, np.ndarray) and _holds_numbers(column):
        return _printed(column)[1:-1].decode().split(",")
    return map(json.dumps, column.tolist() if isinstance(column, np.ndarray) else column)
