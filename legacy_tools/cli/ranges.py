"""Options of the form `A..B`, the `--step` that spaces them, and the limits on their size.

A range has both its ends, so its last step is a short one if the step does not divide it.
NumPy and ERFA load only when a range is used.
"""

from __future__ import annotations

import math
import re
from typing import TYPE_CHECKING, NamedTuple

import click

from legacy_tools.core.errors import InputError
from legacy_tools.formats.fields import POSITIVE, Field
from legacy_tools.formats.numbers import plain_number
from legacy_tools.formats.units import TIME, Unit, known_unit
from legacy_tools.formats.values import expected

from .options import Parsed

if TYPE_CHECKING:
    from legacy_tools.core.numeric import Array
    from legacy_tools.core.time.epochs import Epoch, Scale
    from legacy_tools.core.time.leap_seconds import LeapSeconds

MOST_ROWS = 10_000_000
MOST_SOLVES = 100_000
DEFAULT_STEP_S = 86400.0

FLIGHT = Field("flight time", key="flight_days", dimension=TIME, allowed=POSITIVE)
"""Its values are in days."""

_SAME_INSTANT_S = 5e-7  # dates are printed to the microsecond


def step_seconds(text: str) -> float:
    """The value of `--step` in s. It needs its unit, as seconds and days are equally likely."""
    if plain_number(text) is not None:
        raise expected("a time with its unit, such as 60s, 10min, 6h or 0.5d", text)
    step_s = Field("step", dimension=TIME, allowed=POSITIVE).parse(_with_days_apart(text))
    if step_s < 1e-6:
        raise expected("a step of a microsecond or more", text)
    return step_s


def _with_days_apart(text: str) -> str:
    """`0.5d` as `0.5 d`. In a file, that is refused as a Fortran number without its exponent."""
    return re.sub(r"(?<=[\d.])[dD]$", " d", text)


STEP_OPTION = click.option(
    "--step",
    "step_s",
    type=Parsed(step_seconds),
    metavar="TIME",
    help="The spacing of a range of dates, such as 60s, 10min, 6h or 0.5d.  [default: 1d]",
)


def refuse_too_many_rows(count: int) -> None:
    """Refuse the run if it would print more than `MOST_ROWS`."""
    _refuse_above(MOST_ROWS, count, "rows")


def refuse_too_many_solves(count: int) -> None:
    """Refuse the run if it would call the optimiser more than `MOST_SOLVES` times."""
    _refuse_above(MOST_SOLVES, count, "solves")


def _refuse_above(limit: int, count: int, what: str) -> None:
    if count > limit:
        raise click.UsageError(
            f"this asks for {count:,} {what}, and the limit is {limit:,}: "
            "ask for less, as with a shorter range or a longer --step"
        )


def refuse_idle_step(step_s: float | None, *given: DateRange | NumberRange | None) -> None:
    """Refuse a `--step` if none of the options that it could space is a range."""
    if step_s is not None and not any(each and each.is_range for each in given):
        raise click.UsageError("--step needs a range to space, such as 2028-11-01..2028-11-30")


def ends_of(text: str) -> list[str]:
    """The two texts of `A..B`, or the one of a single value."""
    ends = [end.strip() for end in text.split("..")]
    if len(ends) > 1 and (len(ends) > 2 or "..." in text or not all(ends)):
        raise expected("a range with two ends, as in A..B", text)
    return ends


def _reversed(text: str) -> InputError:
    return expected("a range that does not end before it begins", text)


def _count(span: float, step: float, tolerance: float) -> int:
    """How many values a range has, if a step that is within `tolerance` of its end is that end."""
    return max(math.ceil((span - tolerance) / step), 0) + 1


class NumberRange(NamedTuple):
    """The numbers from `first` to `last`. Unless it `is_range`, one number was given."""

    first: float
    last: float
    is_range: bool

    def size(self, step: float) -> int:
        """The length of `values(step)`."""
        return _count(self.last - self.first, step, 1e-6 * step)

    def values(self, step: float) -> Array:
        """The numbers, `step` apart in their own unit."""
        import numpy as np

        refuse_too_many_rows(self.size(step))
        return np.append(self.first + step * np.arange(self.size(step) - 1), self.last)


def number_range(text: str, field: Field, unit: Unit | None = None) -> NumberRange:
    """A number or `A..B`, in `unit` or else the field's. The unit of `60..72h` is both ends'."""
    ends = [_with_days_apart(end) for end in ends_of(text)]
    written_unit = re.sub(r"^[-+]?[\d.]+([eEdD][-+]?\d+)?", "", ends[-1])
    if plain_number(ends[0]) is not None and field.dimension and field.dimension.unit(written_unit):
        ends[0] += written_unit
    first, last = field.parse(ends[0], unit), field.parse(ends[-1], unit)
    if last < first:
        raise _reversed(text)
    return NumberRange(first, last, len(ends) > 1)


def flight_days(text: str) -> NumberRange:
    """The value of `--flight`, in days."""
    return number_range(text, FLIGHT, known_unit(TIME, "d"))


class DateRange(NamedTuple):
    """The instants from `first` to `last`. Unless it `is_range`, one instant was given.

    Steps are counted on the clock, so a daily range keeps its time of day over a leap second.
    A step of None is the default one.
    """

    first: Epoch[float]
    last: Epoch[float]
    is_range: bool
    leap_seconds: LeapSeconds

    def size(self, step_s: float | None) -> int:
        """The number of `instants(step_s)`, which costs nothing to find."""
        first, last = self.first, self.last
        span_s = 86400 * (last.midnight_jd - first.midnight_jd) + (last.seconds - first.seconds)
        count = _count(span_s, step_s or DEFAULT_STEP_S, _SAME_INSTANT_S + 1e-15 * span_s)
        return count if first == last else max(count, 2)

    def instants(self, step_s: float | None) -> Epoch[Array]:
        """The instants in order, as an array."""
        import numpy as np

        from legacy_tools.core.time.epochs import epoch_on, split_days

        first, last, count = self.first, self.last, self.size(step_s)
        refuse_too_many_rows(count)
        elapsed_s: Array = (step_s or DEFAULT_STEP_S) * np.arange(count, dtype=float)
        days, into_day = split_days(np.round(first.seconds + elapsed_s, 7))
        midnights, seconds = np.asarray(first.midnight_jd + days), np.asarray(into_day)
        # Either end may lie within a leap second, which no step on the clock reaches.
        midnights[[0, -1]] = first.midnight_jd, last.midnight_jd
        seconds[[0, -1]] = first.seconds, last.seconds
        return epoch_on(first.scale, midnights, seconds, self.leap_seconds)


def date_range(
    text: str, scale: Scale = "utc", leap_seconds: LeapSeconds | None = None
) -> DateRange:
    """A date or `A..B`, on `scale`. Each end is ISO 8601 or a Julian date."""
    from legacy_tools.core.time.leap_seconds import ERFA_LEAP_SECONDS
    from legacy_tools.formats.datetimes import instant

    leap_seconds = leap_seconds or ERFA_LEAP_SECONDS
    ends = [instant(end, scale, leap_seconds) for end in ends_of(text)]
    first, last = ends[0], ends[-1]
    if (last.midnight_jd, last.seconds) < (first.midnight_jd, first.seconds):
        raise _reversed(text)
    return DateRange(first, last, len(ends) > 1, leap_seconds)
