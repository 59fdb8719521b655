"""`--to`: its keys, report, ephemeris and figures, against the kernel as jplephem reads it."""

import math
import re
from importlib.resources import files

import erfa
import numpy as np
import pytest
from jplephem.spk import SPK
from pytest import approx
from socs_support import check_geometry, direction, seconds_between, segments_of, state_of, unit
from support import cli_runner, csv_rows, json_lines

from legacy_tools.programs.hyperbola.command import main as hyperbola

PARK = {"semimajor_axis": 6678.137, "eccentricity": 0}
MARS = ("--to", "mars", "--depart", "2028-11-20T10:00", "--arrive", "2029-09-15")
AIM = ("--arrival-altitude", "400", "--arrival-inclination", "93", "--arrival-side", "south")
MARS_MU, MARS_RADIUS, MARS_POLE = 42828.3758, 3396.19, direction(317.650, 52.868)


def mars_from_the_earth(year, month, day):
    """The position and the velocity at a UTC midnight."""
    tt = erfa.taitt(*erfa.utctai(*erfa.cal2jd(year, month, day)))
    tdb = tt[0], tt[1] + erfa.dtdb(*tt, 0, 0, 0, 0) / 86400
    with SPK.open(str(files("skyfield_data") / "data/de421.bsp")) as kernel:
        mars, moon_and_earth, earth = (
            np.array(kernel[pair].compute_and_differentiate(*tdb))
            for pair in ((0, 4), (0, 3), (3, 399))
        )
    return np.ravel((mars - moon_and_earth - earth) / [[1], [86400]])


@pytest.mark.filterwarnings("ignore:ERFA function")
def test_the_keys_the_ephemeris_and_the_figures_of_an_arrival(socs, tmp_path, figures):
    options = [*MARS, *AIM, "--opportunity", "1", "--oem", "a.oem", "--plot", "--format", "json"]
    (found,) = json_lines(socs(*options, "--strict", **PARK, DLA=99).stdout)
    times, states = segments_of(tmp_path / "a.oem")["cruise to Mars"]
    assert seconds_between(found["final_utc"], times[0]) == approx(0, abs=1e-5)
    assert states[0] == approx(state_of(found, "final"), abs=1e-5)
    late_s = seconds_between("2029-09-15", found["arrival_utc"])
    assert abs(late_s) < 1 and seconds_between(found["arrival_utc"], times[-1]) == approx(
        0, abs=1e-4
    )

    mars = mars_from_the_earth(2029, 9, 15)
    r, v = states[-1, :3] - mars[:3] - late_s * mars[3:], states[-1, 3:] - mars[3:]
    h, v_infinity = np.cross(r, v), math.sqrt(v @ v - 2 * MARS_MU / np.linalg.norm(r))
    e = np.cross(v, h) / MARS_MU - unit(r)
    incoming = unit(e + math.sqrt(e @ e - 1) * np.cross(unit(h), e))
    b, t = np.cross(incoming, h) / v_infinity, unit(np.cross(incoming, MARS_POLE))
    assert np.linalg.norm(r) - MARS_RADIUS == approx(found["arrival_altitude_km"], abs=0.01)
    assert found["arrival_altitude_km"] == approx(400, abs=1)
    assert math.degrees(math.acos(unit(h) @ MARS_POLE)) == approx(93, abs=0.02)
    assert found["arrival_inclination_deg"] == approx(93, abs=0.01)
    assert found["arrival_v_infinity_km_s"] == approx(v_infinity, abs=1e-5)
    b_plane = found["arrival_b_dot_t_km"], found["arrival_b_dot_r_km"]
    assert b_plane == approx((b @ t, b @ np.cross(incoming, t)), abs=2)
    assert b_plane == approx((-424.9, 7152.1), abs=30)  # from an independent flight
    assert (found["c3_km2_s2"], found["dla_deg"]) == approx((9.285, 25.89), abs=0.1)

    cruise, aim = ({x.get_label(): x.get_xydata() for x in f.axes[0].lines} for f in figures[-2:])
    path = cruise["cruise, 2028-11-20 to 2029-09-15"]
    ends = [cruise["Earth at departure"][0], cruise["Mars at arrival"][0]]
    assert path[[0, -1]] == approx(np.array(ends), abs=1e-4)
    # The Sun is at an ecliptic longitude of 238.3 degrees on that day.
    assert math.degrees(math.atan2(path[0, 1], path[0, 0])) == approx(58.3, abs=0.3)
    assert list(aim.values())[-1][0] == approx(b_plane)


