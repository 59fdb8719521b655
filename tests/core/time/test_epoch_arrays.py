"""Arrays of epochs, against NumPy's calendar, ERFA's time scales and single calls."""

import erfa
import numpy as np
import pytest

import legacy_tools as lt
from legacy_tools import Epoch
from legacy_tools.core.time.epochs import SCALES, stack_epochs
from legacy_tools.core.time.timescales import after, seconds_between, to_scale

AROUND_A_LEAP = ["2016-12-31T23:59:59.500000", "2016-12-31T23:59:60.500000"]
AROUND_A_LEAP += ["2017-01-01T00:00:00.500000"]


def test_text_and_julian_dates_against_numpy():
    microseconds = np.random.default_rng(1).integers(-12e15, 250e15, 3000)
    texts = microseconds.astype("datetime64[us]").astype(str)
    epochs = Epoch.from_isoformat(texts, scale="tt")
    days, rest = np.divmod(microseconds, 86400_000_000)
    assert np.array_equal(epochs.midnight_jd, days + 2440587.5)
    assert np.array_equal(np.rint(epochs.seconds * 1e6), rest)
    assert np.array_equal(epochs.isoformat(), texts)
    assert epochs[7].isoformat() == texts[7]


def test_a_year_before_zero_keeps_its_sign():
    found = Epoch.from_julian_date([0.0, 2451545.0], scale="tt").isoformat()
    assert found.tolist() == ["-4712-01-01T12:00:00.000000", "2000-01-01T12:00:00.000000"]


@pytest.mark.parametrize(
    ("text", "calendar"),
    [
        ("2013-04-25", (2013, 4, 25, 0, 0, 0)),
        ("2013-04-25 10:20", (2013, 4, 25, 10, 20, 0)),
        ("2013-04-25T10:20:30Z", (2013, 4, 25, 10, 20, 30)),
        ("2013-04-25T10:20:30.123456789012", (2013, 4, 25, 10, 20, 30.123456789012)),
        ("2013-04-25T24:00:00", (2013, 4, 26, 0, 0, 0)),
    ],
)
def test_the_forms_of_iso_text(text, calendar):
    assert Epoch.from_isoformat(text) == Epoch.from_isoformat([text])[0]
    assert Epoch.from_isoformat(text) == Epoch.from_calendar(*calendar)


def test_other_text_is_refused_and_never_misread():
    bad = ["", "2013-04-25T10", "2013/04/25", "2013-04-25T10:20:30+02:00", "2013-04-2\u0135"]
    bad += ["2013-04-25T10:20+02", "2013-04-25T10:20:30.", "2013-04-25T10:20:30." + "1" * 13]
    with pytest.raises(lt.InputError) as caught:
        Epoch.from_isoformat(["2013-04-25", *bad])
    assert caught.value.indices == list(range(1, len(bad) + 1))
    with pytest.raises(lt.InputError, match="found"):
        Epoch.from_isoformat("2013-04-25T10:20:30Z", scale="tt")


def test_each_impossible_date_has_its_own_reason():
    with pytest.raises(lt.InputError) as caught:
        Epoch.from_calendar(2013, [2, 2, 13, 1], [28, 30, 1, 1], [0, 0, 0, 25])
    assert caught.value.indices == [1, 2, 3]
    assert caught.value.reasons[0] == "there is no 30 February 2013"
    assert caught.value.reasons[1] == "the month must be from 1 to 12, not 13"
    assert caught.value.reasons[2].startswith("there is no time 25:0:0")


def test_a_modified_julian_date_keeps_its_microseconds():
    epoch = Epoch.from_julian_date(2400000.5, np.array([60310.25, 60310 + 2**-30]))
    assert epoch.seconds.tolist() == [21600, 86400 * 2**-30]


@pytest.mark.parametrize(
    ("scale", "first"), [("tai", "00:00:35.5"), ("gps", "00:00:16.5"), ("tt", "00:01:07.684")]
)
def test_a_leap_second_on_each_scale(scale, first):
    found = to_scale(Epoch.from_isoformat(AROUND_A_LEAP), scale)
    assert found.isoformat()[0].rstrip("0") == f"2017-01-01T{first}"
    np.testing.assert_allclose(np.diff(found.seconds), 1, atol=1e-9)
    assert lt.to_utc(found).isoformat().tolist() == AROUND_A_LEAP


@pytest.mark.parametrize("start", SCALES)
@pytest.mark.parametrize("end", SCALES)
def test_every_pair_of_scales_agrees_with_single_calls_and_returns(start, end):
    days = np.random.default_rng(2).uniform(0, 23000, 12)
    epochs = Epoch.from_julian_date(2437400.5, days, scale=start)
    found = to_scale(epochs, end)
    assert found.scale == end
    assert [found[row] for row in range(12)] == [to_scale(epochs[row], end) for row in range(12)]
    assert np.abs(seconds_between(to_scale(found, start), epochs)).max() < 1e-9


def test_interpolated_tdb_against_erfas_series():
    tt = Epoch.from_julian_date(2460000.5, np.arange(0.1, 30, 0.05) + 0.01, scale="tt")
    wanted = erfa.dtdb(tt.midnight_jd, tt.seconds / 86400, 0, 0, 0, 0)
    np.testing.assert_allclose(lt.to_tdb(tt).seconds - tt.seconds, wanted, rtol=0, atol=2e-11)


def test_elapsed_time_counts_a_leap_second():
    start = Epoch.from_isoformat(AROUND_A_LEAP[0])
    later = after(start, np.array([0.0, 1.0, 2.0]))
    assert later.isoformat().tolist() == AROUND_A_LEAP
    assert seconds_between(start, later).tolist() == [0, 1, 2]


def test_a_doubt_names_the_entries_that_it_concerns():
    with pytest.warns(lt.LegacyToolsWarning) as caught:
        lt.to_tt(Epoch.from_calendar([2200, 2000, 1950, 2300], 1, 1))
    doubts = {str(each.message)[:16]: each.message.indices for each in caught}
    assert doubts == {"UTC did not exis": [2], "the date is past": [0, 3]}


def test_stacking_and_selecting():
    singles = [Epoch.from_isoformat(text) for text in AROUND_A_LEAP]
    assert stack_epochs(singles)[np.array([False, True, True])][0] == singles[1]
    with pytest.raises(lt.InputError, match="several time scales"):
        stack_epochs([singles[0], lt.to_tt(singles[1])])


def test_an_empty_array_stays_empty():
    assert lt.to_tdb(Epoch.from_isoformat([])).isoformat().shape == (0,)
