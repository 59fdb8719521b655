"""`--site`, `--liftoff`, `--heading` and `--window`, checked against ERFA's Earth."""

import datetime
import math
import re
import typing
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from socs_support import MU, check_geometry, seconds_between
from support import csv_rows, json_lines

import legacy_tools as lt

PAD = "28.5834,-80.583"
MAVEN = {
    "semimajor_axis": 6563.137,
    "eccentricity": 0,
    "inclination": 28.8024,
    "C3": 12.22955,
    "RLA": 198.2199,
    "DLA": 12.72519,
}
MAVEN_DAY = ("--site", PAD, "--liftoff", "2013-11-18", "--opportunity", "2")


@pytest.mark.parametrize(("heading", "clock"), [("north", "18:27"), ("south", "19:48")])
def test_mavens_liftoff(socs, heading, clock):
    options = [*MAVEN_DAY, "--heading", heading, "--format", "json"]
    (found,) = json_lines(socs(*options, **MAVEN).stdout)
    assert found["ignition_raan_deg"] == approx(174.02, abs=0.005)
    assert seconds_between(f"2013-11-18T{clock}", found["liftoff_utc"]) == approx(0, abs=45)
    check_geometry(found, PAD, heading)


@pytest.mark.parametrize("liftoff", ["2026-03-01", "2026-03-01T07:08:09"])
@pytest.mark.parametrize("heading", ["north", "south"])
@pytest.mark.parametrize(
    ("site", "inclination", "frame"),
    [("34.7,-120.6", 98, "EME2000"), ("-39.26,177.86", 45, "TOD"), ("5.2,-52.8", 150, "GCRF")],
)
def test_the_site_is_in_the_plane(socs, liftoff, heading, site, inclination, frame):
    options = ["--site", site, "--liftoff", liftoff, "--heading", heading, "--frame", frame]
    done = socs("--impulsive", "--format", "json", *options, inclination=inclination)
    records = json_lines(done.stdout)
    assert len(records) == (1 if "T" in liftoff else 2)
    for found in records:
        assert found["liftoff_utc"].startswith(liftoff)
        check_geometry(found, site, heading, frame)


def test_the_liftoff_that_was_found_costs_nothing_when_held(socs):
    (free,) = json_lines(socs(*MAVEN_DAY, "--format", "json", **MAVEN).stdout)
    options = ["--site", PAD, "--liftoff", free["liftoff_utc"], "--format", "json"]
    (held,) = json_lines(socs(*options, **MAVEN).stdout)
    assert held["final_mass_kg"] == approx(free["final_mass_kg"], abs=1e-4)
    assert held["park_arc_deg"] == approx(free["park_arc_deg"], abs=1e-3)


def test_a_day_finds_the_liftoff_into_a_held_plane(socs):
    options = ["--site", "20,30", "--liftoff", "2026-03-01", "--hold", "raan", "--burns", "2"]
    (found,) = json_lines(socs(*options, "--format", "json", RAAN=10).stdout)
    assert found["ignition_raan_deg"] == approx(10)
    check_geometry(found, "20,30")


def test_of_two_crossings_on_one_day_the_first_is_taken(socs):
    options = ["--impulsive", "--format", "json", "--site", "10,0", "--liftoff"]
    (held,) = json_lines(socs(*options, "2026-03-01T23:58:00").stdout)
    done = socs(*options, "2026-03-01", "--hold", "raan", RAAN=held["ignition_raan_deg"])
    (found,) = json_lines(done.stdout)
    assert seconds_between(found["liftoff_utc"], held["liftoff_utc"]) == approx(86164.1, abs=0.1)
    assert "in the plane again" in done.stderr


@pytest.mark.parametrize(
    ("text", "begins"),
    [
        ("20131118", "2013-11-18T18:27:2"),
        ("18 Nov 2013 UTC", "2013-11-18T18:27:2"),
        ("2013-11-18T00:00", "2013-11-18T00:00:00"),
        ("2456614.5", "2013-11-18T00:00:00"),
        ("2013-11-18T20:30+02:00", "2013-11-18T18:30:00"),
    ],
)
def test_a_day_is_told_from_an_instant(socs, text, begins):
    options = ["--impulsive", "--format", "json", "--site", "28.5834 N,80.583 W"]
    done = socs(*options, "--liftoff", text, **MAVEN)
    assert json_lines(done.stdout)[-1]["liftoff_utc"].startswith(begins)
    assert ("held at midnight" in done.stderr) == begins.endswith("00:00:00")


