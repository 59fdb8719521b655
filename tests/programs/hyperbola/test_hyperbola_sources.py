"""What `hyperbola` does with a source's frame, centre and GM, and with doubts about its rows."""

import math

import erfa
import numpy as np
import pytest
from pytest import approx
from support import csv_rows
from table_support import (
    HEADER,
    METRES,
    ROW,
    STATE,
    STATE_KEYS,
    assert_documented,
    hyperbola,
    invoke,
    saved,
)

from legacy_tools.formats.centers import center_named

GMAT_KEYS = ("X", "Y", "Z", "VX", "VY", "VZ")


def row_of(*vectors):
    return ",".join(map(repr, np.concatenate(vectors).tolist()))


def gmat_report(system, row=ROW, time="01 Jan 2030 00:00:00.000"):
    titles = ",".join(f"Sat.{system}.{key}" for key in GMAT_KEYS)
    return f"Sat.UTCGregorian,{titles}\n{time},{row}\n".replace(",", "     ")


def opm(center="EARTH", frame="EME2000", more=""):
    keywords = ("X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT")
    return (
        f"CCSDS_OPM_VERS = 2.0\nOBJECT_NAME = PROBE\nCENTER_NAME = {center}\nREF_FRAME = {frame}\n"
        "TIME_SYSTEM = TAI\nEPOCH = 2020-01-01T00:00:37\n"
        + "".join(f"{key} = {value}\n" for key, value in zip(keywords, STATE, strict=True))
        + more
    )


def test_a_source_describes_its_rows_after_the_old_keys(tmp_path):
    (row,), stderr = hyperbola(tmp_path, opm())
    assert_documented(row)
    assert list(row.items())[-6:] == [
        ("error", None),
        ("utc", "2020-01-01T00:00:00.000000"),
        ("frame", "EME2000"),
        ("center", "EARTH"),
        ("object", "PROBE"),
        ("warnings", None),
    ]
    assert not stderr


def test_a_plain_table_gets_no_such_keys_and_keeps_its_own(tmp_path):
    (row,), stderr = hyperbola(tmp_path, f"utc,frame,warnings,error,{HEADER}\nsoon,12,a,b,{ROW}")
    assert list(row)[:5] == ["file", "utc", "frame", "warnings", "input_error"]
    assert list(row)[-2:] == ["error", "output_warnings"]
    assert not stderr


def test_the_time_moves_with_the_state(tmp_path):
    (row,), _ = hyperbola(tmp_path, opm(), "--after", "90 min")
    assert row["utc"] == "2020-01-01T01:30:00.000000"


def ecliptic_row():
    obliquity = math.radians(84381.448 / 3600)
    cos, sin = math.cos(obliquity), math.sin(obliquity)
    turn = np.array([[1, 0, 0], [0, cos, sin], [0, -sin, cos]])
    return row_of(turn @ STATE[:3], turn @ STATE[3:])


