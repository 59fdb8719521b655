"""Values as CSV cells, with decimal points and with text that stays text."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")
_NUMBER = re.compile(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*", re.ASCII)
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def text_cell(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    if _FORMULA.match(text) and not _NUMBER.fullmatch(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def cell(value: object) -> str:
    """A number has its full precision. An undefined value is empty."""
    if isinstance(value, float):
        return repr(float(value) + 0.0) if math.isfinite(value) else ""
    return "" if value is None else text_cell(str(value))


def row(values: Iterable[object]) -> str:
    return ",".join(map(cell, values)) + "\n"
