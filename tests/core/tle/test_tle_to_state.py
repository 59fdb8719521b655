"""Reading and propagating TLEs, against Vallado's verification run that sgp4 ships."""

import warnings
from dataclasses import astuple
from importlib.resources import files

import numpy as np
import pytest
from pytest import approx
from sgp4.api import Satrec
from sgp4.io import fix_checksum

import legacy_tools as lt
from legacy_tools.core.time.timescales import after

LINE1 = "1 00005U 58002B   00179.78495062  .00000023  00000-0  28098-4 0  4753"
LINE2 = "2 00005  34.2682 348.7242 1859667 331.7664  19.3264 10.82419157413667"


def verification_cases():
    """Each TLE with its rows of minutes and state. Numbers from 33333 are SGP4's error cases.

    So is the second run of 20413, which begins after that satellite's perigee has met the ground.
    """
    lines = (files("sgp4") / "SGP4-VER.TLE").read_text().splitlines()
    lines = [line for line in lines if not line.startswith("#")]
    runs = []
    for row in (files("sgp4") / "tcppver.out").read_text().splitlines():
        if "xx" in row:
            runs.append([])
        else:
            runs[-1].append([float(word) for word in row.split()[:7]])
    cases = zip(lines[::2], lines[1::2], runs, strict=True)
    return [case for case in cases if int(case[0][2:7]) < 33333 and case[2][-1][0] < 1e6]


@pytest.mark.parametrize(("line1", "line2", "rows"), verification_cases())
def test_the_official_printout(line1, line2, rows):
    tle, (minutes, *wanted) = lt.parse_tle(line1, line2), np.transpose(rows)
    start = tle.epoch
    epochs = lt.Epoch.from_julian_date(start.midnight_jd, start.seconds / 86400 + minutes / 1440)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the date is more than 30 days")
        found = astuple(lt.tle_to_state(tle, epochs))
    np.testing.assert_allclose(found, wanted, rtol=0, atol=1e-5)


