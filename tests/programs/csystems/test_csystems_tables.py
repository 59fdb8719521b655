"""Tables for every calculation. A row gives what the same case gives as a single file."""

import datetime
import math
import random

import pytest
from csystems_support import (
    ECF_KEYS,
    STATE_KEYS,
    csystems,
    file_text,
    numbers,
    record,
    records,
    rows,
    table_text,
)
from pytest import approx
from support import csv_rows, json_lines

from legacy_tools.programs.csystems.calculations import CALCULATIONS
from legacy_tools.programs.csystems.session import Session

ELEMENT_KEYS = ["sma_km", "eccentricity", "inclination_deg", "argper_deg", "raan_deg"]
ELEMENT_KEYS += ["true_anomaly_deg"]
MEE_KEYS = ["semiparameter_km", "mee_f", "mee_g", "mee_h", "mee_k", "true_longitude_deg"]
PATH_KEYS = ["east_longitude_deg", "declination_deg", "flight_path_angle_deg", "azimuth_deg"]
PATH_KEYS += ["radius_km", "speed_km_s"]
PLACE_KEYS = ["latitude_deg", "east_longitude_deg", "altitude_km"]

ELLIPSES = [[7000, 100, -300, 0.1, 5.2, 5.6], [-900, -42000, 4000, 3.05, 0.1, 0.4]]
STATES = [*ELLIPSES, [3138.8, -7739.1, 1597.5, 7.777, -1.202, 6.951], [7000, 0, 0, 0, 7.6, 0]]
CLOSED_ELEMENTS = [[8000, 0.015, 28.5, 270, 100, 45], [7100, 0.001, 98, 10, 350, -20]]
ELEMENTS = [*CLOSED_ELEMENTS, [-14000, 1.5, 120, 30, 40, 50], [42164, 0, 0, 0, 0, 400]]
INPUTS = {
    **dict.fromkeys(["julian-date", "calendar-date", "gast"], ("utc", [], [[]] * 4)),
    **dict.fromkeys(["utc-tt", "utc-tdb"], ("utc", [], [[]] * 4)),
    "tdb-utc": ("tdb", [], [[]] * 2),
    "geodetic-eci": ("utc", PLACE_KEYS, [[30, 120, 300], [-89, -80.6, 0], [0, 400, 35786]]),
    **dict.fromkeys(["eci-ecf", "eci-elements", "eci-fpc", "eci-eci"], ("utc", STATE_KEYS, STATES)),
    "ground-track": ("utc", STATE_KEYS, STATES),
    "tle": ("utc", STATE_KEYS, ELLIPSES),
    "ecf-eci": ("utc", ECF_KEYS, STATES),
    "fpc-eci": ("utc", PATH_KEYS, [[188, -19, -6, 39, 6497, 10.7], [-5, 60, 0, 270, 7000, 7]]),
    **dict.fromkeys(["elements-eci", "elements-mee", "demosvoe"], (None, ELEMENT_KEYS, ELEMENTS)),
    "mean-elements": (None, ELEMENT_KEYS, CLOSED_ELEMENTS),
    "mee-elements": (
        None,
        MEE_KEYS,
        [[7998, 0.01, 0.002, -0.04, 0.25, 55], [2e4, 1.2, 0, 0, 0, 9]],
    ),
}
TIMES = [
    "2013-04-25T10:20:30",
    "1985-07-01T00:00:00.25",
    "2016-12-31T23:59:60.5",
    "2024-02-29T23:00:00",
]
STATE_HEADER = ["utc", *STATE_KEYS]


def test_only_tle_eci_is_left_to_the_tests_of_sources():
    assert {each.name for each in CALCULATIONS} - set(INPUTS) == {"tle-eci"}


def single_file(name, time, values, options):
    if not values:
        return csystems("--calc", name, *options, "--at", time).stdout
    text = file_text(*(time.split("T") if time else []), *values)
    return csystems("--calc", name, *options, "-", stdin=text).stdout


@pytest.mark.parametrize("model", [(), ("--frame", "j2000", "--dut1", "0.3")])
@pytest.mark.parametrize("name", INPUTS)
def test_each_row_equals_its_single_file(name, model):
    time_key, keys, cases = INPUTS[name]
    options = [*model, *(["--to-frame", "teme"] if name == "eci-eci" else [])]
    times = TIMES if time_key else [None] * len(cases)
    cells = [[time, *values] for time, values in zip(times, cases, strict=False)]
    table = table_text(*(line[not time_key :] for line in [[time_key, *keys], *cells]))

    found = records("--calc", name, *options, "-", stdin=table)
    reports = csystems("--calc", name, *options, "--format", "report", "-", stdin=table).stdout
    assert len(found) == len(cases)
    for line, (row, (time, *values)) in enumerate(zip(found, cells, strict=True), 2):
        (wanted,) = json_lines(single_file(name, time, values, [*options, "--format", "json"]))
        assert row["error"] is None
        for key, value in wanted.items():
            if isinstance(value, float):
                assert row[key] == approx(value, rel=1e-12, abs=1e-10), key
            elif key != "file":
                assert row[key] == value, key
        assert f"==> -:{line} <==\n{single_file(name, time, values, options)}" in reports


