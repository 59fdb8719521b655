"""Calendar readings, and their ISO 8601 text, one at a time or in bulk."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from legacy_tools.core.numeric import Array

EXPECTED = 'expected a date and time such as 2013-04-25T10:20:30.5, found "{}"'

_LAYOUT = "0000-00-00T00:00:00.000000000000"
_FIELDS = (slice(0, 4), slice(5, 7), slice(8, 10), slice(11, 13), slice(14, 16), slice(17, 19))
_DECIMALS_START = 20
_SHORT_LENGTHS = (10, 16, 19)  # a date alone, and a time to the minute or to the second
_WRITTEN_LENGTH = _DECIMALS_START + 6


class Calendar(NamedTuple):
    """A calendar date and a clock reading."""

    year: int
    month: int
    day: int
    hour: int
    minute: int
    second: float


class Calendars(NamedTuple):
    """Calendar dates and clock readings. Each field is an array with one entry per instant."""

    year: NDArray[np.int64]
    month: NDArray[np.int64]
    day: NDArray[np.int64]
    hour: NDArray[np.int64]
    minute: NDArray[np.int64]
    second: Array


def iso_text(calendar: Calendar) -> str:
    """A reading as YYYY-MM-DDThh:mm:ss.ssssss."""
    year, month, day, hour, minute, second = calendar
    sign = "-" if year < 0 else ""
    return f"{sign}{abs(year):04d}-{month:02d}-{day:02d}T{hour:02d}:{minute:02d}:{second:09.6f}"


def iso_bytes(calendars: Calendars) -> NDArray[np.bytes_]:
    """The `iso_text` of each reading, in ASCII."""
    shape = calendars.year.shape
    *date_and_clock, second = (field.ravel() for field in calendars)
    if not np.all((calendars.year >= 0) & (calendars.year <= 9999)):  # they are of another width
        rows = zip(*(field.ravel().tolist() for field in calendars), strict=True)
        return np.array([iso_text(Calendar(*row)) for row in rows], dtype="S").reshape(shape)

    whole_second, microsecond = np.divmod(np.rint(second * 1e6).astype(np.int32), 1_000_000)
    numbers = (*date_and_clock, whole_second, microsecond)
    fields = (*_FIELDS, slice(_DECIMALS_START, _WRITTEN_LENGTH))
    layout = np.frombuffer(_LAYOUT[:_WRITTEN_LENGTH].encode(), np.uint8)
    characters = np.tile(layout, (len(second), 1))
    for number, field in zip(numbers, fields, strict=True):
        rest = number.astype(np.int32)
        for place in reversed(range(field.start, field.stop)):
            tens = rest // 10
            characters[:, place] = ord("0") + rest - 10 * tens
            rest = tens
    return characters.view(f"S{_WRITTEN_LENGTH}").reshape(shape)


def parse_iso(texts: Sequence[str] | NDArray[np.str_]) -> tuple[Calendars, NDArray[np.bool_]]:
    """The readings in a flat sequence of texts, and whether each text is well formed.

    The form is YYYY-MM-DD, then optionally `T` or a blank and hh:mm, :ss and up to 12 decimals.
    Nothing here checks that the date exists. A text of another form has a meaningless reading.
    """
    width = len(_LAYOUT) + 1  # one more, to see that a text is too long
    padded = np.array(texts, dtype=f"U{width}")
    lengths = np.strings.str_len(padded)
    codes = np.minimum(padded.view(np.uint32).reshape(-1, width), 255).astype(np.uint8).T
    well_formed = np.isin(lengths, _SHORT_LENGTHS)
    well_formed |= (lengths > _DECIMALS_START) & (lengths < width)

    digits = np.zeros((len(_LAYOUT), len(padded)), np.uint8)
    for place, wanted in enumerate(_LAYOUT[: lengths.max(initial=0)]):
        present = place < lengths
        if wanted == "0":
            digits[place] = (codes[place] - ord("0")) * present
            fits = digits[place] <= 9
        elif wanted == "T":
            fits = (codes[place] == ord("T")) | (codes[place] == ord(" "))
        else:
            fits = codes[place] == ord(wanted)
        well_formed &= fits | ~present

    year, month, day, hour, minute, whole_second = (_number(digits[field]) for field in _FIELDS)
    ticks_per_second = 10 ** (len(_LAYOUT) - _DECIMALS_START)
    ticks = whole_second * ticks_per_second + _number(digits[_DECIMALS_START:])
    return Calendars(year, month, day, hour, minute, ticks / ticks_per_second), well_formed


def _number(digits: NDArray[np.uint8]) -> NDArray[np.int64]:
    """The numbers whose decimal digits are the rows, the most significant first."""
    number = np.zeros(digits.shape[1], np.int64)
    for digit in digits:
        number = 10 * number + digit
    return number