@pytest.mark.filterwarnings("ignore:the date is more than 30 days")
@pytest.mark.parametrize(
    ("line1", "line2", "days"),
    [
        (
            "1 90003U 24003A   24100.50000000  .09000000  00000-0  45000-1 0  1006",
            "2 90003  97.0000 120.0000 0015000 200.0000  40.0000 15.92000000    13",
            10,
        ),
        (
            "1 90003U 24003A   24100.50000000  .00000000  00000-0  90000-3 0  1000",
            "2 90003  51.0000 120.0000 0015000 200.0000  40.0000 15.80000000    10",
            600,
        ),
        (
            "1 20413U 83020D   05363.79166667  .00000000  00000-0  00000+0 0  7041",
            "2 20413  12.3514 187.4253 7864447 196.3027 356.5478  0.24690082  7978",
            1290,
        ),
    ],
)
def test_a_decayed_satellite_stays_decayed(line1, line2, days):
    line1, line2 = fix_checksum(line1), fix_checksum(line2)
    model, tle = Satrec.twoline2rv(line1, line2), lt.parse_tle(line1, line2)
    since = np.linspace(0, days, 200_000)
    codes, _, _ = model.sgp4_array(np.full_like(since, model.jdsatepoch), model.jdsatepochF + since)
    first = np.flatnonzero(codes)[0]
    risen = since[first:][codes[first:] == 0]
    lt.tle_to_state(tle, after(tle.epoch, 0.9 * since[first] * 86400))
    for day in risen[[0, len(risen) // 2, -1]]:
        with pytest.raises(lt.NoSolutionError, match="has decayed"):
            lt.tle_to_state(tle, after(tle.epoch, day * 86400))


def test_an_ephemeris_type_of_another_model_is_in_doubt():
    slow = edited(LINE2, 53, " 2.00000000")
    lt.parse_tle(edited(LINE1, 63, "2"), LINE2)  # near the Earth, type 2 is SGP4 itself
    with pytest.warns(lt.LegacyToolsWarning, match="type 2, .* without the deep-space terms"):
        lt.parse_tle(edited(LINE1, 63, "2"), slow)
    with pytest.warns(lt.LegacyToolsWarning, match="type 5, .* another model"):
        lt.parse_tle(edited(LINE1, 63, "5"), LINE2)


def test_the_fields():
    tle = lt.parse_tle(LINE1, LINE2)
    assert (tle.satnum, tle.designator, tle.bstar) == (5, "58002B", 2.8098e-5)
    assert tle.epoch.isoformat() == "2000-06-27T18:50:19.733568"
    assert np.degrees(astuple(tle)[4:8]) == approx([34.2682, 331.7664, 348.7242, 19.3264])
    wanted = (7022.46529266, -1400.08296755, 0.03995155)
    for epoch in (None, tle.epoch, lt.to_tdb(tle.epoch)):
        assert lt.tle_to_state(tle, epoch).position_km == approx(wanted, abs=1e-7)


def edited(line, column, text):
    return fix_checksum(line[: column - 1] + text + line[column - 1 + len(text) :])


@pytest.mark.parametrize(("digits", "year"), [("56", 2056), ("57", 1957)])
def test_the_century(digits, year):
    assert lt.parse_tle(edited(LINE1, 19, digits), LINE2).epoch.calendar().year == year


def test_an_alpha5_number_and_a_negative_drag_term():
    tle = lt.parse_tle(edited(edited(LINE1, 3, "J0001"), 54, "-11606+1"), edited(LINE2, 3, "J0001"))
    assert (tle.satnum, tle.bstar) == (180001, -1.1606)


@pytest.mark.parametrize(
    ("line1", "line2", "cause"),
    [
        (LINE2, LINE1, 'begins with "1 "'),
        (LINE1, LINE2.replace("34.2", "35.2"), "line 2 .* checksum 7, but its digits give 8"),
        (" ".join(LINE1.split()), LINE2, "line 1 of the TLE has 63 columns"),
        (LINE1, LINE2.replace("  34", " 34"), "68 columns"),
        (LINE1, LINE2.replace("  34.2682", " 34.2682 ").replace("  19", " 19") + "0", "columns"),
        (LINE1, edited(LINE2, 3, "00006"), "satellite 5, and line 2 of 6"),
        (LINE1, edited(LINE2, 9, "184"), "inclination .* 0 to 180"),
        (LINE1, edited(LINE2, 27, ".185966"), "eccentricity"),
        (LINE1, edited(LINE2, 53, " 0.00000000"), "mean motion is 0"),
        (edited(LINE1, 21, "379"), LINE2, "no such day"),
        (edited(LINE1, 54, " 2.809-4"), LINE2, r"B\*"),
        (edited(LINE1, 63, "4"), LINE2, "SGP4-XP"),
    ],
)
def test_damage_is_refused_for_its_cause(line1, line2, cause):
    with pytest.raises(lt.InputError, match=cause):
        lt.parse_tle(line1, line2)


def test_a_line_without_its_checksum_is_in_doubt():
    with pytest.warns(lt.LegacyToolsWarning, match="line 2 of the TLE has no checksum"):
        assert lt.parse_tle(LINE1, LINE2[:68]).mean_motion_rev_day == 10.82419157


def test_a_far_date_is_in_doubt():
    epochs = lt.Epoch.from_calendar(2000, [5, 6, 7, 8], 20)
    with pytest.warns(lt.LegacyToolsWarning, match="more than 30 days") as caught:
        lt.tle_to_state(lt.parse_tle(LINE1, LINE2), epochs)
    assert caught[0].message.indices == [0, 3]


def test_dates_after_decay_are_refused():
    """Vallado's case 28872 is lost between 50 and 55 minutes from its epoch."""
    tle = next(lt.parse_tle(*case[:2]) for case in verification_cases() if "28872" in case[0])
    epochs = lt.Epoch.from_julian_date(tle.epoch.julian_date, np.array([50, 55]) / 1440)
    with pytest.raises(lt.NoSolutionError, match="has decayed") as caught:
        lt.tle_to_state(tle, epochs)
    assert caught.value.indices == [1]
