"""The files and options of `csystems-batch`."""

import math

import pytest
from csystems_support import csystems, record
from pytest import approx
from support import csv_rows, edited, json_lines


def test_each_kind_is_recognised():
    names = ["geodata1.dat", "ecidata3.dat", "oedata1.dat", "fpcdata1.dat", "meedata1.dat"]
    done = csystems("--format", "csv", *names)
    rows = csv_rows(done.stdout)
    wanted = ["geodetic-eci", "eci-elements", "elements-eci", "fpc-eci", "mee-elements"]
    assert [row["calculation"] for row in rows] == wanted
    assert float(rows[1]["c3_km2_s2"]) == approx(9.280001604946, abs=1e-12)
    assert rows[1]["period_s"] == ""
    assert done.stderr.count("--model iau") == 1


def test_six_bare_numbers_need_a_calculation():
    text = "8000\n0.015\n28.5\n270\n100\n45\n"
    assert "--calc" in csystems("-", stdin=text, status=1).stderr
    assert record("--calc", "c4", "-", stdin=text)["rx_km"] == approx(3871.56734351188)


def test_a_file_of_the_wrong_kind_is_refused():
    refusal = csystems("--calc", "mee-elements", "oedata1.dat", status=1).stderr
    assert "this is a classical elements file" in refusal
    assert "has no date" in csystems("--calc", "gast", "oedata1.dat", status=1).stderr


def test_the_note_on_sidereal_time_gives_its_error_and_a_named_model_silences_it():
    assert "off by -1.02 arcsec" in csystems("ecidata3.dat").stderr
    assert csystems("oedata1.dat").stderr == ""
    for options in (("--model", "legacy"), ("--model", "iau"), ("--dut1", "0")):
        assert csystems(*options, "ecidata3.dat").stderr == ""


def test_model_and_dut1():
    iau = record("--calc", "t3", "--model", "iau", "--at", "2456419.875")["gast_deg"]
    later = record("--calc", "t3", "--dut1", "0.5", "--at", "2013-05-07T11:00+02:00")["gast_deg"]
    assert iau == approx(0.3712529190, abs=1e-10)
    assert later - iau == approx(0.5 * 1.00273781191135448 / 240, abs=1e-12)


def test_one_place_in_two_frames_is_one_place_on_earth():
    def fixed(frame, *position):
        changes = dict(zip(("x_position", "y_position", "z_position"), position, strict=True))
        text = edited("csystems/ecidata1.dat", date="2012-02-04", time="7:55:00", **changes)
        found = record("--calc", "eci-ecf", "--frame", frame, "-", stdin=text)
        return [found[f"ecf_r{axis}_km"] for axis in "xyz"]

    teme = fixed("teme", -2395.041738, 4440.751293, 4492.384528)
    assert math.dist(teme, fixed("j2000", -2377.589, 4447.139, 4495.335)) < 0.005


def test_at_is_repeatable_and_a_file_gives_its_date():
    moments = ["--at", "2016-12-31T23:59:60.5", "--at", "never", "ecidata1.dat"]
    done = csystems("--calc", "utc-tt", "--format", "json", *moments, status=1)
    wanted = ["2017-01-01T00:01:08.684000", "2013-04-25T10:21:37.184000"]
    assert [each["tt"] for each in json_lines(done.stdout)] == wanted
    assert done.stderr.startswith("never: expected a date")


def test_the_forms_of_iso_8601():
    forms = [
        "20130507T090000Z",
        "2013-127T09:00",
        "2013127T1100+02",
        "2013-05-07T09",
        "2456419.875",
    ]
    done = csystems("--calc", "t1", "--format", "json", *(f"--at={form}" for form in forms))
    assert [each["utc_jd"] for each in json_lines(done.stdout)] == [2456419.875] * 5
    assert "no day 366" in csystems("--calc", "t1", "--at", "2013-366", status=1).stderr


def test_constants_are_read_as_data(tmp_path):
    path = tmp_path / "om_constants.m"
    path.write_text("global mu\ndtr = pi / 180;\nmu = 4.0e5; % mu = 1\nflat = 1.0 / 298.257;\n")
    found = record("--constants", path, "oedata1.dat")
    assert found["period_s"] == approx(math.tau * math.sqrt(8000**3 / 4e5))
    path.write_text("\nmu = system('date');\n")
    assert "om_constants.m:2: mu:" in csystems("--constants", path, "oedata1.dat", status=2).stderr


def test_a_leap_second_file_is_used_and_warns_when_out_of_date(tmp_path):
    path = tmp_path / "tai-utc.dat"
    path.write_text(" 2454832.5,  34.0\r\n 2456109.5,  35.0\r\n")
    options = ["--calc", "t4", "--leap-seconds", path, "--at"]
    assert csystems(*options, "2013-01-01").stderr == ""
    late = csystems(*options, "2020-01-01")
    assert "00:01:07.184" in late.stdout
    assert "lacks a leap second" in late.stderr


def test_an_element_file_may_hold_a_hyperbola():
    text = edited("csystems/oedata1.dat", semimajor_axis=-14000, eccentricity=1.5, true_anomaly=0)
    found = record("-", stdin=text)
    assert math.hypot(found["rx_km"], found["ry_km"], found["rz_km"]) == approx(7000)
    refusal = csystems("-", stdin=edited("csystems/oedata1.dat", eccentricity=1.5), status=1)
    assert refusal.stderr.startswith("-:11: eccentricity: ")


