"""Calendars and time scales, against published dates and the csystems manual's TDB series."""

import datetime
import math
import random

import pytest
from pytest import approx

import legacy_tools as lt
from legacy_tools import Epoch


@pytest.mark.parametrize(
    ("calendar", "julian_date"),
    [  # Meeus, Astronomical Algorithms, chapter 7
        ((2000, 1, 1, 12), 2451545.0),
        ((1600, 12, 31, 0), 2305812.5),
        ((1582, 10, 15, 0), 2299160.5),
        ((1582, 10, 4, 0), 2299159.5),
        ((333, 1, 27, 12), 1842713.0),
        ((-123, 12, 31, 0), 1676496.5),
        ((-1000, 2, 29, 0), 1355866.5),
        ((-4712, 1, 1, 12), 0.0),
    ],
)
def test_julian_dates(calendar, julian_date):
    assert Epoch.from_calendar(*calendar).julian_date == julian_date
    assert Epoch.from_julian_date(julian_date).calendar()[:4] == calendar


def test_gregorian_dates_against_python():
    for ordinal in random.Random(1).sample(range(577736, 3652059), 500):
        date = datetime.date.fromordinal(ordinal).timetuple()[:3]
        assert Epoch.from_calendar(*date, scale="tt").julian_date == ordinal + 1721424.5


@pytest.mark.parametrize(
    "calendar",
    [(2013, 2, 31), (1900, 2, 29), (1582, 10, 10), (2013, 13, 1), (2013, 1, 1, 25), (2013, 1, 0)],
)
def test_impossible_dates_are_refused(calendar):
    with pytest.raises(lt.InputError):
        Epoch.from_calendar(*calendar)


def test_rounding_never_shows_second_60():
    assert Epoch.from_julian_date(2457540.95833333).calendar(3) == (2016, 6, 1, 11, 0, 0)


def test_second_60_and_hour_24_carry_over_on_an_ordinary_day():
    for clock in ((23, 59, 60), (24, 0, 0), (23, 60, 0)):
        assert Epoch.from_calendar(2015, 12, 31, *clock).isoformat() == "2016-01-01T00:00:00.000000"


@pytest.mark.parametrize(
    ("utc", "tt"),
    [
        ((2016, 12, 31, 23, 59, 59.5), "2017-01-01T00:01:07.684000"),
        ((2016, 12, 31, 23, 59, 60.5), "2017-01-01T00:01:08.684000"),
        ((2017, 1, 1, 0, 0, 0), "2017-01-01T00:01:09.184000"),
        ((1961, 1, 1, 12, 0, 0), "1961-01-01T12:00:33.607466"),
    ],
)
def test_leap_seconds_both_ways(utc, tt):
    found = lt.to_tt(Epoch.from_calendar(*utc))
    assert found.isoformat() == tt
    assert lt.to_utc(found).calendar() == utc


@pytest.mark.parametrize(("year", "cause"), [(1959, "before 1960"), (2200, "past the reach")])
def test_a_date_outside_the_table_gets_our_warning_alone(year, cause):
    with pytest.warns(lt.LegacyToolsWarning, match=cause) as caught:
        lt.to_tt(Epoch.from_calendar(year, 6, 1))
    assert len(caught) == 1


def test_round_trips_keep_the_microsecond():
    draw = random.Random(2).randint
    for _ in range(300):
        clock = draw(0, 23), draw(0, 59), draw(0, 59_999_999) / 1e6
        calendar = (draw(1961, 2025), draw(1, 12), draw(1, 28), *clock)
        assert lt.to_utc(lt.to_tdb(Epoch.from_calendar(*calendar))).calendar() == calendar


SERIES = (
    (0.001657, 628.3076, 6.2401),
    (0.000022, 575.3385, 4.2970),
    (0.000014, 1256.6152, 6.1969),
    (0.000005, 606.9777, 4.0212),
    (0.000005, 52.9691, 0.4444),
    (0.000002, 21.3299, 5.5431),
)


def test_tdb_against_the_manuals_series():
    for julian_date in range(2433300, 2469800, 97):
        t = (julian_date - 2451545) / 36525
        series = sum(size * math.sin(rate * t + phase) for size, rate, phase in SERIES)
        series += 0.000010 * t * math.sin(628.3076 * t + 4.2490)
        tt = Epoch.from_julian_date(julian_date, scale="tt")
        assert lt.to_tdb(tt).seconds - tt.seconds == approx(series, abs=1e-5)
