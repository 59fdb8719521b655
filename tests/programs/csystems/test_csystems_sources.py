"""What a source states of its frame, centre and time, and two-line elements as a source."""

import math

import erfa
import numpy as np
import pytest
from csystems_support import (
    ECF_KEYS,
    STATE_KEYS,
    csystems,
    numbers,
    record,
    records,
    rows,
    table_text,
)
from pytest import approx
from sgp4.api import Satrec

# One state in three frames, from Vallado and others, AIAA 2006-6753, and AAS 06-134
UTC = "2004-04-06T07:51:28.386009"
GCRF = [5102.5089579, 6123.0114038, 6378.1369252, -4.743220156, 0.790536497, 5.533755728]
ITRF = [-1033.4793830, 7901.2952754, 6380.3565958, -3.225636520, -2.872451450, 5.531924446]
TEME = [5094.18016210, 6127.64465950, 6380.34453270, -4.746131487, 0.785818041, 5.531931288]
TO_ECLIPTIC = erfa.rx(math.radians(84381.448 / 3600), np.eye(3))
ECLIPTIC = (np.reshape(GCRF, (2, 3)) @ TO_ECLIPTIC.T).ravel()
FRAMES = {"GCRF": GCRF, "EME2000": GCRF, "ITRF2014": ITRF, "TEME": TEME, "ECLIPJ2000": ECLIPTIC}


def oem(frame="GCRF", center="EARTH", scale="UTC", time=UTC):
    return (
        "CCSDS_OEM_VERS = 2.0\nCREATION_DATE = 2020-01-01T00:00:00\nORIGINATOR = TEST\n"
        f"META_START\nOBJECT_NAME = SAT\nOBJECT_ID = 2000-001A\nCENTER_NAME = {center}\n"
        f"REF_FRAME = {frame}\nTIME_SYSTEM = {scale}\nSTART_TIME = {time}\nSTOP_TIME = {time}\n"
        f"META_STOP\n{time} {' '.join(map(str, FRAMES.get(frame, GCRF)))}\n"
    )


@pytest.fixture
def eop(tmp_path):
    """The IERS's values that Vallado used, held constant."""
    path = tmp_path / "finals2000A.data"
    values = "I -0.140682 0.000010  0.333309 0.000010  I-0.4399619 0.0000100"
    path.write_text("".join(f" 4 4{day:2} {53095 + day}.00 {values}\n" for day in range(3, 11)))
    return "--eop-file", path


def assert_near(found, keys, wanted):
    """To 0.5 m and 0.5 mm/s."""
    assert math.dist(numbers(found, keys[:3]), wanted[:3]) < 0.5e-3
    assert math.dist(numbers(found, keys[3:]), wanted[3:]) < 0.5e-6


@pytest.mark.parametrize("frame", FRAMES)
def test_a_source_in_any_frame_gives_the_same_place(frame, eop):
    found = record("--calc", "eci-ecf", *eop, "-", stdin=oem(frame))
    assert_near(found, ECF_KEYS, ITRF)
    turned = frame in ("ITRF2014", "ECLIPJ2000")
    assert_near(found, STATE_KEYS, GCRF if turned else FRAMES[frame])
    assert found["frame"] == ("J2000" if turned else frame)
    assert (found["center"], found["utc"]) == ("EARTH", UTC)


@pytest.mark.parametrize("frame", FRAMES)
def test_eci_eci_starts_from_the_frame_of_the_source(frame, eop):
    found = record("--calc", "eci-eci", "--to-frame", "teme", *eop, "-", stdin=oem(frame))
    assert_near(found, STATE_KEYS, TEME)
    assert found["frame"] == "teme"


def test_ecf_eci_on_a_source_and_on_a_table(eop):
    for name, stdin in (("-", oem("ITRF2014")), ("earth_fixed.csv", "")):
        found = record("--calc", "ecf-eci", "--frame", "j2000", *eop, name, stdin=stdin)
        assert_near(found, STATE_KEYS, GCRF)


