"""Ranges of `--at`, ground tracks, mean anomalies and `--columns`."""

import math

import erfa
import numpy as np
import pytest
from csystems_support import FILES, csystems, file_text, numbers, record, records, rows
from pytest import approx
from sgp4.api import Satrec

TLE = (FILES / "satellite.tle").read_text()
PLACE_KEYS = ["latitude_deg", "east_longitude_deg", "altitude_km"]
DAY = "2013-04-26..2013-04-27"


def test_a_ground_track_agrees_with_sgp4_and_erfa():
    done = rows("--calc", "ground-track", "--at", DAY, "--step", "60s", "satellite.tle")
    assert (len(done), done[61]["utc"]) == (1441, "2013-04-26T01:01:00.000000")
    fraction = np.arange(1441) / 1440
    model = Satrec.twoline2rv(*TLE.splitlines()[1:])
    _, teme, _ = model.sgp4_array(np.full(1441, 2456408.5), fraction)
    fixed = erfa.rxp(erfa.rz(erfa.gmst82(2456408.5, fraction), np.eye(3)), teme)
    longitude, latitude, altitude = erfa.gc2gde(6378.1363, 1 / 298.257, fixed)
    wanted = np.transpose([np.degrees(latitude), np.degrees(longitude) % 360, altitude])
    np.testing.assert_allclose([numbers(row, PLACE_KEYS) for row in done], wanted, atol=1e-5)


def test_the_ground_track_of_a_state_is_by_the_iau_model_and_quiet():
    wanted = numbers(record("--model", "iau", "ecidata1.dat"), PLACE_KEYS)
    assert numbers(record("--calc", "ground-track", "ecidata1.dat"), PLACE_KEYS) == approx(wanted)
    assert not csystems("--calc", "ground-track", "ecidata1.dat").stderr
    fixed = "# frame: ITRF\nutc,x,y,z,vx,vy,vz\n2024-03-15T12:30,7000,0,0,0,7,0"
    assert not csystems("--calc", "ground-track", "-", stdin=fixed).stderr


def test_a_range_gives_a_time_calculation_the_rows_of_its_dates():
    ranged = rows("--calc", "utc-tt", "--at", "2016-12-31..2017-01-01", "--at", "2013-127")
    assert [row["tt"][11:23] for row in ranged] == ["00:01:08.184", "00:01:09.184", "00:01:07.184"]
    report = csystems("--calc", "tdb-utc", "--at", DAY, "--format", "report").stdout
    assert report.count("23:58:52.814") == 2


def test_a_warning_for_a_range_is_in_each_row_and_is_printed_once():
    done = csystems("--calc", "utc-tt", "--at", "2090-01-01..2090-01-09", "--columns", "warnings")
    assert (done.stdout.count("leap-second"), done.stderr.count("leap-second")) == (9, 1)


def test_tles_need_no_calculation_to_be_named():
    options = ("--at", DAY, "--to-frame", "j2000", "satellite.tle")
    assert records(*options) == records("--calc", "tle-eci", *options)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (f"--at {DAY} states.csv", "states.csv holds none"),
        (f"--calc ground-track --at {DAY} ecidata1.dat", "ecidata1.dat holds none"),
        ("--to-frame j2000 states.csv", "--to-frame needs"),
        ("--calc gast --at 2013-04-26 --step 1h", "--step needs a range"),
        ("--calc gast --at 2013-04-27..2013-04-26", "does not end before it begins"),
        ("--calc gast --at 2013-01-01..2014-01-01 --step 1s", "31,536,001 rows"),
        (f"--at {DAY} --step 1s -", "10,368,120 rows"),
        ("--calc ground-track --model legacy satellite.tle", "not --model legacy"),
        ("--columns utc --format report ecidata1.dat", "not for --format report"),
        ("--columns utc --example", "not for --example"),
        ("--columns utc,utc ecidata1.dat", "utc is named twice"),
        ("--columns sma states.csv", 'no key "sma"; the nearest are sma_km'),
        ("--columns gast_dg --calc gast --at 2013-127", "the nearest are gast_deg"),
    ],
)
def test_what_cannot_be_applied_is_refused_before_any_work(options, cause):
    done = csystems(*options.split(), stdin=TLE * 120, status=2)
    assert (cause in " ".join(done.stderr.split()), done.stdout) == (True, "")


@pytest.mark.parametrize("name", ["ecidata1.dat", "states.csv"])
def test_columns_keeps_the_keys_in_the_order_given(name):
    keys = ["vz_km_s", "file", "sma_km"]
    wanted = [[(key, each[key]) for key in keys] for each in records(name)]
    chosen = ("--columns", "vz_km_s, file", "--columns", "sma_km", name)
    assert [list(each.items()) for each in records(*chosen)] == wanted
    assert [list(row.items()) for row in rows(*chosen)] == [
        [(key, str(value)) for key, value in each] for each in wanted
    ]
    assert len(rows("--columns", "warnings", name)) == len(wanted)


@pytest.mark.parametrize(
    ("sma", "e", "true_deg", "mean_rad"),
    [
        (8000, 0.5, 120, math.pi / 2 - 0.5),  # cos f = -e where the eccentric anomaly is 90°
        (8000, 0.5, 240, 1.5 * math.pi + 0.5),
        (-8000, 2, 270, math.acosh(2) - 2 * math.sqrt(3)),  # cosh H = e where f is 90°
    ],
)
def test_results_with_elements_have_the_mean_anomaly_last(sma, e, true_deg, mean_rad):
    text = file_text(sma, e, 30, 40, 50, true_deg)
    found = record("--calc", "elements-eci", "-", stdin=text)
    assert found["mean_anomaly_deg"] == approx(math.degrees(mean_rad), rel=1e-14)
    assert list(found)[-2:] == ["mean_anomaly_deg", "warnings"]


def test_the_mean_anomaly_follows_the_older_columns():
    assert list(rows("states.csv")[0])[-3:] == ["error", "mean_anomaly_deg", "warnings"]
    assert list(rows("--format", "csv", "ecidata1.dat")[0])[-2] == "mean_anomaly_deg"
    mean = record("--calc", "mean-elements", "oedata1.dat")
    text = file_text(8000, mean["mean_eccentricity"], 30, 40, 50, mean["mean_true_anomaly_deg"])
    again = record("--calc", "elements-eci", "-", stdin=text)
    assert mean["mean_mean_anomaly_deg"] == approx(again["mean_anomaly_deg"])


def test_help_is_grouped_by_task():
    text = csystems("--help").stdout
    assert text.index("What to compute:") < text.index("--step") < text.index("Fitting a TLE:")
    assert text.index("Fitting a TLE:") < text.index("--bstar") < text.index("Output:")
