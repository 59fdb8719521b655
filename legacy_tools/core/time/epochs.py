"""An instant as a day and the seconds into it, which is exact through a leap second."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, Literal, TypeAlias, TypeVar, cast, get_args, overload

import numpy as np
from numpy.typing import NDArray

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import (
    FLOATS,
    Array,
    FloatOrArray,
    Namespace,
    Number,
    Numbers,
    Real,
    Refusals,
    broadcast,
    evaluate,
    float_or_array,
    is_single,
)

from . import dates, iso
from .dates import DAY_S
from .iso import Calendar, Calendars
from .leap_seconds import ERFA_LEAP_SECONDS, LeapSeconds, utc_day_length_s

Scale = Literal["utc", "tai", "gps", "tt", "tdb"]
SCALES: tuple[Scale, ...] = get_args(Scale)

Rows: TypeAlias = slice | Sequence[int] | NDArray[np.integer] | NDArray[np.bool_]

_LAST_JD = 5373484.5  # the end of the year 9999
_LAST_MINUTE = 24 * 60 - 1

# As `Value`, but a bare `Epoch` is one instant.
if TYPE_CHECKING:
    import typing_extensions

    Time = typing_extensions.TypeVar("Time", bound=FloatOrArray, default=float, covariant=True)
else:
    Time = TypeVar("Time", covariant=True)


@dataclass(frozen=True)
class Epoch(Generic[Time]):
    """An instant, or an array of instants, on one time scale.

    Make one with `from_calendar`, `from_julian_date` or `from_isoformat`.
    """

    scale: Scale
    midnight_jd: Time
    seconds: Time
    day_length_s: Time | float = DAY_S

    @overload
    @classmethod
    def from_calendar(  # type: ignore[overload-overlap]
        cls,
        year: int,
        month: int,
        day: int,
        hour: float = 0,
        minute: float = 0,
        second: float = 0,
        *,
        scale: Scale = "utc",
        leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS,
    ) -> Epoch[float]: ...

    @overload
    @classmethod
    def from_calendar(
        cls,
        year: int | Numbers,
        month: int | Numbers,
        day: int | Numbers,
        hour: float | Numbers = 0,
        minute: float | Numbers = 0,
        second: float | Numbers = 0,
        *,
        scale: Scale = "utc",
        leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS,
    ) -> Epoch[Array]: ...

    @classmethod
    def from_calendar(
        cls,
        year: int | Numbers,
        month: int | Numbers,
        day: int | Numbers,
        hour: float | Numbers = 0,
        minute: float | Numbers = 0,
        second: float | Numbers = 0,
        *,
        scale: Scale = "utc",
        leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS,
    ) -> Epoch[FloatOrArray]:
        """The instant of a date and a clock reading. Arrays broadcast.

        Hour 24 and minute or second 60 carry over, unless 23:59:60.x is a leap second.
        """
        reading = cast("Sequence[FloatOrArray]", (year, month, day, hour, minute, second))
        midnight, seconds, reads_23_59_60 = evaluate(_calendar_reading, *reading)
        as_read = epoch_on(scale, midnight, seconds, leap_seconds)
        in_leap_second = (reads_23_59_60 > 0) & (seconds < as_read.day_length_s)
        days_over = np.where(in_leap_second, 0.0, seconds // DAY_S)
        if not days_over.any():
            return as_read
        return epoch_on(scale, midnight + days_over, seconds - days_over * DAY_S, leap_seconds)

    @overload
    @classmethod
    def from_julian_date(  # type: ignore[overload-overlap]
        cls,
        julian_date: float,
        fraction: float = 0.0,
        *,
        scale: Scale = "utc",
        leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS,
    ) -> Epoch[float]: ...

    @overload
    @classmethod
    def from_julian_date(
        cls,
        julian_date: float | Numbers,
        fraction: float | Numbers = 0.0,
        *,
        scale: Scale = "utc",
        leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS,
    ) -> Epoch[Array]: ...

    @classmethod
    def from_julian_date(
        cls,
        julian_date: float | Numbers,
        fraction: float | Numbers = 0.0,
        *,
        scale: Scale = "utc",
        leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS,
    ) -> Epoch[FloatOrArray]:
        """The instant of a Julian date in one part or, to keep microseconds, two.

        Every day counts 86400 s. Arrays broadcast.
        """
        parts = cast("Sequence[FloatOrArray]", (julian_date, fraction))
        midnight, seconds = evaluate(_julian_date_reading, *parts)
        days, into_day = split_days(seconds)
        return epoch_on(scale, midnight + days, into_day, leap_seconds)

    @overload
    @classmethod
    def from_isoformat(
        cls, text: str, *, scale: Scale = "utc", leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS
    ) -> Epoch[float]: ...

    @overload
    @classmethod
    def from_isoformat(
        cls,
        text: list[str] | tuple[str, ...] | NDArray[np.str_],
        *,
        scale: Scale = "utc",
        leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS,
    ) -> Epoch[Array]: ...

    @classmethod
    def from_isoformat(
        cls,
        text: str | list[str] | tuple[str, ...] | NDArray[np.str_],
        *,
        scale: Scale = "utc",
        leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS,
    ) -> Epoch[FloatOrArray]:
        """The instant of a text such as 2013-04-25T10:20:30.5, or the instants of several.

        The seconds or the whole time may be left out. A final Z is allowed on the UTC scale.
        """
        given = np.asarray(text, dtype=object)
        texts = [str(each) for each in given.flat]
        bare = [each.removesuffix("Z") for each in texts] if scale == "utc" else texts
        readings, well_formed = iso.parse_iso(bare)
        if not given.ndim and not well_formed[0]:
            raise InputError(iso.EXPECTED.format(text))
        refusals = Refusals()
        for index in np.flatnonzero(~well_formed).tolist():
            refusals.add(index, iso.EXPECTED.format(texts[index]))
        refusals.raise_if_any()
        if not given.ndim:
            single = Calendar._make(field.item() for field in readings)
            return Epoch.from_calendar(*single, scale=scale, leap_seconds=leap_seconds)
        shaped = [np.reshape(field, given.shape).astype(float) for field in readings]
        return Epoch.from_calendar(*shaped, scale=scale, leap_seconds=leap_seconds)

    @property
    def julian_date(self) -> Time:
        """The Julian date in one float, which resolves 40 µs. Every day counts 86400 s."""
        return cast("Time", self.midnight_jd + self.seconds / DAY_S)

    @overload
    def __getitem__(self, rows: int) -> Epoch[float]: ...
    @overload
    def __getitem__(self, rows: Rows) -> Epoch[Array]: ...
    def __getitem__(self, rows: int | Rows) -> Epoch[FloatOrArray]:
        """One instant of an array, or those that a slice, a mask or some indices select."""
        if is_single(self.midnight_jd, self.seconds):
            raise TypeError("a single epoch cannot be indexed")
        fields = broadcast(self.midnight_jd, self.seconds, self.day_length_s)
        midnight, seconds, day_length = (float_or_array(field[rows]) for field in fields)
        return Epoch(self.scale, midnight, seconds, day_length)

    @overload
    def calendar(self: Epoch[float], decimals: int = 6) -> Calendar: ...
    @overload
    def calendar(self: Epoch[Array], decimals: int = 6) -> Calendars: ...
    @overload
    def calendar(self, decimals: int = 6) -> Calendar | Calendars: ...
    def calendar(self, decimals: int = 6) -> Calendar | Calendars:
        """The date and clock, rounded to decimals of a second. Only a leap second reads 60."""
        fields = self.midnight_jd, self.seconds, self.day_length_s
        *date_and_clock, second = evaluate(_calendar_fields, *fields, 10**decimals)
        if is_single(second):
            year, month, day, hour, minute = (int(field) for field in date_and_clock)
            return Calendar(year, month, day, hour, minute, float(second))
        years, months, days, hours, minutes = np.array(date_and_clock, dtype=np.int64)
        return Calendars(years, months, days, hours, minutes, np.asarray(second))

    @overload
    def isoformat(self: Epoch[float]) -> str: ...
    @overload
    def isoformat(self: Epoch[Array]) -> NDArray[np.str_]: ...
    @overload
    def isoformat(self) -> str | NDArray[np.str_]: ...
    def isoformat(self) -> str | NDArray[np.str_]:
        """ISO 8601 to the microsecond: a text, or an array of texts."""
        calendar = self.calendar()
        if isinstance(calendar, Calendar):
            return iso.iso_text(calendar)
        ascii_texts = iso.iso_bytes(calendar)
        code_points = ascii_texts.view(np.uint8).astype(np.uint32)  # far quicker than decoding
        return code_points.view(f"U{ascii_texts.itemsize}")


def _calendar_reading(
    xp: Namespace, year: Real, month: Real, day: Real, hour: Real, minute: Real, second: Real
) -> tuple[Real, Real, Real]:
    """The Julian date at 0h, the seconds since, and 1 where the clock reads 23:59:60.x."""
    midnight = dates.date_to_midnight(xp, year, month, day)
    seconds = _clock_seconds(xp, hour, minute, second)
    in_last_minute = abs(hour - 23) + abs(minute - 59) <= 0
    return midnight, seconds, xp.where(in_last_minute & (second >= 60), 1.0, 0.0)


def _julian_date_reading(xp: Namespace, julian_date: Real, fraction: Real) -> tuple[Real, Real]:
    """The Julian date of a midnight, and the seconds since, which may span several days."""
    total = julian_date + fraction
    xp.require(
        (total >= -0.5) & (total < _LAST_JD),
        f"the Julian date must be from -0.5 to {_LAST_JD}, not {{:.15g}}",
        total,
    )
    # Whole days are taken out of both parts, so that a modified Julian date keeps its digits.
    midnight = xp.floor(julian_date + 0.5) - 0.5
    whole_days = xp.floor(fraction)
    return midnight + whole_days, (julian_date - midnight + (fraction - whole_days)) * DAY_S


def _calendar_fields(
    xp: Namespace, midnight: Real, seconds: Real, day_length: Real, ticks_per_second: Real
) -> tuple[Real, ...]:
    """The year, month, day, hour, minute and second, rounded to whole ticks."""
    ticks = xp.rint(seconds * ticks_per_second)
    rounds_to_next_day = ticks >= xp.rint(day_length * ticks_per_second)
    midnight = xp.where(rounds_to_next_day, midnight + 1, midnight)
    ticks = xp.where(rounds_to_next_day, 0, ticks)
    minutes = xp.minimum(xp.floor(ticks / (60 * ticks_per_second)), _LAST_MINUTE)
    second = (ticks - minutes * 60 * ticks_per_second) / ticks_per_second
    hour = xp.floor(minutes / 60)
    return *dates.midnight_to_date(xp, midnight), hour, minutes - 60 * hour, second


def clock_seconds(hour: float, minute: float, second: float) -> float:
    """Seconds after midnight. A reading that no clock shows is refused."""
    return _clock_seconds(FLOATS, hour, minute, second)


def _clock_seconds(xp: Namespace, hour: Real, minute: Real, second: Real) -> Real:
    xp.require(
        (hour >= 0) & (hour <= 24) & (minute >= 0) & (minute <= 60) & (second >= 0) & (second < 61),
        "there is no time {:g}:{:g}:{:g}: hours run from 0 to 24, minutes and seconds from 0 to 60",
        hour,
        minute,
        second,
    )
    return 3600.0 * hour + 60.0 * minute + second


def split_days(seconds: FloatOrArray) -> tuple[FloatOrArray, FloatOrArray]:
    """The whole days of 86400 s in a span of seconds, and the seconds that are left."""
    days = np.floor(seconds / DAY_S)
    return days, np.maximum(seconds - days * DAY_S, 0.0)


def epoch_on(
    scale: Scale,
    midnight_jd: Number,
    seconds: Number,
    leap_seconds: LeapSeconds = ERFA_LEAP_SECONDS,
) -> Epoch[Number]:
    """The instant `seconds` into the day that begins at `midnight_jd`, on a time scale."""
    if scale not in SCALES:
        raise InputError(f"the time scale must be utc, tai, gps, tt or tdb, not {scale!r}")
    day_length = utc_day_length_s(leap_seconds, midnight_jd) if scale == "utc" else DAY_S
    if is_single(midnight_jd, seconds):
        fields: Sequence[FloatOrArray] = float(midnight_jd), float(seconds), float(day_length)
    else:
        fields = broadcast(midnight_jd, seconds, day_length)
    return cast("Epoch[Number]", Epoch(scale, *fields))


def stack_epochs(epochs: Sequence[Epoch[float]]) -> Epoch[Array]:
    """Single instants, all on one time scale, as an array of instants."""
    scales = {epoch.scale for epoch in epochs} or {"utc"}
    if len(scales) > 1:
        raise InputError(f"the epochs are on several time scales: {', '.join(sorted(scales))}")
    return Epoch(
        scales.pop(),
        np.array([epoch.midnight_jd for epoch in epochs]),
        np.array([epoch.seconds for epoch in epochs]),
        np.array([epoch.day_length_s for epoch in epochs]),
    )


def two_part_jd(
    epoch: Epoch[FloatOrArray], offset_s: FloatOrArray = 0.0
) -> tuple[FloatOrArray, FloatOrArray]:
    """The Julian date `offset_s` later, in the two parts that ERFA takes."""
    return epoch.midnight_jd, (epoch.seconds + offset_s) / DAY_S