@pytest.mark.parametrize("frame", ["ITRF2014", "ECLIPJ2000"])
def test_a_turn_to_j2000_gets_a_note(frame):
    assert f"note: the states are turned from {frame} to the J2000 equator" in (
        csystems("-", stdin=oem(frame)).stderr
    )


def test_frame_says_where_earth_fixed_states_are_turned_to(eop):
    found = record("--frame", "teme", *eop, "-", stdin=oem("ITRF2014"))
    assert_near(found, STATE_KEYS, TEME)
    assert found["frame"] == "TEME"


def test_frame_keeps_ecliptic_states_on_the_ecliptic():
    assert_near(record("--frame", "ecliptic", "-", stdin=oem("ECLIPJ2000")), STATE_KEYS, ECLIPTIC)


@pytest.mark.parametrize(
    ("calculation", "frame"),
    [("gast", "GCRF"), ("eci-ecf", "TOD"), ("eci-ecf", "ITRF2014"), ("ecf-eci", "ITRF2014")],
)
def test_a_source_that_names_its_frame_implies_the_iau_model(calculation, frame):
    utc = erfa.dtf2d("UTC", 2004, 4, 6, 7, 51, 28.386009)
    wanted = math.degrees(erfa.gst06a(*utc, *erfa.taitt(*erfa.utctai(*utc))))
    found = record("--calc", calculation, "-", stdin=oem(frame))
    assert found["gast_deg"] == approx(wanted, abs=1e-10)


def test_the_legacy_model_can_be_named_for_true_of_date():
    found = record("--model", "legacy", "-", stdin=oem("TOD", time="2013-04-25T10:20:30"))
    assert found["gast_deg"] == approx(8.7234031745, abs=1e-9)  # the original's


def test_the_time_scale_of_a_source_is_applied(eop):
    found = record(
        "--calc", "c2", *eop, "-", stdin=oem(scale="TAI", time="2004-04-06T07:52:00.386009")
    )
    assert found["utc"] == UTC
    assert_near(found, ECF_KEYS, ITRF)


ELEMENTS = "sma_km,eccentricity,inclination_deg,argper_deg,raan_deg,true_anomaly_deg"


def elements(title, cell):
    return f"{ELEMENTS},{title}\n7000,0,0,0,0,0,{cell}\n"


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        (oem(center="MARS"), "", "for the Earth only, and the centre is MARS"),
        (oem(center="MARS"), "--calc tle", "for the Earth only"),
        (oem("TOD", "MARS"), "--calc eci-eci --to-frame j2000", '"TOD" for the Earth only'),
        (oem("B1950"), "", 'the frame "B1950" is not known'),
        (oem("B1950"), "--calc eci-eci --to-frame j2000", 'the frame "B1950" is not known'),
        (oem(scale="MET"), "", '"MET" is not known'),
        (oem(), "--frame tod", "the source is in GCRF, and --frame says tod"),
        (oem(), "--model legacy", "implies --model iau"),
        (oem("ITRF2014"), "--model legacy", "implies --model iau"),
        (oem(), "--calc ecf-eci", "needs Earth-fixed states, and these are in GCRF"),
        (oem(), "--calc elements-eci", "holds positions and velocities"),
        (elements("center", "Mars"), "--calc mean-elements", "for the Earth only"),
        (elements("mu", 42828.4), "--calc mean-elements", "is not the Earth's"),
        (elements("center", "SSB"), "", "is not known"),
        (elements("frame", "ITRF"), "", "elements need an inertial frame"),
        (elements("frame", "ecliptic"), "--calc mean-elements", "not the ecliptic"),
    ],
)
def test_what_cannot_be_applied_is_refused_by_name(source, options, cause):
    assert cause in csystems(*options.split(), "-", stdin=source, status=1).stderr


def test_another_centre_serves_where_the_earth_does_not_enter():
    options = ["--calc", "eci-eci", "--to-frame", "ecliptic", "--strict"]
    found = record(*options, "-", stdin=oem(center="SUN"))
    assert numbers(found, STATE_KEYS) == approx(ECLIPTIC, rel=1e-12)
    found = record("-", stdin=elements("center", "Mars"))
    assert found["vy_km_s"] == approx(math.sqrt(42828.37 / 7000), rel=1e-6)


