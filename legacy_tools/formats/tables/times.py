"""A column of cells as epochs: ISO 8601 and Julian dates all at once, other forms one by one."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal, NamedTuple, TypeVar

import numpy as np

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import Array, Refusals
from legacy_tools.core.row_results import outcome_of
from legacy_tools.core.time.dates import MJD_ZERO_JD, MONTHS
from legacy_tools.core.time.epochs import Epoch, Scale, stack_epochs
from legacy_tools.core.time.leap_seconds import ERFA_LEAP_SECONDS, LeapSeconds
from legacy_tools.core.time.timescales import after, shifted, to_scale
from legacy_tools.formats.datetimes import instant
from legacy_tools.formats.fields import Field
from legacy_tools.formats.text import plain
from legacy_tools.formats.time_zones import UNIFORM_SCALES
from legacy_tools.formats.values import expected

from .block import UNDATED, Block
from .numbers import plain_numbers

SCALES: dict[str, Scale] = {"utc": "utc", "ut": "utc", "gmt": "utc", **UNIFORM_SCALES}
SCALES |= {"a1": "tai", "et": "tdb", "ct": "tdb"}
"""Our scale for each name of one. GMAT's A.1 runs a constant ahead of TAI."""

_A1_MINUS_TAI_S = 0.0343817
_DAY_ZERO_JD = {"jd": 0.0, "mjd": MJD_ZERO_JD, "gmat_mjd": 2430000.0}
_EARLIEST_JD = 1e6
"""A smaller number in a column of times is a count of seconds or a modified Julian date."""

_MONTH_NUMBERS = {name[:3].lower(): number for number, name in enumerate(MONTHS, 1)}
_DAY_MONTH_YEAR = re.compile(r"(\d\d?) ([A-Za-z]{3}) (\d{4}) (\d\d:.*)")
_NAMED = ("utc", *UNIFORM_SCALES)
_STAND_IN = "2000-01-01"
_NUMBER = Field("time")

Notation = Literal["calendar", "jd", "mjd", "gmat_mjd", "elapsed"]
Parsed = TypeVar("Parsed")


class Clock(NamedTuple):
    """How a source writes its times. `scale` is the source's own name for its time scale.

    A calendar time may also be a Julian date. An elapsed one counts `unit_s` seconds at a time
    from `origin`, which is a calendar time in UTC.
    """

    scale: str
    notation: Notation = "calendar"
    origin: str = ""
    unit_s: float = 1.0


def read_times(
    block: Block,
    cells: Sequence[str],
    clock: Clock,
    leap_seconds: LeapSeconds | None,
    *,
    required: bool = True,
) -> None:
    """Give the block its epochs. An unreadable one fails its row if `required`."""
    scale = SCALES.get(clock.scale.lower())
    if scale is None:
        block.why_no_epoch = (
            f'the time scale "{clock.scale}" is not known: we know UTC, TAI, GPS, TT and TDB'
        )
        return
    leap_seconds = leap_seconds or ERFA_LEAP_SECONDS
    read = partial(_epochs, clock=clock, scale=scale, leap_seconds=leap_seconds)
    outcome = outcome_of(lambda rows: read([cells[row] for row in rows]), block.usable_rows())
    if required:
        block.errors |= {row: f"time: {cause}" for row, cause in outcome.errors.items()}
    else:
        block.warn(outcome.errors, "the time of a row cannot be read, so it has no utc")
    block.undated = frozenset({*block.errors, *outcome.errors})
    for text, doubted_rows in outcome.warnings:
        block.warn(doubted_rows, text)
    if outcome.result is None:
        block.why_no_epoch = UNDATED
    else:
        place = np.zeros(len(block), dtype=int)  # a row without a time borrows the first
        place[outcome.rows] = np.arange(len(outcome.rows))
        block.epoch = outcome.result[place]
        if clock.scale.lower() == "a1":
            block.epoch = shifted(block.epoch, -_A1_MINUS_TAI_S, "tai")


def is_readable(cell: str, clock: Clock) -> bool:
    """Whether a cell holds a time at all, whatever its scale."""
    return not outcome_of(lambda _: _epochs([cell], clock, "utc", ERFA_LEAP_SECONDS), [0]).errors


