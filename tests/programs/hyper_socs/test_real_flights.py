"""Dates, `--model full`, `--from` and `--apogee-burns`, as the user sees them."""

import re

import numpy as np
import pytest
from pytest import approx
from socs_support import check_geometry, seconds_between, segments_of, state_of
from support import INPUTS, csv_rows, json_lines

JSON = ("--format", "json")
HIGH = {"semimajor_axis": 6878.137}
FULL = ("--model", "full", "--epoch", "2028-11-20")
TRACKED = INPUTS / "hyper_socs/tracked.csv"

# This case's optimum, 8933.4496 kg, is from multiple shooting in another program.
LEO_UTC = "2028-11-25T11:02:10"
LEO_STATE = [-6320.5831, 1909.3135, 548.9701, -2.2736345, -6.4558411, -3.6429298]
STAGE = {"initial_mass": 21000, "thrust": 101800, "specific_impulse": 450.5}
STAGE |= {"C3": 12, "RLA": 111.7, "DLA": 25.8}


def state_file(tmp_path, state=LEO_STATE, top="# frame: J2000\nutc,", time=f"{LEO_UTC},"):
    (tmp_path / "s.csv").write_text(f"{top}rx,ry,rz,vx,vy,vz\n{time}{','.join(map(str, state))}\n")
    return "--from", "s.csv"


def test_the_full_model_has_its_own_earth_and_says_so(socs):
    done = socs(*FULL, *JSON, gravity_model=1, **HIGH)
    assert json_lines(done.stdout)[0]["final_sma_km"] == approx(-398600.4415 / 8.788564, rel=1e-8)
    assert "note: the file's spherical Earth is replaced" in done.stderr
    assert "full gravity model" in socs(*FULL, **HIGH).stdout


@pytest.mark.parametrize("model", ["legacy", "full"])
def test_depart_is_the_last_ignition_and_the_report_has_the_times(socs, model):
    options = [
        "--model",
        model,
        "--depart",
        "2028-11-20T10:00",
        "--burns",
        "2",
        "--opportunity",
        "1",
    ]
    options += ["--max-apogee", "20000"]
    (found,) = json_lines(socs(*options, *JSON, **HIGH).stdout)
    assert seconds_between("2028-11-20T10:00", found["burn2_utc"]) == approx(0, abs=1e-3)
    assert seconds_between(found["ignition_utc"], found["burn2_utc"]) == approx(
        found["burn2_start_s"]
    )
    report = socs(*options, **HIGH).stdout
    keys = ["ignition_utc", "burnout_utc", "final_utc", "burn1_utc", "burn2_utc"]
    assert re.findall(r"2028-\S+", report) == [found[key] for key in keys]


def test_a_range_of_departures_is_a_period(socs, figures):
    options = ["--model", "full", "--depart", "2028-11-20..2028-11-21", "--step", "12h", "--plot"]
    rows = csv_rows(socs(*options, "--opportunity", "1", **HIGH).stdout)
    hours = [seconds_between("2028-11-20", row["ignition_utc"]) / 3600 for row in rows]
    assert hours == approx([0, 12, 24], abs=1e-6)
    assert figures[0].axes[-1].get_xlabel() == "depart_utc"


@pytest.mark.filterwarnings("ignore:ERFA function")
def test_a_liftoff_dates_the_full_model(socs):
    options = ["--model", "full", "--site", "20,30", "--liftoff", "2029-03-01", "--strict"]
    (found,) = json_lines(socs(*options, *JSON, **HIGH).stdout)
    check_geometry(found, "20,30")
    assert 300 < seconds_between(found["liftoff_utc"], found["ignition_utc"]) < 6000


def test_a_tables_departure_dates_it_only_where_a_date_is_needed(socs, tmp_path):
    (tmp_path / "t.csv").write_text("depart_utc,c3,rla,dla\n2028-11-20T10:00,9,10,5\n,9,10,5\n")
    options = ["--targets", "t.csv", "--opportunity", "1"]
    assert "ignition_utc" not in csv_rows(socs(*options, **HIGH).stdout)[0]
    dated, blank = csv_rows(socs(*options, "--model", "full", **HIGH, status=1).stdout)
    assert dated["ignition_utc"] == "2028-11-20T10:00:00.000000"
    assert "no depart_utc" in blank["error"]
    done = socs(*options, *FULL, **HIGH)
    assert "depart_utc only passes through, as --epoch is given" in done.stderr
    launched, _ = csv_rows(socs(*options, "--site", "20,30", **HIGH, status=1).stdout)
    assert launched["liftoff_utc"].startswith("2028-11-20")