def test_dense_epochs_over_several_blocks_equal_single_files():
    """Here nutation is interpolated, and the rows cross a leap second."""
    start = datetime.datetime(2016, 12, 31, 12)
    times = [(start + datetime.timedelta(seconds=10 * row)).isoformat() for row in range(9000)]
    table = table_text(STATE_HEADER, *([time, *STATES[1]] for time in times))
    options = ["--calc", "eci-ecf", "--frame", "j2000"]
    found = rows(*options, "-", stdin=table)
    assert [row["utc"][:19] for row in found] == times
    for row in [4319, 4320, *random.Random(1).sample(range(9000), 4)]:
        wanted = record(*options, "-", stdin=file_text(*times[row].split("T"), *STATES[1]))
        assert numbers(found[row], ECF_KEYS) == approx(numbers(wanted, ECF_KEYS), abs=1e-9)


@pytest.mark.parametrize(
    ("title", "time"),
    [
        ("utc", "2020-01-01T02:00+02:00"),
        ("utc_jd", "2458849.5"),
        ("utc_mjd", "58849"),
        ("tai", "2020-01-01T00:00:37"),
        ("gps", "2020-01-01T00:00:18"),
        ("tt", "2020-01-01T00:01:09.184"),
        ("tdb", "2020-01-01T00:01:09.183899"),  # ERFA: TDB - TT is -101 µs
    ],
)
def test_the_time_may_be_on_any_scale(title, time):
    table = table_text([title, *STATE_KEYS], [time, *STATES[0]])
    found = record("--calc", "eci-ecf", "--model", "iau", "-", stdin=table)
    assert found["gast_deg"] == approx(100.11760, abs=1e-5)  # erfa.gst06a
    assert found["utc_jd"] == approx(2458849.5, abs=1e-10)


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("eci-elements", STATE_KEYS),
        ("elements-eci", ELEMENT_KEYS),
        ("mee-elements", MEE_KEYS),
        ("fpc-eci", PATH_KEYS),
        ("geodetic-eci", PLACE_KEYS),
    ],
)
def test_the_columns_choose_the_calculation(name, keys):
    (row,) = rows("-", stdin=table_text(["utc", *keys], [TIMES[0], *INPUTS[name][2][0]]))
    assert (row["calculation"], row["error"]) == (name, "")


def test_the_names_and_units_of_other_tools():
    table = "a (m),ECC,i (deg),AOP,RAAN,TA\n8e6,0.015,28.5,270,100,45\n"
    (row,) = rows("-", stdin=table)
    wanted = [3871.56734351188, 6365.21709672617, -2670.28756008413]  # the original's printout
    assert numbers(row, STATE_KEYS[:3]) == approx(wanted, abs=1e-9)


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        (table_text(STATE_KEYS, STATES[0]), ["--calc", "eci-ecf"], "lacks the time"),
        (table_text(STATE_HEADER[:4], [TIMES[0], 1, 2, 3]), [], "name the calculation"),
        (table_text(STATE_HEADER[:4], [TIMES[0], 1, 2, 3]), ["--calc", "c2"], "vx vy vz"),
    ],
)
def test_a_table_that_lacks_columns_is_refused(table, options, cause):
    done = csystems(*options, "-", stdin=table, status=1)
    assert cause in done.stderr
    assert done.stdout == ""


@pytest.mark.parametrize("name", ["eci-elements", "tle"])
def test_a_failed_row_keeps_its_place_and_its_own_columns(name):
    table = table_text(
        ["id", *STATE_HEADER, "gast_deg"],
        ["a", "2013-02-30", *ELLIPSES[0], "mine"],
        ["b", TIMES[0], *ELLIPSES[0], "mine"],
        ["c", TIMES[0], 0, 0, 0, 1, 2, 3, "mine"],
        ["=d", TIMES[0], *ELLIPSES[1], "mine"],
    )
    done = csystems("--calc", name, "--format", "json", "-", stdin=table, status=1)
    found = json_lines(done.stdout)
    assert [row["id"] for row in found] == ["a", "b", "c", "=d"]
    assert [row["rx_km"] for row in found] == [7000, 7000, 0, -900]
    assert [bool(row["error"]) for row in found] == [True, False, True, False]
    assert [row["sma_km"] is None for row in found] == [True, False, True, False]
    assert {row["input_gast_deg"] for row in found} == {"mine"}
    assert "-:2: time: there is no 30 February" in done.stderr
    assert "-:4: the position is zero" in done.stderr