@pytest.mark.parametrize("liftoff", ["2026-03-01", "2026-03-01T07:00"])
def test_a_site_beyond_the_inclination_is_refused_with_its_latitude(socs, tmp_path, liftoff):
    said = socs("--site", "-45.6,63.3", "--liftoff", liftoff, status=1).stderr
    assert "at latitude -45.6 degrees, is beyond the park orbit's inclination of 28.5" in said
    assert not list(tmp_path.glob("*.csv"))


@pytest.mark.parametrize("mode", [(), ("--impulsive",)])
def test_the_only_plane_that_passes_over_the_site_is_taken(socs, mode):
    """In 2026 the pole has moved 0.15°, so a plane with its node at 90° misses the Cape."""
    options = ["--site", PAD, "--liftoff", "2026-11-13", "--format", "json", *mode]
    done = socs(*options, RLA=270, DLA=5)
    (found,) = json_lines(done.stdout)
    assert found["opportunity"] == 2
    assert "only the plane of opportunity 2 passes over the site" in done.stderr
    check_geometry(found, PAD)
    said = socs(*options, "--opportunity", "1", RLA=270, DLA=5, status=1).stderr
    assert "the site is 28.422 degrees from the equator and the orbit reaches only 28.35" in said


@pytest.mark.parametrize("mode", [(), ("--impulsive",)])
def test_the_reports_launch_block_has_the_values_of_the_keys(socs, mode):
    (found,) = json_lines(socs(*MAVEN_DAY, *mode, "--format", "json", **MAVEN).stdout)
    report = socs(*MAVEN_DAY, *mode, **MAVEN).stdout
    assert f"lift-off                  {found['liftoff_utc']} UTC\n" in report
    wanted = {
        "site latitude": 28.5834,
        "site east longitude": 360 - 80.583,
        "launch azimuth": found["launch_azimuth_deg"],
        "park arc": found["park_arc_deg"],
        "park coast": math.radians(found["park_arc_deg"]) * math.sqrt(6563.137**3 / MU),
    }
    printed = {label: float(re.search(rf"{label} +(\S+)", report)[1]) for label in wanted}
    assert printed == approx(wanted)


def test_the_ephemeris_begins_after_the_coast_from_the_site(socs, tmp_path):
    options = ["--site", "20,30", "--liftoff", "2026-03-01", "--format", "json", "--oem", "a.oem"]
    (found,) = json_lines(socs(*options, semimajor_axis=9000, eccentricity=0.25).stdout)
    start = re.search(r"START_TIME = (.*)", (tmp_path / "a.oem").read_text())[1]
    # A step of true anomaly takes r² / h times its size.
    end = math.radians(found["ignition_true_anomaly_deg"])
    anomalies = np.linspace(end - math.radians(found["park_arc_deg"]), end, 20001)
    p_km = 9000 * (1 - 0.25**2)
    radii = p_km / (1 + 0.25 * np.cos((anomalies[1:] + anomalies[:-1]) / 2))
    coast_s = np.sum(radii**2 * np.diff(anomalies)) / math.sqrt(MU * p_km)
    assert seconds_between(found["liftoff_utc"], start) == approx(coast_s, abs=1e-3)


@pytest.mark.parametrize(
    ("epoch", "status"),
    [
        ("2013-11-18T19:02", 0),
        ("2013-11-18T19:08", 0),
        ("2013-11-18T20:30", 0),
        ("2013-11-18T19:45", 1),
        ("2013-11-18T17:34", 1),
        ("2013-11-19T19:58", 1),
        ("2026-01-01", 1),
    ],
)
def test_an_epoch_must_be_at_the_point_of_ignition_after_the_liftoff(socs, tmp_path, epoch, status):
    """The lift-off is at 18:27:32, and 139.8 degrees of an orbit of 88.2 minutes take 34.3."""
    done = socs(*MAVEN_DAY, "--oem", "a.oem", "--epoch", epoch, **MAVEN, status=status)
    if status:
        assert "--epoch contradicts --liftoff" in done.stderr
        assert "the ignition is at 2013-11-18T19:01:4" in done.stderr
        assert not (tmp_path / "a.oem").exists()
    else:
        assert f"START_TIME = {epoch}:00" in (tmp_path / "a.oem").read_text()