def test_an_equatorial_orbits_node_lies_west_by_the_sidereal_time():
    found = record("-", stdin=edited("csystems/ecidata1.dat", z_position=0, z_velocity=0))
    assert (found["raan_deg"], found["lan_deg"]) == approx((0, 360 - 8.7234031745))


def test_tle_options():
    options = ["--satnum", "101234", "--designator", "98067A", "--bstar", "10000-3"]
    line = record("--calc", "tle", *options, "rv2tle1.dat")["tle_line1"]
    assert (line[:17], line[53:61]) == ("1 A1234U 98067A  ", " 10000-3")
    assert "hyperbola" in csystems("--calc", "tle", "ecidata3.dat", status=1).stderr


@pytest.mark.parametrize(
    "options",
    [("--calc", "c11"), ("--at", "2013-01-01"), ("--model", "legacy", "--dut1", "0.1")],
)
def test_wrong_usage(options):
    assert csystems(*options, "ecidata1.dat", status=2).stdout == ""


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--calc c2 --at 2013-01-01", "--at needs"),
        ("--calc c2 --to-frame j2000", "--to-frame needs"),
        ("--calc eci-eci", "eci-eci needs --to-frame"),
        ("--calc ecf-eci --frame tod --to-frame j2000", "give one"),
        ("--calc tle-eci --frame j2000", "give --to-frame j2000"),
        ("--calc tle-eci --at never", "--at: expected a date"),
        ("--eop --model legacy", "--eop implies --model iau"),
        ("--eop --dut1 0.1", "not both"),
        ("--eop-file missing", "missing: cannot read"),
    ],
)
def test_an_option_that_cannot_be_applied_is_refused(options, cause):
    assert cause in csystems(*options.split(), "ecidata1.dat", status=2).stderr


def test_an_option_without_effect_gets_a_note():
    assert "--dut1 and --satnum had no effect" in (
        csystems("--dut1", "0.1", "--satnum", "5", "oedata1.dat").stderr
    )
    assert csystems("--dut1", "0.1", "oedata1.dat", "ecidata1.dat", "oedata1.dat").stderr == ""


@pytest.mark.parametrize(
    "text",
    [
        "#  File expires on 28 June 2021\n#  MJD  Date  TAI-UTC\n 57754.0  1  1 2017  37\n",
        "#@\t3833827200\n3692217600\t37\t# 1 Jan 2017\n",
    ],
    ids=["IERS", "IETF"],
)
def test_a_published_leap_second_file_warns_past_its_expiry(text, tmp_path):
    path = tmp_path / "leaps"
    path.write_text(text)
    options = ["--calc", "utc-tt", "--leap-seconds", path, "--at"]
    found = record(*options, "2020-01-01")
    assert (found["tt"], found["warnings"]) == ("2020-01-01T00:01:09.184000", None)
    assert "expiry, 28 June 2021" in record(*options, "2022-01-01")["warnings"]


def test_a_new_leap_second_holds_for_the_rows_of_a_table(tmp_path):
    path = tmp_path / "Leap_Second.dat"
    path.write_text(" 57754.0  1  1 2017  37\n 60676.0  1  1 2025  38\n")
    options = ["--leap-seconds", path, "-"]
    found = record("--calc", "utc-tt", *options, stdin="id,utc\na,2024-12-31T23:59:60.5\n")
    assert found["tt"] == "2025-01-01T00:01:09.684000"
    found = record("--calc", "t1", *options, stdin="id,tai\na,2025-06-01T00:00:38\n")
    assert found["utc"] == "2025-06-01T00:00:00.000000"


def test_the_earth_turns_evenly_through_a_leap_second_and_not_outside_the_table():
    times = [
        "2016-12-31T23:59:59.5",
        "2016-12-31T23:59:60.5",
        "2017-01-01T00:00:00.5",
        "1970-01-01",
    ]
    table = "utc\n" + "\n".join(times)
    done = csystems("--calc", "gast", "--eop", "-", stdin=table, status=1)
    *inside, outside = csv_rows(done.stdout)
    before, during, after = (float(row["gast_deg"]) for row in inside)
    assert [during - before, after - during] == approx([360 / 86164.0989] * 2, abs=1e-9)
    assert (outside["gast_deg"], bool(outside["error"])) == ("", True)


def test_a_high_orbit_gets_its_tle():
    """The sgp4 package gives the state back from these elements to 3e-7 km."""
    found = record("--calc", "tle", "ecidata2.dat")
    assert found["tle_line2"].split()[2:5:2] == ["40.3684", "9619225"]
    assert found["tle_mean_motion_rev_day"] == approx(0.08246555, abs=1e-8)


def test_absurd_values_of_each_kind_get_a_warning():
    for name, change in (
        ("ecidata1", {"x_position": 7e6}),
        ("oedata1", {"semimajor_axis": 8e6}),
        ("meedata1", {"semiparameter": 8e6}),
        ("fpcdata1", {"velocity_magnitude": 7500}),
        ("geodata1", {"altitude": 3.6e7}),
    ):
        assert "absurd" in record("-", stdin=edited(f"csystems/{name}.dat", **change))["warnings"]
    altitude = edited("csystems/oedata1.dat", semimajor_axis=400)
    assert "deep inside the Earth" in record("-", stdin=altitude)["warnings"]