@pytest.mark.parametrize(
    "content",
    [
        gmat_report("EarthMJ2000Ec", ecliptic_row()),
        gmat_report("EarthMJ2000Ec", ecliptic_row()).lower(),
        f"# frame: ECLIPJ2000\n{HEADER}\n{ecliptic_row()}",
        f"Frame,ECLIPJ2000,,,,\n{HEADER}\n{ecliptic_row()}",
        f"# frame: J2000 (ecliptic)\n{HEADER}\n{ecliptic_row()}",
        f"# frame: ICRF, ecliptic\n{HEADER}\n{ecliptic_row()}",
        f"# frame: Mean ecliptic and equinox of J2000\n{HEADER}\n{ecliptic_row()}",
        f"Ecliptic states\n# frame = ECI ecliptic\n{HEADER}\n{ecliptic_row()}",
        f"# Reference frame: Mean Ecliptic and Equinox of J2000.0\n{HEADER}\n{ecliptic_row()}",
        f"{HEADER},ref_frame\n{ecliptic_row()},ECLIPJ2000",
        ",".join(f"{name} (ecliptic)" for name in HEADER.split(",")) + f"\n{ecliptic_row()}",
    ],
)
def test_ecliptic_states_are_turned_to_the_equator(tmp_path, content):
    (row,), stderr = hyperbola(tmp_path, content)
    assert_documented(row)
    assert row["frame"] == "J2000"
    assert "to the J2000 equator" in stderr
    assert row["warnings"] is None


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        (f"States in the ecliptic frame\n{HEADER}\n{ROW}", '"# frame: ecliptic" would'),
        (f"Earth to Mars, inertial, ecliptic\n{HEADER}\n{ROW}", '"# frame: ecliptic" would'),
        (f"# Mars, mu = 42828.3\n{HEADER}\n{ROW}", '"# mu = 42828.3" would'),
        (f"# Mars-centered inertial\n{HEADER}\n{ROW}", '"# center: Mars" would'),
        (f"# mu = 62.6\n{HEADER}\n{ROW}", "the GM in a title or comment is not applied"),
        (f"{HEADER}\n{ROW}\n# frame: ECLIPJ2000", "line 3 is under the rows"),
        (f"{HEADER}\n{ROW}\n# center: Mars", "line 3 is under the rows"),
        (f"# frame: Ours\n{HEADER}\n{ROW}", 'the frame "Ours" is not known'),
        (f"# center: Arrokoth\n{HEADER}\n{ROW}", 'the centre "Arrokoth" is not known'),
        (f"{HEADER},center\n{ROW},Arrokoth", 'the centre "Arrokoth" is not known'),
        (gmat_report("EarthMJ2000Eq", time="never"), "the time of a row cannot be read"),
        (f"Turned from ECEF\n{HEADER},frame\n{ROW},ECI", None),
    ],
)
def test_what_is_not_applied_gets_a_warning(tmp_path, content, doubt):
    (row,), _ = hyperbola(tmp_path, content)
    assert_documented(row)
    assert doubt in row["warnings"] if doubt else row["warnings"] is None


def test_a_given_mu_ends_the_doubts_about_the_centre(tmp_path):
    (row,), _ = hyperbola(tmp_path, f"Mars-centred, mu = 62.6\n{HEADER}\n{ROW}", "--mu", "42828")
    assert row["warnings"] is None


def test_an_unknown_time_scale_is_named_though_the_result_does_not_need_it(tmp_path):
    (row,), stderr = hyperbola(tmp_path, opm().replace("TAI", "TCB"), "--strict")
    assert_documented(row)
    assert 'note: utc is left empty: the time scale "TCB"' in stderr


def test_our_own_output_is_not_turned_twice(tmp_path):
    (row,), _ = hyperbola(tmp_path, f"{HEADER},frame\n{ecliptic_row()},ECLIPJ2000")
    assert (row["frame"], row["output_frame"]) == ("ECLIPJ2000", "J2000")
    again = ",".join(row) + "\n" + ",".join(str(value or "") for value in row.values())
    assert_documented(hyperbola(tmp_path, again)[0][0])


def test_earth_fixed_states_are_turned_at_their_time(tmp_path):
    turn = erfa.c2t06a(2462502.5, 69.184 / 86400, 2462502.5, 0, 0, 0)
    position = turn @ STATE[:3]
    fixed = row_of(position, turn @ STATE[3:] - np.cross([0, 0, 7.292115e-5], position))
    (row,), _ = hyperbola(tmp_path, gmat_report("EarthFixed", fixed))
    assert [row[key] for key in STATE_KEYS] == approx(STATE, rel=1e-6)
    (row,), _ = hyperbola(tmp_path, gmat_report("EarthFixed", fixed, "never"), status=1)
    assert "the time of this row is needed" in row["error"]
    (row,), _ = hyperbola(tmp_path, f"# frame: ITRF\n{HEADER}\n{fixed}", status=1)
    assert "no column of times" in row["error"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (opm(frame="RTN"), 'the frame "RTN" is not known'),
        (opm(center="MARS", frame="ITRF"), "turns with the Earth"),
        (opm(center="CERES"), '"CERES" is not known: give --mu'),
        (gmat_report("MarsFixed"), 'the frame "MarsFixed" is not known'),
        (gmat_report("MyAxes"), 'the frame "MyAxes" is not known'),
        (f"{HEADER},frame\n{ROW},LVLH", 'the frame "LVLH" is not known'),
        (f"{HEADER},center\n{ROW},Mars\n{ROW},Ceres", '"Ceres" is not known: give --mu'),
    ],
)
def test_what_is_not_known_is_refused_by_name(tmp_path, content, cause):
    row = hyperbola(tmp_path, content, status=1)[0][-1]
    assert cause in row["error"]
    assert (row["rx_km"], row["c3_km2_s2"]) == (STATE[0], None)