def test_a_tracked_state_replaces_the_park_orbit_and_begins_the_ephemeris(socs, tmp_path):
    options = [*state_file(tmp_path), "--oem", "a.oem", *JSON]
    (found,) = json_lines(socs(*options, **STAGE, semimajor_axis=0).stdout)
    assert found["final_mass_kg"] == approx(8933.4496, rel=1e-4)
    assert 0 < seconds_between(LEO_UTC, found["ignition_utc"]) < 5400
    times, states = segments_of(tmp_path / "a.oem")["coast from the tracked state"]
    assert seconds_between(LEO_UTC, times[0]) == approx(0, abs=2e-6)
    assert seconds_between(found["ignition_utc"], times[-1]) == approx(0, abs=2e-6)
    assert states[[0, -1]] == approx(np.array([LEO_STATE, state_of(found, "ignition")]), abs=1e-3)

    (later,) = json_lines(socs(*options, "--not-before", "2028-11-25T14:00", **STAGE).stdout)
    assert 0 <= seconds_between("2028-11-25T14:00", later["ignition_utc"]) < 5400


def test_apogee_burns_from_a_tracked_state(socs, figures):
    vehicle = {"initial_mass": 600, "thrust": 400, "specific_impulse": 318}
    target = {"C3": 9, "RLA": 129.4, "DLA": -22.2, "upper_bound_on_the_duration": 5000}
    options = ["--from", TRACKED, "--burns", "3", "--apogee-burns", "--plot", *JSON]
    (found,) = json_lines(socs(*options, **vehicle, **target).stdout)
    assert found["final_mass_kg"] > 0.995 * 385.6446  # by multiple shooting
    assert found["burn2_altitude_km"] > 100_000


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"top": "# center: Mars\nutc,"}, "the state is about Mars, and must be about the Earth"),
        ({"top": "", "time": ""}, "time"),
        ({"state": [7000, 0, 0, 0, 12, 0]}, "escap"),
        ({"state": [700, 0, 0, 0, 7, 0]}, "s.csv: "),
    ],
)
def test_a_state_that_cannot_be_used_is_refused_with_the_cause(socs, tmp_path, changes, message):
    done = socs(*state_file(tmp_path, **changes), status=1)
    assert (message in done.stderr, done.stdout) == (True, "")


def test_a_kernel_that_is_none_and_a_date_outside_one_are_refused(socs, tmp_path):
    (tmp_path / "k.bsp").write_bytes(b"DAF/SPK " + bytes(3000))
    assert socs(*FULL, "--ephemeris", "k.bsp", status=1).stderr.startswith("k.bsp")
    assert "DE421" in socs("--model", "full", "--epoch", "2100-01-01", status=1).stderr


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--model", "full"), "--model full needs a date"),
        (("--oem", "a.oem"), "--oem needs a date"),
        ((*FULL, "--depart", "2028-11-21"), "--epoch does not go with --depart"),
        (
            (*FULL, "--site", "20,0", "--liftoff", "2028-11-20"),
            "--epoch does not go with --liftoff",
        ),
        ((*FULL, "--constants", "c.m"), "--constants does not go with --model full"),
        ((*FULL, "--frame", "TOD"), "--frame TOD does not go with --model full"),
        ((*FULL, "--impulsive"), "--model full does not go with --impulsive"),
        (("--from", TRACKED, "--depart", "2028-11-21"), "--not-before delays"),
        (("--from", TRACKED, "--model", "legacy"), "--model legacy does not go with --from"),
        (("--from", TRACKED, "--hold", "raan"), "--hold does not go with --from"),
        (("--from", TRACKED, "--set", "park_sma_km=7e3"), "park_sma_km does not go with --from"),
        (("--not-before", "2028-11-21"), "--not-before needs --from"),
        (("--ephemeris", "k.bsp"), "--ephemeris needs --model full"),
        (("--apogee-burns",), "--apogee-burns needs --burns"),
        (("--depart", "2028-11-21", "--step", "1h"), "--step needs a range"),
        (("--site", "20,0", "--liftoff", "2028-11-20..2028-11-22", "--step", "6h"), "whole days"),
    ],
)
def test_wrong_usage(socs, options, message):
    assert message in socs(*options, status=2).stderr