def test_a_failed_change_of_frame_shows_no_state():
    table = table_text(STATE_HEADER, ["never", *STATES[0]], [TIMES[0], *STATES[0]])
    found = rows("--calc", "eci-eci", "--to-frame", "j2000", "-", stdin=table, status=1)
    assert [bool(row["rx_km"]) for row in found] == [False, True]


@pytest.mark.parametrize(("name", "count"), [("eci-ecf", 9000), ("tle", 2)])
def test_a_warning_is_told_once_and_marks_only_its_rows(name, count):
    # A state 6 million km out, where no TLE exists, or a date outside the legacy model's years.
    doubtful = [TIMES[0], 6e6, 0, 0, 0, 7, 0] if count > 2 else ["2052-01-01", *ELLIPSES[0]]
    lines = [[TIMES[0], *ELLIPSES[0]], *([*doubtful[:-1], 5.6 + n / 1e4] for n in range(count))]
    table = table_text(STATE_HEADER, *lines)
    done = csystems("--calc", name, "--model", "legacy", "-", stdin=table)
    assert [bool(row["warnings"]) for row in csv_rows(done.stdout)] == [False] + [True] * count
    assert done.stderr.count("is absurd" if count > 2 else "1950 to 2050") == 1
    strict = rows(
        "--calc", name, "--strict", "-", stdin=table_text(STATE_HEADER, *lines[:2]), status=1
    )
    assert [bool(row["gast_deg"]) for row in strict] == [True, False]


def test_tables_and_annotated_files_share_one_header():
    found = rows("--model", "legacy", "oedata1.dat", "states.csv", "satellite.tle")
    wanted = ["elements-eci", "eci-elements", "eci-elements", "tle-eci"]
    assert [row["calculation"] for row in found] == wanted
    assert [row["name"] for row in found] == ["", "Vallado", "circular", ""]
    assert all(row["rx_km"] for row in found)


@pytest.mark.parametrize("model", [(), ("--frame", "j2000")])
@pytest.mark.parametrize(
    ("there", "back"),
    [("eci-ecf", "ecf-eci"), ("eci-fpc", "fpc-eci"), ("eci-elements", "elements-eci")],
)
def test_the_output_is_the_input_of_the_way_back(there, back, model):
    first = csystems("--calc", there, *model, "states.csv").stdout
    second = csystems("--calc", back, *model, "-", stdin=first).stdout
    for row, wanted in zip(csv_rows(second), csv_rows(first), strict=True):
        assert numbers(row, STATE_KEYS) == approx(numbers(wanted, STATE_KEYS), abs=1e-8)
    third = rows("--calc", there, *model, "-", stdin=second)
    assert [row["gast_deg"] for row in third] == [row["gast_deg"] for row in csv_rows(first)]


def test_a_column_of_mu_holds_row_by_row():
    cells = [[7000, 0, 0, 0, 0, 0, mu] for mu in (42828.37, 398600.436233, 4902.8)]
    found = rows("-", stdin=table_text([*ELEMENT_KEYS, "mu_km3_s2"], *cells))
    speeds = [(mu / 7000) ** 0.5 for mu in (42828.37, 398600.436233, 4902.8)]
    assert [float(row["vy_km_s"]) for row in found] == approx(speeds, rel=1e-13)


def test_the_note_on_sidereal_time_comes_once():
    assert csystems("states.csv", "states.csv").stderr.count("sidereal time is off by") == 1


def test_the_short_names_of_equinoctial_elements():
    cells = INPUTS["mee-elements"][2][0]
    (row,) = rows("-", stdin=table_text(["p", "f", "g", "h", "k", "L"], cells))
    assert numbers(row, MEE_KEYS) == approx(cells)


def test_of_two_columns_of_times_that_on_the_calculations_own_scale_is_taken():
    table = "utc,tdb\n2013-01-01,2013-02-01\n"
    assert record("--calc", "tdb-utc", "-", stdin=table)["tdb"].startswith("2013-02-01T00:00:00")
    assert record("--calc", "utc-tdb", "-", stdin=table)["utc"].startswith("2013-01-01T00:00:00")


def state_with(title, *cells):
    state = ["2017-04-11T22:00:00", 7000, 100, 200, 0.1, 4.5276, 6.0368]
    return table_text(["utc", *STATE_KEYS, title], *([*state, cell] for cell in cells))


@pytest.mark.parametrize(
    ("title", "good", "bad", "cause"),
    [
        ("frame", "ECI", "MyAxes", 'the frame "MyAxes" is not known'),
        ("mu_km3_s2", 398600.4418, 42828.37, "is not the Earth's"),
    ],
)
def test_eci_ecf_refuses_a_row_in_an_unknown_frame_or_of_another_body(title, good, bad, cause):
    found = rows("--calc=eci-ecf", "-", stdin=state_with(title, good, bad, good), status=1)
    assert [bool(row["ecf_rx_km"]) for row in found] == [True, False, True]
    assert cause in found[1]["error"]