@pytest.mark.parametrize(("rla", "waits"), [(150, True), (175, False)])
def test_an_ignition_within_the_ascent_waits_a_revolution(socs, rla, waits):
    options = ["--site", "0,0", "--liftoff", "2026-03-21T12:00", "--impulsive"]
    done = socs(*options, **MAVEN | {"inclination": 1, "RLA": rla, "DLA": 0})
    arc_deg, coast_s = (
        float(re.search(rf"park {x} +(\S+)", done.stdout)[1]) for x in ("arc", "coast")
    )
    # The site is at a right ascension of 358.7, and the perigee lies 146.3 before the asymptote.
    assert arc_deg == approx(rla + 1.3 - 146.3 + 360 * waits, abs=0.2)
    assert coast_s == approx(math.radians(arc_deg) * math.sqrt(6563.137**3 / MU))
    assert ("waits one more revolution" in done.stderr) == waits


def test_a_range_of_days_is_a_period_and_a_jump_of_its_liftoff_gets_a_note(socs, tmp_path):
    options = ["--site", PAD, "--liftoff", "2013-11-18..2013-11-22", "--step", "2d"]
    done = socs(*options, **MAVEN)
    rows = csv_rows(done.stdout)
    assert [row["liftoff"] for row in rows] == ["2013-11-18", "2013-11-20", "2013-11-22"]
    for row in rows:
        assert row["liftoff_utc"].startswith(row["liftoff"])
        check_geometry(row, PAD)
    assert done.stderr == ""

    (tmp_path / "t.csv").write_text(
        "liftoff,c3,rla,dla\n2013-11-18,12,198,12\n2013-11-19,12,198,-12\n"
    )
    options = ["--site", PAD, "--targets", "t.csv"]
    done = socs(*options, **MAVEN)
    assert len({row["opportunity"] for row in csv_rows(done.stdout)}) == 2
    assert re.search(r"lift-off jumps by \d+.\d h on 2013-11-19; --opportunity", done.stderr)
    assert socs(*options, "--opportunity", "1", **MAVEN).stderr == ""


def test_a_range_of_times_holds_each_plane(socs):
    options = ["--site", PAD, "--liftoff", "2013-11-18T18:20..2013-11-18T18:35", "--step", "10min"]
    rows = csv_rows(socs(*options, "--impulsive", **MAVEN).stdout)
    assert [row["liftoff_utc"][11:19] for row in rows] == ["18:20:00", "18:30:00", "18:35:00"]
    for row in rows:
        check_geometry(row, PAD)


def test_a_warning_that_holds_for_a_whole_window_is_printed_once(socs):
    done = socs(
        "--site",
        "20,0",
        "--liftoff",
        "2031-03-01",
        "--window",
        "10",
        "--hold",
        "argper",
        "--opportunity",
        "1",
        eccentricity=0,
        lower_bound_on_the_duration=600,
    )
    assert all("lower bound" in row["warnings"] for row in csv_rows(done.stdout))
    assert done.stderr.count("lower bound") == 1


def test_a_planned_date_passes_strict(socs):
    socs("--site", PAD, "--liftoff", "2035-06-01", "--oem", "a.oem", "--strict", **MAVEN)


@pytest.mark.parametrize("mode", [(), ("--impulsive",)])
def test_a_window_is_centred_on_the_liftoff_and_each_row_is_a_single_run(socs, mode):
    (best,) = json_lines(socs(*MAVEN_DAY, *mode, "--format", "json", **MAVEN).stdout)
    done = socs(*MAVEN_DAY, *mode, "--window", "20", **MAVEN)
    rows = csv_rows(done.stdout)
    offsets = [seconds_between(best["liftoff_utc"], row["liftoff_utc"]) / 60 for row in rows]
    assert offsets == approx([-10, -5, 0, 5, 10], abs=1e-6)
    assert [int(row["liftoff_offset_min"]) for row in rows] == [-10, -5, 0, 5, 10]
    masses = [float(row["final_mass_kg"]) for row in rows]
    assert max(masses) == masses[2] == approx(best["final_mass_kg"], abs=1e-4)
    assert done.stderr == ""
    for row in rows:
        check_geometry(row, PAD)
    options = ["--site", PAD, "--liftoff", rows[-1]["liftoff_utc"], "--format", "json"]
    (late,) = json_lines(socs(*options, *mode, **MAVEN).stdout)
    assert masses[-1] == approx(late["final_mass_kg"], abs=1e-4)


def test_a_window_may_leave_the_held_plane_and_the_chosen_opportunity(socs):
    """Near the inclination the two planes are close, and the window takes in both."""
    options = ["--impulsive", "--site", "20,0", "--liftoff", "2026-03-01", "--window", "60"]
    done = socs(*options, "--hold", "raan", "--opportunity", "1", RLA=100, DLA=28.4, RAAN=5)
    rows = csv_rows(done.stdout)
    assert (rows[0]["opportunity"], rows[-1]["opportunity"], done.stderr) == ("1", "2", "")
    assert float(rows[6]["ignition_raan_deg"]) == approx(5)