def test_constants_outweigh_the_mu_of_a_source(tmp_path):
    path = tmp_path / "om_constants.m"
    path.write_text("mu = 398000;\n")
    found = record("--constants", path, "-", stdin=elements("mu", 398600.5))
    assert found["vy_km_s"] == approx(math.sqrt(398000 / 7000), rel=1e-13)


# Two of the test cases of AIAA 2006-6753
VANGUARD = [
    "1 00005U 58002B   00179.78495062  .00000023  00000-0  28098-4 0  4753",
    "2 00005  34.2682 348.7242 1859667 331.7664  19.3264 10.82419157413667",
]
MOLNIYA = [
    "1 08195U 75081A   06176.33215444  .00000099  00000-0  11873-3 0   813",
    "2 08195  64.1586 279.0717 6877146 264.7651  20.2257  2.00491383225656",
]
TLES = "\n".join(["VANGUARD 1", *VANGUARD, *MOLNIYA, ""])


def sgp4_state(lines, julian_date=None):
    model = Satrec.twoline2rv(*lines)
    _, position, velocity = model.sgp4(julian_date, 0.0) if julian_date else model.sgp4_tsince(0)
    return [*position, *velocity]


def test_a_tle_gives_its_state_at_its_epoch():
    found = records("-", stdin=TLES)
    assert [(row["object"], row["frame"]) for row in found] == [
        ("VANGUARD 1", "teme"),
        ("08195", "teme"),
    ]
    assert found[0]["utc"] == "2000-06-27T18:50:19.733568"
    for row, lines in zip(found, (VANGUARD, MOLNIYA), strict=True):
        assert numbers(row, STATE_KEYS) == approx(sgp4_state(lines), abs=1e-6)


def test_each_tle_is_taken_to_each_instant():
    dates = [2451724.5, 2453913.5]
    found = records("--calc", "tle-eci", *(f"--at={date}" for date in dates), "-", stdin=TLES)
    cases = [(lines, date) for lines in (VANGUARD, MOLNIYA) for date in dates]
    for row, (lines, date) in zip(found, cases, strict=True):
        assert row["utc_jd"] == date
        assert numbers(row, STATE_KEYS) == approx(sgp4_state(lines, date), abs=1e-4)
    assert [bool(row["warnings"]) for row in found] == [False, True, True, False]


def test_a_tle_in_another_frame():
    """The paper's worked example has this TLE in J2000 three days after its epoch."""
    options = ["--calc", "tle-eci", "--to-frame", "j2000", "--at", "2000-06-30T18:50:19.733568"]
    found = record(*options, "-", stdin="\n".join(VANGUARD))
    assert math.dist(numbers(found, STATE_KEYS[:3]), [-9059.9413786, 4659.6972, 813.9588875]) < 2e-3


def test_a_table_of_tles_may_have_a_time_for_each_row():
    lines = [[*VANGUARD, date] for date in (2451724.5, 2451725.25)]
    found = records("-", stdin=table_text(["tle_line1", "tle_line2", "utc_jd"], *lines))
    for row, (*_, date) in zip(found, lines, strict=True):
        assert numbers(row, STATE_KEYS) == approx(sgp4_state(VANGUARD, date), abs=1e-6)


def test_a_tle_is_a_state_for_the_other_calculations():
    found = record("--calc", "eci-ecf", "-", stdin="\n".join(VANGUARD))
    model = Satrec.twoline2rv(*VANGUARD)
    to_fixed = erfa.rz(erfa.gmst82(model.jdsatepoch, model.jdsatepochF), np.eye(3))
    assert numbers(found, ECF_KEYS[:3]) == approx(to_fixed @ sgp4_state(VANGUARD)[:3], abs=1e-5)


def test_a_broken_tle_fails_alone():
    found = records("-", stdin=TLES.replace("34.2682", "34.2683"), status=1)
    assert "checksum" in found[0]["error"]
    assert (found[0]["utc"], found[0]["rx_km"]) == (None, None)
    assert numbers(found[1], STATE_KEYS) == approx(sgp4_state(MOLNIYA), abs=1e-6)


