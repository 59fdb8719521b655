"""Dates, times of day and zones, as files, menus and options state them."""

import pytest
from support import heard

from legacy_tools import InputError
from legacy_tools.core.time.leap_seconds import ERFA_LEAP_SECONDS
from legacy_tools.formats.calendar_dates import DATE
from legacy_tools.formats.clock_times import TIME
from legacy_tools.formats.datetimes import epoch_at, instant, julian_date


def calendar(epoch):
    return pytest.approx(tuple(epoch.calendar()), abs=1e-6)


@pytest.mark.parametrize(
    "text",
    [
        "April 25, 2013",
        "Thu, 25th Apr 2013",
        "25APR2013",
        "2013, 4, 25",
        "2013/04/25 (launch)",
        "4/25/2013",
        "4 25 2013 2nd try",
        "1*4, 25., 2013/",
    ],
)
def test_a_date_whose_order_is_certain(text):
    assert heard(DATE.read, text) == ((2013, 4, 25), [], [])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1. 5. 2013", "ambiguous"),
        ("4/5/2013", "ambiguous"),
        ("25, 4, 2013", "month must be"),
        ("Friday, April 25, 2013", "is a Thursday"),
        ("4, 25, 2013 10:20", "expected a date"),
        ("3, 15, 44 BC", "with a sign"),
        ("25 Avril 2013", "English month"),
    ],
)
def test_a_date_that_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        DATE.read(text)


def test_a_year_of_two_digits_is_kept_with_a_warning():
    found = heard(DATE.read, "4, 25, 13")
    assert found.result == (13, 4, 25)
    assert "the year is taken as 13" in found.warnings[0]


@pytest.mark.parametrize(
    ("text", "utc", "notes"),
    [
        ("10:20:30Z", (1, 10, 20, 30), 0),
        ("10, 20, 30 (UTC)", (1, 10, 20, 30), 0),
        ("10:20:30 +5 s margin", (1, 10, 20, 30), 0),
        ("12:20 am", (1, 0, 20, 0), 0),
        ("10:20:30 PM", (1, 22, 20, 30), 0),
        ("10:20:30+02:00", (1, 8, 20, 30), 1),
        ("10 20 30 UTC+5.5", (1, 4, 50, 30), 1),
        ("22:20:30 -0330", (2, 1, 50, 30), 1),
        ("10:21:07 TAI", (1, 10, 20, 32), 1),  # TAI - UTC was 35 s
    ],
)
def test_a_zone_or_a_scale_is_applied(text, utc, notes):
    found = heard(TIME.read, text)
    epoch = epoch_at(DATE.read("5, 1, 2013"), found.result, "utc", ERFA_LEAP_SECONDS)
    assert calendar(epoch) == (2013, 5, *utc)
    assert (len(found.notes), found.warnings) == (notes, [])


@pytest.mark.parametrize("zone", ["BST", "EST", "(EDT)", "local time", "Europe/Paris", "UT1"])
def test_a_zone_that_has_only_a_name_is_refused_by_it(zone):
    with pytest.raises(InputError, match=f'"{zone.strip("()").split()[0]}" is not applied'):
        TIME.read(f"10, 20, 30 {zone}")


@pytest.mark.parametrize("remark", ["est", "NPT", "Moscow time", "GPS fix"])
def test_what_may_be_a_zone_gets_a_warning(remark):
    found = heard(TIME.read, f"10:20:30 {remark}")
    assert found.result == (10, 20, 30, 0, None)
    assert "taken as a remark" in found.warnings[0]


@pytest.mark.parametrize(
    ("text", "utc"),
    [
        ("2024-01-01T12:00:00", (2024, 1, 1, 12, 0, 0)),
        ("2024-01-01 00:30+01:00", (2023, 12, 31, 23, 30, 0)),
        ("20240101T1200Z", (2024, 1, 1, 12, 0, 0)),
        ("2024-060", (2024, 2, 29, 0, 0, 0)),
        ("1 Jan 2024 12:00", (2024, 1, 1, 12, 0, 0)),
        ("2460311.0", (2024, 1, 1, 12, 0, 0)),
        ("MJD 60310.5", (2024, 1, 1, 12, 0, 0)),
        ("2024-01-01T12:01:09.184 TT", (2024, 1, 1, 12, 0, 0)),
    ],
)
def test_an_options_instant(text, utc):
    found = heard(instant, text, "utc", ERFA_LEAP_SECONDS)
    assert calendar(found.result) == utc
    assert found.warnings == []


@pytest.mark.parametrize("text", ["2024-01-01T12:00 soon", "2023-366", "2024-01-01T", "5 min"])
def test_an_option_takes_no_remark(text):
    with pytest.raises(InputError):
        instant(text, "utc", ERFA_LEAP_SECONDS)


def test_a_julian_date_that_looks_modified_is_kept_with_a_warning():
    found = heard(julian_date, "60310.5", "tt", ERFA_LEAP_SECONDS)
    assert found.result.julian_date == 60310.5
    assert 'modified Julian date: for 2024-01-01, write "MJD 60310.5"' in found.warnings[0]


def test_a_z_on_a_tdb_date_does_not_move_it_but_gets_a_warning():
    found = heard(instant, "2024-01-01T12:00:00Z", "tdb", ERFA_LEAP_SECONDS)
    assert calendar(found.result) == (2024, 1, 1, 12, 0, 0)
    assert "is read as TDB" in found.warnings[0]