@pytest.mark.parametrize("content", [opm(frame="TOD"), f"# frame: B1950\n{HEADER}\n{ROW}"])
def test_another_inertial_frame_is_kept_with_a_note(tmp_path, content):
    (row,), stderr = hyperbola(tmp_path, content)
    assert_documented(row)
    assert f"note: the states are in {row['frame']}" in stderr


@pytest.mark.parametrize(
    ("content", "options", "mu"),
    [
        (opm("MARS", more="GM = 42828.3"), ("--mu", "42000"), 42000),
        (opm("MARS", more="GM = 42828.3"), (), 42828.3),
        (opm("MARS"), (), 42828.37),
        (opm("MARS BARYCENTER"), (), 42828.37),
        (opm("CERES"), ("--mu", "62.6"), 62.6),
        (gmat_report("LunaMJ2000Eq"), (), 4902.80),
        (f"# center: Venus\n{HEADER}\n{ROW}", (), 324858.59),
        (f"# mu = 42828.3\n{HEADER}\n{ROW}", (), 42828.3),
        (f"# mu: 42828.3 (Mars)\n{HEADER}\n{ROW}", (), 42828.3),
        (f"# gravitational parameter [km^3/s^2] = 62.6\n{HEADER}\n{ROW}", (), 62.6),
        (f"{HEADER},center\n{ROW},499", (), 42828.37),
        (f"Center,Mars\n{HEADER}\n{ROW}".replace(",", "\t"), (), 42828.37),
        (f"GM (km^3/s^2),62.6\n{HEADER}\n{ROW}", (), 62.6),
        (f"# GM: 62.6e9 m^3/s^2\n{HEADER}\n{ROW}", (), 62.6),
        (f"Central body: Earth-centred, mu = 0.5, sigma = 2\n{HEADER}\n{ROW}", (), 398600.4415),
        (f"{HEADER},GM (m^3/s^2)\n{ROW},4.28283e13", (), 42828.3),
        (f"{HEADER},mu\n{ROW},42828.3", ("--mu", "4e5"), 4e5),
        (f"{HEADER},mu\n{ROW},\n{ROW},", (), 398600.4415),
    ],
)
def test_mu_is_the_option_else_the_source_s_else_the_centre_s(tmp_path, content, options, mu):
    row = hyperbola(tmp_path, content, *options)[0][-1]
    assert row["mu_km3_s2"] == approx(mu, rel=2e-7)
    c3 = math.hypot(*STATE[3:]) ** 2 - 2 * mu / math.hypot(*STATE[:3])
    assert row["c3_km2_s2"] == approx(c3, rel=1e-7)


# The Sun's mass over each system's is the IAU's of 2009. The moons' share is from their GMs.
@pytest.mark.parametrize(
    ("planet", "mass_ratio", "share_of_moons"),
    [
        ("Mercury", 6023600, 0),
        ("Venus", 408523.719, 0),
        ("Earth", 328900.56, 0.01215058),
        ("Mars", 3098703.59, 0),
        ("Jupiter", 1047.348644, 2.07e-4),
        ("Saturn", 3497.9018, 2.47e-4),
        ("Uranus", 22902.98, 1.04e-4),
        ("Neptune", 19412.26, 2.09e-4),
    ],
)
def test_the_gm_of_each_planet_and_barycentre(planet, mass_ratio, share_of_moons):
    system = center_named("Sun").mu_km3_s2 / mass_ratio
    assert center_named(f"{planet} Barycenter").mu_km3_s2 == approx(system, rel=1e-5)
    assert center_named(planet).mu_km3_s2 == approx(system * (1 - share_of_moons), rel=1e-5)


def test_a_mu_in_metres_gets_a_warning(tmp_path):
    (row,), _ = hyperbola(tmp_path, ROW, "--mu", "3.986004415e14", status=1)
    assert "that of the Earth in m^3/s^2" in row["warnings"]


