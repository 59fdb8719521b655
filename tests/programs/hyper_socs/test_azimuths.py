"""`--azimuth`: its lift-offs and windows, against ERFA's Earth and a search by brute force."""

import datetime
import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from socs_support import check_geometry, direction, seconds_between, site_axes, state_of, unit
from support import csv_rows, json_lines

from legacy_tools.programs.hyper_socs import windows

PAD = "28.5834,-80.583"
DAY = ("--site", PAD, "--liftoff", "2028-11-20")
MARS = {"semimajor_axis": 6563.137, "eccentricity": 0, "C3": 9.285, "RLA": 182.3, "DLA": 25.9}


def check_plane(row, site=PAD, rla=182.3, dla=25.9, frame="EME2000"):
    """The park orbit's plane holds both the site and the target."""
    check_geometry(row, site, None, frame)
    ignition = state_of(row, "ignition")
    assert unit(np.cross(ignition[:3], ignition[3:])) @ direction(rla, dla) == approx(0, abs=1e-6)


def windows_of(rows):
    numbers = sorted({int(row["window"]) for row in rows})
    assert numbers == list(range(1, len(numbers) + 1))
    return [[row for row in rows if int(row["window"]) == number] for number in numbers]


def open_hours(site, day, rla, dla, first, last):
    """Every sixth of an hour at which the great circle to the target is within the azimuths."""
    hours = []
    for sixth in range(144):
        when = datetime.datetime.fromisoformat(day) + datetime.timedelta(minutes=10 * sixth + 5)
        _, east, north = site_axes(site, when.isoformat())
        bearing = math.degrees(math.atan2(direction(rla, dla) @ east, direction(rla, dla) @ north))
        if (bearing - first) % 180 <= last - first:
            hours.append((sixth + 0.5) / 6)
    return hours


@pytest.mark.parametrize("azimuth", [45, 90, 93, 200, -10])
@pytest.mark.parametrize("frame", ["EME2000", "TOD"])
def test_one_azimuth_has_a_liftoff_in_each_opportunity(socs, azimuth, frame):
    options = [*DAY, "--azimuth", azimuth, "--frame", frame, "--impulsive", "--format", "json"]
    found = json_lines(socs(*options, **MARS).stdout)
    assert [each["opportunity"] for each in found] == [1, 2]
    for each in found:
        assert each["launch_azimuth_deg"] == approx(azimuth % 360, abs=1e-5)
        assert each["liftoff_utc"].startswith("2028-11-20")
        check_plane(each, frame=frame)


def test_a_finite_burn_takes_the_better_opportunity_unless_one_is_chosen(socs):
    options = [*DAY, "--azimuth", "93", "--format", "json"]
    (best,) = json_lines(socs(*options, **MARS).stdout)
    each = [json_lines(socs(*options, "--opportunity", n, **MARS).stdout)[0] for n in (1, 2)]
    assert [found["opportunity"] for found in each] == [1, 2]
    masses_kg = sorted(found["final_mass_kg"] for found in each)
    assert [best["other_final_mass_kg"], best["final_mass_kg"]] == approx(masses_kg, abs=1e-6)
    assert best["launch_azimuth_deg"] == approx(93, abs=1e-5)
    check_plane(best)


@pytest.mark.parametrize(
    ("site", "rla", "dla", "first", "last"),
    [
        (PAD, 182.3, 25.9, 80, 105),
        (PAD, 100, 35, 60, 115),
        (PAD, 340, -10, 85, 95),
        ("-39.26,177.86", 20, -45, 110, 130),
        ("34.7,-120.6", 250, 5, -8, 8),
    ],
)
def test_the_windows_are_all_the_times_within_the_azimuths(socs, site, rla, dla, first, last):
    options = ["--site", site, "--liftoff", "2028-11-20", "--azimuth", f"{first}..{last}"]
    rows = csv_rows(socs(*options, "--impulsive", **MARS | {"RLA": rla, "DLA": dla}).stdout)
    spans = []
    for window in windows_of(rows):
        seconds = [seconds_between("2028-11-20", row["liftoff_utc"]) for row in window]
        *whole, rest = np.diff(seconds)
        assert whole == approx([300] * len(whole), abs=1e-5) and 0 < rest <= 300
        for row, second in ((window[0], seconds[0]), (window[-1], seconds[-1])):
            to_edge = [(float(row["launch_azimuth_deg"]) - x + 1) % 360 - 1 for x in (first, last)]
            assert min(map(abs, to_edge)) < 1e-5 or second in (0, approx(86400))
        spans.append((seconds[0] / 3600, seconds[-1] / 3600))
    for row in rows[::3]:
        check_plane(row, site, rla, dla)
    sixths = (np.arange(144) + 0.5) / 6
    inside = [hour for hour in sixths if any(low <= hour <= high for low, high in spans)]
    assert inside == approx(open_hours(site, "2028-11-20", rla, dla, first, last))


