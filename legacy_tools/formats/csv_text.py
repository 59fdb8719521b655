"""Values as CSV cells, with decimal points and with text that stays text."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")
_NUMBER = re.compile(r"\s*[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?\s*", re.ASCII)
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')
"""A spreadsheet may split a line at semicolons and tabs too, so they are quoted like commas."""

_NEEDS_CARE = re.compile(r'[",;\t\r\n]|\0\s*[=+\-@]')
"""Matches somewhere in cells that each have a NUL before them, if any needs `text_cell`."""


def text_cell(text: str) -> str:
    """Text as a cell. If a spreadsheet would run it as a formula, it gets an apostrophe first."""
    if _FORMULA.match(text) and not _NUMBER.fullmatch(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def text_cells(texts: Sequence[str]) -> Sequence[str]:
    """A column of text as cells. Most columns need no change, which one search shows."""
    if not _NEEDS_CARE.search("\0" + "\0".join(texts)):
        return texts
    cells = {text: text_cell(text) for text in set(texts)}
    return [cells[text] for text in texts]


def cell(value: object) -> str:
    """Any value as a cell. A number has its full precision, and an undefined value is empty."""
    if isinstance(value, float):
        return repr(float(value) + 0.0) if math.isfinite(value) else ""
    return "" if value is None else text_cell(str(value))


def row(values: Iterable[object]) -> str:
    """One line of CSV, with its end. A lone empty cell is quoted, as readers skip a blank line."""
    return (",".join(map(cell, values)) or '""') + "\n"