def test_reports_are_of_the_turned_state_and_leave_out_failed_rows(tmp_path):
    path = saved(tmp_path, f"# frame: ecliptic\n{ecliptic_row()}\n{METRES}\n1,2")
    done = invoke("--format", "report", "--strict", path)
    assert (done.exit_code, done.stdout.count("==>")) == (1, 1)
    assert "41.395036143508" in done.stdout
    assert "t:4: expected 6 cells" in done.stderr


def test_a_column_named_mu_that_fits_no_planet_gets_a_warning(tmp_path):
    assert "--mu overrides" in hyperbola(tmp_path, f"{HEADER},mu\n{ROW},0.012")[0][0]["warnings"]


def test_absurd_rows_are_marked_and_told_once(tmp_path):
    rows, stderr = hyperbola(tmp_path, f"{ROW}\n{METRES}\n{METRES}\n7000,0,0,0,12000,0")
    assert [bool(row["warnings"]) for row in rows] == [False, True, True, True]
    assert stderr.count("warning") == 1
    assert "t:2: warning: the distance" in stderr
    assert "metres" in stderr


def test_a_row_that_fails_for_its_unit_is_told_the_likely_one(tmp_path):
    (row,), _ = hyperbola(tmp_path, "1.1,0,0,0,0.9,0", status=1)
    assert "Earth radii" in row["warnings"]


def test_strict_fails_the_rows_that_have_a_warning(tmp_path):
    (good, bad), _ = hyperbola(tmp_path, f"{ROW}\n{METRES}", "--strict", status=1)
    assert_documented(good)
    assert "--strict" in bad["error"]
    assert (bad["c3_km2_s2"], "metres" in bad["warnings"]) == (None, True)
    foreign = f"{HEADER},id\n{ROW},ПЛЮЩ".encode("cp1251")
    (row,), _ = hyperbola(tmp_path, foreign, "--strict", status=1)
    assert (row["c3_km2_s2"], "UTF-8" in row["warnings"]) == (None, True)


def test_standard_input_is_read_past_the_megabyte_that_recognition_takes():
    content = f"{HEADER},id\n" + "".join(f"{ROW},{n:0>500}\n" for n in range(2500))
    done = invoke("-", stdin=content)
    assert [int(row["id"]) for row in csv_rows(done.stdout)] == list(range(2500))


def test_only_the_first_failed_rows_go_to_standard_error(tmp_path):
    rows, stderr = hyperbola(tmp_path, "7000,0,0,0,7,0\n" * 30 + ROW, status=1)
    assert_documented(rows[30])
    assert len(stderr.splitlines()) == 11
    assert "30 of 31 rows failed" in stderr


def test_the_columns_of_an_stk_report_name_their_centre(tmp_path):
    titles = [f"{key}(Mars(J2000)) ({'km/sec' if 'V' in key else 'km'})" for key in GMAT_KEYS]
    (row,), _ = hyperbola(tmp_path, f"{'    '.join(titles)}\n4000  0  0  0  4  3")
    assert (row["c3_km2_s2"], row["center"]) == (approx(25 - 2 * 42828.37 / 4000, rel=1e-6), "Mars")


def test_rows_in_several_frames_and_centres_keep_their_order(tmp_path):
    cells = [f"J2000,Earth,{ROW}", f"ECLIPJ2000,Earth,{ecliptic_row()}", f"RTN,Earth,{ROW}"]
    cells += [f"ICRF,Moon,{ROW}"]
    rows, _ = hyperbola(tmp_path, "\n".join([f"frame,center,{HEADER}", *cells * 3]), status=1)
    assert [row["output_frame"] for row in rows] == ["J2000", "J2000", "RTN", "ICRF"] * 3
    assert [bool(row["error"]) for row in rows] == [False, False, True, False] * 3
    assert rows[-1]["mu_km3_s2"] == approx(4902.8)
    for row in rows[0::4] + rows[1::4]:
        assert_documented(row)


def test_our_own_json_lines_are_a_table(tmp_path):
    first = invoke("--format", "json", saved(tmp_path, opm(), "a.opm")).stdout
    (row,), _ = hyperbola(tmp_path, first, "--strict")
    assert_documented(row)
    assert (row["object"], row["output_frame"]) == ("PROBE", "EME2000")
