"""The ephemeris file of STK."""

import pytest
from ephemeris_files import FIRST, SECOND, STK, changed, read_text
from pytest import approx

BOTH = approx(FIRST + SECOND, rel=1e-15)


def with_keyword(line, text=STK):
    return changed(text, "InterpolationMethod", f"{line}\nInterpolationMethod")


def test_the_defaults_are_metres_and_seconds_that_count_a_leap_second(tmp_path):
    found = read_text(tmp_path, STK)
    assert found.states == BOTH
    assert [row.line for row in found.rows] == [14, 16]
    assert found.rows[1][2:5] == ("2017-01-01T00:04:59.000000", "j2000", "Earth")


@pytest.mark.parametrize(
    "text",
    [
        STK.upper(),
        changed(STK, "31 Dec 2016 23:55:00.000000", '"31 Dec 2016 23:55:00.000 UTCG"'),
        changed(STK, " 4800", " 4800  # before the burn"),
        changed(STK, "PosVel", "PosVelAcc", " 4800", " 4800 1 2 3", " 3750", " 3750 1 2 3"),
        changed(STK, "END Eph", "CovarianceTimePos\n0.0 1 2 3 4 5 6\nEND Eph"),
        changed(STK, "NumberOfEphemerisPoints 2\n", "", "CentralBody Earth\n", ""),
    ],
    ids=range(6),
)
def test_other_forms_read_the_same(tmp_path, text):
    found = read_text(tmp_path, text)
    assert found.states == BOTH
    assert found.rows[0][2:4] == ("2016-12-31T23:55:00.000000", "j2000")


@pytest.mark.parametrize(
    ("line", "metres"),
    [
        ("DistanceUnit Kilometers", 1000),
        ("DistanceUnits km", 1000),
        ("DistanceUnit Feet", 0.3048),
        ("DistanceUnit KiloFeet", 304.8),
        ("DistanceUnit NauticalMiles", 1852),
    ],
)
def test_distance_units(tmp_path, line, metres):
    state = read_text(tmp_path, with_keyword(line)).rows[0].state
    assert state == approx([value * metres for value in FIRST], rel=1e-15)


@pytest.mark.parametrize(
    ("time_format", "time"),
    [
        ("EpMin", "14405"),  # one of its seconds is the leap second
        ("EpHr", "240.08333333333333"),
        ("EpDay", "10.003472222222222"),
        ("UTCG", "10 Jan 2017 23:59:59.000"),
        ("TAIG", "11 Jan 2017 00:00:36.000"),
        ("GPSG", "11 Jan 2017 00:00:17.000"),
        ("TDTG", "11 Jan 2017 00:01:08.184"),
        ("ISO-YMD", "2017-01-10T23:59:59.000"),
        ("ISO-YD", "2017-010T23:59:59.000"),
        ("JDate", "2457764.499988425926"),
        ("ModJDate", "57763.999988425926"),
        ("JED", "2457764.500789166667"),
    ],
)
def test_time_formats(tmp_path, time_format, time):
    text = changed(with_keyword(f"TimeFormat {time_format}"), "0.0 7000000", f"{time} 7000000")
    row = read_text(tmp_path, text).rows[0]
    assert (row.utc, row.state) == ("2017-01-10T23:59:59.000000", approx(FIRST))


@pytest.mark.parametrize(
    ("time_format", "time"), [("TDBG", "1 Apr 2017 00:01:09.184"), ("JDTDB", "2457844.50080074074")]
)
def test_tdb_is_1_7_ms_ahead_of_tt_in_april(tmp_path, time_format, time):
    text = changed(with_keyword(f"TimeFormat {time_format}"), "0.0 7000000", f"{time} 7000000")
    assert read_text(tmp_path, text).rows[0].utc[:24] == "2017-03-31T23:59:59.9983"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (changed(STK, "ScenarioEpoch", "#"), "no ScenarioEpoch"),
        (changed(with_keyword("TimeFormat UTCJ"), "0.0 7", "366/16 23:55:00 7"), '"UTCJ"'),
        (with_keyword("TimeScale TCB"), '"TCB"'),
    ],
    ids=range(3),
)
def test_states_that_cannot_be_dated_say_why(tmp_path, text, cause):
    found = read_text(tmp_path, text)
    assert found.states == BOTH
    assert cause in found.why_no_epoch