def test_the_report_of_a_flight_to_the_moon(socs):
    options = [
        "--to",
        "Moon",
        "--epoch",
        "2028-03-10T06:00",
        "--flight",
        "4.5",
        "--opportunity",
        "1",
    ]
    report = socs(*options, "--arrival-inclination", "90", **PARK).stdout
    block = report.split("arrival at the Moon")[1]
    periapsis = re.search(r"periapsis +(\S+) UTC", block)[1]
    assert seconds_between("2028-03-14T18:00", periapsis) == approx(0, abs=1)
    altitude, inclination, _, b_dot_t, b_dot_r = map(float, re.findall(r"  (-?\d\S+) +[kd]", block))
    assert (altitude, b_dot_t) == approx((173.74, 0), abs=1.5)
    assert inclination == approx(90, abs=0.01) and b_dot_r < 0
    assert "outgoing ellipse" in report


def test_a_launch_period_of_hyperbola_arrives_on_its_own_dates(socs, tmp_path):
    dates = ["--depart", "2028-11-20..2028-11-21", "--arrive", "2029-09-10..2029-09-20"]
    period = cli_runner().invoke(hyperbola, ["--to", "mars", *dates, "--best", "c3"]).stdout
    (tmp_path / "t.csv").write_text(period)
    done = socs(
        "--to", "mars", "--targets", "t.csv", "--opportunity", "1", "--oem", "a.oem", **PARK
    )
    for number, row in enumerate(csv_rows(done.stdout), 1):
        assert seconds_between(row["depart_utc"], row["ignition_utc"]) == approx(0, abs=1e-3)
        assert seconds_between(row["arrive_utc"], row["arrival_utc"]) == approx(0, abs=1)
        for key in ("c3_km2_s2", "arrival_v_infinity_km_s"):
            assert 0 < abs(float(row[key]) - float(row[f"input_{key}"])) < 0.2
        assert "cruise to Mars" in segments_of(tmp_path / f"a_{number}.oem")
    assert number == 2


def test_an_azimuth_holds_the_corrected_target(socs):
    options = [
        "--to",
        "mars",
        "--arrive",
        "2029-09-15",
        "--site",
        "28.58,-80.58",
        "--azimuth",
        "93",
    ]
    options += ["--liftoff", "2028-11-20", "--opportunity", "1", "--format", "json"]
    (found,) = json_lines(socs(*options, **PARK).stdout)
    check_geometry(found, "28.58,-80.58", None)
    assert found["launch_azimuth_deg"] == approx(93, abs=1e-4)
    ignition = state_of(found, "ignition")
    normal = unit(np.cross(ignition[:3], ignition[3:]))
    assert math.degrees(normal @ direction(found["rla_deg"], found["dla_deg"])) == approx(
        0, abs=0.005
    )


@pytest.mark.parametrize(
    ("options", "status", "message"),
    [
        (("--to", "vulcan"), 2, "the body must be moon, mercury"),
        (MARS[:4], 2, "--to needs either --arrive or --flight"),
        ((*MARS, "--flight", "200"), 2, "--to needs either --arrive or --flight"),
        ((*MARS[:2], *MARS[4:]), 2, "--to needs a date"),
        ((*MARS, "--set", "c3=9"), 2, "--set c3 does not go with --to"),
        (AIM[:2], 2, "--arrival-altitude needs --to"),
        ((*MARS[:4], "--arrive", "2028-01-01"), 1, "must come after the departure"),
        (("--to", "moon", *MARS[2:4], "--flight", "0.1"), 1, "short"),
        (
            ("--to", "moon", *MARS[2:4], "--flight", "4", "--set", "coast_s=400000"),
            1,
            "coast_s: the final coast of 400000 s must end before the arrival, which is 345600 s",
        ),
    ],
)
def test_a_request_that_cannot_be_met_gets_its_cause(socs, options, status, message):
    assert message in socs(*options, status=status).stderr
