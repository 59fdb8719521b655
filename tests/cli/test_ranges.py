"""Ranges of dates and numbers, their step and their limits."""

import datetime

import click
import pytest

from legacy_tools.cli import ranges
from legacy_tools.core.errors import InputError
from legacy_tools.formats.fields import Field
from legacy_tools.formats.units import TIME


def dates(text, step_s=None):
    given = ranges.date_range(text)
    texts = given.instants(step_s).isoformat().tolist()
    assert len(texts) == given.size(step_s)
    return [each.removesuffix(".000000") for each in texts]


def test_a_step_has_a_unit():
    steps = {
        "60s": 60,
        "10min": 600,
        "6h": 21600,
        "0.5d": 43200,
        "1d": 86400,
        "1h30min": 5400,
        "2 days": 172800,
    }
    assert {text: ranges.step_seconds(text) for text in steps} == steps


@pytest.mark.parametrize("text", ["60", "1m", "0s", "-1h", "1e-9s", "3km", ""])
def test_a_doubtful_step_is_refused(text):
    with pytest.raises(InputError):
        ranges.step_seconds(text)


def test_a_range_has_both_ends_whatever_the_step():
    assert dates("2028-02-28") == dates("2028-02-28..2028-02-28") == ["2028-02-28T00:00:00"]
    assert [each[5:10] for each in dates("2028-02-28..2028-03-01")] == ["02-28", "02-29", "03-01"]
    weekly = dates("2028-11-01..2028-11-10", 7 * 86400)
    assert [each[8:10] for each in weekly] == ["01", "08", "10"]
    assert dates("2451545.0..2451545.5", 21600)[1:] == [
        "2000-01-01T18:00:00",
        "2000-01-02T00:00:00",
    ]


def test_steps_follow_the_clock_over_a_leap_second():
    start = datetime.datetime(2016, 12, 31, 23)
    clock = [(start + datetime.timedelta(minutes=each)).isoformat() for each in range(121)]
    assert dates("2016-12-31T23:00..2017-01-01T01:00", 60) == clock
    assert dates("2016-12-31T10:00..2017-01-02T10:00")[1] == "2017-01-01T10:00:00"
    assert dates("2016-12-31T23:59:60..2017-01-01", 1) == [
        "2016-12-31T23:59:60",
        "2017-01-01T00:00:00",
    ]


def test_rounding_adds_no_row():
    assert len(dates("2024-01-01T00:00:00.1..2024-01-01T00:00:00.4", 0.1)) == 4
    assert ranges.number_range("0.1..0.4", Field("x")).size(0.1) == 4


def test_the_unit_after_a_range_of_numbers_is_that_of_both_ends():
    def days(text):
        return ranges.number_range(text, Field("t", dimension=TIME), TIME.unit("d")).values(1.0)

    assert days("48..96h").tolist() == days("2..4d").tolist() == days("2..4").tolist() == [2, 3, 4]
    assert days("1.5").tolist() == [1.5]


@pytest.mark.parametrize("text", ["2..", "..2", "1...2", "1..2..3", "2..1"])
def test_a_malformed_range_is_refused(text):
    with pytest.raises(InputError, match="expected a range"):
        ranges.number_range(text, Field("x"))
    with pytest.raises(InputError, match="expected a range"):
        ranges.date_range(text.replace("2", "2024-03-05").replace("1", "2023-03-05"))


def test_too_much_is_refused_before_it_is_made():
    with pytest.raises(click.UsageError, match=r"31,622,400,001 rows, and the limit is 10,000,000"):
        ranges.date_range("2024-01-01..2025-01-01").instants(1e-3)
    ranges.refuse_too_many_solves(100_000)
    with pytest.raises(click.UsageError, match="100,001 solves"):
        ranges.refuse_too_many_solves(100_001)