def test_the_example_tle_is_that_of_the_example_state():
    example = csystems("--example", "--calc", "tle-eci").stdout
    report = csystems("--format", "report", "-", stdin=example).stdout
    assert "eci state vector (TEME)" in report
    position = numbers(record("-", stdin=example), STATE_KEYS[:3])
    assert math.dist(position, [3871.56734351188, 6365.21709672617, -2670.28756008413]) < 0.015


def test_ecf_eci_doubts_columns_that_are_not_marked_as_earth_fixed():
    assert all("does not say" in row["warnings"] for row in records("--calc=ecf-eci", "states.csv"))
    assert record("--calc=ecf-eci", "earth_fixed.csv")["warnings"] is None


def test_the_orientation_has_effect_on_a_change_of_frame_only_from_the_earth_fixed_one(eop):
    options = ["--calc", "eci-eci", "--to-frame", "j2000", *eop, "-"]
    assert csystems(*options, stdin=oem("ITRF2014")).stderr == ""
    assert "--eop-file had no effect" in csystems(*options, stdin=oem("TOD")).stderr


@pytest.mark.parametrize("frame", ["GCRF", "TEME"])
def test_ecf_eci_takes_the_output_of_eci_ecf_back_to_the_frame_of_its_source(frame):
    fixed = csystems("--calc", "eci-ecf", "-", stdin=oem(frame)).stdout
    assert_near(record("--calc", "ecf-eci", "-", stdin=fixed), STATE_KEYS, FRAMES[frame])
    assert_near(record("--calc", "ecf-eci", "--frame", "teme", "-", stdin=fixed), STATE_KEYS, TEME)


def test_more_instants_than_a_block_holds():
    dates = [2451724.5 + step / 64 for step in range(70)]
    tles = "\n".join(VANGUARD * 60)
    found = rows("--calc", "tle-eci", *(f"--at={date}" for date in dates), "-", stdin=tles)
    assert [float(row["utc_jd"]) for row in found] == dates * 60
    assert numbers(found[-1], STATE_KEYS) == approx(sgp4_state(VANGUARD, dates[-1]), abs=1e-4)


def test_at_outweighs_the_times_of_a_table_of_tles():
    lines = [[*VANGUARD, date] for date in ("2000-06-29", "unknown")]
    table = table_text(["tle_line1", "tle_line2", "utc"], *lines)
    found = records("--calc", "tle-eci", "--at", "2451724.5", "-", stdin=table)
    assert [row["utc_jd"] for row in found] == [2451724.5] * 2
    assert [row["input_utc"] for row in found] == ["2000-06-29", "unknown"]


def test_a_table_of_tles_is_in_teme_and_its_times_follow_the_leap_seconds(tmp_path):
    path = tmp_path / "Leap_Second.dat"
    path.write_text(" 51179.0  1  1 1999  32\n 51544.0  1  1 2000  33\n")
    table = table_text(["tle_line1", "tle_line2", "tai"], [*VANGUARD, "2000-06-29T00:00:33"])
    found = record("--leap-seconds", path, "-", stdin=table)
    assert numbers(found, STATE_KEYS) == approx(sgp4_state(VANGUARD, 2451724.5), abs=1e-6)
    assert found["frame"] == "teme"


@pytest.mark.parametrize("calculation", ["eci-eci", "ecf-eci"])
@pytest.mark.parametrize(("frame", "has_polar_motion"), [("GTOD", False), ("ITRF", True)])
def test_only_the_itrf_has_polar_motion(eop, calculation, frame, has_polar_motion):
    found = record("--calc", calculation, "--to-frame", "teme", *eop, "-", stdin=oem(frame))
    assert (abs(found["rz_km"] - GCRF[2]) > 1e-9) == has_polar_motion


def test_the_ecliptic_is_reached_whatever_the_time_scale():
    found = record("--calc", "eci-eci", "--to-frame", "ecliptic", "-", stdin=oem(scale="TCB"))
    assert numbers(found, STATE_KEYS) == approx(ECLIPTIC, rel=1e-12)
