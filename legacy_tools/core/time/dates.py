"""Calendar dates and Julian days: Julian calendar to 4 October 1582, Gregorian from the 15th.

Both directions count years from 1 March of the year -4800, which puts the leap day last.
"""

from __future__ import annotations

from legacy_tools.core.numeric import FLOATS, Namespace, Real

DAY_S = 86400.0
J2000_JD = 2451545.0
MJD_ZERO_JD = 2400000.5
"""The Julian date of modified Julian date 0."""

UNIX_ZERO_JD = 2440587.5
"""The Julian date at which 1970 begins, from which matplotlib counts its days."""

FIRST_YEAR, LAST_YEAR = -4712, 9999
MONTHS = (
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
)
_FIRST_GREGORIAN_DAY = 2299161


def midnight_jd(year: int, month: int, day: int) -> float:
    """The Julian date at 0h of a date. Year 0 exists. A date that never was is refused."""
    return date_to_midnight(FLOATS, float(year), float(month), float(day))


def calendar_date(midnight: float) -> tuple[int, int, int]:
    """The year, month and day that begin at a Julian date."""
    year, month, day = midnight_to_date(FLOATS, midnight)
    return int(year), int(month), int(day)


def date_in_words(midnight: float) -> str:
    """The date that begins at a Julian date, as in "1 January 2017"."""
    year, month, day = calendar_date(midnight)
    return f"{day} {MONTHS[month - 1]} {year}"


def date_to_midnight(xp: Namespace, year: Real, month: Real, day: Real) -> Real:
    """The Julian date at 0h of each date. A date that never was is refused."""
    xp.require(
        (year >= FIRST_YEAR) & (year <= LAST_YEAR),
        f"the year must be from {FIRST_YEAR} to {LAST_YEAR}, not {{:.15g}}",
        year,
    )
    xp.require((month >= 1) & (month <= 12), "the month must be from 1 to 12, not {:.15g}", month)
    xp.require((day >= 1) & (day <= 31), _no_such_date, year, month, day)

    years, months = _divide(xp, 12 * (year + 4800) + month - 3, 12)
    julian = day + xp.floor((153 * months + 2) / 5) + 365 * years + xp.floor(years / 4) - 32083
    gregorian = julian + 38 - xp.floor(years / 100) + xp.floor(years / 400)
    midnight: Real = xp.where(gregorian >= _FIRST_GREGORIAN_DAY, gregorian, julian) - 0.5

    found_year, found_month, found_day = midnight_to_date(xp, midnight)
    difference = abs(found_year - year) + abs(found_month - month) + abs(found_day - day)
    xp.require(difference <= 0, _no_such_date, year, month, day)
    return midnight


def midnight_to_date(xp: Namespace, midnight: Real) -> tuple[Real, Real, Real]:
    """The year, month and day that begin at each Julian date."""
    day_number = xp.floor(midnight + 1)
    is_gregorian = day_number >= _FIRST_GREGORIAN_DAY
    centuries, quarter_days = _divide(xp, 4 * (day_number + 32044) + 3, 146097)
    centuries = xp.where(is_gregorian, centuries, 0)
    days: Real = xp.where(is_gregorian, xp.floor(quarter_days / 4), day_number + 32082)
    years, quarter_days = _divide(xp, 4 * days + 3, 1461)
    months, fifth_days = _divide(xp, 5 * xp.floor(quarter_days / 4) + 2, 153)
    year, month = _divide(xp, 12 * (100 * centuries + years - 4800) + months + 2, 12)
    return year, month + 1, xp.floor(fifth_days / 5) + 1


def _divide(xp: Namespace, whole_number: Real, divisor: int) -> tuple[Real, Real]:
    """The quotient and the remainder. On arrays this is far quicker than `divmod`."""
    quotient = xp.floor(whole_number / divisor)
    return quotient, whole_number - divisor * quotient


def _no_such_date(year: float, month: float, day: float) -> str:
    name = MONTHS[int(month) - 1] if month in range(1, 13) else f"month {month:.15g} of"
    return f"there is no {day:.15g} {name} {year:.15g}"