def test_a_window_around_a_time_says_that_the_opportunity_is_not_free(socs):
    options = ["--site", "20,0", "--liftoff", "2026-03-01T10:00", "--window", "10"]
    done = socs(*options, "--impulsive", "--opportunity", "1")
    assert "note: a time of lift-off sets the plane, so --opportunity" in done.stderr


def test_an_impulsive_window_is_centred_on_the_cheaper_opportunity(socs):
    options = ["--impulsive", "--hold", "argper", "--site", "20,0", "--liftoff", "2026-03-01"]
    dear, cheap = json_lines(socs(*options, "--format", "json", argument_of_perigee=195).stdout)
    assert cheap["delta_v_m_s"] < dear["delta_v_m_s"] - 10
    (row,) = csv_rows(socs(*options, "--window", "0", argument_of_perigee=195).stdout)
    assert row["liftoff_utc"] == cheap["liftoff_utc"]


def test_a_window_keeps_the_rows_that_cannot_be_flown(socs):
    options = [*MAVEN_DAY, "--window", "25", "--format", "report"]
    done = socs(*options, **MAVEN, upper_bound_on_the_duration=514.5, status=1)
    lines = done.stdout.splitlines()[1:]
    assert [line[11:16] for line in lines] == ["18:17", "18:22", "18:27", "18:32", "18:37"]
    assert ["upper bound" in line for line in lines] == [True, False, False, False, True]
    assert "case.in: -10 min: the burn needs" in done.stderr
    assert "the window's table spans 20 minutes" in done.stderr


def test_a_window_around_a_time_that_cannot_be_flown_still_shows_those_that_can(socs):
    options = ["--site", PAD, "--liftoff", "2013-11-18T18:37", "--window", "10"]
    rows = csv_rows(socs(*options, **MAVEN, upper_bound_on_the_duration=514.5, status=1).stdout)
    assert [bool(row["error"]) for row in rows] == [False, True, True]


def test_a_day_that_cannot_be_flown_has_one_row_and_no_picture(socs, tmp_path):
    options = [*MAVEN_DAY, "--window", "10", "--plot"]
    (row,) = csv_rows(socs(*options, **MAVEN, upper_bound_on_the_duration=300, status=1).stdout)
    assert "upper bound" in row["error"]
    assert not list(tmp_path.glob("*.png"))


def test_the_library_gives_the_liftoff():
    launch = lt.Launch(math.radians(28.5834), math.radians(-80.583), datetime.date(2013, 11, 18))
    park = lt.ParkOrbit(6563.137, 0, math.radians(28.8024))
    target = lt.Asymptote(12.22955, math.radians(198.2199), math.radians(12.72519))
    departure = lt.Departure(park, target, 4000, 19840, 450, launch=launch)
    solution = lt.finite_burn_injection(departure, opportunity=2)
    assert solution.liftoff.utc.isoformat().startswith("2013-11-18T18:27")
    assert solution.departure == departure

    launch = replace(launch, when=lt.to_tt(solution.liftoff.utc))
    held = lt.finite_burn_injection(replace(departure, launch=launch))
    assert held.liftoff.utc.isoformat()[:22] == solution.liftoff.utc.isoformat()[:22]


@pytest.mark.parametrize(
    "arguments",
    [
        (28.5, 0, datetime.date(2026, 1, 1)),
        (0.5, math.nan, datetime.date(2026, 1, 1)),
        (0.5, 0, datetime.datetime(2026, 1, 1, 10)),
        (0.5, 0, "2026-01-01"),
        (0.5, 0, lt.Epoch.from_julian_date([2461000.0, 2461001.0])),
        (0.5, 0, datetime.date(2026, 1, 1), "east"),
        (0.5, 0, datetime.date(2026, 1, 1), "north", "ecliptic"),
    ],
)
def test_the_library_refuses_a_launch_that_it_cannot_place(arguments):
    with pytest.raises(lt.InputError):
        lt.Launch(*arguments)


def test_the_types_of_the_launch_fields_can_be_looked_up():
    assert typing.get_type_hints(lt.Departure)["launch"] == lt.Launch | None
    assert typing.get_type_hints(lt.FiniteBurn)["liftoff"] == lt.Liftoff | None