@pytest.mark.parametrize(
    ("changes", "axes"),
    [
        (("J2000", "ICRF"), "j2000"),
        (("J2000", "Inertial"), "j2000"),
        (("J2000", "TrueOfDate"), "tod"),
        (("J2000", "MeanOfDate"), "mod"),
        (("J2000", "TEMEOfDate"), "teme"),
        (("J2000", "Fixed"), "fixed"),
        (("CoordinateSystem J2000", ""), "fixed"),
        (("CoordinateSystem J2000", "", "EphemerisTime", "EphemerisEciTime"), "j2000"),
        (("CoordinateSystem J2000", "", "EphemerisTime", "EphemerisEcfTime"), "fixed"),
        (("J2000", "TrueOfEpoch"), None),
        (("J2000", "Custom J2000 Satellite/Probe"), None),
        (("Earth", "Mars"), "j2000"),
        (("Earth", "Mars", "J2000", "Inertial"), None),
        (("Earth", "Moon", "J2000", "TrueOfDate"), None),
        (("Earth", "Moon", "J2000", "Fixed"), None),
    ],
)
def test_frames(tmp_path, changes, axes):
    assert read_text(tmp_path, changed(STK, *changes)).rows[0].axes == axes


def test_teme_with_an_epoch_of_its_own_gets_a_warning(tmp_path):
    text = changed(STK, "J2000", "TEME\nCoordinateSystemEpoch 1 Jan 2010 00:00:00")
    assert "CoordinateSystemEpoch" in read_text(tmp_path, text).rows[0].warnings


@pytest.mark.parametrize("new", [" 15 00", "", " 15OO"])
def test_a_damaged_state_fails_alone(tmp_path, new):
    first, second = read_text(tmp_path, changed(STK, " 1500", new)).rows
    assert first.error
    assert (second.state, second.error) == (approx(SECOND), "")


def test_a_file_that_is_cut_short_says_so(tmp_path):
    found = read_text(tmp_path, STK[: STK.index("50\nEND")])
    assert [bool(row.error) for row in found.rows] == [False, True]
    found = read_text(tmp_path, STK[: STK.index("600.0 6686")])
    assert "no END Ephemeris" in found.warnings
    assert "NumberOfEphemerisPoints is 2, and the file has 1" in found.warnings


REFUSED = {
    ":13: this is an STK ephemeris with no velocities": changed(STK, "PosVel", "Pos"),
    "(EphemerisLLATimePosVel)": changed(STK, "EphemerisTime", "EphemerisLLATime"),
    "an STK attitude file": changed(STK, "BEGIN Ephemeris", "BEGIN Attitude"),
    'DistanceUnit "Cubits"': with_keyword("DistanceUnit Cubits"),
    "CentralBody is given twice": with_keyword("CentralBody Moon"),
    "holds no state": STK[: STK.index("EphemerisTime")],
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_the_cause(tmp_path, cause):
    found = read_text(tmp_path, REFUSED[cause])
    assert cause in found.refusal
    assert not found.rows


def test_a_time_may_be_padded_with_blanks(tmp_path):
    found = read_text(tmp_path, changed(STK, "23:55:00.000000", " 3: 5: 7.25"))
    assert found.rows[0].utc == "2016-12-31T03:05:07.250000"


def test_a_layout_with_further_columns_is_refused_by_name(tmp_path):
    found = read_text(tmp_path, changed(STK, "PosVel", "PosVelMassControl"))
    assert "a layout that we do not read (EphemerisTimePosVelMassControl)" in found.refusal