def test_a_window_that_is_open_at_midnight_is_cut(socs):
    done = socs(*DAY, "--azimuth", "85..95", "--impulsive", **MARS | {"RLA": 70, "DLA": 0})
    first, *_, last = windows_of(csv_rows(done.stdout))
    assert first[0]["liftoff_utc"] == "2028-11-20T00:00:00.000000"
    assert last[-1]["liftoff_utc"] == "2028-11-20T23:59:59.999999"


@pytest.mark.parametrize(("rla", "corrected"), [(70, 55), (70, 85)])
def test_an_edge_that_a_corrected_target_moves_past_midnight_is_cut(
    socs, monkeypatch, rla, corrected
):
    """The windows are planned for one RLA and solved for another, as with an arrival."""
    planned = windows.geometry_of

    def for_first_target(departure):
        return planned(
            replace(departure, target=replace(departure.target, rla_rad=math.radians(rla)))
        )

    options = [*DAY, "--azimuth", "85..95", "--impulsive"]
    items = MARS | {"RLA": corrected, "DLA": 0}
    wanted = csv_rows(socs(*options, **items).stdout)
    monkeypatch.setattr(windows, "geometry_of", for_first_target)
    found = csv_rows(socs(*options, **items).stdout)
    assert len(windows_of(found)) == 2
    assert [row["liftoff_utc"][:19] for row in found] == [row["liftoff_utc"][:19] for row in wanted]


def test_each_row_of_a_window_is_a_single_run_and_an_opportunity_keeps_its_window(socs):
    rows = csv_rows(socs(*DAY, "--azimuth", "93..94", **MARS).stdout)
    assert len(windows_of(rows)) == 2
    for window in windows_of(rows):
        chosen = ["--opportunity", window[0]["opportunity"]]
        (alone,) = json_lines(
            socs(*DAY, "--azimuth", "93", *chosen, "--format", "json", **MARS).stdout
        )
        (edge,) = (row for row in window if float(row["launch_azimuth_deg"]) == approx(93))
        assert float(edge["final_mass_kg"]) == approx(alone["final_mass_kg"], abs=1e-4)
    kept = csv_rows(socs(*DAY, "--azimuth", "93..94", *chosen, "--impulsive", **MARS).stdout)
    assert [row["liftoff_utc"] for row in kept] == [row["liftoff_utc"] for row in window]


def test_a_table_has_windows_for_each_day_and_a_reason_where_there_are_none(socs, tmp_path):
    days = ["2028-11-20,9,182,25", "2028-11-21,9,90,50", "2028-11-22T10:00,9,184,25"]
    (tmp_path / "t.csv").write_text("\n".join(["liftoff,c3,rla,dla", *days, ""]))
    options = ["--site", PAD, "--targets", "t.csv", "--azimuth", "90..92", "--impulsive"]
    *rows, steep, timed = csv_rows(socs(*options, **MARS, status=1).stdout)
    assert len(windows_of(rows)) == 2
    # At an RLA of 90 degrees, precession leaves the declination as it is.
    limit_deg = math.degrees(math.asin(math.cos(math.radians(50)) / math.cos(math.radians(28.42))))
    assert f"within {limit_deg:.1f} degrees of north or south" in steep["error"]
    assert "give the day alone" in timed["error"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--azimuth", "93"), "--azimuth needs --site"),
        ((*DAY, "--azimuth", "93", "--heading", "south"), "--heading does not go with --azimuth"),
        ((*DAY, "--azimuth", "93", "--window", "10"), "--window does not go with --azimuth"),
        ((*DAY, "--azimuth", "93", "--hold", "raan"), "--hold raan does not go with --azimuth"),
        ((*DAY, "--azimuth", "93", "--set", "park_inclination_deg=30"), "park_inclination_deg"),
        ((*DAY, "--azimuth", "0..180"), "under 180 degrees wide"),
        (("--site", PAD, "--liftoff", "2028-11-20T10:00", "--azimuth", "93"), "the day alone"),
        (("--site", PAD, "--liftoff", "2028-01-01..2040-01-01", "--azimuth", "80..105"), "limit"),
    ],
)
def test_wrong_usage(socs, options, message):
    assert message in socs(*options, status=2).stderr