def test_a_column_that_is_named_like_an_option_gets_one_note():
    table = state_with("bstar", 1e-4, 2e-4)
    assert csystems("--calc=tle", "-", stdin=table).stderr.count("give --bstar") == 1
    assert "--bstar" not in csystems("--calc=eci-ecf", "-", stdin=table).stderr


def test_a_table_that_lacks_a_column_is_refused_for_the_input_that_it_is_nearest_to():
    table = table_text(["sma", "ecc", "inc", "aop", "raan", "ea"], [8000, 0.1, 28, 10, 20, 30])
    assert "the header lacks true_anomaly;" in csystems("-", stdin=table, status=1).stderr


def test_states_need_no_time_for_their_elements():
    found = record("--strict", "-", stdin=table_text(STATE_KEYS, [7000, 0, 0, 0, 0, 8]))
    sma_km = 1 / (2 / 7000 - 64 / 398600.436233)
    assert (found["sma_km"], found["inclination_deg"]) == approx((sma_km, 90))
    assert (found["utc"], found["east_longitude_deg"]) == (None, None)


@pytest.mark.parametrize(
    ("sma_km", "eccentricity", "mean_rad", "true_rad"),
    [
        (8000, 0.5, math.pi / 2 - 0.5, 2 * math.pi / 3),  # the eccentric anomaly is 90 degrees
        (-14000, 1.5, -0.0224055, 2 * math.pi - 0.1),
    ],
)
def test_elements_may_have_a_mean_anomaly(sma_km, eccentricity, mean_rad, true_rad):
    cells = [sma_km, eccentricity, 28, 10, 20, mean_rad]
    found = record("-", stdin=table_text([*ELEMENT_KEYS[:5], "mean_anomaly (rad)"], cells))
    assert found["true_anomaly_deg"] == approx(math.degrees(true_rad), abs=1e-6)


def test_the_elements_of_sgp4_in_a_plain_table_get_a_warning():
    table = table_text([*ELEMENT_KEYS[:5], "ma", "bstar"], [*ELEMENTS[0], 1e-4])
    assert "mean elements" in record("-", stdin=table)["warnings"]


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("frame", ["J2000", "ITRF", "TEME", "ECLIPJ2000"]),
        ("time scale", ["UTC", "TAI", "TDB", "-07:00"]),
        ("mu", [398600.1, 398600.2, 398600.3, 398600.4]),
    ],
)
def test_rows_that_differ_are_computed_together_as_each_is_alone(monkeypatch, title, cells):
    def found(cells):
        return records("--model=iau", "-", stdin=state_with(title, *cells).replace("utc", "time"))

    alone = [found([cell])[0] for cell in cells]
    calls, compute = [], Session.compute
    monkeypatch.setattr(Session, "compute", lambda *args: calls.append(1) or compute(*args))
    keys = [*STATE_KEYS, "sma_km", "east_longitude_deg"]
    for row, wanted in zip(found(cells * 25), alone * 25, strict=True):
        assert numbers(row, keys) == approx(numbers(wanted, keys), rel=1e-10)
    assert len(calls) <= len(cells)


STK_REPORT = """Satellite-Demo:  {} Position & Velocity

      Time (UTCG)       x (km)   y (km)   z (km)   vx (km/sec)   vy (km/sec)   vz (km/sec)
---------------------   ------   ------   ------   -----------   -----------   -----------
1 Mar 2024 12:00:00.0   7000.0      0.0      0.0           0.0           9.0           7.0
"""


@pytest.mark.parametrize(
    ("frame", "place"),
    [("J2000", [0.1349, 20.5253]), ("Inertial", [0.1349, 20.5253]), ("Fixed", [0, 0])],  # astropy
)
def test_the_title_of_an_stk_report_names_its_frame(frame, place):
    found = record("--strict", "-", stdin=STK_REPORT.format(frame))
    longitude = (found["east_longitude_deg"] + 180) % 360 - 180
    assert [found["latitude_deg"], longitude] == approx(place, abs=1e-4)


def test_the_geodetic_titles_of_a_gmat_report():
    titles = "Sat.UTCGregorian  Sat.Earth.Latitude  Sat.Earth.Longitude  Sat.Earth.Altitude"
    found = record("-", stdin=f"{titles}\n01 Jan 2025 00:00:00.000  28.5  -80.6  300\n")
    assert numbers(found, PLACE_KEYS) == approx([28.5, 279.4, 300])


def test_a_heliocentric_distance_suggests_another_centre():
    table = table_text(STATE_KEYS, [0, 1.5e8, 0, -30, 0, 0])
    assert "is the centre another body" in record("-", stdin=table)["warnings"]