def _epochs(
    cells: Sequence[str], clock: Clock, scale: Scale, leap_seconds: LeapSeconds
) -> Epoch[Array]:
    if clock.notation == "calendar":
        return _calendar_times(cells, scale, leap_seconds)
    if clock.notation != "elapsed":
        return _day_counts(cells, clock.notation, scale, leap_seconds)
    origin = to_scale(_calendar_times([clock.origin], "utc", leap_seconds), scale, leap_seconds)
    if (counts := plain_numbers(cells)) is None:
        counts = np.array(_each(cells, _NUMBER.parse))
    return after(origin, counts * clock.unit_s, leap_seconds)


def _calendar_times(cells: Sequence[str], scale: Scale, leap_seconds: LeapSeconds) -> Epoch[Array]:
    def one_time(text: str) -> Epoch:
        if re.fullmatch(r"[-+]?[0-9]*[.,]?[0-9]+\.?([eE][-+]?[0-9]+)?", text) and len(text) != 8:
            return _day_counts([text], "jd", scale, leap_seconds)[0]
        return instant(text, scale, leap_seconds)

    if plain_numbers(cells) is not None and len(cells[0].strip()) != 8:  # which is YYYYMMDD
        return _day_counts(cells, "jd", scale, leap_seconds)
    texts = list(cells) if cells[0][4:5] == "-" else [_as_iso(cell) for cell in cells]
    try:
        return Epoch.from_isoformat(texts, scale=scale, leap_seconds=leap_seconds)
    except InputError:
        if scale == "utc" and all(text.rpartition(" ")[2].lower() in _NAMED for text in texts):
            return _on_named_scales(texts, leap_seconds)
        return stack_epochs(_each(texts, one_time))


def _on_named_scales(texts: Sequence[str], leap_seconds: LeapSeconds) -> Epoch[Array]:
    """Times that each end in their scale, in UTC. Each scale is read at once, over all the rows."""
    times, _, names = zip(*(text.rpartition(" ") for text in texts), strict=True)
    scales, which = np.unique([SCALES[name.lower()] for name in names], return_inverse=True)
    parts = []
    for index, scale in enumerate(scales.tolist()):
        own = np.where(which == index, times, _STAND_IN).tolist()
        utc = to_scale(_calendar_times(own, scale, leap_seconds), "utc", leap_seconds)
        parts.append(np.broadcast_arrays(utc.midnight_jd, utc.seconds, utc.day_length_s))
    return Epoch("utc", *np.choose(which, parts))


def _as_iso(cell: str) -> str:
    """`01 Jan 2030 00:00:00.000`, which GMAT and STK write, in ISO 8601. Other text is kept."""
    text = cell.strip()
    match = _DAY_MONTH_YEAR.fullmatch(text)
    if not match or match[2].lower() not in _MONTH_NUMBERS:
        return text
    return f"{match[3]}-{_MONTH_NUMBERS[match[2].lower()]:02d}-{match[1]:0>2}T{match[4]}"


def _day_counts(
    cells: Sequence[str], notation: str, scale: Scale, leap_seconds: LeapSeconds
) -> Epoch[Array]:
    """Whole days and their fraction are read apart, as one float resolves only 40 µs."""

    def in_two_parts(text: str) -> tuple[float, float]:
        if match := re.fullmatch(r"([0-9]{1,9})[.,]([0-9]+)", text):
            days, fraction = float(match[1]), float("0." + match[2])
        else:
            days, fraction = _NUMBER.parse(text), 0.0
        if notation == "jd" and days < _EARLIEST_JD:
            raise expected("a date, or a Julian date (a modified one goes in utc_mjd)", text)
        return days + _DAY_ZERO_JD[notation], fraction

    parts: Array = np.array(_each(cells, in_two_parts))
    days, fractions = parts[:, 0], parts[:, 1]
    return Epoch.from_julian_date(days, fractions, scale=scale, leap_seconds=leap_seconds)


def _each(cells: Sequence[str], parse: Callable[[str], Parsed]) -> list[Parsed]:
    """Parse each cell. One error names all the cells that are refused, as a call on arrays does."""
    values, refusals = [], Refusals()
    for index, cell in enumerate(cells):
        try:
            values.append(parse(plain(cell).strip()))
        except InputError as error:
            refusals.add(index, error.reasons[0] if error.reasons else str(error))
    refusals.raise_if_any()
    return values
