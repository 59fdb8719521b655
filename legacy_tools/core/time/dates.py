"""Calendar dates and Julian days: Julian calendar to 4 October 1582, Gregorian from the 15th."""

from __future__ import annotations

from legacy_tools.core.errors import InputError

DAY_S = 86400.0
FIRST_YEAR, LAST_YEAR = -4712, 9999
MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_FIRST_GREGORIAN_DAY = 2299161


def midnight_jd(year: int, month: int, day: int) -> float:
    """The Julian date at 0h of a date. Year 0 exists. A date that never was is refused."""
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise InputError(f"the year must be from {FIRST_YEAR} to {LAST_YEAR}, not {year}")
    if not 1 <= month <= 12:
        raise InputError(f"the month must be from 1 to 12, not {month}")
    # Years count from March of -4800, which puts the leap day last.
    years, months = divmod(12 * (year + 4800) + month - 3, 12)
    number = day + (153 * months + 2) // 5 + 365 * years + years // 4 - 32083
    if (year, month, day) >= (1582, 10, 15):
        number += 38 - years // 100 + years // 400
    if calendar_date(number - 0.5) != (year, month, day):
        raise InputError(f"there is no {day} {MONTHS[month - 1]} {year}")
    return number - 0.5


def calendar_date(midnight: float) -> tuple[int, int, int]:
    """The year, month and day that begin at a Julian date."""
    number = round(midnight + 0.5)
    centuries, days = 0, number + 32082
    if number >= _FIRST_GREGORIAN_DAY:
        centuries, quarters = divmod(4 * (number + 32044) + 3, 146097)
        days = quarters // 4
    years, quarters = divmod(4 * days + 3, 1461)
    months, fifths = divmod(5 * (quarters // 4) + 2, 153)
    year, month = divmod(12 * (100 * centuries + years - 4800) + months + 2, 12)
    return year, month + 1, fifths // 5 + 1
